"""The nodes that only the parser makes. None of them is left in a resolved tree."""

from attrs import frozen

from pramdsl.diagnostics import PramError, Span
from pramdsl.syntax import nodes


@frozen
class Bracketed(nodes.Expression):
    inner: nodes.Expression


@frozen
class Dots(nodes.Expression):
    """The `…` that stands for terms left out."""


@frozen
class Stretch(nodes.Expression):
    """`1..n` with no braces around it."""

    first: nodes.Expression
    last: nodes.Expression


@frozen
class Series(nodes.Expression):
    """`max{a, b}` or `max{P[1], …, P[i]}`."""

    operator: str
    terms: tuple[nodes.Expression, ...]


@frozen
class Square(nodes.Expression):
    """`[1, …, n]`, which is a set, or `[A_1, …, A_k]`, which is an array."""

    terms: tuple[nodes.Expression, ...]


@frozen
class Field(nodes.Expression):
    """`x.left`."""

    owner: nodes.Expression
    name: str


@frozen
class Spawn(nodes.Statement):
    """`parse/spawns.py` replaces this and `Sync` by `Strands`."""

    call: nodes.Statement


@frozen
class Emit(nodes.Return):
    """`output e`."""


@frozen
class Sync(nodes.Statement):
    pass


@frozen
class Clause(nodes.Where):
    """A part of a range that may yet prove to bind a variable."""

    #: It follows `where` or `such that`.
    after_where: bool = False
    #: It is in `c for all RANGE`, where an `and` could belong to either side.
    trailing: bool = False
    #: It was joined to the part before it by `and`, and not by a comma.
    conjoined: bool = False


@frozen
class File(nodes.Headed):
    procedures: tuple[nodes.Procedure, ...]
    body: nodes.Block
    #: Most files have no `x.left`, and need not be searched for one.
    has_fields: bool = False
    #: It could not run without help, so it was not written for this language.
    is_as_found: bool = False

    @property
    def inputs(self) -> list[nodes.Input]:
        return [each for each in self.items("Input") if isinstance(each, nodes.Input)]


def unbracketed(expression: nodes.Expression) -> nodes.Expression:
    while isinstance(expression, Bracketed):
        expression = expression.inner
    return expression


def as_set(expression: nodes.Expression) -> nodes.Expression:
    """Where only a set can be meant, as after `∈`, `1..n` needs no braces."""
    if isinstance(expression, Stretch):
        return nodes.Interval(expression.span, expression.first, expression.last)
    return expression


def joined(first: nodes.Node, last: nodes.Node) -> Span:
    return Span(first.span.source, first.span.start, last.span.end)


def refusal(node: nodes.Node, message: str, hint: str) -> PramError:
    return PramError("syntax", message, node.span, hint=hint)
