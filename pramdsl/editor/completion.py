"""What may be typed at a place. The editor narrows the choices down to those that fit the word."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal

from attrs import frozen

from pramdsl import vocabulary
from pramdsl.diagnostics import Span
from pramdsl.editor.buffer import Buffer
from pramdsl.editor.meanings import Meaning
from pramdsl.editor.routines import bundled_procedures, of_builtin, procedures_of
from pramdsl.editor.variables import in_sight, variables_of
from pramdsl.machine.models import MODELS
from pramdsl.resources import PROGRAMS
from pramdsl.syntax.grammar import NAME
from pramdsl.syntax.latex.symbols import symbols
from pramdsl.syntax.loader import folders_for_use
from pramdsl.syntax.tokens import Token

_COMMAND = re.compile(r"\\[A-Za-z]*\Z")
_WORD = re.compile(rf"{NAME}?\Z")
_LISTED = re.compile(r"[^\s,:]*\Z")
_LONGEST_WORD = 200
_PROSE = ("COMMENT", "STRING", "MESSAGE", "TEXT")


@frozen
class Choice:
    label: str
    kind: Literal["variable", "procedure", "built-in", "file", "keyword", "symbol"]
    #: What goes into the text, if that is not the label.
    text: str = ""
    meaning: Meaning | None = None
    #: For a procedure that is not in reach yet: the `use` line to add, and where.
    addition: tuple[int, str] | None = None


def choices_at(buffer: Buffer, offset: int) -> tuple[Span, list[Choice]]:
    """The part of a word that has been typed, and what may replace it, the likeliest first."""
    text, start = buffer.source.text, buffer.source.text.rfind("\n", 0, offset) + 1

    def typed(pattern: re.Pattern[str]) -> Span:
        found = pattern.search(text, max(start, offset - _LONGEST_WORD), offset)
        return Span(buffer.source, found.start() if found else offset, offset)

    if (command := typed(_COMMAND)).text:
        return command, _signs()
    before = [token for token in buffer.tokens if token.start < offset and token.end > start]
    opener = next((token for token in reversed(before) if token.kind != "TEXT"), None)
    if opener and opener.end < offset and opener.kind == "use":
        return typed(_LISTED), _files(buffer)
    if opener and opener.end < offset and opener.kind in ("Model:", "on"):
        return typed(_LISTED), [Choice(name.upper(), "keyword") for name in MODELS]
    word = typed(_WORD)
    if before and _is_in_prose(before[-1], offset):
        return word, []
    choices = [*_names(buffer, word), *_keywords(opens_line=not text[start : word.start].strip())]
    nearest = {choice.label: choice for choice in reversed(choices)}
    unused = [each for each in _unused(buffer, word) if each.label not in nearest]
    return word, [*(each for each in choices if nearest[each.label] is each), *unused]


def _is_in_prose(token: Token, offset: int) -> bool:
    is_open = token.kind == "TEXT" or (token.kind == "COMMENT" and token.text[:2] != "/*")
    return is_open or (token.kind in _PROSE and offset < token.end)


def _signs() -> list[Choice]:
    """The LaTeX commands of the language's signs, and of the Greek letters for names."""
    known = symbols() | {r"\gets": "←", r"\neg": "¬"}
    return [
        Choice(command, "symbol", sign)
        for command, sign in sorted(known.items(), key=lambda pair: (len(pair[0]), pair[0]))
        if len(sign) == 1 and not sign.isascii() and re.fullmatch(r"\\(?!text)[A-Za-z]+", command)
        if sign in vocabulary.SIGNS or (sign.isalpha() and "GREEK" in unicodedata.name(sign))
    ]


def _files(buffer: Buffer) -> list[Choice]:
    names = [
        path.relative_to(folder).with_suffix("").as_posix()
        for folder in folders_for_use(buffer.folder)
        for path in sorted(folder.glob("*.pram"))
        if str(path) != buffer.source.name
    ]
    names += [f"textbook/{path.stem}" for path in sorted(PROGRAMS.glob("textbook/*.pram"))]
    return [Choice(name, "file") for name in dict.fromkeys(names)]


def _names(buffer: Buffer, word: Span) -> Iterator[Choice]:
    variables = [
        each.meaning
        for each in reversed(in_sight(variables_of(buffer), word).values())
        # The word itself may have been taken for a new variable.
        if any((span.line, span.column) != (word.line, word.column) for span in each.mentions)
    ]
    functions = (of_builtin(f) for f in vocabulary.BUILTINS.values() if f.name.isidentifier())
    for meaning in (*variables, *procedures_of(buffer).values(), *functions):
        yield Choice(meaning.name, meaning.kind, meaning=meaning)


def _keywords(opens_line: bool) -> Iterator[Choice]:
    """Each in its standard spelling, or in its first one if that is a sign."""
    tables = vocabulary.KEYWORDS, vocabulary.DECLARATIONS, vocabulary.CONSTANTS
    for word in (each for table in (*tables, vocabulary.OPERATORS) for each in table.values()):
        if phrases := (*word.anywhere, *word.opening, *word.before, *word.after):
            yield Choice(word.name if word.name in phrases else phrases[0], "keyword")
    others = vocabulary.HEADERS if opens_line else (*vocabulary.KINDS, *vocabulary.MEASURES)
    yield from (Choice(name, "keyword") for name in others)


def _unused(buffer: Buffer, word: Span) -> Iterator[Choice]:
    """The library has hundreds of procedures, so these wait for their first letter."""
    place = _place_for_use(buffer)
    for file, meaning in bundled_procedures(word.text) if word.text and place < word.start else ():
        yield Choice(meaning.name, "procedure", "", meaning, (place, f"use {file}\n"))


def _place_for_use(buffer: Buffer) -> int:
    """The line below the title, else that of the first header line, else the very first."""
    first = next((token for token in buffer.tokens if token.kind != "COMMENT"), None)
    if not first or first.kind not in vocabulary.HEADERS:
        return 0
    starts = [*buffer.source.line_starts, len(buffer.source.text)]
    return starts[first.span.line - (first.kind != "Algorithm")]
