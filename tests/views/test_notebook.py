"""`%%pram` in a real IPython shell, and the rich display of programs, results and errors."""

import json
import re
from html import unescape
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

import pramdsl
from pramdsl.resources import PROGRAMS
from tests.views.helper import CONFLICT, FOUR, HOSTILE, TREE_SUM, data_of


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    config = Config({"HistoryManager": {"enabled": False}})
    folder = str(tmp_path_factory.mktemp("ipython"))
    shell = InteractiveShell.instance(config=config, ipython_dir=folder)
    shell.display_formatter.active_types = shell.display_formatter.format_types
    shell.run_cell("%load_ext pramdsl").raise_error()
    yield shell
    InteractiveShell.clear_instance()


@pytest.fixture
def shell(started):
    for name in ("A", "G", "n", "k"):
        started.user_ns.pop(name, None)
    return started


def test_a_cell_takes_its_inputs_from_the_notebook(shell):
    shell.user_ns.update(A=np.array([3, 1, 4, 1]), n=99)
    result = shell.run_cell(f"%%pram --into kept\n{TREE_SUM}").result
    assert (result.outputs["s"], result.cost.time, result.cost.work) == (9, 4, 8)
    assert shell.user_ns["kept"] is result


def test_a_variable_overrides_a_default_but_never_a_size(shell):
    cell = "%%pram\nInput: graph G, k = 2, n = |V(G)|\nOutput: x\nx := k * n"
    shell.user_ns.update(G=nx.path_graph(3), n=99)
    assert shell.run_cell(cell).result.outputs["x"] == 6
    shell.user_ns.update(k=5)
    assert shell.run_cell(cell).result.outputs["x"] == 15


def test_options_are_those_of_the_command_line(shell):
    shell.user_ns.update(FOUR, k=1)
    cell = '%%pram --model crew --seed 3 --set "k=|{k0 : 1 ≤ k0 ≤ n}|"\n'
    result = shell.run_cell(cell + CONFLICT.replace("A[1..n]", "A[1..n], k")).result
    assert (result.needs, result.seed, result.sizes["k"]) == ("crew", 3, 4)


def test_a_line_runs_a_bundled_program_and_draws_it(shell):
    shell.user_ns.update(G=nx.empty_graph(["ant", "bee"]))
    with capture_output() as captured:
        result = shell.run_line_magic("pram", "mis --draw")
    assert result.outputs["I"] == {"ant", "bee"}
    assert ">bee</text>" in captured.outputs[0].data["image/svg+xml"]


def test_a_line_takes_a_file_before_the_notebooks_variables(shell, tmp_path):
    (tmp_path / "G.txt").write_text("ant bee\n")
    shell.user_ns.update(G=nx.empty_graph(5))
    result = shell.run_line_magic("pram", f"mis --input '{tmp_path / 'G.txt'}'")
    assert result.outputs["I"] in ({"ant"}, {"bee"})


def test_variables_are_expanded_everywhere_but_in_a_setting(shell, tmp_path):
    (tmp_path / "A.txt").write_text("1 2 3\n")
    shell.user_ns.update(line=tmp_path / "A.txt", k=7, n=99)
    cell = "Input: A[1..n], set S\nOutput: S"
    result = shell.run_cell_magic("pram", """-i 'A={line}' --set "S={n}" --seed $k""", cell)
    assert (result.outputs["S"], result.seed) == ({3}, 7)


def test_a_terminal_gets_the_report(shell):
    result = pramdsl.parse('Output: s\nprint "hello"\ns := 7').run()
    text = shell.display_formatter.format(result)[0]["text/plain"]
    assert text.startswith("hello\n")
    assert "\ns = 7\n" in text


def test_a_line_takes_a_bundled_programs_sample(shell):
    sample = json.loads((PROGRAMS / "inputs/textbook/tree_sum.json").read_text())
    result = shell.run_line_magic("pram", "textbook/tree_sum --input sample")
    assert sum(sample["A"]) in result.outputs.values()


def test_the_notebook_supplies_only_what_a_cells_file_leaves_without_a_value(shell, tmp_path):
    (tmp_path / "A.txt").write_text("1 2 3\n")
    shell.user_ns.update(A=[7], n=99, k=10, c=99)
    cell = "Input: n, A[1..n], k, c = 2\nOutput: x\nx := k * sum(A) + c * n"
    result = shell.run_cell_magic("pram", f"-i 'A={tmp_path / 'A.txt'}'", cell)
    assert result.outputs["x"] == 66


def test_a_graph_file_stands_for_the_arrays_of_its_edges(shell, tmp_path):
    (tmp_path / "G.txt").write_text("1 2\n2 3\n")
    shell.user_ns.update(n=99)
    cell = "Input: n, u[1..m], v[1..m]\nOutput: x\nx := 10n + m"
    assert shell.run_cell_magic("pram", f"-i '{tmp_path / 'G.txt'}'", cell).outputs["x"] == 32


def test_a_program_can_be_kept_without_running(shell):
    program = shell.run_cell(f"%%pram --no-run\n{TREE_SUM}").result
    assert program.run(FOUR).outputs["s"] == 9


def test_a_failure_shows_its_message_on_the_cells_own_line_and_its_trace(shell):
    shell.user_ns.update(FOUR)
    with capture_output() as captured:
        error = shell.run_cell(f"%%pram --trace\n{CONFLICT}").error_in_exec
    assert (error.code, error.line) == ("read-conflict", 6)
    assert "read by i = 3, i = 4" in captured.stdout
    assert "Traceback" not in captured.stdout
    page = unescape(re.search('srcdoc="([^"]*)"', captured.outputs[0].data["text/html"])[1])
    assert data_of(page)["moments"][-1]["blame"] == ["A", "3"]


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        (f"%%pram\n{TREE_SUM}", "the notebook has no variable A"),
        ("%%pram --modle crew\nx := 1", "--modle"),
        ("%%pram --into 2x\nx := 1", "name of a Python variable"),
        ('%%pram --set "k\nx := 1', "no closing quotation"),
        ("%pram mis --input -", "no standard input"),
        ("%pram mis --input absent.txt", "absent.txt"),
        ("%pram", "write a program below"),
    ],
)
def test_mistakes_get_a_message(shell, cell, said):
    error = shell.run_cell(cell).error_in_exec
    assert isinstance(error, pramdsl.PramError)
    assert said in error.message


def test_a_result_shows_its_outputs_and_costs(shell):
    result = pramdsl.parse("Output: s\nStep 1. for 1 ≤ i ≤ 3 pardo A[i] := i\nStep 2. s := 7").run()
    html = shell.display_formatter.format(result)[0]["text/html"]
    shown = " ".join(re.sub("<[^>]*>", " ", html).split())
    assert "s = 7" in shown
    assert "Step 1 1 3 Step 2 1 1 total 2 4" in shown


def test_users_text_stays_text():
    text = f'Algorithm <img>\nInput: graph G\nOutput: graph G\nprint "{HOSTILE}" // {HOSTILE}\n'
    program, inputs = pramdsl.parse(text), {"G": nx.Graph([("<img>", "b")])}
    with pytest.raises(pramdsl.PramError) as caught:
        pramdsl.parse(f'assert false, "{HOSTILE}"').run()
    for subject in (program, program.run(inputs), caught.value):
        html = subject._repr_html_()
        assert HOSTILE in unescape(html)
        assert not re.search("<img|<script|<!--", html)


def test_the_manuals_example(shell):
    manual = (Path(__file__).parents[2] / "docs/seeing.md").read_text("utf-8")
    for cell in re.findall(r"```\w+\n(%.*?)```", manual, re.DOTALL):
        shell.run_cell(cell).raise_error()
    assert shell.user_ns["result"].outputs["s"] == sum(shell.user_ns["A"]) == 31
