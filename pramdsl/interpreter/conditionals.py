"""`a if c else b`: each processor evaluates only its own side.

It has no step of its own. All evaluate c, then some evaluate a, and then the others b, so the
times of their calls and collectives add. Within the sides c is a decision, as that of an `if`
is. If the sides are arrays, the result is the chosen array itself for a lone processor, and for
several that all choose one array by a condition that is no news. Otherwise each gets a copy, at
the price of `B := A`, whose size is as new as the condition. Slices of one array are not copied,
but become that new.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression
from pramdsl.interpreter.control import watch_order
from pramdsl.interpreter.expressions import compile_test
from pramdsl.interpreter.joins import merge_arrays
from pramdsl.interpreter.news import compile_date, rejoining
from pramdsl.interpreter.operands import is_fresh
from pramdsl.interpreter.recursive_branches import compile_sides
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.interpreter.targets import snapshot
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import View
from pramdsl.syntax import nodes
from pramdsl.values.columns import assemble, unmixed
from pramdsl.values.integers import where
from pramdsl.values.kind import Value


@compile_expression.register(nodes.Conditional)
def _conditional(node: nodes.Conditional, context: Context) -> Evaluate:
    test, dating = compile_test(node.condition, context), compile_date(node.condition)
    then, otherwise = map(context.expression, (node.then, node.otherwise))
    run_sides = compile_sides(node, context)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        machine, truth = scope.machine, test(scope, frame)
        date = dating(scope, frame) if frame.size > 1 else ALWAYS
        machine.decided = max(machine.decided, date)
        if isinstance(truth, np.ndarray) and truth.any() and not truth.all():
            places = where(truth), where(~truth)
            yes, no = map(frame.subset, places)
            sides = partial(then, scope, yes), partial(otherwise, scope, no)
            pieces = list(zip(places, watch_order(run_sides, scope, frame, *sides), strict=True))
            chosen = assemble(pieces, frame.size)
            value = merge_arrays(machine, chosen)
        else:
            value = chosen = (then if frame.where(truth) else otherwise)(scope, frame)
        if date != ALWAYS:
            value = _chosen_by_news(machine, value, frame.size, date)
        if is_array(value) and is_fresh(value):
            originals = [part for part in unmixed(chosen) if is_array(part) and not is_fresh(part)]
            value.target.is_stand_in |= bool(originals)
        return value

    return rejoining(evaluate)


def _chosen_by_news(machine: Machine, value: Value, rows: int, date: int) -> Value:
    """A whole array is copied even if all the processors have happened to choose it."""
    if isinstance(value, tuple):
        return type(value)([_chosen_by_news(machine, part, rows, date) for part in value])
    if isinstance(value, View):
        return value.no_older(date)
    if is_array(value := snapshot(machine, value, rows)):
        value.target.date = max(value.target.date, date)
    return value
