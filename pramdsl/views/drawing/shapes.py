"""The structures that arrays of numbers can stand for: diagrams, lists of edges, and links."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

#: Where each node points. A node whose pointer is nil has no entry.
Links: TypeAlias = dict[int, int]


def are_points(arrays: Sequence[Sequence[object]]) -> bool:
    """Chords are one pair of arrays that holds 1, …, 2n once each, and trapezoids two pairs."""
    if len(arrays) not in (2, 4) or len(set(map(len, arrays))) > 1 or not arrays[0]:
        return False
    points = set(range(1, 2 * len(arrays[0]) + 1))
    return all({*arrays[k], *arrays[k + 1]} == points for k in range(0, len(arrays), 2))


def are_edges(arrays: Sequence[Sequence[object]], n: object) -> bool:
    """Two arrays hold the ends of edges among 1, …, n, and a third may hold their weights."""
    if type(n) is not int or len(arrays) not in (2, 3) or len(set(map(len, arrays))) > 1:
        return False
    return all(type(end) is int and 1 <= end <= n for end in (*arrays[0], *arrays[1]))


def links_in(cells: Mapping[int, object], nodes: Collection[int]) -> Links | None:
    """None if some cell is neither a node nor one of the usual ways of writing nil."""
    links = {node: to for node, to in cells.items() if type(to) is int and to in nodes}
    nils = None, 0, -1, max(nodes, default=0) + 1, math.inf
    others = (value for node, value in cells.items() if node not in links)
    return links if all(type(each) is not bool and each in nils for each in others) else None


def cycles_of(links: Links) -> list[list[int]]:
    """The rings of two or more nodes, each in the order of its links from its least node."""
    cycles = []
    seen: set[int] = set()
    for node in links:
        path = []
        while node in links and node not in seen:
            seen.add(node)
            path.append(node)
            node = links[node]
        if node in path[:-1]:
            cycle = path[path.index(node) :]
            least = cycle.index(min(cycle))
            cycles.append(cycle[least:] + cycle[:least])
    return cycles


def is_structure(links: Links, is_followed: bool) -> bool:
    """A ring that nobody walks is likely to be a permutation, such as the order of a sort."""
    return is_followed or (any(node != to for node, to in links.items()) and not cycles_of(links))
