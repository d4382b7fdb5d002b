"""Positions for vertices. An edge is about one unit long, and one graph always gets one layout.

The layouts of networkx need SciPy for all but small graphs, and fold long paths and grids. This is
stress majorization (Gansner, Koren and North, "Graph Drawing by Stress Majorization") on the edges
and on the distances to some pivots, from a start by classical scaling of those distances.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from pramdsl.values.integers import Vector
from pramdsl.views.drawing import node_positions
from pramdsl.views.drawing.packing import Positions, pack

Edge: TypeAlias = Sequence[Hashable]

#: Up to this size every vertex of a component is a pivot. A larger one gets `_PIVOTS`.
_ALL_PAIRS = 300
_PIVOTS = 40
_ROUNDS = 120
_APART = 0.62
#: With up to so many edges, there is room to keep each this far from the other vertices.
_FEW_EDGES = 40
_CLEARANCE = 0.3


def spread(vertices: Iterable[Hashable], edges: Iterable[Edge]) -> Positions:
    """Each component laid out by itself, and the components set in rows, the largest first."""
    graph = _graph(vertices, edges)
    order = {vertex: k for k, vertex in enumerate(graph)}
    parts = [sorted(part, key=order.__getitem__) for part in nx.connected_components(graph)]
    parts.sort(key=len, reverse=True)
    shapes = [map(tuple, _component(graph, part).tolist()) for part in parts]
    return pack([dict(zip(*each, strict=True)) for each in zip(parts, shapes, strict=True)], 0.8)


def _graph(vertices: Iterable[Hashable], edges: Iterable[Edge]) -> Any:
    graph: Any = nx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from((u, v) for u, v in edges if u != v)
    return graph


def _component(graph: Any, vertices: list[Hashable]) -> Vector:
    """A row of coordinates for each vertex, lying on its side with its corner at the origin."""
    size = len(vertices)
    if size < 3:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[:size]
    pivots, distances = _pivot_distances(graph, vertices)
    number = {vertex: k for k, vertex in enumerate(vertices)}
    arcs = np.array([(number[u], number[v]) for u in vertices for v in graph[u]])
    points = _majorize(_scaling(distances), pivots, distances, arcs)
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    if size <= _ALL_PAIRS:
        is_small = len(arcs) <= 2 * _FEW_EDGES
        points = _part_neighbours(_clear_edges(points, arcs) if is_small else points)
    elif distances.max() < math.sqrt(size) / 2:
        points = _fill_disc(points)
    shifted: Vector = points - points.min(axis=0)
    return shifted


def _pivot_distances(graph: Any, vertices: list[Hashable]) -> tuple[list[int], Vector]:
    """Pivots that lie far from each other, and a column of distances for each."""
    pivots: list[int] = []
    columns: list[Vector] = []
    nearest = np.full(len(vertices), np.inf)
    for _ in range(len(vertices) if len(vertices) <= _ALL_PAIRS else _PIVOTS):
        pivots.append(int(nearest.argmax()))
        lengths = nx.single_source_shortest_path_length(graph, vertices[pivots[-1]])
        columns.append(np.array([lengths[vertex] for vertex in vertices], float))
        nearest = np.minimum(nearest, columns[-1])
    return pivots, np.column_stack(columns)


def _scaling(distances: Vector) -> Vector:
    """A first guess, with noise added to part the vertices that have the same distances."""
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    left, strengths, _ = np.linalg.svd(centred, full_matrices=False)
    points = left[:, :2] * np.sqrt(strengths[:2])
    points *= distances.max() / np.ptp(points, axis=0).max()
    shaken: Vector = points + np.random.default_rng(0).normal(0, 0.15, points.shape)
    return shaken


def _majorize(points: Vector, pivots: list[int], distances: Vector, arcs: Vector) -> Vector:
    """Move each vertex again and again to the mean of where its partners would have it."""
    size, (tails, heads) = len(points), arcs.T
    # A pivot pulls for all the vertices that it represents, but for fewer when it is close by.
    share = np.minimum(size / len(pivots), np.maximum(distances, 1) ** 2 / 4).clip(min=1)
    weights = np.where(distances > 0, share / np.maximum(distances, 1) ** 2, 0)
    totals = weights.sum(axis=1) + np.bincount(tails, minlength=size)
    z = points[:, 0] + 1j * points[:, 1]
    for _ in range(_ROUNDS):
        wishes = (weights * _at_distance(z[:, None], z[pivots], distances)).sum(axis=1)
        np.add.at(wishes, tails, _at_distance(z[tails], z[heads], 1.0))
        z = (z + 4 * wishes / totals) / 5
    return np.column_stack([z.real, z.imag])


def _at_distance(points: Vector, partners: Vector, distance: Vector | float) -> Vector:
    away = points - partners
    moved: Vector = partners + away * (distance / np.maximum(abs(away), 1e-9))
    return moved


def _clear_edges(points: Vector, arcs: Vector) -> Vector:
    """Push vertices off the edges that pass through them, and those edges the other way."""
    z, (tails, heads) = points[:, 0] + 1j * points[:, 1], arcs.T
    for _ in range(_ROUNDS):
        # In an edge's own coordinates, it runs along the real axis from 0 to 1.
        along = z[heads] - z[tails] + 1e-9
        own = (z[:, None] - z[tails]) / along
        depth = (_CLEARANCE - abs(own.imag * along)).clip(min=0) * (abs(own.real - 0.5) < 0.45)
        pushes = 0.1 * depth * np.where(own.imag < 0, -1j, 1j) * along / abs(along)
        z += pushes.sum(axis=1)
        np.add.at(z, tails, -pushes.sum(axis=0))
        z += _repulsion(z) / 4
    return np.column_stack([z.real, z.imag])


def _part_neighbours(points: Vector) -> Vector:
    """Push vertices apart until their discs no longer overlap."""
    z = points[:, 0] + 1j * points[:, 1]
    for _ in range(_ROUNDS):
        z += _repulsion(z)
    return np.column_stack([z.real, z.imag])


def _repulsion(z: Vector) -> Vector:
    away = z[:, None] - z
    lengths = np.maximum(abs(away), 1e-9)
    pushes: Vector = (away / lengths * (_APART - lengths).clip(min=0)).sum(axis=1) / 2
    return pushes


def _fill_disc(points: Vector) -> Vector:
    """Spread the vertices evenly over a disc. A graph of small diameter would crowd its centre."""
    radii = np.hypot(*points.T)
    even = 0.3 * np.sqrt(radii.argsort().argsort() + 1)
    filled: Vector = points * (even / np.maximum(radii, 1e-9))[:, None]
    return filled


def hang(vertices: Sequence[int], edges: Iterable[Edge]) -> Positions:
    """A forest with each tree hanging from its greatest vertex. Any other graph is spread."""
    graph = _graph(vertices, edges)
    if not vertices or not nx.is_forest(graph):
        return spread(graph, graph.edges)
    roots = sorted(map(max, nx.connected_components(graph)))
    walks = (nx.bfs_successors(graph, root, sort_neighbors=sorted) for root in roots)
    return node_positions.hang(roots, dict(pair for walk in walks for pair in walk))
