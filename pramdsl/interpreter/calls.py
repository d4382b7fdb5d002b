"""Procedures. A call inside a pardo is one call for all the processors that make it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from pathlib import Path

import numpy as np

from pramdsl.diagnostics import Note, PramError, PramWarning, Span
from pramdsl.interpreter import graphs
from pramdsl.interpreter.compiler import (
    Context,
    Evaluate,
    Execute,
    compile_expression,
    compile_statement,
    named_by,
    symbol_of,
)
from pramdsl.interpreter.joins import merge_arrays
from pramdsl.interpreter.news import compile_date, compile_source, decide, rejoining
from pramdsl.interpreter.recursive_branches import compile_descent
from pramdsl.interpreter.scope import Scope, Traced, Variable, is_array, kept_in_memory
from pramdsl.interpreter.shapes import Bind, compile_shape, compile_sweep_check, is_sweep
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.models import find_model
from pramdsl.machine.processors import Frame
from pramdsl.resources import PROGRAMS
from pramdsl.syntax import nodes
from pramdsl.values.columns import Mixed, assemble, unset_rows
from pramdsl.values.compounds import Handle
from pramdsl.values.integers import Index
from pramdsl.values.kind import UNSET, Value, is_scalar

#: How many calls a message lists, innermost first, before the outermost one.
CALLS_SHOWN = 8

#: What is passed, and for sets that are only named, whose they are.
Argument = tuple[Traced, Index | None]


class Routine:
    """A procedure, compiled when it is first called."""

    def __init__(self, node: nodes.Procedure, caller: Context) -> None:
        self.node = node
        self.context = caller.of_procedure(node)
        self.model = find_model(node.model.value, node.model.span) if node.model else None
        self.parameters = [symbol_of(name) for name in node.parameters]

    def __str__(self) -> str:
        return f"the procedure {self.node.name}"

    @cached_property
    def body(self) -> Execute:
        return rejoining(self.context.block(self.node.body))

    @cached_property
    def shapes(self) -> list[Bind]:
        if is_sweep(self.node):
            return [compile_sweep_check(self.node)]
        return [compile_shape(each, self.node.name, self.context) for each in self.node.shapes]

    @cached_property
    def _needs_undirected(self) -> bool:
        """The bundled procedures do, but for those of the files named for digraphs."""
        source = self.node.span.source
        path = Path(source.name)
        is_bundled = source is not self.context.program.source and path.is_relative_to(PROGRAMS)
        return is_bundled and not path.name.startswith("digraph")

    def _refuse_digraphs(self, arguments: list[Argument]) -> None:
        if any(graphs.has_arcs(given.value) for given, _ in arguments):
            message = f"{self.node.name} takes an undirected graph, and this is a digraph"
            hint = (
                "its arcs are E(G); `use digraphs` has Successors(G) and Predecessors(G), "
                "and Underlying(G), which drops the directions"
            )
            raise PramError("type", message, hint=hint)

    def call(self, caller: Scope, frame: Frame, arguments: list[Argument], span: Span) -> Traced:
        run, machine, ledger = caller.run, caller.machine, caller.machine.ledger
        if len(arguments) != len(self.parameters):
            message = f"{self.node.name} takes {len(self.parameters)} arguments"
            raise PramError("type", f"{message}, not {len(arguments)}")
        machine.limits.check("depth", run.depth + 1, "this makes {} calls inside one another")
        if machine.keeps_directions and self._needs_undirected:
            self._refuse_digraphs(arguments)
        scope, callers, fresh = Scope(run), frame.fork(is_call=True), []
        for symbol, (given, holder) in zip(self.parameters, arguments, strict=True):
            value, in_memory = given.value, kept_in_memory(given.value, given.in_memory)
            scope.variables[symbol] = Variable(callers.team, value, in_memory, given.date)
            scope.variables[symbol].holder = holder
            if is_array(value) and not value.target.is_held:
                scope.hold(value.target)
                fresh.append(value.target)
        entered = ledger.latest
        for bind in self.shapes:
            bind(scope, callers)
        scope.declare(self.node.variables, self.context.arrays, callers)
        saved = run.depth, machine.rules, ledger.caller, ledger.account
        run.depth, ledger.caller = run.depth + 1, ledger.account
        if self.model:
            machine.rules = machine.rules_on(self.model)
        if machine.observer:
            machine.observer.enter(self.node.span, span, frame, scope.variables.items())
        try:
            fell_through = self.body(scope, callers)
        except PramError as error:
            note = Note(f"in the call of {self.node.name}", span)
            error.notes = (*error.notes[:CALLS_SHOWN], note)
            raise
        finally:
            run.depth, machine.rules, ledger.caller, ledger.account = saved
        if machine.observer:
            machine.observer.leave()
        scope.release(self.node.variables)
        for array in fresh:
            scope.let_go(array)
            if array.is_stand_in and array.written > entered:
                message = f"{self.node.name} writes to a copy of the array that was chosen here"
                hint = "to write to the array itself, make the call in each branch of an if"
                run.warn(PramWarning("lost-write", message, span, hint=hint))
        returns = scope.returns + ([(fell_through, Traced(UNSET))] if fell_through else [])
        return _collect(machine, returns, callers)


def _collect(machine: Machine, returns: list[tuple[Frame, Traced]], callers: Frame) -> Traced:
    """One result from those that the processors returned at different places."""
    if len(returns) == 1 and type(returns[0][1].value) is not Mixed:
        return returns[0][1]
    pieces, in_memory, date = [], np.zeros(callers.size, dtype=np.bool_), ALWAYS
    for frame, result in returns:
        rows = callers.places_of(frame)
        pieces.append((rows, result.value))
        in_memory[rows.selector], date = result.in_memory, max(date, result.date)
    return Traced(merge_arrays(machine, assemble(pieces, callers.size)), in_memory, date)


def routine_of(key: str, context: Context) -> Routine:
    if key not in context.routines:
        context.routines[key] = Routine(context.program.procedures[key], context)
    routine = context.routines[key]
    assert isinstance(routine, Routine)
    return routine


@compile_expression.register(nodes.ProcedureName)
def _procedure_name(node: nodes.ProcedureName, context: Context) -> Evaluate:
    handle = Handle(routine_of(node.key, context))
    return lambda scope, frame: handle


def _compile_argument(
    node: nodes.Expression, context: Context
) -> Callable[[Scope, Frame], Argument]:
    evaluate, source, name = context.named(node), compile_source(node), named_by(node)

    def argument(scope: Scope, frame: Frame) -> Argument:
        given = Traced(evaluate(scope, frame), *source(scope, frame))
        if name is None or is_array(given.value) or is_scalar(given.value):
            return given, None
        return given, scope.run.holders(scope.variables[symbol_of(name)], frame)

    return argument


def compile_arguments(
    node: nodes.Call, context: Context
) -> Callable[[Scope, Frame], list[Argument]]:
    """All that a call does before its procedure is entered."""
    site, step = context.site, context.step_if_reading(*node.arguments)
    arguments = [_compile_argument(each, context) for each in node.arguments]
    descend = compile_descent(node, context)

    def evaluate(scope: Scope, frame: Frame) -> list[Argument]:
        step(scope, frame)
        descend(scope, frame)
        scope.machine.ledger.turn(site)
        scope.machine.pay.for_idle_call(id(node), frame.size)
        return [argument(scope, frame) for argument in arguments]

    return evaluate


def _compile_call(node: nodes.Call, context: Context) -> Evaluate:
    callee, arguments = context.named(node.callee), compile_arguments(node, context)
    as_cell, choice = None, compile_date(node.callee)
    if isinstance(node.callee, nodes.Name):
        as_cell = context.expression(nodes.Subscript(node.span, node.callee, node.arguments))

    def evaluate(scope: Scope, frame: Frame) -> Value:
        handle = callee(scope, frame)
        if not isinstance(handle, Handle) or not isinstance(handle.target, Routine):
            assert as_cell is not None
            scope.results[id(node)] = frame, True
            scope.dates[id(node)] = scope.machine.ledger.latest
            return as_cell(scope, frame)
        # To call the procedure that a parameter holds is to branch on that parameter.
        before = scope.machine.decided
        if as_cell:
            decide(scope, frame, choice)
        result = handle.target.call(scope, frame, arguments(scope, frame), node.span)
        scope.machine.decided = before
        scope.results[id(node)], scope.dates[id(node)] = (frame, result.in_memory), result.date
        return result.value

    return evaluate


@compile_expression.register(nodes.Call)
def _call(node: nodes.Call, context: Context) -> Evaluate:
    call = _compile_call(node, context)
    return lambda scope, frame: check_result(call(scope, frame), node)


def check_result(result: Value, node: nodes.Call) -> Value:
    if unset_rows(result) is not False:
        message = f"{node.callee.span.text} ended without returning a value"
        hint = "end every path through it with return …"
        if node.span.source.text[: node.span.start].rstrip().endswith("||"):
            hint = "after a value, || means or; for two strands, write ∥ or in parallel do"
        raise PramError("type", message, node.span, hint=hint)
    return result


@compile_statement.register(nodes.Perform)
def _perform(node: nodes.Perform, context: Context) -> Execute:
    call = _compile_call(node.call, context)

    def execute(scope: Scope, frame: Frame) -> Frame:
        call(scope, frame)
        return frame

    return execute
