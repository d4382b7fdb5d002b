"""Boxes of subscripts, and the row-major numbering of their cells."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pramdsl.values.arithmetic import add, floor_divide, modulo, multiply, subtract
from pramdsl.values.indices import extent, raw, vector
from pramdsl.values.integers import GREATEST, LEAST, Index, Ints, Vector

#: One subscript for each dimension.
Point = Sequence[Index]


class Box:
    """The ends are included. A box is never changed."""

    __slots__ = ("highs", "lows", "shape", "volume")

    def __init__(self, lows: tuple[int, ...], highs: tuple[int, ...]) -> None:
        self.lows, self.highs = lows, highs
        self.shape: tuple[int, ...] = ()
        self.volume = 1
        for axis, low in enumerate(lows):
            length = highs[axis] - low + 1 if highs[axis] >= low else 0
            self.shape += (length,)
            self.volume *= length

    @classmethod
    def around(cls, points: Point) -> Box:
        lows, highs = zip(*map(extent, points), strict=False)
        return cls(lows, highs)

    def __or__(self, other: Box) -> Box:
        lows, highs = map(min, self.lows, other.lows), map(max, self.highs, other.highs)
        return Box(tuple(lows), tuple(highs))

    def holds(self, points: Point) -> bool:
        lows, highs = self.lows, self.highs
        for axis, index in enumerate(points):
            if isinstance(index, Ints):
                if not index.within(lows[axis], highs[axis]):
                    return False
            elif not lows[axis] <= index <= highs[axis]:
                return False
        return True

    def outside(self, points: Point, size: int) -> Vector:
        """The rows whose point is not in the box."""
        mask = np.zeros(size, dtype=np.bool_)
        for index, low, high in zip(points, self.lows, self.highs, strict=True):
            mask |= (raw(index) < low) | (raw(index) > high)
        return mask

    def nearest(self, points: Point, size: int) -> list[Index]:
        """For each row, the point of the box that is nearest to its own."""
        axes = zip(points, self.lows, self.highs, strict=True)
        return [Ints(vector(each, size).clip(low, high), low, high) for each, low, high in axes]

    def padded(self, before: Box | None) -> Box:
        """This box with room to spare on the sides on which it has outgrown `before`."""
        lows, highs = list(self.lows), list(self.highs)
        for axis, length in enumerate(self.shape if before else ()):
            assert before is not None
            if lows[axis] < before.lows[axis]:
                lows[axis] = max(lows[axis] - length // 2, LEAST if lows[axis] < 0 else 0)
            if highs[axis] > before.highs[axis]:
                highs[axis] = min(highs[axis] + length // 2, GREATEST)
        # A subscript that counts from 0 needs no subtraction on its way into an address.
        for axis, length in enumerate(self.shape):
            if 0 < lows[axis] <= length // 8 + (2 if len(lows) == 1 else length > 2):
                lows[axis] = 0
        return Box(tuple(lows), tuple(highs))

    def number(self, points: Point) -> Index:
        """The row-major address of points within the box, whose volume fits in 64 bits."""
        lows = self.lows
        address = subtract(points[0], lows[0]) if lows[0] else points[0]
        for axis in range(1, len(points)):
            offset = subtract(points[axis], lows[axis]) if lows[axis] else points[axis]
            address = add(multiply(address, self.shape[axis]), offset)
        return address

    def address_of(self, point: Point) -> int | None:
        """`number` for one point, or None if it is outside the box or is a column."""
        address = 0
        for axis, index in enumerate(point):
            if type(index) is not int or not self.lows[axis] <= index <= self.highs[axis]:
                return None
            address = address * self.shape[axis] + index - self.lows[axis]
        return address

    def point(self, address: Index) -> list[Index]:
        """The inverse of `number`."""
        point = []
        for low, length in zip(self.lows[:0:-1], self.shape[:0:-1], strict=True):
            point.append(add(modulo(address, length), low))
            address = floor_divide(address, length)
        return [add(address, self.lows[0]), *reversed(point)]

    def keys(self, points: Point, size: int) -> Vector:
        """`number` for a box of any volume: beyond 64 bits the keys are unbounded integers."""
        if self.volume <= GREATEST:
            return vector(self.number(points), size)
        keys = np.zeros(size, dtype=object)
        for index, low, length in zip(points, self.lows, self.shape, strict=True):
            keys = keys * length + (vector(index, size).astype(object) - low)
        return keys

    def point_of_keys(self, keys: Vector) -> list[Index]:
        if self.volume <= GREATEST:
            return self.point(Ints(keys))
        point: list[Index] = []
        for low, length in zip(self.lows[::-1], self.shape[::-1], strict=True):
            point.insert(0, Ints((keys % length + low).astype(np.int64)))
            keys = keys // length
        return point
