"""Formatting changes the notation, and nothing else."""

import pytest

from pramdsl.diagnostics import PramError
from pramdsl.editor.formatting import formatted
from tests.editor.helper import buffer


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Input: n\nOutput: x\nx <- n*2 # Why.", "Input: n\nOutput: x\n\nx := n · 2  // Why.\n"),
        ("function F(a)\r\n\treturn a<=1", "procedure F(a)\r\n    return a ≤ 1\r\n"),
        ("// A task.\nInput: n\nensure: x>=n", "// A task.\nInput: n\nEnsure: x ≥ n\n"),
        ("Input: n\nx := (n", None),
        ("Input: n\nx := m", None),
    ],
    ids=["program", "library", "specification", "syntax error", "unknown name"],
)
def test_the_standard_notation(text, expected):
    assert formatted(buffer(text)) == expected


def test_a_paper_is_not_replaced_by_its_algorithm():
    paper = "Prose.\n\\begin{algorithmic}\n\\State $x \\gets 1$\n\\end{algorithmic}"
    with pytest.raises(PramError, match="LaTeX"):
        formatted(buffer(paper))
