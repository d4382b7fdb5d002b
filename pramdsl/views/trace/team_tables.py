"""Who touched what in one moment, seen from the processors and from the cells.

Each team of processors gets a table, so `s := sum{A[i] : 1 ≤ i ≤ n}` has one for the statement and
one for the terms of its sum. A table lists only the first few, but a cell's marks count them all.
"""

from __future__ import annotations

import numpy as np

from pramdsl.machine.processors import Frame, Team
from pramdsl.values.indices import vector
from pramdsl.values.integers import Ints, Vector
from pramdsl.values.kind import UNSET, take
from pramdsl.views.trace.cell_texts import words
from pramdsl.views.trace.extent import Extent
from pramdsl.views.trace.moments import MemoryReference, Moment, Record, rows_of
from pramdsl.views.trace.outline import Outline
from pramdsl.views.trace.panels import Snapshot, run_offsets
from pramdsl.views.trace.roster import Roster

#: The processors named on one cell. Beyond that, the cell shows their number.
_NAMED = 2
#: The processors of a conflict that are listed even if they are not among the first.
_BLAMED = 8


def describe(moment: Moment, snapshot: Snapshot, roster: Roster, extent: Extent) -> list[Record]:
    return [_table(frame, moment, snapshot, roster, extent) for frame in _widest_frames(moment)]


def _widest_frames(moment: Moment) -> list[Frame]:
    teams: dict[Team, list[Frame]] = {}
    # Teams come in the order of their accesses, which puts a collective before its assignment.
    for frame in (*(access.frame for access in moment.accesses), *moment.frames):
        teams.setdefault(frame.team, []).append(frame)
    return [max(frames, key=lambda frame: frame.size) for frames in teams.values()]


def members(moment: Moment, outline: Outline, roster: Roster, extent: Extent) -> list[Record]:
    """What each team that ranges over a set stands for, as its last two variables' values.

    They may well be vertices or edges, which the page then marks in the picture.
    """
    found = []
    for frame in _widest_frames(moment) if outline.has_graph else ():
        rows = rows_of(frame, np.arange(min(frame.size, extent.drawn)))
        variables = roster.variables(frame.team, rows)[-2:]
        if variables and outline.is_member(variables[-1][0], moment.span):
            found.append({"columns": [values for _, values in variables]})
    return found


def _table(
    frame: Frame, moment: Moment, snapshot: Snapshot, roster: Roster, extent: Extent
) -> Record:
    team, blame = frame.team, moment.blame
    rows = rows_of(frame, np.arange(min(frame.size, extent.cells)))
    blamed = np.zeros(len(rows), np.bool_)
    if blame and blame.frame.team is team:
        rows = np.union1d(rows, blame.rows(_BLAMED))
        blamed = np.isin(rows, blame.rows(len(blame.places)))
    variables, names = roster.identities(team, rows)
    accesses = [each for each in moment.accesses if each.frame.team is team]
    lines = [_access(each, rows, snapshot) for each in accesses]
    if frame.team is moment.frames[0].team:
        lines += _privates(Frame(team, Ints(rows), len(rows)), snapshot)
    return {
        "size": frame.size,
        "isAnonymous": roster.is_anonymous(team),
        "variables": variables,
        "names": names,
        "blamed": blamed.nonzero()[0].tolist(),
        "lines": lines,
        "cut": len(rows) < frame.size,
    }


def _access(access: MemoryReference, rows: Vector, snapshot: Snapshot) -> Record:
    """One line of a team's table. A processor that `and` or `or` spared the access has None."""
    active = vector(access.frame.rows, access.frame.size)
    places = active.searchsorted(rows).clip(max=len(active) - 1)
    took_part = (active[places] == rows).tolist()
    cells = zip(took_part, _keys(access, places), words(access.values, places), strict=True)
    return {
        "kind": "write" if access.writes else "read",
        "text": " ".join(access.span.text.split()),
        "span": [access.span.start, access.span.end],
        "array": snapshot.name_of(access.array),
        "instanced": access.array.instances > 1,
        "cells": [[key, value] if present else None for present, key, value in cells],
    }


def _keys(access: MemoryReference, places: Vector) -> list[str]:
    numbers = [words(index, places) for index in access.point]
    return [",".join(map(str, point)) for point in zip(*numbers, strict=True)]


def _privates(frame: Frame, snapshot: Snapshot) -> list[Record]:
    lines = []
    for name, team, value in snapshot.privates:
        own = take(value, frame.rows_in(team))
        if own is not UNSET:
            lines.append({"kind": "own", "text": name, "values": words(own, np.arange(frame.size))})
    return lines


def marks(moment: Moment, snapshot: Snapshot, roster: Roster) -> list[Record]:
    """For each access, the shown cells that it touched, with how many processors and which."""
    found = []
    for access in moment.accesses:
        window = snapshot.windows.get(access.array)
        places = window.find(access.point, access.frame.size) if window else np.arange(0)
        if len(places):
            kind = "write" if access.writes else "read"
            cells = _touched(access, places, roster)
            found.append({"kind": kind, "array": snapshot.name_of(access.array), "cells": cells})
    return found


def _touched(
    access: MemoryReference, places: Vector, roster: Roster
) -> list[tuple[str, int, list[str]]]:
    point = [vector(index, access.frame.size)[places] for index in access.point]
    order = np.lexsort(point[::-1])
    offsets = run_offsets([each[order] for each in point], len(places))
    starts, counts = offsets[:-1], np.diff(offsets)
    places, team = places[order], access.frame.team
    named = [places[np.minimum(starts + k, len(places) - 1)] for k in range(_NAMED)]
    rows = [rows_of(access.frame, each) for each in named]
    names = zip(*[roster.identities(team, each)[1] for each in rows], strict=True)
    cells = zip(_keys(access, named[0]), counts.tolist(), names, strict=True)
    anonymous = roster.is_anonymous(team)
    return [
        (key, count, [] if anonymous else list(filter(None, first[:count])))
        for key, count, first in cells
    ]
