"""Reading a variable, and asking for a size: what it takes for many processors to do so at once."""

from __future__ import annotations

import numpy as np

from pramdsl.diagnostics import PramError, Span
from pramdsl.interpreter import graphs
from pramdsl.interpreter.collisions import reference_to
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression, symbol_of
from pramdsl.interpreter.news import compile_source, passed_on
from pramdsl.interpreter.operands import measure
from pramdsl.interpreter.scope import Scope, Variable, is_array
from pramdsl.machine.arrays import Array
from pramdsl.machine.bounds import length
from pramdsl.machine.conflicts import Reference, reached_by
from pramdsl.machine.footprints import Verb
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import View, ends_of, has_fixed_size, size_of
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic
from pramdsl.values.columns import Mixed, unset_rows
from pramdsl.values.compounds import Graph, Handle, Sets
from pramdsl.values.indices import all_distinct
from pramdsl.values.integers import Index, Ints
from pramdsl.values.kind import UNSET, Value, mismatch, reference_rows, take
from pramdsl.values.masks import some


@compile_expression.register(nodes.Name)
def _name(node: nodes.Name, context: Context) -> Evaluate:
    symbol, wants_members = symbol_of(node), not context.is_only_named
    reference = reference_to(node, context)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        variable = scope.variables[symbol]
        value, is_own = variable.value, frame.team is variable.team
        if is_own and (type(value) is int or (type(value) is Ints and frame.size == value.size)):
            return value
        if variable.team.size > 1:
            value = variable.rows(frame)
        if value is UNSET or (type(value) is Mixed and unset_rows(value) is not False):
            raise unset_variable(node, value, frame)
        if type(value) is Handle or type(value) is View:
            if type(value) is View:
                value = visit_view(scope, variable, frame).as_named()
            if wants_members and is_array(value):
                scope.machine.notice_array(value, frame, node.span)
        elif not is_own or variable.holder is not None:
            _visit(reference, symbol.name, wants_members, scope.machine, variable, frame, value)
        return value

    def watched(scope: Scope, frame: Frame) -> Value:
        variable = scope.variables[symbol]
        if frame.team is variable.team or variable.value is UNSET:
            _touch(scope.machine, variable, frame, node.span)
        return evaluate(scope, frame)

    # `_visit` tells of the variables that lie further out, but strands also share their own.
    return watched if context.is_in_strand else evaluate


def _touch(machine: Machine, variable: Variable, frame: Frame, span: Span) -> None:
    """Tell the strands in progress that a variable is read. An array's cells are told apart."""
    if machine.fork and variable in machine.fork.names and not is_array(variable.value):
        in_cell = take(variable.in_memory, frame.rows_in(variable.team))
        in_cell = in_cell & (reference_rows(variable.rows(frame)) ^ True)
        for verb, rows in (Verb.READ, in_cell), (Verb.USE, in_cell ^ True):
            if readers := frame.where(rows):
                machine.touch(verb, variable, readers.rows_in(variable.team), readers, span)


def _visit(
    reference: Reference,
    name: str,
    wants_members: bool,
    machine: Machine,
    variable: Variable,
    frame: Frame,
    value: Value,
) -> None:
    """Read a variable, or its set, that belongs to processors further out."""
    if machine.fork:
        _touch(machine, variable, frame, reference.span)
    for branch in machine.branches:
        if branch.watches(variable):
            rows = [frame.rows_in(variable.team)]
            branch.read(variable, rows, frame.size, reference.span, lambda row: name)
    if frame.size == 1 or (variable.in_memory is False and variable.date == ALWAYS):
        return
    references = reference_rows(value)
    if wants_members and (users := frame.where(references)):
        machine.pay.for_shared_set(variable.owners(users), users.size)
    if frame.team is variable.team:
        return
    if references is not True and variable.in_memory is not False:
        in_memory = take(variable.in_memory, frame.rows_in(variable.team))
        readers = frame.where(in_memory if references is False else in_memory & ~references)
        if readers and readers.size > 1:
            machine.admit_read(readers.rows_in(variable.team), readers, reference, name)
    if variable.date != ALWAYS:
        machine.pay.for_news(frame.rows_in(variable.team), frame.size, variable.date)


def visit_view(scope: Scope, variable: Variable, frame: Frame) -> View:
    """A variable's view. Processors that share it must all learn where it lies."""
    view = variable.rows(frame)
    assert isinstance(view, View)
    if view.date == ALWAYS or all_distinct(owners := frame.rows_in(variable.team), frame.size):
        return view
    scope.machine.pay.for_new_bounds(owners, frame.size, view.date)
    return view.no_older(passed_on(scope.machine, view.date, frame.size))


def unset_variable(node: nodes.Name, value: Value, frame: Frame) -> PramError:
    return PramError(
        "unset-cell",
        f"{node.text} is read before it is assigned",
        node.span,
        hint=f"give {node.text} a value on every path that leads here",
        label=reached_by(frame, int(np.argmax(unset_rows(value)))),
        cell=node.text,
    )


def compile_size(node: nodes.Builtin, context: Context) -> Evaluate:
    """`|x|`, `rows` and `columns`.

    A size is as known as its container's bounds, and an absolute value as its number.
    """
    (argument,) = node.arguments
    operand, source = context.named(argument), compile_source(argument)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        value = operand(scope, frame)
        in_memory, date = source(scope, frame)
        size: Value
        if node.name != "size" and not (is_array(value) and len(ends_of(value)) in (0, 2)):
            raise mismatch(f"only a matrix has {node.name}", value, "|A| is the size of an array")
        if is_array(value):
            if scope.machine.fork and not has_fixed_size(value):
                scope.machine.touch(Verb.MEASURE, value.target, value.index, frame, node.span)
            size, date = _extent(node.name, value), measure(scope.machine, value, frame.size)
            in_memory = date != ALWAYS
        elif isinstance(value, Sets):
            size, in_memory = value.sizes, date != ALWAYS
        elif isinstance(value, Graph) or some(graphs.well_formed(value, frame.size)):
            raise mismatch("|…| needs a number, set or array", value, "write |V(G)| or |E(G)|")
        else:
            size = len(value) if isinstance(value, tuple) else arithmetic.absolute(value)
        scope.results[id(node)], scope.dates[id(node)] = (frame, in_memory), date
        return size

    return evaluate


def _extent(name: str, handle: Handle[Array]) -> Index:
    if name == "size":
        return size_of(handle)
    ends = ends_of(handle)
    return length(*ends[name == "columns"]) if ends else 0
