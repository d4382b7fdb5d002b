"""Notices when `else` reads what `then` has just written.

The two branches run one after the other, so the processors of `else` see the writes of `then`. A
listing that means both to work on the old values then goes wrong without any conflict.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias
from weakref import WeakKeyDictionary

import numpy as np

from pramdsl.diagnostics import Span
from pramdsl.machine.boxes import Box, Point
from pramdsl.values.indices import take_index, vector
from pramdsl.values.integers import Ints, Vector, naturals, places_in, run_starts, where

#: The points of one access, and their number.
_Access: TypeAlias = tuple[Point, int]


class _Writes:
    """The writes to one array or variable. They are only noted, until `else` reads there."""

    def __init__(self) -> None:
        self.by_then: list[_Access] = []
        self.by_else: list[_Access] = []
        #: All that `then` did here was to add to cells.
        self.are_sums = True
        self._box: Box | None = None
        self._keys: Vector
        #: For each key, whether `else` has not written over it.
        self._stands: Vector

    def first_reader(self, point: Point, size: int) -> int | None:
        """The first row whose cell holds what `then` wrote."""
        if self._box is None:
            self._index(len(point))
        while self.by_else:
            self._stands[self._find(*self.by_else.pop())[1]] = False
        rows, places = self._find(point, size)
        rows = rows[self._stands[places]]
        return int(rows[0]) if len(rows) else None

    def _index(self, rank: int) -> None:
        writes = [(point, size) for point, size in self.by_then if len(point) == rank]
        axes = [[vector(point[k], size) for point, size in writes] for k in range(rank)]
        written = [Ints(np.concatenate(axis) if axis else naturals(0).data) for axis in axes]
        self._box = Box.around(written)
        keys = np.sort(self._box.keys(written, written[0].size))
        self._keys = keys[run_starts(keys)]
        self._stands = np.ones(len(self._keys), dtype=np.bool_)

    def _find(self, point: Point, size: int) -> tuple[Vector, Vector]:
        """The rows whose points `then` wrote, and the places of their keys."""
        assert self._box is not None
        is_possible = len(self._keys) and len(point) == len(self._box.lows)
        rows = where(~self._box.outside(point, size)) if is_possible else naturals(0)
        if not rows.size:
            return rows.data, rows.data
        keys = self._box.keys([take_index(index, rows) for index in point], rows.size)
        places = places_in(self._keys, keys)
        found = self._keys.take(places, mode="clip") == keys
        return rows.data[found], places[found]


class Branch:
    """An `if` or a conditional that has sent some processors to `then` and some to `else`."""

    def __init__(self, warn: Callable[[Span, str], None]) -> None:
        self.is_in_else = False
        self._warn = warn
        self._writes: WeakKeyDictionary[object, _Writes] = WeakKeyDictionary()

    def write(self, target: object, point: Point, size: int, adds: bool) -> None:
        if not self.is_in_else:
            writes = self._writes.setdefault(target, _Writes())
            writes.by_then.append((point, size))
            writes.are_sums &= adds
        elif target in self._writes:
            self._writes[target].by_else.append((point, size))

    def watches(self, target: object, adds: bool = False) -> bool:
        """If `else` only `adds` to what `then` has only added to, their order plays no part."""
        writes = self._writes.get(target) if self.is_in_else else None
        return writes is not None and not (adds and writes.are_sums)

    def read(
        self, target: object, point: Point, size: int, span: Span, cell_of: Callable[[int], str]
    ) -> None:
        row = self._writes[target].first_reader(point, size) if self.watches(target) else None
        if row is not None:
            self._warn(span, cell_of(row))
