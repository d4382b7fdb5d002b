"""What an editor is told about a name."""

import re
from typing import Literal

from attrs import frozen

from pramdsl.diagnostics import Span

_MARKUP = re.compile(r"[*`\\]|<(?=[\w/])|\b_|_\b|\](?=\()")


@frozen
class Meaning:
    name: str
    kind: Literal["variable", "procedure", "built-in", "file"]
    #: How it is declared or called, in the language.
    heading: str
    paragraphs: tuple[str, ...]
    definition: Span | None = None

    @property
    def markdown(self) -> str:
        prose = (_MARKUP.sub(r"\\\g<0>", each) for each in self.paragraphs if each)
        return "\n\n".join([f"```pram\n{self.heading}\n```", *prose])
