"""Rounding that is exact on integers: `⌊a/b⌋`, `⌈log n⌉` and `⌊√n⌋` never pass through a float."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from pramdsl.interpreter.compiler import Context
from pramdsl.interpreter.scope import Scope
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic
from pramdsl.values.kind import Value

#: A value that has been evaluated, and can now be rounded up (True) or down (False).
Rounder: TypeAlias = Callable[[bool], Value]


def compile_rounding(
    node: nodes.Expression, context: Context, user: str = "a range"
) -> Callable[[Scope, Frame], Rounder]:
    rounded, operands = exact_form(node, user)
    first, *others = [context.expression(operand) for operand in operands]
    if others:
        return lambda scope, frame: partial(rounded, first(scope, frame), others[0](scope, frame))
    return lambda scope, frame: partial(rounded, first(scope, frame))


def exact_form(
    node: nodes.Expression, user: str = "a range"
) -> tuple[Callable[..., Value], tuple[nodes.Expression, ...]]:
    """A function that takes the values of some operands, and then whether to round up."""
    match node:
        case nodes.Binary(operator="/"):
            return arithmetic.rounded_quotient, (node.left, node.right)
        case nodes.Builtin(name="log"):
            return arithmetic.rounded_logarithm, node.arguments
        case nodes.Builtin(name="sqrt"):
            return arithmetic.rounded_root, node.arguments
    return partial(arithmetic.rounded, need=f"{user} needs a number"), (node,)
