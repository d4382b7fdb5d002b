"""A way to watch a run without changing it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Protocol, TypeAlias

from attrs import frozen

from pramdsl.diagnostics import Span
from pramdsl.machine.arrays import Array
from pramdsl.machine.charges import Widths
from pramdsl.machine.ledger import Ledger
from pramdsl.machine.processors import Frame, Team
from pramdsl.machine.reasons import Reason
from pramdsl.values.integers import Index, Vector
from pramdsl.values.kind import Value
from pramdsl.values.segments import Segments


class Named(Protocol):
    name: str


class VariableView(Protocol):
    """`value` has a row for each processor of `team`."""

    team: Team
    value: Value


#: A live view of the variables of one call, which may be looked at again and again.
Variables: TypeAlias = Iterable[tuple[Named, VariableView]]


@frozen(eq=False)
class Collective:
    """A reduction or a prefix, which the machine computes directly and charges as a tree."""

    #: `sum`, `product`, `max`, `min`, `argmax`, `argmin`, `count`, `union`, `all` or `some`.
    operator: str
    terms: Value
    #: The terms of each tree.
    segments: Segments
    #: The tree of each of the `rows` processors that want a result.
    trees: Index
    rows: int
    is_prefix: bool = False
    #: The processors that computed the terms, one for each, unless the terms lay ready.
    makers: Frame | None = None
    #: The processors that want a result, where the operation knows more than their number.
    users: Frame | None = None
    #: For `argmax` and `argmin`, the variables or the subscripts of the terms.
    labels: Sequence[Value] = ()


class Observer:
    """Override what you need. Nothing is reported from `Require`, `Ensure` or `assert`."""

    def begin(self, ledger: Ledger, variables: Variables, names: Mapping[int, Hashable]) -> None:
        """The main body is about to run. `names` are those that the input gave its vertices."""

    def step(self, span: Span, frame: Frame) -> None:
        """A step is about to run, and is already in the ledger."""

    def reach(self, span: Span, frame: Frame) -> None:
        """A loop bound, a call or a `return` takes no step, though its collectives may."""

    def series(self, frame: Frame) -> None:
        """These processors will compute the terms of a `…`. The program has no name for them."""

    def collective(self, collective: Collective) -> None:
        """The steps of this tree are the next to be charged, if it takes any."""

    def charge(self, widths: Widths, reason: Reason) -> None:
        """The steps of a collective, a simulation or a queue are about to enter the ledger."""

    def read(self, array: Array, point: list[Index], frame: Frame, span: Span) -> None:
        """The active processors are about to read these cells, and may yet fail to."""

    def write(
        self, array: Array, point: list[Index], values: Value, frame: Frame, span: Span
    ) -> None:
        """The same for a write. `values` is `UNSET` for the collective update of sets."""

    def clash(self, frame: Frame, places: Vector) -> None:
        """These active processors have met at one cell, and the run is about to fail."""

    def discard(self) -> None:
        """`local` is about to empty some variables, which takes no step."""

    def enter(self, procedure: Span, call: Span, frame: Frame, variables: Variables) -> None:
        """The processors of `frame` begin a call, whose variables these are."""

    def leave(self) -> None:
        """The innermost call has returned."""

    def begin_strand(self) -> None:
        """A strand is about to run, from the time of its fork."""

    def resume(self, callee: Span, span: Span, frame: Frame) -> None:
        """A strand goes on with its statement, after a call that it made together with others."""

    def end_strand(self) -> None:
        """The strand has ended or halted, and the clock is about to be put back."""

    def join(self, widths: Widths) -> None:
        """The outermost strands have joined. These are all the steps since their fork."""

    def finish(self) -> None:
        """The main body has run to its end."""
