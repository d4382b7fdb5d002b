"""`max{P[1], …, P[i]}`: one parallel prefix for all the processors whose terms agree.

Processors that have the same start and the same term form a group, and each group lays its terms
out once. Processors that differ, as with a sliding window, each run a reduction of their own.

`+`, `max` and `min` are collectives. Any other operator is a procedure, which the library's `scan`
and `reduce` really call.

The fixed end is the first, unless the first names a more deeply nested variable than the last.
One processor of each group calls `scan`, or `reduce` if no two processors are in one group. A
series with no terms is 1 under `·`, 0 under `xor` and `bitor`, true under `and`, false under
`or` and ∅ under `∪`. Under any other procedure it is an `out-of-range` error.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from attrs import evolve

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.calls import Argument, Routine, routine_of
from pramdsl.interpreter.compiler import (
    Context,
    Evaluate,
    compile_expression,
    symbol_of,
    symbols_in,
)
from pramdsl.interpreter.news import compile_operand_date
from pramdsl.interpreter.operands import new_array
from pramdsl.interpreter.parallel_ranges import start, wake
from pramdsl.interpreter.scope import Scope, Traced, Variable, is_array
from pramdsl.machine.conflicts import Meeting
from pramdsl.machine.contents import Contents
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.observer import Collective
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values import folds
from pramdsl.values.arithmetic import add, multiply, subtract, whole
from pramdsl.values.bulk import extra_in
from pramdsl.values.columns import assemble
from pramdsl.values.compounds import EMPTY, Handle, identity_of
from pramdsl.values.indices import extent, raw, take_index, vector
from pramdsl.values.integers import Index, Ints, where
from pramdsl.values.kind import Value, check_storable, is_uniform, keys, take
from pramdsl.values.segments import Segments

#: Takes a leader and a segment of terms for each group. It gives the result at each term if some
#: group is shared by several processors, and else the total of each group.
_Sweep = Callable[[Scope, Frame, Value, Segments, bool], Value]

#: What no terms give under the procedures of lib/sweeps.pram that stand for operators.
_IDENTITIES: dict[str, Value] = {
    "Times": 1,
    "Xor": 0,
    "BitOr": 0,
    "Both": True,
    "Either": False,
    "Join": EMPTY,
}


@compile_expression.register(nodes.Prefix)
def _prefix(node: nodes.Prefix, context: Context) -> Evaluate:
    symbol, step = symbol_of(node.variable), context.step()
    first, last = context.expression(node.start), context.expression(node.stop)
    term = context.inside(symbol).expression(node.term)
    free = [each for each in symbols_in(node.term) if each.depth < symbol.depth]
    # `A[i] + … + A[n]` is a prefix from the far end.
    direction = -1 if _depth(node.start) > _depth(node.stop) else 1
    sweep: _Sweep = partial(_collective, node.operator)
    if node.procedures:
        sweep = _compile_sweeps(node, context, is_backwards=direction < 0)
    # The sweep gives news the time to reach all the terms, but a call may halt before it.
    may_call = node.holds(nodes.Call, nodes.ProcedureName)
    dating = compile_operand_date(node.start, node.stop)

    def run(scope: Scope, frame: Frame, anchor: Index, lengths: Index, date: int) -> Value:
        inputs = [anchor, *[scope.variables[each].rows(frame) for each in free]]
        leaders, groups, longest = _group(frame, inputs, lengths)
        segments = start(scope, longest, leaders.size)
        if may_call:
            wake(scope, segments, max(date, scope.machine.decided))
        inner = leaders.expand(segments)
        origin = take_index(whole(frame.narrow(anchor, leaders), "a start"), segments.owners)
        counter = add(origin, multiply(segments.places(), direction))
        scope.variables[symbol] = Variable(inner.team, counter)
        inner.team.loop_variables["term"] = counter
        if observer := scope.machine.observer:
            observer.series(inner)
        step(scope, inner)
        terms, is_shared = term(scope, inner), leaders is not frame
        if observer and not node.procedures:
            wanted = groups, frame.size, is_shared
            observer.collective(Collective(node.operator, terms, segments, *wanted, inner, frame))
        results = sweep(scope, leaders, terms, segments, is_shared)
        if not is_shared:
            return results
        ends = add(take_index(Ints(segments.offsets), groups), subtract(lengths, 1))
        scope.machine.pay.for_shared_result(ends, frame.size)
        return take(results, ends)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        low, high = (whole(end(scope, frame), "the end of a prefix") for end in (first, last))
        anchor, lengths = low if direction > 0 else high, add(subtract(high, low), 1)
        date = dating(scope, frame)
        if extent(lengths)[0] > 0:
            return run(scope, frame, anchor, lengths, date)
        some = frame.where(raw(lengths) > 0)
        if some is None:
            return _of_no_terms(node, context.program)
        places = frame.places_of(some)
        empty = where(raw(lengths) <= 0), _of_no_terms(node, context.program)
        found = run(scope, some, take_index(anchor, places), take_index(lengths, places), date)
        return assemble([(places, found), empty], frame.size)

    return evaluate


def _collective(
    operator: str, scope: Scope, leaders: Frame, terms: Value, segments: Segments, is_shared: bool
) -> Value:
    items = add(segments.sizes, extra_in(terms, segments))
    scope.machine.pay.for_running_terms(items, leaders.size, is_shared)
    return (folds.scan if is_shared else folds.reduce)(operator, terms, segments)


def _compile_sweeps(node: nodes.Prefix, context: Context, is_backwards: bool) -> _Sweep:
    """Terms that lie backwards are given to the procedure the other way round."""
    combine, scan, reduce = (routine_of(name.key, context) for name in node.procedures)
    if is_backwards:
        combine = Routine(evolve(combine.node, parameters=combine.node.parameters[::-1]), context)
    operator = Handle(combine)

    def sweep(
        scope: Scope, leaders: Frame, terms: Value, segments: Segments, is_shared: bool
    ) -> Value:
        check_storable(terms)
        contents = Contents(segments, [add(segments.places(), 1)], terms)
        array = new_array("terms", contents, scope.machine, ALWAYS)
        arguments: list[Argument] = [(Traced(each, True), None) for each in (operator, array)]
        result = (scan if is_shared else reduce).call(scope, leaders, arguments, node.span).value
        if is_array(result):
            return result.target.contents(result.index, leaders.size).values
        return result

    return sweep


def _of_no_terms(node: nodes.Prefix, program: nodes.Program) -> Value:
    if not node.procedures:
        return folds.IDENTITY[node.operator]
    combine, scan, _ = (program.procedures[name.key] for name in node.procedures)
    if combine.span.source is scan.span.source and combine.name in _IDENTITIES:
        return _IDENTITIES[combine.name]
    hint = "give the processors with no terms a value of their own, as with … if i > 1 else …"
    raise PramError("out-of-range", "this series has no terms, and so no value", hint=hint)


def _depth(node: nodes.Expression) -> int:
    return max((symbol.depth for symbol in symbols_in(node)), default=0)


def _group(frame: Frame, inputs: list[Value], lengths: Index) -> tuple[Frame, Index, Index]:
    """One leader for each group, each processor's group, and each group's longest prefix."""
    varying = [identity_of(each) for each in inputs if not is_uniform(each)]
    if not varying:
        return frame.subset(Ints.progression(0, 1, 1)), 0, extent(lengths)[1]
    meeting = Meeting(keys(tuple(varying), frame.size), frame.size)
    firsts = meeting.firsts().data
    leaders = Ints(np.sort(firsts), 0, frame.size - 1, True)
    groups = leaders.data.searchsorted(firsts)[meeting.groups.data]
    longest = np.zeros(leaders.size, dtype=np.int64)
    np.maximum.at(longest, groups, vector(lengths, frame.size))
    return frame.subset(leaders), Ints(groups), Ints(longest)
