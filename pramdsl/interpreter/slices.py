"""`A[i..j]`: cutting a view out of an array, and assigning to all of its cells.

A slice costs only what its bounds take to evaluate. One of an array without bounds counts from 0
if it reaches down to 0, or if the array has the cell at 0 in line with the slice's first.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from attrs import evolve

from pramdsl.diagnostics import PramError, Span
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression, unchain
from pramdsl.interpreter.news import compile_operand_date
from pramdsl.interpreter.operands import Operand, tell_bounds
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.interpreter.subscripts import settle_rank, spread, wrong_rank
from pramdsl.machine.arrays import Array
from pramdsl.machine.bounds import Ends, choose, first_row, length, outside, show_ends, volume
from pramdsl.machine.conflicts import Pattern, Reference, reached_by
from pramdsl.machine.footprints import Verb
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine, Write
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import Axis, View, ends_of
from pramdsl.syntax import nodes
from pramdsl.values.arithmetic import add, floor_divide, multiply, subtract, whole
from pramdsl.values.compounds import Handle
from pramdsl.values.indices import all_distinct, bounds_of, raw, take_index
from pramdsl.values.integers import Index, Vector
from pramdsl.values.kind import Value, mismatch, show
from pramdsl.values.order import extreme


class _Section(NamedTuple):
    """So many subscripts from `first` to `last`. A fixed subscript has no stride."""

    first: Index
    last: Index
    size: Index = 1
    stride: Index | None = None

    def show(self, row: int) -> str:
        first, last = take_index(self.first, row), take_index(self.last, row)
        if self.stride is None:
            return str(first)
        stride = take_index(self.stride, row)
        return f"{first}..{last}" if stride == 1 else f"{first}, {add(first, stride)}, …, {last}"


@compile_expression.register(nodes.Slice)
def _slice(node: nodes.Slice, context: Context) -> Evaluate:
    wants_cells, context = not context.is_only_named, evolve(context, is_only_named=False)
    # `M[i][1..n]` is `M[i, 1..n]`.
    base_node, leading = unchain(node.base)
    base, dating = context.named(base_node), compile_operand_date(*leading, *node.indices)
    indices = [_compile_index(index, context) for index in (*leading, *node.indices)]
    name = base_node.span.text

    def evaluate(scope: Scope, frame: Frame) -> Value:
        handle = base(scope, frame)
        if not is_array(handle):
            raise mismatch("only an array has slices", handle)
        sections = [section for index in indices for section in index(scope, frame)]
        date = dating(scope, frame)
        view = _cut(scope.machine, handle, name, sections, frame).no_older(date)
        if wants_cells:
            scope.machine.notice_array(view, frame, node.span)
        return view

    return evaluate


def _compile_index(
    node: nodes.Expression, context: Context
) -> Callable[[Scope, Frame], list[_Section]]:
    if not isinstance(node, nodes.Section):
        fixed = context.expression(node)
        return lambda scope, frame: [
            _Section(index, index) for index in spread(fixed(scope, frame), "a subscript")
        ]
    first, last = context.expression(node.first), context.expression(node.last)
    second = context.expression(node.second) if node.second else None

    def evaluate(scope: Scope, frame: Frame) -> list[_Section]:
        start = whole(first(scope, frame), "the start of a slice")
        stride = subtract(whole(second(scope, frame), "a subscript"), start) if second else 1
        stop = whole(last(scope, frame), "the end of a slice")
        if stride == 1:
            count = length(start, stop)
        elif np.any(raw(stride) == 0):
            raise PramError("type", "the first two subscripts of this slice are the same")
        else:
            steps = floor_divide(subtract(stop, start), stride)
            count, stop = add(steps, 1), add(start, multiply(steps, stride))
        if bounds_of(count)[0] < 0:
            count = whole(extreme(True, count, 0, frame.size), "a size")
        return [_Section(start, stop, count, stride)]

    return evaluate


def _cut(
    machine: Machine, handle: Handle[Array], name: str, sections: list[_Section], frame: Frame
) -> View:
    array, corner = handle.target, [section.first for section in sections]
    rank = len(handle.axes) if isinstance(handle, View) else array.rank or len(sections)
    if rank != len(sections):
        raise wrong_rank(name, rank, len(sections))
    if isinstance(handle, View):
        _check_within(handle.ends, name, sections, frame)
        corner, axes, date = handle.translate(corner), handle.axes, handle.date
    else:
        _check_within(array.limits(handle.index), name, sections, frame)
        lows, date = _first_subscripts(handle, sections, frame.size)
        date = tell_bounds(machine, handle, frame.size, max(date, handle.date))
        axes = [Axis(dimension, 1, low, low, low) for dimension, low in enumerate(lows)]
    axes = [
        Axis(dimension, multiply(by, stride), low, add(count, subtract(low, 1)), first)
        for (dimension, by, low, _, _), (first, _, count, stride) in zip(
            axes, sections, strict=True
        )
        if stride is not None
    ]
    return View(array, handle.index, date, corner, axes)


def _check_within(ends: Ends, name: str, sections: list[_Section], frame: Frame) -> None:
    for limits, (first, last, count, _) in zip(ends, sections, strict=False):
        strays = outside([first, last], [limits, limits])
        if strays is not False and (row := first_row(strays & (raw(count) > 0))) is not None:
            written = f"{name}[{', '.join(section.show(row) for section in sections)}]"
            raise PramError(
                "out-of-range",
                f"the slice {written} is outside {show_ends(name, ends, row)}",
                hint="a slice includes both of its ends, and counts from the first subscript",
                label=reached_by(frame, row),
            )


def _first_subscripts(
    handle: Handle[Array], sections: list[_Section], rows: int
) -> tuple[list[Index], int]:
    """Where an array starts to count, and the date of that.

    One without bounds does so at 1, unless it is seen to use 0. Its lowest written subscript would
    not do: that moves while the array is filled slice by slice.
    """
    array = handle.target
    declared, is_bounded = array.limits(handle.index), array.is_bounded(handle.index)
    date = array.declared.date_of_lows if array.declared else ALWAYS
    if is_bounded is True:
        return [low for low, _ in declared], date
    corner, lows = [section.first for section in sections], []
    for k, (first, last, count, _) in enumerate(sections):
        uses_zero = (raw(first) <= 0) | ((raw(last) <= 0) & (raw(count) > 0))
        if array.hull and array.hull.lows[k - len(corner)] <= 0:
            probe = array.point(handle.index, [*corner[:k], 0, *corner[k + 1 :]])
            has_zero = array.has(probe, rows)
            if np.any(has_zero & (uses_zero ^ True) & (is_bounded ^ True)):
                date = max(date, array.date)
            uses_zero = uses_zero | has_zero
        low = choose(uses_zero, 0, 1)
        lows.append(choose(is_bounded, declared[k][0], low) if declared else low)
    return lows, date


def assign_cells(
    machine: Machine, view: View, value: Value, frame: Frame, span: Span
) -> Write | None:
    """Copy an array into a view of the same shape, with one processor for each cell."""
    if not is_array(value):
        raise mismatch("a slice can only be given an array", value, "fill its cells in a pardo")
    if (row := first_other_shape(view.ends, ends_of(value))) is not None:
        wanted, given = (show_shape(ends, row) for ends in (view.ends, ends_of(value)))
        raise PramError(
            "out-of-range",
            f"the slice {show(view.take(row))} has {wanted}, and the array assigned has {given}",
            hint="a slice keeps its size; to keep an array of another, assign it to a new name",
            label=reached_by(frame, row),
        )
    source = Operand.of(machine, value, frame.size, "a copy")
    contents, cells = source.contents(frame.size), volume(view.ends)
    if (row := first_row(raw(contents.segments.sizes) != raw(cells))) is not None:
        message = f"{show(value.take(row))} is assigned to a slice, but some of its cells are unset"
        raise PramError("unset-cell", message, label=reached_by(frame, row))
    machine.pay.for_filling_slice(cells, frame.size, max(view.date, source.date))
    segments, _, point = view.all_cells(frame.size)
    if not segments.total:
        return None
    array, writers = view.target, frame.expand(segments)
    settle_rank(view)
    writers.team.may_have_twins = False
    is_own = all_distinct(view.index, frame.size)
    reference, before = Reference(span, Pattern.OWN if is_own else Pattern.ANY), array.count
    machine.write(array, point, contents.values, writers, reference)
    if array.count > before:
        machine.touch(Verb.GROW, array, view.index, frame, span)
        array.is_counted = False
        array.date = max(array.date, view.date, machine.decided)
    return Write(array, point, contents.values, reference, segments)


def first_other_shape(mine: Ends, theirs: Ends) -> int | None:
    """The first row in which two arrays differ in shape. All empty arrays are alike."""
    differ: bool | Vector = len(mine) != len(theirs)
    for a, b in zip(mine, theirs, strict=False):
        differ = differ | (raw(length(*a)) != raw(length(*b)))
    return first_row(differ & ((raw(volume(mine)) > 0) | (raw(volume(theirs)) > 0)))


def show_shape(ends: Ends, row: int) -> str:
    lengths = " × ".join(f"{take_index(length(*each), row):,}" for each in ends) or "0"
    return f"{lengths} cell{'s' * (lengths != '1')}"
