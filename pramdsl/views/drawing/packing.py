"""The components of a picture, set in rows."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import TypeAlias

#: x runs to the right and y downwards.
Positions: TypeAlias = dict[Hashable, tuple[float, float]]


def pack(parts: Sequence[Positions], gap: float) -> Positions:
    """The parts keep their order, and together fill a box that is a little wider than high."""
    boxes = [_box(part) for part in parts]
    width = 1.3 * math.sqrt(sum((wide + gap) * (high + gap) for _, _, wide, high in boxes))
    places: Positions = {}
    left = top = tallest = 0.0
    for part, (least_x, least_y, wide, high) in zip(parts, boxes, strict=True):
        if left and left + wide > width:
            left, top, tallest = 0.0, top + tallest + gap, 0.0
        places |= {key: (x - least_x + left, y - least_y + top) for key, (x, y) in part.items()}
        left, tallest = left + wide + gap, max(tallest, high)
    return places


def _box(part: Positions) -> tuple[float, float, float, float]:
    xs, ys = zip(*part.values(), strict=True)
    return min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)
