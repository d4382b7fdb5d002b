"""Strands that call one procedure, which run as one call in three phases."""

from contextlib import contextmanager
from copy import copy
from functools import cache, partial
from typing import NamedTuple

from pramdsl.syntax import nodes
from tests.reference import calls, expressions, likeness, news, slices, statements, strands, text
from tests.reference.machine import ALWAYS, UNSET, Array, Declaration, Processor
from tests.reference.values import expect


class Pending(NamedTuple):
    """A call that some processors of a strand have reached, and are about to make."""

    strand: int
    statement: nodes.Node
    #: Each processor, and the new one that makes the call for it.
    callers: dict
    procedure: nodes.Procedure
    arguments: list
    places: list
    decided: float


def called(statement):
    """The procedure that a statement does nothing but call, perhaps under an `if`; or None."""
    match statement:
        case nodes.Perform(call=nodes.Call() as call) | nodes.Assign(value=nodes.Call() as call):
            return call.callee if isinstance(call.callee, nodes.ProcedureName) else None
        case nodes.If(then=then, otherwise=otherwise) if len(then) < 2 and len(otherwise) < 2:
            first, *others = map(called, then + otherwise)
            return first if all(other == first for other in others) else None
    return None


def position_of_call(run, holder, strand):
    for position, statement in enumerate(strand.body):
        name = called(statement)
        if name and (len(strand.body) == 1 or text.leads_to(run.procedures, [name], holder)):
            return position
    return None


def units(run, holder, all_strands):
    """The strands by their numbers, with those that call one procedure together."""
    found, joinable = [], {}
    for number, strand in enumerate(all_strands):
        position = position_of_call(run, holder, strand)
        callee = number if position is None else called(strand.body[position])
        if callee not in joinable:
            found.append(joinable.setdefault(callee, {}))
        joinable[callee][number] = strand
        if strand.is_spawned:
            joinable = {callee: joinable[callee]}
    return found


def execute(run, prints, unit, group):
    """`unit` has the strands by their numbers. A spawned call may also be a unit by itself."""
    pending, results = [], {}
    positions = {k: position_of_call(run, group[0].procedure, strand) for k, strand in unit.items()}

    def up_to_call(number):
        body, position = unit[number].body, positions[number] or 0
        statements.block(run, body[:position], group)
        pending.extend(reach(run, prints, unit[number], body[position], group))

    def make_in_turn(lane):
        for batch in lane:
            prints.leaders |= dict.fromkeys((each.strand for each in batch), batch[0].strand)
            make(run, prints, batch, group, results)

    def after_call(number):
        for each in (each for each in pending if each.strand == number):
            finish(run, each, *results[id(each)])
        statements.block(run, unit[number].body[(positions[number] or 0) + 1 :], group)

    def phase(task):
        strands.side_by_side(run, prints, [([number], partial(task, number)) for number in unit])

    phase(up_to_call)
    lanes = likeness.lanes(run, pending)
    tasks = [([each.strand for each in lane[0]], partial(make_in_turn, lane)) for lane in lanes]
    strands.side_by_side(run, prints, tasks)
    if sum(map(len, lanes)) > 1:
        run.features.add("calls apart")
    else:
        prints.leaders |= dict.fromkeys(unit, min(unit))
    phase(after_call)


def reach(run, prints, strand, statement, group):
    """Everything before the call itself. Gives the calls that have been reached."""
    if not group:
        return []
    run.meet(statement, group)
    prints.is_early = strand.is_spawned
    try:
        with run.at(statement), news.rejoining(run, group):
            if not isinstance(statement, nodes.If):
                return [prepared(run, prints.strand, statement, group)]
            passed = run.passing(statement.condition, group)
            sides = (
                (statement.then, passed),
                (statement.otherwise, statements.without(group, passed)),
            )
            return [
                each
                for body, active in sides
                for inner in body
                for each in reach(run, prints, strand, inner, active)
            ]
    finally:
        prints.is_early = False


def prepared(run, number, statement, group):
    is_assigned = isinstance(statement, nodes.Assign)
    run.step(group if is_assigned else [])
    given = calls.prepared(run, statement.value if is_assigned else statement.call, group)
    targets = statements.singles(statement.target) if is_assigned else ()
    places = [statements.place_of(run, target, group) for target in targets]
    callers = {processor: Processor(processor) for processor in group}
    return Pending(number, statement, callers, *given, places, run.decided)


def make(run, prints, team, group, results):
    """One call for all. Leaves in `results` what each pending call's processors get."""
    numbers = {each.callers[p]: each.strand for p in group for each in team if p in each.callers}
    callers, decided = list(numbers), max(each.decided for each in team)
    run.decided = news.passed_on(run, decided, len(team))
    for caller, number in numbers.items() if len(team) > 1 else ():
        caller.strand, caller.crowd = (number + 1,), max(caller.crowd, len(callers))
        caller.cohort = len(callers) if len(group) == 1 else 0
        caller.planned = len(callers) if decided == ALWAYS else 0
    arguments = []
    for column in zip(*(each.arguments for each in team), strict=True):
        as_slices(run, team, column)
        passed = {
            caller: variable
            for each, argument in zip(team, column, strict=True)
            for caller, variable in zip(each.callers.values(), argument.variables, strict=True)
        }
        date = news.passed_on(run, max(argument.date for argument in column), len(team))
        arguments.append(calls.Argument([passed[caller] for caller in callers], date))
    if len(team) > 1:
        prints.callers = numbers
        run.features.add("lock-step")
    try:
        with run.at(team[0].statement), pooled(run, arguments) as keep:
            found, date = calls.invoke(run, callers, team[0].procedure, arguments)
            keep(found)
    finally:
        prints.callers = {}
    if len(team) > 1 and statements.may_halt(run, team[0].statement):
        run.machine.vote([len(callers)], [])
    by_caller = dict(zip(callers, found, strict=True))
    for each in team:
        results[id(each)] = [by_caller[caller] for caller in each.callers.values()], date


def as_slices(run, team, column):
    """Beside a slice, a whole array is passed as the slice of all its cells."""
    if any(isinstance(argument.variables[0].value, slices.View) for argument in column):
        for pending, (variables, _) in zip(team, column, strict=True):
            arrays, run.forks[-1].strand = (
                [variable.value for variable in variables],
                pending.strand,
            )
            date = expressions.size_date(run, pending.statement, list(pending.callers), arrays)
            for variable in variables:
                variable.value = slices.view_of(variable.value, date)


@contextmanager
def pooled(run, arguments):
    """For one call, the arrays that are passed for one parameter are the copies of one variable.

    Gives a function that lets results stay so.
    """
    groups = []
    for variables, _ in arguments:
        group = {v.value.declaration for v in variables if isinstance(v.value, Array)}
        if len(group) > 1:
            joined = group.union(*(earlier for earlier in groups if earlier & group))
            groups = [*(earlier for earlier in groups if not earlier & group), joined]
    pools = {pool_of(run, sources): sources for sources in groups}

    def keep(results):
        twin = cache(copy)
        for result in results:
            if isinstance(array := result.value, Array) and array.declaration in pools:
                result.value = slices.moved(array, twin(slices.root(array)))

    written = {pool: pool.written for pool in pools}
    try:
        yield keep
    finally:
        for pool, sources in pools.items():
            pool.is_held = any(source.is_held for source in sources)
            for source in sources:
                adopt(source)
                if pool.written > written[pool]:
                    source.date, source.written = pool.date, pool.written
                    source.is_counted = pool.is_counted
                    run.changed += [source] * bool(run.forks)
                    run.dated += [source] * (pool in run.dated)


def pool_of(run, sources):
    outer = (source.machine for source in sources if source.machine is not run.machine)
    pool = Declaration(next(outer, run.machine), [])
    pool.variables = [variable for source in sources for variable in source.variables]
    for name in ("date", "written", "bounds_date", "lows_date"):
        setattr(pool, name, max(getattr(source, name) for source in sources))
    pool.is_counted = all(source.is_counted for source in sources)
    adopt(pool)
    return pool


def adopt(declaration):
    for array in declaration.arrays():
        array.declaration = declaration


def finish(run, pending, results, date):
    if not pending.places:
        return
    with run.at(pending.statement), news.rejoining(run, pending.callers):
        expect(all(result.value is not UNSET for result in results))
        columns = ([getattr(r, name) for r in results] for name in ("value", "known", "influence"))
        run.decided, target = pending.decided, pending.statement.target
        found = statements.kept(
            run, target, list(pending.callers), expressions.Traced(*columns, date)
        )
        statements.write(run, pending.places, list(statements.taken_apart(target, found)))
