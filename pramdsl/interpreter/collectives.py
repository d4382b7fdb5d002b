"""Expressions that build sets, and those that fold a range into one value."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from pramdsl.diagnostics import PramWarning
from pramdsl.interpreter import algebra, graphs
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression
from pramdsl.interpreter.expressions import compile_test
from pramdsl.interpreter.news import rejoining
from pramdsl.interpreter.ranges import compile_parallel, count_between, start, variables_of
from pramdsl.interpreter.scope import Scope
from pramdsl.machine.memory import Machine
from pramdsl.machine.observer import Collective
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic, folds, sets
from pramdsl.values.arithmetic import add
from pramdsl.values.bulk import bulk, extra_in, extra_of_all, is_single, totals
from pramdsl.values.columns import NO_MEMBERS
from pramdsl.values.compounds import EMPTY, Graph, Sets
from pramdsl.values.indices import as_index, raw, take_index, vector
from pramdsl.values.integers import Index, naturals
from pramdsl.values.kind import Value, kind, take
from pramdsl.values.segments import Segments
from pramdsl.values.truth import is_zero_or_one

SEEKS_GREATEST = {"argmax": True, "argmin": False}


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
        # A check pays nothing, so the limit applies only to the copies that are really made.
        payers = segments.count if scope.machine.is_checking else frame.size
        scope.machine.pay.for_interval(counting.count, payers)
        members = counting.at(segments.owners, segments.places()) if segments.total else NO_MEMBERS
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
    expand, inner = compile_parallel(clauses, context, is_collective=True)
    member = inner.expression(element) if element else None

    def evaluate(scope: Scope, frame: Frame) -> Value:
        found = expand(scope, frame)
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


@compile_expression.register(nodes.Reduction)
def _reduction(node: nodes.Reduction, context: Context) -> Evaluate:
    expand, inner = compile_parallel(node.range, context, is_collective=True)
    element = inner.expression(node.element)
    clauses = [clause for clause in node.range if not isinstance(clause, nodes.Where)]
    bound = [symbol for clause in clauses for symbol in variables_of(clause)]
    # In `count{v : v ∈ S}` it is plain that the items are meant.
    may_mean_flags = node.operator == "count" and not isinstance(node.element, nodes.Name)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        found, rows = expand(scope, frame), frame.size
        values = element(scope, found.frame) if found.frame else NO_MEMBERS
        segments = Segments.of_owners(found.owners, found.frame.size if found.frame else 0, rows)
        lists, labels = sets.of_segments(segments, values), []
        if found.frame and node.operator in SEEKS_GREATEST:
            labels = [scope.variables[symbol].rows(found.frame) for symbol in bound]
        if found.frame and may_mean_flags:
            _warn_of_flags(scope, node, values)
        bill = found.widths, rows
        return reduce_items(scope.machine, node.operator, lists, *bill, labels, found.frame, frame)

    return rejoining(evaluate)


def _warn_of_flags(scope: Scope, node: nodes.Reduction, values: Value) -> None:
    """Elsewhere 0 and 1 serve as conditions, so that a reader may expect only the 1s to count."""
    if is_zero_or_one(values) and not np.all(raw(values)):
        message = "count takes these 0s and 1s as numbers, and counts them all"
        hint = "to count only the 1s, write sum in place of count"
        scope.run.warn(PramWarning("assumed", message, node.element.span, hint=hint))


def reduce_items(
    machine: Machine,
    operator: str,
    lists: Sets,
    items: Index,
    rows: int,
    labels: Sequence[Value] = (),
    makers: Frame | None = None,
    users: Frame | None = None,
) -> Value:
    """Fold the values of each row's list, which is charged as that many `items`.

    `labels` are the variables or subscripts of the values, for `argmin` and `argmax` to give.
    `makers` and `users` are for an observer, as in `Collective`.
    """
    values, segments, index = lists.members, lists.segments, lists.index
    if operator in ("max", "min", *SEEKS_GREATEST):
        items = add(items, take_index(extra_in(values, segments), index))
    if machine.observer:
        whole = Collective(operator, values, segments, index, rows, False, makers, users)
        machine.observer.collective(whole)
    machine.pay.for_reduction(items, rows)
    if operator == "union":
        return take(_unite(machine, values, segments, index, rows), index)
    if operator in SEEKS_GREATEST:
        label = labels[0] if len(labels) == 1 else tuple(labels)
        return take(folds.best(SEEKS_GREATEST[operator], values, label, segments), index)
    return take(_fold(operator, values, segments), index)


def _fold(operator: str, values: Value, segments: Segments) -> Value:
    """The fold or the `count` of each segment. Of conditions, the true ones are counted."""
    if operator != "count":
        return folds.reduce(operator, values, segments)
    if kind(values) is not bool:
        return segments.sizes
    return folds.reduce("sum", as_index(raw(values) * np.int64(1)), segments)


def _unite(machine: Machine, values: Value, segments: Segments, index: Index, rows: int) -> Value:
    """The union of the sets, or of the graphs, in each segment. `index` has each row's segment."""
    if not segments.total:
        return EMPTY
    if graphs.is_graph(values):
        both = graphs.parts(machine, values, segments.total)
        return Graph([_unite(machine, part, segments, index, rows) for part in both])
    parts = algebra.as_set(values, "⋃ needs sets")
    machine.pay.for_big_union(take_index(totals(bulk(parts), segments), index), rows)
    inner, members = sets.flatten(parts, segments.total)
    owners = take_index(segments.owners, inner.owners)
    return sets.build(owners, members, inner.total, segments.count)


@compile_expression.register(nodes.Quantifier)
def _quantifier(node: nodes.Quantifier, context: Context) -> Evaluate:
    expand, inner = compile_parallel(node.range, context, is_collective=True)
    test, wants_all = compile_test(node.condition, inner), node.operator == "all"

    def evaluate(scope: Scope, frame: Frame) -> Value:
        found = expand(scope, frame)
        # A witness is a processor that settles the answer: it fails a ∀, or meets a ∃.
        witnesses = test(scope, found.frame) ^ wants_all if found.frame else False
        if found.frame and scope.machine.observer:
            rows, terms = frame.size, witnesses ^ wants_all
            trees = Segments.of_owners(found.owners, found.frame.size, rows), naturals(rows)
            vote = Collective(node.operator, terms, *trees, rows, False, found.frame, frame)
            scope.machine.observer.collective(vote)
        scope.machine.pay.for_quantifier(found.widths, frame.size)
        if frame.size == 1 or found.frame is None:
            return bool(np.any(witnesses)) != wants_all
        answer = np.full(frame.size, wants_all)
        answer[vector(found.owners, found.frame.size)[witnesses]] = not wants_all
        return answer

    return rejoining(evaluate)
