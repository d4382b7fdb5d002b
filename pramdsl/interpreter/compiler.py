"""The dispatch from nodes to closures, and what is known about a place in the text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import singledispatch
from typing import TypeAlias, TypeVar

from attrs import evolve, field, frozen

from pramdsl.diagnostics import PramError, Span
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.machine.ledger import Heading, Site
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.syntax.array_uses import ArrayUses
from pramdsl.syntax.recursion import Recursion
from pramdsl.values.kind import Value

Result = TypeVar("Result")

#: An expression's value for each active processor.
Evaluate: TypeAlias = Callable[[Scope, Frame], Value]
#: A statement. It gives the processors that go on to the next one, or None if there are none.
Execute: TypeAlias = Callable[[Scope, Frame], Frame | None]

#: These place their own errors or have none, which saves a call in every evaluation.
_SELF_PLACING = (
    *(nodes.Constant, nodes.Name, nodes.ProcedureName, nodes.TupleOf),
    *(nodes.Binary, nodes.Logical, nodes.Subscript),
)


@singledispatch
def compile_expression(node: nodes.Expression, context: Context) -> Evaluate:
    raise NotImplementedError(type(node).__name__)


@singledispatch
def compile_statement(node: nodes.Statement, context: Context) -> Execute:
    raise NotImplementedError(type(node).__name__)


@frozen(eq=False)
class Context:
    program: nodes.Program
    uses: ArrayUses
    #: Where the steps of the enclosing statement are charged.
    site: Site
    #: The variables that some statement of this procedure writes with a subscript.
    arrays: frozenset[nodes.Symbol] = frozenset()
    procedure: str | None = None
    #: The variables of the enclosing parallel ranges.
    processors: tuple[nodes.Symbol, ...] = ()
    #: The compiled procedures of the program, filled as they are first called.
    routines: dict[str, object] = field(factory=dict)
    #: The clauses of the enclosing sequential loops that count.
    counts: tuple[nodes.Count, ...] = ()
    #: The members of a set that is named here are not wanted yet; see `named`.
    is_only_named: bool = False
    #: Another strand of this procedure may be using its variables.
    is_in_strand: bool = False
    #: None in the main body, which nothing calls.
    recursion: Recursion | None = None

    @classmethod
    def of_program(cls, program: nodes.Program) -> Context:
        site = Site(Span(program.source, 0, 0), None, None)
        bodies = [procedure.body for procedure in program.procedures.values() if program.shared]
        elsewhere = frozenset(program.fields).union(*map(subscripted_in, bodies))
        return cls(program, ArrayUses(program), site, subscripted_in(program.body) | elsewhere)

    def of_procedure(self, procedure: nodes.Procedure) -> Context:
        site = Site(procedure.span, None, None)
        arrays = subscripted_in(procedure.body)
        context = Context(self.program, self.uses, site, arrays, procedure.name, (), self.routines)
        return evolve(context, recursion=Recursion(procedure, self.program.procedures))

    @property
    def depth(self) -> int:
        return self.processors[-1].depth if self.processors else 0

    def inside(self, *variables: nodes.Symbol) -> Context:
        return evolve(self, processors=(*self.processors, *variables))

    def counting(self, loop: nodes.For) -> Context:
        counts = [clause for clause in loop.range if isinstance(clause, nodes.Count)]
        return evolve(self, counts=(*self.counts, *counts))

    def at(self, span: Span, heading: Heading | None = None) -> Context:
        line = span.line if span.source is self.program.source else None
        return evolve(self, site=Site(span, heading or self.site.heading, line))

    def expression(self, node: nodes.Expression) -> Evaluate:
        evaluate = compile_expression(node, self)
        return evaluate if isinstance(node, _SELF_PLACING) else located(node.span, evaluate)

    def named(self, node: nodes.Expression) -> Evaluate:
        """An expression that may be a set or an array which is only passed on or measured."""
        is_only_named = named_by(node) is not None or isinstance(node, nodes.Slice)
        return evolve(self, is_only_named=is_only_named).expression(node)

    def statements(self, block: nodes.Block) -> Iterator[tuple[nodes.Statement, Context]]:
        """Each statement of a block, with its place under the label that it follows."""
        heading = None
        for node in self.recursion.with_else_written_out(block) if self.recursion else block:
            if isinstance(node, nodes.Label):
                heading = Heading(self.procedure, node.text, node.span.start)
            else:
                yield node, self.at(_head_of(node), heading)

    def block(self, block: nodes.Block) -> Execute:
        steps = [(at.site.span, compile_statement(node, at)) for node, at in self.statements(block)]

        def execute(scope: Scope, frame: Frame) -> Frame | None:
            for span, step in steps:
                try:
                    survivors = step(scope, frame)
                except PramError as error:
                    error.span = error.span or span
                    raise
                if survivors is None:
                    return None
                frame = survivors
            return frame

        return execute

    def step(self) -> Callable[[Scope, Frame], None]:
        """Charges one step of the enclosing statement."""
        site = self.site

        def step(scope: Scope, frame: Frame) -> None:
            machine = scope.machine
            machine.ledger.step(site, frame.size)
            if machine.observer:
                machine.observer.step(site.span, frame)

        return step

    def step_if_reading(self, *parts: nodes.Expression | None) -> Callable[[Scope, Frame], None]:
        """Loop bounds, arguments and `return e` are a step only if they read an array's cell."""
        site, step = self.site, self.step()
        direct = [node for part in parts if part for node in _without_own_step(part)]
        if any(isinstance(node, nodes.FetchAndAdd | nodes.NewNode) for node in direct):
            return step
        bases = [symbol for node in direct for symbol in _subscripted(node)]

        def step_if_reading(scope: Scope, frame: Frame) -> None:
            for symbol in bases:
                if is_array(scope.variables[symbol].value):
                    return step(scope, frame)
            scope.machine.ledger.open(site)
            if scope.machine.observer:
                scope.machine.observer.reach(site.span, frame)
            return None

        return step_if_reading


def located(
    span: Span, action: Callable[[Scope, Frame], Result]
) -> Callable[[Scope, Frame], Result]:
    """Gives its place to any error that the layers below raise without one."""

    def run(scope: Scope, frame: Frame) -> Result:
        try:
            return action(scope, frame)
        except PramError as error:
            error.span = error.span or span
            raise

    return run


def symbol_of(name: nodes.Expression) -> nodes.Symbol:
    assert isinstance(name, nodes.Name) and name.symbol is not None
    return name.symbol


def named_by(node: nodes.Node) -> nodes.Name | None:
    """The name in `S`, `V(G)` or `E(G)`, and None for an expression that computes anything."""
    while isinstance(node, nodes.Builtin) and node.name in ("V", "E"):
        node = node.arguments[0]
    return node if isinstance(node, nodes.Name) else None


def symbols_in(*parts: nodes.Node) -> list[nodes.Symbol]:
    names = [node for part in parts for node in part.walk() if isinstance(node, nodes.Name)]
    return list(dict.fromkeys(symbol_of(name) for name in names))


def unchain(node: nodes.Expression) -> tuple[nodes.Expression, tuple[nodes.Expression, ...]]:
    """The base and all the indices of `B[h][j]`."""
    indices: tuple[nodes.Expression, ...] = ()
    while isinstance(node, nodes.Subscript):
        indices, node = node.indices + indices, node.base
    return node, indices


def subscripted_in(body: nodes.Block) -> frozenset[nodes.Symbol]:
    targets: list[nodes.Expression] = []
    filled: set[nodes.Symbol] = set()
    for node in nodes.walk(body):
        match node:
            case nodes.Assign(target=target) | nodes.Add(target=target):
                targets.append(target)
            case nodes.Choose():
                targets.extend(node.targets)
            case nodes.NewArray(name=name):
                filled.add(symbol_of(name))
            case nodes.Name(symbol=nodes.Symbol(is_filled_by_call=True) as symbol):
                filled.add(symbol)
    cells = [part for target in targets for part in leaves(target)]
    written = {symbol_of(root_of(c)) for c in cells if isinstance(c, nodes.Subscript | nodes.Slice)}
    return frozenset(written | filled)


def root_of(node: nodes.Expression) -> nodes.Expression:
    """What is left without any subscripts and slices."""
    while isinstance(node, nodes.Subscript | nodes.Slice):
        node = node.base
    return node


def leaves(pattern: nodes.Expression) -> Iterator[nodes.Expression]:
    """The names and cells of a target or of a range's pattern."""
    if isinstance(pattern, nodes.TupleOf | nodes.SetOf):
        for part in pattern.parts if isinstance(pattern, nodes.TupleOf) else pattern.members:
            yield from leaves(part)
    else:
        yield pattern


def _subscripted(node: nodes.Node, is_base: bool = False) -> list[nodes.Symbol]:
    """The variables of which this node may be a cell, also through a slice or a choice of two."""
    match node:
        case nodes.Subscript(base=base) | nodes.Call(callee=nodes.Name() as base) if not is_base:
            return _subscripted(base, True)
        case nodes.Slice(base=base) | nodes.Subscript(base=base) if is_base:
            return _subscripted(base, True)
        case nodes.Conditional(then=then, otherwise=otherwise) if is_base:
            return _subscripted(then, True) + _subscripted(otherwise, True)
        case nodes.Name() if is_base:
            return [symbol_of(node)]
    return []


def _without_own_step(node: nodes.Node) -> Iterator[nodes.Node]:
    """A node and those below it, but not those within parts that have a step of their own."""
    yield node
    own_step = nodes.Comprehension | nodes.Reduction | nodes.Quantifier | nodes.Filter
    if not isinstance(node, own_step | nodes.ArrayComprehension | nodes.Prefix | nodes.Call):
        for child in node.children():
            yield from _without_own_step(child)


def _head_of(node: nodes.Statement) -> Span:
    """A statement without the blocks that it holds."""
    span = node.span
    match node:
        case nodes.If(condition=last) | nodes.While(condition=last):
            return Span(span.source, span.start, last.span.end)
        case nodes.For() | nodes.Pardo():
            return Span(span.source, span.start, max(clause.span.end for clause in node.range))
        case nodes.Repeat():
            return node.until.span
    return span
