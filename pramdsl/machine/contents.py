"""The cells of some instances of an array, taken out of it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pramdsl.machine.bounds import Ends
from pramdsl.values.columns import NO_MEMBERS
from pramdsl.values.indices import raw, vector
from pramdsl.values.integers import (
    Index,
    Ints,
    Vector,
)
from pramdsl.values.kind import Value
from pramdsl.values.segments import Segments


class Contents(NamedTuple):
    """A copy of some instances: a segment of cells for each, in ascending order of subscripts."""

    segments: Segments
    subscripts: list[Index]
    values: Value

    @classmethod
    def empty(cls, instances: int) -> Contents:
        return cls(Segments.of_sizes(0, instances), [], NO_MEMBERS)


def segment_ends(segments: Segments, subscripts: list[Index]) -> Ends:
    """The lowest and the highest subscripts in each segment, and 1..0 for an empty one."""
    is_filled = vector(segments.sizes, segments.count) > 0
    starts, ends = segments.offsets[:-1][is_filled], Ends()
    for index in subscripts:
        column, lows = vector(index, segments.total), np.ones(segments.count, dtype=np.int64)
        highs = lows - 1
        lows[is_filled] = np.minimum.reduceat(column, starts)
        highs[is_filled] = np.maximum.reduceat(column, starts)
        ends.append((Ints(lows), Ints(highs)))
    return ends


def volumes(segments: Segments, subscripts: list[Index]) -> Vector:
    """How many cells the smallest box around each segment's subscripts holds, as floats."""
    found: Vector = (vector(segments.sizes, segments.count) > 0).astype(np.float64)
    for low, high in segment_ends(segments, subscripts) if segments.total else ():
        # The difference may need the 64th bit.
        found *= (raw(high) - raw(low)).view(np.uint64) + 1.0
    return found
