"""Arrays that are copied into one: by `++`, as the rows of a matrix, or as one result."""

from __future__ import annotations

from collections.abc import Sequence

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.operands import (
    Operand,
    as_view,
    charge_copies,
    copy_of,
    new_array,
)
from pramdsl.interpreter.scope import is_array
from pramdsl.machine.bounds import first_row
from pramdsl.machine.contents import Contents
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.slices import View
from pramdsl.values import arithmetic
from pramdsl.values.arithmetic import add, whole
from pramdsl.values.columns import Mixed, assemble, split
from pramdsl.values.indices import as_column, raw, take_index
from pramdsl.values.integers import Index, Ints
from pramdsl.values.kind import Piece, Value, mismatch
from pramdsl.values.segments import Segments


def plus_plus(machine: Machine, symbol: str, left: Value, right: Value, rows: int) -> Value:
    """Between numbers, `a ++ b` is a + (+b)."""
    if is_array(left) or is_array(right):
        return join(machine, rows, left, right)
    return arithmetic.calculate("+", left, right)


def join(machine: Machine, rows: int, *values: Value) -> Value:
    parts = []
    for value in values:
        if not is_array(value):
            raise mismatch("only arrays can be joined", value, "one item makes an array as [x]")
        parts.append(part := Operand.of(machine, value, rows, "++"))
        if len(part.subscripts or ()) > 1:
            raise mismatch("only arrays with one subscript can be joined", value)
        part.put_in_order(machine, rows)
    sizes: Index = 0
    for part in parts:
        sizes = add(sizes, part.sizes)
    date = max(part.date for part in parts)
    machine.pay.for_joining(sizes, rows, date)
    segments = Segments.of_sizes(sizes, rows)
    starts: Index = Ints(segments.offsets[:-1]) if rows > 1 else 0
    pieces = []
    for part in parts:
        contents = part.contents(rows)
        pieces.append((_places(starts, contents.segments), contents.values))
        starts = add(starts, part.sizes)
    subscripts = [add(segments.places(), 1)] if segments.total else []
    joined = Contents(segments, subscripts, assemble(pieces, segments.total))
    return new_array("… ++ …", joined, machine, date)


def _places(starts: Index, segments: Segments) -> Ints:
    """Where the cells go if each segment is laid out from its start."""
    return as_column(add(take_index(starts, segments.owners), segments.places()))


def stack(machine: Machine, pieces: Sequence[Piece], matrices: Segments, date: int) -> Value:
    """Each segment of `matrices` is one matrix, and the pieces share out the rows of them all."""
    parts = []
    for rows, value in pieces:
        if not is_array(value):
            raise mismatch("if one item is an array, all must be, as the rows of a matrix", value)
        part = Operand.of(machine, value, rows.size, "a row")
        parts.append((rows, part.contents(rows.size)))
        date = max(date, part.date)
    sizes = whole(assemble([(r, c.segments.sizes) for r, c in parts], matrices.total), "a size")
    firsts = take_index(sizes, take_index(Ints(matrices.offsets), matrices.owners))
    if (row := first_row(raw(sizes) != raw(firsts))) is not None:
        first, other = take_index(firsts, row), take_index(sizes, row)
        raise PramError("type", f"the rows of a matrix have {first} and {other} cells")
    parts = [(rows, contents) for rows, contents in parts if contents.segments.total]
    if len({len(contents.subscripts) for _, contents in parts}) > 1:
        raise PramError("type", "the rows of a matrix differ in their number of subscripts")
    machine.pay.for_stacking(sizes, matrices.total, date)
    cells = Segments.of_sizes(sizes, matrices.total)
    starts = Ints(cells.offsets)
    found = [
        (_places(starts.take(rows), contents.segments), (*contents.subscripts, contents.values))
        for rows, contents in parts
    ]
    merged = assemble(found, cells.total)
    if not isinstance(merged, tuple):
        return new_array("[…]", Contents.empty(matrices.count), machine, date)
    subscripts = [take_index(add(matrices.places(), 1), cells.owners), *merged[:-1]]
    segments = Segments.of_offsets(cells.offsets[matrices.offsets])
    stacked = Contents(segments, [whole(each, "a subscript") for each in subscripts], merged[-1])
    return new_array("[…]", stacked, machine, date, is_counted=False)


def merge_arrays(machine: Machine, value: Value) -> Value:
    """Processors that returned or chose different arrays get instances of one new array.

    Those that a variable holds and all slices are copied, in one move together, after the slices
    of each array have been used in turn. Slices of one array are not copied, nor is the array
    itself beside them, unless it has holes.
    """
    if isinstance(value, tuple):
        return type(value)([merge_arrays(machine, part) for part in value])
    if not isinstance(value, Mixed) or not any(map(is_array, value.cases)):
        return value
    size, pieces = len(value.tags), []
    for rows, part in split(value, size):
        if not is_array(part):
            raise mismatch("where one processor gets an array, all must", part)
        pieces.append((rows, part))
    array = pieces[0][1].target
    if all(part.target is array for _, part in pieces) and array.rank and not array.has_holes:
        views = assemble([(rows, as_view(machine, part, rows.size)) for rows, part in pieces], size)
        if isinstance(views, View):
            return views
    charge_copies(machine, [(part, rows.size) for rows, part in pieces])
    merged = new_array("the result", Contents.empty(size), machine, ALWAYS)
    for rows, part in pieces:
        contents, since, is_counted = copy_of(machine.limits, part, rows.size)
        merged.target.replace(rows, contents)
        merged.target.renew(rows.size, since, is_counted)
    return merged
