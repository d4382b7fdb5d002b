"""One HTML file for a run.

Users' text enters the file only as JSON, in which `<` is spelt as an escape, and the scripts put it
on the page only as text nodes. The page's own policy forbids every other script and every request.
"""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Callable, Mapping
from importlib.resources import files
from pathlib import PurePath
from string import Template
from typing import Any

from attrs import frozen
from pygments import token

from pramdsl.api import Program, Result
from pramdsl.diagnostics import Diagnostic, PramError, Source, Span
from pramdsl.machine.models import find_model
from pramdsl.views.lexer import PramLexer
from pramdsl.views.titles import title_of
from pramdsl.views.trace.extent import Extent
from pramdsl.views.trace.moments import Record
from pramdsl.views.trace.recorder import Recorder
from pramdsl.views.trace.recording import Recording
from pramdsl.views.trace.stage import find_stage

_SCRIPTS = (
    "data", "moments", "listing", "geometry", "cells", "subgraphs", "memory", "arrows", "courses",
    "stage", "node_values", "diagram", "trees", "teams", "layout", "chart", "status", "player",
)  # fmt: skip

_CLASSES = [
    (token.Comment, "comment"),
    (token.Name.Label, "label"),
    (token.Name.Function, "function"),
    (token.Name.Builtin, "function"),
    (token.Keyword.Constant, "literal"),
    (token.Literal, "literal"),
    (token.Keyword, "keyword"),
    (token.Operator.Word, "keyword"),
]


@frozen
class Trace:
    html: str
    #: The run's result, or else the error that ended it.
    outcome: Result | PramError
    #: The statements that the page holds.
    steps: int
    #: What was left out of the page, in sentences.
    cuts: list[str]


def trace(
    program: Program,
    inputs: Mapping[str, object] | None = None,
    extent: Extent | None = None,
    *,
    model: str | None = None,
    on_print: Callable[[str], None] | None = None,
    **options: Any,
) -> Trace:
    """Run with the options of `Program.run`. Only a run that cannot start raises its error."""
    recording = Recording(program.tree, extent or Extent())
    recorder = Recorder(recording)

    def print_line(line: str) -> None:
        recording.print(line)
        if on_print:
            on_print(line)

    outcome: Result | PramError
    try:
        outcome = program.run(inputs, model, observer=recorder, on_print=print_line, **options)
    except PramError as error:
        if not error.started:
            raise
        if error.code == "ensure":
            error.hint = None  # It would send the reader to this very page.
        recorder.fail(error)
        outcome = error
    data: Record = _run(program, recording, outcome) | {
        "model": str(find_model(model or program.model)),
        "seed": options.get("seed", 0),
    }
    return Trace(_document(data), outcome, recording.kept, data["cuts"])


def _run(program: Program, recording: Recording, outcome: Result | PramError) -> Record:
    parts = [json.loads(part) for part in recording.parts]
    error = _message(outcome, recording) if isinstance(outcome, PramError) else None
    return {
        "title": title_of(program.tree),
        "error": error,
        "needs": None if isinstance(outcome, PramError) else str(find_model(outcome.needs)),
        "warnings": [_message(warning, recording) for warning in outcome.warnings],
        "cuts": _cuts(recording),
        "sources": list(map(_listing, recording.sources)),
        "calls": recording.calls,
        "parts": parts,
        "moments": recording.moments,
        "printed": recording.printed,
        "profile": {"bars": recording.profile.bars, "stepsPerBar": recording.profile.steps_per_bar},
        "names": [
            [str(k), str(v)] for k, v in sorted(recording.names.items())[: recording.extent.cells]
        ],
        "outputs": [each.name.text for each in program.tree.outputs],
        "mostListed": recording.extent.cells,
        "stage": find_stage(recording, parts),
    }


def _cuts(recording: Recording) -> list[str]:
    cuts, extent = [], recording.extent
    if recording.kept < recording.statements:
        is_by_count = (
            2 * recording.kept >= extent.steps and recording.used <= recording.kept / extent.steps
        )
        remedy = "--keep-steps raises that" if is_by_count else "a smaller input gives more"
        cuts.append(
            f"This run is cut: the page holds {recording.kept:,} of its {recording.statements:,} "
            f"statements, and its end; {remedy}."
        )
    if recording.is_abridged:
        cuts.append(
            f"Arrays, sets and lists of processors are cut to their first {extent.cells:,} "
            f"items, and tables to {extent.rows:,} rows; --keep-cells raises that."
        )
    return cuts


def _message(diagnostic: Diagnostic, recording: Recording) -> Record:
    fields = {name: getattr(diagnostic, name) for name in ("code", "message", "label", "hint")}
    cell = diagnostic.details.get("cell")
    return fields | {
        "place": recording.place(diagnostic.span),
        "line": diagnostic.line,
        "cell": cell,
    }


def _listing(source: Source) -> Record:
    tokens = [
        [next((name for family, name in _CLASSES if family in kind.split()), ""), text]
        for _, kind, text in PramLexer().get_tokens_unprocessed(source.text)
    ]
    name = PurePath(Span(source, len(source.text), len(source.text)).written.source.name).name
    return {"name": name, "tokens": tokens, "numbers": source.line_numbers()}


def _document(data: Record) -> str:
    assets = files(__package__) / "assets"
    script = "\n".join((assets / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
    style = "\n".join((assets / f"{name}.css").read_text("utf-8") for name in ("page", "picture"))
    return Template((assets / "page.html").read_text("utf-8")).substitute(
        policy=f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}",
        style=style,
        script=script,
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
