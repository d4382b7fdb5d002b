"""The inputs and outputs that are arrays of pointers, as scenes of nodes and links."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeGuard

from attrs import evolve, frozen

from pramdsl.api import Result
from pramdsl.formats.data import counted
from pramdsl.interpreter.compiler import symbol_of
from pramdsl.interpreter.inputs import Given
from pramdsl.syntax.nodes import Symbol
from pramdsl.values.convert import Grid
from pramdsl.values.kind import UNSET, Value, take
from pramdsl.views.drawing import node_positions, shapes
from pramdsl.views.drawing.array_uses import ArrayUses
from pramdsl.views.drawing.scene import Scene


@frozen(eq=False)
class Pointers:
    #: The subscripts of the cells that were written, and those that they point to.
    nodes: list[int]
    links: shapes.Links
    #: The nodes whose cells hold nil.
    ends: frozenset[int]
    is_followed: bool


def pointers_in(result: Result, uses: ArrayUses) -> dict[str, Pointers]:
    found = {
        symbol.name: _pointers(symbol, array, _subscripts(array), uses)
        for symbol, array in _input_vectors(result).items()
    }
    return {name: each for name, each in found.items() if each}


def pointers_out(
    result: Result, uses: ArrayUses, domains: Mapping[str, range]
) -> dict[str, Pointers]:
    found = {
        symbol.name: _pointers(symbol, array, domains[symbol.name], uses)
        for symbol, array in _output_vectors(result).items()
    }
    return {name: each for name, each in found.items() if each}


def domains_of(result: Result, uses: ArrayUses, vertices: Sequence[int] = ()) -> dict[str, range]:
    """The subscripts that each output would have, had all its cells been written.

    An array ends at its last written cell, but it is over all that it shares its subscripts with.
    """
    inputs, domains = _input_vectors(result), {}
    for symbol, array in _output_vectors(result).items():
        kin = [each for other, each in inputs.items() if uses.share_subscripts(symbol, other)]
        ends = [_subscripts(each)[k] for each in (array, *kin) for k in (0, -1)]
        ends += vertices if uses.is_over_members(symbol) else ()
        domains[symbol.name] = range(min(ends), max(ends) + 1)
    return domains


def cells_of(array: Grid) -> dict[int, Value]:
    """The written cells of an array with one subscript."""
    cells = {k: take(array.cells, row) for row, k in enumerate(_subscripts(array))}
    return {k: value for k, value in cells.items() if value is not UNSET}


def _subscripts(array: Grid) -> range:
    return range(array.lows[0], array.lows[0] + array.size)


def _is_vector(value: Given | None) -> TypeGuard[Grid]:
    return isinstance(value, Grid) and len(value.shape) == 1 and value.size > 0


def _input_vectors(result: Result) -> dict[Symbol, Grid]:
    bound = result.inputs
    return {
        symbol: evolve(value, lows=bound.boxes[symbol].lows)
        for symbol in bound.declarations
        if symbol in bound.boxes and _is_vector(value := bound.values[symbol])
    }


def _output_vectors(result: Result) -> dict[Symbol, Grid]:
    symbols = [symbol_of(output.name) for output in result.inputs.program.outputs]
    return {each: value for each in symbols if _is_vector(value := result.values.get(each.name))}


def _pointers(symbol: Symbol, array: Grid, nodes: range, uses: ArrayUses) -> Pointers | None:
    cells = cells_of(array) if uses.holds_pointers(symbol) else {}
    links = shapes.links_in(cells, nodes)
    if not cells or links is None:
        return None
    ends = frozenset(cells).difference(links)
    return Pointers(sorted({*cells, *links.values()}), links, ends, uses.is_followed(symbol))


def linked_scene(arrays: Mapping[str, Pointers]) -> Scene | None:
    """One picture of the first structure among the arrays, and of the others on its nodes."""
    arrays = {k: it for k, it in arrays.items() if shapes.is_structure(it.links, it.is_followed)}
    if not arrays:
        return None
    nodes = next(iter(arrays.values())).nodes
    arrays = {name: each for name, each in arrays.items() if each.nodes == nodes}
    links = {name: each.links for name, each in arrays.items()}
    pointers = frozenset(pair for each in links.values() for pair in each.items())
    ends = frozenset(node for each in arrays.values() for node in each.ends)
    ends = ends.difference(*links.values())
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
    ends = array.ends.intersection(graph.vertices)
    loops = {(node, node) for node in graph.vertices if array.links.get(node) == node}
    caption = f"{counted(len(links), 'pointer')} along edges{_key(ends)}"
    return evolve(graph, caption=caption, pointers=frozenset({*links.items(), *loops}), ends=ends)


def _key(ends: frozenset[int]) -> str:
    return "; a double ring points to nil" if ends else ""
