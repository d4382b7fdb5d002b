"""Dates: how long ago a value came out of memory, and so how many processors can know it.

Without concurrent reads, the number of processors that know something at most doubles in a step.
A value that was read t steps ago can have reached 2^t of them, and a larger crowd has to wait for
the last rounds of a broadcast. What follows from constants and known inputs has the date `ALWAYS`.

A value also tells what the branches around it decided. Each of these spreads a cell, and pays:

    for j = x to x pardo                  for j = 1 to n pardo
        for i = 1 to n pardo                  if H[j] = 1 then y := j
            B[i] := j                     for i = 1 to n pardo B[i] := y

`Machine.decided` is therefore the date of the latest decision that set the active processors apart
from others. A decision of a lone processor is not dated: it is the manual's one exception.

All the copies of a variable have one date, the latest of any.

The result of a collective starts to spread when the collective begins. The terms of a series
that makes calls are started as the processors of a range are. An assignment in a procedure never
makes a variable that it shares with the main body known again, nor its news older.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from pramdsl.interpreter.compiler import Result, named_by, symbol_of, symbols_in, unchain
from pramdsl.interpreter.known_scalars import FETCHED, compile_origin, is_noted, sources_of
from pramdsl.interpreter.scope import InMemory, Scope, Variable, is_array
from pramdsl.machine.charges import rounds
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import date_of
from pramdsl.syntax import nodes
from pramdsl.values.compounds import Graph, Handle, Sets
from pramdsl.values.indices import all_distinct
from pramdsl.values.kind import PLAIN, is_flat, reference_rows
from pramdsl.values.masks import some

#: The date of an expression. Call it right after evaluating, in the same frame.
Dating: TypeAlias = Callable[[Scope, Frame], int]

_Action: TypeAlias = Callable[[Scope, Frame], Result]

#: The collectives whose values depend on nothing but the names and calls in their text.
_PLAIN = (nodes.Filter, nodes.Comprehension, nodes.Reduction, nodes.Quantifier)


def compile_date(node: nodes.Expression) -> Dating:
    """The date of a value. For a set or an array that is only named, also as a part of a tuple,
    it is that of its size."""
    if isinstance(node, nodes.TupleOf):
        parts = [compile_date(part) for part in node.parts]
        return lambda scope, frame: max([part(scope, frame) for part in parts])
    name = named_by(node)
    if name is None:
        return compile_operand_date(node)
    symbol = symbol_of(name)
    return lambda scope, frame: _date_of(scope, scope.variables[symbol], frame)


def compile_source(node: nodes.Expression) -> Callable[[Scope, Frame], tuple[InMemory, int]]:
    """Where a value lies, and its date. Call it once, right after evaluating."""
    origin, date = compile_origin(node), compile_date(node)
    sources = list(sources_of(node, (*FETCHED, nodes.Subscript)))
    cells = [unchain(each)[0] for each in sources if isinstance(each, nodes.Subscript)]
    base = cells[0].symbol if cells and isinstance(cells[0], nodes.Name) else None
    if any(map(is_noted, node.walk())):
        base = None

    def source(scope: Scope, frame: Frame) -> tuple[InMemory, int]:
        # Nothing that a lone processor knows is newer than a cell that it has just read. This
        # spares most turns of a sequential loop the walk through their variables.
        if base and frame.size == 1 and isinstance(scope.variables[base].value, Handle):
            return True, scope.machine.ledger.latest
        return origin(scope, frame), date(scope, frame)

    return source


def compile_operand_date(*parts: nodes.Expression | None) -> Dating:
    """The date of what is computed from `parts`. Memory is as new as the latest step."""
    sources = [source for part in parts if part for source in sources_of(part, FETCHED)]
    collectives = [_compile_collective(each) for each in sources if isinstance(each, _PLAIN)]
    return _compile_latest([each for each in sources if not isinstance(each, _PLAIN)], collectives)


def _compile_collective(node: nodes.Node) -> Dating:
    """A collective is new, unless all that it names follows from known values."""
    clauses = [each for each in node.walk() if isinstance(each, nodes.Count | nodes.Members)]
    own = symbols_in(*[c.variable if isinstance(c, nodes.Count) else c.pattern for c in clauses])
    sources = sources_of(node, tuple(kind for kind in FETCHED if kind not in _PLAIN))
    free = [each for each in sources if not (isinstance(each, nodes.Name) and each.symbol in own)]
    date = _compile_latest(free, [])
    return lambda scope, frame: (
        ALWAYS if date(scope, frame) == ALWAYS else scope.machine.ledger.latest
    )


def _compile_latest(sources: list[nodes.Node], collectives: list[Dating]) -> Dating:
    names = [source for source in sources if isinstance(source, nodes.Name)]
    noted = [id(source) for source in sources if is_noted(source)]
    is_new, symbols = len(names) + len(noted) < len(sources), symbols_in(*names)

    def date(scope: Scope, frame: Frame) -> int:
        latest = scope.machine.ledger.latest
        found = latest if is_new else ALWAYS
        for collective in collectives:
            if (since := collective(scope, frame)) > found:
                found = since
        for node in noted:
            if (since := scope.dates.get(node, ALWAYS)) > found:
                found = since
        for symbol in symbols:
            variable = scope.variables[symbol]
            if type(variable.value) not in PLAIN and _names_memory(variable, frame):
                since = latest
            elif (since := variable.date) != ALWAYS and frame.team is not variable.team:
                since = _date_of(scope, variable, frame)
            if since > found:
                found = since
        return found

    return date


def _names_memory(variable: Variable, frame: Frame) -> bool:
    if is_array(variable.value):
        return True
    if is_flat(value := variable.value) or (not variable.holds_data and variable.date == ALWAYS):
        return False
    return isinstance(value, (Sets, Graph)) or some(reference_rows(variable.rows(frame)))


def compile_collection_date(node: nodes.Expression) -> Dating:
    """A set in a cell is as old as the array's last write, and as the subscripts that pick it."""
    match node:
        case (
            nodes.Slice()
            | nodes.ArrayOf()
            | nodes.ArrayComprehension()
            | nodes.Binary(operator="++")
            | nodes.Builtin(name="concat")
        ):
            # These arrays carry the dates of their own sizes.
            return lambda scope, frame: ALWAYS
    (base, indices), otherwise = unchain(node), compile_date(node)
    if not (indices and isinstance(base, nodes.Name)):
        return otherwise
    symbol, picked = symbol_of(base), compile_operand_date(*indices)

    def date(scope: Scope, frame: Frame) -> int:
        if is_array(held := scope.variables[symbol].value):
            return max(held.target.written, picked(scope, frame))
        return otherwise(scope, frame)

    return date


def _date_of(scope: Scope, variable: Variable, frame: Frame) -> int:
    if is_array(variable.value):
        return date_of(variable.value)
    is_own = frame.team is variable.team
    if variable.date == ALWAYS or is_own or all_distinct(frame.rows_in(variable.team), frame.size):
        return variable.date
    return passed_on(scope.machine, variable.date, frame.size)


def passed_on(machine: Machine, date: int, crowd: int) -> int:
    """The date of a value's copies, once a crowd has them. Its age has been used up on that."""
    return date if date == ALWAYS else min(date + rounds(crowd), machine.ledger.time)


def decide(scope: Scope, frame: Frame, date: Dating) -> None:
    """The processors of `frame` are about to part ways, on the strength of a value."""
    if frame.size > 1 and (since := date(scope, frame)) > scope.machine.decided:
        scope.machine.decided = since


def rejoining(action: _Action[Result], statement: nodes.Statement | None = None) -> _Action[Result]:
    """Decisions made within `action` end with it, unless processors may leave `statement` early."""
    if statement and statement.holds(nodes.Break, nodes.Continue, nodes.Return):
        return action

    def run(scope: Scope, frame: Frame) -> Result:
        before = scope.machine.decided
        result = action(scope, frame)
        scope.machine.decided = before
        return result

    return run
