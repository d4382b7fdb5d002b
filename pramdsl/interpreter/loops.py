"""Sequential loops. Processors leave one at different turns, and wait for each other at its end."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import count

from attrs import evolve, frozen

from pramdsl.interpreter.compiler import Context, Execute, compile_statement, named_by, symbol_of
from pramdsl.interpreter.control import compile_branch, compile_turn
from pramdsl.interpreter.expressions import compile_decision
from pramdsl.interpreter.known_scalars import compile_origin
from pramdsl.interpreter.lone.attempt import Shortcut
from pramdsl.interpreter.lone.drafts import scalars_from
from pramdsl.interpreter.loop_warnings import compile_warnings
from pramdsl.interpreter.news import compile_operand_date, decide, rejoining
from pramdsl.interpreter.ranges import (
    as_count,
    compile_collection,
    compile_counting,
    compile_range_date,
    match,
    may_search,
    reads_members,
    variables_of,
)
from pramdsl.interpreter.scope import Scope, Variable, is_array
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import sets
from pramdsl.values.arithmetic import whole
from pramdsl.values.indices import extent, raw, take_index
from pramdsl.values.integers import Index
from pramdsl.values.kind import Value, take


def _with_breaks(loop: Execute, node: nodes.Statement) -> Execute:
    def execute(scope: Scope, frame: Frame) -> Frame | None:
        scope.breaks.append([])
        finished = loop(scope, frame)
        return frame.rejoin([finished, *scope.breaks.pop()])

    return rejoining(execute, node)


@compile_statement.register(nodes.While)
@compile_statement.register(nodes.Repeat)
def _conditional(node: nodes.While | nodes.Repeat, context: Context) -> Execute:
    tests_first = isinstance(node, nodes.While)
    condition = node.condition if isinstance(node, nodes.While) else node.until
    step, test = context.step(), compile_decision(condition, context)
    turn, site, shortcut = compile_turn(node.body, context), context.site, Shortcut(node, context)

    def loop(scope: Scope, frame: Frame) -> Frame | None:
        finished: list[Frame | None] = []
        active = frame if tests_first else turn(scope, frame)
        for number in count():
            if active is None:
                break
            if number == Shortcut.WARM_UP and (last := shortcut.finish(scope, active)):
                return last(scope, active)
            step(scope, active)
            leaves = test(scope, active) ^ tests_first
            staying = active.where(leaves ^ True)
            if staying is not active:
                finished.append(active.where(leaves))
            if staying is None:
                break
            scope.machine.ledger.turn(site)
            active = turn(scope, staying)
        return frame.rejoin(finished)

    return _with_breaks(loop, node)


@compile_statement.register(nodes.For)
def _for(node: nodes.For, context: Context) -> Execute:
    context = context.counting(node)
    loop = compile_turn(node.body, context)
    for k, clause in reversed(list(enumerate(node.range))):
        if isinstance(clause, nodes.Where):
            loop = compile_branch(clause.condition, loop, None, context)
            continue
        rest = evolve(node, range=node.range[k:])
        turns = _Turns(
            loop, context, variables_of(clause)[0], may_search(rest), Shortcut(rest, context)
        )
        if isinstance(clause := as_count(clause), nodes.Count):
            loop = _counted(clause, turns, context)
        else:
            loop = _enumerated(clause, turns, context)
    return _with_breaks(loop, node)


@frozen(eq=False)
class _Turns:
    """The turns of one clause of a `for`."""

    turn: Execute
    context: Context
    #: Its first variable, by which the tariff knows it.
    symbol: nodes.Symbol
    may_search: bool
    shortcut: Shortcut

    def take(
        self,
        scope: Scope,
        frame: Frame,
        counts: Index,
        bind: Callable[[Frame, Index, int], None],
        values: Callable[[int], Iterable[Value]],
    ) -> Frame | None:
        """`bind` gets the active processors, their places and the turn. If there is only one
        processor, `values` gives what its variable is from some turn on."""
        finished: list[Frame | None] = []
        active, site, ledger = frame, self.context.site, scope.machine.ledger
        places: Index = frame.places_of(frame) if frame.size > 1 else 0
        shortest, longest = extent(counts)
        for number in range(longest):
            if number == Shortcut.WARM_UP and (last := self.shortcut.finish(scope, frame, values)):
                return last(scope, frame)
            if number >= shortest:
                done = raw(take_index(counts, places)) <= number
                finished.append(active.where(done))
                staying = active.where(done ^ True)
                if staying is None:
                    return frame.rejoin(finished)
                active, places = staying, frame.places_of(staying)
            ledger.turn(site)
            if self.may_search:
                ledger.open(site)
                scope.machine.pay.for_idle_turn(self.symbol, active.size)
            bind(active, places, number)
            survivors = self.turn(scope, active)
            if survivors is None:
                return frame.rejoin(finished)
            if survivors is not active:
                active, places = survivors, frame.places_of(survivors)
        return frame.rejoin([*finished, active])


def _counted(clause: nodes.Count, turns: _Turns, context: Context) -> Execute:
    (symbol,), evaluate = variables_of(clause), compile_counting(clause, context)
    origin, warn = compile_origin(clause.start, clause.stride), compile_warnings(clause)
    date, count_date = compile_operand_date(clause.start, clause.stride), compile_range_date(clause)

    def execute(scope: Scope, frame: Frame) -> Frame | None:
        counting, in_memory = evaluate(scope, frame), origin(scope, frame)
        if warn:
            warn(scope, frame, counting)
        first, stride = counting.first, counting.stride
        decide(scope, frame, count_date)
        variable = scope.variables[symbol] = Variable(frame.team, date=date(scope, frame))
        variable.set(frame.rows, 0, in_memory)

        def bind(active: Frame, places: Index, number: int) -> None:
            if type(first) is int and type(stride) is int:
                variable.value, variable.seen_by = first + number * stride, None
            else:
                variable.set(active.rows, counting.at(places, number), take(in_memory, places))

        return turns.take(scope, frame, counting.count, bind, counting.values)

    return execute


def _enumerated(clause: nodes.Members, turns: _Turns, context: Context) -> Execute:
    symbols, evaluate = variables_of(clause), compile_collection(clause, context, is_parallel=False)
    name, dating = named_by(clause.collection), compile_range_date(clause)

    def execute(scope: Scope, frame: Frame) -> Frame | None:
        (collection, operand), machine = evaluate(scope, frame), scope.machine
        date = max(dating(scope, frame), operand.date)
        operand.put_in_order(machine, frame.size)
        decide(scope, frame, lambda scope, frame: date)
        since = machine.ledger.time if reads_members(clause) else date
        variables = [Variable(frame.team, in_memory=True, date=since) for _ in symbols]
        scope.variables.update(zip(symbols, variables, strict=True))
        # Processors that walk one set or array side by side read the same member in each turn.
        owners = frame.rows
        if is_array(collection):
            owners = collection.index
            machine.notice_array(collection, frame, clause.collection.span)
        elif name:
            owners = scope.variables[symbol_of(name)].owners(frame)

        def bind(active: Frame, places: Index, number: int) -> None:
            walked = operand.take(places)
            # Slices that are not the same may still have their next cell in common.
            cells = operand.slots and sets.member(evolve(walked, members=operand.slots), number)
            readers = take_index(owners, places) if cells is None else whole(cells, "a slot")
            machine.pay.for_shared_member(readers, active.size)
            values = match(clause.pattern, sets.member(walked, number), scope.run)
            for variable, value in zip(variables, values, strict=True):
                variable.set(active.rows, value, True)

        members = partial(scalars_from, operand.members, operand.segments.total)
        return turns.take(scope, frame, operand.sizes, bind, members)

    return execute
