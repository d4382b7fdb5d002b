"""Runs strands, and passes judgement when they join.

In a pardo, the first strands of all the processors are one strand, and so are the second ones.
In the tables by label and by line each strand has its own work, and the time goes to the first
of the longest. Memory is what was alive at the fork, plus the most that each strand added.

These accesses can race, but none of them is a concurrent read:

- Naming an array or a slice for a collective, a copy or a range reads all its cells, present or
  not. `B := A` and `local B` write all those of B.
- `|A|` races only with adding a cell, or with a write of the whole array.
- An update and `x += e` are writes, from when the old value is taken.
- An `assert` or a `print` touches nothing, unless it is charged for writing.
- The arguments, target subscripts and condition of a `spawn` race only with earlier strands.

A race is reported before a `read-conflict`, and before an `unset-cell` error in a strand.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager

from pramdsl.diagnostics import Note, PramError, Span
from pramdsl.interpreter.scope import Halted, Scope, is_array
from pramdsl.machine.footprints import Verb
from pramdsl.machine.forks import Fork, SharedReads, Side, Target
from pramdsl.machine.lanes import Lanes
from pramdsl.machine.memory import Machine
from pramdsl.machine.models import Access, Model
from pramdsl.machine.processors import Frame

_DOES = {
    Verb.READ: "reads",
    Verb.USE: "reads",
    Verb.WRITE: "writes",
    Verb.MEASURE: "takes the size of",
    Verb.GROW: "adds a cell to",
}


@contextmanager
def forked(scope: Scope, frame: Frame, strands: int) -> Iterator[Fork]:
    """Note what is touched of all that `scope` can reach."""
    machine = scope.machine
    names: dict[Target, str] = {}
    for symbol, variable in scope.variables.items():
        names[variable] = symbol.name
        if is_array(variable.value):
            names[variable.value.target] = variable.value.target.name
    fork = machine.fork = Fork(frame.team, names, strands, machine.fork)
    try:
        yield fork
    finally:
        machine.fork = fork.outer
        fork.hand_on()


class SideBySide:
    """Strands that begin at one time, of which none may see when another wrote."""

    def __init__(self, machine: Machine, fork: Fork) -> None:
        self._machine, self._fork, self._lanes = machine, fork, Lanes(machine)
        self._start = machine.ledger.latest
        self._written: dict[Target, int] = {}

    @contextmanager
    def strand(self, number: int) -> Iterator[None]:
        self._fork.party, self._fork.is_early = number, False
        if observer := self._machine.observer:
            observer.begin_strand()
        try:
            with self._lanes.lane():
                yield
        except PramError:
            observer = None
            raise
        finally:
            if observer and self._machine.observer:
                observer.end_strand()
            for target in self._fork.changed():
                self._written[target] = max(target.written, self._written.get(target, self._start))
                target.written = min(target.written, self._start)

    def join(self, overlaps: bool = True) -> None:
        self._lanes.join(overlaps)
        for target, written in self._written.items():
            target.written = written if overlaps else self._machine.ledger.latest


class Forking:
    """One execution of a statement with strands."""

    def __init__(self, machine: Machine, fork: Fork) -> None:
        self.machine, self.fork = machine, fork
        #: The strands that have halted or failed.
        self.ended: set[int] = set()
        self._fault: PramError | None = None
        self._observer = machine.observer

    def run(self, jobs: Iterable[tuple[int, Callable[[], object]]]) -> None:
        """Run jobs side by side, each as a part of the strand whose number it has."""
        machine, decided = self.machine, self.machine.decided
        strands = SideBySide(machine, self.fork)
        try:
            for number, job in jobs:
                with self.surviving(number), strands.strand(number):
                    job()
        finally:
            strands.join()
            machine.decided = decided

    @contextmanager
    def surviving(self, *numbers: int) -> Iterator[None]:
        """The other strands go on after a `halt`.

        They also do after a cell was found unset, since one of them may turn out to write it.
        """
        try:
            yield
        except Halted:
            self.ended.update(numbers)
        except PramError as error:
            if error.code != "unset-cell" and not self._fault:
                raise
            self.ended.update(numbers)
            self._fault, self.machine.observer = self._fault or error, None

    def finish(self, spawned: Collection[int], results: Collection[Span]) -> None:
        """`results` are the places in the text that the `spawned` strands assign to."""
        self.machine.observer = self._observer
        if race := first_race(self.machine, self.fork):
            raise _race(*race, spawned, results)
        if self._fault:
            raise self._fault
        reads, cells = shared_reads(self.machine, self.fork)
        access = self.machine.pay.needs.ask(lambda model: access_of(reads, model))
        if access is Access.EXCLUSIVE:
            raise _read_conflict(reads, self.machine.model)
        if access is not Access.CONCURRENT:
            self.machine.pay.for_reading_together(cells, access is Access.SIMULATED)
        if self.ended:
            raise Halted


def first_race(machine: Machine, fork: Fork) -> tuple[Side, Side] | None:
    """Nothing conflicts within a check."""
    if machine.is_checking:
        return None
    # All that matters of a model is whether it has concurrent writes, so two searches suffice.
    found: dict[bool, tuple[Side, Side] | None] = {}

    def race_on(model: Model) -> tuple[Side, Side] | None:
        if (has_winner := bool(model.winner)) not in found:
            found[has_winner] = next(fork.races(model), None)
        return found[has_winner]

    return machine.pay.needs.ask(race_on)


def shared_reads(machine: Machine, fork: Fork) -> tuple[list[SharedReads], int]:
    """The cells that two strands read. Nobody need look if every such read is known to be free."""
    manners = (manner for trails in fork.trails.values() for manner in trails)
    are_allowed = all(manner.rules.reads is Access.CONCURRENT for manner in manners)
    if machine.is_checking or (are_allowed and machine.pay.needs.has_concurrent_reads):
        return [], 0
    return fork.find_shared_reads()


def access_of(reads: list[SharedReads], model: Model) -> Access:
    """How a model treats these reads. The strictest rules under which any was made decide."""
    found = {each.own.manner.rules.on(model).reads for each in reads}
    order = (Access.EXCLUSIVE, Access.SIMULATED, Access.QUEUED)
    return next((access for access in order if access in found), Access.CONCURRENT)


def describe(side: Side) -> str:
    return f"{_DOES[side.manner.verb]} {side.cell}"


def _race(
    write: Side, other: Side, spawned: Collection[int], results: Collection[Span]
) -> PramError:
    cell = max(write.cell, other.cell, key=len)
    is_read = other.manner.verb is not Verb.WRITE
    if is_read and write.manner.span in results and write.strand < other.strand:
        message = f"{other.cell} is read before sync, while the spawned call may still be running"
        hint, note = "put sync before this line", "its result is assigned here"
    else:
        message = f"one strand {describe(write)}, and another {describe(other)}"
        hint = "move one of the two past the end of the strands, or give each its own cells"
        if write.manner.party is other.manner.party:
            hint = "give each call its own cells; if they are meant to keep in step, write a pardo"
        if min(write.strand, other.strand) in spawned:
            hint = "wait for the spawned call with sync, or give each strand its own cells"
        note = f"strand {write.strand + 1} {describe(write)}"
    label = f"strand {other.strand + 1} {describe(other)}"
    notes = (Note(note, write.manner.span),)
    return PramError(
        "race", message, other.manner.span, hint=hint, label=label, notes=notes, cell=cell
    )


def _read_conflict(reads: list[SharedReads], model: Model) -> PramError:
    own, other = next(each for each in reads if access_of([each], model) is Access.EXCLUSIVE)
    governing = own.manner.rules.governing
    return PramError(
        "read-conflict",
        f"two strands read {own.cell}, and {governing} allows one",
        own.manner.span,
        hint="copy it for each strand before they begin, or declare Model: "
        + ("CRCW" if governing.winner else "CREW"),
        label=f"strand {own.strand + 1} {describe(own)}",
        notes=(Note(f"strand {other.strand + 1} {describe(other)}", other.manner.span),),
        cell=own.cell,
        count=2,
    )
