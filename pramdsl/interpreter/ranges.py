"""The clauses of a range: their bounds, their collections and their patterns."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeGuard

import numpy as np
from attrs import define

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.compiler import Context, leaves, located, symbol_of
from pramdsl.interpreter.news import (
    Dating,
    compile_collection_date,
    compile_operand_date,
)
from pramdsl.interpreter.operands import Operand
from pramdsl.interpreter.rounding import Rounder, compile_rounding
from pramdsl.interpreter.scope import Run, Scope
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.syntax.resolve.one_direction import edge_over_arcs, pair_over_edges
from pramdsl.values import arithmetic, sets
from pramdsl.values.arithmetic import add, floor_divide, multiply, subtract, whole
from pramdsl.values.columns import split
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import extent, raw, take_index
from pramdsl.values.integers import GREATEST, LEAST, Index, Ints, Vector
from pramdsl.values.kind import Value, is_uniform, kind
from pramdsl.values.order import extreme
from pramdsl.values.segments import Segments

#: If neither bound of a range is further from 0 than this, its count cannot overflow.
FAR = 2**61

_PATTERNS = (nodes.TupleOf, nodes.SetOf)

_INFINITIES: dict[object, int] = {math.inf: 2**64, -math.inf: -(2**64)}


@define(eq=False)
class Counting:
    """For each processor, `count` integers from `first`, `stride` apart."""

    first: Index
    stride: Index
    count: Index
    #: The bounds before they were rounded, for the warnings of sequential loops.
    bounds: tuple[Rounder, Rounder]

    def all(self, segments: Segments) -> Index:
        """The integers of all the processors, which `segments` lays end to end."""
        if segments.count == 1 and type(self.first) is int and type(self.stride) is int:
            return Ints.progression(self.first, self.stride, segments.total)
        return self.at(segments.owners, segments.places())

    def at(self, owners: Index, places: Index) -> Index:
        steps = multiply(places, take_index(self.stride, owners))
        return add(take_index(self.first, owners), steps)

    def values(self, skipped: int = 0) -> range:
        """Those of a lone processor, but for the first few."""
        first, stride, count = (extent(each)[0] for each in (self.first, self.stride, self.count))
        return range(first + skipped * stride, first + count * stride, stride)


def as_count(clause: nodes.Count | nodes.Members) -> nodes.Count | nodes.Members:
    """`i ∈ {1, …, n}` counts from 1 to n, and builds no set."""
    match clause:
        case nodes.Members(pattern=nodes.Name() as name, collection=nodes.Interval() as interval):
            if interval.second is None:
                return nodes.Count(clause.span, name, interval.first, interval.last)
    return clause


def may_search(loop: nodes.For) -> bool:
    """Whether one turn of a loop's first clause can stand out with no test, and so with no step:
    by an exit, by an inner sequential range, or by the member that it has read."""
    first, *later = (each for each in loop.range if not isinstance(each, nodes.Where))
    exits = nodes.Break, nodes.Return, nodes.Halt, nodes.For
    is_counted = isinstance(as_count(first), nodes.Count)
    return bool(later) or not is_counted or any(each.holds(*exits) for each in loop.body)


def compile_counting(clause: nodes.Count, context: Context) -> Callable[[Scope, Frame], Counting]:
    step = context.step_if_reading(clause.start, clause.stop, clause.stride)
    start, stop = (compile_rounding(bound, context) for bound in (clause.start, clause.stop))
    stride = context.expression(clause.stride or nodes.Constant(clause.span, 1))
    # Both ends of `i = e` are the one `e` of the text, which is evaluated once.
    is_single = clause.start is clause.stop

    def evaluate(scope: Scope, frame: Frame) -> Counting:
        step(scope, frame)
        first = start(scope, frame)
        bounds = first, first if is_single else stop(scope, frame)
        return count_between(bounds, stride(scope, frame), clause, frame.size)

    return located(clause.span, evaluate)


def count_between(
    bounds: tuple[Rounder, Rounder], by: Value, clause: nodes.Count | None, rows: int
) -> Counting:
    stride = whole(by, "the stride of a range")
    if clause and clause.descending:
        stride = whole(arithmetic.negate(arithmetic.absolute(stride)), "the stride of a range")
    low, high = extent(stride)
    if low <= 0 <= high:
        raise PramError("type", "a stride must be positive for all processors, or negative for all")
    rising, inwards = low > 0, 1 if low > 0 else -1
    open_start, open_stop = (clause.open_start, clause.open_stop) if clause else (False, False)
    # A closed end is rounded inwards. An open one is rounded outwards and then moved in by one.
    first, last = bounds[0](rising != open_start), bounds[1](rising == open_stop)
    shifts = inwards * open_start, -inwards * open_stop
    if type(first) is int and type(last) is int and type(stride) is int:
        number = (last + shifts[1] - first - shifts[0]) // stride + 1
        if 0 < number <= GREATEST:
            return Counting(first + shifts[0], stride, number, bounds)
    if not (_is_near(first) and _is_near(last)):
        first, far_count = _count_far((first, last), shifts, stride, rows)
        return Counting(first, stride, far_count, bounds)
    first, last = add(first, shifts[0]), add(last, shifts[1])
    count = extreme(True, add(floor_divide(subtract(last, first), stride), 1), 0, rows)
    return Counting(first, stride, whole(count, "a count"), bounds)


def _is_near(end: Value) -> TypeGuard[Index]:
    return end.within(-FAR, FAR) if isinstance(end, Ints) else type(end) is int and abs(end) <= FAR


def _count_far(
    ends: tuple[Value, Value], shifts: tuple[int, int], stride: Index, rows: int
) -> tuple[Index, Index]:
    """The first value and the count, worked out in unbounded integers and clipped to 64 bits."""
    size = 1 if is_uniform((*ends, stride)) else rows
    first, last = (_unbounded(end, size) + shift for end, shift in zip(ends, shifts, strict=True))
    rising = extent(stride)[0] > 0
    first = np.maximum(first, LEAST) if rising else np.minimum(first, GREATEST)
    last = np.minimum(last, GREATEST) if rising else np.maximum(last, LEAST)
    count = ((last - first) // _unbounded(stride, size) + 1).clip(0, GREATEST).astype(np.int64)
    first = np.where(count > 0, first, 0).astype(np.int64)
    return (Ints(first), Ints(count)) if size > 1 else (first.item(), count.item())


def _unbounded(end: Value, rows: int) -> Vector:
    integers = np.empty(rows, dtype=object)
    for places, part in split(end, rows):
        beyond = _INFINITIES.get(kind(part))
        integers[places.selector] = beyond or raw(whole(part, "a bound"))
    return integers


def compile_collection(
    clause: nodes.Members, context: Context, is_parallel: bool
) -> Callable[[Scope, Frame], tuple[Value, Operand]]:
    """A parallel range hands out all the members at once, and a sequential one each in its turn."""
    step = context.step_if_reading(clause.collection)
    collection = (context.expression if is_parallel else context.named)(clause.collection)

    def evaluate(scope: Scope, frame: Frame) -> tuple[Value, Operand]:
        step(scope, frame)
        value = collection(scope, frame)
        return value, Operand.of(scope.machine, value, frame.size, "a range", at_once=is_parallel)

    return located(clause.collection.span, evaluate)


def compile_range_date(clause: nodes.Count | nodes.Members) -> Dating:
    """The date of what says how many values a clause has."""
    if isinstance(clause, nodes.Count):
        return compile_operand_date(clause.start, clause.stop, clause.stride)
    return compile_collection_date(clause.collection)


def reads_members(clause: nodes.Count | nodes.Members) -> bool:
    """Whether a clause takes its values from memory, and not from expressions in its own text."""
    return isinstance(clause, nodes.Members) and not isinstance(
        clause.collection, nodes.SetOf | nodes.Interval
    )


def match(pattern: nodes.Expression, value: Value, run: Run | None = None) -> list[Value]:
    """The values of the leaves of a pattern or of a tuple of targets.

    A range gives its `run`, to be warned where a pair takes an edge apart.
    """
    if not isinstance(pattern, _PATTERNS):
        return [value]
    parts = pattern.parts if isinstance(pattern, nodes.TupleOf) else pattern.members
    values = sets.unpack(value, len(parts), f"{pattern.span.text} needs {len(parts)} parts")
    if run and isinstance(value, Sets) and isinstance(pattern, nodes.TupleOf) and len(parts) == 2:
        run.warn(pair_over_edges(pattern))
    is_arc = run and run.machine.keeps_directions and isinstance(value, tuple) and len(value) == 2
    if run and is_arc and isinstance(pattern, nodes.SetOf):
        run.warn(edge_over_arcs(pattern))
    return [leaf for p, each in zip(parts, values, strict=True) for leaf in match(p, each, run)]


def variables_of(clause: nodes.Count | nodes.Members) -> list[nodes.Symbol]:
    pattern = clause.variable if isinstance(clause, nodes.Count) else clause.pattern
    return [symbol_of(name) for name in leaves(pattern)]
