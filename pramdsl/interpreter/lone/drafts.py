"""An attempt's own copy of an array, which gets the writes only if the attempt succeeds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from types import NoneType
from typing import Any

import numpy as np

from pramdsl.machine.arrays import Array
from pramdsl.machine.ledger import Ledger
from pramdsl.machine.memory import Machine
from pramdsl.machine.slices import View
from pramdsl.values.characters import Characters
from pramdsl.values.columns import assemble, unmixed
from pramdsl.values.integers import NARROW, Index, Ints
from pramdsl.values.kind import PLAIN, UNSET, Piece, Value, kind, take, to_items

#: The values that a plain loop works on. No operator charges for them.
SCALARS = frozenset({int, bool, float, NoneType, Characters})

#: To fetch one cell takes about as long as to fetch so many along with all the others.
_BULK_RATE = 16
#: An array with more cells is never fetched whole, at a hundred bytes each.
_MOST_IN_BULK = 2**21


class Unusual(Exception):
    """The loop has met something that is better left to the engine."""


class Draft(dict[Any, Value]):
    """The cells that were read or written, each under its subscript or its tuple of subscripts."""

    __slots__ = ("_changes", "_ledger", "_limits", "_patience", "array", "date", "rank")

    def __init__(self, array: Array, rank: int, ledger: Ledger) -> None:
        """`ledger` is told of each new cell."""
        self.array, self.rank, self._ledger = array, rank, ledger
        self._limits: Any = array.limits(0)
        self._changes: dict[Any, Value] = {}
        #: How many more cells to fetch one by one. At -1, all the array's cells are here.
        self._patience = array.count // _BULK_RATE if array.count else -1
        #: The latest date of a subscript that has added a cell, if any has.
        self.date: int | None = None

    def __missing__(self, key: Any) -> Value:
        if type(value := self._fetch(key)) not in SCALARS:
            raise Unusual
        self[key] = value
        return value

    def _fetch(self, key: Any) -> Value:
        if self._patience == 0:
            self._fetch_all()
            return self[key] if key in self else self._fetch(key)
        if self._patience < 0:
            return UNSET
        self._patience -= 1
        return self.array.cell(key if self.rank > 1 else (key,))

    def _fetch_all(self) -> None:
        size = self._patience = self.array.count
        if size <= _MOST_IN_BULK:
            _, subscripts, cells = self.array.contents(0, 1)
            keys = to_items(tuple(subscripts) if self.rank > 1 else subscripts[0], size)
            with suppress(Unusual):
                self.update(zip(keys, _scalars_of(cells, size), strict=True))
                self.update(self._changes)
                self._patience = -1

    def write(self, key: Any, value: Value, date: int) -> None:
        """`date` is that of the subscripts."""
        if key not in self and self._fetch(key) is UNSET:
            for axis, (low, high) in enumerate(self._limits):
                if not low <= (key[axis] if self.rank > 1 else key) <= high:
                    raise Unusual
            self._ledger.hold(1)
            if self.date is None or date > self.date:
                self.date = date
        self[key] = self._changes[key] = value

    def hand_over(self, machine: Machine) -> None:
        if not (size := len(self._changes)):
            return
        axes = np.array(list(self._changes), dtype=np.int64).reshape(size, -1).T
        point: list[Index] = [Ints(axis.copy()) for axis in axes]
        array, cells = self.array, _column_of(list(self._changes.values()))
        array.rank = self.rank
        machine.store(array, array.allot(point, size), cells)
        if self.date is not None:
            array.date = max(array.date, self.date, machine.decided)


class DraftView:
    """A draft under the subscripts of a view, such as a slice or a parameter `X[1..k]`."""

    def __init__(self, draft: Draft, view: View) -> None:
        self._draft = draft
        self._corner: Any = view.corner
        self._axes: Any = view.axes

    def __getitem__(self, key: Any) -> Value:
        return self._draft[self._translated(key)]

    def write(self, key: Any, value: Value, date: int) -> None:
        self._draft.write(self._translated(key), value, date)

    def _translated(self, key: Any) -> Any:
        point = [*self._corner]
        for k, (dimension, stride, low, high, _) in enumerate(self._axes):
            if not low <= (index := key if type(key) is int else key[k]) <= high:
                raise Unusual
            point[dimension] += (index - low) * stride
        return tuple(point) if len(point) > 1 else point[0]


def scalars_from(column: Value, size: int, first: int) -> Iterator[Value]:
    """The rows from the `first` on. They come in batches, as a loop may end long before them."""
    for start in range(first, size, NARROW):
        rows = Ints.progression(start, 1, min(NARROW, size - start))
        yield from _scalars_of(take(column, rows), rows.size)


def _scalars_of(column: Value, size: int) -> list[Value]:
    """The rows of a column, each as a single value."""
    if isinstance(column, Characters):
        return list(map(Characters, to_items(column.code, size)))
    if not PLAIN.issuperset(map(type, unmixed(column))):
        raise Unusual
    return to_items(column, size)


def _column_of(scalars: list[Any]) -> Value:
    """The inverse of `_scalars_of`."""
    if (types := set(map(type, scalars))) in ({int}, {bool}):
        return Ints(np.array(scalars, dtype=np.int64)) if int in types else np.array(scalars)
    places = defaultdict(list)
    for place, scalar in enumerate(scalars):
        places[kind(scalar)].append(place)
    pieces: list[Piece] = []
    for of_kind, rows in places.items():
        alike = [scalars[row] for row in rows]
        # Nil and the two infinities are each a kind of one value.
        part = np.array(alike) if of_kind in (bool, float) else alike[0]
        if of_kind is int:
            part = _column_of(alike)
        elif of_kind is Characters:
            part = Characters(Ints(np.array([each.code for each in alike])))
        pieces.append((Ints(np.array(rows)), part))
    return assemble(pieces, len(scalars))
