"""What the recorder notes while one statement runs, still in the machine's own terms."""

from __future__ import annotations

from collections import Counter
from typing import Any, Literal, TypeAlias

from attrs import define, field, frozen

from pramdsl.diagnostics import Span
from pramdsl.machine.arrays import Array
from pramdsl.machine.observer import Named, Variables, VariableView
from pramdsl.machine.processors import Frame
from pramdsl.values.indices import vector
from pramdsl.values.integers import Index, Vector
from pramdsl.values.kind import Value

#: Plain data for the page.
Record: TypeAlias = dict[str, Any]

Kind: TypeAlias = Literal["start", "step", "call", "return", "end", "fault"]


@frozen(eq=False)
class MemoryReference:
    """One memory reference, made by all the processors of a frame."""

    writes: bool
    array: Array
    point: list[Index]
    #: What was read or written, or `UNSET` if there is no such value.
    values: Value
    frame: Frame
    span: Span


@frozen(eq=False)
class Blame:
    """The processors and the cell that a failure lies with."""

    frame: Frame
    places: Vector
    #: None if the cell is a scalar variable.
    access: MemoryReference | None

    @property
    def point(self) -> list[int]:
        indices, first = self.access.point if self.access else [], int(self.places[0])
        return [each if isinstance(each, int) else each.at(first) for each in indices]

    def rows(self, most: int) -> Vector:
        """The first few of the processors, as rows of their team."""
        return rows_of(self.frame, self.places[:most])


@define(eq=False)
class Activation:
    """The main body or a call in progress."""

    #: Where its procedure is written, or None for the main body.
    procedure: Span | None
    variables: Variables
    caller: Activation | None = None
    #: The statement that made the call, and the processors that did.
    statement: Span | None = None
    frame: Frame | None = None
    #: Its place in the page's list of calls, once a recorded moment has needed one.
    number: int | None = None


@define(eq=False)
class Moment:
    """One execution of one statement, or the part of it before or after a call."""

    kind: Kind
    call: Activation
    span: Span | None
    #: The ledger's time and work when the moment began.
    time: int
    work: int
    #: The ledger's count of executed steps, as of the moment's latest step.
    executed: int
    label: str
    #: Each variable with its first value. A pardo's own are gone from the call by the end.
    variables: list[tuple[Named, VariableView, Value]]
    frames: list[Frame] = field(factory=list)
    accesses: list[MemoryReference] = field(factory=list)
    #: The procedure that it calls, or that has just returned.
    callee: Span | None = None
    blame: Blame | None = None
    #: The time that it paid beyond its own steps, by reason, and the trees of its collectives.
    charges: Counter[str] = field(factory=Counter)
    trees: list[Record] = field(factory=list)

    def covers(self, span: Span | None) -> bool:
        return self.span is not None and span is not None and contains(self.span, span)


def contains(outer: Span, inner: Span) -> bool:
    return outer.source is inner.source and outer.start <= inner.start <= inner.end <= outer.end


def rows_of(frame: Frame, places: Vector) -> Vector:
    """The rows in their team of the active processors at `places`."""
    rows: Vector = vector(frame.rows, frame.size)[places]
    return rows
