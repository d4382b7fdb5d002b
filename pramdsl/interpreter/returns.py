"""`return`. In a pardo it is a write of the result, which the processors may contend for.

The result is a cell of the processor that made the call. A bare `return` writes a constant, and
a later write replaces an earlier one. The processors that do not return finish the pardo. The
closing test of the cell is a decision on it.
"""

from __future__ import annotations

import numpy as np

from pramdsl.interpreter.compiler import Context, Execute, compile_statement
from pramdsl.interpreter.known_scalars import compile_origin
from pramdsl.interpreter.news import compile_operand_date, decide
from pramdsl.interpreter.operands import as_rivals, chosen
from pramdsl.interpreter.scope import Scope, Traced, Variable
from pramdsl.machine.conflicts import Reference
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import no_older
from pramdsl.syntax import nodes
from pramdsl.values.indices import distinct_values, raw, vector
from pramdsl.values.kind import UNSET, Value


@compile_statement.register(nodes.Return)
def _return(node: nodes.Return, context: Context) -> Execute:
    if context.processors:
        return _compile_write(node, context)
    if node.value is None:
        return lambda scope, frame: scope.returns.append((frame, Traced(UNSET)))
    step, evaluate = context.step_if_reading(node.value), context.expression(node.value)
    origin, dating = compile_origin(node.value), compile_operand_date(node.value)

    def execute(scope: Scope, frame: Frame) -> None:
        step(scope, frame)
        value, in_memory = evaluate(scope, frame), origin(scope, frame)
        date = max(dating(scope, frame), scope.machine.decided)
        scope.returns.append((frame, Traced(_as_result(scope, frame, value), in_memory, date)))

    return execute


def _as_result(scope: Scope, frame: Frame, value: Value) -> Value:
    """The decisions within the call have chosen it. Those before stay in force for the caller."""
    decided = scope.machine.decided
    return chosen(scope.machine, value, frame.size, decided if decided > scope.decided else ALWAYS)


def _compile_write(node: nodes.Return, context: Context) -> Execute:
    """Its entry in `Scope.returns` has one value for each caller that these processors work for."""
    step = context.step()
    evaluate = context.expression(node.value or nodes.Constant(node.span, 0))
    advice = "let only one processor return, or find the first with min{…}"
    reference, name = Reference(node.span, advice=advice), f"the result of {context.procedure}"

    def execute(scope: Scope, frame: Frame) -> None:
        step(scope, frame)
        value, machine = _as_result(scope, frame, evaluate(scope, frame)), scope.machine
        if frame.size > 1:
            value = as_rivals(machine.limits, value, frame.callers(), frame.size)
            _, value = machine.admit_write(frame.callers(), value, frame, reference, lambda _: name)
        scope.returns.append((frame, Traced(value if node.value else UNSET)))

    return execute


def ending_with_returns(pardo: Execute, context: Context) -> Execute:
    """After a pardo that holds a `return`, its starters find out whether they have ended."""
    step = context.step()

    def execute(scope: Scope, frame: Frame) -> Frame | None:
        mark, ledger = len(scope.returns), scope.machine.ledger
        pardo(scope, frame)
        step(scope, frame)
        decide(scope, frame, lambda scope, frame: ledger.latest)
        result, has_ended = Variable(frame.team), np.zeros(frame.team.size, dtype=np.bool_)
        for writers, written in scope.returns[mark:]:
            rows = distinct_values(writers.rows_in(frame.team))[0]
            has_ended[raw(rows)] = True
            if not context.processors:
                result.set(rows, no_older(written.value, ledger.latest), True)
        ends = has_ended[vector(frame.rows, frame.size)]
        if not context.processors and (ended := frame.where(ends)):
            scope.returns[mark:] = [(ended, Traced(result.rows(ended), True, ledger.latest))]
        return frame.where(~ends)

    return execute
