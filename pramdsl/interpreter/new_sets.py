"""What makes a new set: `{a, b}`, `{1, …, n}`, `{x ∈ S | c}` and `{e : RANGE}`."""

from __future__ import annotations

from functools import partial

from pramdsl.interpreter import algebra
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression
from pramdsl.interpreter.news import rejoining
from pramdsl.interpreter.parallel_ranges import ParallelRange, start
from pramdsl.interpreter.ranges import count_between
from pramdsl.interpreter.scope import Scope
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic, sets
from pramdsl.values.arithmetic import add
from pramdsl.values.bulk import extra_in, extra_of_all, is_single
from pramdsl.values.columns import NO_MEMBERS
from pramdsl.values.compounds import EMPTY
from pramdsl.values.kind import Value
from pramdsl.values.segments import Segments


@compile_expression.register(nodes.SetOf)
def _set_of(node: nodes.SetOf, context: Context) -> Evaluate:
    members = [context.expression(member) for member in node.members]
    if not members:
        return lambda scope, frame: EMPTY

    def evaluate(scope: Scope, frame: Frame) -> Value:
        values, rows = [member(scope, frame) for member in members], frame.size
        if len(values) > 1:
            scope.machine.pay.for_listed_sets(extra_of_all(values, rows), rows)
        return sets.literal(values, rows)

    return evaluate


@compile_expression.register(nodes.Interval)
def _interval(node: nodes.Interval, context: Context) -> Evaluate:
    first, last = context.expression(node.first), context.expression(node.last)
    second = context.expression(node.second) if node.second else None

    def evaluate(scope: Scope, frame: Frame) -> Value:
        begin = first(scope, frame)
        stride = arithmetic.calculate("-", second(scope, frame), begin) if second else 1
        bounds = partial(arithmetic.rounded, begin), partial(arithmetic.rounded, last(scope, frame))
        counting = count_between(bounds, stride, None, frame.size)
        is_uniform = all(type(x) is int for x in (counting.first, counting.stride, counting.count))
        segments = start(scope, counting.count, 1 if is_uniform else frame.size)
        # In a check the limit applies only to the copies that are really made.
        scope.machine.pay.for_interval(counting.count, frame.size, not scope.machine.is_checking)
        members = counting.all(segments) if segments.total else NO_MEMBERS
        return sets.build(segments.owners, members, segments.total, segments.count)

    return evaluate


@compile_expression.register(nodes.Filter)
@compile_expression.register(nodes.Comprehension)
def _builder(node: nodes.Filter | nodes.Comprehension, context: Context) -> Evaluate:
    """The set of an element over a range, or for a filter that of the range's own items."""
    if isinstance(node, nodes.Comprehension):
        clauses, element = node.range, node.element
    else:
        clauses, element = (node.members, nodes.Where(node.condition.span, node.condition)), None
    ranged = ParallelRange(clauses, context, is_collective=True)
    member = ranged.inner.expression(element) if element else None

    def evaluate(scope: Scope, frame: Frame) -> Value:
        found = ranged.expand(scope, frame)
        size, members, items = 0, found.items, found.widths
        if found.frame:
            size, members = found.frame.size, member(scope, found.frame) if member else members
        # What a filter keeps of a set is in order already, so that no members are compared.
        if member and size and not is_single(members):
            items = add(
                items, extra_in(members, Segments.of_owners(found.owners, size, frame.size))
            )
        bill = items, frame.size
        return algebra.build(
            scope.machine, found.frame, found.owners, members, size, frame.size, bill
        )

    return rejoining(evaluate)
