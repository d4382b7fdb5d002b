"""The variables of one moment as panels: arrays, sets, graphs and scalars, each cut to size.

The page names a cell by its key, the subscripts joined by commas: `B[0, 3]` has the key "0,3".
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import and_, eq

import numpy as np
from attrs import frozen

from pramdsl.interpreter.graphs import is_graph
from pramdsl.interpreter.scope import is_array
from pramdsl.machine.arrays import Array
from pramdsl.machine.contents import Contents
from pramdsl.machine.processors import Team
from pramdsl.machine.slices import View
from pramdsl.syntax.nodes import Symbol
from pramdsl.values import sets
from pramdsl.values.columns import split
from pramdsl.values.compounds import Sets, compact
from pramdsl.values.indices import take_index, vector
from pramdsl.values.integers import Index, Ints, Vector
from pramdsl.values.kind import UNSET, Value, is_uniform, show, take
from pramdsl.values.segments import Segments
from pramdsl.views.trace.cell_texts import holds_graphs, words
from pramdsl.views.trace.extent import Extent
from pramdsl.views.trace.moments import Moment, Record
from pramdsl.views.trace.outline import Outline
from pramdsl.views.trace.roster import Roster, is_bulky, lineage

#: The cells shown on each side of one that a failure lies with, wherever in its array that is.
_AROUND = 2


@frozen(eq=False)
class Window:
    """The part of an array that its panel shows. A row is a point without its last subscript."""

    name: str
    rows: list[tuple[int, ...]]
    columns: Vector

    def find(self, point: list[Index], size: int) -> Vector:
        """The places of the points that lie in the window."""
        if not len(self.columns):
            return np.arange(0)
        last = vector(point[-1], size)
        nearest = self.columns.take(self.columns.searchsorted(last), mode="clip")
        inside: Vector = (nearest == last).nonzero()[0]
        if len(point) == 1:
            return inside
        heads = [vector(index, size)[inside] for index in point[:-1]]
        shown = np.zeros(len(inside), np.bool_)
        for row in self.rows:
            shown |= reduce(and_, map(eq, heads, row))
        found: Vector = inside[shown]
        return found


class Snapshot:
    def __init__(self, moment: Moment, outline: Outline, roster: Roster, extent: Extent) -> None:
        self._extent, self._blame, self._roster = extent, moment.blame, roster
        self._most_members = extent.drawn if outline.has_graph else extent.cells
        self.panels: list[Record] = []
        #: The variable of each array's panel.
        self.arrays: dict[str, Symbol] = {}
        self.windows: dict[Array, Window] = {}
        #: The variables whose values differ among the processors of their team.
        self.privates: list[tuple[str, Team, Value]] = []
        #: How many cells were looked through.
        self.scanned = 0
        self._viewed: list[tuple[View, Team]] = []
        teams = set(lineage(moment.frames[0].team)) if moment.frames else set()
        for symbol, variable, first in moment.variables:
            assert isinstance(symbol, Symbol)
            # By the time that a moment is closed, a counter may stand at its next turn.
            value = first if symbol.role == "counter" else variable.value
            # The variables of parallel ranges name the processors, unless they are too long to.
            if symbol.role == "processor" and not (variable.team in teams and is_bulky(value)):
                continue
            if outline.shows(symbol, moment):
                self._add(symbol, variable.team, value)
        for view, team in self._viewed:
            if view.target not in self.windows:
                name = view.target.name
                while any(panel["name"] == name for panel in self.panels):
                    name += "'"
                self.panels.append(
                    {"name": name, **self._array(name, view.target, view.index, team)}
                )

    def name_of(self, array: Array) -> str:
        """What the call in progress calls an array, which may have been passed to it."""
        return self.windows[array].name if array in self.windows else array.name

    def blamed_cell(self) -> list[str] | None:
        if self._blame is None or self._blame.access is None:
            return None
        return [self.name_of(self._blame.access.array), ",".join(map(str, self._blame.point))]

    def _add(self, symbol: Symbol, team: Team, value: Value) -> None:
        if value is UNSET:
            return
        if isinstance(value, View):
            self._add_view(symbol, team, value)
            return
        if is_array(value):
            panel = self._array(symbol.name, value.target, value.index, team)
            self.arrays[symbol.name] = symbol
        elif team.size > 1 and (_is_private(symbol) or not is_uniform(value)):
            self.privates.append((symbol.name, team, value))
            pieces = [
                (rows, it) for rows, it in split(value, team.size) if holds_graphs(it, rows.size)
            ]
            if not pieces:
                return
            rows, graphs = pieces[0]
            panel = self._graph(_united(graphs)) | {"owners": rows.size}
        elif holds_graphs(one := take(value, 0), 1):
            panel = self._graph(one)
        elif isinstance(value, Sets):
            panel = self._set(value)
        else:
            panel = {"kind": "scalar", "value": words(value, np.arange(1))[0]}
            panel |= {"isCounter": symbol.role == "counter"}
        self.panels.append({"name": symbol.name, **panel})

    def _add_view(self, symbol: Symbol, team: Team, view: View) -> None:
        """A view shows which slice it is. Its cells are shown once, in the array's own panel."""
        if is_uniform(view):
            self.panels.append({"name": symbol.name, "kind": "scalar", "value": show(view)})
        else:
            self.privates.append((symbol.name, team, view))
        self._viewed.append((view, team))

    def _graph(self, parts: Iterable[Value]) -> Record:
        vertices, edges = map(self._set, parts)
        cut = vertices["cut"] or edges["cut"]
        return {"kind": "graph", "vertices": vertices, "edges": edges, "cut": cut}

    def _set(self, value: Value) -> Record:
        one = take(value, 0)
        assert isinstance(one, Sets) and isinstance(one.index, int)
        size = sets.total(one.sizes, 1)
        start = one.segments.offsets[one.index]
        members = words(one.members, start + np.arange(min(size, self._most_members)))
        return {"kind": "set", "members": members, "size": size, "cut": len(members) < size}

    def _array(self, name: str, array: Array, index: Index, team: Team) -> Record:
        access = self._blame.access if self._blame else None
        focus = self._blame.point if self._blame and access and access.array is array else []
        instances, holders = np.unique(vector(index, team.size), return_index=True)
        wanted = np.arange(len(instances)) < self._extent.rows
        if focus:
            wanted |= instances == focus[0]
        chosen = Ints(instances[wanted])
        contents = self._contents(array, chosen, focus)
        size = contents.segments.total
        owners = take_index(chosen, contents.segments.owners)
        point = [vector(each, size) for each in array.point(owners, contents.subscripts)]
        window = self._window(name, point if size else [], focus)
        self.windows.setdefault(array, window)
        shown = window.find([Ints(each) for each in point], size) if size else np.arange(0)
        keys = zip(*[each[shown].tolist() for each in point], strict=True)
        cells = dict(zip(keys, words(contents.values, shown), strict=True))
        holder: dict[int, str] = {}
        if array.instances > 1:
            variables, names = self._roster.identities(team, holders[wanted])
            owned = zip(chosen.data.tolist(), names, strict=True)
            holder = {k: f"{','.join(variables)} = {name}" for k, name in owned if variables}
        rows = [
            {
                "key": "".join(f"{number}," for number in row),
                "label": _label(row, array, holder),
                "cells": [cells.get((*row, column)) for column in window.columns.tolist()],
            }
            for row in window.rows
        ]
        total = size if array.instances > 1 and wanted.all() else array.count
        columns = list(map(str, window.columns.tolist()))
        cut = len(shown) < total
        return {"kind": "array", "columns": columns, "rows": rows, "size": total, "cut": cut}

    def _contents(self, array: Array, instances: Ints, focus: list[int]) -> Contents:
        """The cells to choose from. A vector without holes need not be looked through for them."""
        if not (array.hull and array.is_full and len(array.hull.lows) == 1):
            self.scanned += array.count
            return array.contents(instances, instances.size)
        (low,), (high,) = array.hull.lows, array.hull.highs
        near = [k + step for k in focus for step in range(-_AROUND, _AROUND + 1)]
        wanted = {*range(low, high + 1)[: self._extent.cells], *near}
        subscripts = Ints(np.array(sorted(k for k in wanted if low <= k <= high), np.int64))
        slots = array.find([subscripts], subscripts.size)
        assert slots is not None
        return Contents(Segments.of_sizes(subscripts.size, 1), [subscripts], array.get(slots))

    def _window(self, name: str, point: list[Vector], focus: list[int]) -> Window:
        """`point` holds the written cells, ascending. `focus` is a point to show in any case."""
        rows: list[tuple[int, ...]] = []
        columns: set[int] = set()
        if point:
            heads = point[:-1]
            starts = run_offsets(heads, len(point[-1]))[: self._extent.rows + 1]
            rows = [tuple(int(each[k]) for each in heads) for k in starts[:-1]]
            last = np.unique(point[-1][: starts[-1]]) if heads else point[-1]
            low, high = int(last[0]), int(last[-1])
            # The holes in a short stretch are cells that were never written, and worth seeing.
            is_short = high - low < min(self._extent.cells, 8 * len(last))
            columns = set(range(low, high + 1) if is_short else last[: self._extent.cells].tolist())
        if focus:
            rows = sorted({*rows, tuple(focus[:-1])})
            near = (
                point[-1][abs(point[-1] - float(focus[-1])) <= _AROUND] if point else np.arange(0)
            )
            columns |= {focus[-1], *np.unique(near)[: 2 * _AROUND + 1].tolist()}
        return Window(name, rows, np.array(sorted(columns), np.int64))


def _united(graphs: Value) -> Iterator[Value]:
    """The vertices and then the edges of the graphs that some processors have to themselves."""
    assert is_graph(graphs)
    for part in graphs:
        # Many processors may name one set.
        distinct = compact(part)
        yield sets.build(0, distinct.members, distinct.segments.total, 1)


def _is_private(symbol: Symbol) -> bool:
    return symbol.depth > 0 and symbol.role != "counter"


def run_offsets(columns: list[Vector], size: int) -> Vector:
    """Where each run of equal rows begins in these sorted columns, and where the last one ends."""
    begins = np.zeros(size + 1, np.bool_)
    begins[[0, -1]] = True
    for numbers in columns:
        begins[1:-1] |= numbers[1:] != numbers[:-1]
    return begins.nonzero()[0]


def _label(row: tuple[int, ...], array: Array, holder: dict[int, str]) -> str:
    """A row's subscripts, after the processor whose instance of the array it lies in."""
    if array.instances == 1:
        return ",".join(map(str, row))
    owner = holder.get(row[0])
    return ": ".join(filter(None, [owner, ",".join(map(str, row[1:]))]))
