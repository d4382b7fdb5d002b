"""The scanner's place in the text, and what it remembers of the statement so far.

Listings overload their words and symbols. Three facts settle each of them: whether an operand has
just ended (`last`), which brackets are open (`levels`), and how the statement began (`head`). In
`if |x| = 1 then y = 2`, the second bar closes because an operand has ended inside a bar, and only
the second `=` assigns, because only its statement began with a name.
"""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import Any

from attrs import define, field

from pramdsl.diagnostics import Note, PramError, Source, Span
from pramdsl.limits import Limits
from pramdsl.syntax.grammar import BLANK
from pramdsl.syntax.parse.habits import C_LOOP
from pramdsl.syntax.scan.products import implied_sign
from pramdsl.syntax.tokens import CLOSING, LOOPS, OPENERS, OPERAND_ENDS, Token
from pramdsl.vocabulary import PUNCTUATION

HEADED = ("if", "while", *LOOPS)
#: After one of these, a new statement may start.
BOUNDARIES = frozenset(
    {"NEWLINE", ";", *OPENERS, "else", "repeat", "begin", "end", "∥", "LABEL", "LINE_NUMBER"}
)
_HYPHENATED = re.compile(r"\w+(?:-\w+)+")
_NEXT_CHARACTER = re.compile(rf"{BLANK}*(.?)")


@define
class Level:
    """An open bracket, or the statement itself."""

    opener: Token | None = None
    closer: str = ""
    #: Whether the bracket follows an operand, as that of a call or a subscript does.
    is_applied: bool = False
    #: The quantifiers and the `?`s that still wait for their colon, and the `if`s for their `else`.
    waiting: list[str] = field(factory=list)
    has_comma: bool = False
    #: Whether a range has begun: after a set's `:` or `|`, or after the `for all` of a condition.
    separated: bool = False
    #: Whether this bracket comes straight after `if`, `while` or `for`.
    opens_header: bool = False

    @property
    def is_collection(self) -> bool:
        """Whether this is a set's or an array's own bracket, in which a range may stand."""
        return bool(self.opener and self.opener.kind in ("{", "[") and not self.is_applied)


class Cursor:
    def __init__(self, source: Source, limits: Limits, own: Collection[str] = ()) -> None:
        self.source = source
        self.text = source.text
        self.limits = limits
        #: The file's own names, as far as they are known, and the words that might be among them.
        self.own = own
        self.doubted: set[str] = set()
        #: What else the file has that a first line could call: `use`, or a title such as `title F`.
        self.facts: set[str] = set()
        self.position = 0
        self.tokens: list[Token] = []
        #: What the parser never sees: comments, and words that only make a line read well.
        self.asides: list[Token] = []
        self.levels = [Level()]
        #: The latest line number, and how far from the start of its line it ends.
        self.numbering: tuple[int, int] | None = None
        self.last = "NEWLINE"
        #: The statement's first terminal, or None before it. An assignment has `TARGET` up to its
        #: sign and `VALUE` from there on, and `add x to S` has `SET` after its `to`. A new array
        #: has `EXTENT`, and `FORMULA` is a claim's kind of expression on its own.
        self.head: str | None = None
        #: The first terminal of the latest statement, as it is.
        self.opening = ""
        #: The sign of the statement's assignment, as written, if it has a single target.
        self.sign: str | None = None
        #: The bracket that the last token closed, if it did.
        self.closed: Level | None = None

    @property
    def after_bracketed_header(self) -> bool:
        """Whether the statement so far is like `if (…)`."""
        return self.closed is not None and self.closed.opens_header

    @property
    def after_operand(self) -> bool:
        return self.last in OPERAND_ENDS

    @property
    def outermost(self) -> bool:
        return len(self.levels) == 1

    @property
    def in_formula(self) -> bool:
        """Whether this is inside `O(…)`, where any two terms side by side multiply."""
        return self.head == "FORMULA" or (self.head == "Claim:" and not self.outermost)

    def names(self) -> set[str]:
        """The names so far. That of a procedure is also there with a bracket, as `Print(`.

        So is a word with a hyphen in a procedure's name or in the title, in small letters.
        """
        names = {token.value for token in self.tokens if token.kind == "NAME"} | self.facts
        for word, name in pairwise(self.tokens):
            if word.kind in ("procedure", "Algorithm"):
                names |= {f"{each.lower()}(" for each in _HYPHENATED.findall(str(name.value))}
            if word.kind == "procedure":
                names |= {f"{name.value}(", *[f"def {name.text}"] * bool(word.text)}
        return names

    def has_had(self, name: str) -> bool:
        """Whether a name, or the array of a cell such as `a_i`, has appeared so far."""
        return not self.names().isdisjoint((name, name.split("_")[0]))

    def is_own(self, word: str) -> bool:
        """Whether the file has taken for itself a word that would have another meaning here."""
        self.doubted.add(word)
        return word in self.own

    def as_written(self) -> list[Token]:
        return sorted(self.tokens + self.asides, key=lambda token: token.start)

    def match(self, pattern: re.Pattern[str] | str) -> re.Match[str] | None:
        """A pattern that few programs need is left as text, so that a run starts sooner."""
        compiled = re.compile(pattern) if isinstance(pattern, str) else pattern
        return compiled.match(self.text, self.position)

    def peek(self) -> str:
        """The next character that is not a blank, or nothing at the end of the line."""
        match = self.match(_NEXT_CHARACTER)
        return match[1] if match else ""

    def span(self, start: int, end: int | None = None) -> Span:
        return Span(self.source, start, self.position if end is None else end)

    def emit(self, kind: str, value: Any, start: int, end: int | None = None) -> None:
        if kind in BOUNDARIES:
            self.refuse_open_bracket(start)
            self.head = self.sign = None
            self.levels = [Level()]
        elif self.head is None or kind == "until":
            self.opening = kind
            self.head = "TARGET" if kind in ("NAME", "(", "let", "const", "spawn") else kind
        elif self.last in OPERAND_ENDS and (sign := implied_sign(self, kind, value, start)):
            name = "*" if sign == "MULTIPLICATIVE" else None
            self.tokens.append(Token(sign, name, self.source, start, start))
        end = self.position if end is None else end
        self.tokens.append(Token(kind, value, self.source, start, end))
        self.last, self.closed = kind, None

    def set_aside(self, kind: str, value: Any, start: int) -> None:
        self.asides.append(Token(kind, value, self.source, start, self.position))

    def open(self, kind: str, start: int, closer: str | None = None) -> None:
        """Open a bracket. The `{` of `x_{2i}` and `2^{h}` stands for another kind of bracket."""
        opens_header = kind == "(" and self.last == self.head and self.head in HEADED
        self.emit(kind, None, start)
        is_applied = len(self.tokens) > 1 and self.tokens[-2].kind in OPERAND_ENDS
        closer = closer or CLOSING[kind]
        self.levels.append(Level(self.tokens[-1], closer, is_applied, opens_header=opens_header))
        if len(self.levels) > self.limits.nesting:
            what = "{} brackets are open here"
            self.limits.check("nesting", len(self.levels) - 1, what, self.span(start))

    def close(self, kind: str, start: int) -> None:
        level = self.levels[-1]
        if level.opener is None:
            self.emit("end" if kind == "}" else kind, "}", start)
        elif level.closer == kind:
            self.levels.pop()
            self.emit(CLOSING[level.opener.kind], None, start)
            self.closed = level
        else:
            opened = level.opener.span
            raise PramError(
                "syntax",
                f"`{self.text[start]}` does not match the `{opened.text}` before it",
                self.span(start),
                hint=f"close `{opened.text}` with `{spelling(level.closer)}` first",
                notes=(Note("opened here", opened),),
            )

    def refuse_open_bracket(self, start: int) -> None:
        """A statement or a part of one ends at `start`, so no bracket may be open."""
        level = self.levels[-1]
        if level.opener:
            span = level.opener.span
            hint = f"add the missing `{spelling(level.closer)}`"
            if self.head in LOOPS and self.text[self.position - 1] == ";":
                raise PramError("syntax", C_LOOP[0], span, hint=C_LOOP[1])
            word, rest = self.span(start), self.text[self.position :].partition("\n")[0]
            if word.text.strip() and rest.count(level.closer) > rest.count(span.text):
                hint = "write a comma" if word.text == ";" else "move it out of the brackets"
                hint = "write = to compare" if word.text in PUNCTUATION[":="].signs else hint
                raise PramError(
                    "syntax", f"`{word.text}` cannot stand in brackets", word, hint=hint
                )
            if "//" in self.text[span.end : self.position].partition("\n")[0]:
                hint += "; // opens a comment, so write div to divide"
            raise PramError("syntax", f"this `{span.text}` is never closed", span, hint=hint)


def spelling(closer: str) -> str:
    return "|" if closer == "CLOSING_BAR" else closer
