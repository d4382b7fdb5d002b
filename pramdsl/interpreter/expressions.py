"""Constants, conditions and operators."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, cast

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.interpreter import operators
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression, located
from pramdsl.interpreter.news import compile_date, decide, rejoining
from pramdsl.interpreter.scope import Scope
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic, order
from pramdsl.values.characters import Characters
from pramdsl.values.indices import INTEGERS, raw
from pramdsl.values.integers import Vector
from pramdsl.values.kind import Value
from pramdsl.values.truth import as_truth

#: A condition's truth for each active processor.
Test = Callable[[Scope, Frame], bool | Vector]

#: What may change memory from within an expression. A series names its procedure without a call.
_EFFECTS = (nodes.Call, nodes.ProcedureName, nodes.FetchAndAdd, nodes.NewNode)


@compile_expression.register(nodes.Constant)
def _constant(node: nodes.Constant, context: Context) -> Evaluate:
    value = node.value
    return lambda scope, frame: value


@compile_expression.register(nodes.Character)
def _character(node: nodes.Character, context: Context) -> Evaluate:
    value = Characters(ord(node.value))
    return lambda scope, frame: value


@compile_expression.register(nodes.TupleOf)
def _tuple(node: nodes.TupleOf, context: Context) -> Evaluate:
    parts = [context.expression(part) for part in node.parts]
    return lambda scope, frame: tuple([part(scope, frame) for part in parts])


def compile_test(node: nodes.Expression, context: Context) -> Test:
    evaluate = context.expression(node)
    if isinstance(node, nodes.Comparison | nodes.Logical | nodes.Quantifier):
        return cast(Test, evaluate)
    return located(node.span, lambda scope, frame: as_truth(evaluate(scope, frame)))


def compile_decision(node: nodes.Expression, context: Context) -> Test:
    """A test on which the processors part ways."""
    test, date = compile_test(node, context), compile_date(node)

    def decision(scope: Scope, frame: Frame) -> bool | Vector:
        truth = test(scope, frame)
        decide(scope, frame, date)
        return truth

    return decision


@compile_expression.register(nodes.Unary)
def _unary(node: nodes.Unary, context: Context) -> Evaluate:
    if node.operator == "not":
        test = compile_test(node.operand, context)
        return lambda scope, frame: test(scope, frame) ^ True
    operand, function = context.expression(node.operand), UNARY[node.operator]
    return lambda scope, frame: function(operand(scope, frame), frame.size)


def _has_parity(word: str, value: Value, rows: int) -> Value:
    number = arithmetic.whole(value, f"what is tested for being {word}")
    return order.compare("=", arithmetic.modulo(number, 2), int(word == "odd"), rows)


#: What each operator with one operand, other than `not`, does with a value of so many rows.
UNARY: dict[str, Callable[[Value, int], Value]] = {
    "-": lambda value, rows: arithmetic.negate(value),
    **{word: partial(_has_parity, word) for word in ("even", "odd")},
}


@compile_expression.register(nodes.Binary)
def _binary(node: nodes.Binary, context: Context) -> Evaluate:
    symbol, left, right = node.operator, *map(context.expression, (node.left, node.right))
    function, on_integers = operators.FUNCTIONS[symbol], arithmetic.ON_INTEGERS.get(symbol)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        a: Any = left(scope, frame)
        b: Any = right(scope, frame)
        try:
            if type(a) in INTEGERS and type(b) in INTEGERS and on_integers:
                return on_integers(a, b)
            return function(scope.machine, symbol, a, b, frame.size)
        except PramError as error:
            error.span = error.span or node.span
            raise

    return evaluate


def _refine(frame: Frame, truth: bool | Vector, undecided: Frame, rest: bool | Vector) -> Value:
    """`truth`, but with `rest` for the `undecided` processors, which evaluated one more operand."""
    if undecided is frame:
        return rest
    assert isinstance(truth, np.ndarray)
    truth = truth.copy()
    truth[frame.places_of(undecided).selector] = rest
    return truth


def _decide_who_calls(scope: Scope, frame: Frame) -> None:
    """Only the processors that go on to a later operand make its calls, which may write."""
    decide(scope, frame, lambda scope, frame: scope.machine.ledger.latest)


@compile_expression.register(nodes.Logical)
def _logical(node: nodes.Logical, context: Context) -> Evaluate:
    left, right = compile_test(node.left, context), compile_test(node.right, context)
    goes_on_if, may_call = node.operator == "and", node.right.holds(*_EFFECTS)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        truth = left(scope, frame)
        if may_call:
            _decide_who_calls(scope, frame)
        undecided = frame.where(truth if goes_on_if else truth ^ True)
        if undecided is None:
            return not goes_on_if
        return _refine(frame, truth, undecided, right(scope, undecided))

    return rejoining(evaluate) if may_call else evaluate


@compile_expression.register(nodes.Comparison)
def _comparison(node: nodes.Comparison, context: Context) -> Evaluate:
    compile_operand = context.named if _asks_if_empty(node) else context.expression
    first, *others = map(compile_operand, node.operands)
    if len(others) == 1:
        return _compile_relation(node, first, *others)
    may_call = any(operand.holds(*_EFFECTS) for operand in node.operands[2:])
    links = list(zip(node.operators, others, strict=True))

    def follow(scope: Scope, frame: Frame, left: Value, link: int) -> Value:
        symbol, operand = links[link]
        right = operand(scope, frame)
        truth = operators.FUNCTIONS[symbol](scope.machine, symbol, left, right, frame.size)
        if link + 1 == len(links):
            return truth
        # A chain stops early, as the `and` of its links would.
        undecided = frame.where(as_truth(truth))
        if undecided is None:
            return False
        rest = follow(scope, undecided, frame.narrow(right, undecided), link + 1)
        return _refine(frame, as_truth(truth), undecided, as_truth(rest))

    def evaluate(scope: Scope, frame: Frame) -> Value:
        if may_call:
            _decide_who_calls(scope, frame)
        return follow(scope, frame, first(scope, frame), 0)

    return rejoining(evaluate) if may_call else evaluate


def _compile_relation(node: nodes.Comparison, first: Evaluate, second: Evaluate) -> Evaluate:
    symbol = node.operators[0]
    function, on_integers = operators.FUNCTIONS[symbol], order.RELATIONS.get(symbol)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        a, b = first(scope, frame), second(scope, frame)
        if type(a) in INTEGERS and type(b) in INTEGERS and on_integers:
            return on_integers(raw(a), raw(b))
        return function(scope.machine, symbol, a, b, frame.size)

    return evaluate


def _asks_if_empty(node: nodes.Comparison) -> bool:
    """`S = ∅` and its like need only the size of S."""
    is_single = len(node.operators) == 1 and node.operators[0] not in "∈∉"
    return is_single and nodes.SetOf(node.span, ()) in node.operands
