"""What a painter is given."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TypeAlias

from attrs import field, frozen

from pramdsl.values.integers import Vector
from pramdsl.views.drawing.packing import Positions

#: An edge has its lesser end first, and an arc its tail.
Edge: TypeAlias = tuple[int, int]


@frozen(eq=False)
class Scene:
    """A graph, and what one output says about it."""

    caption: str
    vertices: list[int]
    edges: list[Edge]
    is_directed: bool = False
    chosen_vertices: frozenset[int] = frozenset()
    chosen_edges: frozenset[Edge] = frozenset()
    #: The edges of a second input graph, such as the paths that a program starts from.
    given_edges: frozenset[Edge] = frozenset()
    #: Vertices of one group get one colour.
    groups: dict[int, Hashable] = field(factory=dict)
    #: Text beside vertices and edges.
    values: dict[int, str] = field(factory=dict)
    weights: dict[Edge, str] = field(factory=dict)
    #: The edges in the order of their arrays, if they came as such.
    listed: list[Edge] = field(factory=list)
    #: Arrows from nodes to those that they point to, and the nodes whose pointers are nil.
    pointers: frozenset[Edge] = frozenset()
    ends: frozenset[int] = frozenset()
    #: A linked structure brings its own layout.
    places: Positions | None = None


@frozen(eq=False)
class Diagram:
    """Chords (two arrays of points) or trapezoids (four), and a graph on their numbers."""

    names: list[str]
    points: list[Vector]
    forest: Scene
