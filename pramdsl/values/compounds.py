"""The kinds that are made of other values: tuples, graphs, sets and handles."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, Generic, Self, TypeVar

import numpy as np
from attrs import define, evolve

from pramdsl.values.columns import NO_MEMBERS, concatenate, overwrite, scatter
from pramdsl.values.indices import distinct_values, scatter_ints, take_index, vector
from pramdsl.values.integers import LEAST, Index, Ints, naturals
from pramdsl.values.kind import (
    KINDS,
    Conversion,
    Family,
    Kind,
    Value,
    abridge,
    is_uniform,
    keys,
    parts_of,
    show,
    take,
    to_items,
)
from pramdsl.values.order import joint_keys, sign
from pramdsl.values.packing import pack, pack_segments
from pramdsl.values.segments import Segments

Target = TypeVar("Target")

_TUPLES, _SETS = Family(3), Family(4)


class Compound(Kind):
    """A value whose rows are the rows of its `parts`, and that is ordered by them in turn."""

    __slots__ = ()

    def with_parts(self, parts: list[Any]) -> Value:
        """A value like this one, but made of these parts."""
        return type(self)(*parts)

    def is_uniform(self) -> bool:
        return all(map(is_uniform, parts_of(self)))

    def take(self, rows: Index) -> Any:
        return _rebuilt(self, [take(part, rows) for part in parts_of(self)])

    def scatter(self, pieces: Sequence[tuple[Ints, Any]], size: int) -> Any:
        table = [[(rows, part) for part in parts_of(value)] for rows, value in pieces]
        return _rebuilt(self, [scatter(each, size) for each in zip(*table, strict=True)])

    def overwrite(self, size: int, rows: Ints, values: Any) -> Any:
        parts = zip(parts_of(self), parts_of(values), strict=True)
        return _rebuilt(values, [overwrite(old, size, rows, new) for old, new in parts])

    def compare(self, other: Any, size: int) -> Any:
        mine, theirs = parts_of(self), parts_of(other)
        result: Any = (len(mine) > len(theirs)) - (len(mine) < len(theirs))
        for a, b in reversed(list(zip(mine, theirs, strict=False))):
            first = sign(a, b, size)
            result = first + (first == 0) * result
        return result

    def keys(self, size: int) -> Ints:
        return pack([keys(part, size) for part in parts_of(self) if not is_uniform(part)])


def _rebuilt(value: Any, parts: list[Value]) -> Any:
    methods: Any = KINDS[type(value)]
    return methods.with_parts(value, parts)


class Tuple(tuple[Value, ...], Compound, stands_for=tuple):
    __slots__ = ()
    noun, fits_in_sets = "tuple", True

    def parts(self) -> Sequence[Value]:
        return self

    def with_parts(self, parts: list[Any]) -> Value:
        return type(self)(parts)

    def kind(self) -> object:
        return tuple, len(self)

    def is_uniform(self) -> bool:
        return Ints not in map(type, self) and all(map(is_uniform, self))

    def take(self, rows: Index) -> Any:
        return type(self)([take(part, rows) for part in self])

    def family(self) -> Family:
        return _TUPLES

    def keys_across(self, runs: Sequence[tuple[Any, int]], size: int) -> Ints:
        # A shorter tuple is padded with parts that come before every real one.
        padded = [
            concatenate([((1, t[k]) if k < len(t) else (0, None), count) for t, count in runs])
            for k in range(max(len(t) for t, _ in runs))
        ]
        return keys(tuple(padded), size)

    def show(self, most: int) -> str:
        return f"({', '.join(show(part, most) for part in self)})"

    def to_items(self, size: int, how: Conversion) -> list[Any]:
        rows = zip(*[to_items(part, size, how) for part in self], strict=True)
        return list(rows if how.make_tuple is tuple else map(how.make_tuple, rows))


class Graph(Tuple):
    """A pair (V, E) that is known to be a graph, even if it has no edges to show for it."""

    __slots__ = ()

    @property
    def has_arcs(self) -> bool:
        """Whether it is a digraph, whose edges are pairs. Without any edges it is both kinds."""
        return isinstance(self[1], Sets) and isinstance(self[1].members, tuple)


@define(eq=False)
class Handle(Compound, Generic[Target]):
    """A procedure, or the instances of an array that `index` picks."""

    is_reference, fits_in_cells = True, False
    keys = Kind.keys
    target: Target
    index: Index = 0
    #: The date of the latest news that chose it, or that went into the bounds of a view.
    date: int = LEAST

    def parts(self) -> Sequence[Value]:
        return (self.index,)

    def with_parts(self, parts: list[Any]) -> Value:
        return Handle(self.target, parts[0], self.date)

    def take(self, rows: Index) -> Any:
        return Handle(self.target, take_index(self.index, rows), self.date)

    def scatter(self, pieces: Sequence[tuple[Ints, Any]], size: int) -> Any:
        return Compound.scatter(self, pieces, size).no_older(max(each.date for _, each in pieces))

    def overwrite(self, size: int, rows: Ints, values: Any) -> Any:
        return Compound.overwrite(self, size, rows, values).no_older(self.date)

    def no_older(self, date: int) -> Self:
        return evolve(self, date=date) if date > self.date else self

    def kind(self) -> object:
        return self.target

    def show(self, most: int) -> str:
        return str(self.target)

    def identity(self) -> Value:
        return self.index


def identity_of(value: Value) -> Value:
    """What tells rows apart. Arrays have no order, but their instances have numbers."""
    return value.identity() if isinstance(value, Handle) else value


@define(eq=False)
class Sets(Kind):
    """Row r is the set that segment `index[r]` of `members` holds, ascending and without repeats.

    Rows may name the same segment, which is how a set is shared without being copied.
    """

    noun, is_reference, fits_in_sets = "set", True, True
    segments: Segments
    members: Value
    index: Index

    @property
    def sizes(self) -> Index:
        return take_index(self.segments.sizes, self.index)

    def is_uniform(self) -> bool:
        return not isinstance(self.index, Ints)

    def take(self, rows: Index) -> Sets:
        if type(self) is Sets and type(self.index) is int:
            return self
        return Sets(self.segments, self.members, take_index(self.index, rows))

    def scatter(self, pieces: Sequence[tuple[Ints, Sets]], size: int) -> Sets:
        if all(s.segments is self.segments and s.members is self.members for _, s in pieces):
            index = scatter_ints([(rows, sets.index) for rows, sets in pieces], size)
            return Sets(self.segments, self.members, index)
        indices, sizes, members, count = [], [], [], 0
        for rows, sets in pieces:
            sets = compact(sets)
            shifted = Ints.progression(count, 1, sets.segments.count)
            indices.append((rows, take_index(shifted, sets.index)))
            sizes.append(vector(sets.segments.sizes, sets.segments.count))
            members.append((sets.members, sets.segments.total))
            count += sets.segments.count
        segments = Segments.of_sizes(Ints(np.concatenate(sizes)), count)
        return Sets(segments, concatenate(members), scatter_ints(indices, size))

    def overwrite(self, size: int, rows: Ints, values: Any) -> Value:
        return self.scatter([(naturals(size), self), (rows, values)], size)

    def members_held(self) -> int:
        return self.segments.total

    def family(self) -> Family:
        return _SETS

    def compare(self, other: Sets, size: int) -> Any:
        if self.sizes == 0 or other.sizes == 0:
            return sign(self.sizes, other.sizes, size)
        if self.is_uniform() and other.is_uniform():
            a, b = joint_keys(self, 1, other, 1)
            return sign(int(a[0]), int(b[0]), 1)
        a, b = joint_keys(self, size, other, size)
        return np.sign(a - b)

    def keys(self, size: int) -> Ints:
        sets = compact(self)
        of_segments = pack_segments(keys(sets.members, sets.segments.total), sets.segments)
        return Ints(vector(take_index(of_segments, sets.index), size))

    def show(self, most: int) -> str:
        assert isinstance(self.index, int)
        start, stop = self.segments.offsets[self.index : self.index + 2].tolist()
        members = [show(take(self.members, r), most) for r in range(start, stop)[:most]]
        return f"{{{abridge(members, stop - start)}}}" if members else "∅"

    def to_items(self, size: int, how: Conversion) -> list[Any]:
        sets, make = compact(self), how.make_set
        members = to_items(sets.members, sets.segments.total, how)
        made = [make(members[a:b]) for a, b in pairwise(sets.segments.offsets.tolist())]
        return [made[segment] for segment in vector(sets.index, size).tolist()]


EMPTY = Sets(Segments.of_sizes(0, 1), NO_MEMBERS, 0)


def compact(sets: Sets) -> Sets:
    """The same sets without the segments that no row names. Shared sets stay shared."""
    index, segments = sets.index, sets.segments
    if segments.count == 1 and not isinstance(index, Ints):
        return sets
    used: Index
    if isinstance(index, Ints) and index.distinct:
        used, count, index = index, index.size, naturals(index.size)
    else:
        used, count, index = distinct_values(index)
    if count == segments.count:
        return sets
    picked, rows = segments.pick(used, count)
    return Sets(picked, take(sets.members, rows) if picked.total else NO_MEMBERS, index)
