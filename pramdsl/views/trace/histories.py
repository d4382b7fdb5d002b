"""The recorded panels, read back from their texts into numbers, edges and histories of arrays."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TypeAlias

from attrs import define, field

from pramdsl.syntax.nodes import Symbol
from pramdsl.views.drawing import shapes
from pramdsl.views.trace.moments import Record
from pramdsl.views.trace.recording import Recording

Edge: TypeAlias = tuple[int, int]


@define(eq=False)
class History:
    """The states that an array with one subscript goes through in one call."""

    call: int
    name: str
    symbol: Symbol
    is_library: bool
    states: list[dict[int, object]] = field(factory=list)
    is_cut: bool = False

    @cached_property
    def subscripts(self) -> set[int]:
        return {subscript for state in self.states for subscript in state}

    def links(self, nodes: Collection[int]) -> list[shapes.Links] | None:
        """Its links in each state, if it never holds anything else."""
        found = [shapes.links_in(state, nodes) for state in self.states]
        return None if None in found else [links for links in found if links is not None]


def histories_of(recording: Recording, parts: Sequence[Record]) -> list[History]:
    """In the order in which the arrays get their first cells."""
    histories: dict[tuple[int, str], History] = {}
    seen = set()
    for moment in recording.moments:
        call, is_library = moment["call"], bool(moment["place"] and moment["place"][0])
        for number in moment["panels"]:
            key = call, parts[number]["name"]
            if (call, number) in seen or key not in recording.arrays:
                continue
            seen.add((call, number))
            if cells := cells_of(parts[number]):
                history = History(*key, recording.arrays[key], is_library)
                history = histories.setdefault(key, history)
                history.states.append(cells)
                history.is_cut |= parts[number]["cut"]
    return list(histories.values())


def earliest_links(states: list[shapes.Links]) -> shapes.Links:
    """The first link that each node ever has to another."""
    links: shapes.Links = {}
    for state in states:
        links |= {u: v for u, v in state.items() if u != v and u not in links}
    return links


def value_of(text: str | None) -> object:
    if text and text.removeprefix("-").isdecimal():
        return int(text)
    return {"nil": None, "∞": float("inf")}.get(text or "", text)


def cells_of(panel: Record) -> dict[int, object]:
    """The written cells of an array with one subscript, and none of any other panel."""
    if panel["kind"] != "array" or [row["key"] for row in panel["rows"]] != [""]:
        return {}
    cells = zip(panel["columns"], panel["rows"][0]["cells"], strict=True)
    return {int(column): value_of(text) for column, text in cells if text is not None}


def integers_of(texts: Sequence[str]) -> list[int] | None:
    numbers = [value for value in map(value_of, texts) if isinstance(value, int)]
    return numbers if len(numbers) == len(texts) else None


def edges_of(members: Sequence[str] | None) -> list[Edge] | None:
    pairs = [integers_of(member[1:-1].split(", ")) for member in members or ()]
    edges = [(pair[0], pair[1]) for pair in pairs if pair and len(pair) == 2]
    return edges if members is not None and len(edges) == len(members) else None


def weight_of(weights: Record, edge: Edge) -> str | None:
    row = next((row for row in weights["rows"] if row["key"] == f"{edge[0]},"), None)
    cells = dict(zip(weights["columns"], row["cells"], strict=True)) if row else {}
    return cells.get(str(edge[1]))
