"""`x += e` and its like, and `fetch_and_add(x, e)`.

The old value is changed where it lies, and no processor need learn it. So `x += e` is one access,
a write. `fetch_and_add` hands the old value out, and is a read as well.

The order is the subscripts of x, its old value, e, and the write. The new value lies where that
of `x := x + e` would, and is as new. The read of `fetch_and_add` is checked and charged before
e, and its result lies in a cell. Under the rule `sum` each partial sum must fit in 64 bits, and
processors that meet read even a known x as a cell. Under any other rule each gets the old value.
It writes at once, so the rest of its statement sees the new value. Like `new Node`, it makes a
step of bounds, arguments and `return e`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from attrs import evolve

from pramdsl.diagnostics import PramWarning, Span
from pramdsl.interpreter import operators
from pramdsl.interpreter.collisions import reference_to
from pramdsl.interpreter.compiler import (
    Context,
    Evaluate,
    Execute,
    compile_expression,
    compile_statement,
    located,
    symbol_of,
)
from pramdsl.interpreter.names import unset_variable
from pramdsl.interpreter.news import compile_source
from pramdsl.interpreter.scope import InMemory, Scope
from pramdsl.interpreter.subscripts import compile_cell
from pramdsl.interpreter.targets import assign_variable
from pramdsl.interpreter.updates import Change, compile_update
from pramdsl.machine.cell_faults import name_cell
from pramdsl.machine.conflicts import Meeting, Reference
from pramdsl.machine.footprints import Verb
from pramdsl.machine.models import Access
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic, folds
from pramdsl.values.columns import assemble, unset_rows
from pramdsl.values.indices import all_distinct
from pramdsl.values.integers import Index, Ints, where
from pramdsl.values.kind import Value, take


class _Place(NamedTuple):
    """The variable or cell of each active processor, once its subscripts are evaluated."""

    target: object
    point: list[Index]
    cells: Index
    old: Value
    name: Callable[[int], str]
    #: Checks and charges a read of it, and is told whether the readers see each other's amounts.
    read: Callable[[bool], object]
    write: Callable[[Reference, Value, InMemory, int], None]


_Find = Callable[[Scope, Frame], _Place]


@compile_statement.register(nodes.Accumulate)
def _accumulate(node: nodes.Accumulate, context: Context) -> Execute:
    step = context.step()
    change = _compile_change(node.span, node.target, node.operator, node.value, context)

    def execute(scope: Scope, frame: Frame) -> Frame:
        step(scope, frame)
        change(scope, frame)
        return frame

    general: Execute = execute
    if node.operator == "-":
        general = compile_update(node.target, [Change("-", node.value)], context, execute)
    if not isinstance(node.target, nodes.Name):
        return general
    # Nobody meets at a processor's own variable, and a plain assignment is twice as fast.
    symbol = symbol_of(node.target)
    new = nodes.Binary(node.span, node.operator, node.target, node.value)
    own = compile_statement(nodes.Assign(node.span, node.target, new), context)

    def choose(scope: Scope, frame: Frame) -> Frame | None:
        is_own = scope.variables[symbol].team is frame.team and not scope.machine.fork
        return (own if is_own else general)(scope, frame)

    return choose


@compile_expression.register(nodes.FetchAndAdd)
def _fetch_and_add(node: nodes.FetchAndAdd, context: Context) -> Evaluate:
    step = context.step()
    change = _compile_change(node.span, node.target, "+", node.value, context, fetches=True)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        # An `assert` has no step of its own, and without one its write would go unpaid.
        if scope.machine.is_checking:
            step(scope, frame)
        return change(scope, frame)

    return evaluate


def _compile_change(
    span: Span,
    target: nodes.Expression,
    symbol: str,
    operand: nodes.Expression,
    context: Context,
    fetches: bool = False,
) -> Evaluate:
    """Change the target, and give what each processor found there if it `fetches`."""
    compile_place = _compile_variable if isinstance(target, nodes.Name) else _compile_cell
    find, evaluate = (
        located(target.span, compile_place(target, context)),
        context.expression(operand),
    )
    source = compile_source(nodes.Binary(span, symbol, target, operand))
    advice = _advice(symbol, fetches)
    plain = evolve(reference_to(target, context), advice=advice, adds=symbol != "*" and not fetches)
    summed = evolve(plain, is_summed=True, is_ordered=fetches)

    def change(scope: Scope, frame: Frame) -> Value:
        machine, rows, place = scope.machine, frame.size, find(scope, frame)
        rules, do_meet = machine.rules, not all_distinct(place.cells, rows)
        for branch in machine.branches:
            if branch.watches(place.target, plain.adds):
                branch.read(place.target, place.point, rows, target.span, place.name)
        # Where the write must fail, it tells better than the read what is wrong.
        if fetches and not (do_meet and rules.writes is Access.EXCLUSIVE):
            place.read(do_meet and rules.winner == "sum")
        amounts, found, reference = evaluate(scope, frame), place.old, plain
        if do_meet and rules.winner == "sum" and symbol != "*":
            meeting, reference = Meeting(place.cells, rows), summed
            if fetches:
                found = arithmetic.calculate("+", found, _earlier(meeting, amounts))
            amounts = take(meeting.combine("sum", amounts), meeting.groups)
        new = operators.FUNCTIONS[symbol](machine, symbol, place.old, amounts, rows)
        place.write(reference, new, *source(scope, frame))
        if do_meet and reference is plain:
            _warn_of_loss(scope, place, rows, span, advice)
        return found

    return change


def _earlier(meeting: Meeting, amounts: Value) -> Value:
    """For each processor, the sum of the amounts of those before it at its cell."""
    order, segments = meeting.by_cell()
    places = segments.places().data
    firsts, others = where(places == 0), where(places > 0)
    before = take(amounts, Ints(order.data[others.data - 1]))
    shifted = assemble([(firsts, 0), (others, before)], meeting.size)
    return take(folds.scan("sum", shifted, segments), Ints(order.data.argsort()))


def _advice(symbol: str, fetches: bool) -> str:
    if symbol == "*":
        return "to multiply by all the factors, use product{…}"
    return f"to add all the amounts, use {'prefix_sum' if fetches else 'sum{…}'} or Model: CRCW sum"


def _warn_of_loss(scope: Scope, place: _Place, rows: int, span: Span, advice: str) -> None:
    meeting = Meeting(place.cells, rows)
    rivals, rules = meeting.rows_at(meeting.crowds() > 1), scope.machine.rules
    outcome = "adds up their results" if rules.winner == "sum" else "keeps only one result"
    message = (
        f"{len(rivals):,} processors change {place.name(int(rivals[0]))} from the same old value, "
        f"and {rules.governing} {outcome}"
    )
    scope.run.warn(PramWarning("lost-update", message, span, hint=advice))


def _compile_variable(node: nodes.Expression, context: Context) -> _Find:
    assert isinstance(node, nodes.Name)
    symbol, read = symbol_of(node), context.expression(node)

    def find(scope: Scope, frame: Frame) -> _Place:
        variable = scope.variables[symbol]
        old, rows = variable.rows(frame), frame.rows_in(variable.team)
        scope.machine.touch(Verb.WRITE, variable, rows, frame, node.span)
        if unset_rows(old) is not False:
            raise unset_variable(node, old, frame)

        def write(reference: Reference, value: Value, in_memory: InMemory, date: int) -> None:
            assign_variable(symbol, reference, scope, frame, value, in_memory, date)

        def fetch(is_changing: bool) -> None:
            # Nobody knows a value that changes within the step, whatever it was before.
            before = variable.in_memory
            variable.in_memory = is_changing or before
            read(scope, frame)
            variable.in_memory = before

        return _Place(variable, [rows], rows, old, lambda row: symbol.name, fetch, write)

    return find


def _compile_cell(node: nodes.Expression, context: Context) -> _Find:
    locate, reading = compile_cell(node, context), reference_to(node, context)

    def find(scope: Scope, frame: Frame) -> _Place:
        machine, (array, point) = scope.machine, locate(scope, frame)
        machine.touch_cells(Verb.WRITE, array, point, frame, node.span)
        slots = machine.locate(array, point, frame)

        def write(reference: Reference, value: Value, in_memory: InMemory, date: int) -> None:
            machine.write(array, point, value, frame, reference)

        def read(is_changing: bool) -> None:
            machine.read(array, point, frame, reading)

        name = partial(name_cell, array, point)
        return _Place(array, point, slots, array.get(slots), name, read, write)

    return find
