"""Ranges: their bounds, their patterns, and the processors that a parallel one starts."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeAlias, TypeGuard

import numpy as np
from attrs import define

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.compiler import Context, leaves, located, symbol_of
from pramdsl.interpreter.expressions import compile_decision
from pramdsl.interpreter.news import (
    Dating,
    compile_collection_date,
    compile_operand_date,
    passed_on,
)
from pramdsl.interpreter.operands import Operand
from pramdsl.interpreter.rounding import Rounder, compile_rounding
from pramdsl.interpreter.scope import Run, Scope, Variable
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.syntax.resolve.one_direction import edge_over_arcs, pair_over_edges
from pramdsl.values import arithmetic, sets
from pramdsl.values.arithmetic import add, floor_divide, multiply, subtract, whole
from pramdsl.values.columns import split
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import bounds_of, extent, raw, take_index
from pramdsl.values.integers import GREATEST, LEAST, Index, Ints, Vector, naturals
from pramdsl.values.kind import Value, is_uniform, kind, reference_rows, take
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

    def at(self, owners: Index, places: Index) -> Index:
        steps = multiply(places, take_index(self.stride, owners))
        return add(take_index(self.first, owners), steps)


def as_count(clause: nodes.Count | nodes.Members) -> nodes.Count | nodes.Members:
    """`i ∈ {1, …, n}` counts from 1 to n, and builds no set."""
    match clause:
        case nodes.Members(pattern=nodes.Name() as name, collection=nodes.Interval() as interval):
            if interval.second is None:
                return nodes.Count(clause.span, name, interval.first, interval.last)
    return clause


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
    if not (_is_near(first) and _is_near(last)):
        first, far_count = _count_far((first, last), shifts, stride, rows)
        return Counting(first, stride, far_count, bounds)
    if open_start or open_stop:
        first, last = add(first, shifts[0]), add(last, shifts[1])
    if isinstance(first, int) and isinstance(last, int) and isinstance(stride, int):
        return Counting(first, stride, max((last - first) // stride + 1, 0), bounds)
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


@define(eq=False)
class Expansion:
    """The processors of a parallel range."""

    #: None if the range is empty for everybody.
    frame: Frame | None
    #: For each of them, the place of its starter among the processors that reached the range.
    owners: Index
    #: In a collective, the most processors that each starter had after any clause.
    widths: Index = 0
    #: The values that the last clause bound, before it took them apart.
    items: Value = None
    #: The most processors that any clause has started, and any that runs over a set or an array.
    crowd: int = 0
    members: int = 0


#: Starts the processors of one clause: a segment of them for each active one, their items, and
#: the set or array that those are from.
_Generate: TypeAlias = Callable[[Scope, Frame], tuple[Segments, Value, Operand | None]]
#: Applies one clause to the processors so far. The int counts those that reached the range.
_Stage: TypeAlias = Callable[[Scope, Frame, Expansion, int], None]


def compile_parallel(
    clauses: nodes.Range, context: Context, is_collective: bool, is_ordered: bool = False
) -> tuple[Callable[[Scope, Frame], Expansion], Context]:
    """A range of a pardo or of a collective, and the context within it.

    Each filter of a pardo is a step. A collective takes one step when its last clause has started
    its processors, and that step covers the filters after it and the collective's own expression.
    The range is a decision, which the caller must end with `rejoining`. If it `is_ordered`, its
    processors need to know which of them comes after which.
    """
    last = max(k for k, clause in enumerate(clauses) if not isinstance(clause, nodes.Where))
    stages: list[_Stage] = []
    for k, clause in enumerate(clauses):
        if isinstance(clause, nodes.Where):
            stages.append(_filter_stage(clause, context, not is_collective or k < last))
        else:
            stages.append(
                _start_stage(as_count(clause), context, is_collective, k == last, is_ordered)
            )
            context = context.inside(*variables_of(clause))

    def expand(scope: Scope, frame: Frame) -> Expansion:
        expansion = Expansion(frame, naturals(frame.size) if frame.size > 1 else 0)
        for stage in stages:
            if expansion.frame is None:
                break
            stage(scope, expansion.frame, expansion, frame.size)
        return expansion

    return expand, context


def _filter_stage(clause: nodes.Where, context: Context, is_step: bool) -> _Stage:
    step, test = context.step(), compile_decision(clause.condition, context)

    def stage(scope: Scope, frame: Frame, so_far: Expansion, starters: int) -> None:
        if is_step:
            step(scope, frame)
        kept = frame.where(test(scope, frame))
        so_far.frame = kept
        if kept is None:
            so_far.owners = 0
        elif kept is not frame:
            places = frame.places_of(kept)
            so_far.owners, so_far.items = (
                take_index(so_far.owners, places),
                take(so_far.items, places),
            )

    return stage


def _start_stage(
    clause: nodes.Count | nodes.Members,
    context: Context,
    is_collective: bool,
    is_last: bool,
    is_ordered: bool,
) -> _Stage:
    step, symbols = context.step(), variables_of(clause)
    if isinstance(clause, nodes.Count):
        pattern, generate = nodes.Expression(clause.span), _counter(clause, context)
    else:
        pattern, generate = clause.pattern, _enumerator(clause, context)
    generate, dating = located(clause.span, generate), compile_range_date(clause)
    is_from_memory = reads_members(clause)

    def stage(scope: Scope, frame: Frame, so_far: Expansion, starters: int) -> None:
        segments, items, operand = generate(scope, frame)
        machine = scope.machine
        if not segments.total:
            if is_ordered:
                # That a new array has no cells is news as much as any other size.
                since = operand.date if operand else ALWAYS
                machine.decided = max(machine.decided, dating(scope, frame), since)
            so_far.frame, so_far.owners = None, 0
            return
        inner = frame.expand(segments)
        if operand and operand.array:
            inner.team.may_have_twins = True
            inner.team.is_scattered |= operand.is_sparse
            if is_ordered:
                operand.put_in_order(machine, frame.size)
        date = max(machine.decided, dating(scope, frame), operand.date if operand else ALWAYS)
        if date == ALWAYS:
            inner.team.planned = inner.size
        else:
            wake(scope, segments, date)
            inner.team.planned = 0
            machine.decided = passed_on(machine, date, extent(segments.sizes)[1])
        date = machine.ledger.time if is_from_memory else machine.decided
        for k, value in enumerate(match(pattern, items, scope.run)):
            scope.variables[symbols[k]] = Variable(inner.team, value, reference_rows(value), date)
            inner.team.loop_variables[symbols[k].name] = value
        so_far.frame, so_far.owners = inner, take_index(so_far.owners, segments.owners)
        so_far.crowd = max(so_far.crowd, inner.size)
        if operand:
            so_far.members = max(so_far.members, inner.size)
        if is_collective:
            _widen(so_far, segments, inner.size, starters)
            if is_last:
                so_far.items = items
                step(scope, inner)

    return stage


def _widen(expansion: Expansion, segments: Segments, size: int, starters: int) -> None:
    if expansion.widths == 0 and segments.count == starters:
        expansion.widths = segments.sizes
    else:
        sizes = Segments.of_owners(expansion.owners, size, starters).sizes
        expansion.widths = whole(extreme(True, expansion.widths, sizes, starters), "a size")


def start(scope: Scope, counts: Index, rows: int) -> Segments:
    """Segments of new processors, if the limit allows so many."""
    check_start(scope, counts, rows)
    return Segments.of_sizes(counts, rows)


def check_start(scope: Scope, counts: Index, rows: int) -> None:
    limits = scope.machine.limits
    if bounds_of(counts)[1] * rows > limits.processors:
        total = counts.data.sum(dtype=np.float64) if isinstance(counts, Ints) else counts * rows
        limits.check("processors", int(total), "this starts {} processors")


def wake(scope: Scope, segments: Segments, date: int) -> None:
    """New processors must learn that they are wanted, if news of this date has decided so."""
    scope.machine.pay.for_starting(segments.sizes, segments.count, date)


def _counter(clause: nodes.Count, context: Context) -> _Generate:
    evaluate = compile_counting(clause, context)

    def generate(scope: Scope, frame: Frame) -> tuple[Segments, Value, None]:
        counting = evaluate(scope, frame)
        segments = start(scope, counting.count, frame.size)
        items = counting.at(segments.owners, segments.places()) if segments.total else 0
        return segments, items, None

    return generate


def _enumerator(clause: nodes.Members, context: Context) -> _Generate:
    evaluate = compile_collection(clause, context, is_parallel=True)

    def generate(scope: Scope, frame: Frame) -> tuple[Segments, Value, Operand]:
        _, operand = evaluate(scope, frame)
        check_start(scope, operand.sizes, frame.size)
        return *sets.flatten(operand, frame.size), operand

    return generate
