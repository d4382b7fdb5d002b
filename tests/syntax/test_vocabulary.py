"""The table of words, and that a new row reaches every part of the product."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import pramdsl
from pramdsl.vocabulary import BUILTINS, OPERATORS, SIGNS
from tests.syntax.trees import expression

ROOT = Path(__file__).parents[2]
BETWEEN = [row for row in OPERATORS.values() if row.terminal not in ("not", "PARITY", "QUANTIFIER")]


def test_every_symbol_has_a_spelling_in_ascii():
    in_calls = {sign for row in BUILTINS.values() for sign in row.brackets or ()}
    # Between statements, `||` stands for `∥`.
    assert {word.name for word in SIGNS.values() if not word.ascii} <= {*in_calls, "∥"}


@pytest.mark.parametrize("row", BETWEEN, ids=lambda row: row.name)
def test_each_spelling_of_an_operator_gives_that_operator(row):
    defined = f"\nOperator: {row.name} = +" * row.is_free
    for spelling in (*row.signs, *row.anywhere, *row.after):
        assert expression(f"a {spelling} b{defined}") == f"(a {'+' if defined else row.name} b)"


def test_proper_subsets_in_ascii():
    text = "Output: x\nx := ({1} proper subset {1}, {1} subsetneq {1, 2}, {1} proper superset {})"
    assert pramdsl.parse(text).run().outputs["x"] == (False, True, True)


TRIAL = """
import pramdsl
from pramdsl.views.latex import latex
program = pramdsl.parse('''
Input: A[1..n]
Output: B
k := coin(1)
for i = 1 to n pardo B[i] := (A[i] ⊖ 2) + (1 monus i) + k - k
''')
print(program.run({"A": [1, 5]}, model="crew").outputs["B"], r"\\ominus" in latex(program.tree))
try:
    program.run({"A": [1, 5]})
except pramdsl.PramError as error:
    print(error.code)
"""


def test_a_new_operator_or_built_in_is_one_row_and_one_function(tmp_path):
    for folder in ("pramdsl", "grammar"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("vscode"))

    def insert(file, before, text):
        path = tmp_path / "pramdsl" / file
        path.write_text(path.read_text("utf-8").replace(before, text + before, 1), "utf-8")

    row = r'Operator("⊖", "ADDITIVE", signs="⊖", after="monus", latex=r"\ominus"), '
    insert("vocabulary.py", 'Operator("∪"', row)
    monus = 'lambda m, s, a, b, rows: order.extreme(True, arithmetic.calculate("-", a, b), 0, rows)'
    insert("interpreter/operators.py", '**dict.fromkeys("∪∩"', f'"⊖": {monus}, ')
    insert("vocabulary.py", 'Builtin("old"', 'Builtin("coin", draws=True), ')
    insert("interpreter/builtins.py", '"random": ', '"coin": lambda m, r, x: _random(m, r, 0, x), ')
    command = [sys.executable, "-X", "utf8", "-c", TRIAL]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert done.stdout == "[0 3] True\nread-conflict\n", done.stderr
