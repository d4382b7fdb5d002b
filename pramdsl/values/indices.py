"""Functions that treat the two forms of an `Index`, a plain int and a column, alike."""

from collections.abc import Sequence
from typing import Any, TypeGuard

import numpy as np

from pramdsl.values.integers import GREATEST, LEAST, NARROW, Index, Ints, Vector, ranks

INTEGERS = frozenset({int, Ints})


def is_integer(value: object) -> TypeGuard[Index]:
    return type(value) in INTEGERS


def raw(value: object) -> Any:
    """A number as NumPy takes it: a vector or a Python scalar."""
    return value.data if type(value) is Ints else value


def as_index(data: Any) -> Index:
    """The inverse of `raw`, for integers."""
    return Ints(data) if isinstance(data, np.ndarray) and data.ndim else int(data)


def as_column(rows: Index) -> Ints:
    return rows if isinstance(rows, Ints) else Ints.progression(rows, 1, 1)


def vector(index: Index, size: int) -> Vector:
    if isinstance(index, Ints):
        return index.data
    data = np.empty(size, dtype=np.int64)
    data.fill(index)
    return data


def take_index(index: Index, rows: Index) -> Index:
    if not isinstance(index, Ints):
        return index
    return index.take(rows) if isinstance(rows, Ints) else index.at(rows)


def bounds_of(index: Index) -> tuple[int, int]:
    """Limits on the values. Unlike `extent`, this never looks at the data."""
    return (index.low, index.high) if isinstance(index, Ints) else (index, index)


def extent(index: Index) -> tuple[int, int]:
    """The least and the greatest value."""
    if isinstance(index, Ints):
        index.tighten()
        return index.low, index.high
    return index, index


def all_distinct(index: Index, size: int) -> bool:
    return index.is_distinct() if isinstance(index, Ints) else size < 2


def distinct_values(index: Index) -> tuple[Index, int, Index]:
    """`ranks` for a uniform value too, with the number of values in between."""
    if not isinstance(index, Ints):
        return index, 1, 0
    values, places = ranks(index)
    return values, values.size, places


def scatter_ints(pieces: Sequence[tuple[Ints, Index]], size: int) -> Ints:
    """A column in which the rows of each piece hold its values. Later pieces cover earlier ones."""
    # The other rows are filled with a real value, so that they never widen the bounds.
    rows, first = pieces[0]
    filler = (first.at(0) if first.size else 0) if isinstance(first, Ints) else first
    if size <= NARROW or rows.stride != 1:
        data = vector(filler, size)
    else:
        data = np.empty(size, dtype=np.int64)
        data[: rows.start] = data[rows.start + rows.size :] = filler
    column = Ints(data, filler, filler)
    for rows, values in pieces:
        column.write(rows.selector, values)
    return column


def concatenate_ints(runs: Sequence[tuple[Any, int]]) -> Ints:
    """Integers of the given lengths, none of them 0, end to end."""
    pieces, low, high = [], GREATEST, LEAST
    for index, size in runs:
        pieces.append(vector(index, size))
        least, greatest = bounds_of(index)
        low, high = least if least < low else low, greatest if greatest > high else high
    return Ints(np.concatenate(pieces), low, high)
