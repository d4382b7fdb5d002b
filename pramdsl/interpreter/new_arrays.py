"""What makes a new array: `[a, b, c]`, `[e : RANGE]`, `X ++ Y` and `let`."""

from __future__ import annotations

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.compiler import (
    Context,
    Evaluate,
    Execute,
    compile_expression,
    compile_statement,
    symbol_of,
    symbols_in,
)
from pramdsl.interpreter.joins import stack
from pramdsl.interpreter.news import compile_operand_date, rejoining
from pramdsl.interpreter.operands import new_array
from pramdsl.interpreter.parallel_ranges import ParallelRange
from pramdsl.interpreter.ranges import variables_of
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.interpreter.shapes import not_below_empty
from pramdsl.interpreter.targets import own_array
from pramdsl.machine.bounds import Declaration
from pramdsl.machine.contents import Contents
from pramdsl.machine.footprints import Verb
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values.arithmetic import add, whole
from pramdsl.values.columns import NO_MEMBERS, assemble
from pramdsl.values.integers import Ints
from pramdsl.values.kind import Value, check_storable
from pramdsl.values.segments import Segments


@compile_expression.register(nodes.ArrayOf)
def _array_of(node: nodes.ArrayOf, context: Context) -> Evaluate:
    items, count = [context.expression(item) for item in node.items], len(node.items)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        values, machine, rows = [item(scope, frame) for item in items], scope.machine, frame.size
        machine.pay.for_listed_array(count, rows)
        segments = Segments.of_sizes(count, rows)
        pieces = [(Ints.progression(k, count, rows), value) for k, value in enumerate(values)]
        if any(map(is_array, values)):
            return stack(machine, pieces, segments, ALWAYS)
        return _from_one(scope, assemble(pieces, segments.total), segments, ALWAYS)

    return evaluate


@compile_expression.register(nodes.ArrayComprehension)
def _comprehension(node: nodes.ArrayComprehension, context: Context) -> Evaluate:
    ranged = ParallelRange(node.range, context, is_collective=True, is_ordered=True)
    element, must_pack = ranged.inner.expression(node.element), not _is_regular(node.range)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        found, machine = ranged.expand(scope, frame), scope.machine
        date, size = machine.decided, found.frame.size if found.frame else 0
        values = element(scope, found.frame) if found.frame else NO_MEMBERS
        if must_pack:
            machine.pay.for_packing(found.widths, frame.size)
        segments = Segments.of_owners(found.owners, size, frame.size)
        if is_array(values):
            return stack(machine, [(Ints.progression(0, 1, size), values)], segments, date)
        return _from_one(scope, values, segments, date)

    return rejoining(evaluate)


def _is_regular(clauses: nodes.Range) -> bool:
    """Whether each processor of a range can work out its place in it by arithmetic."""
    earlier: set[nodes.Symbol] = set()
    for clause in clauses:
        if isinstance(clause, nodes.Where) or earlier.intersection(symbols_in(clause)):
            return False
        if earlier and any(isinstance(part, nodes.Call) or part.draws for part in clause.walk()):
            return False
        earlier.update(variables_of(clause))
    return True


def _from_one(scope: Scope, values: Value, segments: Segments, date: int) -> Value:
    check_storable(values)
    subscripts = [add(segments.places(), 1)] if segments.total else []
    return new_array("[…]", Contents(segments, subscripts, values), scope.machine, date)


@compile_statement.register(nodes.NewArray)
def _new_array(node: nodes.NewArray, context: Context) -> Execute:
    parts = [end for bounds in node.bounds for end in (bounds.low, bounds.high)]
    step = context.step_if_reading(*parts)
    datings = compile_operand_date(*parts), compile_operand_date(*parts[::2])
    symbol, bounds = symbol_of(node.name), [context.expression(part) for part in parts]

    def execute(scope: Scope, frame: Frame) -> Frame:
        step(scope, frame)
        machine, variable = scope.machine, scope.variables[symbol]
        values = [whole(bound(scope, frame), "a bound of a new array") for bound in bounds]
        dates = [max(dating(scope, frame), machine.decided) for dating in datings]
        if symbol.role != "variable" or (frame.size > 1 and frame.team is not variable.team):
            message = f"{symbol.name} is not this processor's own, so it cannot be declared here"
            raise PramError("type", message, hint="give the new array a name of its own")
        if machine.observer:
            machine.observer.discard()
        handle = own_array(scope, variable, symbol, frame)
        machine.touch(Verb.WRITE, handle.target, handle.index, frame, node.span)
        machine.replace(handle.target, handle.index, Contents.empty(frame.size))
        pairs = zip(values[::2], values[1::2], strict=True)
        ends = [not_below_empty(low, high, frame.size) for low, high in pairs]
        handle.target.declare(handle.index, frame.size, Declaration(ends, *dates))
        handle.target.renew(frame.size, machine.decided, is_counted=True)
        return frame

    return execute
