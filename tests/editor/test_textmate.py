"""The grammar of the VS Code extension, in the engine that VS Code highlights with."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from pygments import token

from pramdsl.editor.textmate import FILE, grammar_text
from pramdsl.resources import PROGRAMS
from pramdsl.views.lexer import PramLexer

#: Lines, and the scope of some of their words. That of a plain name is `source`.
LINES = {
    "for i := 1 to step step 2 pardo": {"to step": "keyword.control", "step step": "source"}
    | {"step 2": "keyword.control", "2": "constant.numeric"},
    "end := set + next[i]": dict.fromkeys(["end", "set", "next"], "source"),
    "END IF": {"END": "keyword.control", "IF": "keyword.control"},
    "x := a % b; % why": {"% b": "keyword.operator", "why": "comment.line"},
    "/* one\nif */ halt_2 := ∞": {"if": "comment.block", "2": "source", "∞": "constant.language"},
    "Step 2. add v′ to H''": {"Step": "entity.name.tag", "add": "keyword.control", "''": "source"},
    "Input: graph G, set": {"Input": "keyword.other.header", "graph": "storage.type"}
    | {"set": "source"},
    "for v in V in parallel do": {"in V": "keyword.operator.wordlike", "in p": "keyword.control"},
    'print "if", max(max) ≤ 𝒪': {"if": "string.quoted", "max(": "support.function"}
    | {"max)": "source", "≤": "keyword.operator", "𝒪": "source"},
    "procedure PAR-SUM(A)": {"procedure": "storage.type", "SUM": "entity.name.function"},
}
BUNDLED = [(PROGRAMS / name).read_text("utf-8") for name in ("csf.pram", "lib/lists.pram")]
#: The scopes that agree with each of the scanner's styles.
AGREEING = {
    token.Comment: ("comment",),
    token.Keyword: ("keyword", "storage", "constant"),
    token.Number: ("constant.numeric",),
    token.String: ("string",),
    token.Name.Label: ("entity.name.tag",),
    token.Name: ("source", "entity.name.function"),
    token.Operator: ("keyword.operator",),
}


@pytest.fixture(scope="module")
def scopes():
    if not (shutil.which("node") and (FILE.parent / "node_modules/vscode-textmate").is_dir()):
        pytest.skip("needs Node, and npm install in pramdsl/editor/vscode")
    texts, script = [*LINES, *BUNDLED], Path(__file__).with_name("scopes.js")
    # So short a run is over before optimised WebAssembly could pay for itself.
    command = ["node", "--liftoff-only", script]
    printed = subprocess.check_output(command, input=json.dumps(texts).encode(), cwd=FILE.parent)
    return dict(zip(texts, json.loads(printed), strict=True))


def test_the_grammar_is_that_of_the_vocabulary():
    assert FILE.read_text("utf-8") == grammar_text(), "run python -m pramdsl.editor.textmate"


@pytest.mark.parametrize("text", LINES)
def test_a_word_is_a_keyword_only_in_its_place(text, scopes):
    assert {words: scopes[text][text.index(words)] for words in LINES[text]} == LINES[text]


@pytest.mark.parametrize("text", BUNDLED, ids=["program", "library"])
def test_it_agrees_with_the_scanner(text, scopes):
    for start, style, word in PramLexer().get_tokens_unprocessed(text):
        family = style if style in token.Name else next(filter(AGREEING.get, style.split()), None)
        assert scopes[text][start].startswith(AGREEING.get(family, "")), word
