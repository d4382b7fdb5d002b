"""Exact arithmetic on values. Integers never wrap, and a whole result is always an integer."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.values.characters import Characters
from pramdsl.values.columns import Mixed, assemble, by_kind, first_unlike, split
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import INTEGERS, as_index, bounds_of, extent, is_integer, raw
from pramdsl.values.integers import GREATEST, LEAST, Index, Ints, Vector, where
from pramdsl.values.kind import NUMBERS, Value, kind, mismatch, show, take
from pramdsl.values.masks import some

#: From here on a float no longer tells neighbouring integers apart.
EXACT_FLOATS = 2**53

#: The hint for each kind of value that may stand where a number is needed.
_INSTEAD: dict[object, str] = {
    bool: "count{…} counts true conditions",
    type(None): "test for nil first",
    Sets: "∪ joins sets, and |S| is the size of one",
    Characters: "ord(c) is the number of a character, and c - 'a' its distance from 'a'",
}

POWERS_OF_TWO = 2 ** np.arange(63, dtype=np.int64)


def is_number(value: Value) -> bool:
    return kind(value) in (int, float, math.inf, -math.inf)


def floats(value: Value, need: str) -> Vector:
    """Any column of numbers as float64, and a uniform number as a vector of no dimensions."""
    if isinstance(value, Mixed):
        result = np.empty(len(value.tags))
        for rows, part in split(value, len(result)):
            result[rows.selector] = floats(part, need)
        return result
    if not is_number(value):
        raise mismatch(need, value, _INSTEAD.get(kind(value)))
    return np.asarray(raw(value), dtype=np.float64)


def _from_float(number: float) -> int | float:
    return int(number) if number.is_integer() and abs(number) <= EXACT_FLOATS else number


def from_floats(data: Vector) -> Value:
    """The value of float results, in which the whole ones have become integers."""
    if not data.ndim:
        return _from_float(float(data))
    whole = (np.floor(data) == data) & (np.abs(data) <= EXACT_FLOATS)
    integers, fractions = where(whole), where(np.isfinite(data) & ~whole)
    pieces: list[tuple[Ints, Value]] = [
        (integers, Ints(data[integers.selector].astype(np.int64))),
        (fractions, data[fractions.selector]),
        (where(data == math.inf), math.inf),
        (where(data == -math.inf), -math.inf),
    ]
    return assemble(pieces, len(data))


def calculate(symbol: str, left: Value, right: Value) -> Value:
    """`left symbol right`, for `+ - * / ^ div mod`. Minus is also the distance of characters."""
    if is_integer(left) and is_integer(right):
        return ON_INTEGERS[symbol](left, right)
    if isinstance(left, Mixed) or isinstance(right, Mixed):
        return by_kind(partial(calculate, symbol), left, right)
    if symbol == "-" and isinstance(left, Characters) and isinstance(right, Characters):
        return subtract(left.code, right.code)
    return _on_floats(symbol, left, right)


def add(left: Index, right: Index) -> Index:
    if isinstance(left, Ints):
        return left.plus(right) or _linear("+", operator.add, left, right)
    if isinstance(right, Ints):
        return right.plus(left) or _linear("+", operator.add, left, right)
    if LEAST <= left + right <= GREATEST:
        return left + right
    raise overflow("+", left, right)


def subtract(left: Index, right: Index) -> Index:
    if isinstance(right, int):
        if not isinstance(left, int):
            return left.plus(-right) or _linear("-", operator.sub, left, right)
        if LEAST <= left - right <= GREATEST:
            return left - right
    return _linear("-", operator.sub, left, right)


def multiply(left: Index, right: Index) -> Index:
    if isinstance(right, Ints):
        left, right = right, left
    if isinstance(right, int):
        if right in (0, 1):
            return left if right else 0
        if not isinstance(left, int):
            return left.times(right) or _linear("*", operator.mul, left, right)
        if LEAST <= left * right <= GREATEST:
            return left * right
    return _linear("*", operator.mul, left, right)


def _linear(symbol: str, apply: Callable[[Any, Any], Any], left: Index, right: Index) -> Index:
    """`+`, `-` and `*`, which carry bounds, strides and distinctness over to their result."""
    column = left if isinstance(left, Ints) else right
    if not isinstance(column, Ints):
        raise overflow(symbol, left, right)
    low, high = corners(apply, bounds_of(left), bounds_of(right))
    if low < LEAST or high > GREATEST:
        if not column.size:
            # The bounds of an empty column belong to no value.
            return column
        low, high = corners(apply, extent(left), extent(right))
        if low < LEAST or high > GREATEST:
            _check_each(symbol, apply, left, right)
            low, high = max(low, LEAST), min(high, GREATEST)
    one_column = isinstance(left, int) or isinstance(right, int)
    if column.stride and _is_regular(right) and (one_column or symbol != "*"):
        (a, da), (b, db) = _line(left), _line(right)
        start, second = apply(a, b), apply(a + da, b + db)
        return Ints.progression(start, second - start, column.size) if second != start else start
    return Ints(apply(raw(left), raw(right)), low, high, column.distinct if one_column else None)


def _is_regular(index: Index) -> bool:
    return isinstance(index, int) or index.stride != 0


def _line(index: Index) -> tuple[int, int]:
    return (index.start, index.stride) if isinstance(index, Ints) else (index, 0)


def corners(
    apply: Callable[[int, int], int], left: tuple[int, int], right: tuple[int, int]
) -> tuple[int, int]:
    """The least and the greatest result, for operands between these bounds."""
    (a, b), (c, d) = left, right
    if apply is operator.add:
        return a + c, b + d
    if apply is operator.sub:
        return a - d, b - c
    corners = apply(a, c), apply(a, d), apply(b, c), apply(b, d)
    return min(corners), max(corners)


def _check_each(symbol: str, apply: Callable[[Any, Any], Any], left: Index, right: Index) -> None:
    """Look for a real overflow: floats find the suspects, and unbounded integers decide."""
    with np.errstate(over="ignore"):
        estimate = np.abs(apply(floats(left, symbol), floats(right, symbol)))
    wrong = estimate > 2.0**64
    suspects = where((estimate > 2.0**62) & ~wrong)
    a, b = (np.asarray(raw(take(side, suspects))).astype(object) for side in (left, right))
    exact = apply(a, b)
    wrong[suspects.selector] = (exact < LEAST) | (exact > GREATEST)
    if wrong.any():
        raise overflow(symbol, *first_where(wrong, left, right))


def first_where(mask: Vector, *operands: Value) -> list[Value]:
    return [take(operand, int(np.argmax(mask))) for operand in operands]


def _phrase(symbol: str, left: Value, right: Value) -> str:
    base = show(left)
    return f"{f'({base})' if symbol == '^' and base[0] == '-' else base} {symbol} {show(right)}"


def overflow(symbol: str, left: Value, right: Value) -> PramError:
    return PramError(
        "overflow",
        f"{_phrase(symbol, left, right)} does not fit in 64 bits",
        hint="integers run from -2^63 to 2^63 - 1; reduce with mod as you go, or use ∞ as a bound",
    )


def _check_divisor(symbol: str, left: Value, right: Value) -> None:
    if isinstance(right, Ints) and (right.low > 0 or right.high < 0):
        return
    if some(zero := raw(right) == 0):
        phrase = _phrase(symbol, *first_where(zero, left, right))
        raise PramError("division-by-zero", f"{phrase} divides by zero", hint="test the divisor")


def floor_divide(left: Index, right: Index) -> Index:
    if not (isinstance(right, int) and right > 0):
        _check_divisor("div", left, right)
        if bounds_of(left)[0] == LEAST and some((raw(left) == LEAST) & (raw(right) == -1)):
            raise overflow("div", LEAST, -1)
    if isinstance(right, int):
        if isinstance(left, int):
            return left // right
        if left.stride and left.stride % right == 0:
            return Ints.progression(left.start // right, left.stride // right, left.size)
        if right > 0:
            return Ints(left.data // right, left.low // right, left.high // right)
    return Ints(raw(left) // raw(right))


def modulo(left: Index, right: Index) -> Index:
    if isinstance(right, int) and right:
        if isinstance(left, int):
            return left % right
        if left.stride and left.stride % right == 0:
            return left.start % right
        if right > 0:
            return Ints(left.data % right, 0, right - 1)
    _check_divisor("mod", left, right)
    low, high = bounds_of(right)
    return Ints(raw(left) % raw(right), min(low + 1, 0), max(high - 1, 0))


def divide(left: Index, right: Index) -> Value:
    _check_divisor("/", left, right)
    quotient, remainder = floor_divide(left, right), modulo(left, right)
    if isinstance(remainder, int):
        fraction: Value = raw(left) / right if remainder else quotient
        return fraction
    whole, broken = where(remainder.data == 0), where(remainder.data != 0)
    fractions = raw(take(left, broken)) / raw(take(right, broken))
    return assemble([(whole, take(quotient, whole)), (broken, fractions)], remainder.size)


def power(base: Index, exponent: Index) -> Value:
    if isinstance(base, int) and isinstance(exponent, int) and exponent >= 0:
        # The size is judged first, since 2^(10^9) would take long to write down.
        if (abs(base) > 1 and exponent > 63) or not LEAST <= base**exponent <= GREATEST:
            raise overflow("^", base, exponent)
        return int(base**exponent)
    if extent(exponent)[1] < 0:
        return _on_floats("^", base, exponent)
    if isinstance(exponent, Ints) and exponent.low < 0:
        signs = Mixed((exponent.data < 0).astype(np.uint8), [exponent, exponent])
        return by_kind(power, base, signs)
    _check_each("^", operator.pow, base, exponent)
    return Ints(np.power(raw(base), raw(exponent)))


ON_INTEGERS: dict[str, Callable[[Index, Index], Value]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "^": power,
    "div": floor_divide,
    "mod": modulo,
}

_ON_FLOATS: dict[str, np.ufunc] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.true_divide,
    "^": np.power,
    "div": np.floor_divide,
    "mod": np.mod,
}


#: These give the very same on Python's floats, which are far quicker for a single number.
_ON_ONE_FLOAT = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def _on_floats(symbol: str, left: Any, right: Any) -> Value:
    if type(left) in NUMBERS and type(right) in NUMBERS and symbol in _ON_ONE_FLOAT and right:
        number: float = _ON_ONE_FLOAT[symbol](float(left), float(right))
        if abs(number) < 2**63 or (math.isinf(number) and math.isinf(left + right)):
            return _from_float(number)
    a, b = (floats(side, f"{symbol} needs numbers") for side in (left, right))
    if symbol in ("/", "div", "mod"):
        _check_divisor(symbol, left, right)
    if symbol == "^" and ((a == 0) & (b < 0)).any():
        raise PramError("division-by-zero", "a negative power of 0 divides by zero")
    with np.errstate(all="ignore"):
        result = np.asarray(_ON_FLOATS[symbol](a, b))
    if np.isnan(result).any():
        phrase = _phrase(symbol, *first_where(np.isnan(result), left, right))
        raise PramError("type", f"{phrase} has no value")
    beyond = (np.abs(result) >= 2.0**63) & np.isfinite(a) & np.isfinite(b)
    if beyond.any():
        raise overflow(symbol, *first_where(beyond, left, right))
    return from_floats(result)


def negate(value: Value) -> Value:
    return calculate("-", 0, value)


def absolute(value: Value) -> Value:
    if isinstance(value, Mixed):
        return by_kind(absolute, value)
    if isinstance(value, Ints):
        if value.within(-GREATEST, GREATEST):
            return Ints(np.abs(value.data), 0, max(-value.low, value.high))
        return multiply(value, Ints(np.sign(value.data), -1, 1))
    if type(value) is int:
        return multiply(value, -1 if value < 0 else 1)
    return from_floats(np.asarray(np.abs(floats(value, "|…| needs a number, set or array"))))


def rounded(value: Value, up: bool, need: str = "rounding needs a number") -> Value:
    """`⌈value⌉` if `up`, else `⌊value⌋`."""
    if type(value) in INTEGERS:
        return value
    if isinstance(value, Mixed):
        return by_kind(partial(rounded, up=up, need=need), value)
    data = floats(value, need)
    inexact = np.isfinite(data) & (np.abs(data) >= EXACT_FLOATS)
    if inexact.any():
        raise PramError(
            "overflow",
            f"{show(first_where(inexact, value)[0])} is too large a fraction to round exactly",
            hint="a div b, ⌊a/b⌋ and ⌈a/b⌉ are exact on integers",
        )
    return from_floats(np.asarray(np.ceil(data) if up else np.floor(data)))


def rounded_quotient(left: Value, right: Value, up: bool) -> Value:
    if not (is_integer(left) and is_integer(right)):
        if isinstance(left, Mixed) or isinstance(right, Mixed):
            return by_kind(partial(rounded_quotient, up=up), left, right)
        return rounded(calculate("/", left, right), up)
    _check_divisor("/", left, right)
    quotient = floor_divide(left, right)
    return add(quotient, as_index((raw(modulo(left, right)) != 0) * 1)) if up else quotient


def _of_non_negative(name: str, apply: np.ufunc, value: Value) -> Vector:
    data = floats(value, f"{name} needs a number")
    if (data < 0).any():
        raise PramError("type", f"{name}({show(first_where(data < 0, value)[0])}) has no value")
    with np.errstate(divide="ignore"):
        return np.asarray(apply(data))


def logarithm(value: Value) -> Value:
    """Base 2. The logarithm of 0 is −∞, so that `1 to log n` is empty for an empty input."""
    return from_floats(_of_non_negative("log", np.log2, value))


def rounded_logarithm(value: Value, up: bool) -> Value:
    if type(value) is int and value > 0:
        return (value - 1).bit_length() if up else value.bit_length() - 1
    if isinstance(value, Ints) and value.within(1, GREATEST):
        above = POWERS_OF_TWO.searchsorted(value.data, side="left" if up else "right")
        return Ints(above if up else above - 1, 0, 63)
    if isinstance(value, Ints) and value.high > 0:
        value = Mixed((value.data > 0).astype(np.uint8), [value, value])
    if isinstance(value, Mixed):
        return by_kind(partial(rounded_logarithm, up=up), value)
    return rounded(logarithm(value), up)


def square_root(value: Value) -> Value:
    return from_floats(_of_non_negative("sqrt", np.sqrt, value))


def rounded_root(value: Value, up: bool) -> Value:
    if not is_integer(value):
        return rounded(square_root(value), up)
    # The float root of a 64-bit integer is at most one too large.
    root = _of_non_negative("sqrt", np.sqrt, value).astype(np.int64)
    root = root - (root * root > raw(value))
    return as_index(root + (root * root < raw(value)) if up else root)


def natural_logarithm(value: Value) -> Value:
    return from_floats(_of_non_negative("ln", np.log, value))


def transcendental(name: str, value: Value) -> Value:
    """`exp`, `sin` or `cos`."""
    data = floats(value, f"{name} needs a number")
    with np.errstate(all="ignore"):
        result = np.asarray({"exp": np.exp, "sin": np.sin, "cos": np.cos}[name](data))
    for code, faulty, verdict in (
        ("type", np.isnan(result), "has no value"),
        ("overflow", (result >= 2.0**63) & np.isfinite(data), "does not fit in 64 bits"),
    ):
        if faulty.any():
            raise PramError(code, f"{name}({show(first_where(faulty, value)[0])}) {verdict}")
    return from_floats(result)


def whole(value: Value, what: str) -> Index:
    """The value if every row is an integer. `what` names it in the error."""
    if type(value) is int or type(value) is Ints:
        return value
    value = first_unlike(value, int)
    if kind(value) is float:
        raise PramError(
            "not-whole",
            f"{what} is {show(value)}, which is not whole",
            hint="round it with ⌊…⌋ or ⌈…⌉, or use div; if the listing takes n to be a power "
            "of two, say so with Require: n = 2^⌊log n⌋",
        )
    raise mismatch(f"{what} must be an integer", value, _INSTEAD.get(kind(value)))
