"""Columns of 64-bit integers, with the facts that let checks be skipped.

A column knows bounds on its values, so most overflow and range checks are two comparisons. It may
know that its values are distinct, which settles a conflict check. A progression such as `2i − 1`
is kept as start and stride, and becomes a slice when it is used as a subscript.
"""

from __future__ import annotations

import weakref
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pramdsl.values.masks import every

Vector: TypeAlias = NDArray[Any]

LEAST = -(2**63)
GREATEST = 2**63 - 1

#: On at most so many rows, the fixed cost of a NumPy call outweighs its work.
NARROW = 512

#: Marking cells beats sorting while there are at most this many cells for each value.
MARKING_RATIO = 32

#: `take` lends a slice instead of copying it if it has more rows than the first number, and more
#: than one in so many of its column. A write during the loan has to copy the whole column.
LENT_FROM, LENT_SHARE = 1024, 128


class Ints:
    """Every value lies between `low` and `high`, which are exact once `tighten` has run."""

    __slots__ = ("_data", "_lease", "distinct", "high", "low", "size", "start", "stride", "tight")

    def __init__(
        self, data: Vector, low: int = LEAST, high: int = GREATEST, distinct: bool | None = None
    ) -> None:
        self._data: Vector | None = data
        self._lease: weakref.ref[Vector] | None = None
        self.size = len(data)
        self.low = low
        self.high = high
        self.tight = False
        #: Whether no value occurs twice, or None if that is not known yet.
        self.distinct = distinct
        #: A stride of 0 means that this is no progression.
        self.start = self.stride = 0

    @staticmethod
    def progression(start: int, stride: int, size: int) -> Ints:
        """The caller has made sure that the stride is not 0 and that both ends fit."""
        return (_narrow_progression if size <= NARROW else _progression)(start, stride, size)

    @property
    def data(self) -> Vector:
        if self._data is None:
            self._data = _count(self.start, self.stride, self.size)
        return self._data

    @property
    def selector(self) -> slice | Vector:
        """This column as a NumPy index. Its values must not be negative."""
        if not self.stride:
            assert self._data is not None
            return self._data
        stop = self.start + self.stride * self.size
        return slice(self.start, stop if stop >= 0 else None, self.stride)

    def tighten(self) -> Ints:
        if not self.tight:
            data = self.data
            if self.size > NARROW:
                self.low, self.high = int(data.min()), int(data.max())
            elif self.size:
                self.low, self.high = data.item(data.argmin()), data.item(data.argmax())
            else:
                self.low = self.high = 0
            self.tight = True
        return self

    def plus(self, other: Index) -> Ints | None:
        """A sum that needs no thought, and None for one that may overflow or be a progression."""
        if isinstance(other, Ints):
            low, high = self.low + other.low, self.high + other.high
            is_plain = low >= LEAST and high <= GREATEST and not (self.stride and other.stride)
            return Ints(self.data + other.data, low, high) if is_plain else None
        if not other:
            return self
        low, high = self.low + other, self.high + other
        if low < LEAST or high > GREATEST or other > GREATEST:
            return None
        if self.stride:
            return Ints.progression(self.start + other, self.stride, self.size)
        return Ints(self.data + other, low, high, self.distinct)

    def times(self, factor: int) -> Ints | None:
        """The product with a number other than 0, or None if it may overflow."""
        low, high = self.low * factor, self.high * factor
        if factor < 0:
            low, high = high, low
        if low < LEAST or high > GREATEST:
            return None
        if self.stride:
            return Ints.progression(self.start * factor, self.stride * factor, self.size)
        return Ints(self.data * factor, low, high, self.distinct)

    def within(self, low: int, high: int) -> bool:
        if low <= self.low and self.high <= high:
            return True
        self.tighten()
        return low <= self.low and self.high <= high

    def at(self, row: int) -> int:
        if self.stride:
            return self.start + self.stride * row
        assert self._data is not None
        value: int = self._data.item(row)
        return value

    def write(self, rows: int | slice | Vector, values: Index) -> None:
        """Change a column that holds an array's cells. Its bounds widen, and never narrow."""
        if self._lease is not None:
            if self._lease() is not None:
                self._data = self.data.copy()
            self._lease = None
        assert self._data is not None
        if isinstance(values, Ints):
            self._data[rows], low, high = values.data, values.low, values.high
        else:
            self._data[rows] = low = high = values
        if low < self.low:
            self.low = low
        if high > self.high:
            self.high = high
        self.tight, self.distinct = False, None

    def take(self, rows: Ints) -> Ints:
        distinct = True if self.distinct and rows.distinct else None
        if not self.stride:
            assert self._data is not None
            if rows._data is not None and (not rows.stride or rows.size <= NARROW):
                data = self._data.take(rows._data)
            elif rows.size > LENT_FROM and rows.size > self.size // LENT_SHARE:
                data = self._lend()[rows.selector]
            else:
                data = self._data[rows.selector].copy()
            return Ints(data, self.low, self.high, distinct)
        if self.start == 0 and self.stride == 1:
            return rows
        if rows.stride:
            start = self.start + self.stride * rows.start
            return Ints.progression(start, self.stride * rows.stride, rows.size)
        if self.stride == 1:
            return Ints(rows.data + self.start, self.low, self.high, distinct)
        return Ints(gather(self.data, rows), self.low, self.high, distinct)

    def _lend(self) -> Vector:
        """The data, to be sliced without a copy. While any slice is alive, `write` copies first.

        Every view of the lease, and every view of those, keeps the lease itself alive.
        """
        lease = self._lease() if self._lease else None
        if lease is None:
            lease = np.asarray(self.data.data.toreadonly())
            self._lease = weakref.ref(lease)
        return lease

    def is_distinct(self) -> bool:
        if self.distinct is None:
            self.distinct = self.size < 2 or self._count_distinct() == self.size
        return self.distinct

    def _count_distinct(self) -> int:
        data, room = self.data, MARKING_RATIO * self.size + NARROW
        if self.size > NARROW and ascends(data):
            return self.size
        if self.high - self.low > room and self.tighten().high - self.low > room:
            return int(np.count_nonzero(run_starts(np.sort(data))))
        base = 0 if 0 <= self.low <= self.size + NARROW else self.low
        marks = np.zeros(self.high - base + 1, dtype=np.bool_)
        marks[data - base if base else data] = True
        return int(np.count_nonzero(marks))


#: Rows of a column: one row for everybody, or a row for each.
Index: TypeAlias = int | Ints


def _count(start: int, stride: int, size: int) -> Vector:
    if stride == 1 and start + size <= GREATEST:
        return np.arange(start, start + size, dtype=np.int64)
    data = np.arange(size, dtype=np.int64)
    # A stride may need 65 bits although every value fits. It then wraps harmlessly.
    data *= (stride - LEAST) % 2**64 + LEAST
    data += start
    return data


def _progression(start: int, stride: int, size: int) -> Ints:
    column = Ints.__new__(Ints)
    last = start + stride * (size - 1) if size else start
    column._data = column._lease = None
    column.size, column.start, column.stride = size, start, stride
    column.low, column.high = (start, last) if stride > 0 else (last, start)
    column.tight = column.distinct = True
    return column


@lru_cache(maxsize=2048)
def _narrow_progression(start: int, stride: int, size: int) -> Ints:
    """The same few come up again and again, so they are kept, with their data."""
    column = _progression(start, stride, size)
    column.data.flags.writeable = False
    return column


def naturals(size: int) -> Ints:
    """0, 1, …, size − 1."""
    return (_narrow_progression if size <= NARROW else _progression)(0, 1, size)


def where(mask: Vector) -> Ints:
    """The rows in which `mask` holds."""
    rows = mask.nonzero()[0]
    if not (size := len(rows)):
        return naturals(0)
    first, last = rows.item(0), rows.item(-1)
    if last - first + 1 == size:
        return Ints.progression(first, 1, size)
    return Ints(rows, first, last, True)


def gather(data: Vector, rows: Ints) -> Vector:
    """A copy, never a view: the source may be memory that is about to be written."""
    if rows.stride:
        return data[rows.selector].copy()
    return data.take(rows.data)


def run_starts(data: Vector) -> Vector:
    """Marks each value that differs from the one before it."""
    starts = np.empty(len(data), dtype=np.bool_)
    starts[:1] = True
    np.not_equal(data[1:], data[:-1], out=starts[1:])
    return starts


def ranks(column: Ints) -> tuple[Ints, Ints]:
    """The distinct values in ascending order, and each row's place among them."""
    if column.stride > 0:
        return column, naturals(column.size)
    room = 4 * column.size + NARROW
    if column.high - column.low > room and column.tighten().high - column.low > room:
        values, places = np.unique(column.data, return_inverse=True)
    else:
        base = 0 if 0 <= column.low <= NARROW else column.low
        shifted = column.data - base if base else column.data
        marks = np.zeros(column.high - base + 1, dtype=np.bool_)
        marks[shifted] = True
        values, numbers = marks.nonzero()[0], np.empty(len(marks), dtype=np.int64)
        numbers[values] = naturals(len(values)).data
        values, places = values + base if base else values, numbers.take(shifted)
    return Ints(values, column.low, column.high, True), Ints(places, 0, max(len(values) - 1, 0))


def places_in(ascending: Vector, asked: Vector) -> Vector:
    """`searchsorted`. Many searches are far kinder to the cache when they are made in order."""
    if min(len(ascending), len(asked)) < 4096 or ascends(asked[:16]):
        return ascending.searchsorted(asked)
    order, places = asked.argsort(), np.empty(len(asked), dtype=np.int64)
    places[order] = ascending.searchsorted(asked[order])
    return places


def are_among(known: Vector, asked: Vector) -> Vector:
    """Which of the `asked` keys are among the ascending `known` ones."""
    low, high = known.item(0), known.item(-1)
    # Marking the known keys beats searching them if the questions are many and the keys dense.
    if 256 < len(asked) > len(known) // 16 and high - low < MARKING_RATIO * len(asked):
        marks = np.zeros(high - low + 1, dtype=np.bool_)
        marks[known - low] = True
        clipped = np.minimum(np.maximum(asked, low), high)
        return np.asarray(marks.take(clipped - low) & (clipped == asked))
    return np.asarray(known.take(places_in(known, asked), mode="clip") == asked)


def ascends(data: Vector) -> bool:
    """Testing 16 values first saves a full pass over a column that is not sorted."""
    return every(data[1:16] > data[:-1][:15]) and every(data[1:] > data[:-1])
