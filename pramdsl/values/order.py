"""Equality and order. Tuples and sets compare lexicographically, and ∞ lies above everything."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.values.columns import Mixed, assemble, by_kind, concatenate, unmixed
from pramdsl.values.indices import INTEGERS, as_index, bounds_of, is_integer, raw, vector
from pramdsl.values.integers import Index, Ints, Vector, where
from pramdsl.values.kind import KINDS, NUMBERS, Value, describe, family, keys, mismatch, take

RELATIONS: dict[str, Callable[[Any, Any], Value]] = {
    "=": operator.eq,
    "≠": operator.ne,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
}

#: The types of number that Python and NumPy compare as they stand.
_NUMERIC = INTEGERS | NUMBERS


def compare(symbol: str, left: Value, right: Value, size: int) -> Value:
    """`left symbol right`, for the symbols of `RELATIONS`."""
    relation = RELATIONS[symbol]
    if type(left) in _NUMERIC and type(right) in _NUMERIC:
        return relation(raw(left), raw(right))
    if right is None and (left is None or type(left) in _NUMERIC) and symbol in "=≠":
        return relation(left is None, True)
    if isinstance(left, Mixed) and right is None and symbol in "=≠":
        nil = next((tag for tag, case in enumerate(left.cases) if case is None), -1)
        return relation(left.tags, nil)
    if isinstance(left, Mixed) or isinstance(right, Mixed):
        return by_kind(partial(compare, symbol), left, right, sized=True)
    check_comparable([left, right], ordered=symbol not in "=≠")
    return relation(sign(left, right, size), 0)


def check_comparable(values: Sequence[Value], ordered: bool = True) -> None:
    """Refuse a comparison that could only be a slip, such as of a set with a number."""
    if INTEGERS.issuperset(map(type, values)):
        return
    seen: Value = None
    for part in [part for value in values for part in unmixed(value)]:
        its = family(part)
        if ordered and its.unordered:
            raise mismatch("only numbers, tuples and sets are ordered", part, its.unordered)
        if not its.is_single:
            if seen is not None and family(seen) != its:
                message = f"{describe(seen)} cannot be compared with {describe(part)}"
                raise PramError("type", message)
            seen = part


def sign(left: Value, right: Value, size: int) -> Any:
    """-1, 0 or 1 for each row, as an int or a vector."""
    if isinstance(left, Mixed) or isinstance(right, Mixed):
        return raw(by_kind(lambda *each: as_index(sign(*each)), left, right, sized=True))
    mine, theirs = family(left), family(right)
    if mine != theirs:
        return 1 if mine > theirs else -1
    return KINDS[type(left)].compare(left, right, size)


def extreme(greatest: bool, left: Value, right: Value, size: int) -> Value:
    """The greater or the lesser of two values in each row."""
    if is_integer(left) and is_integer(right):
        pick = max if greatest else min
        if isinstance(left, int) and isinstance(right, int):
            return pick(left, right)
        (a, b), (c, d) = bounds_of(left), bounds_of(right)
        ufunc = np.maximum if greatest else np.minimum
        return Ints(ufunc(raw(left), raw(right)), pick(a, c), pick(b, d))
    if isinstance(left, Mixed) or isinstance(right, Mixed):
        return by_kind(partial(extreme, greatest), left, right, sized=True)
    mask = compare("≥" if greatest else "≤", left, right, size)
    if not isinstance(mask, np.ndarray):
        return left if mask else right
    yes, no = where(mask), where(~mask)
    return assemble([(yes, take(left, yes)), (no, take(right, no))], len(mask))


def joint_keys(left: Value, size: int, right: Value, other: int) -> tuple[Vector, Vector]:
    """Keys for two columns that also compare between them."""
    if is_integer(left) and is_integer(right):
        return vector(left, size), vector(right, other)
    both = keys(concatenate([(left, size), (right, other)]), size + other).data
    return both[:size], both[size:]


def arrange(owners: Index, value: Value, size: int) -> Ints:
    """The rows in ascending order of owner, then of value. Equal rows keep their order."""
    order = keys((owners, value), size).data.argsort(kind="stable")
    return Ints(order, 0, max(size - 1, 0), True)
