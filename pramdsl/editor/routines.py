"""The procedures and built-ins that a buffer can call, with what each gives and costs.

A procedure is described by the comment above it. If that states no cost, its file's `Claim:` or
opening comment does, as in "Each routine: EREW, time O(log n)".
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from pramdsl.api import DEFAULT_LIMITS
from pramdsl.diagnostics import Source, Span
from pramdsl.editor.buffer import Buffer
from pramdsl.editor.meanings import Meaning
from pramdsl.editor.uses import Use
from pramdsl.resources import PROGRAMS
from pramdsl.syntax import nodes
from pramdsl.syntax.grammar import pattern
from pramdsl.syntax.loader import Module, first_line, read_module, sweeps
from pramdsl.syntax.printer.comments import comment_lines
from pramdsl.syntax.scan.scanner import as_written
from pramdsl.vocabulary import SWEEPS, Builtin

#: The `price` of a built-in, in words. `machine/tariff.py` has the exact ones.
_PRICES = {
    "": "No cost beyond the step of its statement.",
    "counting": "No cost of its own, but an array with holes is counted in time O(log k).",
    "reduction": "A reduction: on k items, time O(log k) and work O(k).",
    "prefix": "A prefix: on k items, time O(log k) and work O(k).",
    "sort": "A sort: on k items in all, time O(log k) and work O(k log k).",
    "move": "A copy: for k cells, work O(k) and one step, after a wait of O(log k) at most.",
    "simulation": "On EREW, p processors that read together pay time O(log p) and work "
    "O(p log p) at most. With concurrent reads it is free.",
}


def of_builtin(function: Builtin) -> Meaning:
    about = f"Built-in function: {function.gives}.", _PRICES[function.price]
    name = function.name
    forms = f"{name}(X)\n{name}{{e : RANGE}}" if function.reduces else function.example
    return Meaning(name, "built-in", forms or f"{name}(x)", about)


def of_file(use: Use) -> Meaning:
    source = use.modules[0].source if use.modules else Source(str(use.path), "")
    names = ", ".join(use.modules[0].procedures) if use.modules else ""
    about = _opening_comment(source), names and f"Procedures: {names}."
    return Meaning(use.span.text, "file", f"use {use.span.text}", about, Span(source, 0, 0))


def procedures_of(buffer: Buffer) -> dict[str, Meaning]:
    """The nearest of each name, and among those the user's before a bundled one."""
    own = buffer.sketch.procedures.values() if buffer.sketch else ()
    found = [_described(each) for each in own if buffer.owns(each.span)]
    reached = [
        ((distance, module.is_bundled), module)
        for use in buffer.uses
        for distance, ring in enumerate(use.modules[0].rings() if use.modules else ())
        for module in ring
    ]
    for _, module in sorted(reached, key=lambda pair: pair[0]):
        found += _defined_in(module)
    found += [each for each in _defined_in(sweeps()) if each.name in SWEEPS]
    return {each.name: each for each in reversed(found)}


def bundled_procedures(start: str) -> Iterator[tuple[str, Meaning]]:
    """Those whose names start so, in either case, each with the name to `use` for it."""
    heading = re.compile(f"^procedure {re.escape(start)}", re.IGNORECASE | re.MULTILINE)
    for path in sorted({*PROGRAMS.glob("*.pram"), *PROGRAMS.glob("lib/*.pram")}):
        # To parse them all would keep the user waiting for a second.
        if str(path) != sweeps().source.name and heading.search(path.read_text("utf-8")):
            found = _defined_in(read_module(path, "", DEFAULT_LIMITS))
            yield from ((path.stem, each) for each in found if heading.match(each.heading))


def _defined_in(module: Module) -> Iterator[Meaning]:
    claims = [each.text for each in module.tree.items("Claim") if isinstance(each, nodes.Claim)]
    called, file = nodes.names_in(*module.tree.body), Path(module.source.name).name
    sentences = re.split(r"(?<=\.) (?=[A-Z])", _opening_comment(module.source))
    costs = " ".join(each for each in sentences if "O(" in each)
    for procedure in module.procedures.values():
        about = "" if "O(" in _comment_above(procedure.span) else costs
        if claims and procedure.name in called:
            about = f"Claim: {claims[0]}"
        yield _described(procedure, f"From {file}. {about}".strip())


def _described(procedure: nodes.Procedure, origin: str = "") -> Meaning:
    shapes = {each.parameter.text: f"{each.span.text}]" for each in procedure.shapes}
    parameters = ", ".join(shapes.get(each.text, each.text) for each in procedure.parameters)
    model = f" on {procedure.model.value}" if procedure.model else ""
    line = first_line(procedure.span)
    start = line.start + max(line.text.partition("(")[0].rfind(procedure.name), 0)
    return Meaning(
        procedure.name,
        "procedure",
        f"procedure {procedure.name}({parameters}){model}",
        (_comment_above(procedure.span), origin),
        Span(line.source, start, min(start + len(procedure.name), line.end)),
    )


def _comment_above(span: Span) -> str:
    return _comments(span.source).get(span.line - 1, "")


def _opening_comment(source: Source) -> str:
    opens_with_one = re.match(rf"\s*{pattern('COMMENT')}", source.text)
    return next(iter(_comments(source).values()), "") if opens_with_one else ""


@lru_cache(maxsize=128)
def _comments(source: Source) -> dict[int, str]:
    """Each run of comments that have their lines to themselves, under its last line's number."""
    runs: dict[int, str] = {}
    for comment in (token for token in as_written(source) if token.kind == "COMMENT"):
        span = comment.span
        if not span.whole_line[: span.column - 1].strip():
            words = [runs.pop(span.line - 1, ""), *comment_lines(comment)]
            runs[span.line + span.text.count("\n")] = " ".join(" ".join(words).split())
    return runs
