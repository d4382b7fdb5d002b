"""The algebra of sets, for all rows at once.

No operation copies a set that its rows share unless the result needs it: the smaller operand is
laid out flat, and each of its members is looked up in the other.
"""

from __future__ import annotations

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.values import order
from pramdsl.values.arithmetic import add, multiply
from pramdsl.values.columns import NO_MEMBERS, concatenate, unmixed
from pramdsl.values.compounds import EMPTY, Sets, compact
from pramdsl.values.indices import INTEGERS, bounds_of, is_integer, raw, take_index, vector
from pramdsl.values.integers import (
    NARROW,
    Index,
    Ints,
    Vector,
    are_among,
    ascends,
    naturals,
    run_starts,
    where,
)
from pramdsl.values.kind import (
    KINDS,
    Value,
    check_storable,
    describe,
    family,
    is_uniform,
    keys,
    mismatch,
    take,
)
from pramdsl.values.masks import every, some
from pramdsl.values.segments import Segments


def total(counts: Index, rows: int) -> int:
    return int(np.add.reduce(counts.data)) if isinstance(counts, Ints) else counts * rows


def flatten(sets: Sets, rows: int) -> tuple[Segments, Value]:
    """Every row's members, end to end."""
    index = sets.index
    in_place = rows == 1 or (isinstance(index, Ints) and (index.start, index.stride) == (0, 1))
    if in_place and sets.segments.count == rows:
        return sets.segments, sets.members
    segments, sources = sets.segments.pick(index, rows)
    return segments, take(sets.members, sources) if segments.total else NO_MEMBERS


def member(sets: Sets, place: Index) -> Value:
    """The member at `place`, counted from 0, of each row's set."""
    offsets = sets.segments.offsets
    rows = offsets[sets.index.selector if isinstance(sets.index, Ints) else sets.index] + raw(place)
    return take(sets.members, Ints(rows, 0, sets.segments.total) if rows.ndim else int(rows))


def of_segments(segments: Segments, members: Value) -> Sets:
    """One set for each segment, whose members already ascend."""
    index = 0 if segments.count == 1 else naturals(segments.count)
    return Sets(segments, members if segments.total else NO_MEMBERS, index)


def build(owners: Index, members: Value, size: int, rows: int) -> Sets:
    """One set for each of `rows` owners, from `size` members in any order."""
    return gather_members(owners, members, size, rows)[0]


def gather_members(
    owners: Index, members: Value, size: int, rows: int, merging: bool = False
) -> tuple[Sets, bool]:
    """As `build`, but also says if the members came in order. `merging` promises few runs."""
    if not size:
        return EMPTY, True
    check_members(members)
    in_order = True
    if size > 1 and not _plainly_ascending(owners, members, rows):
        ordered = keys(members if rows == 1 else (owners, members), size).data
        if not every(ordered[1:] > ordered[:-1]):
            in_order = every(ordered[1:] >= ordered[:-1])
            if in_order:
                places = run_starts(ordered).nonzero()[0]
            else:
                places = ordered.argsort(kind="stable" if merging else None)
                places = places[run_starts(ordered.take(places))]
            kept = Ints(places, 0, size - 1, True)
            owners, members, size = take_index(owners, kept), take(members, kept), kept.size
    if isinstance(members, Ints) and rows == 1 and not members.stride:
        members = Ints(members.data, members.at(0), members.at(size - 1), True)
    return of_segments(Segments.of_owners(owners, size, rows), members), in_order


def _plainly_ascending(owners: Index, members: Value, rows: int) -> bool:
    leading = members if rows == 1 else owners
    while isinstance(leading, tuple):
        leading = leading[0]
    if not isinstance(leading, Ints):
        return False
    # A look at the first part alone may spare a wide column the packing of all its parts.
    is_worth_a_look = leading.size > NARROW and leading is not members
    return leading.stride > 0 or (is_worth_a_look and ascends(leading.data))


def check_members(members: Value) -> None:
    parts = [] if type(members) in INTEGERS else unmixed(members)
    for part in parts:
        if not KINDS[type(part)].fits_in_sets:
            raise mismatch("a set holds integers, characters, tuples or sets", part)
        if part is not parts[0] and family(part) != family(parts[0]):
            message = f"one set cannot hold both {describe(parts[0])} and {describe(part)}"
            raise PramError("type", message, hint="an edge is {u, v}, and a pair is (u, v)")
        check_storable(part)


def literal(members: list[Value], rows: int) -> Sets:
    """`{a, b, …}` in each row."""
    if len(members) == 1:
        return singletons(members[0], rows)
    if all(is_uniform(each) for each in members):
        rows = 1
    if len(members) == 2 and is_integer(members[0]) and is_integer(members[1]):
        u, v = vector(members[0], rows), vector(members[1], rows)
        if every(u != v):
            ends = np.empty(2 * rows, dtype=np.int64)
            ends[0::2], ends[1::2] = np.minimum(u, v), np.maximum(u, v)
            (a, b), (c, d) = bounds_of(members[0]), bounds_of(members[1])
            return of_segments(Segments.of_sizes(2, rows), Ints(ends, min(a, c), max(b, d)))
    width = len(members)
    by_row = Ints(naturals(width * rows).data.reshape(width, rows).T.ravel(), 0, width * rows, True)
    flat = take(concatenate([(each, rows) for each in members]), by_row)
    return build(Segments.of_sizes(width, rows).owners, flat, width * rows, rows)


def singletons(value: Value, rows: int) -> Sets:
    check_members(value)
    return of_segments(Segments.of_sizes(1, 1 if is_uniform(value) else rows), value)


def unpack(value: Value, width: int, need: str) -> list[Value]:
    """The `width` parts of a tuple, or the `width` members of each set in ascending order."""
    if isinstance(value, tuple) and len(value) == width:
        return list(value)
    if not isinstance(value, Sets):
        raise mismatch(need, value)
    if value.segments.sizes != width:
        if some(wrong := raw(value.sizes) != width):
            raise mismatch(need, take(value, int(np.argmax(wrong))))
        return [member(value, place) for place in range(width)]
    firsts = multiply(value.index, width)
    return [take(value.members, add(firsts, place)) for place in range(width)]


def contains(sets: Sets, items: Value, size: int) -> Vector:
    """Whether each of `size` items is in the set of its row."""
    are_integers = is_integer(sets.members) and is_integer(items)
    if sets.segments.total > NARROW or not are_integers:
        sets = compact(sets)
    segments = sets.segments
    if not segments.total or not size:
        return np.zeros(size, dtype=np.bool_)
    if not are_integers:
        order.check_comparable([sets.members, items], ordered=False)
    known, asked = sets.members, items
    if segments.count > 1:
        known, asked = (segments.owners, known), (sets.index, asked)
    return are_among(*order.joint_keys(known, segments.total, asked, size))


def keep(segments: Segments, members: Value, kept: Ints) -> Sets:
    """The sets that are left of flattened ones when only the ascending rows `kept` stay."""
    if kept.size == segments.total:
        return of_segments(segments, members)
    owners = take_index(segments.owners, kept)
    return of_segments(Segments.of_owners(owners, kept.size, segments.count), take(members, kept))


def _look_up(left: Sets, right: Sets, rows: int) -> tuple[Segments, Value, Vector]:
    """`left` laid flat, and which of its members are in `right`."""
    segments, members = flatten(left, _distinct_rows(left, right, rows))
    return segments, members, contains(right.take(segments.owners), members, segments.total)


def _distinct_rows(left: Sets, right: Sets, rows: int) -> int:
    return 1 if is_uniform(left) and is_uniform(right) else rows


def union(left: Sets, right: Sets, rows: int) -> Sets:
    if not total(right.sizes, rows):
        return left
    if not total(left.sizes, rows):
        return right
    rows = _distinct_rows(left, right, rows)
    (first, a), (second, b) = flatten(left, rows), flatten(right, rows)
    members = concatenate([(a, first.total), (b, second.total)])
    owners = concatenate([(s.owners, s.total) for s in (first, second)]) if rows > 1 else 0
    assert is_integer(owners)
    return gather_members(owners, members, first.total + second.total, rows, merging=True)[0]


def intersection(left: Sets, right: Sets, rows: int) -> Sets:
    left_is_small = raw(left.sizes) <= raw(right.sizes)
    if not some(left_is_small):
        left, right = right, left
    elif not every(left_is_small):
        ways = where(left_is_small), where(~left_is_small)
        pieces = [(way, intersection(left.take(way), right.take(way), way.size)) for way in ways]
        return pieces[0][1].scatter(pieces, len(left_is_small))
    segments, members, found = _look_up(left, right, rows)
    return keep(segments, members, where(found))


def difference(left: Sets, right: Sets, rows: int) -> Sets:
    if not total(right.sizes, rows):
        return left
    segments, members, found = _look_up(left, right, rows)
    return keep(segments, members, where(~found))


def is_subset(left: Sets, right: Sets, rows: int) -> bool | Vector:
    answer: bool | Vector = raw(intersection(left, right, rows).sizes) == raw(left.sizes)
    return answer
