"""Sums, products, maxima and minima of each segment, and their prefixes."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.values import order
from pramdsl.values.arithmetic import calculate, floats, from_floats
from pramdsl.values.columns import assemble, split, unmixed
from pramdsl.values.indices import extent, is_integer, raw, vector
from pramdsl.values.integers import GREATEST, LEAST, Index, Ints, Vector, where
from pramdsl.values.kind import Value, keys, kind, take
from pramdsl.values.segments import Segments

#: What each fold gives over nothing.
IDENTITY: dict[str, int | float] = {"sum": 0, "product": 1, "max": -math.inf, "min": math.inf}
SEEKS_GREATEST = {"argmax": True, "argmin": False}


def fold(operator: str, values: Value, segments: Segments, labels: Sequence[Value] = ()) -> Value:
    """Any reduction of each segment to one value.

    `labels` are the variables or subscripts of the values, for `argmin` and `argmax` to give.
    """
    if operator in SEEKS_GREATEST:
        label = labels[0] if len(labels) == 1 else tuple(labels)
        return _best(SEEKS_GREATEST[operator], values, label, segments)
    return _count(values, segments) if operator == "count" else reduce(operator, values, segments)


def _count(values: Value, segments: Segments) -> Value:
    """Every item counts but `false`, whatever kinds stand beside it."""
    if not any(kind(part) is bool for part in unmixed(values)):
        return segments.sizes
    counts = np.ones(segments.total, dtype=np.int64)
    for rows, part in split(values, segments.total):
        if kind(part) is bool:
            counts[rows.selector] = raw(part)
    return reduce("sum", Ints(counts, 0, 1), segments)


def reduce(operator: str, values: Value, segments: Segments) -> Value:
    """The `sum`, `product`, `max` or `min` of each segment."""
    if not segments.total:
        return IDENTITY[operator]
    starts = _starts(segments)
    if operator == "sum":
        folded = _sums(values, segments.total, starts, extent(segments.sizes)[1])
    elif operator == "product":
        folded = _products(values, segments.total, starts)
    else:
        order.check_comparable([values])
        folded = extremes(operator == "max", values, segments.total, starts)
    return _or_if_empty(folded, IDENTITY[operator], segments)


def _best(greatest: bool, values: Value, labels: Value, segments: Segments) -> Value:
    """For each segment, the label of its first greatest or least value, or nil if it has none."""
    if not segments.total:
        return None
    order.check_comparable([values])
    rows = _best_rows(greatest, keys(values, segments.total), _starts(segments))
    return _or_if_empty(take(labels, rows), None, segments)


def _starts(segments: Segments) -> Vector:
    """Where the segments that are not empty begin."""
    starts = segments.offsets[:-1]
    return (
        starts if extent(segments.sizes)[0] else starts[vector(segments.sizes, segments.count) > 0]
    )


def _or_if_empty(folded: Value, nothing: Value, segments: Segments) -> Value:
    """A result for every segment, from those of the segments that are not empty."""
    if segments.count == 1:
        return take(folded, 0)
    if extent(segments.sizes)[0]:
        return folded
    is_full = vector(segments.sizes, segments.count) > 0
    return assemble([(where(is_full), folded), (where(~is_full), nothing)], segments.count)


def _sums(values: Value, size: int, starts: Vector, longest: int) -> Value:
    if not is_integer(values):
        integers, others = _summands(values, size)
        with np.errstate(invalid="ignore"):
            rest = _from_float_sums(np.add.reduceat(others, starts))
        return calculate("+", _sums(integers, size, starts, longest), rest)
    data, low, high = _exact_summands(values, size, longest)
    return _from_exact_sums(np.add.reduceat(data, starts), low, high)


def _summands(values: Value, size: int) -> tuple[Index, Vector]:
    """The integers and the other numbers, each with 0 where the other kind stands.

    They are added apart, so that a fraction or ∞ in one sum rounds no integer of another.
    """
    others = np.broadcast_to(floats(values, "a sum needs numbers"), size).copy()
    integers = np.zeros(size, dtype=np.int64)
    for rows, part in split(values, size):
        if is_integer(part):
            integers[rows.selector], others[rows.selector] = raw(part), 0
    return Ints(integers), others


def _from_float_sums(sums: Vector) -> Value:
    if np.isnan(sums).any():
        raise PramError("type", "a sum of ∞ and -∞ has no value")
    return from_floats(sums)


def _exact_summands(values: int | Ints, size: int, longest: int) -> tuple[Vector, int, int]:
    """The values, as unbounded integers if 64 bits might not do, and bounds on their sums."""
    low, high = extent(values)
    low, high = min(low, low * longest, 0), max(high, high * longest, 0)
    data = vector(values, size)
    return data if low >= LEAST and high <= GREATEST else data.astype(object), low, high


def _from_exact_sums(sums: Vector, low: int, high: int) -> Ints:
    if sums.dtype != object:
        return Ints(sums, low, high)
    for extreme in (sums.min(), sums.max()):
        if not LEAST <= extreme <= GREATEST:
            raise PramError("overflow", f"the sum {extreme} does not fit in 64 bits")
    return Ints(sums.astype(np.int64))


def _products(values: Value, size: int, starts: Vector) -> Value:
    """Exact for a run of integers, and in floats for one that holds any other number."""
    factors = np.broadcast_to(floats(values, "a product needs numbers"), size)
    integers, is_rough = np.ones(size, dtype=np.int64), np.ones(size, dtype=np.bool_)
    for rows, part in split(values, size):
        if is_integer(part):
            integers[rows.selector], is_rough[rows.selector] = raw(part), False
    has_zero, has_infinity, is_rough = (
        np.logical_or.reduceat(mask, starts) for mask in (factors == 0, np.isinf(factors), is_rough)
    )
    if (has_zero & has_infinity).any():
        raise PramError("type", "a product of 0 and ∞ has no value")
    with np.errstate(all="ignore"):
        rough = np.where(has_zero, 0, np.multiply.reduceat(factors, starts))
    wrapped = np.multiply.reduceat(integers, starts)
    # Floats cannot tell which side of 2^63 a product is on, but one just beyond changes its sign.
    is_beyond = (np.abs(rough) > 1.5 * 2**63) | ((wrapped < 0) != (rough < 0))
    if np.where(is_rough, ~(np.abs(rough) < 2.0**63) & ~has_infinity, is_beyond).any():
        hint = "reduce with mod as you go, as reduce(F, A) can, or add logarithms"
        raise PramError("overflow", "the product does not fit in 64 bits", hint=hint)
    exact, others = where(~is_rough), where(is_rough)
    pieces = [(exact, Ints(wrapped[exact.selector])), (others, from_floats(rough[others.selector]))]
    return assemble(pieces, len(starts))


def extremes(greatest: bool, values: Value, size: int, starts: Vector) -> Value:
    """The greatest or least of each run of rows. The runs begin at `starts`, and none is empty."""
    ranked = keys(values, size)
    if ranked is values:
        return Ints(_best_keys(greatest, ranked, starts), ranked.low, ranked.high)
    return take(values, _best_rows(greatest, ranked, starts))


def _best_keys(greatest: bool, ranked: Ints, starts: Vector) -> Vector:
    return (np.maximum if greatest else np.minimum).reduceat(ranked.data, starts)


def _best_rows(greatest: bool, ranked: Ints, starts: Vector) -> Ints:
    """The first row of each run that has the run's greatest or least key."""
    wanted = _best_keys(greatest, ranked, starts).repeat(np.diff(starts, append=ranked.size))
    winners = (ranked.data == wanted).nonzero()[0]
    return Ints(winners[winners.searchsorted(starts)], 0, ranked.size - 1, True)


def scan(operator: str, values: Value, segments: Segments) -> Value:
    """For each row, the `sum`, `max` or `min` of its segment up to and including it."""
    if not segments.total:
        return values
    if operator == "sum":
        return _running_sums(values, segments)
    order.check_comparable([values])
    accumulate = (np.maximum if operator == "max" else np.minimum).accumulate
    if isinstance(values, Ints) and segments.count == 1:
        return Ints(accumulate(values.data), values.low, values.high)
    # With the owner in front, each segment's keys beat all earlier ones, so one pass will do.
    owners = segments.owners
    if isinstance(owners, Ints) and operator == "min":
        owners = Ints(-owners.data, -owners.high, 0)
    ranked = keys((owners, values), segments.total).data
    leaders = np.maximum.accumulate(np.arange(segments.total) * (ranked == accumulate(ranked)))
    return take(values, Ints(leaders, 0, segments.total - 1))


def _running_sums(values: Value, segments: Segments) -> Value:
    size, longest = segments.total, extent(segments.sizes)[1]
    if is_integer(values):
        # The running total may wrap between segments; the differences are exact all the same.
        data, low, high = _exact_summands(values, size, longest)
        sums = data.cumsum()
        if segments.count > 1:
            sums = sums - (sums - data)[segments.offsets[vector(segments.owners, size)]]
        return _from_exact_sums(sums, low, high)
    # Subtracting earlier segments would cost floats their precision, so the gap doubles instead.
    (integers, sums), places, gap = _summands(values, size), segments.places().data, 1
    while gap < longest:
        rows = (places >= gap).nonzero()[0]
        with np.errstate(invalid="ignore"):
            sums[rows] += sums[rows - gap]
        gap *= 2
    return calculate("+", _running_sums(integers, segments), _from_float_sums(sums))
