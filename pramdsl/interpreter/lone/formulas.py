"""The expressions of a plain loop, as Python expressions.

They compute nothing themselves, but call the functions that the engine's own tables name. All the
text is made here: a program's names become numbered ones, and its constants are passed as objects.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import count

from attrs import evolve

from pramdsl.interpreter import builtins, operators
from pramdsl.interpreter.compiler import symbol_of, unchain
from pramdsl.interpreter.expressions import UNARY
from pramdsl.interpreter.known_scalars import is_noted, operands_of
from pramdsl.interpreter.rounding import exact_form
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic, order
from pramdsl.values.bulk import FREE_LEAVES
from pramdsl.values.characters import Characters
from pramdsl.values.truth import as_truth

_ON_INTEGERS = arithmetic.ON_INTEGERS | order.RELATIONS
_LAZY = nodes.Logical, nodes.Conditional, nodes.Comparison


class NotPlain(Exception):
    """The loop holds something that only the engine can run."""


class Formulas:
    """Variable number k is `x{k}`. Whether it lies in memory is `m{k}`, and its date `d{k}`."""

    def __init__(self, containers: Collection[nodes.Symbol]) -> None:
        """The `containers` hold arrays, sets or graphs."""
        self._containers = containers
        #: Their sizes do not change within the loop, so that each is as good as a variable.
        self.sizes: dict[nodes.Symbol, nodes.Builtin] = {}
        #: What the names in the text stand for, other than the variables.
        self.objects: dict[str, object] = {}
        self.numbers: dict[nodes.Symbol, int] = {}
        #: With how many subscripts each variable is used. It is an array if there are any.
        self.ranks: dict[nodes.Symbol, int] = {}
        #: The variables that are sure to be integers.
        self.counted: set[nodes.Symbol] = set()
        self._temporaries = count()

    def name_for(self, thing: object) -> str:
        self.objects[name := f"c{len(self.objects)}"] = thing
        return name

    def temporary(self) -> str:
        return f"y{next(self._temporaries)}"

    def number_of(self, node: nodes.Expression, rank: int = 0) -> int:
        if not isinstance(node, nodes.Name) or rank > FREE_LEAVES:
            raise NotPlain
        if self.ranks.setdefault(symbol := symbol_of(node), rank) != rank:
            raise NotPlain
        return self.numbers.setdefault(symbol, len(self.numbers))

    def call(self, function: object, *arguments: str) -> str:
        return f"{self.name_for(function)}({', '.join(arguments)})"

    def value(self, node: nodes.Expression) -> str:
        match node:
            case nodes.Constant(value=value):
                return self.name_for(value)
            case nodes.Name():
                return f"x{self.number_of(node)}"
            case nodes.Subscript():
                return "{}[{}]".format(*self.cell(node))
            case nodes.Binary(operator=symbol, left=left, right=right):
                return self._apply(symbol, self.value(left), self.value(right))
            case nodes.Unary(operator="not"):
                return f"(not {self.truth(node.operand)})"
            case nodes.Unary(operator=symbol):
                return self.call(UNARY[symbol], self.value(node.operand), "1")
            case nodes.Character(value=letter):
                return self.name_for(Characters(ord(letter)))
            case nodes.Builtin():
                return self._builtin(node)
            case nodes.Logical(left=left, right=right):
                word = "and" if node.operator == "and" else "or"
                return f"({self.truth(left)} {word} {self.truth(right)})"
            case nodes.Conditional(then=then, condition=condition, otherwise=otherwise):
                test = self.truth(condition)
                return f"({self.value(then)} if {test} else {self.value(otherwise)})"
            case nodes.Comparison():
                return self._chain(node)
        raise NotPlain

    def truth(self, node: nodes.Expression) -> str:
        is_truth = isinstance(node, nodes.Comparison | nodes.Logical)
        return self.value(node) if is_truth else self.call(as_truth, self.value(node))

    def cell(self, node: nodes.Expression) -> tuple[str, str]:
        """The draft of a cell's array, and the cell's key in it."""
        base, indices = unchain(node)
        subscripts = [self._whole(index) for index in indices]
        return f"x{self.number_of(base, len(indices))}", f"({', '.join(subscripts)})"

    def rounder(self, node: nodes.Expression) -> str:
        """A function that rounds the value up or down."""
        rounded, operands = exact_form(node)
        return f"partial({', '.join([self.name_for(rounded), *map(self.value, operands)])})"

    def source(self, *parts: nodes.Expression | None) -> tuple[str, str]:
        """Whether a value that is computed from `parts` lies in memory, and its date."""
        given = [part for part in parts if part]
        inside = list(nodes.walk(given))
        # A size that was passed over would count with the date that it had the last time.
        if any(map(is_noted, inside)) and any(isinstance(node, _LAZY) for node in inside):
            raise NotPlain
        if any(isinstance(node, nodes.Subscript) for node in inside):
            return "True", "time"
        named = sorted({k for part in given for k in self._numbers_in(part)})
        dates = [f"d{k}" for k in named] or ["ALWAYS"]
        in_memory = " or ".join(f"m{k}" for k in named) or "False"
        return in_memory, dates[0] if len(dates) == 1 else f"max({', '.join(dates)})"

    def _numbers_in(self, node: nodes.Node) -> Iterator[int]:
        if isinstance(node, nodes.Name):
            yield self.number_of(node)
        elif (k := self._size(node)) is not None:
            yield k
        else:
            for child in node.children():
                yield from self._numbers_in(child)

    def _size(self, node: nodes.Node) -> int | None:
        """The number of the variable that stands for the size of a container, if this is one."""
        match node:
            case nodes.Builtin(arguments=(nodes.Name(symbol=symbol) as name,)) if is_noted(node):
                if symbol in self._containers:
                    self.sizes[stand_in := nodes.Symbol(name.text, "counter")] = node
                    return self.number_of(evolve(name, symbol=stand_in))
        return None

    def _whole(self, node: nodes.Expression) -> str:
        if isinstance(node, nodes.Name) and symbol_of(node) in self.counted:
            return self.value(node)
        index = self.temporary()
        return f"({index} if type({index} := {self.value(node)}) is int else give_up())"

    def _apply(self, symbol: str, left: str, right: str, b: str | None = None) -> str:
        """`b` is the name under which the right operand is kept."""
        a, b = self.temporary(), b or self.temporary()
        arguments = "machine", self.name_for(symbol), a, b, "1"
        general = self.call(operators.FUNCTIONS[symbol], *arguments)
        direct = self.call(_ON_INTEGERS[symbol], a, b) if symbol in _ON_INTEGERS else general
        return f"({direct} if (type({a} := {left}) is type({b} := {right}) is int) else {general})"

    def _chain(self, node: nodes.Comparison) -> str:
        left, links = self.value(node.operands[0]), []
        for symbol, operand in zip(node.operators, node.operands[1:], strict=True):
            links.append(self._apply(symbol, left, self.value(operand), left := self.temporary()))
        return f"({' and '.join(links)})"

    def _builtin(self, node: nodes.Builtin) -> str:
        if node.name in ("floor", "ceil"):
            return f"{self.rounder(node.arguments[0])}({node.name == 'ceil'})"
        if (k := self._size(node)) is not None:
            return f"x{k}"
        arguments = [self.value(operand) for operand in operands_of(node)]
        if node.name == "size":
            return self.call(arithmetic.absolute, *arguments)
        if node.draws or node.name not in builtins.FUNCTIONS:
            raise NotPlain
        return self.call(builtins.FUNCTIONS[node.name], "machine", "1", *arguments)
