"""Who wins an arbitrary write."""

import pytest

import pramdsl
from tests.cli.helper import pram

# In each of three rounds, the processors 1 to 8 all write to each of 20 cells.
ROUNDS = """\
Output: W
Model: CRCW arbitrary
for r = 1 to 3 do
    for c = 1 to 20, i = 1 to 8 pardo X[c] := i
    for c = 1 to 20 pardo W[r, c] := X[c]
"""


def winners(rule, seed=0):
    return pramdsl.parse(ROUNDS).run(seed=seed, winner=rule).outputs["W"].tolist()


@pytest.mark.parametrize(("rule", "winner"), [("first", 1), ("last", 8)])
def test_the_first_or_the_last_processor_wins(rule, winner):
    assert winners(rule) == [[winner] * 20] * 3


def test_a_fixed_order_is_one_for_all_rounds_but_not_for_all_cells_or_seeds():
    first, second, third = winners("fixed")
    assert first == second == third
    assert len(set(first)) > 3
    assert winners("fixed", seed=1)[0] != first


def test_random_winners_are_drawn_afresh_at_each_write():
    first, second, _ = winners("random")
    assert first != second


def test_a_result_names_its_winner_only_if_one_could_have_mattered():
    assert pramdsl.parse(ROUNDS).run(winner="last").winner == "last"
    assert pramdsl.parse(ROUNDS).run(winner="last", model="crcw-max").winner is None
    for equal in ":= 1", ":= i div 100":
        assert pramdsl.parse(ROUNDS.replace(":= i", equal)).run(winner="last").winner is None


def test_the_commands_take_a_winner(tmp_path):
    (file := tmp_path / "rounds.pram").write_text(ROUNDS)
    assert pram("run", file, "--winner", "last", "--json").json["outputs"]["W"][0][0] == 8
    traced = pram("trace", file, "-o", tmp_path / "t.html", "--winner", "first", "--json")
    assert traced.json["outputs"]["W"][0] == [1] * 20
    refused = pram("run", file, "--winner", "least")
    assert refused.status == 2
    assert "random, first, last, fixed" in refused.err
