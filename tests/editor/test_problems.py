"""What is underlined in a buffer, and where."""

import pytest

from pramdsl.editor.problems import problems_of
from tests.editor.helper import buffer


def marks(text, folder=None):
    return [(x.is_error, x.span.line, x.span.text) for x in problems_of(buffer(text, folder))]


def test_an_error_comes_with_its_hint():
    (problem,) = problems_of(buffer("Input: n\nOutput: x\ntotal := n\nx := totl"))
    assert (problem.code, problem.span.text) == ("unknown-name", "totl")
    assert "`total`" in problem.text.splitlines()[1]


def test_every_line_that_cannot_be_read_is_marked():
    found = marks("Input: n\nx := 1 2 3\ny := n\nz := 4 5 6\n")
    assert [mark[:2] for mark in found] == [(True, 2), (True, 4)]


def test_a_warning():
    assert marks("Input: n\nOutput: x\nidle := 1\nx := n") == [(False, 3, "idle")]


def test_a_line_that_a_listing_lacks_is_mentioned_at_its_first_statement():
    problems = problems_of(buffer("// Twice.\nx := 2n\n"))
    assert {(each.is_error, each.span.text) for each in problems} == {(False, "x := 2n")}
    assert any(each.text.endswith("Input: n") for each in problems)


@pytest.mark.parametrize(
    ("inner", "line"), [("procedure G(a)\n    return (a", 2), ("\n\nprocedure G(a): return b", 3)]
)
def test_a_fault_in_a_used_file_stands_at_the_name_that_brings_it_in(inner, line, tmp_path):
    (tmp_path / "outer.pram").write_text("use inner\nprocedure F(a): return G(a)")
    (tmp_path / "inner.pram").write_text(inner)
    (problem,) = problems_of(buffer("use lists, outer\nInput: n\nOutput: x\nx := F(n)", tmp_path))
    assert problem.span.text == "outer" and problem.text.startswith(f"in inner.pram, line {line}:")
    assert problem.notes[0].span.source.name == str(tmp_path / "inner.pram")


def test_a_used_file_that_is_no_text(tmp_path):
    (tmp_path / "paper.pram").write_bytes(b"%PDF-1.4")
    assert marks("Input: n\nuse paper\nx := n", tmp_path) == [(True, 2, "paper")]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "procedure Twice(a)\n    return 2a",
        "Input: A[1..n]\nOutput: s, A\nEnsure: Is(s)\nprocedure Is(x): return x = sum(A)",
        "Input: A[1..n]\nEnsure: s = sum(A) and t > 0",
        "Ensure: s = sum(A)",
    ],
)
def test_libraries_and_specifications_need_no_main_body(text):
    assert marks(text) == []


@pytest.mark.parametrize(
    ("text", "line", "word"),
    [
        ("Input: A[1..n]\nOutput: s\nEnsure: s = sum(B)", 3, "B"),
        ("Ensure: IsSorted(A)", 1, "IsSorted"),
        ("procedure F(a): return a\nprocedure G(a): return b", 2, "b"),
        ("Model: CRUW\nClaim: time O(1)", 1, "CRUW"),
    ],
)
def test_but_they_are_checked(text, line, word):
    assert marks(text) == [(True, line, word)]
