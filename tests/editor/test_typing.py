"""Every question has an answer after every keystroke."""

import pytest

from pramdsl.editor.completion import choices_at
from pramdsl.editor.formatting import formatted
from pramdsl.editor.lookup import look_up
from pramdsl.editor.problems import problems_of
from tests.editor.helper import buffer


@pytest.mark.parametrize(
    "text",
    [
        "Input: n\nfor 1 ≤ i ≤ n pardo /*𝒪*/\n\tB[i] := ⌊i/2⌋",
        'Input: n\nuse primes\nEnsure: ∀ p ∈ Primes(n) : p > 1, "!"',
        "procedure F(n, X[1..k])\n  if k > n then return |{x : x ∈ X}|",
    ],
    ids=["program", "specification", "library"],
)
def test_every_prefix(text, monkeypatch):
    # Otherwise most of the time would go on reading the whole library.
    monkeypatch.setattr("pramdsl.editor.completion.bundled_procedures", lambda start: ())
    declared = text.index("F(n") + 3 if "F(n" in text else len("Input: n")
    for end in range(len(text) + 1):
        typed = buffer(text[:end])
        problems = problems_of(typed)
        assert all(0 <= each.span.start <= each.span.end <= end for each in problems)
        assert (formatted(typed) is None) == any(each.is_error for each in problems)
        assert choices_at(typed, end)[0].end == end
        found = look_up(typed, min(end, declared))
        assert end < declared or found[1].definition.text == "n", text[:end]
