"""A pardo in a loop keeps its few processors from one turn to the next.

To start them takes as long as a simple statement does. But a range that only counts, between
bounds that everybody knows, costs nothing and starts the same processors for the same bounds.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from pramdsl.interpreter.compiler import Context, symbols_in
from pramdsl.interpreter.parallel_ranges import Expansion, ParallelRange
from pramdsl.interpreter.scope import Scope, Variable
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values.indices import INTEGERS
from pramdsl.values.integers import NARROW

_ARITHMETIC = (nodes.Count, nodes.Constant, nodes.Name, nodes.Unary, nodes.Binary, nodes.Builtin)


class KeptTeam(NamedTuple):
    #: The processors that started it, and the values that its bounds were computed from.
    key: list[object]
    expansion: Expansion
    variables: dict[nodes.Symbol, Variable]


def keeping(
    ranged: ParallelRange, clauses: nodes.Range, context: Context
) -> Callable[[Scope, Frame], Expansion]:
    """`ranged.expand`, which does nothing a second time if it need not."""
    if not all(isinstance(node, _ARITHMETIC) and not node.draws for node in nodes.walk(clauses)):
        return ranged.expand
    named = [each for each in symbols_in(*clauses) if each not in ranged.symbols]

    def expand(scope: Scope, frame: Frame) -> Expansion:
        machine = scope.machine
        if machine.is_watched or machine.decided != ALWAYS:
            return ranged.expand(scope, frame)
        key: list[object] = [frame]
        for symbol in named:
            variable = scope.variables[symbol]
            is_known = variable.in_memory is False and variable.date == ALWAYS
            if not is_known or type(variable.value) not in INTEGERS:
                return ranged.expand(scope, frame)
            key.append(variable.value)
        if (kept := scope.teams.get(ranged)) and kept.key == key:
            machine.ledger.open(context.site)
            scope.variables.update(kept.variables)
            return kept.expansion
        found = ranged.expand(scope, frame)
        if found.frame and found.crowd <= NARROW:
            scope.teams[ranged] = KeptTeam(
                key, found, {s: scope.variables[s] for s in ranged.symbols}
            )
        return found

    return expand
