"""Shared memory: one `read` and one `write`.

Bounds, unset cells, conflicts, the write rule, simulation and tracing all happen here. A scalar
that several processors touch goes through the same checks, by `admit_read` and `admit_write`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from pramdsl.diagnostics import Span
from pramdsl.limits import Limits
from pramdsl.machine.arbiter import Arbiter
from pramdsl.machine.arrays import Array
from pramdsl.machine.branches import Branch
from pramdsl.machine.cell_faults import check_bounds, check_fit, name_cell, unset_cell
from pramdsl.machine.conflicts import Conflict, Meeting, Pattern, Reference
from pramdsl.machine.contents import Contents
from pramdsl.machine.footprints import Verb
from pramdsl.machine.forks import Fork, Target
from pramdsl.machine.ledger import ALWAYS, Ledger
from pramdsl.machine.models import MODELS, Access, Model, Rules, rules_for
from pramdsl.machine.observer import Observer
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import View, size_of
from pramdsl.machine.tariff import Tariff
from pramdsl.values import sets
from pramdsl.values.arithmetic import whole
from pramdsl.values.bulk import extra
from pramdsl.values.columns import concatenate
from pramdsl.values.compounds import Handle
from pramdsl.values.indices import all_distinct, distinct_values, vector
from pramdsl.values.integers import Index, Ints, Vector
from pramdsl.values.kind import UNSET, Like, Value, is_uniform
from pramdsl.values.masks import some
from pramdsl.values.segments import Segments

#: The model that has every access, and a winner for every write.
_STRONGEST = MODELS["crcw-priority"]


class Write(NamedTuple):
    """What one target of a statement wrote."""

    array: Array
    point: list[Index]
    values: Value
    reference: Reference
    #: For a slice, the cells of each processor. Otherwise each has one.
    cells: Segments | None = None


class Machine:
    def __init__(
        self,
        model: Model,
        limits: Limits,
        seed: int = 0,
        simulated: Model | None = None,
        observer: Observer | None = None,
        winner: str = "random",
    ) -> None:
        """`simulated` is the program's own model, if the whole run is to be simulated."""
        self.model = model
        self.limits = limits
        self.observer = observer
        self.ledger = Ledger(limits)
        self.pay = Tariff(self.ledger, model, lambda: self.decided)
        self._random, self._random_for_checks = (_chance(seed, stream) for stream in (0, 1))
        self.arbiter = Arbiter(winner, seed)
        self._simulates = simulated is not None
        granted = simulated if simulated and simulated.winner else None
        self.rules = rules_for(model, granted, self._simulates)
        #: The date of the latest decision that set the active processors apart from others.
        self.decided = ALWAYS
        #: The `if` statements in progress that have split their processors.
        self.branches: list[Branch] = []
        #: The highest number that `new Node` has given out or passed over, and its date.
        self.last_node = 0, ALWAYS
        #: The program has digraphs, so the pairs in a graph are arcs and stay as they are.
        self.keeps_directions = False
        #: The innermost strands in progress.
        self.fork: Fork | None = None

    @property
    def random(self) -> np.random.Generator:
        return self._random()

    @property
    def needs(self) -> str:
        """The weakest model that gives the same result at the same cost."""
        return self.pay.needs.alike[0].name

    @property
    def is_checking(self) -> bool:
        return self.rules.reads is Access.UNCHECKED

    @property
    def is_watched(self) -> bool:
        """Whether a trace, a fork or a split `if` needs to see each access as it happens."""
        return bool(self.observer or self.fork or self.branches)

    def rules_on(self, model: Model) -> Rules:
        """The rules within a procedure `on model`."""
        if self.is_checking:
            return Rules(model, Access.UNCHECKED, Access.UNCHECKED)
        return rules_for(self.model, model, self._simulates)

    def rules_for_broadcast(self) -> Rules:
        return self.rules if self.is_checking else rules_for(self.model, self.rules.granted, True)

    @contextmanager
    def checking(self) -> Iterator[None]:
        """Evaluate at no cost and with no conflicts, on a ledger that is thrown away."""
        if self.is_checking:
            yield
            return
        saved = self.ledger, self.pay, self.decided, self.branches, self.last_node
        fork, self.fork = self.fork, None
        scratch = Ledger(self.limits)
        scratch.time, scratch.latest = self.ledger.time, self.ledger.latest
        self.ledger, self.branches = scratch, []
        self.pay = Tariff(scratch, _STRONGEST, lambda: ALWAYS)
        try:
            with self._aside(Rules(self.rules.governing, Access.UNCHECKED, Access.UNCHECKED)):
                yield
        finally:
            self.ledger, self.pay, self.decided, self.branches, self.last_node = saved
            self.fork = fork

    def simulating(self) -> AbstractContextManager[None]:
        """Evaluate with no conflicts, but at the price of simulating what the machine lacks."""
        return self._aside(rules_for(self.model, _STRONGEST, True))

    @contextmanager
    def _aside(self, rules: Rules) -> Iterator[None]:
        """Evaluate under `rules`, unobserved, and leave the run's random draws as they are."""
        saved = self.rules, self._simulates, self._random, self.observer
        self.rules, self._simulates = rules, True
        self._random, self.observer = self._random_for_checks, None
        try:
            yield
        finally:
            self.rules, self._simulates, self._random, self.observer = saved

    def read(self, array: Array, point: list[Index], frame: Frame, reference: Reference) -> Value:
        if self.observer:
            self.observer.read(array, point, frame, reference.span)
        if self.branches:
            self._notice_read(array, point, frame.size, reference.span)
        if self.fork:
            self.touch_cells(Verb.READ, array, point, frame, reference.span)
        if frame.size == 1 and (value := array.peek(point)) is not UNSET:
            return value
        slots = self.locate(array, point, frame)
        if frame.size > 1 and not (self._is_free(slots, frame.size) or array.is_private(point)):
            pattern = partial(pattern_of, reference, array, point, frame)
            self._judge_read(slots, frame, reference, partial(name_cell, array, point), pattern)
        return array.get(slots)

    def _notice_read(self, array: Array, point: list[Index], size: int, span: Span) -> None:
        for branch in self.branches:
            branch.read(array, point, size, span, partial(name_cell, array, point))

    def notice_array(self, handle: Handle[Array], frame: Frame, span: Span) -> None:
        """Tell the branches and strands in progress that some instances are being read whole."""
        if not (self.branches or self.fork):
            return
        array = handle.target
        is_watched = any(branch.watches(array) for branch in self.branches)
        if isinstance(handle, View) and not handle.is_whole:
            if is_watched or (self.fork and array in self.fork.names):
                self._notice_slice(handle, frame, span)
            return
        self.touch(Verb.USE, array, handle.index, frame, span)
        if is_watched:
            used, count, _ = distinct_values(handle.index)
            contents = array.contents(used, count)
            if size := contents.segments.total:
                self._notice_read(array, array.points(used, contents), size, span)

    def _notice_slice(self, view: View, frame: Frame, span: Span) -> None:
        """A cell that is not there yet counts too, since another strand may be about to add it."""
        total = vector(size_of(view), frame.size).sum(dtype=np.float64)
        self.limits.check("cells", int(total), "these slices span {} cells")
        segments, _, point = view.all_cells(frame.size)
        if segments.total:
            self.touch_cells(Verb.USE, view.target, point, frame.expand(segments), span)
            self._notice_read(view.target, point, segments.total, span)

    def notice_write(
        self, target: object, point: list[Index], size: int, adds: bool = False
    ) -> None:
        for branch in self.branches:
            branch.write(target, point, size, adds)

    def touch(self, verb: Verb, target: Target, rows: Index, frame: Frame, span: Span) -> None:
        """Tell the strands in progress of an access to a variable, or to whole instances."""
        if self.fork:
            self.fork.note(verb, target, [rows], frame, span, self.rules)

    def touch_cells(
        self, verb: Verb, array: Array, point: list[Index], frame: Frame, span: Span
    ) -> None:
        if self.fork:
            point = point if array.instances > 1 else [0, *point]
            self.fork.note(verb, array, point, frame, span, self.rules)

    def locate(self, array: Array, point: list[Index], frame: Frame) -> Index:
        """The slots of cells that must have been written."""
        slots = array.find(point, frame.size)
        if slots is None:
            check_bounds(array, point, frame)
            row = array.first_unwritten(point, frame.size)
            raise unset_cell(array, point, frame, row)
        return slots

    def write(
        self, array: Array, point: list[Index], values: Value, frame: Frame, reference: Reference
    ) -> None:
        if self.observer:
            self.observer.write(array, point, values, frame, reference.span)
        if self.branches:
            self.notice_write(array, point, frame.size, reference.adds)
        if self.fork:
            self.touch_cells(Verb.WRITE, array, point, frame, reference.span)
        if frame.size == 1 and (gained := array.poke(point, values)) is not None:
            array.written = self.ledger.latest
            self.ledger.hold(gained if array.is_held else 0)
            return
        slots = array.find(point, frame.size) if array.is_full else None
        if slots is None:
            check_bounds(array, point, frame)
            slots = array.allot(point, frame.size)
        if frame.size > 1 and not (self._is_lone(slots, frame.size) or array.is_private(point)):
            cell_of = partial(name_cell, array, point)
            pattern = partial(pattern_of, reference, array, point, frame)
            slots, values = self.admit_write(slots, values, frame, reference, cell_of, pattern)
        self.store(array, slots, values)

    def store(self, array: Array, slots: Index, values: Value) -> None:
        """Write to distinct slots, once the access has been admitted."""
        before = array.weight
        array.put(slots, values)
        array.written = self.ledger.latest
        if array.is_held and (gained := array.weight - before):
            self.ledger.hold(gained)

    def replace(self, array: Array, instance: Index, contents: Contents) -> None:
        """Make instances of `array` copies of others."""
        check_fit(array, contents)
        before, size = array.weight, contents.segments.total
        array.replace(instance, contents)
        array.written = self.ledger.latest
        if size and self.branches:
            self.notice_write(array, array.points(instance, contents), size)
        if array.is_held:
            self.ledger.hold(array.weight - before)

    def admit_read(self, rows: Index, frame: Frame, reference: Reference, name: str) -> None:
        """Several processors read a variable, each the copy in its own one of the `rows`."""
        if not self._is_free(rows, frame.size):
            self._judge_read(rows, frame, reference, lambda row: name, lambda: Pattern.RUNS)

    def _is_free(self, slots: Index, size: int) -> bool:
        """Whether a read is plainly free on every model that `needs` may yet name."""
        rules = self.rules
        if rules.reads is Access.CONCURRENT and self.pay.needs.has_concurrent_reads:
            return True
        if rules.reads is Access.UNCHECKED:
            return True
        return not rules.grants_reads and all_distinct(slots, size)

    def _judge_read(
        self,
        slots: Index,
        frame: Frame,
        reference: Reference,
        cell_of: Callable[[int], str],
        pattern: Callable[[], Pattern],
    ) -> None:
        rules, needs = self.rules, self.pay.needs

        def outcome(model: Model) -> Access:
            access = rules.on(model).reads
            could_collide = access is Access.SIMULATED and pattern() is not Pattern.OWN
            is_free = not could_collide and all_distinct(slots, frame.size)
            return Access.CONCURRENT if is_free else access

        match needs.ask(outcome):
            case Access.SIMULATED:
                self.pay.for_simulated_read(frame.size, pattern() is not Pattern.ANY)
            case Access.QUEUED:
                self.ledger.queue(int(Meeting(slots, frame.size).crowds().max()))
            case Access.EXCLUSIVE:
                meeting = Meeting(slots, frame.size)
                conflict = Conflict(reference, frame, rules, cell_of)
                raise conflict.of_reads(self._blame(frame, meeting.rows_at(meeting.crowds() > 1)))

    def _is_lone(self, slots: Index, size: int) -> bool:
        """Whether a write is plainly free: its cells differ, and no write rule is simulated."""
        granted = self.rules.granted
        return not (granted and granted.winner) and all_distinct(slots, size)

    def admit_write(
        self,
        slots: Index,
        values: Like,
        frame: Frame,
        reference: Reference,
        cell_of: Callable[[int], str],
        pattern: Callable[[], Pattern] = lambda: Pattern.ANY,
    ) -> tuple[Index, Like]:
        """The distinct slots of a write, and the value that each ends up with."""
        rules, distinct = self.rules, all_distinct(slots, frame.size)
        could_collide = rules.granted and not (distinct and pattern() is Pattern.OWN)
        if could_collide and self.pay.needs.ask(lambda m: rules.on(m).writes is Access.SIMULATED):
            self.pay.for_simulated_write(frame.size)
        if distinct:
            return slots, values
        meeting = Meeting(slots, frame.size)
        if rules.writes is not Access.UNCHECKED:
            self._admit_rivals(meeting, values, Conflict(reference, frame, rules, cell_of))
        winner = "common" if reference.is_summed else rules.winner
        return meeting.cells, meeting.settle(winner, values, self.arbiter, self.random)

    def _admit_rivals(self, meeting: Meeting, values: Value, conflict: Conflict) -> None:
        rules, frame = self.rules, conflict.frame
        if rules.writes is Access.EXCLUSIVE:
            raise conflict.of_writes(self._blame(frame, meeting.rows_at(meeting.crowds() > 1)))
        unequal = not is_uniform(values) and meeting.disagreements(values)
        agreed = not some(unequal)
        if rules.winner == "common" and not agreed:
            raise conflict.of_values(self._blame(frame, meeting.rows_at(np.array(unequal))), values)

        def outcome(model: Model) -> tuple[Access, str]:
            # Equal values give the same result under every rule but the one that adds them up.
            theirs = rules.on(model)
            return theirs.writes, "common" if agreed and theirs.winner != "sum" else theirs.winner

        self.pay.needs.ask(outcome)
        if rules.writes is Access.QUEUED:
            self.ledger.queue(int(meeting.crowds().max()))
        is_ordered = conflict.reference.is_ordered or (rules.winner == "priority" and not agreed)
        if is_ordered and frame.team.is_scattered:
            self.pay.for_ordering_writers(frame.size)
        if rules.winner in ("max", "min") and not agreed:
            self.pay.for_winning_set(sets.total(extra(values, frame.size), frame.size))

    def admit_together(self, writes: list[Write], frame: Frame) -> None:
        """Check the writes that the targets of one statement have made to one array.

        Each has passed by itself, as in `swap(A[i], A[i + 1])`, but a value is lost if two
        processors leave different ones in a cell. The models that have a winner allow that.
        """
        array, rules = writes[0].array, self.rules
        cells = [write.cells or Segments.of_sizes(1, frame.size) for write in writes]
        sizes = [each.total for each in cells]
        runs = [(array.find(w.point, size), size) for w, size in zip(writes, sizes, strict=True)]
        if self.is_checking or any(slots is None for slots, _ in runs):
            return
        slots, total = whole(concatenate(runs), "a slot"), sum(sizes)
        if all_distinct(slots, total):
            return
        meeting, values = (
            Meeting(slots, total),
            [(w.values, k) for w, k in zip(writes, sizes, strict=True)],
        )
        writers = Ints(np.concatenate([vector(each.owners, each.total) for each in cells]))
        faulty = meeting.disagreements(writers)
        faulty &= meeting.disagreements(concatenate(values))
        if not faulty.any():
            return
        if self.pay.needs.ask(lambda model: rules.on(model).governing.winner in (None, "common")):
            places = meeting.rows_at(faulty)
            targets = Segments.of_sizes(Ints(np.array(sizes)), len(sizes))
            last = writes[vector(targets.owners, total)[places[-1]]]
            cell = name_cell(array, last.point, targets.places().at(int(places[-1])))
            conflict = Conflict(last.reference, frame, rules, lambda row: cell)
            raise conflict.of_targets(self._blame(frame, np.unique(writers.data[places])))

    def _blame(self, frame: Frame, rows: Vector) -> Vector:
        if self.observer:
            self.observer.clash(frame, rows)
        return rows


def _chance(seed: int, stream: int) -> Callable[[], np.random.Generator]:
    """A generator that is made on first use. Most runs draw nothing, and need not import it."""
    return cache(lambda: np.random.default_rng([seed % 2**64, stream]))


def pattern_of(reference: Reference, array: Array, point: list[Index], frame: Frame) -> Pattern:
    """What the text tells holds within one call, so the callers must have arrays of their own."""
    instances = point[0] if array.instances > 1 else 0
    if reference.pattern is not Pattern.ANY and not frame.team.may_have_twins:
        callers = frame.callers()
        if type(callers) is int or distinct_values(instances)[1] >= distinct_values(callers)[1]:
            return reference.pattern
    return Pattern.RUNS if reference.is_for_all else Pattern.ANY
