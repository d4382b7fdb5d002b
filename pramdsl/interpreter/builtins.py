"""The functions of the language itself.

Integers are 64-bit two's complement, so `msb(-1)` is 63. `ln(0)` is −∞.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.interpreter import graphs, operators
from pramdsl.interpreter.collectives import reduce_items
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression
from pramdsl.interpreter.joins import join
from pramdsl.interpreter.known_scalars import SIZES, operands_of
from pramdsl.interpreter.names import compile_size
from pramdsl.interpreter.operands import Operand, new_array
from pramdsl.interpreter.rounding import compile_rounding
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.machine.contents import Contents
from pramdsl.machine.memory import Machine
from pramdsl.machine.observer import Collective
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic, bits, characters, folds, order
from pramdsl.values.arithmetic import add, whole
from pramdsl.values.bulk import bulk, extra_of_all
from pramdsl.values.indices import extent, raw, take_index
from pramdsl.values.integers import Ints
from pramdsl.values.kind import PLAIN, Value, mismatch, show, take


@compile_expression.register(nodes.Builtin)
def _builtin(node: nodes.Builtin, context: Context) -> Evaluate:
    if node.name in ("floor", "ceil"):
        rounding, up = compile_rounding(node.arguments[0], context, "rounding"), node.name == "ceil"
        return lambda scope, frame: rounding(scope, frame)(up)
    if node.name in SIZES:
        return compile_size(node, context)
    arguments = [context.expression(argument) for argument in operands_of(node)]
    if node.name in ("broadcast", "old"):
        return partial(_broadcast if node.name == "broadcast" else _old, arguments[0])
    function = FUNCTIONS[node.name]
    return lambda scope, frame: function(
        scope.machine, frame.size, *[argument(scope, frame) for argument in arguments]
    )


def _broadcast(argument: Evaluate, scope: Scope, frame: Frame) -> Value:
    machine = scope.machine
    saved, machine.rules = machine.rules, machine.rules_for_broadcast()
    try:
        return argument(scope, frame)
    finally:
        machine.rules = saved


def _old(argument: Evaluate, scope: Scope, frame: Frame) -> Value:
    earlier = Scope(scope.run)
    earlier.variables = scope.variables | scope.run.initial
    return argument(earlier, frame)


def _random(machine: Machine, rows: int, first: Value, last: Value) -> Value:
    low, high = whole(first, "an end of random(…)"), whole(last, "an end of random(…)")
    empty = np.asarray(raw(low) > raw(high))
    if empty.any():
        a, b = (show(take(end, int(empty.argmax()))) for end in (low, high))
        raise PramError("out-of-range", f"random({a}, {b}) has nothing to draw from")
    drawn = machine.random.integers(raw(low), raw(high), size=rows, endpoint=True)
    return Ints(drawn, extent(low)[0], extent(high)[1]) if rows > 1 else int(drawn[0])


def _fold(operator: str, machine: Machine, rows: int, *values: Value) -> Value:
    if len(values) > 1 and operator in ("sum", "product"):
        return reduce(partial(arithmetic.calculate, "+" if operator == "sum" else "*"), values)
    if len(values) > 1:
        if not PLAIN.issuperset(map(type, values)):
            machine.pay.for_extreme_set(extra_of_all(values, rows), rows)
        return reduce(lambda a, b: order.extreme(operator == "max", a, b, rows), values)
    operand = Operand.of(machine, values[0], rows, "⋃" if operator == "union" else operator)
    return reduce_items(machine, operator, operand, operand.sizes, rows)


def _best(operator: str, machine: Machine, rows: int, value: Value) -> Value:
    if not is_array(value):
        hint = f"over a set, write {operator}{{f(x) : x ∈ S}}"
        raise mismatch(f"{operator} gives a subscript, so it needs an array", value, hint)
    operand = Operand.of(machine, value, rows, operator)
    return reduce_items(machine, operator, operand, operand.sizes, rows, operand.subscripts or ())


def _prefix(operator: str, machine: Machine, rows: int, value: Value) -> Value:
    operand = Operand.of(machine, value, rows, f"prefix_{operator}")
    operand.put_in_order(machine, rows)
    if machine.observer:
        trees = operand.segments, operand.index, rows
        machine.observer.collective(Collective(operator, operand.members, *trees, is_prefix=True))
    machine.pay.for_prefix(bulk(operand), rows)
    scanned = folds.scan(operator, operand.members, operand.segments)
    return _array_like(f"prefix_{operator}(…)", machine, rows, operand, scanned)


def _sort(machine: Machine, rows: int, value: Value) -> Value:
    operand = Operand.of(machine, value, rows, "sort")
    machine.pay.for_sort(bulk(operand), rows)
    values, segments = operand.members, operand.segments
    if operand.subscripts:
        order.check_comparable([values])
        values = take(values, order.arrange(segments.owners, values, segments.total))
    return _array_like("sort(…)", machine, rows, operand, values)


def _array_like(name: str, machine: Machine, rows: int, operand: Operand, values: Value) -> Value:
    """For each row, an array of `values` under the operand's subscripts, or from 1 for a set."""
    subscripts = operand.subscripts or [add(operand.segments.places(), 1)]
    segments, chosen = operand.segments.pick(operand.index, rows)
    contents = Contents.empty(rows)
    if segments.total:
        picked = [take_index(index, chosen) for index in subscripts]
        contents = Contents(segments, picked, take(values, chosen))
    if operand.array is None:
        return new_array(name, contents, machine, machine.ledger.latest)
    return new_array(name, contents, machine, operand.date, operand.is_counted)


def _on_values(function: Callable[..., Value]) -> Callable[..., Value]:
    return lambda machine, rows, *values: function(*values)


#: The functions of numbers alone, which are part of their step.
_NUMERIC: dict[str, Callable[..., Value]] = {
    "log": arithmetic.logarithm,
    "ln": arithmetic.natural_logarithm,
    "sqrt": arithmetic.square_root,
    **{name: partial(arithmetic.transcendental, name) for name in ("exp", "sin", "cos")},
    "bit": bits.bit,
    "lsb": bits.lowest,
    "msb": bits.highest,
    "popcount": bits.popcount,
}

FUNCTIONS: dict[str, Callable[..., Value]] = {
    **{name: _on_values(function) for name, function in _NUMERIC.items()},
    "ord": _on_values(characters.number_of),
    "bitor": lambda machine, rows, a, b: operators.bitwise(machine, "bitor", a, b, rows),
    "random": _random,
    "sort": _sort,
    "concat": join,
    "V": lambda machine, rows, value: graphs.as_graph(value)[0],
    "E": lambda machine, rows, value: graphs.parts(machine, value, rows)[1],
    **{name: partial(_fold, name) for name in ("sum", "product", "max", "min", "count", "union")},
    **{name: partial(_best, name) for name in folds.SEEKS_GREATEST},
    **{f"prefix_{name}": partial(_prefix, name) for name in ("sum", "max", "min")},
}
