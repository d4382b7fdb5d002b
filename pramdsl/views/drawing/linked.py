"""The inputs and outputs that are arrays of pointers, as scenes of nodes and links."""

from __future__ import annotations

from collections.abc import Mapping

from attrs import evolve, frozen

from pramdsl.api import Result
from pramdsl.formats.data import counted
from pramdsl.interpreter.compiler import symbol_of
from pramdsl.interpreter.inputs import Given
from pramdsl.syntax.nodes import Symbol
from pramdsl.values.convert import Grid
from pramdsl.values.kind import UNSET, take
from pramdsl.views.drawing import node_positions, shapes
from pramdsl.views.drawing.array_uses import ArrayUses
from pramdsl.views.drawing.scene import Scene


@frozen(eq=False)
class Pointers:
    #: The subscripts of the cells that were written.
    nodes: list[int]
    links: shapes.Links
    is_followed: bool


def pointers_in(result: Result, uses: ArrayUses) -> dict[str, Pointers]:
    bound = result.inputs
    found = {
        symbol.name: _pointers(symbol, bound.values[symbol], bound.boxes[symbol].lows, uses)
        for symbol in bound.declarations
        if symbol in bound.boxes
    }
    return {name: each for name, each in found.items() if each}


def pointers_out(result: Result, uses: ArrayUses) -> dict[str, Pointers]:
    symbols = [symbol_of(output.name) for output in result.inputs.program.outputs]
    found = {
        symbol.name: _pointers(symbol, value, value.lows, uses)
        for symbol in symbols
        if isinstance(value := result.values.get(symbol.name), Grid)
    }
    return {name: each for name, each in found.items() if each}


def _pointers(
    symbol: Symbol, array: Given, lows: tuple[int, ...], uses: ArrayUses
) -> Pointers | None:
    if not (isinstance(array, Grid) and len(lows) == 1 and uses.holds_pointers(symbol)):
        return None
    values = (take(array.cells, row) for row in range(array.size))
    cells = {node: value for node, value in enumerate(values, lows[0]) if value is not UNSET}
    nodes = range(lows[0], lows[0] + array.size)
    links = shapes.links_in(cells, nodes)
    if not cells or links is None:
        return None
    return Pointers(sorted({*cells, *links.values()}), links, uses.is_followed(symbol))


def linked_scene(arrays: Mapping[str, Pointers]) -> Scene | None:
    """One picture of the first structure among the arrays, and of the others on its nodes."""
    arrays = {k: it for k, it in arrays.items() if shapes.is_structure(it.links, it.is_followed)}
    if not arrays:
        return None
    nodes = next(iter(arrays.values())).nodes
    links = {name: each.links for name, each in arrays.items() if each.nodes == nodes}
    pointers = frozenset(pair for each in links.values() for pair in each.items())
    ends = frozenset(nodes).difference(*links.values())
    caption = f"{', '.join(links)}: {counted(len(nodes), 'node')}{_key(ends)}"
    places = node_positions.arrange(nodes, list(links.values()))
    graph = Scene(caption, nodes, sorted(pointers), is_directed=True, places=places)
    return evolve(graph, pointers=pointers, ends=ends)


def along_edges(graph: Scene, array: Pointers) -> Scene | None:
    """A tree within a graph, such as the parents that a search has found."""
    edges = {*graph.edges, *((v, u) for u, v in graph.edges)}
    links = {node: to for node, to in array.links.items() if node != to}
    if not links or not edges.issuperset(links.items()):
        return None
    ends = frozenset(array.nodes).difference(array.links).intersection(graph.vertices)
    loops = {(node, node) for node in graph.vertices if array.links.get(node) == node}
    caption = f"{counted(len(links), 'pointer')} along edges{_key(ends)}"
    return evolve(graph, caption=caption, pointers=frozenset({*links.items(), *loops}), ends=ends)


def _key(ends: frozenset[int]) -> str:
    return "; a double ring points to nil" if ends else ""
