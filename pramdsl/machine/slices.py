"""Views: some cells of an array, under subscripts of their own.

A view is a value with a row for each processor, and holds no cells. An access through it is turned
into a point of the array before the machine sees it, so conflicts and traces name the array's
cells. A slice of a view is again a view of the array.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import define

from pramdsl.limits import Limits
from pramdsl.machine.arrays import Array
from pramdsl.machine.bounds import Ends, length, volume
from pramdsl.values.arithmetic import add, floor_divide, modulo, multiply, subtract
from pramdsl.values.compounds import Handle
from pramdsl.values.indices import as_index, bounds_of, raw, scatter_ints, take_index, vector
from pramdsl.values.integers import Index, Ints, naturals, where
from pramdsl.values.kind import Value
from pramdsl.values.masks import every
from pramdsl.values.order import arrange
from pramdsl.values.segments import Segments


class Axis(NamedTuple):
    """One subscript of a view. It runs from `low` to `high` along a `dimension` of the array."""

    dimension: int
    stride: Index
    low: Index
    high: Index
    #: The i of the `X[i..j]` that made it, which a parameter `Y[l..r]` takes for its l.
    cut_at: Index

    @property
    def length(self) -> Index:
        return length(self.low, self.high)


class Cells(NamedTuple):
    """The written cells of some views: a segment for each, in the order of its own subscripts."""

    segments: Segments
    subscripts: list[Index]
    slots: Ints


@define(eq=False)
class View(Handle[Array]):
    #: The array's subscripts of the first cell. Those that no axis runs along are fixed.
    corner: Sequence[Index] = ()
    axes: Sequence[Axis] = ()
    #: It is all of the array, under the bounds that a parameter has given it.
    is_whole: bool = False

    @classmethod
    def of_whole(cls, handle: Handle[Array], ends: Ends, date: int) -> View:
        axes = [Axis(k, 1, low, high, low) for k, (low, high) in enumerate(ends)]
        return cls(handle.target, handle.index, date, [low for low, _ in ends], axes, True)

    def parts(self) -> list[Index]:
        return [self.index, *self.corner, *[part for axis in self.axes for part in axis[1:]]]

    def with_parts(self, parts: list[Any]) -> View:
        end, width = len(self.corner) + 1, len(Axis._fields) - 1
        axes = [
            Axis(axis.dimension, *parts[end + width * k : end + width * (k + 1)])
            for k, axis in enumerate(self.axes)
        ]
        return View(self.target, parts[0], self.date, parts[1:end], axes, self.is_whole)

    def kind(self) -> object:
        return self.target, len(self.corner), *[axis.dimension for axis in self.axes]

    def take(self, rows: Index) -> View:
        return self.with_parts([take_index(part, rows) for part in self.parts()])

    def scatter(self, pieces: Sequence[tuple[Ints, View]], size: int) -> View:
        """What all the pieces agree on stays uniform, as the stride nearly always does."""
        places, views = zip(*pieces, strict=True)
        merged = self.with_parts(
            [
                each[0] if len(set(each)) == 1 and isinstance(each[0], int)
                else scatter_ints(list(zip(places, each, strict=True)), size)
                for each in zip(*[view.parts() for view in views], strict=True)
            ]
        )  # fmt: skip
        merged.date = max(view.date for view in views)
        merged.is_whole = all(view.is_whole for view in views)
        return merged

    def overwrite(self, size: int, rows: Ints, values: Any) -> Value:
        return self.scatter([(naturals(size), self), (rows, values)], size)

    def identity(self) -> Value:
        return tuple(self.parts())

    def show(self, most: int) -> str:
        """The slice of the array that it is, such as `A[3..6]`."""
        indices = [str(first) for first in self.corner]
        for axis, last in zip(self.axes, self._far_ends(), strict=True):
            first = self.corner[axis.dimension]
            middle = ".." if axis.stride == 1 else f", {add(first, axis.stride)}, …, "
            indices[axis.dimension] += f"{middle}{last}"
        return f"{self.target.name}[{', '.join(indices)}]"

    @property
    def ends(self) -> Ends:
        return [(axis.low, axis.high) for axis in self.axes]

    def renumbered(self, ends: Ends, date: int) -> View:
        axes = [Axis(*axis[:2], *own, own[0]) for axis, own in zip(self.axes, ends, strict=True)]
        return View(self.target, self.index, date, self.corner, axes, self.is_whole)

    def as_named(self) -> View:
        """The view that a parameter's name stands for, wherever its caller had cut it."""
        return self.renumbered(self.ends, self.date)

    def resized(self, like: Ends, date: int) -> View:
        """A view from the same first cell, in the shape of another array."""
        lengths = [length(*each) for each in like] or [0] * len(self.axes)
        lows = [axis.low for axis in self.axes]
        ends = [(low, add(k, subtract(low, 1))) for low, k in zip(lows, lengths, strict=True)]
        return self.renumbered(ends, max(date, self.date))

    def translate(self, subscripts: Sequence[Index]) -> list[Index]:
        """The array's subscripts for some of the view's."""
        found = list(self.corner)
        for (dimension, stride, low, _, _), index in zip(self.axes, subscripts, strict=True):
            steps = subtract(index, low)
            found[dimension] = add(
                steps if stride == 1 else multiply(steps, stride), found[dimension]
            )
        return found

    def _far_ends(self) -> list[Index]:
        last = self.translate([axis.high for axis in self.axes])
        return [last[axis.dimension] for axis in self.axes]

    def reach(self) -> tuple[list[Index], list[Index]]:
        """The lowest and the highest of the array's subscripts, for the rows that are not empty."""
        last = self.translate([axis.high for axis in self.axes])
        pairs = [(raw(a), raw(b)) for a, b in zip(self.corner, last, strict=True)]
        lows, highs = ([as_index(end(*pair)) for pair in pairs] for end in (np.minimum, np.maximum))
        return lows, highs

    def all_cells(self, rows: int) -> tuple[Segments, list[Index], list[Index]]:
        """A segment for each row with all its subscripts, written or not, and their points."""
        segments = Segments.of_sizes(volume(self.ends), rows)
        if not segments.total:
            return segments, [], []
        each, subscripts = self.take(segments.owners), []
        places: Index = segments.places()
        for axis in each.axes[:0:-1]:
            subscripts.append(add(modulo(places, axis.length), axis.low))
            places = floor_divide(places, axis.length)
        subscripts = [add(places, each.axes[0].low), *reversed(subscripts)]
        return segments, subscripts, self.target.point(each.index, each.translate(subscripts))

    def cells(self, rows: int, limits: Limits) -> Cells:
        """The written cells. The time goes by the view's size, or by theirs if it is far larger."""
        array, sizes = self.target, vector(volume(self.ends), rows)
        total = int(sizes.sum(dtype=np.float64))
        if not total or not array.count or array.rank != len(self.corner):
            return Cells(Segments.of_sizes(0, rows), [], naturals(0))
        if total > array.count:
            lowest, highest = (array.point(self.index, end) for end in self.reach())
            firsts, counts = array.between(lowest, highest, rows)
            counts[sizes == 0] = 0
            if counts.sum() < total:
                limits.check("cells", int(counts.sum()), "these slices span {} cells")
                return self._among(Ints(firsts), Segments.of_sizes(Ints(counts), rows))
        limits.check("cells", total, "these slices span {} cells")
        segments, subscripts, point = self.all_cells(rows)
        slots = array.find(point, total)
        if slots is None:
            kept = where(array.has(point, total))
            segments = Segments.of_owners(take_index(segments.owners, kept), kept.size, rows)
            subscripts, point = (
                [take_index(i, kept) for i in each] for each in (subscripts, point)
            )
            slots = array.find(point, kept.size) if kept.size else kept
        assert slots is not None
        slots = slots if isinstance(slots, Ints) else Ints(vector(slots, segments.total))
        return Cells(segments, subscripts if segments.total else [], slots)

    def _among(self, firsts: Ints, spans: Segments) -> Cells:
        """The cells of each row that lie in its span of slots."""
        slots = Ints(vector(add(take_index(firsts, spans.owners), spans.places()), spans.total))
        written, point = self.target.written_among(slots)
        owners, slots = take_index(spans.owners, written), slots.take(written)
        each, inside = self.take(owners), np.ones(written.size, dtype=np.bool_)
        offsets = [
            subtract(a, b) for a, b in zip(point[-len(self.corner) :], each.corner, strict=True)
        ]
        subscripts = []
        for axis in each.axes:
            steps = floor_divide(offsets[axis.dimension], axis.stride)
            inside &= (raw(steps) >= 0) & (raw(steps) < raw(axis.length))
            subscripts.append(add(steps, axis.low))
            offsets[axis.dimension] = modulo(offsets[axis.dimension], axis.stride)
        for offset in offsets:
            inside &= raw(offset) == 0
        kept = where(inside)
        if any(bounds_of(axis.stride)[0] < 0 for axis in self.axes):
            own = tuple([take_index(index, kept) for index in subscripts])
            kept = kept.take(arrange(take_index(owners, kept), own, kept.size))
        segments = Segments.of_owners(take_index(owners, kept), kept.size, spans.count)
        subscripts = [take_index(index, kept) for index in subscripts if kept.size]
        return Cells(segments, subscripts, slots.take(kept))

    def runs(self, rows: int) -> tuple[View, Segments]:
        """Each view once, where neighbouring rows have the same, and the runs of those rows."""
        columns = [part.data for part in self.parts() if isinstance(part, Ints)]
        if not columns or rows == 1:
            return self.take(0), Segments.of_sizes(rows, 1)
        begins = np.zeros(rows + 1, dtype=np.bool_)
        begins[[0, -1]] = True
        for column in columns:
            begins[1:-1] |= column[1:] != column[:-1]
        return self.take(where(begins[:-1])), Segments.of_offsets(begins.nonzero()[0])


def ends_of(handle: Handle[Array]) -> Ends:
    """The bounds of a view or of a declared array, and otherwise those of the written cells."""
    if isinstance(handle, View):
        return handle.ends
    return handle.target.ends(handle.index)


def has_fixed_size(handle: Handle[Array]) -> bool:
    """Whether its size is that of its bounds, whichever cells are written."""
    array = handle.target
    return isinstance(handle, View) or bool(
        array.declared and every(array.is_bounded(handle.index))
    )


def size_of(handle: Handle[Array]) -> Index:
    return volume(handle.ends) if isinstance(handle, View) else handle.target.size(handle.index)


def date_of(handle: Handle[Array]) -> int:
    """The date of what decided which cells it has, for a view that has all of them."""
    return handle.date if isinstance(handle, View) else max(handle.date, handle.target.date)


def no_older(value: Value, date: int) -> Value:
    """A value whose arrays have been chosen by news of this date at least."""
    if isinstance(value, tuple):
        return type(value)([no_older(part, date) for part in value])
    return value.no_older(date) if isinstance(value, Handle) else value
