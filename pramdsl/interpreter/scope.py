"""Variables, and the state of one call and of one run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeGuard

from attrs import define, field

from pramdsl.diagnostics import PramWarning
from pramdsl.machine.arrays import Array
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.memory import Machine
from pramdsl.machine.processors import Frame, Team
from pramdsl.machine.slices import View
from pramdsl.syntax.nodes import Symbol
from pramdsl.values.arithmetic import add
from pramdsl.values.columns import put
from pramdsl.values.compounds import Handle
from pramdsl.values.indices import as_column, take_index
from pramdsl.values.integers import Index, Ints, Vector
from pramdsl.values.kind import UNSET, Value, is_scalar, members_held, reference_rows, take

if TYPE_CHECKING:
    from pramdsl.interpreter.kept_teams import KeptTeam
    from pramdsl.interpreter.lockstep import Pending
    from pramdsl.interpreter.recursive_branches import Descent

#: For each row, whether a value lies in a memory cell rather than being known to everybody.
InMemory: TypeAlias = "bool | Vector"


class Halted(Exception):
    """A processor has executed `halt`, which ends the run for all."""


class Traced(NamedTuple):
    """A value, with where it lies and its date."""

    value: Value
    in_memory: InMemory = False
    date: int = ALWAYS


class Variable:
    """A value with one row for each processor of the team that declared it."""

    __slots__ = (
        *("__weakref__", "date", "holder", "holds_data", "in_memory", "is_shared"),
        *("number", "seen", "seen_by", "team", "value", "weight", "written"),
    )

    def __init__(
        self, team: Team, value: Value = UNSET, in_memory: InMemory = False, date: int = ALWAYS
    ) -> None:
        self.team = team
        self.value = take(value, 0) if team.size == 1 and value is not UNSET else value
        self.in_memory = in_memory
        #: The date of its value, as `news` explains, and that of its latest assignment.
        self.date, self.written = date, ALWAYS
        #: Its sets may hold data even if its date, which is then that of their sizes, is `ALWAYS`.
        self.holds_data = True
        #: A parameter stands for its argument. For each row, the number of the copy of a variable
        #: that its sets belong to.
        self.holder: Index | None = None
        #: The number of its own first copy, once it has been passed.
        self.number: int | None = None
        #: Declared `shared`, so that it stays in memory whatever is assigned to it.
        self.is_shared = False
        #: The cells that the ledger holds for it.
        self.weight = 0
        #: The last frame to use it and its rows there, since one branch tends to use it again.
        self.seen_by: Frame | None = None
        self.seen: Value = UNSET

    def owners(self, frame: Frame) -> Index:
        """Equal for the active processors that name one and the same set by this variable."""
        rows = frame.rows_in(self.team)
        return rows if self.holder is None else take_index(self.holder, rows)

    def rows(self, frame: Frame) -> Value:
        """Its value for each active processor. This is no access: nothing is checked."""
        team = self.team
        if team.size == 1 or (frame.team is team and frame.size == team.size):
            return self.value
        if frame is not self.seen_by:
            self.seen_by, self.seen = frame, take(self.value, frame.rows_in(team))
        return self.seen

    def set(self, rows: Index, value: Value, in_memory: InMemory) -> None:
        """Assign to distinct, ascending rows."""
        size = self.team.size
        self.seen_by = None
        if size == 1 and type(value) is not int:
            value = take(value, 0)
        if size == 1 or (isinstance(rows, Ints) and rows.size == size):
            self.value, self.in_memory = value, self.is_shared or in_memory
            return
        column = as_column(rows)
        self.value = put(self.value, size, column, value)
        if in_memory is not self.in_memory:
            self.in_memory = put(self.in_memory, size, column, in_memory)

    def renew(self, rows: int, date: int, machine: Machine) -> None:
        """So many of its rows have been assigned a value of this date."""
        self.written = machine.ledger.latest
        if rows < self.team.size:
            self.date = max(self.date, date, machine.decided)
        else:
            self.date, self.holder = date if date > machine.decided else machine.decided, None


def kept_in_memory(value: Value, computed_from_memory: InMemory) -> InMemory:
    """Where a variable's new value lies. A set or an array is always in memory."""
    references = reference_rows(value)
    return references is True or references | computed_from_memory


def takes_cells(symbol: Symbol) -> bool:
    """Privates and parameters do not count as memory."""
    return symbol.depth == 0 and symbol.role != "parameter"


def is_array(value: object) -> TypeGuard[Handle[Array]]:
    return (type(value) is Handle and type(value.target) is Array) or type(value) is View


@define(eq=False)
class Run:
    """What all the calls of one run share."""

    machine: Machine
    print: Callable[[str], None]
    #: The variables that every procedure sees.
    inputs: dict[Symbol, Variable] = field(factory=dict)
    warnings: dict[tuple[str, object], PramWarning] = field(factory=dict)
    depth: int = 0
    #: The calls that strands have got ready to make together.
    deferred: list[Pending] = field(factory=list)
    #: During `Ensure`, the inputs as they were at the start.
    initial: dict[Symbol, Variable] = field(factory=dict)
    #: How many copies of variables have been given numbers.
    numbered: int = 0

    def holders(self, variable: Variable, frame: Frame) -> Index:
        """`Variable.owners`, in numbers that also tell different variables apart."""
        if variable.holder is not None:
            return variable.owners(frame)
        if variable.number is None:
            variable.number, self.numbered = self.numbered, self.numbered + variable.team.size
        return add(variable.owners(frame), variable.number)

    def warn(self, warning: PramWarning) -> None:
        self.warnings.setdefault((warning.code, warning.span), warning)


class Scope:
    """One call of a procedure, or the main body, for all the processors that make it."""

    __slots__ = (
        *("breaks", "continues", "dates", "decided", "descent", "machine"),
        *("results", "returns", "run", "teams", "variables"),
    )

    def __init__(self, run: Run) -> None:
        self.run = run
        self.machine = run.machine
        self.variables = dict(run.inputs)
        #: `Machine.decided` as the call began.
        self.decided = run.machine.decided
        #: The processors that have left each loop in progress, and each turn that can be left.
        self.breaks: list[list[Frame]] = []
        self.continues: list[list[Frame]] = []
        self.returns: list[tuple[Frame, Traced]] = []
        #: Where the latest result of each call or size in the text lies, and its date, by the
        #: identity of its node.
        self.results: dict[int, tuple[Frame, InMemory]] = {}
        self.dates: dict[int, int] = {}
        #: The latest recursive call, other than those that run beside the present ones.
        self.descent: Descent | None = None
        #: The latest processors of each range that keeps them.
        self.teams: dict[object, KeptTeam] = {}

    def declare(self, symbols: Iterable[Symbol], arrays: frozenset[Symbol], frame: Frame) -> None:
        """Give each processor of a new team its variables. An array exists before its cells do."""
        for symbol in symbols:
            variable = self.variables[symbol] = Variable(frame.team)
            variable.holds_data = False
            if symbol in arrays:
                self.make_array(variable, symbol.name)

    def share(self, symbols: Sequence[Symbol], arrays: frozenset[Symbol], root: Frame) -> None:
        """Declare variables of the main body that every procedure sees too."""
        self.declare(symbols, arrays, root)
        self.run.inputs.update({symbol: self.variables[symbol] for symbol in symbols})

    def make_array(self, variable: Variable, name: str) -> Array:
        array = Array(name, variable.team.size)
        array.is_held = True
        variable.value = Handle(array, array.everyone)
        variable.in_memory, variable.seen_by = True, None
        if self.machine.fork:
            self.machine.fork.adopt(variable, array)
        return array

    def weigh(self, symbol: Symbol, variable: Variable) -> None:
        """Bring the ledger's count of cells up to date."""
        if not takes_cells(symbol):
            return
        value = variable.value
        if type(value) is int or is_scalar(value):
            weight = 0 if variable.in_memory is False else variable.team.size
        else:
            weight = members_held(value)
        if weight != variable.weight:
            self.machine.ledger.hold(weight - variable.weight)
            variable.weight = weight

    def release(self, symbols: Iterable[Symbol]) -> None:
        """End the life of declared variables. An array that is returned outlives its variable."""
        for symbol in symbols:
            variable = self.variables.pop(symbol)
            if variable.weight:
                self.machine.ledger.hold(-variable.weight)
            if is_array(value := variable.value):
                self.let_go(value.target)

    def hold(self, array: Array) -> None:
        self.machine.ledger.hold(array.weight)
        array.is_held = True

    def let_go(self, array: Array) -> None:
        self.machine.ledger.hold(-array.weight)
        array.is_held = False
