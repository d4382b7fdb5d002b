"""The moments that the page keeps, as plain data.

Most of a moment is what the one before it showed, so every variable and team is stored once, in
`parts`, and moments refer to them by number.
"""

from __future__ import annotations

import json
from collections.abc import Hashable, Mapping

from pramdsl.diagnostics import Source, Span
from pramdsl.syntax import nodes
from pramdsl.views.trace import team_tables
from pramdsl.views.trace.extent import MOST_BYTES, MOST_PRINTED, MOST_SCANNED, Extent
from pramdsl.views.trace.moments import Activation, Moment, Record
from pramdsl.views.trace.outline import Outline
from pramdsl.views.trace.panels import Snapshot
from pramdsl.views.trace.roster import Roster
from pramdsl.views.trace.step_widths import StepWidths


class Recording:
    def __init__(self, program: nodes.Program, extent: Extent) -> None:
        self.extent = extent
        self.outline = Outline(program)
        self.roster = Roster()
        self.profile = StepWidths()
        self.names: Mapping[int, Hashable] = {}
        self.moments: list[Record] = []
        self.calls: list[Record] = []
        #: The variable behind each array, by the number of its call and its name there.
        self.arrays: dict[tuple[int, str], nodes.Symbol] = {}
        self.sources: list[Source] = [program.source]
        #: The JSON of each part, and its number.
        self.parts: dict[str, int] = {}
        #: The lines printed, each with the number of the first moment that comes after it.
        self.printed: list[tuple[int, str]] = []
        #: The statements executed, and those among them that were kept.
        self.statements = self.kept = 0
        #: Whether some variable or step was too large to be shown whole.
        self.is_abridged = False
        self._skipped = self._bytes = self._scanned = 0

    @property
    def used(self) -> float:
        """The share of the page's room that is taken."""
        steps = self.kept / self.extent.steps
        return max(steps, self._bytes / MOST_BYTES, self._scanned / MOST_SCANNED)

    def has_room(self, span: Span | None) -> bool:
        """A long library call must leave room for the lines of the program that follow it."""
        return self.used < (0.5 if self.outline.is_library(span) else 1)

    def print(self, line: str) -> None:
        if len(self.printed) < MOST_PRINTED:
            self.printed.append((len(self.moments), line))
        elif len(self.printed) == MOST_PRINTED:
            self.printed.append((len(self.moments), "… later lines are left out"))

    def offer(self, moment: Moment, time: int, work: int) -> None:
        """Keep a finished moment if there is room. `time` and `work` are the counts at its end."""
        if moment.kind not in ("start", "end", "fault"):
            self.statements += 1
            if not self.has_room(moment.span):
                self._skipped += 1
                return
            self.kept += 1
        costs = {"time": [moment.time, time], "work": [moment.work, work]}
        self.moments.append(self._record(moment) | costs | {"skipped": self._skipped})
        self._skipped = 0

    def _record(self, moment: Moment) -> Record:
        snapshot = Snapshot(moment, self.outline, self.roster, self.extent)
        teams = team_tables.describe(moment, snapshot, self.roster, self.extent)
        members = team_tables.members(moment, self.outline, self.roster, self.extent)
        call = self._number(moment.call)
        self.arrays |= {(call, name): symbol for name, symbol in snapshot.arrays.items()}
        self._scanned += snapshot.scanned
        self.is_abridged |= any(part.get("cut") for part in (*snapshot.panels, *teams))
        return {
            "kind": moment.kind,
            "call": call,
            "place": self.place(moment.span),
            "label": moment.label,
            "callee": self.outline.name_of(moment.callee) if moment.callee else None,
            "panels": list(map(self._store, snapshot.panels)),
            "teams": list(map(self._store, teams)),
            "marks": list(map(self._store, team_tables.marks(moment, snapshot, self.roster))),
            "members": list(map(self._store, members)),
            "trees": list(map(self._store, moment.trees)),
            "charges": list(moment.charges.items()),
            "blame": snapshot.blamed_cell(),
        }

    def place(self, span: Span | None) -> list[int] | None:
        """The number of a span's source, its start and its end."""
        if span is None:
            return None
        if span.source not in self.sources:
            self.sources.append(span.source)
        return [self.sources.index(span.source), span.start, span.end]

    def _store(self, part: Record) -> int:
        text = json.dumps(part, separators=(",", ":"))
        if text not in self.parts:
            self.parts[text] = len(self.parts)
            self._bytes += len(text)
        return self.parts[text]

    def _number(self, call: Activation) -> int:
        """Number a call after its callers. This does not recurse, as the chain may be very long."""
        unlisted: list[Activation] = []
        each: Activation | None = call
        while each is not None and each.number is None:
            unlisted.append(each)
            each = each.caller
        for each in reversed(unlisted):
            each.number = len(self.calls)
            name = self.outline.name_of(each.procedure) if each.procedure else None
            self.calls.append({"name": name, "caller": each.caller and each.caller.number})
        assert call.number is not None
        return call.number
