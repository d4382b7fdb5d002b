"""Statements that assign. Every read of one happens before any of its writes.

`X[i][j]` evaluates both subscripts before it applies one. On the models that have a winner, a
later target overwrites an earlier one.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.interpreter import algebra
from pramdsl.interpreter.collisions import reference_to
from pramdsl.interpreter.compiler import (
    Context,
    Execute,
    compile_statement,
    leaves,
    named_by,
    symbol_of,
)
from pramdsl.interpreter.news import compile_operand_date, compile_source
from pramdsl.interpreter.ranges import match
from pramdsl.interpreter.scope import Scope, Traced, is_array
from pramdsl.interpreter.targets import assign_together, assign_variable, compile_target, snapshot
from pramdsl.interpreter.updates import Change, changes_in, compile_update
from pramdsl.machine.contents import Contents
from pramdsl.machine.footprints import Verb
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import sets
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import extent, vector
from pramdsl.values.integers import Ints, Vector
from pramdsl.values.kind import UNSET, Value, is_scalar


@compile_statement.register(nodes.Assign)
def _assign(node: nodes.Assign, context: Context) -> Execute:
    if isinstance(node.target, nodes.TupleOf):
        return _compile_several(node.target, node.value, context)
    compile_plain = _compile_variable if isinstance(node.target, nodes.Name) else _compile_cell
    execute, changes = compile_plain(node, context), changes_in(node)
    return compile_update(node.target, changes, context, execute) if changes else execute


def _compile_marking(
    target: nodes.Expression, original: nodes.Expression
) -> Callable[[Scope, Value], None] | None:
    """A set that is only named keeps the date of its size, which does not tell if it holds data."""
    named = [symbol_of(name) for name in _only_named(original)]
    copies = [symbol_of(leaf) for leaf in leaves(target) if isinstance(leaf, nodes.Name)]

    def mark(scope: Scope, value: Value) -> None:
        originals = (scope.variables[symbol] for symbol in named)
        if not is_scalar(value) and any(v.holds_data and not is_scalar(v.value) for v in originals):
            for symbol in copies:
                scope.variables[symbol].holds_data = True

    return mark if named and copies else None


def _only_named(node: nodes.Expression) -> list[nodes.Name]:
    if isinstance(node, nodes.TupleOf):
        return [name for part in node.parts for name in _only_named(part)]
    return [name] if (name := named_by(node)) else []


def _compile_variable(node: nodes.Assign, context: Context) -> Execute:
    step, evaluate = context.step(), context.expression(node.value)
    source, mark = compile_source(node.value), _compile_marking(node.target, node.value)
    symbol, reference = symbol_of(node.target), reference_to(node.target, context, writes=True)

    def execute(scope: Scope, frame: Frame) -> Frame:
        step(scope, frame)
        value = evaluate(scope, frame)
        in_memory, date = source(scope, frame)
        if mark:
            mark(scope, value)
        assign_variable(symbol, reference, scope, frame, value, in_memory, date)
        return frame

    return execute


def _compile_cell(node: nodes.Assign, context: Context) -> Execute:
    step, evaluate = context.step(), context.expression(node.value)
    target = compile_target(node.target, context)

    def execute(scope: Scope, frame: Frame) -> Frame:
        step(scope, frame)
        value = evaluate(scope, frame)
        target(scope, frame)(value, True, scope.machine.ledger.latest)
        return frame

    return execute


def _compile_several(pattern: nodes.TupleOf, value: nodes.Expression, context: Context) -> Execute:
    pairs: list[tuple[nodes.Expression, nodes.Expression]] = [(pattern, value)]
    if isinstance(value, nodes.TupleOf) and len(value.parts) == len(pattern.parts):
        pairs = list(zip(pattern.parts, value.parts, strict=True))
    step, targets = context.step(), [compile_target(leaf, context) for leaf in leaves(pattern)]
    sides = [_compile_side(part, original, context) for part, original in pairs]

    def execute(scope: Scope, frame: Frame) -> Frame:
        step(scope, frame)
        values = []
        for side in sides:
            values += side(scope, frame)
        assign_together(targets, values, scope, frame)
        return frame

    return execute


def _compile_side(
    pattern: nodes.Expression, node: nodes.Expression, context: Context
) -> Callable[[Scope, Frame], list[Traced]]:
    """The values for the leaves of a pattern, which later writes of the step cannot change."""
    evaluate, source = context.expression(node), compile_source(node)
    of_members, mark = compile_operand_date(node), _compile_marking(pattern, node)

    def side(scope: Scope, frame: Frame) -> list[Traced]:
        whole = evaluate(scope, frame)
        found, (in_memory, date) = match(pattern, whole), source(scope, frame)
        if found[0] is not whole and any(map(is_scalar, found)) and not is_scalar(whole):
            # The date of a named set is that of its size, but `(u, v) := e` reads its members.
            date = of_members(scope, frame)
        if mark:
            mark(scope, whole)
        return [Traced(snapshot(scope.machine, v, frame.size), in_memory, date) for v in found]

    return side


@compile_statement.register(nodes.Swap)
def _swap(node: nodes.Swap, context: Context) -> Execute:
    forward, backward = (node.left, node.right), (node.right, node.left)
    return _compile_several(
        nodes.TupleOf(node.span, forward), nodes.TupleOf(node.span, backward), context
    )


@compile_statement.register(nodes.Add)
@compile_statement.register(nodes.Delete)
def _add_or_delete(node: nodes.Add | nodes.Delete, context: Context) -> Execute:
    change = Change("∪" if isinstance(node, nodes.Add) else "-", node.member, is_member=True)
    return compile_update(node.target, [change], context, None)


@compile_statement.register(nodes.Choose)
def _choose(node: nodes.Choose, context: Context) -> Execute:
    step, collection = context.step(), context.expression(node.collection)
    targets = [compile_target(leaf, context) for part in node.targets for leaf in leaves(part)]

    def execute(scope: Scope, frame: Frame) -> Frame:
        step(scope, frame)
        source = algebra.as_set(collection(scope, frame), "choose needs a set")
        members = _draw(scope.machine.random, source, len(node.targets), frame.size)
        values = [v for part, m in zip(node.targets, members, strict=True) for v in match(part, m)]
        date = scope.machine.ledger.latest
        assign_together(targets, [Traced(value, True, date) for value in values], scope, frame)
        return frame

    return execute


def _draw(random: np.random.Generator, source: Sets, count: int, rows: int) -> list[Value]:
    """`count` different members of each row's set."""
    sizes = source.sizes
    if extent(sizes)[0] < count:
        message = f"choose needs {count} of a set that has {extent(sizes)[0]}"
        raise PramError("out-of-range", message, hint=f"test that |S| ≥ {count} first")
    places: list[Vector] = []
    for taken in range(count):
        place = random.integers(vector(sizes, rows) - taken)
        for earlier in np.sort(places, axis=0) if places else ():
            place += place >= earlier
        places.append(place)
    return [sets.member(source, Ints(place)) for place in places]


@compile_statement.register(nodes.Local)
def _local(node: nodes.Local, context: Context) -> Execute:
    symbols = [symbol_of(name) for name in node.names]

    def execute(scope: Scope, frame: Frame) -> Frame:
        if scope.machine.observer:
            scope.machine.observer.discard()
        for symbol in symbols:
            variable = scope.variables[symbol]
            handle = variable.rows(frame)
            if is_array(handle):
                scope.machine.touch(Verb.WRITE, handle.target, handle.index, frame, node.span)
                scope.machine.replace(handle.target, handle.index, Contents.empty(frame.size))
                handle.target.renew(frame.size, scope.machine.decided, is_counted=True)
            elif variable.value is not UNSET:
                variable.set(frame.rows_in(variable.team), UNSET, False)
        return frame

    return execute
