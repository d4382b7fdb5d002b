"""The engine's time and work against bounds that owe nothing to its prices; see `influence.py`."""

from random import Random

import pytest

import pramdsl
from pramdsl.machine.tariff import Tariff
from tests.reference.comparison import beats_a_bound, by_engine, by_reference, compare
from tests.reference.shortcuts import EFFORT, EVERY, completed, shortcut

TWO = "for j = 1 to 2 pardo"
#: Programs that beat a bound as soon as one price is waived.
SHORTCUTS = {
    "for_counting_cells": [EVERY, "    if A[i] = 1 then B[i] := 1", "r := |B| mod 2"],
    "for_halt": ["r := 1", EVERY, "    if A[i] = 1 then halt", "r := 0"],
    "for_going_on": ["r := 1", EVERY, "    if A[i] = 2 then halt", "r := 0"],
    "for_shared_array": [EVERY, "    for z ∈ Z pardo R[i, z] := z < i"],
    "for_shared_member": [EVERY, "    for z ∈ Z do R[i] := z"],
    "for_reduction": ["r := top"],
    "for_membership": ["r := T ∈ {S}"],
    "for_listed_sets": ["r := |{S, T}|"],
    "for_simulated_read": [EVERY, "    R[i] := Get(Z, 1)"],
    "for_news": ["W := {0, x}", EVERY, "    R[i] := |W|"],
    "for_new_size": ["B[x] := 0", EVERY, "    R[i] := |B|"],
    "for_shared_set": [EVERY, "    for u ∈ U pardo R[i] := u"],
    "for_starting": ["for i = 1 to n + x pardo R[i] := 1"],
    "for_quantifier": ["r := ∃ a ∈ A : a = 2"],
    "for_numbering_nodes": [EVERY, "    if A[i] = 1 then y := new Node", "r := new Node"],
    "for_highest_node": [EVERY, "    if A[i] = 1 then i.mark := 1", "r := new Node"],
    "for_packing": ["B := [a ∈ A | a = 1]", "r := B[100]"],
    "for_placing_cells": ["R := A[x..n]"],
    "for_overlapping_slices": [EVERY, "    R[i..i] := Z[1..1]"],
    "for_new_bounds": ["Spread(A[x..n])"],
    "for_chosen_array": [TWO, "    X := Pick(Z[j] + 1, [0 : 1 ≤ i ≤ n], 0)", "R := 0"],
    "for_meddling_check": ["assert Total(A)", "r := A[1]"],
}


@pytest.mark.parametrize("model", ["erew", "crew"])
def test_no_generated_shortcut_beats_a_bound(model):
    outcomes = []
    for number in range(20):
        case = shortcut(Random(f"{model} {number}"))
        outcomes.append(compare(pramdsl.parse(case.text), case.inputs, model, effort=EFFORT))
    assert sum("least" in outcome for outcome in outcomes) >= 18


@pytest.mark.parametrize("price", SHORTCUTS)
def test_the_bounds_catch_a_price_that_is_waived(price, monkeypatch):
    case = completed(SHORTCUTS[price], Random(0))
    program = pramdsl.parse(case.text)
    expected = by_reference(program, case.inputs, "erew", False, EFFORT)
    assert not beats_a_bound(expected, by_engine(program, case.inputs, "erew", False)[1])
    monkeypatch.setattr(Tariff, price, lambda *sizes: None)
    assert beats_a_bound(expected, by_engine(program, case.inputs, "erew", False)[1])


@pytest.mark.parametrize("move", ["R := A", "R[1..n] := A", "R := A ++ H", "R := [A, H]"])
def test_the_bounds_catch_cells_that_do_not_wait_for_a_decision(move, monkeypatch):
    case = completed([TWO, f"    if Z[j] > 0 then {move}"], Random(0))
    program = pramdsl.parse(case.text)
    expected = compare(program, case.inputs, "erew", effort=EFFORT)
    monkeypatch.setattr(Tariff, "_spread", lambda *sizes: None)
    assert beats_a_bound(expected, by_engine(program, case.inputs, "erew", False)[1])


def test_the_scratch_cells_of_a_check_spread_nothing():
    program = pramdsl.parse(
        "Input: A[1..n]\nOutput: A\n"
        "procedure Copies()\n    for i = 1 to n pardo T[i] := A[1]\n    return true\n"
        "assert Copies()"
    )
    assert compare(program, {"A": [1] * 64}, "erew")["least"]["time"] == 0
