"""What the trace page records, and the command that writes it."""

import json
import re
from inspect import signature
from itertools import pairwise

import pytest

import pramdsl
from pramdsl.machine.reasons import WORDINGS
from pramdsl.machine.tariff import Tariff
from pramdsl.views.trace import recording, trace
from pramdsl.views.trace.step_widths import StepWidths
from tests.cli.helper import pram
from tests.views.helper import (
    CALLS,
    CONFLICT,
    FOUR,
    ROOTS,
    STAR,
    TREE_SUM,
    data_of,
    moments_of,
    page_of,
)


def cells(moment, name):
    return [row["cells"] for row in moment["panels"][name]["rows"]]


def test_each_moment_shows_the_memory_that_its_statement_left():
    start, copy, first, second, last, end = moments_of(TREE_SUM, FOUR)
    assert cells(start, "B") == []
    assert cells(copy, "B") == [["3", "1", "4", "1"]]
    assert cells(second, "B")[1:] == [["4", "5", None, None], ["9", None, None, None]]
    assert [each["panels"]["h"]["value"] for each in (first, second)] == ["1", "2"]
    assert "h" not in last["panels"]
    assert (end["panels"]["s"]["value"], end["time"], end["work"]) == ("9", [4, 4], [8, 8])


def test_a_team_lists_each_processors_cells_and_values():
    (team,) = moments_of(TREE_SUM, FOUR)[2]["teams"]
    assert (team["variables"], team["names"]) == (["i"], ["1", "2"])
    assert [(line["kind"], line["text"], line["cells"]) for line in team["lines"]] == [
        ("read", "B[h-1, 2i-1]", [["0,1", "3"], ["0,3", "4"]]),
        ("read", "B[h-1, 2i]", [["0,2", "1"], ["0,4", "1"]]),
        ("write", "B[h, i]", [["1,1", "4"], ["1,2", "5"]]),
    ]


def test_a_processor_that_stops_early_reads_nothing():
    text = "Input: A[1..n]\nfor 1 ≤ i ≤ n pardo t := i is even and A[i] = 1"
    read, own = moments_of(text, FOUR)[1]["teams"][0]["lines"]
    assert read["cells"] == [None, ["2", "1"], None, ["4", "1"]]
    assert own["values"] == ["false", "true", "false", "true"]


def test_a_collective_is_part_of_its_statement_and_a_loop_turn_is_not():
    text = "Input: A[1..n]\nfor k := 1 to 2 do s := sum{A[i] : 1 ≤ i ≤ n} + k"
    _, first, second, _ = moments_of(text, FOUR)
    assert [each["panels"]["s"]["value"] for each in (first, second)] == ["10", "11"]
    assert sorted(team["size"] for team in first["teams"]) == [1, 4]


def test_a_collective_in_a_statement_without_a_step_is_charged_to_that_statement():
    _, first, union, body, _ = moments_of("S := {1, 2}\nfor v ∈ S ∪ {3} pardo t := v")
    assert (first["time"], union["text"]) == ([0, 1], "for v ∈ S ∪ {3}")
    assert union["time"][1] == body["time"][0] > 1


def test_local_does_not_hide_what_the_turn_before_wrote():
    moments = moments_of("for k := 1 to 2 do\n    local T\n    T[k] := 7")
    assert [each["panels"]["T"]["columns"] for each in moments[1:3]] == [["1"], ["2"]]


def test_an_array_has_a_row_for_each_processor_that_calls():
    text = "procedure F(x)\n    T[1] := x\n    return 0\nfor 4 ≤ i ≤ 5 pardo y := F(2i)"
    rows = moments_of(text)[2]["panels"]["T"]["rows"]
    assert [(row["label"], row["cells"]) for row in rows] == [("i = 4", ["8"]), ("i = 5", ["10"])]


def test_a_passed_array_goes_by_its_parameters_name():
    moment = moments_of("Input: A[1..n]\nprocedure F(X)\n    X[2] := 0\nF(A)", FOUR)[2]
    assert list(moment["panels"]) == ["X"]
    assert moment["marks"] == [{"kind": "write", "array": "X", "cells": [["2", 1, []]]}]


def test_recursion_and_halt():
    run = data_of(page_of("procedure F(k)\n    if k = 0 then halt\n    F(k - 1)\nF(1)"))
    assert [(each["kind"], each["call"]) for each in run["moments"]] == [
        ("start", 0), ("call", 0), ("step", 1), ("call", 1), ("step", 2), ("end", 0),
    ]  # fmt: skip
    assert [call["caller"] for call in run["calls"]] == [None, 0, 1]


@pytest.mark.parametrize("name", ["csf", "mis", "hitting_set", "textbook/prefix_sums_recursive"])
def test_the_page_accounts_for_the_whole_of_an_unchanged_run(name, tmp_path):
    plain = pram("run", name, "-i", "sample", "--json").json
    traced = pram("trace", name, "-i", "sample", "--json", "-o", tmp_path / "t.html").json
    assert traced.pop("trace")["cuts"] == []
    assert traced == plain
    run, cost = data_of((tmp_path / "t.html").read_text("utf-8")), plain["cost"]
    bars = run["profile"]["bars"]
    assert (len(bars), sum(bars), max(bars)) == (cost["time"], cost["work"], cost["processors"])
    assert all(a["time"][1] == b["time"][0] for a, b in pairwise(run["moments"]))
    assert all(sum(bars[slice(*m["time"])]) == m["work"][1] - m["work"][0] for m in run["moments"])


def test_a_queue_takes_time_and_no_processors():
    run = data_of(page_of("Model: QRQW\nInput: A[1..n]\nfor 1 ≤ i ≤ 3 pardo t := A[1]", FOUR))
    assert run["profile"]["bars"] == [3, 0, 0]


def test_a_long_profile_keeps_its_widest_steps():
    profile = StepWidths()
    profile.add([9 if step == 5000 else 1 for step in range(10_000)])
    assert (profile.steps_per_bar, len(profile.bars), profile.bars.index(9)) == (4, 2500, 1250)


def test_a_conflict_beyond_every_cut_is_still_shown():
    text = """\
for 1 ≤ i ≤ 1000 pardo A[i] := i
for k := 1 to 50 do s := k
for 1 ≤ i ≤ 1000 pardo t := A[min(i, 998)]
"""
    run = data_of(page_of(text, steps=10, cells=4))
    fault = run["moments"][-1]
    (team,) = fault["teams"]
    assert (len(run["moments"]), fault["skipped"], fault["blame"]) == (12, 41, ["A", "998"])
    assert [team["names"][k] for k in team["blamed"]] == ["998", "999", "1000"]
    assert fault["panels"]["A"]["columns"] == [*"1234", "996", "997", "998", "999", "1000"]
    assert "10 of its 51 statements" in run["cuts"][0]
    assert "first 4 items" in run["cuts"][1]


def test_a_cell_is_marked_by_a_processor_that_is_not_listed():
    moment = moments_of("for 1 ≤ i ≤ 100 pardo A[101 - i] := i", cells=2)[1]
    assert moment["marks"][0]["cells"] == [["1", 1, ["100"]], ["2", 1, ["99"]]]


def test_a_sparse_array_shows_its_written_cells():
    panel = moments_of("for 1 ≤ i ≤ 2 pardo W[10^15 * i, -10^18 - i] := i")[1]["panels"]["W"]
    assert panel["columns"] == ["-1000000000000000002", "-1000000000000000001"]
    assert [row["cells"] for row in panel["rows"]] == [[None, "1"], ["2", None]]


def test_library_code_leaves_room_for_the_program():
    moments = moments_of(CALLS, STAR, steps=10)
    assert [each["text"] for each in moments if each["skipped"]] == ["k := MaxDegree(G)"]
    assert (moments[-2]["text"], moments[-2]["panels"]["d"]["value"]) == ("d := Twice(k)", "6")


def test_the_page_is_also_cut_by_its_bytes(monkeypatch):
    monkeypatch.setattr(recording, "MOST_BYTES", 2000)
    page = trace(pramdsl.parse("for k := 1 to 500 do s := k"))
    assert 0 < page.steps < 50
    assert "--keep-steps" not in page.cuts[0]


@pytest.mark.parametrize(
    ("lines", "code", "text", "blame", "blamed"),
    [
        ("for 1 ≤ i ≤ n pardo t := A[i + 1]", "out-of-range", "t := A[i + 1]", ["A", "5"], ["4"]),
        ("B[1] := 0\nfor 1 ≤ i ≤ n pardo t := B[i]", "unset-cell", "t := B[i]", ["B", "2"], ["2"]),
        ("par 1 ≤ i ≤ n do B[A[i]] := i", "write-conflict", "B[A[i]] := i", ["B", "1"], ["2", "4"]),
        ("x := A[1]\npar 1 ≤ i ≤ 2 do t := A[i] + x", "read-conflict", "t := A[i] + x",
         None, ["1", "2"]),
        ("x := 1 div (A[2] - 1)", "division-by-zero", "x := 1 div (A[2] - 1)", None, []),
        ("x := 1\nassert x = 2", "assert", "x = 2", None, []),
        ("Ensure: n = 0\nx := 1", "ensure", "n = 0", None, []),
        ("procedure F(k)\n    F(k)\nF(1)", "limit", "F(k)", None, []),
    ],
)  # fmt: skip
def test_a_failure_is_the_last_moment(lines, code, text, blame, blamed):
    limits = pramdsl.Limits(depth=20)
    run = data_of(page_of(f"Input: A[1..n]\n{lines}", FOUR, ensure=True, limits=limits))
    fault = run["moments"][-1]
    assert (run["error"]["code"], fault["kind"], fault["text"]) == (code, "fault", text)
    assert fault["blame"] == blame
    assert [team["names"][k] for team in fault["teams"] for k in team["blamed"]] == blamed


def test_a_run_that_fails_gives_its_page_and_its_error(tmp_path):
    program, page = tmp_path / "p.pram", tmp_path / "p.html"
    program.write_text(CONFLICT, "utf-8")
    done = pram("trace", program, "-i", "-", "-o", page, stdin=json.dumps(FOUR))
    assert done.status == 1
    assert "error[read-conflict]" in done.err
    assert data_of(page.read_text("utf-8"))["error"]["cell"] == "A[3]"


def test_a_run_that_cannot_start_leaves_the_old_page(tmp_path):
    page = tmp_path / "p.html"
    page.write_text("old")
    done = pram("trace", "csf", "-i", "-", "-o", page, stdin='{"a": [2], "b": [1]}')
    assert (done.status, page.read_text()) == (2, "old")


def test_the_page_never_replaces_a_program(tmp_path):
    program = tmp_path / "p.pram"
    program.write_text("x := 1")
    assert (pram("trace", program, "-o", program).status, program.read_text()) == (2, "x := 1")


def test_every_row_of_the_tariff_words_its_reason_in_its_own_arguments():
    rows = {name: row for name, row in vars(Tariff).items() if name.startswith("for_")}
    assert WORDINGS.keys() == rows.keys()
    for name, row in rows.items():
        assert set(re.findall(r"{(\w+):", WORDINGS[name])) <= set(signature(row).parameters)


@pytest.mark.parametrize(
    ("lines", "charges"),
    [
        ("for 1 ≤ i ≤ 7 pardo B[A[1]] := 0", {
            "a simulated read by 7 processors": 3, "a simulated write by 7 processors": 9}),
        ("for 1 ≤ i ≤ n pardo R[i] := sum{j : 1 ≤ j ≤ i}", {"4 reductions of up to 4 items": 2}),
        ("B := sort(A)", {"a sort of 4 items": 6}),
    ],
)  # fmt: skip
def test_a_charge_gives_its_reason(lines, charges):
    text = f"Input: A[1..n]\nModel: CRCW\n{lines}"
    assert dict(moments_of(text, FOUR, model="erew", simulate=True)[1]["charges"]) == charges


def test_a_prefix_is_its_tree_and_its_terms_have_no_variable():
    text = "Input: A[0..n - 1]\nfor 0 ≤ i < n pardo B[i] := A[0] + … + A[i]"
    moment = moments_of(text, {"A": [3, 1, 4, 1, 5]})[1]
    (forest,) = moment["trees"]
    (tree,) = forest["trees"]
    assert (forest["time"], forest["widths"]) == (2, [2, 1, 1, 1, 1, 2])
    assert tree["leaves"] == [*"01234"]
    assert tree["up"] == [[*"31415"], [*"455"], [*"95"], ["14"]]
    assert tree["down"] == [[*"3489", "14"], [*"49", "14"], ["9", "14"], ["14"]]
    assert [team["variables"] for team in moment["teams"]] == [[], ["i"]]


@pytest.mark.parametrize(
    ("line", "model", "tops"),
    [
        ("for 1 ≤ r ≤ 2 pardo t := min{r + j : 1 ≤ j ≤ 3}", "erew", {"r = 1": "2", "r = 2": "3"}),
        ("t := count{A[i] = 1 : 1 ≤ i ≤ n}", "erew", {"": "2"}),
        ("t := ⋃{{A[i]} : 1 ≤ i ≤ n}", "erew", {"": "{1, 3, 4}"}),
        ("t := ∀ 1 ≤ i ≤ n : A[i] > 1", "erew", {"": "false"}),
        ("t := ∀ 1 ≤ i ≤ n : A[i] > 1", "crcw", {}),
        ("t := sum{A[i] : 1 ≤ i ≤ 1} + |A ++ A|", "erew", {}),
    ],
)
def test_a_reduction_has_a_tree_if_it_is_charged_for_one(line, model, tops):
    forests = moments_of(f"Input: A[1..n]\n{line}", FOUR, model=model)[1]["trees"]
    assert {t["label"]: t["up"][-1][0] for forest in forests for t in forest["trees"]} == tops


@pytest.mark.parametrize(
    ("line", "winners"),
    [
        ("k := argmin(A)", [["1", "2", "3", "4"], ["2", "4"], ["2"]]),
        ("k := argmax{A[i] : 2 ≤ i ≤ n}", [[*"234"], [*"34"], ["3"]]),
    ],
)
def test_a_search_for_the_best_says_where_each_nodes_value_lies(line, winners):
    (forest,) = moments_of(f"Input: A[1..n]\n{line}", FOUR)[1]["trees"]
    assert forest["trees"][0]["winners"] == winners


def test_a_wide_tree_is_shown_from_a_level_that_fits():
    (forest,) = moments_of("s := sum{1 : 1 ≤ i ≤ 100}")[1]["trees"]
    assert (forest["skipped"], forest["trees"][0]["up"][0]) == (3, ["8"] * 12 + ["4"])


def test_a_processor_is_numbered_if_its_variable_is_a_graph():
    text = "Input: graph G\nfor H ∈ {G[{1, 2}], G[{3}]} pardo t := 1"
    moment = moments_of(text, STAR)[-2]
    assert moment["teams"][0]["names"] == ["#1", "#2"]
    assert moment["panels"]["H"]["vertices"]["members"] == [*"123"]


@pytest.mark.parametrize(
    ("text", "inputs", "kind", "arrays"),
    [
        (ROOTS, {"up": [0, 0, 1, 2]}, "linked", {"up": "original", "top": "pointers"}),
        ("for 1 ≤ i ≤ 3 pardo S[i] := i + 1\nfor 1 ≤ i ≤ 2 pardo S[i] := S[S[i]]", {},
         "linked", {"S": "pointers"}),
        (ROOTS, {"up": [0, 0, 1, 9]}, None, {}),
        (TREE_SUM, FOUR, None, {}),
        ("Input: graph G\nB[1] := 0\nfor v ∈ V(G) pardo d[v], p[v] := v + 0, v\n"
         "for {u, v} ∈ E(G) pardo p[v] := u if p[v] = v else v", STAR,
         "graph", {"d": "values", "p": "pointers"}),
        ("Input: n, u[1..m], v[1..m]\nfor 1 ≤ x ≤ n pardo d[x] := 0\nt := d[u[1]] + d[v[1]]",
         {"n": 3, "u": [1, 2], "v": [2, 3]}, "graph", {"d": "values"}),
        ("Input: n, u[1..m], v[1..m]\nt := u[1] + v[1]", {"n": 3, "u": [1, 2], "v": [2, 3]},
         None, {}),
    ],
)  # fmt: skip
def test_the_stage_and_the_arrays_on_it(text, inputs, kind, arrays):
    stage = data_of(page_of(text, inputs))["stage"] or {"kind": None, "arrays": {"0": []}}
    assert (stage["kind"], dict(stage["arrays"]["0"])) == (kind, arrays)


def test_the_page_is_named_after_the_program_and_spares_other_pages(tmp_path, monkeypatch):
    (tmp_path / "week").mkdir()
    (tmp_path / "week/scan.pram").write_text("x := 1")
    monkeypatch.chdir(tmp_path)
    for _ in range(2):
        assert pram("trace", "week/scan.pram", "--json").json["trace"]["file"] == "scan.html"
    page = tmp_path / "scan.html"
    page.write_text("my notes")
    assert (pram("trace", "week/scan.pram").status, page.read_text()) == (2, "my notes")
