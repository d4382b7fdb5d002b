"""One scene on one pair of axes. Marks differ in weight as well as colour, to survive printing."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

from pramdsl.views.drawing.edge_courses import Courses
from pramdsl.views.drawing.packing import Positions
from pramdsl.views.drawing.scene import Edge, Scene

INK, CHOSEN = "#1b2330", "#c8500a"
_EDGE, _GIVEN = "#9aa4b2", "#c9e0fb"
_POINTER, _POINTER_ON_GRAPH = "#39455a", "#9a55c8"
#: Strong enough for lines and light enough for dark text, in an order that keeps neighbours apart.
COLOURS = [
    "#6fa8e8", "#f5a55a", "#74c487", "#c497e0", "#ee8793",
    "#d9c34a", "#5cc6c9", "#b99a80", "#f0a9d5", "#a3adbb",
]  # fmt: skip

_BACKING = {"boxstyle": "round,pad=0.1", "facecolor": "white", "linewidth": 0, "alpha": 0.8}
#: A disc's diameter in points, from which on it has room for its label.
_LABELLED = 11


def paint(
    axes: Any, scene: Scene, places: Positions, inches: float, name: Callable[[int], str]
) -> None:
    """`inches` is the side of the square that the scene has to itself."""
    points = np.array([places[vertex] for vertex in scene.vertices]).reshape(-1, 2)
    unit = _frame(axes, points, inches)
    diameter = float(
        np.clip(min(0.75 * _closest(points) * unit, 190 / math.sqrt(len(points) + 1)), 2, 24)
    )
    courses = Courses(scene, places, diameter / 2 / unit)
    _edges(axes, scene, courses, diameter)
    colours = _colours(scene)
    fills = [_fill(scene, vertex, colours) for vertex in scene.vertices]
    # Chosen vertices are drawn last, so that a crowd cannot hide them.
    order = np.argsort(
        [vertex in scene.chosen_vertices for vertex in scene.vertices], kind="stable"
    )
    rim = min(diameter / 16, 1.1)
    faces = [fills[k] for k in order]
    axes.scatter(
        *points[order].T,
        diameter**2,
        faces,
        edgecolors=INK,
        linewidths=rim,
        zorder=3,
        clip_on=False,
    )
    if ends := [places[node] for node in scene.ends.intersection(scene.vertices)]:
        ring = {"edgecolors": INK, "linewidths": rim, "clip_on": False}
        axes.scatter(*np.array(ends).T, (1.25 * diameter) ** 2, "none", zorder=3, **ring)
    if diameter >= _LABELLED:
        _labels(axes, scene, places, courses, diameter, name)
        for edge, weight in scene.weights.items():
            style = {"ha": "center", "va": "center_baseline", "bbox": _BACKING}
            axes.text(*courses.middle(edge), weight, size=0.42 * diameter, zorder=4, **style)


def _closest(points: Any) -> float:
    """The least distance between two vertices, or a likely one where there are too many pairs."""
    if not 1 < len(points) <= 300:
        return 0.6
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    return float(np.clip(distances[np.triu_indices(len(points), 1)].min(), 0.4, 1))


def _frame(axes: Any, points: Any, inches: float) -> float:
    """Set the limits, and give the length of one unit in points."""
    low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else np.zeros((2, 2))
    side = max(float((high - low).max()), 2)
    margin = 0.06 * side + 0.1
    middle, half = (low + high) / 2, (high - low) / 2 + margin
    wide = side / 2 + margin
    axes.set(xlim=(middle[0] - wide, middle[0] + wide), aspect="equal", anchor="N")
    axes.set(ylim=(middle[1] + half[1], middle[1] - half[1]))
    axes.set_axis_off()
    return 72 * inches / (2 * wide)


def _edges(axes: Any, scene: Scene, courses: Courses, diameter: float) -> None:
    def lines(
        edges: Iterable[Edge],
        colour: str,
        width: float,
        are_arrows: bool = scene.is_directed,
        **style: Any,
    ) -> None:
        edges, style["clip_on"] = sorted(edges), False
        if edges and are_arrows:
            segments, heads = zip(*map(courses.arrow, edges), strict=True)
            solid = {**style, "linestyles": "solid"}
            axes.add_collection(PolyCollection(heads, facecolors=colour, linewidths=0, **solid))
        else:
            segments = tuple(map(courses.line, edges))
        axes.add_collection(LineCollection(segments, colors=colour, linewidths=width, **style))

    thin = max(diameter / 20, 0.2)
    crowding = float(np.clip(1500 / (len(scene.edges) + 1), 0.2, 1))
    # A set of vertices stands for the subgraph that it induces.
    inner = [edge for edge in scene.edges if scene.chosen_vertices.issuperset(edge)]
    known = scene.chosen_edges.intersection(scene.edges)
    lines(scene.given_edges, _GIVEN, 10 * thin, are_arrows=False, capstyle="round", zorder=0)
    # A pointer takes the place of its edge, but not of an arc that runs the other way.
    hidden = scene.pointers | {(v, u) for u, v in scene.pointers if not scene.is_directed}
    lines(set(scene.edges) - hidden, _EDGE, thin, alpha=crowding, zorder=1)
    ink = _POINTER if scene.places else _POINTER_ON_GRAPH
    lines(scene.pointers, ink, 1.6 * thin, are_arrows=True, zorder=2)
    lines([] if scene.chosen_edges else inner, CHOSEN, 1.6 * thin, zorder=2)
    lines(known, CHOSEN, max(2.8 * thin, min(1.1, 500 / (len(known) + 1))), zorder=2)
    lines(scene.chosen_edges - known, CHOSEN, 2 * thin, linestyles="dashed", zorder=2)


def _colours(scene: Scene) -> dict[Hashable, str]:
    """The groups' colours. Values get none if there are too many to tell apart."""
    groups = list(dict.fromkeys(scene.groups.values()))
    if scene.values and len(groups) > len(COLOURS):
        return {}
    return {group: COLOURS[k % len(COLOURS)] for k, group in enumerate(groups)}


def _fill(scene: Scene, vertex: int, colours: dict[Hashable, str]) -> str:
    is_chosen = vertex in scene.chosen_vertices
    return CHOSEN if is_chosen else colours.get(scene.groups.get(vertex), "white")


def _labels(
    axes: Any,
    scene: Scene,
    places: Positions,
    courses: Courses,
    diameter: float,
    name: Callable[[int], str],
) -> None:
    labels = {vertex: name(vertex) for vertex in scene.vertices}
    longest = max(map(len, labels.values()), default=1)
    is_inside = longest <= 2 or diameter / longest > 4
    size = diameter * min(0.52, 1.3 / longest) if is_inside else min(0.45 * diameter, 9)

    def put(text: str, at: Any, shift: complex, **style: Any) -> None:
        offset = {"xytext": (shift.real, -shift.imag), "textcoords": "offset points"}
        axes.annotate(text, at, ha="center", va="center_baseline", zorder=4, **offset, **style)

    for vertex, label in labels.items():
        if is_inside:
            colour = "white" if vertex in scene.chosen_vertices else INK
            put(label, places[vertex], 0, size=size, color=colour)
        else:
            put(
                label, places[vertex], (0.5 * diameter + 0.75 * size) * 1j, size=size, bbox=_BACKING
            )
        if vertex in scene.values:
            text, small = scene.values[vertex], 0.45 * diameter
            side = courses.side_for_value(vertex) if is_inside else -1j
            shift = 0.9 * diameter * side + 0.3 * small * (len(text) - 1) * side.real
            put(text, places[vertex], shift, size=small, color=CHOSEN, weight="bold", bbox=_BACKING)
