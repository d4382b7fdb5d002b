"""The variables of a buffer: where each is mentioned, where it is in sight, and whose it is."""

from collections.abc import Iterator

from attrs import define, field

from pramdsl.diagnostics import Span
from pramdsl.editor.buffer import Buffer
from pramdsl.editor.meanings import Meaning
from pramdsl.syntax import nodes
from pramdsl.syntax.nodes import Name, Symbol
from pramdsl.syntax.resolve.namespace import names_written
from pramdsl.syntax.scan.words import normal_name

_RANGES: dict[type[nodes.Node], str] = {
    nodes.For: "loop",
    nodes.Pardo: "pardo",
    nodes.Reduction: "reduction",
    nodes.Quantifier: "quantifier",
    nodes.ArrayComprehension: "array",
}


@define(eq=False)
class Variable:
    symbol: Symbol
    #: The procedure or the range that it belongs to. One of the whole program has none.
    owner: nodes.Node | None = None
    declarations: list[nodes.Input | nodes.Output | nodes.Shape] = field(factory=list)
    mentions: list[Span] = field(factory=list)
    #: The mentions that declare it or give it a value.
    origins: list[Span] = field(factory=list)
    is_array: bool = False
    #: It stands in the bounds of an input or a parameter, and gets its value from them.
    is_size: bool = False

    @property
    def meaning(self) -> Meaning:
        declared = (_declaration(each) for each in self.declarations)
        heading = max(declared, key=len, default=self.symbol.name)
        about = f"{self._kind().capitalize()}, {self._scope()}."
        first = min(self.origins or self.mentions, key=lambda span: span.start)
        return Meaning(self.symbol.name, "variable", heading, (about,), first)

    def _kind(self) -> str:
        symbol, is_output = self.symbol, nodes.Output in map(type, self.declarations)
        if self.is_size:
            return f"size of {'an input' if symbol.role == 'input' else 'a parameter'}"
        if symbol.role in ("processor", "counter"):
            return "index" if symbol.role == "processor" else "counter"
        roles = [symbol.role] * (symbol.role != "variable") + ["output"] * is_output
        words = [" and ".join(roles), "array" * self.is_array]
        return " ".join(words).strip() or ("constant" if symbol.is_constant else "variable")

    def _scope(self) -> str:
        if self.owner is None:
            return "shared by all processors"
        if isinstance(self.owner, nodes.Procedure):
            return f"local to each call of {self.owner.name}"
        place = f"the {_RANGES.get(type(self.owner), 'set')} on line {self.owner.span.line}"
        if self.symbol.role == "counter":
            return f"local to {place}"
        return f"private to each processor of {place}"


def variables_of(buffer: Buffer) -> list[Variable]:
    """Those that the text itself mentions."""
    found: dict[Symbol, Variable] = {}

    def variable(symbol: Symbol) -> Variable:
        return found.setdefault(symbol, Variable(symbol))

    def is_written_out(name: Name) -> bool:
        """The resolver makes up some names, such as the index of `A[1] + … + A[n]`."""
        return buffer.owns(name.span) and name.text in normal_name(name.span.text)

    for node in nodes.walk(buffer.sketch.roots if buffer.sketch else ()):
        if isinstance(node, Name) and node.symbol and is_written_out(node):
            variable(node.symbol).mentions.append(node.span)
        for symbol in _owned_by(node):
            variable(symbol).owner = variable(symbol).owner or node
        for name, is_whole in _introduced_by(node):
            if name.symbol:
                variable(name.symbol).origins += [name.span] * is_written_out(name)
                variable(name.symbol).is_array |= not is_whole
        if isinstance(node, nodes.Input | nodes.Output | nodes.Shape):
            name = node.parameter if isinstance(node, nodes.Shape) else node.name
            if name.symbol:
                variable(name.symbol).declarations.append(node)
    for each in found.values():
        is_given = each.symbol.role in ("input", "parameter") and not each.symbol.holds_weights
        each.is_size = is_given and not each.origins and not each.declarations
    return [each for each in found.values() if each.mentions]


def in_sight(variables: list[Variable], place: Span) -> dict[str, Variable]:
    """The variable that each name means here, which is that of the innermost owner."""
    seen = [each for each in variables if not each.owner or _encloses(each.owner, place)]
    seen.sort(key=lambda each: each.owner.span.start if each.owner else -1)
    return {each.symbol.name: each for each in seen}


def _owned_by(node: nodes.Node) -> Iterator[Symbol]:
    match node:
        case nodes.Procedure():
            yield from _symbols(*node.parameters)
            yield from (*node.variables, *(size for each in node.shapes for size in each.sizes))
        case nodes.Pardo():
            yield from node.privates
        case nodes.Prefix():
            yield from _symbols(node.variable)
    for clause in node.children():
        if isinstance(clause, nodes.Count | nodes.Members):
            bound = _symbols(*(name for name, _ in _introduced_by(clause)))
            yield from (symbol for symbol in bound if symbol.role in ("processor", "counter"))


def _introduced_by(node: nodes.Node) -> Iterator[tuple[Name, bool]]:
    """The names that a node declares, binds or assigns, each with whether it takes them whole."""
    match node:
        case nodes.Input() | nodes.Output():
            yield node.name, not node.bounds and "array" not in node.words
        case nodes.Shape():
            yield node.parameter, False
        case nodes.Procedure(parameters=names) | nodes.Local(names=names):
            yield from ((name, True) for name in names)
        case nodes.Count(variable=pattern) | nodes.Members(pattern=pattern):
            yield from ((name, True) for name in pattern.walk() if isinstance(name, Name))
        case _:
            yield from names_written(node)


def _symbols(*names: Name) -> Iterator[Symbol]:
    return (name.symbol for name in names if name.symbol)


def _declaration(node: nodes.Input | nodes.Output | nodes.Shape) -> str:
    if isinstance(node, nodes.Shape):
        return f"{node.span.text}]"
    return f"{type(node).__name__}: {node.span.text}"


def _encloses(node: nodes.Node, place: Span) -> bool:
    """A block also takes in the lines that are indented under it, where the next one is typed."""
    span = node.span.written
    end, here = Span(span.source, span.end, span.end), (place.line, place.column)
    if here <= (end.line, end.column):
        return (span.line, span.column) <= here
    if not isinstance(node, nodes.Statement | nodes.Procedure):
        return False
    *between, _ = lines = place.source.text[: place.start].split("\n")[end.line - 1 :]
    later = [*filter(str.strip, between[1:]), *lines[1:][-1:]]
    return all(_indentation(line) > _indentation(span.whole_line) for line in later)


def _indentation(line: str) -> int:
    return len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())
