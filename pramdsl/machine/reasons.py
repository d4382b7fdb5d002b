"""Why a charge was made, for whoever watches a run.

Each row of the tariff is marked with a wording, in which `{items:item}` stands for the row's
argument `items`, counted in that noun. The mark leaves the method as it is, so a run that nobody
watches does no work for it.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from inspect import signature
from typing import TypeAlias, TypeVar

from attrs import frozen

Row: TypeAlias = Callable[..., None]
_Row = TypeVar("_Row", bound=Row)

#: The wording of each row of the tariff, by the name of its method.
WORDINGS: dict[str, str] = {}


@frozen(eq=False)
class Reason:
    """One use of a row, which may charge more than once."""

    wording: str
    arguments: Mapping[str, object]


def reason(wording: str) -> Callable[[_Row], _Row]:
    """Mark a row with words that can follow "9 steps for"."""

    def mark(row: _Row) -> _Row:
        WORDINGS[row.__name__] = wording
        return row

    return mark


def announced(row: Row, announce: Callable[[Reason], None]) -> Row:
    """A row that gives its reason before it charges."""
    wording, names = WORDINGS[row.__name__], list(signature(row).parameters)

    def charge(*arguments: object, **named: object) -> None:
        announce(Reason(wording, dict(zip(names, arguments, strict=False), **named)))
        row(*arguments, **named)

    return charge
