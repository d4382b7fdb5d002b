"""What there is to draw in a result, found from the shapes of its inputs and outputs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from attrs import evolve

from pramdsl.api import Result
from pramdsl.diagnostics import PramError
from pramdsl.formats.data import counted
from pramdsl.interpreter.compiler import symbol_of
from pramdsl.interpreter.graphs import is_graph
from pramdsl.interpreter.inputs import Given
from pramdsl.values.compounds import Sets
from pramdsl.values.convert import Grid, Weights
from pramdsl.values.integers import Ints, Vector
from pramdsl.values.kind import Conversion, show, take, to_items
from pramdsl.views.drawing import shapes
from pramdsl.views.drawing.array_uses import ArrayUses
from pramdsl.views.drawing.linked import (
    Pointers,
    along_edges,
    cells_of,
    domains_of,
    linked_scene,
    pointers_in,
    pointers_out,
)
from pramdsl.views.drawing.scene import Diagram, Edge, Scene

#: Beyond so many edges, their weights would only hide them.
MOST_WEIGHTS = 150


def find_subject(result: Result) -> Diagram | list[Scene]:
    bound = result.inputs
    inputs = {symbol.name: bound.values[symbol] for symbol in bound.declarations}
    arrays = {
        name: value.cells.data
        for name, value in inputs.items()
        if isinstance(value, Grid) and len(value.shape) == 1 and isinstance(value.cells, Ints)
    }
    base = _input_graph(result)
    if base is None and (diagram := _diagram(arrays, result.values)):
        return diagram
    uses = ArrayUses(bound.program)
    if base:
        domains = domains_of(result, uses, base.vertices)
        pointers = pointers_out(result, uses, domains)
        return _marked(base, result, result.values, domains, pointers) or [base]
    listed = _listed_graph(inputs, result.sizes)
    sets = {name: value for name, value in result.values.items() if not isinstance(value, Grid)}
    scenes = listed and _marked(listed, result, sets, {}, {})
    scenes = scenes or _output_graphs(result.values, bound.program.has_digraphs)
    scenes = scenes or _linked_scenes(result, uses)
    if not scenes:
        raise PramError(
            "usage",
            "there is nothing to draw: no input or output is a graph, a diagram or a list",
            hint="--draw needs `Input: graph G`, an output that is a graph or a set of pairs, "
            "or arrays of pointers, chords or edges; pram trace shows any program's arrays",
        )
    return scenes


def _title(name: str, result: Result, when: str) -> str:
    """What is both an input and an output is drawn as it was before, and as it is after."""
    return f"{name} {when}" if name in result.values and name in result.inputs.symbols else name


def _members(value: Given) -> list[Any] | None:
    """A set's members, with tuples for the sets among them."""
    return (
        list(to_items(value, 1, Conversion(make_set=tuple))[0]) if isinstance(value, Sets) else None
    )


def _as_edges(members: Iterable[Any], as_arcs: bool = False) -> list[Edge] | None:
    pairs = list(members)
    if all(type(p) is tuple and len(p) == 2 and type(p[0]) is type(p[1]) is int for p in pairs):
        return pairs if as_arcs else [(min(pair), max(pair)) for pair in pairs]
    return None


def _as_graph(value: Given, as_arcs: bool = False) -> tuple[list[int], list[Edge]] | None:
    if isinstance(value, Grid) or not is_graph(value):
        return None
    vertices, edges = _members(value[0]) or [], _as_edges(_members(value[1]) or [], as_arcs)
    return None if edges is None or any(type(v) is not int for v in vertices) else (vertices, edges)


def _size(vertices: int, edges: int, are_arcs: bool = False) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {_edge_count(edges, are_arcs)}"


def _edge_count(count: int, are_arcs: bool) -> str:
    return counted(count, "arc" if are_arcs else "edge")


def _holds_sets(value: Given) -> bool:
    """Whether the members of a set, or the edges of a graph, are sets and so have no direction."""
    part = value[1] if not isinstance(value, Grid) and is_graph(value) else value
    return isinstance(part, Sets) and isinstance(part.members, Sets)


def _input_graph(result: Result) -> Scene | None:
    inputs = result.inputs
    graphs = [
        (declared, graph)
        for symbol, declared in inputs.declarations.items()
        if (graph := _as_graph(inputs.values[symbol], declared.is_directed))
    ]
    if not graphs:
        return None
    declared, (vertices, edges) = graphs[0]
    given = frozenset(graphs[1][1][1]).intersection(edges) if graphs[1:] else frozenset()
    title = _title(declared.name.text, result, "before")
    caption = f"{title}: {_size(len(vertices), len(edges), declared.is_directed)}"
    caption += f"; {graphs[1][0].name.text} is shaded" if given else ""
    labels = {}
    weights = inputs.values[symbol_of(declared.weights)] if declared.weights else None
    if isinstance(weights, Weights) and weights.size <= MOST_WEIGHTS:
        labels = {edge: show(take(weights.cells, row)) for row, edge in enumerate(edges)}
    return Scene(caption, vertices, edges, declared.is_directed, given_edges=given, weights=labels)


def _listed_graph(inputs: dict[str, Given], sizes: dict[str, int | float]) -> Scene | None:
    """The graph on 1..n whose edges join the cells of two arrays. A third holds the weights."""
    arrays = {k: it for k, it in inputs.items() if isinstance(it, Grid) and len(it.shape) == 1}
    n, columns = sizes.get("n"), [to_items(it.cells, it.size) for it in arrays.values() if it.size]
    if type(n) is not int or not shapes.are_edges(columns, n):
        return None
    listed = _as_edges(zip(columns[0], columns[1], strict=True)) or []
    weights: dict[Edge, str] = {}
    for edge, weight in zip(listed, columns[2] if columns[2:] else [], strict=False):
        weights[edge] = f"{weights[edge]}, {weight}" if edge in weights else str(weight)
    caption = f"{', '.join(arrays)}: {_size(n, len(listed))}"
    return Scene(
        caption, list(range(1, n + 1)), sorted(set(listed)), weights=weights, listed=listed
    )


def _marked(
    base: Scene,
    result: Result,
    outputs: Mapping[str, Given],
    domains: Mapping[str, range],
    pointers: Mapping[str, Pointers],
) -> list[Scene]:
    """A scene for each output that speaks of the vertices or edges of `base`."""
    scenes = []
    for name, value in outputs.items():
        scene = along_edges(base, pointers[name]) if name in pointers else None
        if not isinstance(value, Grid):
            scene = _choice(base, value)
        elif scene is None and name in domains:
            scene = _by_vertex(base, value, domains[name])
        if scene:
            caption = f"{_title(name, result, 'after')}: {scene.caption}\n{base.caption}"
            scenes.append(evolve(scene, caption=caption))
    return scenes


def _choice(base: Scene, value: Given) -> Scene | None:
    known, members = set(base.vertices), _members(value)
    if base.is_directed and _holds_sets(value):
        # An edge {u, v} stands for whichever of its two arcs the digraph has.
        scene = _choice(evolve(base, edges=_as_edges(base.edges) or [], is_directed=False), value)
        if scene is None:
            return None
        arcs = {(u, v) for u, v in base.edges if (min(u, v), max(u, v)) in scene.chosen_edges}
        arcs |= scene.chosen_edges.difference(scene.edges)
        return evolve(scene, edges=base.edges, is_directed=True, chosen_edges=frozenset(arcs))
    if graph := _as_graph(value, base.is_directed):
        # Marking every vertex of a spanning subgraph would only hide its edges.
        vertices = frozenset(() if known.issubset(graph[0]) else graph[0])
        caption = _size(len(graph[0]), len(graph[1]), base.is_directed)
        scene = evolve(base, caption=caption, chosen_vertices=vertices)
        return _with_edges(scene, graph[1]) if known.issuperset(graph[0]) else None
    if members is None:
        return None
    if not members:
        return evolve(base, caption="empty")
    if all(type(member) is int for member in members):
        return _numbers(base, members)
    if edges := _as_edges(members, base.is_directed):
        caption = _edge_count(len(set(edges)), base.is_directed)
        return _with_edges(evolve(base, caption=caption), edges)
    if not isinstance(value, Sets) or not isinstance(value.members, Sets):
        return None
    groups: dict[int, Hashable] = {v: k for k, part in enumerate(members) for v in part}
    if len(groups) < sum(map(len, members)) or not known.issuperset(groups):
        return None
    return evolve(base, caption=counted(len(members), "set") + " of vertices", groups=groups)


def _numbers(base: Scene, numbers: list[int]) -> Scene | None:
    """Vertices, or positions in the arrays of edges if the graph came as such."""
    if base.listed and all(1 <= number <= len(base.listed) for number in numbers):
        caption = f"{counted(len(numbers), 'edge')}, by position"
        return _with_edges(evolve(base, caption=caption), [base.listed[k - 1] for k in numbers])
    if not set(base.vertices).issuperset(numbers):
        return None
    caption = counted(len(numbers), "vertex", "vertices")
    return evolve(base, caption=caption, chosen_vertices=frozenset(numbers))


def _with_edges(scene: Scene, edges: list[Edge]) -> Scene | None:
    if not set(scene.vertices).issuperset(end for edge in edges for end in edge):
        return None
    strays = len(set(edges).difference(scene.edges))
    remark = f", {strays:,} not in the input (dashed)" if strays else ""
    return evolve(scene, caption=scene.caption + remark, chosen_edges=frozenset(edges))


def _by_vertex(base: Scene, grid: Grid, domain: range) -> Scene | None:
    """An array whose `domain` has room for every vertex, and that has no cells beyond them."""
    least, most = min(base.vertices, default=1), max(base.vertices, default=0)
    if not domain[0] <= least <= grid.lows[0] <= most - grid.size + 1 or most not in domain:
        return None
    written = cells_of(grid)
    cells = {vertex: written[vertex] for vertex in base.vertices if vertex in written}
    if all(type(cell) is bool for cell in cells.values()):
        chosen = frozenset(vertex for vertex, cell in cells.items() if cell)
        caption = f"true for {counted(len(chosen), 'vertex', 'vertices')}"
        return evolve(base, caption=caption, chosen_vertices=chosen)
    values = {vertex: show(cell, 4) for vertex, cell in cells.items()}
    caption = f"{counted(len(set(values.values())), 'different value')} on the vertices"
    # A colour says that values are equal, which is no news if none are.
    groups: dict[int, Hashable] = dict(values) if len(set(values.values())) < len(values) else {}
    return evolve(base, caption=caption, values=values, groups=groups)


def _linked_scenes(result: Result, uses: ArrayUses) -> list[Scene]:
    """The input's lists or trees with each output on them, and then the outputs' own."""
    domains = domains_of(result, uses)
    given, made = pointers_in(result, uses), pointers_out(result, uses, domains)
    base = linked_scene({_title(name, result, "before"): each for name, each in given.items()})
    own = {
        name: scene
        for name, each in made.items()
        if (scene := linked_scene({_title(name, result, "after"): each}))
    }
    others = {name: value for name, value in result.values.items() if name not in own}
    return [*(_marked(base, result, others, domains, {}) or [base] if base else []), *own.values()]


def _output_graphs(outputs: dict[str, Given], has_digraphs: bool) -> list[Scene]:
    scenes = []
    for name, value in outputs.items():
        as_arcs = has_digraphs and not _holds_sets(value)
        pairs = _as_edges(_members(value) or [], as_arcs)
        vertices, edges = _as_graph(value, as_arcs) or ([], pairs or [])
        vertices = sorted({*vertices, *(end for edge in edges for end in edge)})
        if vertices:
            caption = f"{name}: {_size(len(vertices), len(set(edges)), as_arcs)}"
            scenes.append(Scene(caption, vertices, edges, as_arcs, chosen_edges=frozenset(edges)))
    return scenes


def _diagram(arrays: dict[str, Vector], outputs: dict[str, Given]) -> Diagram | None:
    """Each pair of arrays holds the points 1..2n once, and an output joins numbers up to n."""
    points = list(arrays.values())
    if not shapes.are_points([each.tolist() for each in points]):
        return None
    n = len(points[0])
    for name, value in outputs.items():
        graph, members = _as_graph(value), _members(value)
        edges = graph[1] if graph else None if members is None else _as_edges(members)
        if edges is not None and all(1 <= u <= v <= n for u, v in edges):
            caption = f"{name}: {_size(n, len(set(edges)))}"
            forest = Scene(caption, list(range(1, n + 1)), edges, chosen_edges=frozenset(edges))
            return Diagram(list(arrays), points, forest)
    return None
