"""Spots a loop that was written after its statement, as in `B[i] := 0 for all 1 ≤ i ≤ n`.

The parser takes its range for that of a quantifier. A program is refused for it, and a listing from
elsewhere is read as its author meant.
"""

from collections.abc import Set

from pramdsl.syntax.nodes import Expression, Quantifier, names_in


def is_trailing_loop(target: Expression, value: Quantifier, bound: Set[str]) -> bool:
    """Whether the range comes last, and the target needs one of the names that it has `bound`."""
    used = {name.rpartition("_")[2] for name in names_in(target)}
    return value.condition.span.start == value.span.start and not bound.isdisjoint(used)
