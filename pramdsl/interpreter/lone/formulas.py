"""The expressions of a plain loop, as Python expressions.

They compute nothing themselves, but call the functions that the engine's own tables name. All the
text is made here: a program's names become numbered ones, and its constants are passed as objects.
"""

from __future__ import annotations

from itertools import count

from pramdsl.interpreter import builtins, operators
from pramdsl.interpreter.compiler import symbol_of, unchain
from pramdsl.interpreter.expressions import UNARY
from pramdsl.interpreter.known_scalars import is_noted, operands_of
from pramdsl.interpreter.rounding import exact_form
from pramdsl.syntax import nodes
from pramdsl.values import arithmetic, order
from pramdsl.values.bulk import FREE_LEAVES
from pramdsl.values.truth import as_truth

_ON_INTEGERS = arithmetic.ON_INTEGERS | order.RELATIONS


class NotPlain(Exception):
    """The loop holds something that only the engine can run."""


class Formulas:
    """Variable number k is `x{k}`. Whether it lies in memory is `m{k}`, and its date `d{k}`."""

    def __init__(self) -> None:
        #: What the names in the text stand for, other than the variables.
        self.objects: dict[str, object] = {}
        self.numbers: dict[nodes.Symbol, int] = {}
        #: With how many subscripts each variable is used. It is an array if there are any.
        self.ranks: dict[nodes.Symbol, int] = {}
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
            case nodes.Builtin():
                return self._builtin(node)
        # The date of a size is noted when it is evaluated, so that it must not be passed over.
        if not any(map(is_noted, node.walk())):
            match node:
                case nodes.Logical(left=left, right=right):
                    word = "and" if node.operator == "and" else "or"
                    return f"({self.truth(left)} {word} {self.truth(right)})"
                case nodes.Conditional(then=then, condition=condition, otherwise=otherwise):
                    test = self.truth(condition)
                    return f"({self.value(then)} if {test} else {self.value(otherwise)})"
                case nodes.Comparison():
                    return self._chain(node)
        if isinstance(node, nodes.Comparison) and len(node.operators) == 1:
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
        inside = list(nodes.walk(part for part in parts if part))
        if any(isinstance(node, nodes.Subscript) for node in inside):
            return "True", "time"
        named = sorted({self.number_of(node) for node in inside if isinstance(node, nodes.Name)})
        dates = [f"d{k}" for k in named] or ["ALWAYS"]
        in_memory = " or ".join(f"m{k}" for k in named) or "False"
        return in_memory, dates[0] if len(dates) == 1 else f"max({', '.join(dates)})"

    def _whole(self, node: nodes.Expression) -> str:
        if isinstance(node, nodes.Name) and symbol_of(node).role == "counter":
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
        arguments = [self.value(operand) for operand in operands_of(node)]
        if node.name == "size":
            return self.call(arithmetic.absolute, *arguments)
        if node.draws or node.name not in builtins.FUNCTIONS:
            raise NotPlain
        return self.call(builtins.FUNCTIONS[node.name], "machine", "1", *arguments)
