"""One attempt at the rest of a plain loop: whether it may be made, and what the machine gets."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from pramdsl.diagnostics import PramError
from pramdsl.interpreter.compiler import Context, Execute
from pramdsl.interpreter.lone.drafts import SCALARS, Draft, DraftView, Unusual
from pramdsl.interpreter.lone.formulas import NotPlain
from pramdsl.interpreter.lone.translator import Loop, Translation
from pramdsl.interpreter.scope import Scope, Variable, is_array, takes_cells
from pramdsl.machine.arrays import Array
from pramdsl.machine.ledger import ALWAYS, Ledger
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import View, has_fixed_size
from pramdsl.syntax import nodes
from pramdsl.values.kind import UNSET, Value, is_scalar, is_uniform


class Shortcut:
    """A loop of the text, which is translated when it first turns out to be worth it."""

    #: The engine takes so many turns itself. An attempt costs about as much.
    WARM_UP = 8

    def __init__(self, loop: Loop, context: Context) -> None:
        self._loop, self._context = loop, context
        self._translation: Translation | None = None
        # Within a pardo, one processor is seldom alone.
        self._may_be_plain = not context.processors

    def finish(
        self, scope: Scope, frame: Frame, values: Callable[[int], Iterable[Value]] = range
    ) -> Execute | None:
        """Run the loop to its end, and give what is left to do. None if nothing was done.

        `values` gives those of the variable of a `for`, from the turn of a given number on.
        """
        team = frame.team
        if team.size > 1 or team.planned or scope.machine.is_watched or not self._may_be_plain:
            return None
        try:
            attempt = _Attempt(self._translated(scope), scope, frame)
            outcome = attempt.run(values(self.WARM_UP))
        except NotPlain:
            self._may_be_plain = False
            return None
        except (Unusual, PramError, UnboundLocalError):
            return None
        attempt.hand_over(outcome)
        last: Execute = outcome.get("last", lambda scope, frame: frame)
        return last

    def _translated(self, scope: Scope) -> Translation:
        if self._translation is None:
            containers = [s for s, each in scope.variables.items() if not is_scalar(each.value)]
            self._translation = Translation(self._loop, self._context, containers)
        return self._translation


class _Attempt:
    def __init__(self, translation: Translation, scope: Scope, frame: Frame) -> None:
        self._translation, self._scope, self._frame = translation, scope, frame
        self._drafts: dict[Array, Draft] = {}
        #: The arrays whose sizes the loop relies on.
        self._measured: set[Array] = set()
        #: It follows the cells in use, whose peak may lie anywhere in the loop.
        self._memory, ledger = Ledger(scope.machine.limits), scope.machine.ledger
        self._memory.cells, self._memory.peak_cells = ledger.cells, ledger.peak_cells

    def run(self, values: Iterable[Value]) -> dict[str, Any]:
        """The locals with which the function ends. The machine is left as it was."""
        translation, machine = self._translation, self._scope.machine
        ledger, limits = machine.ledger, machine.limits
        assigned = {symbol for _, symbols in translation.steps for symbol in symbols}
        given = [x for s in translation.formulas.numbers for x in self._copy(s, s in assigned)]
        given += [machine.pay.turns.get(symbol) for symbol in translation.searches]
        budget = ledger.time + min(limits.steps - ledger.executed, limits.work - ledger.work)
        found = translation.function(
            machine, self._memory.hold, ledger.time, budget, values, *given
        )
        grown = {array for array, draft in self._drafts.items() if draft.date is not None}
        if found["time"] + found["turns"] > budget or grown & self._measured:
            raise Unusual
        return found

    def _copy(self, symbol: nodes.Symbol, is_assigned: bool) -> tuple[object, object, int]:
        """A variable's value or draft, whether it lies in memory, and its date."""
        if symbol in self._translation.counters:
            return UNSET, False, ALWAYS
        if symbol in self._translation.sizes:
            return self._size(symbol)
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

    def _size(self, symbol: nodes.Symbol) -> tuple[object, object, int]:
        container, evaluate, source = self._translation.sizes[symbol]
        if is_scalar(held := self._scope.variables[container].value):
            raise Unusual
        if is_array(held) and not has_fixed_size(held):
            # To count the cells would have a price.
            if not held.target.is_counted and held.target.has_holes:
                raise Unusual
            self._measured.add(held.target)
        size = evaluate(self._scope, self._frame)
        in_memory, date = source(self._scope, self._frame)
        if type(size) is not int or type(in_memory) is not bool:
            raise Unusual
        return size, in_memory, date

    def _draft(self, value: object, rank: int) -> Draft | DraftView:
        """Two names for one array get one draft."""
        if not is_array(value) or value.date != ALWAYS or not is_uniform(value):
            raise Unusual
        array, view = value.target, value if isinstance(value, View) else None
        if array.instances > 1 or array.holds_sets or array.holds_weights or not array.is_held:
            raise Unusual
        own = len(view.corner) if view else rank
        if array not in self._drafts:
            self._drafts[array] = Draft(array, array.rank or own, self._memory)
        if (draft := self._drafts[array]).rank != own or (view and len(view.axes) != rank):
            raise Unusual
        return DraftView(draft, view) if view else draft

    def hand_over(self, found: dict[str, Any]) -> None:
        translation, scope, team = self._translation, self._scope, self._frame.team
        machine, numbers = scope.machine, translation.formulas.numbers
        assigned: set[nodes.Symbol] = set()
        for k, (site, symbols) in enumerate(translation.steps):
            if count := found[f"steps{k}"]:
                machine.ledger.steps_alone(site, count)
                assigned.update(symbols)
        machine.ledger.executed += found["turns"]
        for k, symbol in enumerate(translation.searches):
            if (time := found[f"began{k}"]) is not None:
                machine.pay.turns[symbol] = time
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
