"""The `pram trace` command that comes with a counterexample writes a page of that very run."""

import csv
import shlex
from pathlib import Path
from types import SimpleNamespace

import pytest

import pramdsl
from pramdsl.experiments.grade.marking import Rubric, mark
from pramdsl.experiments.instances import Instances, Subject
from pramdsl.views.grade_report import as_csv
from tests.cli.helper import pram


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def carried_out(command, *more):
    """The JSON that a printed command gives, whose input may come from `echo` or `pram gen`."""
    *first, last = map(shlex.split, command.split(" | "))
    stdin = "".join(words[1] if words[0] == "echo" else pram(*words[1:]).out for words in first)
    assert last[:2] == ["pram", "trace"]
    return pram(*last[1:], *more, "--json", stdin=stdin).json


@pytest.mark.parametrize("saving", [(), ("--save", "bad input.json")])
def test_verify_prints_the_command_and_gives_it_in_json(saving):
    Path("it's.pram").write_text("Input: n, k\nOutput: x\nEnsure: x < k\nx := random(1, n)\n")
    words = "verify", "it's.pram", "--set", "k=1 + 1", "-j1", *saving
    record = pram(*words, "--json").json
    assert f"To step through it:\n  {record['trace_command']}\n" in pram(*words).out
    # The hint of the one sends the reader to the other.
    traced = carried_out(record["trace_command"], "-o", "page.html")
    assert traced["error"] == record["error"] | {"hint": None}
    assert "<html" in Path("page.html").read_text("utf-8")


def test_each_of_two_runs_that_differ_gets_its_own_page():
    text = "Input: n\nOutput: p\nModel: CRCW-arbitrary\np := 0\nfor i = 1 to n pardo p := i\n"
    Path("race.pram").write_text(text)
    commands = pram("verify", "race.pram", "--json", "-j1").json["trace_command"].splitlines()
    assert sorted(carried_out(each)["outputs"]["p"] for each in commands) == [1, 2]
    assert sorted(page.name for page in Path().glob("*.html")) == ["race-1.html", "race-2.html"]


@pytest.mark.parametrize("text", ["s := 0", "s := sum(A) if n < 99 else 0"])
def test_grade_saves_the_command_for_a_small_input_and_for_a_large_one(text):
    Path("task.pram").write_text("Input: A[1..n]\nOutput: s\nEnsure: s = sum(A)\nClaim: time O(n)")
    Path("a.pram").write_text(text)
    found = mark(Instances(Subject(pramdsl.load("a.pram", spec="task.pram"))), Rubric(3, 1, [128]))
    table = as_csv(SimpleNamespace(graded={"a.pram": found}), ["--spec", "task.pram"])
    (row,) = csv.DictReader(table.splitlines())
    assert carried_out(row["trace_command"], "-o", "page.html")["error"]["code"] == "ensure"
    assert Path("page.html").is_file()
