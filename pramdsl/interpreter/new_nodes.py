"""`new Node`: the next integers that no field has had as a subscript.

Consecutive numbers tell each processor its rank among the active ones, and the next node tells how
many those were. Where the data decided who is active, that is a prefix sum, and is charged as one.
Once the data has moved the counter, that is news like any other.

The first is at least 1, and above the bounds of the inputs that are fields, which grow to hold
the new nodes. The numbers lie in cells.
"""

from __future__ import annotations

from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.machine.arrays import Array
from pramdsl.machine.boxes import Box
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.processors import Frame, Team
from pramdsl.syntax import nodes
from pramdsl.values.arithmetic import add
from pramdsl.values.kind import Value


@compile_expression.register(nodes.NewNode)
def _new_node(node: nodes.NewNode, context: Context) -> Evaluate:
    symbols = context.program.fields

    def evaluate(scope: Scope, frame: Frame) -> Value:
        machine = scope.machine
        held = (scope.variables[symbol].value for symbol in symbols if symbol in scope.variables)
        fields = [value.target for value in held if is_array(value)]
        last, date = machine.last_node
        last = max([last, *[field.bounds.highs[0] for field in fields if field.bounds]])
        higher = [_highest(machine, field, last) for field in fields]
        last, date = map(max, zip((last, date), *higher, strict=True))
        if _is_over_an_array(frame.team) or (machine.decided != ALWAYS and not _is_whole(frame)):
            machine.pay.for_numbering_nodes(frame.size, frame.team.is_scattered)
        if date != ALWAYS:
            machine.pay.for_next_node(frame.size, date)
        newest = add(last, frame.size)
        assert isinstance(newest, int)
        machine.last_node = newest, max(date, machine.decided)
        # A check's nodes are given out again, so they must leave no trace in the bounds.
        for field in () if machine.is_checking else fields:
            if field.bounds:
                field.bounds = Box(field.bounds.lows, (newest, *field.bounds.highs[1:]))
        return add(frame.fork().rows, last + 1)

    return evaluate


def _highest(machine: Machine, field: Array, last: int) -> tuple[int, int]:
    """A field's highest node above `last`, and its date. If the data chose, that takes a search."""
    if field.hull is None or field.hull.highs[0] <= last:
        return 0, ALWAYS
    date = ALWAYS if field.date == ALWAYS else machine.ledger.time
    if field.has_holes or field.date != ALWAYS:
        machine.pay.for_highest_node(field.count)
    return field.hull.highs[0], date


def _is_over_an_array(team: Team | None) -> bool:
    """Whether a range that led here runs over an array, whose holes the data may have chosen."""
    while team and not team.may_have_twins:
        team = team.parent
    return team is not None


def _is_whole(frame: Frame) -> bool:
    """Whether these are all the processors of a lone processor's range, which numbered them."""
    team = frame.team
    # A call binds no variable of a range, and neither does a spawn that has no fellow.
    while not team.loop_variables and team.parent and team.parent.size == frame.size:
        team = team.parent
    return team.has_lone_starter and team.size == frame.size
