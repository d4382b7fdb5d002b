"""The outline of some data, for a listing that does not declare its inputs."""

from collections.abc import Mapping
from numbers import Integral

import numpy as np

from pramdsl.formats.data import FamilyData, TableData
from pramdsl.syntax.completion.request import Extent


def extent_of(value: object) -> Extent:
    """A list of lists is measured by its first row, and a string of several letters is an array."""
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, FamilyData):
        return (len(value.offsets) - 1,)
    lengths: list[int] = []
    value = value.items if isinstance(value, TableData) else value
    while len(lengths) < 8 and isinstance(value, list | tuple | range | str):
        if isinstance(value, str) and len(value) == 1:
            break
        lengths.append(len(value))
        value = value[0] if value else None
    return (*lengths, *(value.shape if isinstance(value, np.ndarray) else ())) or None


def alike(extents: Mapping[str, Extent]) -> dict[str, Extent]:
    """The same with small numbers, which keep only which are 0 and which are equal."""
    numbers = {0: 0}

    def small(number: int) -> int:
        return numbers.setdefault(number, len(numbers))

    return {
        name: tuple(map(small, each)) if isinstance(each, tuple) else each and small(each)
        for name, each in extents.items()
    }
