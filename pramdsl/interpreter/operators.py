"""What each operator of the vocabulary does with numbers, sets, graphs, pairs and arrays."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from pramdsl.interpreter import algebra, graphs
from pramdsl.interpreter.joins import plus_plus
from pramdsl.interpreter.operands import Operand
from pramdsl.interpreter.scope import is_array
from pramdsl.machine.memory import Machine
from pramdsl.machine.slices import View
from pramdsl.values import arithmetic, bits, order, sets
from pramdsl.values.arithmetic import add
from pramdsl.values.bulk import bulk, extra, extra_leaves, is_single
from pramdsl.values.characters import Characters
from pramdsl.values.columns import Mixed, by_kind, split
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import is_integer, raw
from pramdsl.values.integers import Index, Vector
from pramdsl.values.kind import PLAIN, Value, is_scalar, is_uniform, kind, take
from pramdsl.values.truth import as_truth


def calculate(machine: Machine, symbol: str, left: Value, right: Value, rows: int) -> Value:
    """`left symbol right`, for `+ - * / ^ div mod`. Minus also takes one set from another."""
    if symbol == "-" and isinstance(left, (Sets, tuple)):
        return combine(machine, symbol, left, right, rows)
    return arithmetic.calculate(symbol, left, right)


def bitwise(machine: Machine, symbol: str, left: Value, right: Value, rows: int) -> Value:
    """`left symbol right`, for `xor & bitor`. Beside a truth value, 0 and 1 are conditions."""
    if isinstance(left, Mixed) or isinstance(right, Mixed):
        return by_kind(partial(bitwise, machine, symbol), left, right, sized=True)
    if bool in (kind(left), kind(right)):
        truth: bool | Vector = bits.BITWISE[symbol](as_truth(left), as_truth(right))
        return truth
    return bits.bitwise(symbol, left, right)


def shift(machine: Machine, symbol: str, left: Value, right: Value, rows: int) -> Value:
    return bits.shift(symbol, left, right)


def combine(machine: Machine, symbol: str, left: Value, right: Value, rows: int) -> Value:
    """`left symbol right`, for `∪ ∩ -`."""
    if graphs.is_graph(left) and not (symbol == "∪" and _is_new_member(left, right, rows)):
        return graphs.combine(machine, symbol, left, right, rows)
    if symbol == "∪" and isinstance(left, tuple):
        left, right = right, left
    whole = algebra.as_set(left, f"{symbol} needs sets")
    return algebra.OPERATIONS[symbol](machine, whole, as_part(symbol, whole, right, rows), rows)


def _is_new_member(pair: tuple[Sets, Sets], whole: Value, rows: int) -> bool:
    """Whether `pair ∪ whole` adds a pair of sets of numbers, which is no graph, to a set."""
    if not isinstance(whole, Sets) or (whole.segments.total and is_integer(whole.members)):
        return False
    return is_integer(pair[1].members) and sets.total(pair[1].sizes, rows) > 0


def as_part(symbol: str, whole: Sets, part: Value, rows: int) -> Sets:
    """The right operand of `whole symbol part`, where a bare tuple is the set of itself."""
    if isinstance(part, tuple):
        return sets.singletons(as_member_of(whole, part, rows), rows)
    return algebra.as_set(part, f"{symbol} needs sets")


def as_member_of(whole: Sets, item: Value, rows: int) -> Value:
    """Papers write the edge {u, v} as (u, v) too, so among edges a pair means an edge."""
    is_pair = isinstance(item, tuple) and len(item) == 2 and not graphs.is_graph(item)
    if is_pair and isinstance(whole.members, Sets) and whole.segments.total:
        return sets.literal(graphs.ends(item), rows)
    return item


def relate(machine: Machine, symbol: str, left: Value, right: Value, rows: int) -> bool | Vector:
    """`left symbol right`, for `∈ ∉ ⊆ ⊈ ⊂ ⊇ ⊃`."""
    if symbol in "∈∉":
        return _is_member(machine, left, right, rows) ^ (symbol == "∉")
    if symbol in "⊇⊃":
        left, right = right, left
    pairs = [(left, right)]
    if graphs.is_graph(left) and graphs.is_graph(right):
        pairs = list(
            zip(*(graphs.parts(machine, side, rows) for side in (left, right)), strict=True)
        )
    inside: bool | Vector = True
    smaller: bool | Vector = False
    for pair in pairs:
        part, whole = (algebra.as_set(side, f"{symbol} needs sets") for side in pair)
        algebra.charge_overlap(machine, part, whole, rows)
        inside = inside & sets.is_subset(part, whole, rows)
        smaller = smaller | (raw(part.sizes) < raw(whole.sizes))
    return inside & smaller if symbol in "⊂⊃" else inside ^ (symbol == "⊈")


def _is_member(machine: Machine, item: Value, collection: Value, rows: int) -> bool | Vector:
    if is_array(collection):
        cells = Operand.of(machine, collection, rows, "∈")
        machine.pay.for_finding_value(bulk(cells), rows)
        size, count = cells.segments.total, cells.segments.count
        whole = sets.build(cells.segments.owners, (cells.members,), size, count)
        whole, item = whole.take(cells.index), (item,)
    else:
        whole = algebra.as_set(collection, "∈ needs a set on its right")
        machine.pay.for_membership(add(extra(item, rows), 1), bulk(whole), rows)
        item = as_member_of(whole, item, rows)
    if is_uniform(item) and is_uniform(whole):
        return bool(sets.contains(whole, item, 1)[0])
    return sets.contains(whole, item, rows)


def compare(machine: Machine, symbol: str, left: Value, right: Value, rows: int) -> Value:
    """`left symbol right`, for `= ≠ < ≤ > ≥`. Two arrays are equal if all their cells are."""
    if isinstance(left, Characters) and isinstance(right, Characters):
        left, right = left.code, right.code
    if type(right) in PLAIN:
        return order.compare(symbol, left, right, rows)
    if is_array(left) and is_array(right) and symbol in "=≠":
        by_place = any(isinstance(side, View) for side in (left, right))
        (left, size), (right, other) = (_cells(machine, a, rows, by_place) for a in (left, right))
        machine.pay.for_equal_arrays(size, other, rows)
    elif isinstance(left, Sets) or not is_single(left):
        _charge_comparison(machine, left, right, rows)
        if (leaves := extra_leaves(left, rows)) != 0:
            fewer = order.extreme(False, leaves, extra_leaves(right, rows), rows)
            algebra.charge_leaves(machine, arithmetic.whole(fewer, "a size"), rows)
    return order.compare(symbol, left, right, rows)


def _cells(machine: Machine, array: Value, rows: int, by_place: bool) -> tuple[Sets, Index]:
    """An array as the set of its (subscripts, value), and the items that they count as.

    A slice has no subscripts of its own making, so beside one they are counted from the first.
    """
    operand = Operand.of(machine, array, rows, "=")
    cells = tuple(operand.offsets() if by_place else operand.subscripts or ()), operand.members
    return Sets(operand.segments, cells, operand.index), bulk(operand)


def _charge_comparison(machine: Machine, left: Value, right: Value, rows: int) -> None:
    """Charge for the sets, if any, that a comparison has to go through."""
    if isinstance(left, Sets) and isinstance(right, Sets):
        if sets.total(left.sizes, rows) and sets.total(right.sizes, rows):
            algebra.charge_overlap(machine, left, right, rows)
    elif isinstance(left, tuple) and isinstance(right, tuple):
        for a, b in zip(left, right, strict=False):
            _charge_comparison(machine, a, b, rows)
    elif not (is_scalar(left) or is_scalar(right)):
        mixed = left if isinstance(left, Mixed) else right
        for places, _ in split(mixed, rows) if isinstance(mixed, Mixed) else ():
            _charge_comparison(machine, take(left, places), take(right, places), places.size)


#: The function of each operator that stands between two operands.
FUNCTIONS: dict[str, Callable[[Machine, str, Value, Value, int], Value]] = {
    **dict.fromkeys(arithmetic.ON_INTEGERS, calculate),
    "++": plus_plus,
    **dict.fromkeys(("xor", "&"), bitwise),
    **dict.fromkeys(("<<", ">>"), shift),
    **dict.fromkeys("∪∩", combine),
    **dict.fromkeys(order.RELATIONS, compare),
    **dict.fromkeys("∈∉⊆⊈⊂⊇⊃", relate),
}
