"""Which processors exist, and which of them are active.

Processors are rows. A parallel range turns each row into several and a call renumbers the rows
that make it; either way the new `Team` remembers each row's parent. Rows are always in the order
of their loop variables, outer ones first, which is also their priority.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from attrs import define, field

from pramdsl.values.indices import all_distinct, as_column, take_index, vector
from pramdsl.values.integers import NARROW, Index, Ints, Vector, naturals, where
from pramdsl.values.kind import Value, take
from pramdsl.values.masks import every
from pramdsl.values.segments import Segments


@define(eq=False)
class Team:
    """The processors that one range started, or that one call took in."""

    size: int
    parent: Team | None = None
    #: Each row's row in the parent.
    origins: Index = 0
    #: What messages call these processors by.
    loop_variables: dict[str, Value] = field(factory=dict)
    #: These processors have made a call. Those of its ranges are their descendants.
    is_call: bool = False
    #: These processors stand for strands, which make one call in lock-step.
    are_strands: bool = field(default=False, kw_only=True)
    #: A range within the call runs over an array, whose values may repeat.
    may_have_twins: bool = False
    #: A range that led here runs over a sparse array, whose order nobody has worked out.
    is_scattered: bool = False
    #: The most processors that any range that led here has started.
    crowd: int = 1
    #: How many processors the innermost range started, or 0 if that depended on the data.
    planned: int = 0
    #: One processor has started them all, while no other was active.
    has_lone_starter: bool = False

    def child(self, size: int, origins: Index, is_call: bool = False) -> Team:
        twins = self.may_have_twins and not is_call
        crowd = size if size > self.crowd else self.crowd
        return Team(size, self, origins, {}, is_call, twins, self.is_scattered, crowd, self.planned)

    def everyone(self) -> Frame:
        return Frame(self, 0 if self.size == 1 else naturals(self.size), self.size)


class Frame:
    """The active rows of a team, ascending. A value computed in a frame has one row for each."""

    __slots__ = ("_ancestors", "rows", "size", "team")

    def __init__(self, team: Team, rows: Index, size: int) -> None:
        self.team = team
        self.rows = rows
        self.size = size
        self._ancestors: dict[Team, Index] = {}

    def rows_in(self, ancestor: Team) -> Index:
        """The row in `ancestor` that each active row descends from."""
        if ancestor.size == 1:
            return 0
        team, rows = self.team, self.rows
        while team is not ancestor:
            assert team.parent is not None
            known = self._ancestors.get(team.parent)
            if known is None:
                known = self._ancestors[team.parent] = take_index(team.origins, rows)
            team, rows = team.parent, known
        return rows

    def subset(self, places: Ints) -> Frame:
        """The frame of some of these rows, given by their ascending places in it."""
        if places.size == self.size:
            return self
        chosen = places.at(0) if places.size == 1 else places
        is_everyone = self.size == self.team.size
        return Frame(
            self.team, chosen if is_everyone else take_index(self.rows, chosen), places.size
        )

    def where(self, mask: bool | Vector) -> Frame | None:
        """The rows in which `mask` holds, or None if there are none."""
        if not isinstance(mask, np.ndarray):
            return self if mask else None
        if self.size > NARROW and every(mask):
            return self
        places = where(mask)
        return self.subset(places) if places.size else None

    def places_of(self, part: Frame) -> Ints:
        """The inverse of `subset`."""
        rows = as_column(part.rows)
        if self.size == self.team.size:
            return rows
        places = vector(self.rows, self.size).searchsorted(rows.data)
        return Ints(places, 0, self.size - 1, True)

    def narrow(self, value: Value, part: Frame) -> Value:
        """A value of this frame, for the rows of `part` alone."""
        if part is self:
            return value
        places = self.places_of(part)
        return take(value, places.at(0) if part.size == 1 else places)

    def rejoin(self, parts: Sequence[Frame | None]) -> Frame | None:
        """The frame of disjoint subsets of this one."""
        size = 0
        for part in parts:
            size += part.size if part else 0
        if size == self.size:
            return self
        present = [part for part in parts if part is not None]
        if len(present) < 2:
            return present[0] if present else None
        rows = np.sort(np.concatenate([vector(p.rows, p.size) for p in present]), kind="stable")
        return Frame(self.team, Ints(rows, int(rows[0]), int(rows[-1]), True), size)

    def fork(self, is_call: bool = False) -> Frame:
        """These rows as a team of their own."""
        return self.team.child(self.size, self.rows, is_call).everyone()

    def callers(self) -> Index:
        """For each active row, which processor made the call that it works for."""
        team = self.team
        while team.parent and not team.is_call:
            team = team.parent
        return self.rows_in(team)

    def expand(self, segments: Segments) -> Frame:
        """A team with a segment of new processors for each of these rows."""
        origins = self.rows if self.size == 1 else take_index(self.rows, segments.owners)
        team = self.team.child(segments.total, origins)
        team.has_lone_starter = self.size == 1
        return team.everyone()

    def parting(self, one: int, other: int) -> Team:
        """The outermost team in which two active processors descend from different ones."""
        team, rows = self.team, take_index(self.rows, Ints(np.array([one, other])))
        while team.parent and all_distinct(rows := take_index(team.origins, rows), 2):
            team = team.parent
        return team

    def identify(self, place: int) -> dict[str, Value]:
        """The loop variables of one active processor, outermost first."""
        found: list[tuple[str, Value]] = []
        team: Team | None = self.team
        row = take_index(self.rows, place)
        while team is not None:
            assert isinstance(row, int)
            found[:0] = [(name, take(value, row)) for name, value in team.loop_variables.items()]
            row, team = take_index(team.origins, row), team.parent
        named: dict[str, Value] = {}
        for name, value in found:
            # A recursive call brings the same name again.
            while name in named:
                name += "'"
            named[name] = value
        return named
