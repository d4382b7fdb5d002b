"""What is kept of a reduction that runs in pieces: one result for each starter in each piece."""

from __future__ import annotations

from collections.abc import Sequence

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.pieces import Inseparable
from pramdsl.values import folds, sets
from pramdsl.values.arithmetic import subtract, whole
from pramdsl.values.bulk import is_single
from pramdsl.values.columns import concatenate
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import is_integer, take_index
from pramdsl.values.integers import Index, Ints
from pramdsl.values.kind import Value, is_scalar
from pramdsl.values.segments import Segments

#: The fold that joins the results of another, if it is not the same.
_JOINERS = {"count": "sum"}
#: What `argmax` and `argmin` must keep beside their labels.
_MEASURES = {"argmax": "max", "argmin": "min"}


class PartialResults:
    def __init__(self, operator: str) -> None:
        self._operator, self.joiner = operator, _JOINERS.get(operator, operator)
        #: For each piece, a tuple of starters, results and perhaps labels, and its length.
        self._runs: list[tuple[Value, int]] = []
        #: Of the latest piece: its last starter, and whether its terms were integers.
        self._last, self._was_exact = -1, True

    def add(self, owners: Index, size: int, terms: Value, labels: Sequence[Value]) -> None:
        """Raises `Inseparable` if the fold of all the terms at once might differ."""
        operator = self._operator
        first, last = take_index(owners, 0), take_index(owners, size - 1)
        assert isinstance(first, int) and isinstance(last, int)
        # Fractions that are added in another order round differently.
        rounds = operator in ("sum", "product") and not (is_integer(terms) and self._was_exact)
        is_charged = operator == "union" or not (is_scalar(terms) and is_single(terms))
        if (rounds and first == self._last) or is_charged:
            raise Inseparable
        self._last, self._was_exact = last, is_integer(terms)
        segments = Segments.of_owners(subtract(owners, first), size, last - first + 1)
        try:
            kept = [folds.fold(_MEASURES.get(operator, operator), terms, segments)]
            kept += [folds.fold(operator, terms, segments, labels)] if labels else []
        except PramError:
            # A partial sum may overflow where the total does not.
            raise Inseparable from None
        self._runs.append(((Ints.progression(first, 1, segments.count), *kept), segments.count))

    def by_starter(self, starters: int) -> tuple[Sets, list[Value]]:
        """The list of each starter's results, and their labels."""
        columns, size = concatenate(self._runs), sum(length for _, length in self._runs)
        owners, results, *labels = columns if isinstance(columns, tuple) else (0, columns)
        segments = Segments.of_owners(whole(owners, "a starter"), size, starters)
        return sets.of_segments(segments, results), labels
