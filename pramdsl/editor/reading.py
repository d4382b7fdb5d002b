"""Reads a text as what it is: a program, a library of procedures, or a specification.

A command line says which is meant, but an editor has only the text. Read as a program, a library
would gain a call that nobody wants, and a specification would fail for want of a main body.
"""

from contextlib import suppress
from pathlib import Path

from pramdsl.api import DEFAULT_LIMITS, Program
from pramdsl.diagnostics import PramError, Source
from pramdsl.syntax import Reading, Request, nodes
from pramdsl.syntax.completion.entry import entries
from pramdsl.syntax.completion.shorthand import spelt_out
from pramdsl.syntax.parse.parser import parse_file
from pramdsl.syntax.resolve.names import UnknownName
from pramdsl.syntax.specification import specification_of, states_a_task
from pramdsl.syntax.surface import File


def read(source: Source, folder: Path | None) -> nodes.Program:
    file = None
    # The reading as a program says best what is wrong, and can read on past a header in words.
    with suppress(PramError, RecursionError):
        file = parse_file(source, DEFAULT_LIMITS)[0]
    if file and not file.body:
        if states_a_task(file) and not entries(file):
            return _specification(source, file)
        with suppress(PramError):
            if _may_be_library(file):
                return _tree(source, folder, Request(is_library=True))
    return _tree(source, folder, Request())


def _may_be_library(file: File) -> bool:
    """One that needs its shorthand spelt out is a listing, and would lose that if formatted."""
    return not (file.has("Input") or file.has("Output") or spelt_out(file)[1])


def _specification(source: Source, file: File) -> nodes.Program:
    """Its lines are resolved against a program that only assigns the outputs.

    One that lacks `Input:` or `Output:` leaves that line to the program, so any name may be on it.
    """
    given = {each.name.text for each in file.inputs}
    outputs = [each.name.text for each in file.items("Output") if isinstance(each, nodes.Output)]
    lines = ["skip", *(f"{name} := nil" for name in outputs if name not in given)]
    while True:
        try:
            program = Source("<program>", "\n".join(lines))
            return specification_of(_tree(program, None, Request(), source))
        except UnknownName as error:
            name, has_inputs = error.name, file.has("Input")
            line = f"Output: {name}\n{name} := nil" if has_inputs else f"Input: {name}"
            if (has_inputs and outputs) or error.usage == "call" or line in lines:
                raise
            lines.insert(0, line)


def _tree(
    source: Source, folder: Path | None, request: Request, specification: Source | None = None
) -> nodes.Program:
    reading = Reading(source, None, folder, DEFAULT_LIMITS, specification, request)
    return Program(reading.tree()).tree
