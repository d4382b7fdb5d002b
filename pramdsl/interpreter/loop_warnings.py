"""Bounds of a sequential loop that are probably not what was meant."""

from __future__ import annotations

from collections.abc import Callable

from pramdsl.diagnostics import PramWarning
from pramdsl.interpreter.ranges import Counting
from pramdsl.interpreter.scope import Scope
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.syntax.resolve.logarithms import has_bare_logarithm
from pramdsl.values import order
from pramdsl.values.indices import extent, raw
from pramdsl.values.masks import some


def compile_warnings(clause: nodes.Count) -> Callable[[Scope, Frame, Counting], None] | None:
    """None if the text gives no cause for any."""
    bounds = (clause.start, clause.stop) if clause.with_to or clause.descending else ()
    logarithms = [k for k, bound in enumerate(bounds) if has_bare_logarithm(bound)]
    may_mean_downto = (
        clause.with_to
        and not clause.descending
        and clause.stride is None
        and not isinstance(clause.start, nodes.Constant)
        and isinstance(clause.stop, nodes.Constant)
        and clause.stop.value in (0, 1)
    )

    def warn(scope: Scope, frame: Frame, counting: Counting) -> None:
        for k in logarithms:
            rounder, text = counting.bounds[k], bounds[k].span.text
            if some(raw(order.compare("≠", rounder(True), rounder(False), frame.size))):
                message = f"{text} is not whole here, so the loop may be a turn short"
                hint = f"write ⌈{text}⌉ or ⌊{text}⌋, or use an input whose size is a power of two"
                scope.run.warn(PramWarning("fractional-log", message, bounds[k].span, hint=hint))
        if may_mean_downto and extent(counting.count)[1] == 0:
            message = f"this loop is empty: it counts up from {clause.start.span.text}"
            hint = "write downto to count down"
            scope.run.warn(PramWarning("empty-loop", message, clause.span, hint=hint))

    return warn if logarithms or may_mean_downto else None
