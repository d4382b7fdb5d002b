"""Columns of values, as the short texts that the page shows."""

from __future__ import annotations

from typing import TypeGuard

import numpy as np

from pramdsl.formats.data import counted
from pramdsl.interpreter.graphs import is_graph, well_formed
from pramdsl.values import sets
from pramdsl.values.compounds import Graph, Sets
from pramdsl.values.integers import Ints, Vector
from pramdsl.values.kind import UNSET, Value, is_uniform, show, take

#: The members shown of a set that lies in a cell or in another set.
_INNER = 8


def words(value: Value, rows: Vector) -> list[str | None]:
    """The given rows of a value. An unset one is None."""
    if isinstance(value, Ints):
        return list(map(str, value.take(Ints(rows)).data.tolist()))
    if is_uniform(value):
        return [_word(value)] * len(rows)
    # Edges are most of what a page about graphs holds, so they too are written by the column.
    if type(value) is tuple and all(isinstance(part, int | Ints) for part in value):
        return _listed("({})", [words(part, rows) for part in value])
    if isinstance(value, Sets) and isinstance(value.members, Ints) and value.segments.sizes == 2:
        ends = [words(sets.member(value, place), rows) for place in (0, 1)]
        return _listed("{{{}}}", ends)
    return [_word(take(value, row)) for row in rows.tolist()]


def _listed(brackets: str, columns: list[list[str | None]]) -> list[str | None]:
    return [brackets.format(", ".join(map(str, row))) for row in zip(*columns, strict=True)]


def holds_graphs(value: Value, rows: int) -> TypeGuard[tuple[Sets, Sets]]:
    """A graph that has been a member of a set is a plain pair, and is known by its edges."""
    if isinstance(value, Graph):
        return True
    if not is_graph(value) or not isinstance(value[0].members, int | Ints):
        return False
    edges = value[1]
    could_be = isinstance(edges.members, Sets | tuple) or not edges.segments.total
    return could_be and bool(np.all(well_formed(value, rows, True)))


def _word(item: Value) -> str | None:
    if holds_graphs(item, 1):
        vertices, edges = (sets.total(part.sizes, 1) for part in item)
        return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"
    return None if item is UNSET else show(item, _INNER)
