"""A program's file, cut into its opening comment, its code and the notes at its end."""

from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from pathlib import Path

import pramdsl
from pramdsl.resources import PROGRAMS


@dataclass(frozen=True)
class Listing:
    #: What a command calls it, such as `textbook/list_ranking`.
    name: str
    path: Path

    def __str__(self) -> str:
        return self.name

    @property
    def is_library(self) -> bool:
        return self.name.startswith("lib/")

    @property
    def is_faulty(self) -> bool:
        """It is kept as a paper prints it, for the sake of its mistake."""
        return self.name.startswith("as_printed/")

    @cached_property
    def program(self) -> pramdsl.Program:
        return pramdsl.load(self.path)

    @cached_property
    def lines(self) -> list[str]:
        return self.path.read_text("utf-8").rstrip().splitlines()

    @property
    def opening(self) -> list[str]:
        return list(takewhile(_is_comment, self.lines))

    @property
    def notes(self) -> list[str]:
        return list(takewhile(_is_comment, reversed(self.lines)))[::-1]

    @property
    def code(self) -> tuple[int, str]:
        """The text between the two, and the number of its first line."""
        start, end = len(self.opening), len(self.lines) - len(self.notes)
        first = next(k for k in range(start, end) if self.lines[k].strip())
        return first + 1, "\n".join(self.lines[first:end]).rstrip()


def _is_comment(line: str) -> bool:
    return line.startswith("//")


def bundled() -> list[Listing]:
    library = sorted(f"lib/{path.stem}" for path in (PROGRAMS / "lib").glob("*.pram"))
    return [Listing(name, PROGRAMS / f"{name}.pram") for name in pramdsl.bundled() + library]
