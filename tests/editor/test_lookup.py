"""Hover and go to definition."""

import pytest

import pramdsl
from pramdsl.editor.lookup import look_up
from pramdsl.resources import PROGRAMS
from pramdsl.vocabulary import BUILTINS
from tests.editor.helper import at_cursor, buffer

PROGRAM = """\
Input: A[1..n]
Output: B
procedure Last(X[1..m], k)
    t := X[m] + k
    return t
const c = 2
for i := 1 to n pardo
    t := Last(A, c)
    for j := 1 to 3 do B[i] := t + j + A_i
    B[i] += sum{A[k] : 1 ≤ k ≤ i}
"""


def meaning(text, folder=None):
    found = look_up(*at_cursor(text, folder))
    return found and found[1]


@pytest.mark.parametrize(
    "last_line", ["", "    B[i] := (t +", "    B[i] := Unknown(tt)", "if n >"], ids=ascii
)
def test_kind_scope_and_origin_even_beside_a_faulty_line(last_line):
    expected = {
        "Last(‸A, c)": ("Input array, shared by all processors.", 1, 8),
        "to ‸n pardo": ("Size of an input, shared by all processors.", 1, 13),
        "‸B[i] +=": ("Output array, shared by all processors.", 2, 9),
        "‸X[m]": ("Parameter array, local to each call of Last.", 3, 16),
        "X[‸m]": ("Size of a parameter, local to each call of Last.", 3, 21),
        "return t‸": ("Variable, local to each call of Last.", 4, 5),
        "A, ‸c)": ("Constant, shared by all processors.", 6, 7),
        "‸t + j": ("Variable, private to each processor of the pardo on line 7.", 8, 5),
        "t + ‸j": ("Counter, local to the loop on line 9.", 9, 9),
        "‸A_i": ("Input array, shared by all processors.", 1, 8),
        "A_‸i": ("Index, private to each processor of the pardo on line 7.", 7, 5),
        "A[‸k]": ("Index, private to each processor of the reduction on line 10.", 10, 28),
    }
    opened = buffer(PROGRAM + last_line)
    for place, (said, line, column) in expected.items():
        _, found = look_up(opened, PROGRAM.index(place.replace("‸", "")) + place.index("‸"))
        assert found.paragraphs == (said,), place
        assert (found.definition.line, found.definition.column) == (line, column), place


@pytest.mark.parametrize(
    "faulty",
    ["x := (n +", "x :=", "for i := 1 to", "while", "Input: k,", "use absent", "repeat", "?\n?"],
)
def test_names_below_a_fault_are_found(faulty):
    found = meaning(f"Input: n\n{faulty}\nfor j := 1 to n pardo\n    A[j] := j\ns := ‸A[1]")
    assert found.definition.whole_line == "    A[j] := j"


def test_a_name_in_the_part_of_a_line_that_cannot_be_read():
    assert meaning("Input: n\nx := 1 ) + ‸n").heading == "Input: n"


def test_a_specification_and_a_listing_have_their_names():
    assert meaning("Input: A[1..n]\nOutput: s\nEnsure: ‸s = sum(A)").definition.line == 2
    assert meaning("x := ‸A[1] + n\ny := (").paragraphs[0].startswith("Input array")


@pytest.mark.parametrize("text", ["x := 1 // ‸x", "‸if x then skip", "Input: n\nx := ‸y", "‸"])
def test_nothing_is_said_of_what_is_no_known_name(text):
    assert meaning(text) is None


@pytest.mark.parametrize(
    ("text", "file", "cost"),
    [
        ("use lists\nr := List‸Ranks(X, ", "lib/lists", "time O(log n), work O(n log n)"),
        ("use trees\nr := List‸Ranks(X, Y)", "lib/lists", "time O(log n), work O(n log n)"),
        ("use primes\nP := ‸Primes(9)", "lib/primes", "work O(n log n log log n)"),
        ("use mis\nI := ‸MIS(G)", "mis", "expected time O(log^2 n)"),
        ("B := ‸scan(+, A)", "lib/sweeps", "O(log n) rounds"),
    ],
)
def test_a_library_routine_has_its_cost_and_its_place(text, file, cost):
    found = meaning(text)
    assert cost in found.markdown
    assert found.definition.source.name == str(PROGRAMS / f"{file}.pram")
    assert found.definition.whole_line.startswith(f"procedure {found.definition.text}(")


def test_the_users_file_goes_before_the_library_and_a_broken_one_hides_no_other(tmp_path):
    (tmp_path / "mine.pram").write_text("// Mine.\n\n// Gives\n// 2*a.\nprocedure Primes(a): skip")
    (tmp_path / "broken.pram").write_text("procedure (")
    found = meaning("use broken, primes, mine\n‸Primes(1)", tmp_path)
    assert (found.definition.source.name, found.definition.line) == (str(tmp_path / "mine.pram"), 5)
    assert found.markdown == "```pram\nprocedure Primes(a)\n```\n\nGives 2\\*a.\n\nFrom mine.pram."
    file = meaning("use lists, bro‸ken", tmp_path).definition.source.name
    assert file == str(tmp_path / "broken.pram")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("‸sort(A)", "work O(k log k)"),
        ("‸max{A[i] : 1 ≤ i ≤ n}", "reduction"),
        ("‸⋃A", "union"),
        ("‸lg n", "base 2"),
    ],
)
def test_a_built_in(call, said):
    assert said in meaning(f"Input: A[1..n]\nx := {call}").markdown


def test_a_variable_may_have_the_name_of_a_built_in():
    assert meaning("max := 1\nx := ‸max").kind == "variable"


def test_the_prices_that_are_shown_are_those_that_are_paid():
    # On 16 items a tree has 4 levels. A prefix goes up and down it, and a sort takes 3 steps each.
    steps = {"reduction": 4, "prefix": 8, "sort": 12, "counting": 0}
    assert all(function.gives for function in BUILTINS.values())
    for name, function in BUILTINS.items():
        if function.price in steps and name != "union":
            program = pramdsl.parse(f"Input: A[1..n]\nOutput: x\nx := {name}(A)")
            time = program.run({"A": [name == "count" or 1] * 16}).cost.time
            assert time == 1 + steps[function.price], name
