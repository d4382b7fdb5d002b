"""Who wins an arbitrary write. A program for such a model must be right whoever does."""

from __future__ import annotations

import numpy as np
from attrs import define

from pramdsl.diagnostics import PramError
from pramdsl.values.integers import Vector

#: What `--winner` takes. The first is the default, which draws from the seed at each write.
WINNER_RULES = ("random", "first", "last", "fixed")


@define
class Arbiter:
    rule: str = "random"
    seed: int = 0
    #: Some write has had rivals whose values differ, so another rule might change the run.
    has_decided: bool = False

    def __attrs_post_init__(self) -> None:
        if self.rule not in WINNER_RULES:
            hint = f"the winners are {', '.join(WINNER_RULES)}"
            raise PramError("input", f"there is no winner called {self.rule!r}", hint=hint)

    def priorities(self, cells: Vector, random: np.random.Generator) -> Vector:
        """A rank for each writer, given the cell of each. At each cell the least rank wins."""
        rows = np.arange(len(cells))
        match self.rule:
            case "first":
                return rows
            case "last":
                return rows[::-1]
            case "fixed":
                # The same rivals get the same winner each time, but two cells need not agree.
                orders = _scrambled(cells ^ (self.seed % 2**31 << 31))
                return _scrambled(orders ^ rows).argsort().argsort()
        return random.permutation(len(cells))


def _scrambled(numbers: Vector) -> Vector:
    """A hash of each number: the finaliser of SplitMix64, less one bit so that it is positive."""
    bits = numbers.astype(np.uint64)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits = (bits ^ bits >> np.uint64(shift)) * np.uint64(factor)
    return ((bits ^ bits >> np.uint64(31)) >> np.uint64(1)).astype(np.int64)
