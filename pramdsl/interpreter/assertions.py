"""`assert`, `Require` and `Ensure`: free of cost, and with a witness when they fail."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias, TypeGuard

from attrs import frozen

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.compiler import Context, Execute, compile_statement, located
from pramdsl.interpreter.expressions import compile_test
from pramdsl.interpreter.parallel_ranges import Expansion, ParallelRange
from pramdsl.interpreter.pieces import Inseparable, Pieces
from pramdsl.interpreter.printing import display
from pramdsl.interpreter.scope import Scope
from pramdsl.interpreter.unpaid import unpaid
from pramdsl.machine.conflicts import name_variables
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values.integers import Vector, naturals
from pramdsl.values.kind import SHOWN, Conversion, Value, take, to_items
from pramdsl.values.masks import every

#: What each kind of check says when it fails, and its hint.
_FAILED = {
    "assert": ("the assertion fails", None),
    "require": (
        "the input does not meet Require",
        "the program is only meant for inputs that meet this line",
    ),
    "ensure": ("the result does not meet Ensure", "print or pram trace shows how the run got here"),
}


@frozen(eq=False)
class Refutation:
    """The part of a condition that is false, and the first processor for which it is."""

    node: nodes.Expression
    witness: dict[str, Value]
    #: For a comparison, the same with the values of its two sides.
    evidence: str | None = None


_Refute: TypeAlias = Callable[[Scope, Frame], Refutation | None]


def _compile_refutation(node: nodes.Expression, context: Context) -> _Refute:
    """Looks into `and` and `∀`, so that a failure can name the part and the values at fault."""
    if isinstance(node, nodes.Logical) and node.operator == "and":
        left, right = (_compile_refutation(side, context) for side in (node.left, node.right))
        return lambda scope, frame: left(scope, frame) or right(scope, frame)
    if isinstance(node, nodes.Quantifier) and node.operator == "all":
        ranged = ParallelRange(node.range, context, is_collective=True)
        body = _compile_refutation(node.condition, ranged.inner)
        pieces, test = Pieces(ranged, node.condition), compile_test(node.condition, ranged.inner)

        def refute_all(scope: Scope, frame: Frame) -> Refutation | None:
            so_far, crowd = ranged.call_up(scope, frame)
            if pieces.each(scope, so_far, crowd, test, _insist):
                return None
            processors = ranged.complete(scope, so_far, crowd).frame
            return body(scope, processors) if processors else None

        return located(node.span, refute_all)
    test = compile_test(node, context)
    sides = [context.expression(side) for side in node.operands] if _is_comparison(node) else []

    def refute(scope: Scope, frame: Frame) -> Refutation | None:
        failing = frame.where(test(scope, frame) ^ True)
        if failing is None:
            return None
        first = failing.subset(naturals(1))
        values = [_brief(side(scope, first), scope) for side in sides]
        evidence = f" {node.operators[0]} ".join(values) if _is_comparison(node) else None
        return Refutation(node, first.identify(0), evidence)

    return refute


def _insist(piece: Expansion, size: int, truth: bool | Vector) -> None:
    """Which witness comes first shows only when all the processors run together."""
    if not every(truth):
        raise Inseparable


def _is_comparison(node: nodes.Expression) -> TypeGuard[nodes.Comparison]:
    """Whether a condition has two sides that can be evaluated again to the same effect."""
    if not isinstance(node, nodes.Comparison) or len(node.operands) != 2:
        return False
    return not any(part.draws for part in node.walk())


def _brief(value: Value, scope: Scope) -> str:
    try:
        return display(take(value, 0), scope.machine.limits, SHOWN)
    except PramError:
        return "…"


def compile_check(code: str, node: nodes.Assert, context: Context) -> Execute:
    context = context.at(node.span)
    refute, site = _compile_refutation(node.condition, context), context.site

    def execute(scope: Scope, frame: Frame) -> Frame:
        with unpaid(scope, site):
            failure = refute(scope, frame)
        if failure is None:
            return frame
        witness, (message, hint) = name_variables(failure.witness), _FAILED[code]
        reason = node.message or f"{' '.join(failure.node.span.text.split())} is false"
        raise PramError(
            code,
            f"{message}: {reason}" + (f" (for {witness})" if witness else ""),
            failure.node.span,
            hint=hint,
            label=f"{failure.evidence} is false" if failure.evidence else None,
            witness={
                k: to_items(v, 1, Conversion(list, list))[0] for k, v in failure.witness.items()
            },
        )

    return execute


compile_statement.register(nodes.Assert, partial(compile_check, "assert"))
