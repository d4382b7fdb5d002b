"""Resolves what it can of a program that is still being written, for an editor to find names in.

A phrase that the resolver refuses gives way to its parts. In `B[i] := Merge(A, mi)` with no Merge
and no mi, the names A, B and i still get their symbols.
"""

from collections.abc import Iterator

from attrs import frozen

from pramdsl.diagnostics import PramError, PramWarning
from pramdsl.syntax import nodes
from pramdsl.syntax.resolve.namespace import Namespace
from pramdsl.syntax.resolve.program import Resolver
from pramdsl.syntax.resolve.statements import StatementResolver


@frozen
class Remains(nodes.Expression, nodes.Statement):
    """Stands for a phrase that could not be resolved, and holds those of its parts that could."""

    parts: tuple[nodes.Node, ...]


class _LenientStatements(StatementResolver):
    def expression(self, node: nodes.Expression) -> nodes.Expression:
        try:
            return super().expression(node)
        except PramError:
            return self._remains(node)

    def block(self, block: nodes.Block) -> nodes.Block:
        return tuple(each for statement in block for each in self._alone(statement))

    def _alone(self, statement: nodes.Statement) -> nodes.Block:
        try:
            return super().block((statement,))
        except PramError:
            return (self._remains(statement),)

    def _remains(self, node: nodes.Node) -> Remains:
        return Remains(node.span, tuple(map(self._part, node.children())))

    def _part(self, node: nodes.Node) -> nodes.Node:
        if isinstance(node, nodes.Statement):
            return Remains(node.span, self._alone(node))
        return self.expression(node) if isinstance(node, nodes.Expression) else self._remains(node)


class LenientResolver(Resolver):
    """Only a faulty header line or heading of a procedure stops it."""

    statements = _LenientStatements

    def _refuse_unassigned(self, name: nodes.Name, scope: Namespace) -> None:
        scope.shared(name.text)

    def _doubts(self, program: nodes.Program) -> Iterator[PramWarning]:
        return iter(())
