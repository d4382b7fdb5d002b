"""Positions for the nodes of a linked structure. Neighbours are about one unit apart.

A list runs from left to right, a ring clockwise, and a tree hangs from its root.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from pramdsl.views.drawing.packing import Positions, pack
from pramdsl.views.drawing.shapes import Links, cycles_of

#: A longer list is folded.
_LONGEST_ROW = 18

#: The nodes below each node, from left to right.
Children: TypeAlias = Mapping[int, Sequence[int]]


def arrange(nodes: Iterable[int], arrays: Sequence[Links], is_rewired: bool = False) -> Positions:
    """Lay out the fullest structure that the arrays make. Its links may later be `is_rewired`."""
    arrays = [{node: to for node, to in links.items() if node != to} for links in arrays]
    parents = max([_parents_by_children(arrays), *arrays], key=len)
    children: defaultdict[int, list[int]] = defaultdict(list)
    cycles = cycles_of(parents)
    on_cycles = {node for cycle in cycles for node in cycle}
    for node, parent in parents.items():
        children[parent] += [] if node in on_cycles else [node]
    trees = [hang([node], children) for node in nodes if node not in parents]
    if any(parents is links for links in arrays) and all(len(c) < 2 for c in children.values()):
        trees = [_list(sorted(tree, key=lambda n: -tree[n][1]), is_rewired) for tree in trees]
    parts = [_ring(hang(cycle, children)) for cycle in cycles] + trees
    return pack(sorted(parts, key=len, reverse=True), gap=1.3)


def _parents_by_children(arrays: Sequence[Links]) -> Links:
    """Arrays such as `left` and `right` point down a tree, and never twice to one node."""
    downwards = [links for links in arrays if len(set(links.values())) == len(links)]
    pairs = {(to, node): None for links in downwards for node, to in links.items()}
    parents = dict(pairs.keys())
    is_tree = len(set(parents.values())) < len(parents) == len(pairs)
    return parents if is_tree else {}


def hang(roots: Sequence[int], children: Children) -> Positions:
    """Trees side by side, with a column for each leaf and a row for each depth."""
    places: Positions = {}
    leaves = 0
    pending = [(root, 0, False) for root in reversed(roots)]
    while pending:
        node, depth, is_ready = pending.pop()
        below = children.get(node, ())
        if not below:
            places[node], leaves = (leaves, depth), leaves + 1
        elif is_ready:
            places[node] = (places[below[0]][0] + places[below[-1]][0]) / 2, depth
        else:
            pending += [(node, depth, True), *((each, depth + 1, False) for each in below[::-1])]
    # A wide, shallow forest is stretched downwards, or its edges would lie almost flat.
    stretch = max(1, 0.4 * leaves / max(1, *(depth for _, depth in places.values())))
    return {node: (x, depth * stretch) for node, (x, depth) in places.items()}


def _list(order: Sequence[object], is_rewired: bool) -> Positions:
    """A long list winds to and fro, but its jumps are easier to follow across a circle."""
    if is_rewired and len(order) > _LONGEST_ROW:
        return _ring({node: (k, 0) for k, node in enumerate(order)}, opening=1)
    width = _LONGEST_ROW if len(order) <= _LONGEST_ROW else math.ceil(1.3 * math.sqrt(len(order)))
    rows = [divmod(k, width) for k in range(len(order))]
    places = [(width - 1 - column if row % 2 else column, row) for row, column in rows]
    return dict(zip(order, places, strict=True))


def _ring(row: Positions, opening: int = 0) -> Positions:
    """Bend a row of trees into a circle, with their roots on it and their leaves outside."""
    length = max(x for x, _ in row.values()) + 1 + opening
    depths = {y: depth for depth, y in enumerate(sorted({y for _, y in row.values()}))}
    inner = 0.5 / math.sin(math.pi / length)
    places: Positions = {}
    for node, (x, y) in row.items():
        angle, radius = math.tau * (x + (1 + opening) / 2) / length, inner + depths[y]
        places[node] = radius * math.sin(angle), -radius * math.cos(angle)
    return places
