"""Strands that call one procedure: each runs up to its call, and then all make one call.

A recursion thus takes one call of the interpreter for each level, and not one for each node.

A strand calls F if it is one statement `F(…)` or `target := F(…)`, or an `if` whose sides are
such or empty, where F is a procedure's own name and no parameter. So does a longer strand, by its
first such statement at the top level, if F can lead back to the procedure that holds the strand.
They run in the place of the first, in three phases:

1. Side by side, each runs up to its call: the test, the step of the assignment, the arguments
   and the subscripts of the target.
2. Each processor becomes one for each call that it has reached, in the order of the text, and
   all make one call. It is charged to the line and the label of the first. As in a pardo, news
   in the arguments grows ⌈log k⌉ steps younger for k calls, a set that all name is shared, and
   `halt` has its price and ends them all. The arrays that are passed for one parameter count as
   the copies of one variable, also in the results.
3. Side by side, each writes its target and runs to its end.

In the matter of concurrent reads, they are together one strand to all others.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, TypeAlias

import numpy as np
from attrs import frozen

from pramdsl.interpreter.alike_calls import Likeness
from pramdsl.interpreter.calls import (
    Argument,
    Routine,
    check_result,
    compile_arguments,
    routine_of,
)
from pramdsl.interpreter.compiler import Context, Execute, compile_statement, leaves, located
from pramdsl.interpreter.control import go_on, may_halt
from pramdsl.interpreter.forking import Forking
from pramdsl.interpreter.joint_arguments import joined, sliced
from pramdsl.interpreter.news import passed_on
from pramdsl.interpreter.parallel_ranges import start
from pramdsl.interpreter.ranges import match
from pramdsl.interpreter.scope import Scope, Traced
from pramdsl.interpreter.targets import Store, compile_target, snapshot, store_together
from pramdsl.machine.footprints import Joint
from pramdsl.machine.ledger import ALWAYS, Site
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values.indices import scatter_ints, take_index
from pramdsl.values.integers import Ints
from pramdsl.values.kind import take

#: Runs some strands of a fork.
Unit: TypeAlias = Callable[[Scope, Frame, Forking], object]


@frozen
class Deferred(nodes.Statement):
    """`F(…)` or `target := F(…)`, which only gets ready, and leaves a `Pending` call."""

    call: nodes.Call
    target: nodes.Expression | None


class Caller(NamedTuple):
    """A strand, cut in two. The `head` ends with its `Deferred` call."""

    number: int
    procedure: str
    head: nodes.Block
    tail: nodes.Block
    is_spawned: bool


class Pending(NamedTuple):
    node: Deferred
    site: Site
    frame: Frame
    arguments: list[Argument]
    stores: list[Store]
    #: `Machine.decided` where the call stands.
    decided: int


#: The calls that are waiting, each with the number of its strand.
_Calls: TypeAlias = list[tuple[int, Pending]]


@compile_statement.register(Deferred)
def _deferred(node: Deferred, context: Context) -> Execute:
    step, arguments = context.step(), compile_arguments(node.call, context)
    targets = [compile_target(leaf, context) for leaf in leaves(node.target)] if node.target else []

    def execute(scope: Scope, frame: Frame) -> Frame:
        if targets:
            step(scope, frame)
        given, stores = arguments(scope, frame), [target(scope, frame) for target in targets]
        pending = Pending(node, context.site, frame, given, stores, scope.machine.decided)
        scope.run.deferred.append(pending)
        return frame

    return execute


def compile_lockstep(callers: list[Caller], context: Context) -> Unit:
    routine, numbers = routine_of(callers[0].procedure, context), [c.number for c in callers]
    heads = {caller.number: context.block(caller.head) for caller in callers}
    tails = {caller.number: context.block(caller.tail) for caller in callers}
    can_halt, likeness = may_halt(callers[0].head[-1], context.program), Likeness(routine)

    def execute(scope: Scope, frame: Frame, forking: Forking) -> None:
        calls: _Calls = []
        results: dict[int, list[tuple[Pending, Traced]]] = {number: [] for number in numbers}

        def begin(caller: Caller) -> None:
            forking.fork.is_early, deferred = caller.is_spawned, scope.run.deferred
            mark = len(deferred)
            heads[caller.number](scope, frame)
            calls.extend((caller.number, each) for each in deferred[mark:])
            del deferred[mark:]

        def are_alike(some: _Calls) -> bool:
            return likeness.holds(scope, [pending.arguments for _, pending in some])

        def call(*batches: _Calls) -> None:
            for batch in filter(None, batches):
                forking.fork.leaders[[number for number, _ in batch]] = batch[0][0]
                with forking.surviving(*(number for number, _ in batch)):
                    found = _call_together(routine, batch, can_halt, scope, frame, forking)
                    for (number, pending), result in zip(batch, found, strict=True):
                        results[number].append((pending, result))

        def end(number: int) -> None:
            for pending, result in results[number]:
                located(pending.node.span, partial(_assign, routine, pending, result))(
                    scope, pending.frame
                )
            tails[number](scope, frame)

        forking.run((caller.number, partial(begin, caller)) for caller in callers)
        if are_alike(calls):
            call(calls)
            forking.fork.leaders[numbers] = numbers[0]
        else:
            lanes = _sort_out(calls, are_alike)
            forking.run((lane[0][0][0], partial(call, *lane)) for lane in lanes)
        forking.run((k, partial(end, k)) for k in numbers if k not in forking.ended)

    return execute


def _sort_out(calls: _Calls, are_alike: Callable[[_Calls], bool]) -> list[list[_Calls]]:
    """Lanes that run side by side, each with the batches of calls that it makes in turn.

    A strand joins the first batch that it fits. If the sides of its own `if` are unlike, it keeps
    them to itself, since nothing checks that they are independent.
    """
    lanes: list[list[_Calls]] = []
    for _, group in groupby(calls, itemgetter(0)):
        own = list(group)
        fitting = (lane[0] for lane in lanes if len(lane) == 1 and are_alike(lane[0] + own))
        if batch := next(fitting, None):
            batch += own
        else:
            lanes.append([own] if are_alike(own) else [[each] for each in own])
    return lanes


def _call_together(
    routine: Routine, calls: _Calls, can_halt: bool, scope: Scope, frame: Frame, forking: Forking
) -> list[Traced]:
    machine, fork, first = scope.machine, forking.fork, calls[0][1]
    outside, decided = machine.decided, max(pending.decided for _, pending in calls)
    joint, places = _multiply(scope, frame, [pending.frame for _, pending in calls])
    pieces = list(zip(places, calls, strict=True))
    strands = scatter_ints([(rows, number + 1) for rows, (number, _) in pieces], joint.size)
    if len(calls) > 1:
        joint.team.loop_variables["strand"], joint.team.are_strands = strands, True
        joint.team.planned = joint.size if decided == ALWAYS else 0
    numbers = Ints(strands.data - 1, 0, len(fork.leaders) - 1)
    fork.party, fork.is_early = Joint(joint.team, numbers) if len(calls) > 1 else calls[0][0], False
    machine.decided = passed_on(scope.machine, decided, len(calls))
    machine.ledger.open(first.site)
    if machine.observer:
        machine.observer.reach(first.site.span, joint)
    parts = [(joint.subset(rows), each.arguments, each.node.span) for rows, (_, each) in pieces]
    given = list(zip(places, sliced(machine, parts), strict=True))
    with joined(routine, scope, given) as arguments:
        result = routine.call(scope, joint, arguments, first.node.call.span)
    if can_halt and len(calls) > 1:
        go_on(scope, joint.size)
    machine.decided = outside
    chosen = [rows if rows.size > 1 else take_index(rows, 0) for rows in places]
    return [Traced(take(result.value, k), take(result.in_memory, k), result.date) for k in chosen]


def _multiply(scope: Scope, frame: Frame, parts: list[Frame]) -> tuple[Frame, list[Ints]]:
    """A processor for each row of each part of `frame`, and where those of each part lie."""
    if all(part.size == frame.size for part in parts):
        places = [Ints.progression(k, len(parts), frame.size) for k in range(len(parts))]
        return frame.expand(start(scope, len(parts), frame.size)), places
    counts, selectors = np.zeros(frame.size, np.int64), [frame.places_of(p).selector for p in parts]
    ranks = []
    for selector in selectors:
        ranks.append(counts[selector].copy())
        counts[selector] += 1
    segments = start(scope, Ints(counts), frame.size)
    rows = [segments.offsets[:-1][each] + rank for each, rank in zip(selectors, ranks, strict=True)]
    return frame.expand(segments), [Ints(each, 0, segments.total - 1, True) for each in rows]


def _assign(routine: Routine, pending: Pending, result: Traced, scope: Scope, frame: Frame) -> None:
    machine, target = scope.machine, pending.node.target
    machine.ledger.open(pending.site)
    if machine.observer:
        machine.observer.resume(routine.node.span, pending.site.span, frame)
    if target is None:
        return
    outside, machine.decided = machine.decided, pending.decided
    values = match(target, check_result(result.value, pending.node.call))
    if len(values) > 1:
        values = [snapshot(machine, value, frame.size) for value in values]
    store_together(pending.stores, [result._replace(value=v) for v in values], scope, frame)
    machine.decided = outside
