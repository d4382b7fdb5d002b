"""Watches a run and cuts it into moments, one for each statement executed.

A moment ends when the next begins, so it shows the memory as its statement left it. A call splits
its statement: `x := f(A)` gives a "call" moment, the moments of f, and then a "return" moment.
Every moment is noted, which is cheap, and the recording decides which to keep. The last one of a
run is always kept, so that a failure can be shown however late it comes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping

import numpy as np

from pramdsl.diagnostics import PramError, Span
from pramdsl.machine.arrays import Array
from pramdsl.machine.charges import Widths
from pramdsl.machine.ledger import Ledger
from pramdsl.machine.observer import Collective, Observer, Variables
from pramdsl.machine.processors import Frame
from pramdsl.machine.reasons import Reason
from pramdsl.values.indices import extent
from pramdsl.values.integers import Index, Vector
from pramdsl.values.kind import UNSET, Value
from pramdsl.views.trace.charges import in_words
from pramdsl.views.trace.moments import Activation, Blame, Kind, MemoryReference, Moment, contains
from pramdsl.views.trace.recording import Recording
from pramdsl.views.trace.roster import lineage
from pramdsl.views.trace.trees import forest_of


class Recorder(Observer):
    _ledger: Ledger
    _call: Activation

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self._moment: Moment | None = None
        #: A statement without a step gets a moment only if it turns out to cost or call something.
        self._reached: tuple[Span, Frame] | None = None
        #: The collective whose steps are the next to be charged.
        self._collective: Collective | None = None
        #: The calls that the strands in progress began in.
        self._forks: list[Activation] = []

    def begin(self, ledger: Ledger, variables: Variables, names: Mapping[int, Hashable]) -> None:
        self._ledger, self._call, self.recording.names = ledger, Activation(None, variables), names
        # The inputs' defaults may have taken steps already.
        self.recording.profile.add(list(Counter(ledger.close().widths).elements()))
        self._open("start", None)
        self._close()

    def step(self, span: Span, frame: Frame) -> None:
        self._add_steps([frame.size])
        moment, self._reached, self._collective = self._moment, None, None
        if moment is None or not self._continues(moment, span, frame):
            moment = self._open("step", span, frame.size)
        moment.frames.append(frame)
        moment.executed = self._ledger.executed

    def _continues(self, moment: Moment, span: Span, frame: Frame) -> bool:
        """Whether a step belongs to a collective in the open statement, and not to a new turn."""
        if not moment.covers(span):
            return False
        is_next = self._ledger.executed == moment.executed + 1
        return is_next or moment.frames[0].team in lineage(frame.team.parent)

    def reach(self, span: Span, frame: Frame) -> None:
        self._reached = span, frame

    def series(self, frame: Frame) -> None:
        self.recording.roster.series.add(frame.team)

    def collective(self, collective: Collective) -> None:
        # With no two terms to combine, the next charge is for something else.
        self._collective = collective if extent(collective.segments.sizes)[1] > 1 else None

    def charge(self, widths: Widths, reason: Reason) -> None:
        if widths and self._reached:
            self._moment_at(*self._reached)
        self._add_steps(widths)
        moment, collective, self._collective = self._moment, self._collective, None
        if moment is None or not self.recording.has_room(moment.span):
            return
        moment.charges[in_words(reason)] += len(widths)
        if collective and (forest := forest_of(collective, widths, self.recording.roster)):
            moment.trees.append(forest | {"time": self._ledger.time, "work": self._ledger.work})

    def _add_steps(self, widths: Widths) -> None:
        """The steps of strands have their final widths only at the join."""
        if self._ledger.timeline is None:
            self.recording.profile.add(widths)

    def begin_strand(self) -> None:
        self._forks.append(self._call)

    def resume(self, callee: Span, span: Span, frame: Frame) -> None:
        # The joint call has just returned to the first strand, which needs no second moment.
        if self._moment and self._moment.kind == "return":
            self._moment = None
        moment = self._open("return", span)
        moment.callee = callee
        moment.frames.append(frame)

    def end_strand(self) -> None:
        self._close()
        self._call, self._reached = self._forks.pop(), None

    def join(self, widths: Widths) -> None:
        self.recording.profile.add(widths)

    def read(self, array: Array, point: list[Index], frame: Frame, span: Span) -> None:
        slots = array.find(point, frame.size)
        values = UNSET if slots is None else array.get(slots)
        self._note(MemoryReference(False, array, point, values, frame, span))

    def write(
        self, array: Array, point: list[Index], values: Value, frame: Frame, span: Span
    ) -> None:
        self._note(MemoryReference(True, array, point, values, frame, span))

    def _note(self, access: MemoryReference) -> None:
        self._moment_at(access.span, access.frame).accesses.append(access)

    def _moment_at(self, span: Span, frame: Frame) -> Moment:
        """The open moment, or a new one for a statement that takes no step of its own."""
        if self._moment and self._moment.covers(span):
            return self._moment
        if self._reached and contains(self._reached[0], span):
            span, frame = self._reached
        moment = self._open("step", span)
        moment.frames.append(frame)
        return moment

    def clash(self, frame: Frame, places: Vector) -> None:
        if self._moment:
            self._moment.blame = Blame(frame, places, None)

    def discard(self) -> None:
        self._close()

    def enter(self, procedure: Span, call: Span, frame: Frame, variables: Variables) -> None:
        moment = self._moment_at(call, frame)
        if moment.kind == "return":
            moment = self._open("call", moment.span)
            moment.frames.append(frame)
        moment.kind, moment.callee = "call", procedure
        self._close()
        self._call = Activation(procedure, variables, self._call, moment.span, moment.frames[0])

    def leave(self) -> None:
        self._close()
        ended = self._call
        assert ended.caller is not None and ended.frame is not None
        self._call = ended.caller
        moment = self._open("return", ended.statement)
        moment.callee = ended.procedure
        moment.frames.append(ended.frame)

    def finish(self) -> None:
        self._close()
        # `halt` ends a run from within its calls.
        while self._call.caller:
            self._call = self._call.caller
        self._open("end", None)
        self._close()

    def fail(self, error: PramError) -> None:
        """End the record with the moment of `error`."""
        moment = self._moment
        if moment is None or not moment.covers(error.span):
            moment = self._open("fault", error.span)
        moment.kind, moment.blame = "fault", _blame(error, moment)
        self._close()

    def _open(self, kind: Kind, span: Span | None, width: int = 0) -> Moment:
        """Begin a moment. If the ledger has already counted its first step, `width` undoes that."""
        ledger = self._ledger
        time, work = ledger.time - bool(width), ledger.work - width
        self._close(time, work)
        self._reached = None
        headings = ledger.account.headings if span else ()
        label = " › ".join(heading.text for heading in headings)
        variables = [(name, each, each.value) for name, each in self._call.variables]
        self._moment = Moment(kind, self._call, span, time, work, ledger.executed, label, variables)
        return self._moment

    def _close(self, time: int | None = None, work: int | None = None) -> None:
        if self._moment:
            time = self._ledger.time if time is None else time
            work = self._ledger.work if work is None else work
            self.recording.offer(self._moment, time, work)
            self._moment = None


def _blame(error: PramError, moment: Moment) -> Blame | None:
    """Who failed, if the failure is a conflict or the latest access found no cell."""
    last = moment.accesses[-1] if moment.accesses else None
    if last and not error.details.get("cell", "").startswith(f"{last.array.name}["):
        last = None
    if moment.blame:
        return Blame(moment.blame.frame, moment.blame.places, last)
    if last is None:
        return None
    array, size = last.array, last.frame.size
    if error.code == "out-of-range" and array.bounds:
        place = int(array.bounds.outside(last.point, size).argmax())
    else:
        place = array.first_unwritten(last.point, size)
    return Blame(last.frame, np.array([place]), last)
