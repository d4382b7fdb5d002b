"""Wide reductions and quantifiers, which run a piece at a time."""

import tracemalloc

import numpy as np

from tests.benchmarks.engine import PRODUCT
from tests.interpreter.running import failure, run


def test_a_matrix_product_never_holds_all_its_terms():
    n = 128
    a, b = np.random.default_rng(0).integers(-9, 9, (2, n, n))
    tracemalloc.start()
    result = run(PRODUCT, {"A": a, "B": b})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.array_equal(result.outputs["C"], a @ b)
    assert peak < 8 * n**3
    # The assignment, the terms and a tree of 7 levels.
    cost = result.cost
    assert (cost.time, cost.work, cost.processors) == (9, n**2 + n**3 + n**2 * (n - 1), n**3)


def test_readers_conflict_even_if_no_piece_would_hold_two_of_them():
    text = "Input: A[1..n]\nOutput: s\ns := sum{A[k mod n + 1] : 1 ≤ k ≤ 2n}"
    inputs = {"A": np.ones(100_000, dtype=int)}
    assert failure(text, inputs).details["count"] == 2
    assert run(text, inputs, model="crew").needs == "crew"


def test_only_the_total_must_fit():
    text = "Output: s\ns := sum{(2^50 if k ≤ 10^5 else −2^50) : 1 ≤ k ≤ 2 · 10^5}"
    assert run(text).outputs["s"] == 0


def test_the_first_of_equal_items_wins_across_pieces():
    text = "Output: p\np := argmax{k mod 70000 : 1 ≤ k ≤ 2 · 10^5}"
    assert run(text).outputs["p"] == 69_999


def test_the_earlier_fault_in_the_text_is_reported_from_a_later_piece():
    text = "Output: s\ns := sum{1 div (10^5 − k) + 2^(63 − k div 2) : 1 ≤ k ≤ 10^5}"
    assert failure(text).code == "division-by-zero"
