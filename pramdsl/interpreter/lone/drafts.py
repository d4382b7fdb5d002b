"""The writes of an attempt to one array, which the array gets only if the attempt succeeds."""

from __future__ import annotations

from collections import defaultdict
from types import NoneType
from typing import Any

import numpy as np

from pramdsl.machine.arrays import Array
from pramdsl.machine.ledger import Ledger
from pramdsl.machine.memory import Machine
from pramdsl.values.columns import assemble
from pramdsl.values.integers import Index, Ints
from pramdsl.values.kind import UNSET, Piece, Value, kind

#: The values that a plain loop works on. No operator charges for them.
SCALARS = frozenset({int, bool, float, NoneType})


class Unusual(Exception):
    """The loop has met something that is better left to the engine."""


class Draft(dict[Any, Value]):
    """The cells that were written, each under its subscript or its tuple of subscripts."""

    __slots__ = ("_high", "_ledger", "_limits", "_low", "_numbers", "array", "date", "rank")

    def __init__(self, array: Array, rank: int, ledger: Ledger) -> None:
        """`ledger` is told of each new cell."""
        self.array, self.rank, self._ledger = array, rank, ledger
        self._limits: Any = array.limits(0)
        self._low, self._numbers = array.as_numbers()
        self._high = self._low + len(self._numbers) - 1
        #: The latest date of a subscript that has added a cell, if any has.
        self.date: int | None = None

    def __missing__(self, key: Any) -> Value:
        if self._numbers and self._low <= key <= self._high:
            number: int = self._numbers[key - self._low]
            return number
        if type(value := self._stored(key)) not in SCALARS:
            raise Unusual
        return value

    def _stored(self, key: Any) -> Value:
        if self._numbers:
            return self._numbers[key - self._low] if self._low <= key <= self._high else UNSET
        return self.array.cell(key if self.rank > 1 else (key,))

    def write(self, key: Any, value: Value, date: int) -> None:
        """`date` is that of the subscripts."""
        if key not in self and self._stored(key) is UNSET:
            for axis, (low, high) in enumerate(self._limits):
                if not low <= (key[axis] if self.rank > 1 else key) <= high:
                    raise Unusual
            self._ledger.hold(1)
            if self.date is None or date > self.date:
                self.date = date
        self[key] = value

    def hand_over(self, machine: Machine) -> None:
        if not self:
            return
        array, axes = self.array, np.array(list(self), dtype=np.int64).reshape(len(self), -1).T
        point: list[Index] = [Ints(axis.copy()) for axis in axes]
        array.rank = self.rank
        machine.store(array, array.allot(point, len(self)), _column_of(list(self.values())))
        if self.date is not None:
            array.date = max(array.date, self.date, machine.decided)


def _column_of(scalars: list[Value]) -> Value:
    if set(map(type, scalars)) == {int}:
        return Ints(np.array(scalars, dtype=np.int64))
    places = defaultdict(list)
    for place, scalar in enumerate(scalars):
        places[kind(scalar)].append(place)
    pieces: list[Piece] = []
    for of_kind, rows in places.items():
        # Nil and the two infinities are each a kind of one value.
        data = np.array([scalars[row] for row in rows])
        part = Ints(data) if of_kind is int else data if of_kind in (bool, float) else data.item(0)
        pieces.append((Ints(np.array(rows)), part))
    return assemble(pieces, len(scalars))
