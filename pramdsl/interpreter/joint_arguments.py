"""The arguments of several calls, as the arguments of one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from pramdsl.diagnostics import Span
from pramdsl.interpreter.calls import Argument, Routine
from pramdsl.interpreter.news import passed_on
from pramdsl.interpreter.operands import as_view
from pramdsl.interpreter.scope import Scope, Traced, is_array
from pramdsl.machine.arrays import Array
from pramdsl.machine.cell_faults import check_fit
from pramdsl.machine.footprints import Verb
from pramdsl.machine.memory import Machine
from pramdsl.machine.pools import drain, in_pool, pool_of
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import View, has_fixed_size
from pramdsl.values.arithmetic import add
from pramdsl.values.columns import assemble
from pramdsl.values.indices import scatter_ints
from pramdsl.values.integers import Index, Ints
from pramdsl.values.kind import Piece, is_uniform


def rivals(calls: Sequence[list[Argument]]) -> dict[int, list[Array]]:
    """The groups of arrays that must share a pool, each by the place of one of its parameters."""
    groups: dict[int, list[Array]] = {}
    for place, arguments in enumerate(zip(*calls, strict=True)):
        group = dict.fromkeys(g.value.target for g, _ in arguments if is_array(g.value))
        if len(group) > 1:
            for other in [k for k, earlier in groups.items() if group.keys() & earlier]:
                group |= dict.fromkeys(groups.pop(other))
            groups[place] = list(group)
    return groups


def sliced(
    machine: Machine, calls: Sequence[tuple[Frame, list[Argument], Span]]
) -> Iterator[list[Argument]]:
    """The arguments of each call, with a view for a whole array wherever another call has one."""
    views = {
        place: given.value
        for _, arguments, _ in calls
        for place, (given, _) in enumerate(arguments)
        if isinstance(given.value, View)
    }
    for frame, arguments, span in calls:
        found = list(arguments)
        for place, (given, holder) in enumerate(arguments):
            if place in views and is_array(whole := given.value):
                if not has_fixed_size(whole):
                    machine.touch(Verb.MEASURE, whole.target, whole.index, frame, span)
                view = as_view(machine, whole, frame.size, len(views[place].axes))
                found[place] = given._replace(value=view), holder
        yield found


@contextmanager
def joined(
    routine: Routine, scope: Scope, calls: list[tuple[Ints, list[Argument]]]
) -> Iterator[list[Argument]]:
    """`calls` has the arguments of each call, and its rows among the processors of all."""
    places, arguments = zip(*calls, strict=True)
    with ExitStack() as stack:
        pools: dict[Array, Array] = {}
        for place, group in rivals(arguments).items():
            name = routine.parameters[place].name
            pools |= dict.fromkeys(group, stack.enter_context(_pooled(scope, name, group)))
        yield [_join(scope, places, each, pools) for each in zip(*arguments, strict=True)]


@contextmanager
def _pooled(scope: Scope, name: str, sources: list[Array]) -> Iterator[Array]:
    """A pool that takes the place of its sources, also under the names that all procedures see."""
    pool, fork = pool_of(name, sources), scope.machine.fork
    fresh, since = [source for source in sources if not source.is_held], pool.written
    for source in fresh:
        scope.hold(source)
    # The ledger goes on counting the sources' cells, and the pool's only as they come and go.
    pool.is_held = True
    renamed = {
        variable: variable.value
        for variable in scope.run.inputs.values()
        if is_array(variable.value) and variable.value.target in pool.sources
    }
    for variable, handle in renamed.items():
        variable.value = in_pool(handle, pool)
    if fork:
        fork.names[pool] = name
    try:
        yield pool
    finally:
        for variable, handle in renamed.items():
            variable.value = handle
        if fork:
            fork.dissolve(pool)
        drained = list(drain(pool, since))
        for source in fresh:
            scope.let_go(source)
        pool.is_held = len(fresh) < len(sources)
    for source, contents in drained:
        check_fit(source, contents)


def _join(
    scope: Scope,
    places: Sequence[Ints],
    arguments: Sequence[Argument],
    pools: dict[Array, Array],
) -> Argument:
    given, holders = zip(*arguments, strict=True)
    values = [
        in_pool(value, pools[value.target]) if is_array(value) and value.target in pools else value
        for value, _, _ in given
    ]
    value = _interleave(list(zip(places, values, strict=True)))
    in_memory = _interleave([(k, each.in_memory) for k, each in zip(places, given, strict=True)])
    date = passed_on(scope.machine, max(each.date for each in given), len(given))
    return Traced(value, in_memory, date), _holders(scope, places, holders)


def _interleave(pieces: list[Piece]) -> Any:
    first = pieces[0][1]
    if is_uniform(first) and all(value is first for _, value in pieces):
        return first
    return assemble(pieces, sum(rows.size for rows, _ in pieces))


def _holders(scope: Scope, places: Sequence[Ints], holders: Sequence[Index | None]) -> Index | None:
    """Whose sets a parameter names. One that was computed belongs to its own caller alone."""
    if all(holder is None for holder in holders):
        return None
    pieces = [
        (rows, add(rows, scope.run.numbered) if holder is None else holder)
        for rows, holder in zip(places, holders, strict=True)
    ]
    size = sum(rows.size for rows in places)
    scope.run.numbered += size
    return scatter_ints(pieces, size)
