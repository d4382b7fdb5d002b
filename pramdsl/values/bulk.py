"""How many items a value counts as when it is compared, sorted or searched for.

A number is one item, and so is a short tuple of numbers. A set inside a set is one item and all of
its own, since telling two sets apart means going through them. A set as small as an edge is
compared in constant time, and stays one item. Tuples and such sets can be nested to hold any number
of leaves, so each leaf beyond the first few is one more item.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from pramdsl.values import folds
from pramdsl.values.arithmetic import add, multiply, whole
from pramdsl.values.columns import Mixed, split
from pramdsl.values.compounds import Sets, compact
from pramdsl.values.indices import as_index, bounds_of, raw, scatter_ints, take_index
from pramdsl.values.integers import Index, Ints
from pramdsl.values.kind import PLAIN, Value
from pramdsl.values.segments import Segments

_EDGE = 2
#: So many leaves are compared in one operation.
FREE_LEAVES = 8


def bulk(sets: Sets) -> Index:
    """The items of each row's set."""
    if is_single(sets.members):
        return sets.sizes
    sets = compact(sets)
    return add(sets.sizes, take_index(extra_in(sets.members, sets.segments), sets.index))


def extra(value: Value, size: int) -> Index:
    """What each of `size` rows counts beyond one item."""
    if not size or is_single(value):
        return 0
    leaves, inner = _weigh(value, size)
    return add(_beyond_free(leaves), inner)


def extra_leaves(value: Value, size: int) -> Index:
    """The part of `extra` that is not for the larger sets inside."""
    return 0 if is_single(value) else _beyond_free(_weigh(value, size)[0])


def _beyond_free(leaves: Index) -> Index:
    return as_index((raw(leaves) - FREE_LEAVES) * (raw(leaves) > FREE_LEAVES))


def _weigh(value: Value, size: int) -> tuple[Index, Index]:
    """Each row's leaves, and the items of the sets among those that are larger than an edge."""
    if isinstance(value, Mixed):
        pieces = [(rows, _weigh(part, rows.size)) for rows, part in split(value, size)]
        leaves, inner = ([(rows, pair[k]) for rows, pair in pieces] for k in (0, 1))
        return scatter_ints(leaves, size), scatter_ints(inner, size)
    if isinstance(value, Sets):
        return _weigh_sets(compact(value))
    if isinstance(value, tuple) and value:
        counts, items = zip(*[_weigh(part, size) for part in value], strict=True)
        return reduce(add, counts), reduce(add, items)
    return 1, 0


def _weigh_sets(sets: Sets) -> tuple[Index, Index]:
    segments = sets.segments
    leaves, inner = _weigh(sets.members, segments.total) if segments.total else (1, 0)
    items = raw(totals(add(add(_beyond_free(leaves), inner), 1), segments))
    within = np.maximum(raw(totals(leaves, segments)), 1)
    found = as_index(1 + (within - 1) * (items <= _EDGE)), as_index(items * (items > _EDGE))
    return take_index(found[0], sets.index), take_index(found[1], sets.index)


def extra_of_all(values: Sequence[Value], size: int) -> Index:
    """The sum of `extra` over several values, in each row."""
    found: Index = 0
    for value in values:
        if not is_single(value):
            found = add(found, extra(value, size))
    return found


def extra_in(values: Value, segments: Segments) -> Index:
    """The sum of `extra` over each segment."""
    return totals(extra(values, segments.total), segments)


def totals(counts: Index, segments: Segments) -> Index:
    if not isinstance(counts, Ints):
        return counts and multiply(segments.sizes, counts)
    return whole(folds.reduce("sum", counts, segments), "a size")


def is_single(value: Value) -> bool:
    """A quick test, which the numbers, edges and flat tuples of most programs pass."""
    if type(value) in PLAIN:
        return True
    if isinstance(value, Sets):
        return _is_leaf(value.members) and bounds_of(value.segments.sizes)[1] <= _EDGE
    if isinstance(value, tuple):
        return len(value) <= FREE_LEAVES and all(map(_is_leaf, value))
    if isinstance(value, Mixed):
        return all(not isinstance(case, Sets) and is_single(case) for case in value.cases)
    return True


def _is_leaf(value: Value) -> bool:
    if isinstance(value, Mixed):
        return all(map(_is_leaf, value.cases))
    return not isinstance(value, (tuple, Sets))
