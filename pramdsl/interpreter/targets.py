"""The left sides of assignments: variables, whole arrays and cells."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.collisions import reference_to
from pramdsl.interpreter.compiler import Context, located, symbol_of, unchain
from pramdsl.interpreter.names import visit_view
from pramdsl.interpreter.news import Dating, compile_operand_date
from pramdsl.interpreter.operands import (
    as_rivals,
    charge_copies,
    copy_of,
    is_fresh,
    measure,
    new_array,
)
from pramdsl.interpreter.scope import InMemory, Scope, Traced, Variable, is_array, kept_in_memory
from pramdsl.interpreter.slices import assign_cells, first_other_shape
from pramdsl.interpreter.subscripts import compile_cell
from pramdsl.machine.arrays import Array
from pramdsl.machine.conflicts import Meeting, Reference
from pramdsl.machine.contents import Contents
from pramdsl.machine.footprints import Verb
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine, Write
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import View, ends_of
from pramdsl.syntax import nodes
from pramdsl.values.compounds import Handle
from pramdsl.values.indices import all_distinct
from pramdsl.values.integers import Index, Ints
from pramdsl.values.kind import UNSET, Like, Value, check_storable, is_flat, mismatch
from pramdsl.values.masks import some

#: Writes a value. Its subscripts were evaluated when it was made, before any write of the step.
Store: TypeAlias = Callable[[Value, InMemory, int], Write | None]
Target: TypeAlias = Callable[[Scope, Frame], Store]


def compile_target(node: nodes.Expression, context: Context) -> Target:
    reference = reference_to(node, context, writes=True)
    if isinstance(node, nodes.Name):
        return partial(partial, assign_variable, symbol_of(node), reference)
    if isinstance(node, nodes.Slice):
        return _compile_slice(node, context)
    locate = located(node.span, compile_cell(node, context))
    base, indices = unchain(node)
    dating = compile_operand_date(*indices, base if isinstance(base, nodes.Slice) else None)
    if isinstance(base, nodes.Name) and symbol_of(base).role == "parameter":
        dating = partial(_with_bounds, dating, symbol_of(base))

    def target(scope: Scope, frame: Frame) -> Store:
        (array, point), chosen = locate(scope, frame), dating(scope, frame)

        def store(value: Value, in_memory: InMemory, date: int) -> Write:
            check_storable(value)
            cells = array.count
            scope.machine.write(array, point, value, frame, reference)
            if array.count > cells:
                instances = point[0] if array.instances > 1 else 0
                scope.machine.touch(Verb.GROW, array, instances, frame, node.span)
                _note_growth(array, point, frame, max(chosen, scope.machine.decided))
            return Write(array, point, value, reference)

        return store

    return target


def _with_bounds(dating: Dating, parameter: nodes.Symbol, scope: Scope, frame: Frame) -> int:
    """The choice of an array and the bounds of a view pick the cell as much as subscripts do."""
    held = scope.variables[parameter].value
    return max(dating(scope, frame), held.date) if is_array(held) else dating(scope, frame)


def _compile_slice(node: nodes.Slice, context: Context) -> Target:
    cut = context.named(node)

    def target(scope: Scope, frame: Frame) -> Store:
        view = cut(scope, frame)
        assert isinstance(view, View)
        return lambda value, in_memory, date: assign_cells(
            scope.machine, view, value, frame, node.span
        )

    return target


def _note_growth(array: Array, point: list[Index], frame: Frame, date: int) -> None:
    """Keep track of what is known about the size of an array that has gained cells."""
    # A processor that adds a cell by itself can keep count as it goes.
    array.is_counted &= frame.size == 1 or array.is_private(point)
    array.date = max(array.date, date)
    # One cell for each processor of a known range is no news, whichever branches wrote them, as
    # long as their place tells nothing either.
    is_as_planned = array.instances == 1 and array.count == frame.team.planned
    if is_as_planned and array.is_full and array.hull and {*array.hull.lows} <= {0, 1}:
        array.date = ALWAYS


def assign_together(
    targets: list[Target], values: list[Traced], scope: Scope, frame: Frame
) -> None:
    """Write the targets of one statement from left to right, and then check them together."""
    store_together([target(scope, frame) for target in targets], values, scope, frame)


def store_together(stores: list[Store], values: list[Traced], scope: Scope, frame: Frame) -> None:
    by_array: dict[Array, list[Write]] = {}
    for store, value in zip(stores, values, strict=True):
        if write := store(*value):
            by_array.setdefault(write.array, []).append(write)
    for writes in by_array.values():
        if len(writes) > 1 and frame.size > 1:
            scope.machine.admit_together(writes, frame)


def assign_variable(
    symbol: nodes.Symbol,
    reference: Reference,
    scope: Scope,
    frame: Frame,
    value: Value,
    in_memory: InMemory,
    date: int,
) -> Write | None:
    variable, machine = scope.variables[symbol], scope.machine
    if machine.fork:
        machine.touch(Verb.WRITE, variable, frame.rows_in(variable.team), frame, reference.span)
    is_alone = frame.team is variable.team and variable.team.size == 1
    if is_alone and type(value) is type(variable.value) is int and in_memory is variable.in_memory:
        # One number replaces another, as in most turns of a sequential loop.
        variable.value, variable.date = value, date if date > machine.decided else machine.decided
        variable.written = machine.ledger.latest
        return None
    if not is_flat(value) or isinstance(variable.value, Handle):
        if is_array(value):
            if type(variable.value) is View:
                return _assign_view(variable, reference, scope, frame, value)
            _assign_array(symbol, reference, scope, frame, value)
            return None
        if is_array(held := variable.value):
            _give_up_array(variable, held.target, symbol, value)
        for part in value if isinstance(value, tuple) else ():
            if is_array(part):
                hint = "take the tuple apart as you assign it: x, y := …"
                raise mismatch("a tuple in a variable cannot hold an array", part, hint)
        in_memory = kept_in_memory(value, in_memory)
    rows = frame.rows
    if frame.team is not variable.team:
        rows = frame.rows_in(variable.team)
        in_memory = _for_each_variable(in_memory, rows, frame.size)
        if scope.run.depth and symbol in scope.run.inputs:
            # The caller's statement may have read the old value, and has yet to ask where it lay.
            in_memory, date = in_memory | variable.in_memory, max(date, variable.date)
        if frame.size > 1:
            rows, value = machine.admit_write(rows, value, frame, reference, lambda _: symbol.name)
    count = rows.size if isinstance(rows, Ints) else 1
    if machine.branches:
        machine.notice_write(variable, [rows], count, reference.adds)
    variable.set(rows, value, in_memory)
    variable.renew(count, date, machine)
    if frame.team is variable.team:
        variable.seen_by, variable.seen = frame, value
    scope.weigh(symbol, variable)
    return None


def _for_each_variable(in_memory: InMemory, rows: Index, size: int) -> InMemory:
    """A shared variable lies in memory if the value of any of its writers does."""
    if not isinstance(in_memory, np.ndarray) or not isinstance(rows, Ints):
        return some(in_memory)
    return np.bincount(Meeting(rows, size).groups.data, weights=in_memory) > 0


def _give_up_array(variable: Variable, array: Array, symbol: nodes.Symbol, value: Value) -> None:
    """A name that gets subscripts somewhere may still hold a plain value until it has cells."""
    if array.count or array.bounds or symbol.role == "parameter":
        hint = f"assign its cells in a pardo, as in {symbol.name}[i] := …, or use another name"
        raise mismatch(f"{symbol.name} is an array and can only be given one", value, hint)
    variable.value = UNSET


def _assign_view(
    variable: Variable, reference: Reference, scope: Scope, frame: Frame, value: Handle[Array]
) -> Write | None:
    """Assign to a parameter that is a view. If that is a whole array, it may change its size.

    That costs what `|B|` does, a copy if B is a part of X, and then the same as
    `X[1..|B|] := B`. It is refused if processors share the array.
    """
    machine, view, ends = scope.machine, visit_view(scope, variable, frame), ends_of(value)
    is_own = view.is_whole and all_distinct(view.index, frame.size)
    may_change = is_own and len(ends) in (0, len(view.axes))
    if may_change and first_other_shape(view.ends, ends) is not None:
        if value.target is view.target:
            value = snapshot(machine, value, frame.size)
        view = view.resized(ends, max(measure(machine, value, frame.size), machine.decided))
        machine.touch(Verb.WRITE, view.target, view.index, frame, reference.span)
        machine.replace(view.target, view.index, Contents.empty(frame.size))
        view.target.renew(frame.size, view.date, is_counted=True)
        variable.set(frame.rows_in(variable.team), view, True)
    return assign_cells(machine, view, value, frame, reference.span)


def _assign_array(
    symbol: nodes.Symbol, reference: Reference, scope: Scope, frame: Frame, value: Handle[Array]
) -> None:
    """Copy an array into a variable. Keeping the fresh result of a call or collective is free."""
    machine, variable = scope.machine, scope.variables[symbol]
    handle = own_array(scope, variable, symbol, frame)
    instances = handle.index
    machine.touch(Verb.WRITE, handle.target, instances, frame, reference.span)
    charge_copies(machine, [(value, frame.size)])
    if frame.size > 1 and not (frame.team is variable.team and all_distinct(instances, frame.size)):
        value = as_rivals(machine.limits, value, instances, frame.size)
        instances, value = machine.admit_write(
            instances, value, frame, reference, lambda row: symbol.name
        )
    rows = instances.size if isinstance(instances, Ints) else 1
    contents, date, is_counted = copy_of(machine.limits, value, rows)
    machine.replace(handle.target, instances, contents)
    handle.target.renew(rows, max(date, handle.date, machine.decided), is_counted)


def own_array(
    scope: Scope, variable: Variable, symbol: nodes.Symbol, frame: Frame
) -> Handle[Array]:
    """The array that a variable holds, which is made if it holds none."""
    if not is_array(variable.value):
        is_needed = frame.size < variable.team.size or symbol.role == "parameter"
        if variable.value is not UNSET and is_needed:
            message = f"{symbol.name} holds other values, and cannot become an array here"
            raise PramError("type", message, hint="give the array a name of its own")
        scope.make_array(variable, symbol.name)
    handle = variable.rows(frame)
    assert is_array(handle)
    return handle


def snapshot(machine: Machine, value: Like, rows: int) -> Like | Handle[Array]:
    """A value that later writes of the same step cannot change."""
    if not is_array(value) or is_fresh(value):
        return value
    charge_copies(machine, [(value, rows)])
    contents, date, is_counted = copy_of(machine.limits, value, rows)
    return new_array(value.target.name, contents, machine, date, is_counted)
