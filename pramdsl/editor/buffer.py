"""One version of an open file, and what is worked out about it when it is first needed."""

import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from attrs import evolve

from pramdsl.api import DEFAULT_LIMITS
from pramdsl.diagnostics import PramError, Source, Span
from pramdsl.editor.mending import despite_faults
from pramdsl.editor.reading import read
from pramdsl.editor.uses import Use, uses_in
from pramdsl.syntax import nodes, parse_leniently
from pramdsl.syntax.scan.scanner import as_written
from pramdsl.syntax.tokens import Token


class Buffer:
    def __init__(self, text: str, name: str, folder: Path | None = None) -> None:
        """A buffer that has never been saved has no folder, and can use only the bundled files."""
        self.source = Source(name, re.sub(r"\r\n?", "\n", text))
        self.folder = folder
        self.line_end = "\r\n" if "\r\n" in text else "\n"

    def owns(self, span: Span) -> bool:
        """Whether a span is in this file, as it stands or as it was mended."""
        return span.written.source.name == self.source.name

    @cached_property
    def tokens(self) -> list[Token]:
        return list(as_written(self.source))

    @cached_property
    def uses(self) -> list[Use]:
        return list(uses_in(self.tokens, self.folder))

    @cached_property
    def outcome(self) -> nodes.Program | PramError:
        try:
            return read(self.source, self.folder)
        except PramError as error:
            return error

    @cached_property
    def sketch(self) -> nodes.Program | None:
        """The tree, or one of as much as makes sense. Its spans agree in line and column only."""
        if not isinstance(self.outcome, PramError):
            return self.outcome
        # The files that can be read are lent in place of the `use` lines, which may be at fault.
        text = self.source.text
        for word in (token for token in reversed(self.tokens) if token.kind == "use"):
            text = text[: word.start] + re.sub(".*", "", text[word.start :], count=1)
        used = [use.path for use in self.uses if use.modules]
        tree = despite_faults(
            lambda source: parse_leniently(source, used, DEFAULT_LIMITS),
            evolve(self.source, text=text),
        )
        if tree and not tree.has("Input") and not used:
            # Only the whole front end can tell which names are the inputs of a listing.
            with suppress(PramError):
                return read(tree.source, self.folder)
        return tree
