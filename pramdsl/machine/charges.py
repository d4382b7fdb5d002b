"""The EREW algorithms that all prices are made of. `tariff` says which operation runs which.

A charge is the list of step widths of an EREW algorithm. Each function takes the sizes of `rows`
instances that run side by side, so their widths add round by round and the longest sets the time.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate, zip_longest
from typing import TypeAlias

import numpy as np

from pramdsl.values.arithmetic import POWERS_OF_TWO, add
from pramdsl.values.indices import extent, vector
from pramdsl.values.integers import Index, Ints, Vector

Widths: TypeAlias = list[int]

#: Cole's merge sort takes three stages for each level of its tree.
SORT_STAGES = 3


def rounds(k: int) -> int:
    """⌈log k⌉, and 0 for nothing."""
    return (k - 1).bit_length() if k > 0 else 0


def reduction(k: Index, rows: int = 1) -> Widths:
    """The halving rounds of a tree: ⌈log k⌉ steps and k − 1 work."""
    if not isinstance(k, Ints):
        return [width * rows for width in _halvings(k)] if rows != 1 else list(_halvings(k))
    if (most := extent(k)[1]) < 2:
        return []
    if most < len(_TABLE):
        counts, table = np.bincount(k.data), _TABLE[: most + 1]
    else:
        sizes, counts = np.unique(k.data, return_counts=True)
        table = _pairings(sizes)
    widths: Widths = counts.dot(table).tolist()[: rounds(most)]
    return widths


def _pairings(sizes: Vector) -> Vector:
    """A row for each size, with the width of each round. After r rounds, (k − 1) >> r are left."""
    left = np.maximum(sizes - 1, 0).reshape(-1, 1) >> np.arange(rounds(sizes.item(-1)) + 1)
    widths: Vector = left[:, :-1] - left[:, 1:]
    return widths


_TABLE = _pairings(np.arange(257))


@lru_cache(maxsize=4096)
def _halvings(k: int) -> tuple[int, ...]:
    return (k // 2, *_halvings((k + 1) // 2)) if k > 1 else ()


def broadcast(k: Index, rows: int = 1) -> Widths:
    """A reduction run backwards."""
    return reduction(k, rows)[::-1]


def prefix(k: Index, rows: int = 1) -> Widths:
    """The sweep up a tree and the sweep down. A filter and a merge are charged the same."""
    up = reduction(k, rows)
    return up + up[::-1]


def sort(k: Index, rows: int = 1) -> Widths:
    """3⌈log k⌉ steps of width k."""
    return [width for width in search(k, 0, rows) for _ in range(SORT_STAGES)]


def search(k: Index, s: Index, rows: int = 1) -> Widths:
    """k searches in a set of s: ⌈log(k + s)⌉ steps of width k."""
    if isinstance(k, int) and isinstance(s, int):
        return [k * rows] * rounds(k + s) if k else []
    # Entry r is the number of searches that take exactly r rounds.
    lasting = np.bincount(_rounds(add(k, s), rows), vector(k, rows)).tolist()
    return [int(width) for width in accumulate(lasting[:0:-1]) if width][::-1]


def _rounds(k: Index, rows: int) -> Vector:
    return POWERS_OF_TWO.searchsorted(vector(k, rows))


def single_step(k: Index, rows: int = 1) -> Widths:
    """A copy, or a quantifier where concurrent writes are allowed."""
    width = int(k.data.sum()) if isinstance(k, Ints) else k * rows
    return [width] if width else []


def lookup(k: Index, s: Index, rows: int = 1) -> Widths:
    """Which of k members are in a set of s.

    Each instance merges the two, unless k searches and a filter are less work.
    """
    if isinstance(k, int) and isinstance(s, int):
        if k * rounds(k + s) < 2 * s:
            return search(k, s, rows) + prefix(k, rows)
        return prefix(k + s, rows)
    small, large = vector(k, rows), vector(s, rows)
    searches = small * _rounds(add(k, s), rows) < 2 * large
    searched = Ints(small * searches)
    merged = Ints((small + large) * ~searches)
    return together(search(searched, s, rows) + prefix(searched), prefix(merged))


def is_sparse(k: Vector, volumes: Vector) -> Vector:
    """For arrays of k cells whose bounds hold `volumes`, which are floats: whether to sort the
    subscripts is less work than to sweep from end to end."""
    sorts: Vector = SORT_STAGES * k * _rounds(Ints(k), len(k)) < 2 * volumes
    return sorts & (k < volumes)


def ordering(k: Vector, volumes: Vector) -> Widths:
    """List the cells of arrays in order, which is free for one without holes."""
    sorts = is_sparse(k, volumes)
    swept = np.where((k < volumes) & ~sorts, volumes, 0).astype(np.int64)
    return together(sort(Ints(k * sorts), len(k)), prefix(Ints(swept)))


def together(first: Widths, second: Widths) -> Widths:
    return [a + b for a, b in zip_longest(first, second, fillvalue=0)]
