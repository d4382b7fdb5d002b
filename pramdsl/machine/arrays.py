"""The cells of one array.

An array that is private, or that belongs to a call made by many processors, has an instance for
each. The instance is then one more subscript, in front; a *point* is subscripts in that form.

Cells lie in *slots* that ascend with their points. While the written cells fill a fair share of
their box, the slot is the row-major address. Otherwise it is the place of that address in a
sorted list of keys, so that memory follows the cells written.
"""

from __future__ import annotations

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.machine.bounds import Declaration, Ends, choose, outside, volume
from pramdsl.machine.boxes import Box, Point
from pramdsl.machine.contents import Contents, segment_ends, volumes
from pramdsl.machine.ledger import ALWAYS
from pramdsl.values.arithmetic import whole
from pramdsl.values.columns import NO_MEMBERS, concatenate, overwrite, scatter
from pramdsl.values.indices import as_column, take_index, vector
from pramdsl.values.integers import (
    Index,
    Ints,
    Vector,
    gather,
    naturals,
    places_in,
    run_starts,
    where,
)
from pramdsl.values.kind import UNSET, Value, is_scalar, members_held, take
from pramdsl.values.masks import every, some
from pramdsl.values.segments import Segments

#: An array is dense while its box has at most this many slots for each cell, plus `SMALL`.
SPARSENESS = 8
SMALL = 4096

_NO_BOX, _NO_MARKS = Box((), ()), np.zeros(0, dtype=np.bool_)


class Array:
    def __init__(self, name: str, instances: int = 1) -> None:
        self.name = name
        self.instances = instances
        #: An input's declared subscripts, outside which nothing may be written.
        self.bounds: Box | None = None
        #: The same for an array that was declared with `let`.
        self.declared: Declaration | None = None
        #: Whether a variable holds it. The result of a call or a collective is held by none.
        self.is_held = False
        #: The date of the latest news that decided which cells there are, and of the latest write.
        self.date = self.written = ALWAYS
        #: Whether no cells have been added side by side since they were last counted.
        self.is_counted = True
        #: It is the copy that `A if c else B` made, so that writes to it reach neither array.
        self.is_stand_in = False
        #: It is a graph's weights, so a cell that it lacks is an edge that the graph lacks.
        self.holds_weights = False
        #: For a pool, the arrays that it stands for, each with the first of its instances here.
        self.sources: dict[Array, int] = {}
        self.clear()

    def __str__(self) -> str:
        return f"the array {self.name}"

    def name_of(self, instance: Index) -> str:
        """What the program calls one instance."""
        for source, first in reversed(self.sources.items()):
            if isinstance(instance, int) and instance >= first:
                return source.name_of(instance - first)
        return self.name

    def clear(self) -> None:
        #: The number of subscripts, which the first write settles.
        self.rank = len(self.limits(0)) if self.bounds or self.declared else 0
        self.count = 0
        #: The smallest box around the written points, and whether all of it is written.
        self.hull: Box | None = None
        self.is_full = False
        self._box = _NO_BOX
        self._keys: Vector | None = None
        self._written: Vector = _NO_MARKS
        self._cells: Value = NO_MEMBERS
        #: The latest read. Repeating it gives the same column, whose bounds are already known.
        self._recent: tuple[Index, Value] | None = None

    @property
    def weight(self) -> int:
        """The cells of memory that it takes, with the members of its sets."""
        return self.count if type(self._cells) is Ints else self.count + members_held(self._cells)

    @property
    def holds_sets(self) -> bool:
        return not is_scalar(self._cells)

    @property
    def everyone(self) -> Index:
        """All the instances."""
        return naturals(self.instances) if self.instances > 1 else 0

    @property
    def has_holes(self) -> bool:
        """Whether some instance lacks a cell between its lowest subscripts and its highest."""
        if self.is_full or self.instances == 1:
            return bool(self.count) and not self.is_full
        point = self._entries()[1]
        return bool(volumes(self._by_instance(point), point).sum() > self.count)

    def renew(self, instances: int, date: int, is_counted: bool) -> None:
        """So many instances have been replaced whole, by arrays of which this is known."""
        if instances < self.instances:
            date, is_counted = max(date, self.date), is_counted and self.is_counted
        self.date, self.is_counted = date, is_counted

    def declare(self, instance: Index, rows: int, bounds: Declaration) -> None:
        """Give bounds to so many distinct instances, which have no cells."""
        rank = len(bounds.ends)
        if rows < self.instances:
            if self.rank not in (0, rank):
                raise self._other_rank(rank)
            before = self.declared or Declaration.unbounded(rank)
            bounds = before.changed(self.instances, instance, bounds)
        self.declared, self.rank = bounds, rank

    def _other_rank(self, rank: int) -> PramError:
        message = f"{self.name} has {self.rank} subscripts for other processors, not {rank}"
        return PramError("type", message)

    def limits(self, instance: Index) -> Ends:
        """The bounds outside which nothing may be written, if there are any."""
        if self.bounds:
            return list(zip(self.bounds.lows, self.bounds.highs, strict=True))
        return self.declared.of(instance) if self.declared else []

    def is_bounded(self, instance: Index) -> bool | Vector:
        return self.declared.covers(instance) if self.declared else self.bounds is not None

    def ends(self, instance: Index) -> Ends:
        """The bounds that were declared, or else the lowest and highest subscripts of its cells."""
        is_declared = self.declared is not None and self.declared.covers(instance)
        if every(is_declared) or (self.bounds and self.count == self.bounds.volume):
            return self.limits(instance)
        written = self._written_ends(instance)
        if self.declared is None:
            return written
        return [
            (choose(is_declared, low, first), choose(is_declared, high, last))
            for (low, high), (first, last) in zip(self.limits(instance), written, strict=True)
        ]

    def _written_ends(self, instance: Index) -> Ends:
        if self.hull is None or not self.count:
            return [(1, 0)] * self.rank
        if self.instances == 1 or (self.is_full and self.hull.shape[0] == self.instances):
            return Ends(zip(self.hull.lows, self.hull.highs, strict=True))[-self.rank :]
        point = self._entries()[1]
        segments = self._by_instance(point)
        ends = segment_ends(segments, point[1:])
        return [(take_index(low, instance), take_index(high, instance)) for low, high in ends]

    def size(self, instance: Index) -> Index:
        """The cells that were declared, or else those that were written."""
        if self.declared is None:
            return self.lengths(instance)
        is_declared, spanned = self.declared.covers(instance), volume(self.ends(instance))
        return (
            spanned if every(is_declared) else choose(is_declared, spanned, self.lengths(instance))
        )

    def is_private(self, point: Point) -> bool:
        """Whether each processor is in an instance of its own, where it can meet no other."""
        return self.instances > 1 and isinstance(point[0], Ints) and point[0].is_distinct()

    def point(self, instance: Index, subscripts: list[Index]) -> list[Index]:
        return subscripts if self.instances == 1 else [instance, *subscripts]

    def points(self, instance: Index, contents: Contents) -> list[Index]:
        """Where the cells of `contents` lie if its segments are these instances."""
        return self.point(take_index(instance, contents.segments.owners), contents.subscripts)

    def strays(self, point: Point) -> bool | Vector:
        """The rows whose point lies outside the bounds, for an array that has some."""
        return outside(point[-self.rank :], self.limits(point[0] if self.instances > 1 else 0))

    def find(self, point: Point, size: int) -> Index | None:
        """The slots of written points, or None if any is not written."""
        if self.hull is None or not self.hull.holds(point):
            return None
        if self._keys is not None:
            slots, found = self._search(point, size)
            return slots if every(found) else None
        slots = self._box.number(point)
        if self.is_full:
            return slots
        written = gather(self._written, slots) if isinstance(slots, Ints) else self._written[slots]
        return slots if every(written) else None

    def _search(self, point: Point, size: int) -> tuple[Index, Vector]:
        assert self._keys is not None
        is_column = any(isinstance(index, Ints) for index in point)
        keys = self._box.keys(point, size if is_column else 1)
        places = places_in(self._keys, keys)
        found = places < len(self._keys)
        found[found] = self._keys[places[found]] == keys[found]
        return Ints(places, 0, len(self._keys)) if is_column else int(places[0]), found

    def has(self, point: Point, size: int) -> Vector:
        """Which of the points are written."""
        found = np.zeros(size, dtype=np.bool_)
        inside = where(~self.hull.outside(point, size)) if self.hull and self.count else naturals(0)
        if inside.size:
            point = [take_index(index, inside) for index in point]
            if self._keys is None:
                found[inside.selector] = self._written[vector(self._box.number(point), inside.size)]
            else:
                found[inside.selector] = self._search(point, inside.size)[1]
        return found

    def between(self, lowest: Point, highest: Point, size: int) -> tuple[Vector, Vector]:
        """For each row, the first and the number of some slots that hold all the cells of a box."""
        assert self.hull is not None
        low, high = (
            self._box.keys(self.hull.nearest(end, size), size) for end in (lowest, highest)
        )
        if self._keys is None:
            return low, high - low + 1
        firsts = self._keys.searchsorted(low)
        return firsts, self._keys.searchsorted(high, side="right") - firsts

    def written_among(self, slots: Ints) -> tuple[Ints, list[Index]]:
        """The places of the slots that hold a cell, and the points of those."""
        places = where(gather(self._written, slots))
        if self._keys is None:
            return places, self._box.point(slots.take(places))
        return places, self._box.point_of_keys(gather(self._keys, slots.take(places)))

    def first_unwritten(self, point: Point, size: int) -> int:
        """The first row for which `find` fails."""
        low, high = 0, size
        while high - low > 1:
            middle = (low + high) // 2
            rows = Ints.progression(low, 1, middle - low)
            if self.find([take_index(index, rows) for index in point], rows.size) is None:
                high = middle
            else:
                low = middle
        return low

    def get(self, slots: Index) -> Value:
        if self._recent is None or self._recent[0] is not slots:
            self._recent = slots, take(self._cells, slots)
        return self._recent[1]

    def peek(self, point: Point) -> Value:
        """A fast read of one cell of a dense array. `UNSET` sends the caller to `find`."""
        slot = self._box.address_of(point) if self._keys is None and self.count else None
        if slot is None or not self._written.item(slot):
            return UNSET
        return self._cells.at(slot) if type(self._cells) is Ints else take(self._cells, slot)

    def cell(self, point: Point) -> Value:
        """One cell of any array, or `UNSET` if it was not written."""
        if self._keys is None:
            return self.peek(point)
        slot = self.find(point, 1)
        return UNSET if slot is None else self.get(slot)

    def poke(self, point: Point, value: Value) -> int | None:
        """A fast write of one integer. It gives the cells gained, or None if `put` must do it."""
        slot = self._box.address_of(point) if self._keys is None and self.count else None
        if slot is None or type(value) is not int or type(self._cells) is not Ints:
            return None
        is_new = not self._written.item(slot)
        if is_new:
            if self.bounds or self.hull is None or (self.declared and self.strays(point)):
                return None
            self._written[slot], self.hull = True, self.hull | Box.around(point)
            self.count += 1
            self.is_full = self.count == self.hull.volume
        self._recent = None
        self._cells.write(slot, value)
        return int(is_new)

    def allot(self, point: Point, size: int) -> Index:
        """The slots of points that are about to be written, after making room for them."""
        if self.hull is None or not self.hull.holds(point):
            hull = Box.around(point) | self.hull if self.hull else Box.around(point)
            if self.hull is None or not (
                self._box.holds(hull.lows) and self._box.holds(hull.highs)
            ):
                self._move(hull.padded(self.hull), hull.volume, size)
            self.hull, self.is_full = hull, False
        if self._keys is not None and self._is_cheap(self.hull.volume, size):
            self._move(self.hull.padded(None), self.hull.volume, size)
        if self._keys is None:
            return self._box.number(point)
        slots, found = self._search(point, size)
        if every(found):
            return slots
        self._insert(np.sort(self._box.keys(point, len(found))[~found]))
        return self._search(point, size)[0]

    def adopt(self, box: Box, keys: Vector, values: Value) -> None:
        """Take over, as the first cells, a column that lies at these ascending keys of a box."""
        self.hull, self._box, self._keys, self._cells = box, box, keys, values
        self.count, self.is_full = len(keys), len(keys) == box.volume
        self._written = np.ones(self.count, dtype=np.bool_)

    def _is_cheap(self, volume: int, incoming: int) -> bool:
        return volume <= SPARSENESS * (self.count + incoming) + SMALL

    def _move(self, box: Box, needed: int, incoming: int) -> None:
        """Lay the cells out again in a larger box."""
        is_dense = self._is_cheap(needed, incoming)
        if is_dense and self.count and self.hull and self._keys is None and len(box.lows) == 1:
            # A vector moves in one stretch, with its holes.
            stretch = Ints.progression(self.hull.lows[0], 1, self.hull.volume)
            old, new = (as_column(each.number([stretch])) for each in (self._box, box))
            self._relocate(old, new, box.volume, self._written[old.selector])
        elif is_dense:
            old, point = self._entries()
            self._relocate(old, as_column(box.number(point)) if point else old, box.volume)
            self._keys = None
        else:
            old, point = self._entries()
            self._keys = box.keys(point or [naturals(0)] * len(box.lows), self.count)
            self._relocate(old, naturals(self.count), self.count)
        self._box = box

    def _insert(self, ascending: Vector) -> None:
        assert self._keys is not None
        new, old = ascending[run_starts(ascending)], self._keys
        places = old.searchsorted(new)
        is_old = np.ones(len(old) + len(new), dtype=np.bool_)
        is_old[places + np.arange(len(new))] = False
        self._keys = np.insert(old, places, new)
        self._relocate(naturals(len(old)), where(is_old), len(is_old))

    def _relocate(self, old: Ints, new: Ints, capacity: int, marks: bool | Vector = True) -> None:
        self._written, self._recent = np.zeros(capacity, dtype=np.bool_), None
        if self.count:
            self._written[new.selector] = marks
            self._cells = scatter([(new, take(self._cells, old))], capacity)

    def put(self, slots: Index, values: Value) -> None:
        """Write to distinct slots that `allot` gave."""
        rows, capacity, self._recent = as_column(slots), len(self._written), None
        if self.count:
            self._cells = overwrite(self._cells, capacity, rows, values)
        else:
            self._cells = scatter([(rows, values)], capacity)
        if not self.is_full:
            assert self.hull is not None
            selector, written = rows.selector, self._written
            if self.count and rows.size * SPARSENESS < capacity:
                self.count += rows.size - int(np.count_nonzero(written[selector]))
                written[selector] = True
            else:
                written[selector] = True
                self.count = int(np.count_nonzero(written)) if self.count else rows.size
            self.is_full = self.count == self.hull.volume

    def _entries(self) -> tuple[Ints, list[Index]]:
        """The slots of all written cells, and their points."""
        if self.hull is None or not self.count:
            return naturals(0), []
        if self._keys is not None:
            return naturals(self.count), self._box.point_of_keys(self._keys)
        if self.is_full and len(self.hull.lows) == 1:
            slots = Ints.progression(self.hull.lows[0] - self._box.lows[0], 1, self.count)
        else:
            slots = where(self._written)
        return slots, self._box.point(slots)

    def _by_instance(self, point: list[Index]) -> Segments:
        owners = point[0] if point and self.instances > 1 else 0
        return Segments.of_owners(owners, self.count, self.instances)

    def lengths(self, instance: Index) -> Index:
        if self.instances == 1:
            return self.count
        return take_index(self._by_instance(self._entries()[1]).sizes, instance)

    def contents(self, instance: Index, rows: int) -> Contents:
        slots, point = self._entries()
        if self.instances == rows == 1 and self.count:
            return Contents(Segments.of_sizes(self.count, 1), point, take(self._cells, slots))
        segments, chosen = self._by_instance(point).pick(instance, rows)
        if not segments.total:
            return Contents(segments, [], NO_MEMBERS)
        subscripts = [take_index(index, chosen) for index in point[-self.rank :]]
        return Contents(segments, subscripts, take(self._cells, slots.take(chosen)))

    def replace(self, instance: Index, contents: Contents) -> None:
        """Give the distinct instances the cells of `contents` and no others, and no bounds."""
        size = contents.segments.total
        point = self.points(instance, contents)
        values, rank = contents.values, len(contents.subscripts)
        is_partial = contents.segments.count < self.instances
        if self.declared and is_partial:
            self.declare(instance, 0, Declaration.unbounded(self.rank))
        if self.declared and not (is_partial and some(self.is_bounded(self.everyone))):
            self.declared = None
        if is_partial and size and rank != self.rank and (self.count or self.declared):
            raise self._other_rank(rank)
        if is_partial and self.count:
            slots, old = self._entries()
            replaced = vector(instance, contents.segments.count)
            kept = where(~np.isin(vector(old[0], self.count), replaced))
            point = [
                whole(concatenate([(take(was, kept), kept.size), (now, size)]), "a subscript")
                for was, now in zip(old, point if size else old, strict=True)
            ]
            values = concatenate([(self.get(slots.take(kept)), kept.size), (values, size)])
            size, rank = size + kept.size, self.rank
        self.clear()
        if size:
            self.rank = rank
            self.put(self.allot(point, size), values)
