"""The terms of a wide reduction or quantifier, a piece at a time.

    for 1 ≤ i ≤ n, 1 ≤ j ≤ n pardo
        C[i, j] := sum{A[i, k] · B[k, j] : 1 ≤ k ≤ n}

Here n³ processors take one step, but only n² results are kept. So the processors of the range's
last clause run in pieces, each piece is folded at once, and the memory is that of one piece.

The program must not be able to tell. The terms therefore may make no call and no draw, and take no
step and no charge of their own, and it must not matter which processors meet at a cell: either
concurrent reads are allowed and known to be needed, or the terms read nothing from memory. Where
any of this turns out to fail, nothing has happened yet, and all the processors run together.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NoReturn, TypeVar

from attrs import evolve

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.compiler import symbols_in
from pramdsl.interpreter.known_scalars import RANGED
from pramdsl.interpreter.parallel_ranges import Crowd, Expansion, ParallelRange
from pramdsl.interpreter.ranges import Counting
from pramdsl.interpreter.scope import Scope
from pramdsl.limits import Limits
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.models import Access
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import sets
from pramdsl.values.arithmetic import add
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import take_index, vector
from pramdsl.values.integers import Ints
from pramdsl.values.kind import is_flat
from pramdsl.values.segments import Segments

Term = TypeVar("Term")


class Inseparable(Exception):
    """The pieces might not add up to what the whole gives."""


class Pieces:
    #: The most processors in one piece, whose columns then stay in the processor's cache.
    SIZE = 2**16

    def __init__(self, ranged: ParallelRange, term: nodes.Expression) -> None:
        self._range, self._parts = ranged, (*ranged.filters, term)

    def each(
        self,
        scope: Scope,
        so_far: Expansion,
        crowd: Crowd | None,
        term: Callable[[Scope, Frame], Term],
        fold: Callable[[Expansion, int, Term], None],
    ) -> bool:
        """Take the collective's step in pieces, and give `fold` the terms of each, with their
        number. The result is False, and the machine as it was, if that will not do."""
        machine, ledger = scope.machine, scope.machine.ledger
        if crowd is None or crowd.segments.total <= self.SIZE or machine.observer or machine.fork:
            return False
        if any(map(_has_effects, nodes.walk(self._parts))):
            return False
        is_free = machine.is_checking or self._reads_nothing(scope)
        if not (is_free or machine.rules.reads is Access.CONCURRENT):
            return False
        listener, ledger.on_charge, decided = ledger.on_charge, _refuse_charge, machine.decided
        try:
            for expansion, piece in _cut(so_far, crowd):
                if inner := self._range.complete(scope, expansion, piece, is_piece=True).frame:
                    fold(expansion, inner.size, term(scope, inner))
                if not (is_free or machine.pay.needs.has_concurrent_reads):
                    return False
        except Inseparable:
            return False
        except PramError:
            # Of several faults the whole reports the first, as long as there is room to run it.
            if crowd.segments.total <= Limits().processors:
                return False
            raise
        finally:
            ledger.on_charge, machine.decided = listener, decided
        ledger.step(self._range.inner.site, crowd.segments.total)
        return True

    def _reads_nothing(self, scope: Scope) -> bool:
        """Whether all that the terms name, other than their own variables, is known to all."""
        named = [s for s in symbols_in(*self._parts) if s not in self._range.innermost]
        variables = [scope.variables[symbol] for symbol in named]
        return all(
            is_flat(v.value) and v.in_memory is False and v.date == ALWAYS for v in variables
        )


def _has_effects(node: nodes.Node) -> bool:
    return node.draws or isinstance(node, (*RANGED, nodes.Call, nodes.ProcedureName))


def _refuse_charge(*charge: object) -> NoReturn:
    raise Inseparable


def _cut(so_far: Expansion, crowd: Crowd) -> Iterator[tuple[Expansion, Crowd]]:
    """Whole segments while they fit, and whole starters if they do. A long segment is cut up."""
    frame, offsets, row = crowd.frame, crowd.segments.offsets, 0
    owners = vector(so_far.owners, frame.size)
    while offsets[row] < crowd.segments.total:
        end = max(int(offsets.searchsorted(offsets[row] + Pieces.SIZE, "right")) - 1, row + 1)
        if end < frame.size and owners[row] < owners[end]:
            end = int(owners.searchsorted(owners[end]))
        rows, length = Ints.progression(row, 1, end - row), int(offsets[end] - offsets[row])
        for skipped in range(0, length, Pieces.SIZE):
            ends = offsets[row : end + 1] - offsets[row] - skipped
            segments = Segments.of_offsets(ends.clip(0, Pieces.SIZE))
            source = _part(crowd.source, rows, skipped, segments)
            piece = evolve(crowd, frame=frame.subset(rows), segments=segments, source=source)
            yield evolve(so_far, owners=take_index(so_far.owners, rows)), piece
        row = end


def _part(source: Counting | Sets, rows: Ints, skipped: int, segments: Segments) -> Counting | Sets:
    """What some rows run over, from their item number `skipped` on."""
    if isinstance(source, Counting):
        first, stride = source.at(rows, skipped), take_index(source.stride, rows)
        return evolve(source, first=first, stride=stride, count=segments.sizes)
    owners, places = take_index(rows, segments.owners), add(segments.places(), skipped)
    return sets.of_segments(segments, sets.member(source.take(owners), places))
