"""The picture of a run: its graph, its diagram, or the nodes that its pointers link.

The stage is found once the run is over, from the panels that were recorded, so that a failed run
has one too. It gives each node a place for the whole run, and says which arrays of each call lie
over the nodes. The page then draws every moment's values on it.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from pramdsl.syntax.nodes import Program
from pramdsl.views.drawing import node_positions, shapes
from pramdsl.views.drawing.array_uses import ArrayUses
from pramdsl.views.drawing.packing import Positions
from pramdsl.views.trace.histories import (
    Edge,
    History,
    cells_of,
    earliest_links,
    edges_of,
    histories_of,
    integers_of,
    value_of,
    weight_of,
)
from pramdsl.views.trace.moments import Record
from pramdsl.views.trace.recording import Recording


def find_stage(recording: Recording, parts: Sequence[Record]) -> Record | None:
    finder = _Finder(recording, parts)
    return finder.graph() or finder.diagram() or finder.listed_graph() or finder.linked()


class _Finder:
    def __init__(self, recording: Recording, parts: Sequence[Record]) -> None:
        self._program: Program = recording.outline.program
        self._histories = histories_of(recording, parts)
        self._panels = [[parts[k] for k in moment["panels"]] for moment in recording.moments]
        first = {panel["name"]: panel for panel in self._panels[0]}
        names = [each.name.text for each in self._program.inputs]
        self._inputs = {name: first[name] for name in names if name in first}
        self._arrays = {
            name: list(cells.values())
            for name, panel in self._inputs.items()
            if (cells := cells_of(panel)) and not panel["cut"]
        }
        self._first, self._most_vertices = first, recording.extent.drawn

    @cached_property
    def _uses(self) -> ArrayUses:
        return ArrayUses(self._program)

    def graph(self) -> Record | None:
        """The first input graph, if all of it is on the page."""
        declared = next((each for each in self._program.inputs if each.kind == "graph"), None)
        panel = self._inputs.get(declared.name.text) if declared else None
        if not declared or not panel or panel["kind"] != "graph" or panel["cut"]:
            return None
        vertices = integers_of(panel["vertices"]["members"])
        edges = edges_of(panel["edges"]["members"])
        if not vertices or edges is None:
            return None
        weights = self._first.get(declared.weights.text) if declared.weights else None
        labels = [weight_of(weights, edge) for edge in edges] if weights else []
        about = {"name": panel["name"], "isDirected": declared.is_directed, "weights": labels}
        return self._of_graph(vertices, edges, ()) | about

    def listed_graph(self) -> Record | None:
        """`Input: n, u[1..m], v[1..m]`, and perhaps the weights."""
        n, columns = value_of(self._inputs.get("n", {}).get("value")), list(self._arrays.values())
        if not shapes.are_edges(columns, n) or not isinstance(n, int) or n > self._most_vertices:
            return None
        ends = [each.symbol for each in self._given if each.name in list(self._arrays)[:2]]
        uses = self._uses
        if not all(uses.holds_subscripts(end) and not uses.holds_pointers(end) for end in ends):
            return None
        edges = [(int(str(u)), int(str(v))) for u, v in zip(columns[0], columns[1], strict=True)]
        about = {
            "name": ", ".join(self._arrays),
            "weights": [str(weight) for column in columns[2:] for weight in column],
            "edgeArrays": list(self._arrays),
            "edgeKeys": self._inputs[next(iter(self._arrays))]["columns"],
        }
        return self._of_graph(list(range(1, n + 1)), edges, self._arrays) | about

    @cached_property
    def _given(self) -> list[History]:
        return [each for each in self._histories if not each.call and each.name in self._arrays]

    def _of_graph(self, vertices: list[int], edges: list[Edge], others: Collection[str]) -> Record:
        from pramdsl.views.drawing.vertex_positions import spread

        nodes = set(vertices)
        arcs = {*edges, *((v, u) for u, v in edges), *((v, v) for v in vertices)}

        def role(array: History) -> str | None:
            is_over = array.subscripts == nodes or self._uses.is_over_members(array.symbol)
            if array.name in others or not is_over:
                return None
            states = array.links(nodes) if self._uses.holds_pointers(array.symbol) else None
            is_along = states and all(arcs.issuperset(links.items()) for links in states)
            is_followed = states and self._uses.is_followed(array.symbol)
            return "pointers" if is_along or is_followed else "values"

        return self._stage("graph", spread(vertices, edges), edges, role)

    def diagram(self) -> Record | None:
        """Chords or trapezoids, beside the forest that the first output of pairs ends up as."""
        points = list(self._arrays.values())
        if not shapes.are_points(points):
            return None
        from pramdsl.views.drawing.vertex_positions import hang

        nodes = range(1, len(points[0]) + 1)
        last = {panel["name"]: panel for panel in self._panels[-1]}

        def role(array: History) -> str | None:
            return "values" if array.subscripts == set(nodes) and array not in self._given else None

        for output in self._program.outputs:
            panel = last.get(output.name.text, {})
            edges = edges_of(panel.get("edges", panel).get("members"))
            if edges is not None and all(end in nodes for edge in edges for end in edge):
                stage = self._stage("diagram", hang(nodes, edges), edges, role)
                return stage | {"points": self._arrays}
        return None

    def linked(self) -> Record | None:
        """The lists, rings or trees of the program's first array of pointers."""
        candidates = [each for each in self._histories if self._is_structure(each)]
        # Pointers that are followed matter more than copies of them.
        followed = [each for each in candidates if self._uses.is_followed(each.symbol)]
        candidates = followed or candidates
        first = next((each for each in candidates if not each.is_library), None)
        if first is None:
            return None
        nodes = self._nodes_of(first)
        kin = [each for each in candidates if self._are_kin(each, first)]
        states = {each: found for each in kin if (found := each.links(nodes))}
        earliest = [earliest_links(states[each]) for each in states if each.call == first.call]
        links = {pair for found in states.values() for state in found for pair in state.items()}
        original = {pair for each in earliest for pair in each.items()}
        is_rewired = any(u != v for u, v in links - original)

        def role(array: History) -> str | None:
            is_over = self._are_kin(array, first) or array.subscripts == nodes
            if array not in states:
                return "values" if is_over else None
            # An input that the program copies, to move the copy's links, recedes behind it.
            is_original = is_rewired and array in self._given and len(array.states) == 1
            return "original" if is_original else "pointers"

        places = node_positions.arrange(sorted(nodes), earliest, is_rewired)
        # The links that were given stay in the picture, faintly, when they have been moved.
        given = [found[0] for each, found in states.items() if each in self._given]
        edges = sorted({(u, v) for each in given for u, v in each.items() if u != v})
        return self._stage("linked", places, edges, role)

    def _are_kin(self, one: History, other: History) -> bool:
        return self._uses.share_subscripts(one.symbol, other.symbol)

    def _nodes_of(self, array: History) -> set[int]:
        """A node may have cells in other arrays, and none in that of the pointers."""
        beside = (each for each in self._histories if each.call == array.call)
        return set().union(*(each.subscripts for each in beside if self._are_kin(each, array)))

    def _is_structure(self, array: History) -> bool:
        if array.is_cut or not self._uses.holds_pointers(array.symbol):
            return False
        states = array.links(self._nodes_of(array))
        is_followed = self._uses.is_followed(array.symbol)
        return bool(states and shapes.is_structure(earliest_links(states), is_followed))

    def _stage(
        self,
        kind: str,
        places: Positions,
        edges: list[Edge],
        role: Callable[[History], str | None],
    ) -> Record:
        nodes = {node for node in places if isinstance(node, int)}
        arrays: dict[int, list[tuple[str, str]]] = {}
        links: set[Edge] = set()
        for array in self._histories:
            if array.subscripts and array.subscripts <= places.keys() and (found := role(array)):
                arrays.setdefault(array.call, []).append((array.name, found))
                if found != "values":
                    links.update(*(state.items() for state in array.links(nodes) or ()))
        return {
            "kind": kind,
            "places": [[str(node), round(x, 3), round(y, 3)] for node, (x, y) in places.items()],
            "edges": [[str(u), str(v)] for u, v in edges],
            "links": [[str(u), str(v)] for u, v in sorted(links)],
            "arrays": arrays,
        }
