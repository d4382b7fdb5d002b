"""A buffer in the standard notation."""

from attrs import evolve

from pramdsl.diagnostics import PramError
from pramdsl.editor.buffer import Buffer
from pramdsl.editor.reading import read
from pramdsl.syntax.printer import read_back


def formatted(buffer: Buffer) -> str | None:
    """None while it has an error. A `PramError` says why a program that has none must stay."""
    if isinstance(tree := buffer.outcome, PramError):
        return None
    if tree.source.origins:
        hint = "pram fmt -o writes its algorithm to a file of its own"
        raise PramError("usage", "this is LaTeX, which would be lost", hint=hint)
    printed = read_back(tree, lambda text: read(evolve(buffer.source, text=text), buffer.folder))
    return printed.source.text.replace("\n", buffer.line_end)
