"""A flat column cut into consecutive runs: the shape of nested parallelism and of sets."""

from __future__ import annotations

import numpy as np

from pramdsl.values.indices import bounds_of, raw, take_index, vector
from pramdsl.values.integers import Index, Ints, Vector, gather, naturals


class Segments:
    """Segment s holds the rows `offsets[s]` up to `offsets[s + 1]`. Any may be empty."""

    __slots__ = ("_offsets", "_owners", "count", "sizes", "total")

    def __init__(self, count: int, total: int, sizes: Index, offsets: Vector | None = None) -> None:
        self.count = count
        self.total = total
        #: A plain int when all segments are of one size, as the edges of a graph are.
        self.sizes = sizes
        self._offsets = offsets
        self._owners: Index | None = 0 if count == 1 else None

    @classmethod
    def of_offsets(cls, offsets: Vector) -> Segments:
        return cls._of_both(Ints(offsets[1:] - offsets[:-1]), offsets)

    @classmethod
    def of_sizes(cls, sizes: Index, count: int) -> Segments:
        if not isinstance(sizes, Ints):
            return cls(count, count * sizes, sizes if count else 0)
        offsets = np.zeros(count + 1, dtype=np.int64)
        np.add.accumulate(sizes.data, out=offsets[1:])
        return cls._of_both(sizes, offsets)

    @classmethod
    def _of_both(cls, sizes: Ints, offsets: Vector) -> Segments:
        is_even = sizes.tighten().low == sizes.high
        return cls(sizes.size, offsets.item(-1), sizes.low if is_even else sizes, offsets)

    @classmethod
    def of_owners(cls, owners: Index, total: int, count: int) -> Segments:
        """The segments of `total` rows that are sorted by their owners."""
        if count == 1:
            return cls(1, total, total)
        if not isinstance(owners, Ints):
            offsets = np.zeros(count + 1, dtype=np.int64)
            offsets[owners + 1 :] = total
            return cls.of_offsets(offsets)
        segments = cls.of_sizes(Ints(np.bincount(owners.data, minlength=count)), count)
        if segments.sizes != 1 and owners.within(0, count - 1):
            segments._owners = owners
        return segments

    @property
    def offsets(self) -> Vector:
        if self._offsets is None:
            assert isinstance(self.sizes, int)
            ends = self.count + 1
            self._offsets = (
                Ints.progression(0, self.sizes, ends).data if self.sizes else vector(0, ends)
            )
        return self._offsets

    @property
    def owners(self) -> Index:
        """The segment of each row."""
        if self._owners is None:
            self._owners = naturals(self.count)
            if self.sizes != 1:
                rows = self._owners.data.repeat(raw(self.sizes))
                self._owners = Ints(rows, 0, max(self.count - 1, 0))
        return self._owners

    def places(self) -> Ints:
        """The place of each row within its segment, from 0."""
        if self.count == 1:
            return naturals(self.total)
        places = naturals(self.total).data - self.offsets[:-1].repeat(raw(self.sizes))
        return Ints(places, 0, max(bounds_of(self.sizes)[1] - 1, 0))

    def pick(self, chosen: Index, count: int) -> tuple[Segments, Ints]:
        """The `count` chosen segments laid end to end, and the rows that they come from."""
        if not isinstance(chosen, Ints):
            start, stop = self.offsets.item(chosen), self.offsets.item(chosen + 1)
            picked = Segments.of_sizes(stop - start, count)
            rows = Ints.progression(start, 1, stop - start)
            return picked, rows if count == 1 else Ints(np.tile(rows.data, count), start, stop)
        if chosen.stride == 1 and count == self.count:
            return self, naturals(self.total)
        picked = Segments.of_sizes(take_index(self.sizes, chosen), count)
        if chosen.stride == 1:
            return picked, Ints.progression(self.offsets.item(chosen.start), 1, picked.total)
        shifts = gather(self.offsets, chosen) - picked.offsets[:-1]
        sources = shifts.repeat(raw(picked.sizes))
        sources += naturals(picked.total).data
        return picked, Ints(sources, 0, max(self.total - 1, 0), chosen.distinct or None)
