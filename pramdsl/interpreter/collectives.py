"""Reductions and quantifiers, which fold a range into one value."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pramdsl.diagnostics import PramWarning
from pramdsl.interpreter import algebra, graphs
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression
from pramdsl.interpreter.expressions import compile_test
from pramdsl.interpreter.news import rejoining
from pramdsl.interpreter.parallel_ranges import Expansion, ParallelRange
from pramdsl.interpreter.partial_results import PartialResults
from pramdsl.interpreter.pieces import Inseparable, Pieces
from pramdsl.interpreter.scope import Scope
from pramdsl.machine.memory import Machine
from pramdsl.machine.observer import Collective
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import folds, sets
from pramdsl.values.arithmetic import add
from pramdsl.values.bulk import bulk, extra_in, totals
from pramdsl.values.columns import NO_MEMBERS
from pramdsl.values.compounds import EMPTY, Graph, Sets
from pramdsl.values.folds import SEEKS_GREATEST
from pramdsl.values.indices import raw, take_index, vector
from pramdsl.values.integers import Index, Vector, naturals
from pramdsl.values.kind import Value, take
from pramdsl.values.masks import some
from pramdsl.values.segments import Segments
from pramdsl.values.truth import is_zero_or_one


@compile_expression.register(nodes.Reduction)
def _reduction(node: nodes.Reduction, context: Context) -> Evaluate:
    ranged, operator = ParallelRange(node.range, context, is_collective=True), node.operator
    element, pieces = ranged.inner.expression(node.element), Pieces(ranged, node.element)

    def labels_of(scope: Scope, frame: Frame | None) -> list[Value]:
        if not frame or operator not in SEEKS_GREATEST:
            return []
        return [scope.variables[symbol].rows(frame) for symbol in ranged.symbols]

    def evaluate(scope: Scope, frame: Frame) -> Value:
        found, crowd = ranged.call_up(scope, frame)
        rows, partials = frame.size, PartialResults(operator)

        def fold(piece: Expansion, size: int, values: Value) -> None:
            if _may_mean_flags(node, values):
                raise Inseparable
            partials.add(piece.owners, size, values, labels_of(scope, piece.frame))

        if pieces.each(scope, found, crowd, element, fold):
            lists, labels = partials.by_starter(rows)
            return reduce_items(scope.machine, partials.joiner, lists, found.widths, rows, labels)
        inner = ranged.complete(scope, found, crowd).frame
        values = element(scope, inner) if inner else NO_MEMBERS
        segments = Segments.of_owners(found.owners, inner.size if inner else 0, rows)
        if inner and _may_mean_flags(node, values):
            message = "count takes these 0s and 1s as numbers, and counts them all"
            hint = "to count only the 1s, write sum in place of count"
            scope.run.warn(PramWarning("assumed", message, node.element.span, hint=hint))
        lists, labels = sets.of_segments(segments, values), labels_of(scope, inner)
        return reduce_items(
            scope.machine, operator, lists, found.widths, rows, labels, inner, frame
        )

    return rejoining(evaluate)


def _may_mean_flags(node: nodes.Reduction, values: Value) -> bool:
    """Elsewhere 0 and 1 serve as conditions, so that a reader may expect only the 1s to count.

    In `count{v : v ∈ S}` it is plain that the items are meant.
    """
    is_doubtful = node.operator == "count" and not isinstance(node.element, nodes.Name)
    return is_doubtful and is_zero_or_one(values) and some(raw(values) == 0)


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

    `labels` are as for `folds.fold`. `makers` and `users` are for an observer, as in `Collective`.
    """
    values, segments, index = lists.members, lists.segments, lists.index
    if operator in ("max", "min", *SEEKS_GREATEST):
        items = add(items, take_index(extra_in(values, segments), index))
    if machine.observer:
        whole = Collective(operator, values, segments, index, rows, False, makers, users, labels)
        machine.observer.collective(whole)
    machine.pay.for_reduction(items, rows)
    if operator == "union":
        return take(_unite(machine, values, segments, index, rows), index)
    return take(folds.fold(operator, values, segments, labels), index)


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
    ranged = ParallelRange(node.range, context, is_collective=True)
    wants_all = node.operator == "all"
    test, pieces = compile_test(node.condition, ranged.inner), Pieces(ranged, node.condition)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        (found, crowd), rows = ranged.call_up(scope, frame), frame.size
        answers = np.full(rows, wants_all)

        def note(some_of: Expansion, size: int, truth: bool | Vector) -> None:
            # A witness is a processor that settles the answer: it fails a ∀, or meets a ∃.
            if some(witnesses := truth ^ wants_all):
                answers[vector(some_of.owners, size)[witnesses] if rows > 1 else 0] = not wants_all

        if not pieces.each(scope, found, crowd, test, note):
            if inner := ranged.complete(scope, found, crowd).frame:
                note(found, inner.size, truth := test(scope, inner))
            if inner and scope.machine.observer:
                trees = Segments.of_owners(found.owners, inner.size, rows), naturals(rows)
                vote = Collective(node.operator, truth, *trees, rows, False, inner, frame)
                scope.machine.observer.collective(vote)
        scope.machine.pay.for_quantifier(found.widths, rows)
        return answers if rows > 1 else answers.item(0)

    return rejoining(evaluate)
