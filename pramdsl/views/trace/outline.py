"""What the text of a program says about which variables are worth showing where."""

from __future__ import annotations

from pramdsl.diagnostics import Span
from pramdsl.interpreter.compiler import symbols_in
from pramdsl.syntax import nodes
from pramdsl.views.trace.moments import Moment, contains


class Outline:
    def __init__(self, program: nodes.Program) -> None:
        self.program = program
        self._procedures = {_key(each.span): each for each in program.procedures.values()}
        self._mentioned = {key: symbols_in(*each.body) for key, each in self._procedures.items()}
        bodies = [program.body, *(each.body for each in program.procedures.values())]
        statements = [node for body in bodies for each in body for node in each.walk()]
        #: Inner loops come later, but a counter belongs to the first loop that names it.
        self._loops = {
            symbol: loop.span
            for loop in reversed(statements)
            if isinstance(loop, nodes.For)
            for symbol in symbols_in(*loop.range)
        }
        patterns = [node.pattern for node in statements if isinstance(node, nodes.Members)]
        self._members = {
            (id(each.span.source), name) for each in patterns for name in nodes.names_in(each)
        }
        self.has_graph = any(each.kind == "graph" for each in program.inputs)

    def name_of(self, procedure: Span) -> str:
        return self._procedures[_key(procedure)].name

    def is_library(self, span: Span | None) -> bool:
        return span is not None and span.source is not self.program.source

    def is_member(self, name: str, span: Span | None) -> bool:
        """Whether the file of `span` has a range like `v ∈ V(G)` for this name."""
        return span is not None and (id(span.source), name) in self._members

    def shows(self, symbol: nodes.Symbol, moment: Moment) -> bool:
        if symbol.role == "counter":
            return moment.span is not None and contains(self._loops[symbol], moment.span)
        if symbol.role == "input" and moment.call.procedure:
            return symbol in self._mentioned[_key(moment.call.procedure)]
        return True


def _key(span: Span) -> tuple[int, int]:
    return id(span.source), span.start
