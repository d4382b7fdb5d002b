"""A plain loop as the text of a Python function.

The function begins where a turn or a test of the loop is due, and returns all its locals. For

    for i = 1 to n do s := s + A[i]

it is, with a little left out:

    for x0 in values:
        turns += 1
        if time + turns > budget: give_up()
        time += 1; steps0 += 1
        y0 = add(x1, x2[x0]); y1 = True; y2 = time
        if m1 is not y1: hold(1 if y1 else -1)
        x1 = y0; m1 = y1; d1 = y2
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

from attrs import evolve

from pramdsl.interpreter.compiler import Context, Execute, symbol_of, unchain
from pramdsl.interpreter.lone.drafts import Unusual
from pramdsl.interpreter.lone.formulas import Formulas, NotPlain
from pramdsl.interpreter.loop_warnings import compile_warnings
from pramdsl.interpreter.news import compile_source
from pramdsl.interpreter.ranges import as_count, count_between, may_search
from pramdsl.interpreter.rounding import Rounder
from pramdsl.interpreter.scope import takes_cells
from pramdsl.machine.ledger import ALWAYS, Site
from pramdsl.syntax import nodes
from pramdsl.values.kind import UNSET, Value

Loop = nodes.For | nodes.While | nodes.Repeat


class Translation:
    def __init__(self, loop: Loop, context: Context, containers: Collection[nodes.Symbol]) -> None:
        """Raises `NotPlain`, unless the loop is plain."""
        self.formulas = Formulas(containers)
        #: For each `steps{k}`, the place of the steps that it counts, and the variables assigned.
        self.steps: list[tuple[Site, list[nodes.Symbol]]] = []
        #: The variable of the loop, if it is a `for`, and those of the loops within.
        self.variable: nodes.Symbol | None = None
        self.counters: set[nodes.Symbol] = set()
        #: For each `began{k}`, the variable of the clause whose latest turn began at that time.
        self.searches: list[nodes.Symbol] = []
        #: For each loop that is open, whether Python's `break` leaves all of it.
        self._is_single: list[bool] = []
        self._lines: list[str] = []
        self._depth = 1
        self._loop(loop, context, is_resumed=True)
        self.function = self._define()
        self.sizes = {
            symbol: (symbol_of(node.arguments[0]), context.expression(node), compile_source(node))
            for symbol, node in self.formulas.sizes.items()
        }

    def _define(self) -> Callable[..., dict[str, Any]]:
        """A variable that is unset is no local, so that to read it is an error of Python's."""
        numbers = self.formulas.numbers.values()
        given = [f"x{k}, m{k}, d{k}" for k in numbers]
        given += [f"began{k}" for k in range(len(self.searches))]
        start = [f"if x{k} is UNSET: del x{k}" for k in numbers]
        start += [" = ".join(["turns", *(f"steps{k}" for k in range(len(self.steps))), "0"])]
        head = f"def run(machine, hold, time, budget, values, {', '.join(given)}):"
        text = "\n".join([head, *(f" {line}" for line in start), *self._lines, " return locals()"])
        names: dict[str, Any] = {"ALWAYS": ALWAYS, "UNSET": UNSET, "partial": partial}
        names |= {"give_up": _give_up, **self.formulas.objects}
        try:
            exec(compile(text, "<plain loop>", "exec"), names)
        except (SyntaxError, MemoryError):
            # Python nests its blocks and brackets less deeply than a program may.
            raise NotPlain from None
        function: Callable[..., dict[str, Any]] = names["run"]
        return function

    def _write(self, line: str) -> None:
        self._lines.append(" " * self._depth + line)

    @contextmanager
    def _within(self, head: str) -> Iterator[None]:
        self._write(f"{head}:")
        self._depth += 1
        self._write("pass")
        yield
        self._depth -= 1

    def _step(self, context: Context, assigned: Sequence[nodes.Symbol] = ()) -> None:
        self._write(f"time += 1; steps{len(self.steps)} += 1")
        self.steps.append((context.site, list(assigned)))

    def _turn(self) -> None:
        self._write("turns += 1")
        self._write("if time + turns > budget: give_up()")

    def _block(self, statements: nodes.Block, context: Context) -> None:
        for node, inner in context.statements(statements):
            self._statement(node, inner)

    def _statement(self, node: nodes.Statement, context: Context) -> None:
        match node:
            case nodes.Assign(
                target=nodes.TupleOf(parts=targets), value=nodes.TupleOf(parts=values)
            ):
                self._assign(targets, values, context)
            case nodes.Assign(target=target, value=value):
                self._assign([target], [value], context)
            case nodes.Accumulate(target=target, operator=symbol, value=value):
                self._assign([target], [nodes.Binary(node.span, symbol, target, value)], context)
            case nodes.Swap(left=left, right=right):
                self._assign([left, right], [right, left], context)
            case nodes.If():
                self._step(context)
                with self._within(f"if {self.formulas.truth(node.condition)}"):
                    self._block(node.then, context)
                with self._within("else"):
                    self._block(node.otherwise, context)
            case nodes.For() | nodes.While() | nodes.Repeat():
                self._loop(node, context, is_resumed=False)
            case nodes.Assert():
                self._write(f"if not {self.formulas.truth(node.condition)}: give_up()")
            case nodes.Break() if self._is_single[-1]:
                self._write("break")
            case nodes.Break() if len(self._is_single) > 1:
                raise NotPlain
            case nodes.Continue():
                self._write("continue")
            case nodes.Break() | nodes.Return() | nodes.Halt():
                # Nothing follows these, so the engine can take over where the function stops.
                last: Execute = context.block((node,))
                self._write(f"last = {self.formulas.name_for(last)}; return locals()")
            case nodes.Skip():
                pass
            case _:
                raise NotPlain

    def _assign(
        self,
        targets: Sequence[nodes.Expression],
        values: Sequence[nodes.Expression],
        context: Context,
    ) -> None:
        """Everything is evaluated before anything is written."""
        if len(targets) != len(values):
            raise NotPlain
        formulas, writes = self.formulas, []
        self._step(context, [symbol_of(each) for each in targets if isinstance(each, nodes.Name)])
        for target, node in zip(targets, values, strict=True):
            value = self._keep(formulas.value(node))
            if isinstance(target, nodes.Subscript):
                (draft, key), date = formulas.cell(target), formulas.source(*unchain(target)[1])[1]
                writes.append(f"{draft}.write({self._keep(key)}, {value}, {self._keep(date)})")
                continue
            k = formulas.number_of(target)
            in_memory, date = map(self._keep, formulas.source(node))
            if takes_cells(symbol_of(target)):
                writes.append(f"if m{k} is not {in_memory}: hold(1 if {in_memory} else -1)")
            writes.append(f"x{k} = {value}; m{k} = {in_memory}; d{k} = {date}")
        for line in writes:
            self._write(line)

    def _keep(self, formula: str) -> str:
        self._write(f"{(name := self.formulas.temporary())} = {formula}")
        return name

    def _loop(self, node: Loop, context: Context, is_resumed: bool) -> None:
        if isinstance(node, nodes.For):
            clauses = sum(not isinstance(each, nodes.Where) for each in node.range)
            self._is_single.append(clauses == 1 and not is_resumed)
            self._clauses(node, context if is_resumed else context.counting(node), is_resumed)
        else:
            self._is_single.append(True)
            self._conditional(node, context, is_resumed)
        self._is_single.pop()

    def _conditional(
        self, node: nodes.While | nodes.Repeat, context: Context, is_resumed: bool
    ) -> None:
        is_while = isinstance(node, nodes.While)
        condition = node.condition if isinstance(node, nodes.While) else node.until
        tests = self._keep(str(is_while or is_resumed))
        with self._within("while True"):
            with self._within(f"if {tests}"):
                self._step(context)
                self._write(f"if {'not' * is_while} {self.formulas.truth(condition)}: break")
                self._turn()
            self._write(f"{tests} = True")
            self._block(node.body, context)

    def _clauses(self, node: nodes.For, context: Context, is_resumed: bool = False) -> None:
        """The first clause of a `for`, around the others and the body."""
        if not node.range:
            self._block(node.body, context)
            return
        clause, rest = node.range[0], evolve(node, range=node.range[1:])
        if isinstance(clause, nodes.Where):
            self._step(context)
            with self._within(f"if {self.formulas.truth(clause.condition)}"):
                self._clauses(rest, context)
            return
        clause = as_count(clause)
        name = clause.variable if isinstance(clause, nodes.Count) else clause.pattern
        k, symbol = self.formulas.number_of(name), symbol_of(name)
        if isinstance(clause, nodes.Count):
            self.formulas.counted.add(symbol)
        if is_resumed:
            self.variable = symbol
        with self._within(
            f"for x{k} in {'values' if is_resumed else self._count(clause, context)}"
        ):
            self._turn()
            if may_search(node):
                # A turn that takes no time has a price, which the tariff alone may charge.
                began = f"began{len(self.searches)}"
                self._write(f"{began} = give_up() if {began} == time else time")
                self.searches.append(symbol)
            self._clauses(rest, context)

    def _count(self, clause: nodes.Count | nodes.Members, context: Context) -> str:
        """Begin a loop within, and give the values of its variable."""
        if not isinstance(clause, nodes.Count) or compile_warnings(clause):
            raise NotPlain
        formulas = self.formulas
        if clause.holds(nodes.Subscript):
            self._step(context)
        stride = formulas.value(clause.stride) if clause.stride else "1"
        ends = formulas.rounder(clause.start), formulas.rounder(clause.stop)
        k = formulas.number_of(clause.variable)
        self._write(
            "m{0}, d{0} = ({1}), {2}".format(k, *formulas.source(clause.start, clause.stride))
        )
        self.counters.add(symbol_of(clause.variable))
        return formulas.call(partial(_values_of, clause), *ends, stride)


def _values_of(clause: nodes.Count, start: Rounder, stop: Rounder, stride: Value) -> range:
    return count_between((start, stop), stride, clause, 1).values()


def _give_up() -> NoReturn:
    raise Unusual
