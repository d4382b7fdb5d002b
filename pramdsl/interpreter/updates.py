"""`S := S ∪ X`, `S := S − X`, `add` and `delete`.

On a set that processors share these are one collective: the parts are gathered for each variable
or cell, and merged into it once. The target is neither read nor written by the processors.

One set is built for each variable. For an array's cells it is one in all, ordered by cell and
then by member. None is built if the target cannot collide.
"""

from __future__ import annotations

from collections.abc import Callable

from attrs import frozen

from pramdsl.interpreter import algebra, graphs, operators
from pramdsl.interpreter.collisions import reference_to
from pramdsl.interpreter.compiler import Context, Execute, located, symbol_of, unchain
from pramdsl.interpreter.names import unset_variable
from pramdsl.interpreter.news import compile_operand_date
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.interpreter.subscripts import compile_cell
from pramdsl.machine.conflicts import Pattern
from pramdsl.machine.footprints import Verb
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine, pattern_of
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import sets
from pramdsl.values.arithmetic import whole
from pramdsl.values.bulk import bulk, totals
from pramdsl.values.columns import unset_rows
from pramdsl.values.compounds import Graph, Sets
from pramdsl.values.indices import all_distinct, distinct_values, take_index
from pramdsl.values.integers import Index
from pramdsl.values.kind import UNSET, Value, is_scalar, take
from pramdsl.values.order import extreme
from pramdsl.values.segments import Segments


@frozen
class Change:
    operator: str
    operand: nodes.Expression
    #: The operand is one member, as for `add`, and not a set of them.
    is_member: bool = False


def changes_in(node: nodes.Assign) -> list[Change]:
    """The changes, if an assignment has the form `S := S ∪ X − Y` or `S := X ∪ S`."""
    changes: list[Change] = []
    value = node.value
    if isinstance(unchain(node.target)[0], nodes.Slice):
        return changes
    while isinstance(value, nodes.Binary) and value.operator in ("∪", "-"):
        if value.operator == "∪" and value.right == node.target:
            return [Change("∪", value.left), *changes]
        changes.insert(0, Change(value.operator, value.right))
        value = value.left
    return changes if value == node.target else []


@frozen(eq=False)
class _Targets:
    """The different variables or cells that the processors of an update name."""

    current: Value
    count: int
    #: Each processor's target, or None if the text gives each one of its own.
    groups: Index | None
    #: Whether the text keeps the processors of one target side by side.
    are_adjacent: bool
    #: Takes the new values and their date.
    store: Callable[[Value, int], None]


def compile_update(
    target: nodes.Expression, changes: list[Change], context: Context, ordinary: Execute | None
) -> Execute:
    """`ordinary` is the same statement as a plain assignment, which it is for numbers."""
    symbol, step = symbol_of(unchain(target)[0]), context.step()
    operands = [context.expression(change.operand) for change in changes]
    is_cell = isinstance(target, nodes.Subscript)
    dating = compile_operand_date(target, *[change.operand for change in changes])
    find = located(target.span, (_cell_targets if is_cell else _variable_targets)(target, context))

    def execute(scope: Scope, frame: Frame) -> Frame | None:
        held = scope.variables[symbol].value
        if ordinary and (not held.target.holds_sets if is_array(held) else is_scalar(held)):
            return ordinary(scope, frame)
        step(scope, frame)
        parts = [operand(scope, frame) for operand in operands]
        targets = find(scope, frame)
        value, is_known = targets.current, scope.machine.decided == dating(scope, frame) == ALWAYS
        for change, part in zip(changes, parts, strict=True):
            part = _as_part(change, value, part, frame.size)
            if targets.groups is not None:
                part = _gather(scope.machine, part, targets, frame)
            value = operators.combine(scope.machine, change.operator, value, part, targets.count)
        targets.store(value, ALWAYS if is_known else scope.machine.ledger.latest)
        return frame

    return execute


def _as_part(change: Change, current: Value, part: Value, rows: int) -> Value:
    """A processor's contribution as a set, or as a graph."""
    if graphs.is_graph(current):
        if graphs.is_graph(part):
            return part
        members = current[1]
    else:
        members = algebra.as_set(current, "only a set or a graph can be updated in this way")
    if change.is_member:
        return sets.singletons(operators.as_member_of(members, part, rows), rows)
    return operators.as_part(change.operator, members, part, rows)


def _gather(machine: Machine, part: Value, targets: _Targets, frame: Frame) -> Value:
    """The union of the parts that go to each target."""
    rows = frame.size
    if not isinstance(part, Sets):
        both = graphs.parts(machine, part, rows)
        return Graph([_gather(machine, each, targets, frame) for each in both])
    assert targets.groups is not None
    # A processor with nothing to add counts as one item, since the parts must be packed past it.
    items = whole(extreme(True, bulk(part), 1, rows), "a size")
    total = sets.total(items, rows)
    machine.limits.check("processors", total, "this step needs {} processors")
    bill: algebra.Bill = total, 1
    if targets.are_adjacent and targets.count > 1:
        bill = totals(items, Segments.of_owners(targets.groups, rows, targets.count)), targets.count
    segments, members = sets.flatten(part, rows)
    owners = take_index(targets.groups, segments.owners)
    return algebra.build(machine, frame, owners, members, segments.total, targets.count, bill)


def _variable_targets(
    node: nodes.Expression, context: Context
) -> Callable[[Scope, Frame], _Targets]:
    assert isinstance(node, nodes.Name)
    symbol = symbol_of(node)

    def find(scope: Scope, frame: Frame) -> _Targets:
        variable = scope.variables[symbol]
        owners = frame.rows_in(variable.team)
        scope.machine.touch(Verb.WRITE, variable, owners, frame, node.span)
        if unset_rows(variable.rows(frame)) is not False:
            raise unset_variable(node, variable.rows(frame), frame)
        rows, count, groups = frame.rows, frame.size, None
        if frame.team is not variable.team:
            rows, count, groups = distinct_values(owners)

        def store(value: Value, date: int) -> None:
            scope.machine.notice_write(variable, [rows], count)
            variable.set(rows, value, True)
            variable.renew(count, date, scope.machine)
            scope.weigh(symbol, variable)

        shared = groups if frame.size > 1 else None
        return _Targets(take(variable.value, rows), count, shared, True, store)

    return find


def _cell_targets(node: nodes.Expression, context: Context) -> Callable[[Scope, Frame], _Targets]:
    locate, reference = compile_cell(node, context), reference_to(node, context)

    def find(scope: Scope, frame: Frame) -> _Targets:
        machine = scope.machine
        array, point = locate(scope, frame)
        if machine.observer:
            machine.observer.write(array, point, UNSET, frame, reference.span)
        machine.touch_cells(Verb.WRITE, array, point, frame, node.span)
        slots, count, groups = machine.locate(array, point, frame), frame.size, None
        if frame.size > 1 and not array.is_private(point):
            is_own = pattern_of(reference, array, point, frame) is Pattern.OWN
            if not (is_own and all_distinct(slots, frame.size)):
                slots, count, groups = distinct_values(slots)

        def store(value: Value, date: int) -> None:
            machine.notice_write(array, point, frame.size)
            machine.store(array, slots, value)

        return _Targets(array.get(slots), count, groups, False, store)

    return find
