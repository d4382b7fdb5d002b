"""Several sort keys packed into one integer, so that NumPy can sort tuples and sets."""

from collections.abc import Sequence

import numpy as np

from pramdsl.values.indices import extent, vector
from pramdsl.values.integers import Ints, ranks
from pramdsl.values.segments import Segments

#: Packed keys stay below this, so that shifting one by a little cannot wrap.
KEY_SPACE = 2**62


def pack(columns: Sequence[Ints]) -> Ints:
    """One key for several, the first the most significant."""
    packed = columns[0]
    for column in columns[1:]:
        width = column.high - column.low + 1
        if (packed.high - packed.low + 1) * width >= KEY_SPACE:
            packed, column = _narrowed(packed.tighten(), column.tighten())
            width = _span(column)
        data = (packed.data - packed.low if packed.low else packed.data) * width
        data += column.data
        if column.low:
            data -= column.low
        packed = Ints(data, 0, (packed.high - packed.low + 1) * width - 1)
    return packed


def _narrowed(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """Keys in the same order, of which two fit in one."""
    while _span(first) * _span(second) >= KEY_SPACE:
        if _span(first) > _span(second):
            first = ranks(first)[1]
        else:
            second = ranks(second)[1]
    return first, second


def _span(column: Ints) -> int:
    return column.high - column.low + 1


def _from_one(column: Ints) -> Ints:
    """The same order with every key positive, which leaves 0 to stand for "nothing here"."""
    if _span(column) > KEY_SPACE and _span(column.tighten()) > KEY_SPACE:
        column = ranks(column)[1]
    return Ints(column.data - column.low + 1, 0, _span(column))


def pack_segments(level: Ints, segments: Segments) -> Ints:
    """One key for each segment of keys, in the order of a dictionary."""
    if segments.sizes == 2:
        return pack([level.take(Ints.progression(end, 2, segments.count)) for end in (0, 1)])
    # Neighbouring members are packed in pairs until each set is down to one key.
    while extent(segments.sizes)[1] > 1:
        level, sizes = _from_one(level), vector(segments.sizes, segments.count)
        halves = Segments.of_sizes(Ints((sizes + 1) // 2), segments.count)
        owners = vector(halves.owners, halves.total)
        first = segments.offsets[owners] + 2 * halves.places().data
        has_second = first + 1 < segments.offsets[owners + 1]
        second = level.data[first + has_second] * has_second
        level = pack([Ints(level.data[first], 0, level.high), Ints(second, 0, level.high)])
        segments = halves
    of_segment = np.zeros(segments.count, dtype=np.int64)
    of_segment[vector(segments.owners, segments.total)] = _from_one(level).data
    return Ints(of_segment)
