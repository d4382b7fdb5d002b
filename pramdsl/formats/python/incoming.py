"""Outside data to the engine's values: JSON, NumPy, sets, networkx, or what a file reader gave.

The data is never changed, and no value shares memory with it. Whether an input is missing, or an
array as long as its bounds say, is for the engine to tell.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from pramdsl.diagnostics import PramError, PramWarning
from pramdsl.formats.data import Declared, FamilyData, GraphData, Labels, counted
from pramdsl.formats.python.edge_arrays import as_arrays, graph_in_place_of
from pramdsl.formats.python.edge_cleaning import Losses, cleaned
from pramdsl.formats.python.graphs_and_families import family_data, graph_data
from pramdsl.formats.python.item_places import Places, described
from pramdsl.formats.python.items import Converter, Items, characters, opened, sets_of, sort_of
from pramdsl.formats.python.vertex_names import Names
from pramdsl.formats.table.cells import quoted
from pramdsl.limits import Limits
from pramdsl.suggestions import nearest
from pramdsl.values.columns import NO_MEMBERS
from pramdsl.values.convert import Grid, Weights, from_vector
from pramdsl.values.integers import Ints
from pramdsl.values.kind import Value, take
from pramdsl.values.sets import build

_IGNORED_SHOWN = 6


@frozen
class Incoming:
    values: dict[str, Value | Grid]
    names: Names
    warnings: tuple[PramWarning, ...]
    #: The weights of each graph that takes them, by the graph's name.
    weights: dict[str, Weights]
    #: The arrays u and v were made from a graph, so that only the run knows their order.
    lists_a_graph: bool = False


def to_values(declared: Sequence[Declared], data: Mapping[str, object], limits: Limits) -> Incoming:
    if not isinstance(data, Mapping):
        raise PramError(
            "input", f"the inputs should map names to values, but are {described(data)}"
        )
    if "G" in data and "u" not in data and (stand_in := graph_in_place_of(declared)):
        return _from_graph(stand_in, declared, data, limits)
    given = [each for each in declared if each.name in data]
    # Graphs and families come first, because any other input may use their names.
    structures = {each.name: _structure(each, data[each.name], limits) for each in given}
    names = Names.of(group for each in structures.values() for group in _labels_of(each))
    converter = Converter(names, limits)
    values: dict[str, Value | Grid] = {}
    weights: dict[str, Weights] = {}
    warnings = _ignored(declared, data)
    for each in given:
        match structures[each.name]:
            case GraphData() as rows:
                graph = cleaned(rows, each, names)
                values[each.name] = graph.graph()
                if each.weighted:
                    weights[each.name] = graph.weights_of_edges()
                warnings += _warnings(each.name, rows.file, graph.losses)
            case FamilyData() as family:
                values[each.name] = _family(family, each, names, warnings)
            case None:
                values[each.name] = _plain(data[each.name], each, converter)
    return Incoming(values, names, tuple(warnings), weights)


def _from_graph(
    stand_in: Declared, declared: Sequence[Declared], data: Mapping[str, object], limits: Limits
) -> Incoming:
    """The inputs of a program that takes its graph as arrays."""
    rows = graph_data(data[stand_in.name], stand_in, limits)
    names = Names.of(_labels_of(rows))
    graph = cleaned(rows, stand_in, names)
    values, names = as_arrays(graph, names)
    values = {each.name: values[each.name] for each in declared if each.name in values}
    others = [each for each in declared if each.name not in values]
    rest = to_values(others, {k: v for k, v in data.items() if k != stand_in.name}, limits)
    warnings = (*_warnings(stand_in.name, rows.file, graph.losses), *rest.warnings)
    return Incoming(rest.values | values, names, warnings, {}, lists_a_graph=True)


def _structure(declared: Declared, value: object, limits: Limits) -> GraphData | FamilyData | None:
    if declared.holds == "graph":
        return graph_data(value, declared, limits)
    if declared.holds == "family":
        return family_data(value, declared.name, limits, ordered=declared.rank > 0)
    return None


def _labels_of(structure: GraphData | FamilyData | None) -> list[Labels]:
    if isinstance(structure, GraphData):
        return [structure.edges if structure.vertices is None else structure.vertices]
    return [structure.members] if structure else []


def _family(
    data: FamilyData, declared: Declared, names: Names, warnings: list[PramWarning]
) -> Value | Grid:
    count = len(data.offsets) - 1
    sets = sets_of(data.offsets, Ints(names.numbered(data.members).copy())) if count else NO_MEMBERS
    warnings += _warnings(
        declared.name,
        data.file,
        Losses(weights=data.weights, remarks=[*filter(None, [data.remark])]),
    )
    return Grid((count,), sets) if declared.rank else build(0, sets, count, 1)


def _warnings(name: str, file: str | None, losses: Losses) -> list[PramWarning]:
    nouns = {"loops": "self-loop", "repeats": "repeated edge", "weights": "weight"}
    counts: dict[str, Any] = {key: getattr(losses, key) for key in nouns}
    dropped = [counted(count, nouns[key]) for key, count in counts.items() if count]
    clauses = [f"dropped {_listed(dropped)}"] if dropped else []
    message = "; ".join(clauses + losses.remarks)
    if not message:
        return []
    message = f"in {file or f'the input {name}'}, {message}"
    return [PramWarning("input-cleaned", message, input=name, file=file, **counts)]


def _listed(phrases: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(phrases[:-1]), phrases[-1])))


def _ignored(declared: Sequence[Declared], data: Mapping[str, object]) -> list[PramWarning]:
    names = {each.name for each in declared}
    warnings = [each for each in data.values() if isinstance(each, PramWarning)]
    ignored = [str(k) for k in data if k not in names and not isinstance(data[k], PramWarning)]
    if not ignored:
        return warnings
    shown = [quoted(key) for key in ignored[:_IGNORED_SHOWN]]
    shown += [f"{len(ignored) - len(shown):,} more"] if len(ignored) > len(shown) else []
    missing = [name for name in names if name not in data]
    guesses = (
        f"if {quoted(key)} is the input {near}, rename it"
        for key in ignored[:_IGNORED_SHOWN]
        if (near := nearest(key, missing))
    )
    message = f"ignored {_listed(shown)}, which the program does not take"
    return [
        *warnings,
        PramWarning("input-ignored", message, hint=next(guesses, None), keys=ignored),
    ]


def _plain(value: object, declared: Declared, converter: Converter) -> Value | Grid:
    """A scalar, a set, or an array of either."""
    if isinstance(value, np.ndarray) and not value.ndim:
        value = value[()]
    shape, cells, places = _cells(value, declared, converter.limits)
    if declared.kind == "graph":
        raise PramError(
            "input", f"the input {declared.name} is an array of graphs, which cannot be given"
        )
    if isinstance(cells, str):
        column: Value = characters(cells, places)
    elif declared.kind != "scalar":
        column = converter.sets(cells, places, of_sets=declared.kind == "family")
    elif not shape and (sort_of(type(value)) == "set" or isinstance(value, list | np.ndarray)):
        hint = f"to take several, declare {declared.name}[1..n] or set {declared.name}"
        raise places.mismatch(0, value, "a single value", hint)
    elif not shape and isinstance(value, str) and len(value) > 1 and not converter.knows(value):
        hint = f"to take a string, declare {declared.name}[1..n]"
        raise places.mismatch(0, value, "a number", hint)
    elif isinstance(cells, np.ndarray) and cells.dtype == np.int64 and cells.ndim == 1:
        # Nothing in it can be at fault, so its items need no places.
        column = from_vector(cells)
    else:
        column = converter.column(cells, places)
    return Grid(shape, column) if shape else take(column, 0)


def _cells(
    value: object, declared: Declared, limits: Limits
) -> tuple[tuple[int, ...], Items | str, Places]:
    """The shape of an array and its cells in row-major order. Anything else is one cell.

    An array that is given as a string, or as a string for each row, has a string of cells.
    """
    shape: list[int] = []
    cells: Items = [value]
    places = Places.whole(declared.name)
    for axis in range(declared.rank):
        last = axis == declared.rank - 1
        need = "a list" if last else "a list of lists"
        is_text = last and declared.kind == "scalar" and _are_texts(cells)
        if is_text:
            cells = list(map(list, cells))
        nest = opened(cells, places, limits, need, "item" if last else "row", ordered=True)
        sizes = nest.sizes
        if (ragged := sizes != sizes[:1]).any():
            complaint = (
                f"has {counted(sizes[ragged.argmax()], 'item')}, but the first has {sizes[0]:,}"
            )
            raise places.fault(int(ragged.argmax()), complaint)
        known = value.shape[axis:] if isinstance(value, np.ndarray) else ()
        shape.append(int(sizes[0]) if len(sizes) else known[0] if known else 0)
        cells, places = nest.items, nest.places
        if is_text:
            return tuple(shape), "".join(cells), places
    return tuple(shape), cells, places


def _are_texts(items: Items) -> bool:
    return len(items) > 0 and all(isinstance(item, str) for item in items)
