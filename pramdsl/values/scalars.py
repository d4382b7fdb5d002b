"""The kinds that are plain Python values and vectors: nil, unset, booleans and numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from types import NoneType
from typing import Any

import numpy as np

from pramdsl.values.indices import raw, scatter_ints, take_index
from pramdsl.values.integers import Index, Ints, Vector, gather
from pramdsl.values.kind import Conversion, Family, Kind, Unset, Value, keys, kind

_NUMBERS, _BOOLEANS = Family(1), Family(2, unordered="use and, or, ∀ or ∃")
_INFINITIES = {-math.inf: Family(0, is_single=True), math.inf: Family(math.inf, is_single=True)}


class Nil(Kind, stands_for=NoneType):
    def family(self) -> Family:
        return Family(-1, is_single=True, unordered="test for nil first")

    def show(self, most: int) -> str:
        return "nil"


class Unwritten(Kind, stands_for=Unset):
    def family(self) -> Family:
        return Family(-2, is_single=True)

    def show(self, most: int) -> str:
        return "unset"

    def to_items(self, size: int, how: Conversion) -> list[Any]:
        return [None if how.is_json else self] * size


class Numeric(Kind):
    """What NumPy holds in one vector."""

    noun = "number"

    def scatter(self, pieces: Sequence[tuple[Ints, Any]], size: int) -> Value:
        data: Vector = np.ones(size, dtype=np.bool_ if kind(self) is bool else np.float64)
        for rows, value in pieces:
            data[rows.selector] = value
        return data

    def family(self) -> Family:
        return _BOOLEANS if kind(self) is bool else _NUMBERS

    def compare(self, other: Any, size: int) -> Any:
        a, b = raw(self), raw(other)
        return (a > b) * 1 - (a < b) * 1

    def keys_across(self, runs: Sequence[tuple[Any, int]], size: int) -> Ints:
        # Integers beside fractions. The long float holds both exactly where the platform has one.
        numbers = [np.full(count, raw(value), dtype=np.longdouble) for value, count in runs]
        return keys(np.concatenate(numbers), size)


class Boolean(Numeric, stands_for=bool):
    noun = ""

    def show(self, most: int) -> str:
        return "true" if self else "false"


class Float(Numeric, stands_for=float):
    """Each infinity is a kind of its own, so that the integers beside it stay exact."""

    def kind(self: Any) -> object:
        return self if self in _INFINITIES else float

    def scatter(self: Any, pieces: Sequence[tuple[Ints, Any]], size: int) -> Value:
        return self if self in _INFINITIES else Numeric.scatter(self, pieces, size)

    def family(self: Any) -> Family:
        return _INFINITIES.get(self, _NUMBERS)

    def show(self: Any, most: int) -> str:
        """Twelve digits, or all of them where so few would make a fraction look whole."""
        short = f"{self:.12g}".replace("inf", "∞")
        looks_whole = math.isfinite(self) and float(short).is_integer()
        return repr(self) if looks_whole and not self.is_integer() else short

    def to_items(self: Any, size: int, how: Conversion) -> list[Any]:
        return [str(self) if how.is_json and self in _INFINITIES else self] * size


class BooleanOrFloatColumn(Numeric, stands_for=np.ndarray):
    def kind(self: Any) -> object:
        return bool if self.dtype == np.bool_ else float

    def is_uniform(self) -> bool:
        return False

    def take(self: Any, rows: Index) -> Any:
        return gather(self, rows) if isinstance(rows, Ints) else self.item(rows)

    def overwrite(self: Any, size: int, rows: Ints, values: Any) -> Any:
        self[rows.selector] = values
        return self

    def keys(self: Any, size: int) -> Ints:
        return Ints(np.unique(self, return_inverse=True)[1], 0, size)

    def to_items(self: Any, size: int, how: Conversion) -> Any:
        return self.tolist()


class Integer(Numeric, stands_for=int):
    fits_in_sets = True

    def kind(self) -> object:
        return int

    def scatter(self, pieces: Sequence[tuple[Ints, Any]], size: int) -> Value:
        return scatter_ints(pieces, size)


class IntegerColumn(Integer, stands_for=Ints):
    take = take_index

    def is_uniform(self) -> bool:
        return False

    def to_items(self: Any, size: int, how: Conversion) -> Any:
        return self.data.tolist()
