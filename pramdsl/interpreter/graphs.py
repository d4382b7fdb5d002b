"""Graphs: pairs (V, E) of a set of integers and a set of edges {u, v}.

The edges of a digraph are pairs (u, v). In a program that declares no digraph, such a pair is only
another way to write {u, v}.
"""

from __future__ import annotations

from contextlib import suppress
from typing import TypeGuard

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.interpreter import algebra
from pramdsl.machine.memory import Machine
from pramdsl.values import order, sets
from pramdsl.values.columns import concatenate
from pramdsl.values.compounds import EMPTY, Graph, Sets, compact
from pramdsl.values.indices import is_integer, raw, take_index, vector
from pramdsl.values.integers import Ints, Vector, where
from pramdsl.values.kind import Value, is_uniform, mismatch, parts_of, take
from pramdsl.values.segments import Segments

_EDGE = "an edge joins two different vertices"


def is_graph(value: Value) -> TypeGuard[tuple[Sets, Sets]]:
    return isinstance(value, tuple) and len(value) == 2 and type(value[0]) is type(value[1]) is Sets


def well_formed(value: Value, rows: int, or_loops: bool = False) -> bool | Vector:
    """The rows that can really be graphs, which a pair of sets such as ({1}, {2}) cannot."""
    if not is_graph(value):
        return False
    segments, edges = sets.flatten(value[1], rows)
    if not segments.total:
        return True
    stray = ~joins(value[0].take(segments.owners), edges, segments.total, or_loops)
    strays: Vector = np.bincount(vector(segments.owners, segments.total)[stray], minlength=rows)
    return strays < 1


def joins(vertices: Sets, edges: Value, rows: int, or_loops: bool = False) -> Vector:
    """The rows in which `edges` is a set or a pair of two different members of `vertices`."""
    joined = np.zeros(rows, dtype=np.bool_)
    width = raw(edges.sizes) if isinstance(edges, Sets) else len(parts_of(edges))
    pairs = where(np.broadcast_to(width == 2, rows))
    if not pairs.size:
        return joined
    # What cannot be taken apart, or compared with a vertex, is no edge.
    with suppress(PramError):
        u, v = ends(take(edges, pairs))
        has_u, has_v = (sets.contains(vertices.take(pairs), end, pairs.size) for end in (u, v))
        joined[pairs.selector] = has_u & has_v & (or_loops or order.sign(u, v, pairs.size) != 0)
    return joined


def as_graph(value: Value) -> tuple[Sets, Sets]:
    if not is_graph(value):
        raise mismatch("a graph is a pair (V, E) of sets", value)
    return value


def parts(machine: Machine, value: Value, rows: int) -> tuple[Sets, Sets]:
    """The vertices and the edges. Pairs (u, v) that stand for edges become sets {u, v}."""
    vertices, edges = as_graph(value)
    return vertices, edges if machine.keeps_directions else _as_edges(machine, edges, rows)


def has_arcs(value: Value) -> bool:
    """In a program with digraphs, whether this is one."""
    return is_graph(value) and isinstance(value[1].members, tuple) and is_integer(value[0].members)


def _as_edges(machine: Machine, edges: Sets, rows: int) -> Sets:
    if not isinstance(edges.members, tuple):
        return edges
    edges = compact(edges)
    segments = edges.segments
    if not segments.total:
        return EMPTY
    machine.pay.for_edges_from_pairs(edges.sizes, rows)
    members = sets.literal(ends(edges.members), segments.total)
    built = sets.build(segments.owners, members, segments.total, segments.count)
    return built.take(edges.index)


def ends(edge: Value, need: str = _EDGE) -> list[Value]:
    """The two members of an edge, the lesser first, or the two parts of a pair."""
    return sets.unpack(edge, 2, need)


def combine(machine: Machine, symbol: str, graph: Value, other: Value, rows: int) -> Graph:
    """`∪`, `∩` or `−` of a graph and a graph, a set of vertices, a set of edges or a pair."""
    vertices, edges = parts(machine, graph, rows)
    if is_graph(other):
        new_vertices, new_edges = parts(machine, other, rows)
    else:
        given = sets.singletons(other, rows) if isinstance(other, tuple) else other
        given = compact(algebra.as_set(given, f"{symbol} needs a graph or a set"))
        if is_integer(given.members):
            new_vertices, new_edges = given, edges if symbol == "∩" else EMPTY
        else:
            are_arcs = machine.keeps_directions and not isinstance(edges.members, Sets)
            new_edges = given if are_arcs else _as_edges(machine, given, rows)
            new_vertices = vertices if symbol == "∩" else EMPTY
            if symbol == "∪":
                new_vertices = _end_vertices(machine, new_edges, rows)
    operation = algebra.OPERATIONS[symbol]
    vertices = operation(machine, vertices, new_vertices, rows)
    result = Graph([vertices, operation(machine, edges, new_edges, rows)])
    may_dangle = symbol != "∪" and sets.total(new_vertices.sizes, rows)
    if may_dangle or (symbol == "∩" and not is_graph(other)):
        return induce(machine, result, vertices, rows)
    return result


def _end_vertices(machine: Machine, edges: Sets, rows: int) -> Sets:
    segments, members = sets.flatten(edges, rows)
    size = segments.total
    machine.pay.for_ends_of_edges(segments.sizes, rows)
    both = concatenate([(end, size) for end in ends(members)])
    owners = Ints(np.tile(vector(segments.owners, size), 2))
    return sets.build(owners, both, 2 * size, rows)


def induce(machine: Machine, graph: Value, chosen: Sets, rows: int) -> Graph:
    """`G[U]`. Each vertex searches for the edges that start at it, so that many processors with
    small parts of one large graph do not each go through all of it."""
    vertices, edges = parts(machine, graph, rows)
    kept = algebra.intersection(machine, vertices, chosen, rows)
    machine.pay.for_edges_at(kept.sizes, edges.sizes, rows)
    edges = compact(edges)
    count = 1 if is_uniform(kept) and is_uniform(edges) else rows
    segments, members = sets.flatten(kept, count)
    if not segments.total or not edges.segments.total:
        return Graph([kept, EMPTY])
    tails, heads = ends(edges.members)
    wanted = members
    if edges.segments.count > 1:
        tails = edges.segments.owners, tails
        wanted = take_index(edges.index, segments.owners), members
    known, asked = order.joint_keys(tails, edges.segments.total, wanted, segments.total)
    starts = known.searchsorted(asked)
    runs = Segments.of_sizes(Ints(known.searchsorted(asked, "right") - starts), segments.total)
    candidates = Segments.of_offsets(runs.offsets[segments.offsets])
    machine.pay.for_edges_within(candidates.sizes, kept.sizes, rows)
    if not runs.total:
        return Graph([kept, EMPTY])
    places = Ints(raw(take(Ints(starts), runs.owners)) + runs.places().data, 0, len(known), None)
    inside = sets.contains(kept.take(candidates.owners), take(heads, places), runs.total)
    return Graph([kept, sets.keep(candidates, take(edges.members, places), where(inside))])
