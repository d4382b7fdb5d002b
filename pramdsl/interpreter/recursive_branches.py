"""A branch whose sides both recurse. Were their times to add, they would at every level.

It may be an `if` or a conditional expression. If `then` always returns, the rest of the block
belongs to `else`. If the times do add, whatever news `else` has assigned or returned dates from
the end of the branch.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pramdsl.diagnostics import Note, PramWarning, Span
from pramdsl.interpreter.compiler import Context, Result
from pramdsl.interpreter.forking import (
    SideBySide,
    access_of,
    describe,
    first_race,
    forked,
    shared_reads,
)
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.machine.footprints import Verb
from pramdsl.machine.forks import Fork, Side
from pramdsl.machine.ledger import ALWAYS, Site
from pramdsl.machine.memory import Machine
from pramdsl.machine.models import Access
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import no_older
from pramdsl.syntax import nodes
from pramdsl.values.indices import raw

#: Runs `then` and `else` of a branch at which the processors have parted, and gives their results.
RunSides: TypeAlias = Callable[[Scope, Frame, Sequence[Callable[[], Any]]], list[Any]]


class Descent(NamedTuple):
    """A call that can lead back to its procedure, and how many returns had come before it."""

    span: Span
    frame: Frame
    returns: int


def compile_sides(node: nodes.If | nodes.Conditional, context: Context) -> RunSides:
    if context.recursion and context.recursion.on_both_sides(node):
        return partial(_as_strands, context.site)
    return in_turn


def in_turn(scope: Scope, frame: Frame, sides: Sequence[Callable[[], Result]]) -> list[Result]:
    return [side() for side in sides]


def _as_strands(
    site: Site, scope: Scope, frame: Frame, sides: Sequence[Callable[[], Result]]
) -> list[Result]:
    """Run the sides, and charge them as strands if they turn out to be independent."""
    machine, results, decided, overlaps = scope.machine, [], scope.machine.decided, False
    descent = scope.descent
    with forked(scope, frame, len(sides)) as fork:
        strands = SideBySide(machine, fork)
        try:
            for number, side in enumerate(sides):
                redate, scope.descent = _note_dates(scope, fork, number), descent
                with strands.strand(number):
                    results.append(side())
                decided = max(decided, machine.decided)
            dependence = _dependence(machine, fork)
            overlaps = dependence is None
        finally:
            strands.join(overlaps)
    machine.decided = decided
    if dependence:
        # The clock was put back for `else`, which has made its news look older than it is.
        redate(machine.ledger.latest)
        if site.line:
            scope.run.warn(_warning(site.span, *dependence))
    return results


def _note_dates(scope: Scope, fork: Fork, side: int) -> Callable[[int], None]:
    """A way to give one date to all the news that a side is about to assign or return."""
    calls, mark = dict(scope.dates), len(scope.returns)

    def redate(now: int) -> None:
        for target in fork.dated_by(side):
            target.date = ALWAYS if target.date == ALWAYS else now
        for call, date in scope.dates.items():
            scope.dates[call] = date if date in (calls.get(call), ALWAYS) else now
        for place, (who, result) in enumerate(scope.returns[mark:], mark):
            if result.date != ALWAYS:
                is_chosen = is_array(value := result.value) and value.date != ALWAYS
                value = no_older(result.value, now if is_chosen else ALWAYS)
                scope.returns[place] = who, result._replace(value=value, date=now)

    return redate


def _dependence(machine: Machine, fork: Fork) -> tuple[Side, Side] | None:
    if race := first_race(machine, fork):
        return race
    reads = shared_reads(machine, fork)[0]
    is_free = machine.pay.needs.ask(lambda model: access_of(reads, model) is Access.CONCURRENT)
    return None if is_free else reads[0]


def _warning(span: Span, *sides: Side) -> PramWarning:
    ordered = sorted(sides, key=lambda side: side.strand)
    are_reads = all(side.manner.verb is Verb.READ for side in sides)
    return PramWarning(
        "serial-branches",
        "both branches recurse inside a pardo, and they run one after the other",
        span,
        hint="they would run at once if each had cells of its own"
        + (", or under Model: CREW" if are_reads else ""),
        notes=tuple(
            Note(f"{name} {describe(side)}", side.manner.span)
            for name, side in zip(("then", "else"), ordered, strict=True)
        ),
    )


def compile_descent(node: nodes.Call, context: Context) -> Callable[[Scope, Frame], None]:
    """Watch for sides that no one `if` holds, as in `if a then { if b then return F() }; F()`."""
    callee, recursion = node.callee, context.recursion
    recurses = (
        recursion and isinstance(callee, nodes.ProcedureName) and recursion.leads_back(callee)
    )
    if not (recurses and context.site.line):
        return lambda scope, frame: None

    def note(scope: Scope, frame: Frame) -> None:
        earlier, scope.descent = scope.descent, Descent(node.span, frame, len(scope.returns))
        if not earlier or earlier.returns == len(scope.returns) or scope.machine.is_checking:
            return
        if not np.isin(raw(frame.callers()), raw(earlier.frame.callers())).any():
            message = "these processors recurse only after others have recursed and returned"
            hint = "they can run at once as the sides of one if, as in: if a and b then return …"
            notes = (Note("the others recurse here", earlier.span),)
            scope.run.warn(
                PramWarning("serial-branches", message, node.span, hint=hint, notes=notes)
            )

    return note
