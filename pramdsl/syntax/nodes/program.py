"""The nodes of header lines and procedures, and the whole program."""

from __future__ import annotations

from typing import Literal

from attrs import field, frozen

from pramdsl.diagnostics import PramWarning, Source
from pramdsl.syntax.nodes.base import Node, Symbol
from pramdsl.syntax.nodes.expressions import Bounds, Expression, Name, Text
from pramdsl.syntax.nodes.statements import Assert, Block


@frozen
class Procedure(Node):
    name: str
    parameters: tuple[Name, ...]
    body: Block
    #: The text after `on`, as written. The machine knows which models there are.
    model: Text | None = None
    #: Its variables of depth 0, parameters and counters aside.
    variables: tuple[Symbol, ...] = ()
    #: One for each parameter that is written with bounds, as in `F(X[1..k])`.
    shapes: tuple[Shape, ...] = ()


@frozen
class Shape(Node):
    parameter: Name
    bounds: tuple[Bounds, ...]
    #: The names in the bounds that get their values from this argument. Their role is `parameter`.
    sizes: tuple[Symbol, ...] = ()


@frozen
class Input(Node):
    """An array has the kind `scalar` and bounds, and `family C[1..m]` the kind `set` and bounds."""

    name: Name
    kind: Literal["scalar", "set", "family", "graph"] = "scalar"
    bounds: tuple[Bounds, ...] = ()
    default: Expression | None = None
    #: The words before its name, such as `shared` and `integer`.
    words: frozenset[str] = frozenset()
    #: Only for `graph G = (V, E, w)`: the names V and E, and the array w, which is an input too.
    parts: tuple[str, ...] = ()
    weights: Name | None = None

    @property
    def shared(self) -> bool:
        return "shared" in self.words

    @property
    def is_directed(self) -> bool:
        return "digraph" in self.words


@frozen
class Output(Node):
    name: Name
    #: The words before its name, such as `graph` and `integer`.
    words: frozenset[str] = frozenset()
    bounds: tuple[Bounds, ...] = ()
    #: The `⊆` of `U ⊆ V(G)`, or a `⊂` or `∈`, and what follows it.
    relation: str | None = None
    within: Expression | None = None

    @property
    def is_graph(self) -> bool:
        return "graph" in self.words or self.is_directed

    @property
    def is_directed(self) -> bool:
        return "digraph" in self.words


@frozen
class Definition(Node):
    """`⊗ = max` in an `Operator:` line. The meaning is a name or a symbol, as it was written."""

    sign: str
    meaning: Name


@frozen
class Claim(Node):
    """The terms inside each `O(…)`. Their names are not resolved."""

    text: str
    time: Expression | None = None
    work: Expression | None = None
    processors: Expression | None = None
    #: The parts that the word `average` covers, which are claimed for typical inputs only.
    average: tuple[str, ...] = ()


@frozen
class Header(Node):
    """A header line: `word` is its keyword, and `items` what follows."""

    word: str
    items: tuple[Node, ...]
    #: The file lacks this line, so its span is in a text of its own.
    is_assumed: bool = field(default=False, eq=False)


@frozen(eq=False)
class Headed:
    """A file, before or after it is resolved, with its header lines as they were written."""

    headers: tuple[Header, ...]

    def has(self, word: str) -> bool:
        return any(header.word == word for header in self.headers)

    def assumes(self, word: str) -> bool:
        return any(header.word == word and header.is_assumed for header in self.headers)

    def items(self, word: str) -> list[Node]:
        return [item for header in self.headers if header.word == word for item in header.items]


@frozen(eq=False)
class Program(Headed):
    """A resolved file, with the procedures of all the files that it uses."""

    source: Source
    title: str | None
    inputs: tuple[Input, ...]
    outputs: tuple[Output, ...]
    model: Text | None
    claim: Claim | None
    requires: tuple[Assert, ...]
    ensures: tuple[Assert, ...]
    #: The text after `Instances:`, as written.
    instances: Text | None
    body: Block
    #: The main body's variables of depth 0: inputs, their sizes and outputs too, but no counters.
    variables: tuple[Symbol, ...]
    #: Those of them that procedures read or write too, the inputs aside.
    shared: tuple[Symbol, ...]
    #: Those of them, or of the inputs, that are used as fields: `x.left` is `left[x]`.
    fields: tuple[Symbol, ...]
    procedures: dict[str, Procedure]
    #: The files reached through `use`, so that a program can be sent to another machine.
    used: tuple[Source, ...]
    #: The file whose header lines stand in place of the program's own.
    specification: Source | None
    warnings: tuple[PramWarning, ...]
    #: Where the file has no main body: the procedures that could each be the one to call.
    entries: tuple[str, ...] = ()
    #: It has no `Input:` line, so which names are inputs depends on the data that are given.
    is_open: bool = False

    @property
    def roots(self) -> tuple[Node, ...]:
        """The trees in which names have symbols."""
        main = (*self.inputs, *self.requires, *self.body, *self.outputs, *self.ensures)
        return (*main, *self.procedures.values())

    @property
    def has_digraphs(self) -> bool:
        """In such a program, the pairs in a graph are arcs. In any other they stand for edges."""
        return any(each.is_directed for each in self.inputs) or any(
            each.is_directed for each in self.outputs
        )
