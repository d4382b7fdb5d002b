"""What is offered at the cursor."""

import pytest

from pramdsl.editor.completion import choices_at
from tests.editor.helper import at_cursor

HEAD = "Input: A[1..n]\nprocedure F(a)\n    b := a\n    return b\ntotal := F(n)\n"
SHARED = {"A", "n", "total"}


def offered(text, kind=None, folder=None):
    _, choices = choices_at(*at_cursor(text, folder))
    return {each.label: each for each in choices if kind in (None, each.kind)}


@pytest.mark.parametrize(
    ("rest", "names"),
    [
        ("for i := 1 to n pardo\n    t := i\n    ‸", {"i", "t"}),
        ("for i := 1 to n pardo\n    t := i\n‸", set()),
        ("for i := 1 to n pardo\n    t := i\n\n    B[i] := (t + to‸\nx := 1", {"i", "t", "B", "x"}),
        ("for i := 1 to n pardo B[i] := A[‸", {"i", "B"}),
        ("s := sum{A[k] : 1 ≤ k ≤ n, ‸", {"k", "s"}),
        ("s := sum{A[k] : 1 ≤ k ≤ n} + ‸", {"s"}),
        ("procedure G(c, d)\n    if ‸", {"c", "d"}),
    ],
)
def test_the_variables_in_sight(rest, names):
    assert offered(HEAD + rest, "variable").keys() == SHARED | names


def test_a_half_typed_word_is_replaced_and_not_offered():
    word, choices = choices_at(*at_cursor("total := 1\nx := total + to‸"))
    variables = {each.label for each in choices if each.kind == "variable"}
    assert (word.text, variables) == ("to", {"total", "x"})


def test_keywords_procedures_and_built_ins():
    found = offered("use lists\n" + HEAD + "‸")
    assert {"pardo", "while", "Ensure:", "mod", "F", "ListRanks", "scan", "sort"} <= found.keys()
    assert found["ListRanks"].addition is None
    assert "Ensure:" not in offered("x := ‸")


@pytest.mark.parametrize(
    ("top", "place"), [("// A.\nAlgorithm A\nInput: n\n", 18), ("// A.\nInput: n\n", 6)]
)
def test_a_routine_of_the_library_brings_its_use_line(top, place):
    assert offered(top + "x := Pri‸")["Primes"].addition == (place, "use primes\n")


def test_files_after_use(tmp_path):
    for name in ("main.pram", "mine.pram", "notes.txt"):
        (tmp_path / name).write_text("")
    found = offered("use lists, ‸\nx := 1", folder=tmp_path)
    assert {"mine", "trees", "mis", "textbook/tree_sum"} <= found.keys()
    assert found.keys().isdisjoint({"main", "notes", "while"})
    assert choices_at(*at_cursor("use textbook/tr‸"))[0].text == "textbook/tr"


def test_models():
    assert {"EREW", "CRCW-COMMON"} <= offered("Model: CR‸").keys()


def test_latex_commands_become_signs():
    word, choices = choices_at(*at_cursor("if a \\le‸"))
    signs = {each.label[1:]: each.text for each in choices}
    assert word.text == "\\le"
    assert "".join(map(signs.get, ["le", "in", "gets", "lfloor", "Delta", "infty"])) == "≤∈←⌊Δ∞"


@pytest.mark.parametrize("text", ["x := 1 // to‸", 'print "to‸ do"', "Algorithm To‸"])
def test_nothing_in_prose(text):
    assert offered(text) == {}
