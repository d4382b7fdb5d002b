"""Holds the data against the `Input:` line, and works out sizes, defaults and settings.

These depend on each other in any order (`l = ⌈log n⌉` needs n, which may need a graph), so each
is settled as soon as all that it names has a value.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Mapping
from typing import TypeAlias

from pramdsl.diagnostics import PramError
from pramdsl.interpreter import graphs, weights
from pramdsl.interpreter.compiler import Context, named_by, symbol_of, symbols_in
from pramdsl.interpreter.known_scalars import RANGED, SIZES
from pramdsl.interpreter.operands import grid_of
from pramdsl.interpreter.scope import Run, Scope, Variable, is_array
from pramdsl.machine.boxes import Box
from pramdsl.machine.contents import Contents
from pramdsl.machine.ledger import ALWAYS
from pramdsl.machine.processors import Team
from pramdsl.suggestions import nearest
from pramdsl.syntax import nodes, parse_expression
from pramdsl.values import arithmetic, sets
from pramdsl.values.compounds import Sets
from pramdsl.values.convert import Grid, Weights
from pramdsl.values.integers import naturals
from pramdsl.values.kind import Value, describe, is_scalar
from pramdsl.values.segments import Segments

Given: TypeAlias = "Value | Grid"

#: A series names its procedure without a call.
_CALLS = (nodes.Call, nodes.ProcedureName)

_IS_OF_KIND: dict[str, Callable[[Value], bool]] = {
    "scalar": is_scalar,
    "set": lambda value: isinstance(value, Sets),
    "family": lambda value: (
        isinstance(value, Sets) and (isinstance(value.members, Sets) or not value.segments.total)
    ),
    "graph": graphs.is_graph,
}


def input_symbols(program: nodes.Program) -> dict[str, nodes.Symbol]:
    return {symbol.name: symbol for symbol in program.variables if symbol.role == "input"}


def solve_size(length: int, length_at: Callable[[int], float]) -> int | None:
    """The size at which an array's bounds hold `length` subscripts, or first hold more than that.

    For `A[1..2^k]` and a length of 8, this is 3. `length_at` gives the length at any size, and is
    taken to rise with it. If no size gives enough, the result is None.
    """
    if length_at(length) == length:
        return length
    sizes = range(2**40)
    size = bisect_left(sizes, True, key=lambda size: length_at(size) >= length)
    return size if size in sizes else None


class Inputs:
    """The initial values of a run, from which a fresh set of variables can be made at any time."""

    def __init__(self, context: Context, run: Run, given: Mapping[str, Given]) -> None:
        self.context, self.program = context, context.program
        self.root = Team(1).everyone()
        self.symbols = input_symbols(self.program)
        self.declarations = {symbol_of(each.name): each for each in self.program.inputs}
        self.values = {self.symbols[name]: value for name, value in given.items()}
        #: The subscripts of each array whose size has been held against its declaration.
        self.boxes: dict[nodes.Symbol, Box] = {}
        self._machine, self._run = run.machine, run
        run.machine.keeps_directions = self.program.has_digraphs
        #: The array that gave each size its value.
        self._sources: dict[nodes.Symbol, str] = {}
        #: The dates of the inputs that are not known from the start.
        self._dates = {symbol: 0 for symbol, each in self.declarations.items() if each.shared}
        #: Expressions on the command line may say n and m although the program does not.
        self._customary = {name: nodes.Symbol(name, "input") for name in "nm"}

    def settle(self, settings: Mapping[str, str]) -> None:
        pending = {
            self._settable(name): self._setting(name, text) for name, text in settings.items()
        }
        fixed = set(pending)
        for symbol in fixed:
            self.values.pop(symbol, None)
        for symbol, declaration in self.declarations.items():
            if declaration.default and symbol not in self.values:
                pending.setdefault(symbol, declaration.default)
        while self._measure_an_array(fixed) or self._compute_one(pending):
            pass
        self._refuse_missing(pending)

    def _setting(self, name: str, text: str) -> nodes.Expression:
        try:
            return self.parse(text, f"--set {name}")
        except PramError as error:
            declaration = self.declarations.get(self.symbols[name])
            if text.isalpha() and (len(text) == 1 or (declaration and declaration.bounds)):
                quoted = f"for text, keep the quotes: --set '{name}=\"{text}\"'"
                error.hint = "; ".join(filter(None, [error.hint, quoted]))
            raise

    def parse(self, text: str, name: str) -> nodes.Expression:
        symbols = self._customary | self.symbols
        return parse_expression(text, name, symbols, self._machine.limits)

    def evaluate(self, node: nodes.Expression, **trial: int) -> Given:
        """An expression over the inputs that have values, at no cost."""
        with self._machine.checking():
            return self._evaluate(node, self._scope_for(node, trial), self.context)

    def _scope_for(self, node: nodes.Expression, trial: Mapping[str, int]) -> Scope:
        """Copies of the inputs that an expression can see."""
        run = Run(self._machine, self._run.print, warnings=self._run.warnings)
        scope, values = Scope(run), self._with_customary() | self._by_symbol(trial)
        with self._machine.checking():
            for symbol in values if node.holds(*_CALLS) else symbols_in(node):
                if symbol in values and self._is_ready(symbol, values):
                    run.inputs[symbol] = self.variable(scope, symbol, values[symbol])
                elif symbol in self._customary.values():
                    message = f"the inputs of this program give {symbol.name} no value"
                    raise PramError("unknown-name", message, node.span)
        scope.share(self.program.shared, self.context.arrays, self.root)
        return Scope(run)

    def _evaluate(self, node: nodes.Expression, scope: Scope, context: Context) -> Given:
        self._machine.ledger.open(context.site)
        value = context.expression(node)(scope, self.root)
        return grid_of(value, self._machine.limits) if is_array(value) else value

    def _compute(self, symbol: nodes.Symbol, node: nodes.Expression) -> Given:
        """A setting is data and costs nothing. A default that takes work is an assignment."""
        if node.holds(nodes.NewNode):
            hint = "a node must differ from those of the inputs, so make it in the program's body"
            raise PramError("input", "an input cannot be a new node", node.span, hint=hint)
        declaration = self.declarations.get(symbol)
        if declaration and node is declaration.default and self._takes_work(node):
            return self._assign(symbol, node, declaration)
        return self.evaluate(node)

    def _assign(self, symbol: nodes.Symbol, node: nodes.Expression, line: nodes.Input) -> Given:
        """Evaluate, at the cost of an assignment, what gives an input its value."""
        scope, context = self._scope_for(node, {}), self.context.at(line.span)
        with self._machine.simulating():
            context.step()(scope, self.root)
            value = self._evaluate(node, scope, context)
        if self._reads_memory(node):
            self._dates[symbol] = self._machine.ledger.latest
        return value

    def _takes_work(self, node: nodes.Node) -> bool:
        return node.holds(*RANGED, nodes.Interval) or self._reads_memory(node)

    def _reads_memory(self, node: nodes.Node) -> bool:
        """Whether an expression makes a call, or reads more of memory than a size."""
        is_size = isinstance(node, nodes.Builtin) and node.name in SIZES
        name = named_by(next(node.children()) if is_size else node)
        if name is None:
            return isinstance(node, _CALLS) or any(map(self._reads_memory, node.children()))
        value = self.values.get(symbol_of(name))
        is_container = isinstance(value, Grid) or not is_scalar(value)
        return name.symbol in self._dates or (is_container and not is_size)

    def _by_symbol(self, values: Mapping[str, int]) -> dict[nodes.Symbol, Given]:
        return {self.symbols[name]: value for name, value in values.items()}

    def variable(self, scope: Scope, symbol: nodes.Symbol, value: Given) -> Variable:
        variable = Variable(self.root.team, date=self._dates.get(symbol, ALWAYS))
        if isinstance(value, Weights):
            weights.fill(array := scope.make_array(variable, symbol.name), value)
            scope.machine.ledger.hold(array.weight)
        elif isinstance(value, Grid):
            array = scope.make_array(variable, symbol.name)
            array.bounds = box = self.boxes[symbol]
            array.clear()
            subscripts = box.point(naturals(box.volume)) if box.volume else []
            cells = Contents(Segments.of_sizes(box.volume, 1), subscripts, value.cells)
            scope.machine.replace(array, 0, cells)
            array.written = variable.date
        else:
            variable.is_shared = symbol in self.declarations and self.declarations[symbol].shared
            variable.set(0, value, not is_scalar(value))
            scope.weigh(symbol, variable)
        return variable

    def variables(self, scope: Scope) -> dict[nodes.Symbol, Variable]:
        return {symbol: self.variable(scope, symbol, v) for symbol, v in self.values.items()}

    def _with_customary(self) -> dict[nodes.Symbol, Given]:
        """n and m are the vertices and edges of a graph, or the length of an array or a set."""
        values = [self.values[symbol] for symbol in self.declarations if symbol in self.values]
        sizes = [v.shape[0] for v in values if isinstance(v, Grid)]
        sizes += [sets.total(v.sizes, 1) for v in values if isinstance(v, Sets)]
        for value in reversed(values):
            if not isinstance(value, Grid) and graphs.is_graph(value):
                sizes = [sets.total(part.sizes, 1) for part in value]
        return dict(zip(self._customary.values(), sizes, strict=False)) | self.values

    def _is_ready(self, symbol: nodes.Symbol, values: Mapping[nodes.Symbol, Given]) -> bool:
        return symbol in values and (type(values[symbol]) is not Grid or symbol in self.boxes)

    def _unknowns(self, *parts: nodes.Node) -> list[nodes.Symbol]:
        values = self._with_customary()
        free = [symbol for symbol in symbols_in(*parts) if symbol.role == "input"]
        return [symbol for symbol in free if not self._is_ready(symbol, values)]

    def _settable(self, name: str) -> nodes.Symbol:
        if name not in self.symbols:
            near = nearest(name, self.symbols)
            inputs = (
                f"its inputs are {', '.join(self.symbols)}" if self.symbols else "it takes none"
            )
            hint = f"did you mean {near}?" if near else inputs
            raise PramError("input", f"--set {name}: the program has no input {name}", hint=hint)
        for graph in self.program.inputs:
            if graph.weights and name in (graph.name.text, graph.weights.text):
                message = f"--set {name}: the weights come with the edges of {graph.name.text}"
                hint = f"use --input, or write --set '{graph.name.text}=[[1, 2, 5], [2, 3, 7]]'"
                raise PramError("input", message, hint=hint)
        return self.symbols[name]

    def _compute_one(self, pending: dict[nodes.Symbol, nodes.Expression]) -> bool:
        for symbol, node in list(pending.items()):
            if symbol in self.values:
                del pending[symbol]
            elif not self._unknowns(node):
                self.values[symbol] = self._of_declared_kind(
                    symbol, self._compute(symbol, node), node
                )
                return True
        return False

    def _of_declared_kind(self, symbol: nodes.Symbol, value: Given, node: nodes.Node) -> Given:
        declaration = self.declarations.get(symbol)
        kind, rank = (declaration.kind, len(declaration.bounds)) if declaration else ("scalar", 0)
        if isinstance(value, Grid):
            fits, found = len(value.shape) == rank, "an array"
        else:
            fits, found = not rank and _IS_OF_KIND[kind](value), describe(value)
        if not fits:
            wanted = "an array" if rank else "a single value" if kind == "scalar" else f"a {kind}"
            message = f"the input {symbol.name} should be {wanted}, and this is {found}"
            raise PramError("input", message, node.span)
        return value

    def _measure_an_array(self, fixed: set[nodes.Symbol]) -> bool:
        """Infer one size, or finish one array. The sizes in `fixed` are not to be inferred."""
        for symbol, declaration in self.declarations.items():
            grid = self.values.get(symbol)
            if not isinstance(grid, Grid) or symbol in self.boxes:
                continue
            unknowns = [self._unknowns(bounds) for bounds in declaration.bounds]
            if not any(unknowns):
                self.boxes[symbol] = self._checked_box(declaration, grid)
                return True
            for bounds, missing, length in zip(
                declaration.bounds, unknowns, grid.shape, strict=True
            ):
                if len(missing) == 1 and missing[0] not in fixed:
                    self.values[missing[0]] = self._solve(bounds, missing[0], length, declaration)
                    self._sources[missing[0]] = symbol.name
                    for end in filter(self._takes_work, (bounds.low, bounds.high)):
                        self._assign(missing[0], end, declaration)
                    return True
        return False

    def _ends(self, bounds: nodes.Bounds, **trial: int) -> tuple[int, int]:
        ends = []
        for node, up in (bounds.low, True), (bounds.high, False):
            end = self.evaluate(node, **trial)
            if isinstance(end, Grid) or not arithmetic.is_number(end):
                raise PramError("input", f"the bound {node.span.text} is not a number", node.span)
            whole = arithmetic.rounded(end, up)
            if not isinstance(whole, int):
                raise PramError("input", f"the bound {node.span.text} is infinite", node.span)
            ends.append(whole)
        return ends[0], ends[1]

    def _solve(
        self, bounds: nodes.Bounds, size: nodes.Symbol, length: int, declaration: nodes.Input
    ) -> int:
        """The size for which the bounds hold `length` subscripts."""

        def length_at(value: int) -> int:
            try:
                low, high = self._ends(bounds, **{size.name: value})
            except PramError as error:
                # An overflow means far too long, and ⌈log 0⌉ and its like mean too short.
                return 2**64 if error.code == "overflow" else -1
            return high - low + 1

        value = solve_size(length, length_at)
        if value is None or length_at(value) != length:
            raise PramError(
                "input",
                f"the input {declaration.name.text} has {length:,} items, "
                f"and no {size.name} gives {bounds.span.text} that many",
                declaration.span,
            )
        return value

    def _checked_box(self, declaration: nodes.Input, grid: Grid) -> Box:
        lows, highs = zip(*map(self._ends, declaration.bounds), strict=True)
        box = Box(lows, highs)
        if box.shape == grid.shape or not (box.volume or grid.shape[0]):
            return box
        found, wanted = (" × ".join(f"{n:,}" for n in each.shape) for each in (grid, box))
        reasons = [
            f"{symbol.name} = {self.values[symbol]}"
            + (f", from the length of {self._sources[symbol]}" if symbol in self._sources else "")
            for symbol in symbols_in(*declaration.bounds)
        ]
        raise PramError(
            "input",
            f"the input {declaration.name.text} has {found} item{'s' * (found != '1')}, "
            f"but should have {wanted}",
            declaration.span,
            hint="; ".join(reasons) or None,
            input=declaration.name.text,
        )

    def _refuse_missing(self, pending: Mapping[nodes.Symbol, nodes.Expression]) -> None:
        missing = [symbol for symbol in self.symbols.values() if symbol not in self.values]
        # A size that was to come from a missing array is not the cause, nor is a default.
        sizes = symbols_in(*[bounds for each in self.program.inputs for bounds in each.bounds])
        missing.sort(key=lambda each: (each in pending, each in sizes or each.holds_weights))
        if not missing:
            return
        symbol = missing[0]
        name, declaration = symbol.name, self.declarations.get(symbol)
        if symbol in pending:
            needs = ", ".join(each.name for each in self._unknowns(pending[symbol]))
            message = f"{name} cannot be worked out, because {needs} has no value"
            raise PramError("input", message, pending[symbol].span, input=name)
        hint = f'give it with --set {name}=…, or as the key "{name}" in the JSON of --input FILE'
        if declaration and (declaration.bounds or declaration.kind != "scalar"):
            hint = f'give it with --input FILE; a JSON file holds it under the key "{name}"'
        span = declaration.span if declaration else None
        raise PramError("input", f"the input {name} is missing", span, hint=hint, input=name)
