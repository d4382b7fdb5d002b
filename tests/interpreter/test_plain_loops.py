"""Loops of one processor, which run as Python after their first turns."""

import pytest

from pramdsl.limits import Limits
from tests.interpreter.running import failure, run
from tests.reference import fast_paths

AS_SHIPPED = (fast_paths.Shortcut.WARM_UP, fast_paths.Pieces.SIZE, {})


def quickly(text, inputs=None, **options):
    with fast_paths.lowered(AS_SHIPPED) as taken:
        result = run(text, inputs, **options)
    assert "plain loop" in taken
    return result


def test_a_sum_takes_a_step_for_each_cell():
    text = "Input: A[1..n]\nOutput: s\ns := 0\nfor i = 1 to n do s := s + A[i]"
    result = quickly(text, {"A": list(range(1000))})
    assert result.outputs["s"] == 999 * 1000 // 2
    assert (result.cost.time, result.cost.work, result.cost.memory) == (1001, 1001, 1001)


def test_insertion_sort_of_a_descending_array():
    text = """
        Input: A[0..n-1]
        Output: A
        for j = 1 to n − 1 do
            key := A[j]; i := j − 1
            while i ≥ 0 and A[i] > key do
                A[i + 1] := A[i]; i := i − 1
            A[i + 1] := key
    """
    result = quickly(text, {"A": list(range(30, 0, -1))})
    assert list(result.outputs["A"]) == list(range(1, 31))
    # Turn j has three assignments, j + 1 tests and j moves of two steps.
    assert result.cost.time == sum(3 + (j + 1) + 2 * j for j in range(1, 30))


def test_a_search_returns_from_within_two_loops():
    text = """
        Input: A[1..n]
        Output: p
        procedure Pair(t)
            for i = 1 to n do
                for j = 1 to n do
                    if A[i] + A[j] = t then return (i, j)
        p := Pair(37)
    """
    assert quickly(text, {"A": list(range(1, 21))}).outputs["p"] == (17, 20)


def test_two_names_for_one_array_see_the_same_cells():
    text = """
        Input: A[1..n]
        Output: A
        procedure Spread(X, Y)
            for i = 2 to n do X[i] := Y[i − 1] + 1
        Spread(A, A)
    """
    assert list(quickly(text, {"A": [0] * 20}).outputs["A"]) == list(range(20))


@pytest.mark.parametrize(
    ("statement", "code", "time"),
    [
        ("s := s + A[i]", "out-of-range", 1 + 21),
        ("A[i] := 0", "out-of-range", 1 + 21),
        ("s := 10 s", "overflow", 1 + 19),
        ("s := 1 div (19 − i)", "division-by-zero", 1 + 19),
        ("s := A[i > 8] if i = 19 else 1", "type", 1 + 19),
    ],
)
def test_a_late_fault_is_reported_at_its_own_step(statement, code, time):
    text = f"Input: A[1..n]\nOutput: s\ns := 1\nfor i = 1 to 50 do {statement}"
    error = failure(text, {"A": [1] * 20})
    assert (error.code, error.span.line, error.details["time"]) == (code, 4, time)


def test_the_step_limit_is_kept_to_the_step():
    # One assignment, and a hundred turns that count with their one step.
    text = "Output: s\ns := 0\nfor i = 1 to 100 do s := s + i"
    assert quickly(text, limits=Limits(steps=201)).outputs["s"] == 5050
    assert failure(text, limits=Limits(steps=200)).code == "limit"


def test_loops_nest_more_deeply_than_those_of_python():
    loops = [f"{' ' * k}for i{k} = 1 to {1 if k else 12} do" for k in range(25)]
    text = "\n".join(["Output: s", "s := 0", *loops, f"{' ' * 25}s := s + 1"])
    assert run(text).outputs["s"] == 12


def test_no_name_of_the_program_enters_the_python_text():
    text = """
        Output: turns, give_up
        turns := 0; give_up := 0
        for budget = 1 to 20 do turns, give_up := turns + budget, budget
    """
    assert dict(quickly(text).outputs) == {"turns": 210, "give_up": 20}


def test_pairs_with_a_filter_are_left_by_one_break():
    text = """
        Input: A[1..n]
        Output: c
        c := 0
        for 1 ≤ i < j ≤ A.length where A[i] < A[j] do
            c := c + 1
            if i = 12 then break
    """
    # Each of the first eleven has all later cells above it, and the twelfth counts one.
    assert quickly(text, {"A": list(range(20))}).outputs["c"] == sum(range(9, 20)) + 1


def test_a_slice_is_read_and_written_under_its_own_subscripts():
    text = """
        Input: A[1..n]
        Output: A
        procedure Sums(X[1..k])
            for i = 2 to k do X[i] += X[i − 1]
        Sums(A[n, n − 2, …, 1])
    """
    found = list(quickly(text, {"A": [1] * 29}).outputs["A"])
    assert (found[::2], found[1::2]) == (list(range(15, 0, -1)), [1] * 14)


def test_members_may_be_characters():
    text = "Input: T[1..n]\nOutput: c\nc := 0\nfor t ∈ T do if t = 's' then c += 1"
    assert quickly(text, {"T": "mississippi"}).outputs["c"] == 4


def test_a_size_is_not_taken_for_constant_while_its_array_grows():
    text = "Output: B\nB[1] := 0\nwhile |B| < 30 do B[|B| + 1] := |B|"
    assert list(run(text).outputs["B"]) == list(range(30))


def test_an_idle_turn_just_before_the_attempt_is_paid():
    text = """
        Output: s
        s := 0
        for i ∈ {1, …, 10} do
            for j = 1 to |i − 8| do s := s + 1
    """
    # The inner loop takes 7, 6, …, 0, 1 and 2 steps, and the turn after the empty one a step more.
    assert run(text).cost.time == 1 + 31 + 1
