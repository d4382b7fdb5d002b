"""The processors that the range of a pardo or of a collective starts."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from attrs import define

from pramdsl.interpreter.compiler import Context, located
from pramdsl.interpreter.expressions import compile_decision
from pramdsl.interpreter.news import passed_on
from pramdsl.interpreter.operands import Operand
from pramdsl.interpreter.ranges import (
    Counting,
    as_count,
    compile_collection,
    compile_counting,
    compile_range_date,
    match,
    reads_members,
    variables_of,
)
from pramdsl.interpreter.scope import Scope, Variable
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import sets
from pramdsl.values.arithmetic import whole
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import bounds_of, extent, take_index
from pramdsl.values.integers import Index, Ints, naturals
from pramdsl.values.kind import Value, reference_rows, take
from pramdsl.values.order import extreme
from pramdsl.values.segments import Segments


@define(eq=False)
class Crowd:
    """The processors that one clause has called up, before they have their variables."""

    #: Those that called them up, and a segment of new ones for each.
    frame: Frame
    segments: Segments
    source: Counting | Sets
    #: The date of their variables, and whether their number was known all along.
    date: int
    is_planned: bool

    def items(self) -> Value:
        """What the clause gives each of them."""
        if isinstance(self.source, Counting):
            return self.source.all(self.segments)
        return sets.flatten(self.source, self.frame.size)[1]


@define(eq=False)
class Expansion:
    """The processors of a parallel range, as far as its clauses have been applied."""

    #: None if the range is empty for everybody.
    frame: Frame | None
    #: For each of them, the place of its starter among the processors that reached the range.
    owners: Index
    starters: int
    #: In a collective, the most processors that each starter had after any clause.
    widths: Index = 0
    #: The values that the last clause of a collective bound, before it took them apart.
    items: Value = None
    #: The most processors that any clause has started, and any that runs over a set or an array.
    crowd: int = 0
    members: int = 0


class ParallelRange:
    """Each filter of a pardo is a step. A collective takes one step when its last clause has
    started its processors, and that step covers the filters after it and its own expression.

    The range is a decision, which the caller must end with `rejoining`. If it `is_ordered`, its
    processors need to know which of them comes after which.
    """

    def __init__(
        self, clauses: nodes.Range, context: Context, is_collective: bool, is_ordered: bool = False
    ) -> None:
        last = max(k for k, clause in enumerate(clauses) if not isinstance(clause, nodes.Where))
        self._is_collective, self._step = is_collective, context.step()
        stages: list[_Start | _Filter] = []
        for k, clause in enumerate(clauses):
            if isinstance(clause, nodes.Where):
                stages.append(_Filter(clause, context, is_step=not is_collective or k < last))
            else:
                stages.append(start := _Start(clause, context, is_collective, is_ordered))
                context = context.inside(*start.symbols)
        #: The filters that follow the last clause.
        self.filters = clauses[last + 1 :]
        self._earlier, self._last, self._later = stages[:last], start, stages[last + 1 :]
        #: The context within the range, the variables that it binds, and those of its last clause.
        self.inner, self.innermost = context, start.symbols
        self.symbols = [s for each in stages if isinstance(each, _Start) for s in each.symbols]

    def expand(self, scope: Scope, frame: Frame) -> Expansion:
        return self.complete(scope, *self.call_up(scope, frame))

    def call_up(self, scope: Scope, frame: Frame) -> tuple[Expansion, Crowd | None]:
        """Go as far as to know the processors of the last clause, and to pay for them."""
        so_far = Expansion(frame, naturals(frame.size) if frame.size > 1 else 0, frame.size)
        for stage in self._earlier:
            stage.apply(scope, so_far)
        return so_far, self._last.call_up(scope, so_far)

    def complete(
        self, scope: Scope, so_far: Expansion, crowd: Crowd | None, is_piece: bool = False
    ) -> Expansion:
        """Go on from there. A crowd that `is_piece` of a larger one takes no step of its own."""
        if crowd:
            inner, items = self._last.enter(scope, so_far, crowd)
            if self._is_collective and not is_piece:
                so_far.items = items
                self._step(scope, inner)
            for stage in self._later:
                stage.apply(scope, so_far)
        return so_far


class _Filter:
    def __init__(self, clause: nodes.Where, context: Context, is_step: bool) -> None:
        self._step = context.step() if is_step else None
        self._test = compile_decision(clause.condition, context)

    def apply(self, scope: Scope, so_far: Expansion) -> None:
        if (frame := so_far.frame) is None:
            return
        if self._step:
            self._step(scope, frame)
        kept = so_far.frame = frame.where(self._test(scope, frame))
        if kept is None:
            so_far.owners = 0
        elif kept is not frame:
            places = frame.places_of(kept)
            so_far.owners = take_index(so_far.owners, places)
            so_far.items = take(so_far.items, places)


class _Start:
    def __init__(
        self,
        clause: nodes.Count | nodes.Members,
        context: Context,
        is_collective: bool,
        is_ordered: bool,
    ) -> None:
        clause = as_count(clause)
        self.symbols = variables_of(clause)
        self._is_collective, self._is_ordered = is_collective, is_ordered
        self._pattern = clause.variable if isinstance(clause, nodes.Count) else clause.pattern
        self._offer = located(clause.span, _compile_offer(clause, context))
        self._dating, self._is_from_memory = compile_range_date(clause), reads_members(clause)

    def apply(self, scope: Scope, so_far: Expansion) -> None:
        if crowd := self.call_up(scope, so_far):
            self.enter(scope, so_far, crowd)

    def call_up(self, scope: Scope, so_far: Expansion) -> Crowd | None:
        if (frame := so_far.frame) is None:
            return None
        (source, segments), machine = self._offer(scope, frame), scope.machine
        date = machine.decided
        if isinstance(source, Operand):
            date = max(date, source.date)
            so_far.members = max(so_far.members, segments.total)
            if self._is_ordered and segments.total:
                source.put_in_order(machine, frame.size)
        if not segments.total:
            if self._is_ordered:
                # That a new array has no cells is news as much as any other size.
                machine.decided = max(date, self._dating(scope, frame))
            so_far.frame, so_far.owners = None, 0
            return None
        if (date := max(date, self._dating(scope, frame))) != ALWAYS:
            wake(scope, segments, date)
            machine.decided = passed_on(machine, date, extent(segments.sizes)[1])
        if segments.total > so_far.crowd:
            so_far.crowd = segments.total
        if self._is_collective:
            _widen(so_far, segments)
        since = machine.ledger.time if self._is_from_memory else machine.decided
        return Crowd(frame, segments, source, since, date == ALWAYS)

    def enter(self, scope: Scope, so_far: Expansion, crowd: Crowd) -> tuple[Frame, Value]:
        """Give the new processors their variables, and make them the active ones."""
        inner, items = crowd.frame.expand(crowd.segments), crowd.items()
        team = inner.team
        team.planned = inner.size if crowd.is_planned else 0
        if isinstance(crowd.source, Operand) and crowd.source.array:
            team.may_have_twins = True
            team.is_scattered |= crowd.source.is_sparse
        for k, value in enumerate(match(self._pattern, items, scope.run)):
            symbol = self.symbols[k]
            scope.variables[symbol] = Variable(team, value, reference_rows(value), crowd.date)
            team.loop_variables[symbol.name] = value
        so_far.frame, so_far.owners = inner, take_index(so_far.owners, crowd.segments.owners)
        return inner, items


def _compile_offer(
    clause: nodes.Count | nodes.Members, context: Context
) -> Callable[[Scope, Frame], tuple[Counting | Operand, Segments]]:
    """What a clause runs over, and a segment of new processors for each active one."""
    if isinstance(clause, nodes.Count):
        count = compile_counting(clause, context)

        def numbers(scope: Scope, frame: Frame) -> tuple[Counting, Segments]:
            counting = count(scope, frame)
            return counting, start(scope, counting.count, frame.size)

        return numbers
    collect = compile_collection(clause, context, is_parallel=True)

    def members(scope: Scope, frame: Frame) -> tuple[Operand, Segments]:
        _, operand = collect(scope, frame)
        return operand, start(scope, operand.sizes, frame.size)

    return members


def _widen(expansion: Expansion, segments: Segments) -> None:
    sizes = segments.sizes
    if expansion.widths == 0 and segments.count == expansion.starters:
        expansion.widths = sizes
        return
    by_starter = Segments.of_owners(expansion.owners, segments.count, expansion.starters)
    sizes = Segments.of_offsets(segments.offsets[by_starter.offsets]).sizes
    expansion.widths = whole(extreme(True, expansion.widths, sizes, expansion.starters), "a size")


def start(scope: Scope, counts: Index, rows: int) -> Segments:
    """Segments of new processors, if the limit allows so many."""
    limits = scope.machine.limits
    if bounds_of(counts)[1] * rows > limits.processors:
        total = counts.data.sum(dtype=np.float64) if isinstance(counts, Ints) else counts * rows
        limits.check("processors", int(total), "this starts {} processors")
    return Segments.of_sizes(counts, rows)


def wake(scope: Scope, segments: Segments, date: int) -> None:
    """New processors must learn that they are wanted, if news of this date has decided so."""
    scope.machine.pay.for_starting(segments.sizes, segments.count, date)
