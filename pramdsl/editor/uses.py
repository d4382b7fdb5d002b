"""The files that a text uses. They are found from its tokens, so the text need not parse."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from attrs import frozen

from pramdsl.api import DEFAULT_LIMITS
from pramdsl.diagnostics import PramError, Source, Span
from pramdsl.syntax import nodes
from pramdsl.syntax.loader import Module, load_modules, locate
from pramdsl.syntax.parse.builder import comma_parts
from pramdsl.syntax.tokens import Token


@frozen
class Use:
    """One name on a `use` line."""

    span: Span
    path: Path
    #: The files that it brings in, its own first. There are none if one of them has a `fault`.
    modules: Sequence[Module]
    fault: PramError | None = None

    def leads_to(self, file: str | None) -> bool:
        names = [str(self.path), *(module.source.name for module in self.modules)]
        return file in names or (self.fault is not None and file == self.fault.file)


def uses_in(tokens: Sequence[Token], folder: Path | None) -> Iterator[Use]:
    """Those that name a file which exists."""
    lines = (text for word, text in pairwise(tokens) if (word.kind, text.kind) == ("use", "TEXT"))
    for span in (part for line in lines for part in comma_parts(line)):
        try:
            path = locate(nodes.Text(span, span.text), span.source, folder)
        except PramError:
            continue
        try:
            _, *modules = load_modules(Source("", ""), None, DEFAULT_LIMITS, lent=[path])
            yield Use(span, path, modules)
        except PramError as fault:
            yield Use(span, path, (), fault)
