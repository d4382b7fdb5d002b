"""One attempt at the rest of a plain loop: whether it may be made, and what the machine gets."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.compiler import Context, Execute
from pramdsl.interpreter.lone.drafts import SCALARS, Draft, Unusual
from pramdsl.interpreter.lone.formulas import NotPlain
from pramdsl.interpreter.lone.translator import Loop, Translation
from pramdsl.interpreter.scope import Scope, Variable, takes_cells
from pramdsl.machine.arrays import Array
from pramdsl.machine.ledger import ALWAYS, Ledger
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values.compounds import Handle
from pramdsl.values.kind import UNSET


class Shortcut:
    """A loop of the text, which is translated when it first turns out to be worth it."""

    #: The engine takes so many turns itself. An attempt costs about as much.
    WARM_UP = 4

    def __init__(self, loop: Loop, context: Context) -> None:
        self._loop, self._context = loop, context

    @cached_property
    def _translation(self) -> Translation | None:
        with suppress(NotPlain):
            return Translation(self._loop, self._context)
        return None

    def finish(self, scope: Scope, frame: Frame, counter: range | None = None) -> Execute | None:
        """Run the loop to its end, and give what is left to do. None if nothing was done.

        `counter` has the values that a `for` has yet to take.
        """
        machine, team = scope.machine, frame.team
        is_watched = machine.observer or machine.fork or machine.branches
        if team.size > 1 or team.planned or is_watched or not self._translation:
            return None
        attempt = _Attempt(self._translation, scope, frame)
        try:
            outcome = attempt.run(counter)
        except (Unusual, PramError, UnboundLocalError):
            return None
        attempt.hand_over(outcome)
        last: Execute = outcome.get("last", lambda scope, frame: frame)
        return last


class _Attempt:
    def __init__(self, translation: Translation, scope: Scope, frame: Frame) -> None:
        self._translation, self._scope, self._frame = translation, scope, frame
        self._drafts: dict[Array, Draft] = {}
        #: It follows the cells in use, whose peak may lie anywhere in the loop.
        self._memory, ledger = Ledger(scope.machine.limits), scope.machine.ledger
        self._memory.cells, self._memory.peak_cells = ledger.cells, ledger.peak_cells

    def run(self, counter: range | None) -> dict[str, Any]:
        """The locals with which the function ends. The machine is left as it was."""
        translation, machine = self._translation, self._scope.machine
        ledger, limits = machine.ledger, machine.limits
        assigned = {symbol for _, symbols in translation.steps for symbol in symbols}
        given = [x for s in translation.formulas.numbers for x in self._copy(s, s in assigned)]
        given += [machine.pay.turns.get(id(clause)) for clause in translation.searches]
        budget = ledger.time + min(limits.steps - ledger.executed, limits.work - ledger.work)
        found = translation.function(
            machine, self._memory.hold, ledger.time, budget, counter, *given
        )
        if found["time"] + found["turns"] > budget:
            raise Unusual
        return found

    def _copy(self, symbol: nodes.Symbol, is_assigned: bool) -> tuple[object, object, int]:
        """A variable's value or draft, whether it lies in memory, and its date."""
        if symbol in self._translation.counters:
            return UNSET, False, ALWAYS
        variable = self._scope.variables[symbol]
        value, in_memory = variable.value, variable.in_memory
        if variable.team.size > 1 or type(in_memory) is not bool:
            raise Unusual
        if rank := self._translation.formulas.ranks[symbol]:
            return self._draft(value, rank), True, ALWAYS
        if type(value) not in SCALARS and value is not UNSET:
            raise Unusual
        is_own = variable.team is self._frame.team and not variable.is_shared
        if is_assigned and not (is_own and variable.weight == (in_memory and takes_cells(symbol))):
            raise Unusual
        return value, in_memory, variable.date

    def _draft(self, value: object, rank: int) -> Draft:
        """Two names for one array get one draft."""
        if not (type(value) is Handle and type(array := value.target) is Array):
            raise Unusual
        is_simple = array.instances == 1 and array.is_held and value.date == ALWAYS
        if not is_simple or array.holds_sets or array.holds_weights:
            raise Unusual
        if array not in self._drafts:
            self._drafts[array] = Draft(array, array.rank or rank, self._memory)
        if self._drafts[array].rank != rank:
            raise Unusual
        return self._drafts[array]

    def hand_over(self, found: dict[str, Any]) -> None:
        translation, scope, team = self._translation, self._scope, self._frame.team
        machine, numbers = scope.machine, translation.formulas.numbers
        assigned: set[nodes.Symbol] = set()
        for k, (site, symbols) in enumerate(translation.steps):
            if count := found[f"steps{k}"]:
                machine.ledger.steps_alone(site, count)
                assigned.update(symbols)
        machine.ledger.executed += found["turns"]
        for k, clause in enumerate(translation.searches):
            if (time := found[f"began{k}"]) is not None:
                machine.pay.turns[id(clause)] = time
        # Those that leave memory go first, so that the cells in use never pass their peak.
        for symbol, k in sorted(numbers.items(), key=lambda entry: found[f"m{entry[1]}"]):
            value, in_memory, date = found.get(f"x{k}", UNSET), found[f"m{k}"], found[f"d{k}"]
            if symbol in translation.counters:
                scope.variables[symbol] = Variable(team, value, in_memory, date)
            elif symbol is translation.variable:
                scope.variables[symbol].set(0, value, in_memory)
            elif symbol in assigned:
                (variable := scope.variables[symbol]).set(0, value, in_memory)
                variable.renew(1, date, machine)
                scope.weigh(symbol, variable)
        for draft in self._drafts.values():
            draft.hand_over(machine)
        machine.ledger.peak_cells = self._memory.peak_cells
