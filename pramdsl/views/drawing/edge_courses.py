"""Where the line of each edge runs, with its arrowhead and the place of its weight."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from functools import cached_property

import numpy as np

from pramdsl.values.integers import Vector
from pramdsl.views.drawing.packing import Positions
from pramdsl.views.drawing.scene import Edge, Scene

_ALONG = np.linspace(0, 1, 17)[:, None]
#: How far an arc bends away from its opposite, as a share of its length.
_BEND = 0.11
#: The directions in which a loop or a value may stand, the best first. Up is −i.
_SIDES = [cmath.rect(1, math.radians(angle)) for angle in (-90, -45, -135, 0, 180, 90, 45, 135)]
_CLEAR = math.radians(55)


class Courses:
    """`radius` is that of a vertex's disc, in the units of the places."""

    def __init__(self, scene: Scene, places: Positions, radius: float) -> None:
        self._places, self._radius, self._is_directed = places, radius, scene.is_directed
        self._arcs = {*scene.edges, *scene.chosen_edges} if scene.is_directed else {*scene.pointers}
        self._edges = {*scene.edges, *scene.chosen_edges, *scene.pointers}

    @cached_property
    def _departures(self) -> dict[int, list[complex]]:
        """The directions in which edges leave each vertex."""
        found = defaultdict(list)
        for u, v in self._edges:
            if away := complex(*self._places[v]) - complex(*self._places[u]):
                found[u].append(away)
                found[v].append(-away)
        return found

    def side_for_value(self, vertex: int) -> complex:
        taken = self._departures[vertex]
        return _free_side([*taken, _free_side(taken)] if (vertex, vertex) in self._edges else taken)

    def line(self, edge: Edge) -> Vector:
        """The points of an edge. An arc ends at the rim of its head."""
        start, end = (np.array(self._places[vertex], float) for vertex in edge)
        if edge not in self._arcs and not self._is_directed:
            return np.array([start, end])
        if edge[0] == edge[1]:
            return self._loop(start, cmath.phase(_free_side(self._departures[edge[0]])))
        length = max(float(np.hypot(*(end - start))), 3 * self._radius)
        along = _ALONG * (1 - self._radius / length)
        aside = _turned(end - start) * 4 * _BEND * along * (1 - along) * (edge[::-1] in self._arcs)
        points: Vector = start + along * (end - start) + aside
        return points

    def _loop(self, centre: Vector, outward: float) -> Vector:
        """Most of a circle, on the side that faces the angle `outward`."""
        angles = outward + (2 * _ALONG - 1) * 2.53
        middle = centre + 1.7 * self._radius * np.array([np.cos(outward), np.sin(outward)])
        points: Vector = middle + 1.2 * self._radius * np.hstack([np.cos(angles), np.sin(angles)])
        return points

    def arrow(self, edge: Edge) -> tuple[Vector, Vector]:
        """The line of an arc, which stops short so as not to blunt its head, and that triangle."""
        line = self.line(edge)
        tip, size = line[-1], 0.85 * self._radius
        shaft = line[: max(np.flatnonzero(np.hypot(*(line - tip).T) >= size), default=0) + 1]
        back = shaft[-1] - tip
        back *= size / max(float(np.hypot(*back)), 1e-9)
        aside = 0.42 * _turned(back)
        head = np.array([tip, tip + back + aside, tip + back - aside])
        return np.vstack([shaft, tip + 0.8 * back]), head

    def middle(self, edge: Edge) -> Vector:
        line = self.line(edge)
        point: Vector = (line[len(line) // 2] + line[(len(line) - 1) // 2]) / 2
        return point


def _free_side(taken: list[complex]) -> complex:
    def room(side: complex) -> float:
        return min([_CLEAR, *(abs(cmath.phase(each / side)) for each in taken)])

    return max(_SIDES, key=room)


def _turned(vector: Vector) -> Vector:
    return np.array([-vector[1], vector[0]])
