"""Puts the comments and blank lines of the source back among the printed lines.

A comment that followed a statement on its line still does. Any other gets a line of its own, above
the statement that it preceded or interrupted.
"""

import re
from collections import deque
from collections.abc import Iterator
from itertools import pairwise

from attrs import frozen

from pramdsl.syntax.parse.doubts import continues_a_formula
from pramdsl.syntax.scan.cursor import Cursor
from pramdsl.syntax.tokens import Token

_BLANK_LINE = re.compile(r"\n\s*\n")


@frozen
class Line:
    """A printed line, and the part of the source that it stands for."""

    indent: int
    text: str
    start: int
    end: int
    #: It stands in the indentation, just before the text.
    label: str = ""
    #: Whether a blank line goes before it, whatever the source has.
    is_spaced: bool = False


def with_comments(lines: list[Line], scanned: Cursor, doubted: set[int]) -> str:
    """A comment that starts at one of `doubted` may be a division, and still looks like one."""
    return "".join(f"{row}\n" for row in _Page(scanned, doubted).rows(lines))


class _Page:
    def __init__(self, scanned: Cursor, doubted: set[int]) -> None:
        self.doubted = doubted
        self.text = scanned.text
        self.names = scanned.names()
        self.comments = deque(token for token in scanned.asides if token.kind == "COMMENT")
        #: Where in the source the latest row ended, or None before the first.
        self.position: int | None = None
        self.owes_space = False

    def rows(self, lines: list[Line]) -> Iterator[str]:
        ending = Line(0, "", len(self.text), len(self.text))
        last = ending
        for line, after in pairwise([*lines, ending, ending]):
            margin = line.indent - len(line.label)
            while last.indent > margin and self._ends_block(last, line):
                yield from self._own_rows(last.indent)
            self.owes_space = line.is_spaced
            while self.comments and self.comments[0].start < line.end:
                yield from self._own_rows(margin, min(self.comments[0].start, line.start))
            if line is not ending:
                yield from self._space(line.start, line.end)
                yield " " * margin + line.label + line.text + self._trailing(line, after)
            last = line

    def _ends_block(self, last: Line, line: Line) -> bool:
        """Whether the next comment is between two lines, and indented as far as the upper one."""
        if not self.comments or self.comments[0].start >= line.start:
            return False
        return self._column(self.comments[0].start) >= self._column(last.start) + len(last.label)

    def _column(self, position: int) -> int:
        return len(self.text[self.text.rfind("\n", 0, position) + 1 : position].expandtabs(4))

    def _space(self, start: int, end: int) -> Iterator[str]:
        position = self.position
        if position is not None and (
            self.owes_space or _BLANK_LINE.search(self.text, position, start)
        ):
            yield ""
        self.position, self.owes_space = max(position or 0, end), False

    def _own_rows(self, indent: int, start: int | None = None) -> Iterator[str]:
        comment = self.comments.popleft()
        yield from self._space(comment.start if start is None else start, comment.end)
        yield from (f"{' ' * indent}//{words}" for words in comment_lines(comment))

    def _trailing(self, line: Line, after: Line) -> str:
        """The comments on the rest of the source line, unless a later statement shares that."""
        words: list[str] = []
        is_doubted = bool(self.comments) and self.comments[0].start in self.doubted
        while self.comments and self.comments[0].start < after.start:
            if "\n" in self.text[line.end : self.comments[0].end]:
                break
            words += comment_lines(self.comments.popleft())
        remark = "".join(words)
        marker = "  #" if continues_a_formula(remark, self.names) else "  //"
        return f"{' //' if is_doubted else marker}{remark}" if words else ""


def comment_lines(comment: Token) -> list[str]:
    """What follows the marker, line by line."""
    if comment.text.startswith("/*"):
        lines = (re.sub(r"^\*+\s*", "", line.strip()) for line in comment.text[2:-2].split("\n"))
        return [f" {line}".rstrip() for line in "\n".join(lines).strip().split("\n")]
    words = comment.text[2 if comment.text.startswith("//") else 1 :].rstrip()
    return [f" {words}" if words[:1].isalnum() else words]
