"""Whole sets and arrays as the operands of collectives."""

from __future__ import annotations

import numpy as np
from attrs import define

from pramdsl.diagnostics import PramError
from pramdsl.interpreter import algebra
from pramdsl.interpreter.news import passed_on
from pramdsl.interpreter.scope import is_array
from pramdsl.limits import Limits
from pramdsl.machine.arrays import Array
from pramdsl.machine.bounds import first_row, outside, show_ends
from pramdsl.machine.boxes import Box
from pramdsl.machine.charges import is_sparse
from pramdsl.machine.conflicts import Meeting
from pramdsl.machine.contents import Contents, segment_ends, volumes
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.slices import View, date_of, ends_of, has_fixed_size, size_of
from pramdsl.values import sets
from pramdsl.values.arithmetic import add, subtract, whole
from pramdsl.values.columns import NO_MEMBERS, concatenate, put
from pramdsl.values.compounds import Handle, Sets, compact
from pramdsl.values.convert import Grid
from pramdsl.values.indices import (
    all_distinct,
    as_index,
    distinct_values,
    extent,
    raw,
    take_index,
    vector,
)
from pramdsl.values.integers import Index, Ints, Vector, ranks, run_starts
from pramdsl.values.kind import UNSET, Like, Value, is_uniform, keys, show, take
from pramdsl.values.masks import some
from pramdsl.values.segments import Segments


@define(eq=False)
class Operand(Sets):
    """Each different set or array once, as a segment. An array's `members` keep their order."""

    #: The array, and the subscripts of its values; None for a set.
    array: Array | None = None
    subscripts: list[Index] | None = None
    #: What is known about an array's number of cells, as in `Array`.
    date: int = ALWAYS
    is_counted: bool = True
    #: For a slice, where the members lie in the array.
    slots: Ints | None = None

    @classmethod
    def of(
        cls, machine: Machine, value: Value, rows: int, user: str, at_once: bool = True
    ) -> Operand:
        """Charges for the cells that processors have in common, if they use them all `at_once`.

        A set was charged for when it was named.
        """
        operand = cls.unpaid(machine.limits, value, rows, user)
        if not is_array(value):
            return operand
        if operand.slots is not None:
            machine.pay.for_placing_cells(operand.sizes, rows, date_of(value))
            if at_once and rows > 1:
                operand._share_cells(machine, operand.slots, value.index, rows)
        elif at_once:
            machine.pay.for_shared_array(value.index, operand.sizes, rows)
        return operand

    @classmethod
    def unpaid(cls, limits: Limits, handle: Value, rows: int, user: str) -> Operand:
        if not is_array(handle):
            given = compact(algebra.as_set(handle, f"{user} needs a set or an array"))
            return cls(given.segments, given.members, given.index)
        array = handle.target
        if not isinstance(handle, View):
            used, count, index = distinct_values(handle.index)
            all_of = array.contents(used, count)
            known = date_of(handle), array.is_counted
            return cls(all_of.segments, all_of.values, index, array, all_of.subscripts, *known)
        views, runs = handle.runs(rows)
        segments, subscripts, slots = views.cells(runs.count, limits)
        values = array.get(slots) if slots.size else NO_MEMBERS
        is_complete = not some(raw(segments.sizes) != raw(size_of(views)))
        if not is_complete:
            _check_reach(views)
        date = handle.date if is_complete else max(handle.date, array.date)
        cut = None if handle.is_whole else slots
        return cls(segments, values, runs.owners, array, subscripts, date, is_complete, cut)

    def _share_cells(self, machine: Machine, slots: Ints, instances: Index, rows: int) -> None:
        segments = self.segments
        if machine.pay.needs.has_concurrent_reads or not slots.size:
            return
        if segments.count < rows or not slots.is_distinct():
            users = take_index(
                Segments.of_owners(self.index, rows, segments.count).sizes, segments.owners
            )
            crowds = np.bincount(ranks(slots)[1].data, weights=vector(users, slots.size))
            is_filled = vector(self.sizes, rows) > 0
            firsts = slots.data[segments.offsets[vector(self.index, rows)[is_filled]]]
            are_in_order = _are_in_order(vector(instances, rows)[is_filled], firsts)
            machine.pay.for_overlapping_slices(Ints(crowds.astype(np.int64)), rows, are_in_order)

    def contents(self, rows: int) -> Contents:
        """An array's cells, with a segment for each row."""
        segments, chosen = self.segments.pick(self.index, rows)
        if not segments.total:
            return Contents.empty(rows)
        subscripts = [take_index(index, chosen) for index in self.subscripts or ()]
        return Contents(segments, subscripts, take(self.members, chosen))

    def offsets(self) -> list[Index]:
        """The subscripts, counted from the lowest of each segment."""
        subscripts, owners = self.subscripts or [], self.segments.owners
        ends = zip(subscripts, segment_ends(self.segments, subscripts), strict=True)
        return [subtract(index, take_index(low, owners)) for index, (low, _) in ends]

    def _holes(self, chosen: Vector) -> tuple[Vector, Vector] | None:
        """The cells of the chosen segments and the volumes of their bounds; None if it is full."""
        if self.array is None or self.array.is_full:
            return None
        cells = vector(self.segments.sizes, self.segments.count)
        return cells[chosen], volumes(self.segments, self.subscripts or [])[chosen]

    @property
    def is_sparse(self) -> bool:
        holes = self._holes(np.arange(self.segments.count))
        return holes is not None and bool(is_sparse(*holes).any())

    def put_in_order(self, machine: Machine, rows: int) -> None:
        """Charge for finding out which cell comes after which, as holes make necessary."""
        if holes := self._holes(vector(self.index, rows)):
            machine.pay.for_ordering_cells(*holes)


def _are_in_order(instances: Vector, firsts: Vector) -> bool:
    """Whether the slices of each array stand together, and their first cells never descend.

    Which array comes first in memory is the engine's own business, and plays no part.
    """
    begins = run_starts(instances)
    ascend = np.all(begins[1:] | (firsts[1:] >= firsts[:-1]))
    return bool(ascend) and Ints(instances[begins]).is_distinct()


def _check_reach(view: View) -> None:
    """An array without bounds may grow through a slice, but cannot be read beyond its cells."""
    array, reach = view.target, view.reach()
    ends = array.ends(view.index) or [(1, 0)] * len(view.corner)
    if len(ends) != len(view.corner):
        raise PramError(
            "type", f"{array.name} has changed its number of subscripts since it was cut"
        )
    ends = [(as_index(np.minimum(raw(low), 1)), high) for low, high in ends]
    strays = (outside(reach[0], ends) | outside(reach[1], ends)) & (raw(size_of(view)) > 0)
    row = first_row(strays & (array.is_bounded(view.index) ^ True))
    if row is not None:
        message = f"the slice {show(view.take(row))} is outside {show_ends(array.name, ends, row)}"
        hint = f"write its cells first, or give it bounds with: let {array.name}[…] be a new array"
        raise PramError("out-of-range", f"{message}, as far as it was written", hint=hint)


def _is_slice(handle: Handle[Array]) -> bool:
    return isinstance(handle, View) and not handle.is_whole


def is_fresh(handle: Handle[Array]) -> bool:
    """Whether it is a whole array that no variable holds, and so can be kept without a copy."""
    return not (handle.target.is_held or _is_slice(handle))


def charge_copies(machine: Machine, arrays: list[tuple[Handle[Array], int]]) -> None:
    """Charge for copying arrays, each given with its rows. A fresh one is just kept."""
    owners: list[tuple[Index, int]] = []
    cells, first, date = [], 0, ALWAYS
    for handle, rows in arrays:
        if _is_slice(handle):
            # Each processor has its own cells, once those in common have been handed out.
            cells.append((Operand.of(machine, handle, rows, "a copy").sizes, rows))
            owners.append((Ints.progression(first, 1, rows), rows))
            first += rows
        elif handle.target.is_held:
            owners.append((add(handle.index, first), rows))
            cells.append((handle.target.lengths(handle.index), rows))
            first, date = first + handle.target.instances, max(date, handle.date)
    if total := sum(rows for _, rows in cells):
        instances, lengths = (whole(concatenate(runs), "a size") for runs in (owners, cells))
        machine.pay.for_copy(instances, lengths, total, date)


def chosen(machine: Machine, value: Value, rows: int, date: int) -> Value:
    """A value that news of this date has picked, whose arrays are passed on without a copy.

    A whole array may be kept or read at once, so its cells are told now. A slice pays when used.
    """
    if isinstance(value, tuple):
        return type(value)([chosen(machine, part, rows, date) for part in value])
    if not is_array(value):
        return value
    handle = value.no_older(date)
    if handle.date != ALWAYS and not _is_slice(handle):
        machine.pay.for_chosen_array(handle.target.lengths(handle.index), rows, handle.date)
    return handle


def as_rivals(limits: Limits, value: Like, targets: Index, rows: int) -> Like | Handle[Array]:
    """What processors write to `targets`. Equal arrays for one target become one array, since the
    write rules compare arrays by identity."""
    if not is_array(value) or is_uniform(value) or all_distinct(targets, rows):
        return value
    if isinstance(value, View):
        # A slice that is only passed on may reach beyond the cells that there are.
        segments, subscripts, slots = value.cells(rows, limits)
        values = value.target.get(slots) if slots.size else NO_MEMBERS
    else:
        segments, subscripts, values = value.target.contents(value.index, rows)
    cells = keys((*subscripts, values), segments.total)
    written = sets.build(segments.owners, cells, segments.total, rows)
    meeting = Meeting(keys((targets, written), rows), rows)
    return take(value, meeting.firsts().take(meeting.groups))


def copy_of(limits: Limits, handle: Handle[Array], rows: int) -> tuple[Contents, int, bool]:
    """The cells of each row, the date of their number, and whether they have been counted."""
    if isinstance(handle, View):
        operand = Operand.unpaid(limits, handle, rows, "a copy")
        return operand.contents(rows), operand.date, operand.is_counted
    array = handle.target
    return array.contents(handle.index, rows), date_of(handle), array.is_counted


def measure(machine: Machine, handle: Handle[Array], rows: int) -> int:
    """Let each row learn the size of its array, and give the date of that. A view is known."""
    if isinstance(handle, View):
        return handle.date
    return tell_bounds(machine, handle, rows, max(_count(machine, handle), handle.date))


def tell_bounds(machine: Machine, handle: Handle[Array], rows: int, date: int) -> int:
    if date == ALWAYS or all_distinct(handle.index, rows):
        return date
    machine.pay.for_new_size(handle.index, rows, date)
    return passed_on(machine, date, rows)


def _count(machine: Machine, handle: Handle[Array]) -> int:
    """The date of an array's size. If holes hide that, the cells of all instances are counted."""
    array = handle.target
    declared = array.declared.date if array.declared else ALWAYS
    if array.declared and has_fixed_size(handle):
        return declared
    if array.is_counted or not array.has_holes:
        return max(array.date, declared)
    date = ALWAYS if array.date == declared == ALWAYS else machine.ledger.time
    machine.pay.for_counting_cells(array.lengths(array.everyone), array.instances)
    if not machine.is_checking:
        array.date, array.is_counted = date, True
    return date


def as_view(machine: Machine, handle: Handle[Array], rows: int, rank: int = 1) -> View:
    """Any array as a view. `rank` is for one that has never had a cell."""
    if isinstance(handle, View):
        return handle
    return View.of_whole(handle, ends_of(handle) or [(1, 0)] * rank, measure(machine, handle, rows))


def new_array(
    name: str, contents: Contents, machine: Machine, date: int, is_counted: bool = True
) -> Handle[Array]:
    """An array that no variable holds yet, with an instance for each segment of `contents`."""
    array = Array(name, contents.segments.count)
    array.replace(array.everyone, contents)
    array.date, array.is_counted, array.written = date, is_counted, machine.ledger.latest
    return Handle(array, array.everyone)


def grid_of(handle: Handle[Array], limits: Limits) -> Grid:
    """One instance from its lowest subscripts to its highest, unset cells included."""
    array, contents = handle.target, copy_of(limits, handle, 1)[0]
    size = contents.segments.total
    if has_fixed_size(handle):
        lows, highs = zip(*[(extent(a)[0], extent(b)[0]) for a, b in ends_of(handle)], strict=True)
        box = Box(lows, highs)
    elif size:
        box = Box.around(contents.subscripts)
    else:
        box = array.bounds if array.bounds and not array.bounds.volume else Box((1,), (0,))
    if not box.volume:
        return Grid(box.shape, NO_MEMBERS)
    limits.check("cells", box.volume, f"{array.name} spans {{}} cells when it is written out")
    cells = contents.values if size else UNSET
    if 0 < size < box.volume:
        rows = Ints(vector(box.number(contents.subscripts), size), 0, box.volume, True)
        cells = put(UNSET, box.volume, rows, cells)
    return Grid(box.shape, cells, box.lows)
