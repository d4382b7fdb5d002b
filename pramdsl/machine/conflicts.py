"""Processors that meet at one cell: who wins, and what to say when nobody may.

A cell with one writer gets that value under every rule, and so does one whose writers agree,
except under `sum`. Arrays agree if their cells do. Values that have no sum or no order, such as
`nil` and arrays, are otherwise a `type` error.
"""

from __future__ import annotations

import enum
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from attrs import frozen

from pramdsl.diagnostics import PramError, Span
from pramdsl.machine.arbiter import Arbiter
from pramdsl.machine.models import Access, Model, Rules
from pramdsl.machine.processors import Frame
from pramdsl.values import folds
from pramdsl.values.columns import assemble
from pramdsl.values.compounds import Handle, identity_of
from pramdsl.values.indices import is_integer, vector
from pramdsl.values.integers import Index, Ints, Vector, ranks, where
from pramdsl.values.kind import Conversion, Value, abridge, is_uniform, keys, show, take, to_items
from pramdsl.values.masks import some
from pramdsl.values.segments import Segments

#: How many processors the label of a conflict names.
NAMED = 4
#: The end of a conflict's hint, which asks for a stronger `Model:` line.
_DECLARE = re.compile(r"(declare|say who wins with) Model: .*")


class Pattern(enum.Enum):
    """How the processors of an access can be spread over its cells."""

    #: Each has a cell of its own.
    OWN = enum.auto()
    #: Those that share a cell stand side by side, so that a broadcast can serve them.
    RUNS = enum.auto()
    ANY = enum.auto()


@frozen(eq=False)
class Reference:
    """What the text says about one memory reference."""

    span: Span
    #: The pattern within one call, if its ranges give no two processors the same values.
    pattern: Pattern = Pattern.ANY
    #: Its subscripts are the same for all processors, whichever call they are in.
    is_for_all: bool = False
    #: A way out of a conflict that is likelier than a stronger model.
    advice: str | None = None
    #: It adds to the cell, as `+=` does, so that the order of two such writes does not matter.
    adds: bool = False
    #: The writers of a cell have added up their amounts, as for `+=`, and each holds the result.
    is_summed: bool = False
    #: They also need to know their order, as for `fetch_and_add`.
    is_ordered: bool = False


class Meeting:
    """The processors of one access, grouped by cell in ascending order."""

    def __init__(self, slots: Index, size: int) -> None:
        column = slots if isinstance(slots, Ints) else Ints(vector(slots, size), slots, slots)
        self.size = size
        self.cells, self.groups = ranks(column)

    def crowds(self) -> Vector:
        return np.bincount(self.groups.data)

    def firsts(self, priorities: Vector | None = None) -> Ints:
        """For each cell, the least priority among its processors; by default their first row."""
        least = np.full(self.cells.size, self.size)
        np.minimum.at(
            least, self.groups.data, np.arange(self.size) if priorities is None else priorities
        )
        return Ints(least, 0, self.size - 1, True)

    def disagreements(self, values: Value) -> Vector:
        """For each cell, whether its processors write different values."""
        written = keys(identity_of(values), self.size).data
        differs = written != written[self.firsts().data][self.groups.data]
        return np.bincount(self.groups.data[differs], minlength=self.cells.size) > 0

    def settle(
        self,
        winner: str,
        values: Value,
        arbiter: Arbiter,
        random: np.random.Generator,
    ) -> Any:
        """The value that each cell ends up with."""
        if winner == "arbitrary":
            if not (arbiter.has_decided or is_uniform(values)):
                arbiter.has_decided = some(self.disagreements(values))
            priorities = arbiter.priorities(self.cells.data[self.groups.data], random)
            return take(values, Ints(priorities.argsort()).take(self.firsts(priorities)))
        if winner in ("common", "priority"):
            return take(values, self.firsts())
        if is_integer(values):
            return self.combine(winner, values)
        # A cell with nothing to combine may be given any value, even one without a sum or an order.
        contested = self.crowds() > 1 if winner == "sum" else self.disagreements(values)
        rows, quiet = where(contested[self.groups.data]), where(~contested)
        pieces = [(quiet, take(values, self.firsts().take(quiet)))]
        if rows.size:
            rivals = Meeting(self.groups.take(rows), rows.size)
            pieces.append((rivals.cells, rivals.combine(winner, take(values, rows))))
        return assemble(pieces, self.cells.size)

    def combine(self, operator: str, values: Value) -> Value:
        order, segments = self.by_cell()
        return folds.reduce(operator, take(values, order), segments)

    def by_cell(self) -> tuple[Ints, Segments]:
        """The rows in a segment for each cell, in which they keep their order."""
        order = Ints(self.groups.data.argsort(kind="stable"), 0, self.size - 1)
        return order, Segments.of_sizes(Ints(self.crowds()), self.cells.size)

    def rows_at(self, faulty: Vector) -> Vector:
        """The processors at the lowest of the faulty cells."""
        rows: Vector = (self.groups.data == faulty.argmax()).nonzero()[0]
        return rows


@frozen(eq=False)
class Conflict:
    """Builds the error for processors that may not meet at a cell."""

    reference: Reference
    frame: Frame
    rules: Rules
    #: The name of the cell that a given row touches.
    cell_of: Callable[[int], str]

    def of_reads(self, rows: Vector) -> PramError:
        model = "CRCW" if self.rules.governing.winner else "CREW"
        hint = (
            f"write broadcast({self.reference.span.text}) to spread it in O(log n) time, "
            f"or declare Model: {model}"
        )
        return self._error("read", rows, "allows one", "read", hint)

    def of_writes(self, rows: Vector) -> PramError:
        hint = "give each processor a cell of its own, or declare Model: CRCW and who wins"
        return self._error("write", rows, "allows one", "written", hint)

    def of_values(self, rows: Vector, values: Value) -> PramError:
        written = keys(identity_of(take(values, Ints(rows))), len(rows)).data
        dissenter = np.argmax(written != written[0])
        first, other = (show(take(values, int(rows[k]))) for k in (0, dissenter))
        unequal = "different arrays" if isinstance(values, Handle) else f"{first} and {other}"
        allows = f"allows that only for equal values, not {unequal}"
        hint = "say who wins with Model: CRCW arbitrary, priority, sum, max or min"
        return self._error("write", rows, allows, "written", hint)

    def of_targets(self, rows: Vector) -> PramError:
        hint = "let only processors whose cells do not overlap act, such as the odd ones first"
        allows = "allows that only for equal values, also through different targets"
        return self._error("write", rows, allows, "written", hint)

    def _are_in_different_strands(self, rows: Vector) -> bool:
        return self.frame.parting(int(rows[0]), int(rows[-1])).are_strands

    def _error(self, verb: str, rows: Vector, allows: str, done: str, hint: str) -> PramError:
        cell = self.cell_of(int(rows[0]))
        processors = [self.frame.identify(int(row)) for row in rows[:NAMED]]
        who, advice = f"{len(rows):,} processors", self.reference.advice
        if self._are_in_different_strands(rows):
            who += " of different strands"
            if verb == "write":
                advice = None
                hint = (
                    "strands that call one procedure keep in step, as a pardo does; "
                    "give each call its own cells, and mind that a slice includes both of its ends"
                )
        return PramError(
            f"{verb}-conflict",
            f"{who} {verb} {cell} in one step, and {self.rules.governing} {allows}",
            self.reference.span,
            hint=f"{advice}; otherwise {hint}" if advice else hint,
            label=f"{done} by {abridge([name_processor(each) for each in processors], len(rows))}",
            cell=cell,
            count=len(rows),
            processors=[
                {
                    name: to_items(value, 1, Conversion(list, list))[0]
                    for name, value in each.items()
                }
                for each in processors[:2]
            ],
        )


def fit_hint(error: PramError, own: Model, chosen: Model, simulates: bool) -> None:
    """Fit the hint of a conflict to a run that has `chosen` its model, or that `simulates`."""
    access = {"read-conflict": own.reads, "write-conflict": own.writes}.get(error.code)
    if access is None or error.hint is None:
        return
    if access is Access.EXCLUSIVE:
        if simulates and error.code == "write-conflict":
            error.hint += f"\n--simulate allows only the writes of the program's model, here {own}"
    elif not simulates and chosen is not own:
        advice = f"add --simulate; --model overrides the program's {own}"
        error.hint = _DECLARE.sub(advice, error.hint)


def name_processor(loop_variables: dict[str, Value]) -> str:
    text = name_variables(loop_variables)
    return f"({text})" if len(loop_variables) > 1 else text


def reached_by(frame: Frame, row: int) -> str | None:
    """The label of an error that one processor ran into."""
    processor = name_processor(frame.identify(row))
    return f"reached by {processor}" if processor else None


def name_variables(variables: dict[str, Value]) -> str:
    return ", ".join(f"{name} = {show(value, 4)}" for name, value in variables.items())
