"""Makes the node for each rule of the grammar's header lines and statements.

Each method gets its rule's span and children. Nothing here knows what a name means.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from attrs import evolve

from pramdsl.diagnostics import PramError, Span
from pramdsl.syntax import nodes
from pramdsl.syntax.nodes import Block, Expression, Header, Node, Range, Subscript
from pramdsl.syntax.parse.doubling import for_loop
from pramdsl.syntax.parse.expression_builder import (
    ExpressionBuilder,
    flattened,
    name_of,
    sign_between,
)
from pramdsl.syntax.parse.transformer import Phrase
from pramdsl.syntax.surface import (
    Bracketed,
    Emit,
    File,
    Spawn,
    Stretch,
    Sync,
    joined,
    refusal,
)
from pramdsl.syntax.tokens import Token
from pramdsl.vocabulary import AFTER_OPERAND, OPERATORS, SIGNS, SWAPS, Operator

#: An input or an output: the words before its name, the name, and its bounds.
Declared = tuple[frozenset[str], nodes.Name, tuple[nodes.Bounds, ...]]

_AVERAGE_OR_COMMENT = re.compile(r"\b(average)\b|(?://|[#▷▹⊳►]).*|/\*.*?\*/", re.IGNORECASE)


class Builder(ExpressionBuilder):
    # Files

    def file(self, parts: list[Any]) -> File:
        """This rule alone may be empty, so it has no span and Lark calls it directly."""
        items = [part.value for part in parts if isinstance(part, Phrase)]
        headers = tuple(item for item in items if isinstance(item, Header))
        procedures = tuple(item for item in items if isinstance(item, nodes.Procedure))
        rest = [item for item in items if not isinstance(item, Header | nodes.Procedure)]
        return File(headers, procedures, flattened(rest))

    def title_(self, span: Span, text: Token) -> Header:
        return Header(span, "Algorithm", (_text(text),))

    def use_(self, span: Span, text: Token) -> Header:
        names = tuple(nodes.Text(part, " ".join(part.text.split())) for part in comma_parts(text))
        if not all(name.value for name in names):
            raise PramError("syntax", "`use` needs the name of a file", span, hint="as in use mis")
        return Header(span, "use", names)

    def model_(self, span: Span, text: Token) -> Header:
        return Header(span, "Model", (_text(text),))

    def instances_(self, span: Span, text: Token) -> Header:
        return Header(span, "Instances", (_text(text),))

    def operators_(self, span: Span, text: Token) -> Header:
        definitions = []
        for part in comma_parts(text):
            written, _, meaning = (
                word.strip() for word in part.text.replace(":=", "=").partition("=")
            )
            row = SIGNS.get(written) or AFTER_OPERAND.get(written)
            if not (isinstance(row, Operator) and row.is_free and meaning):
                signs = " ".join(name for name, each in OPERATORS.items() if each.is_free)
                hint = f"write it as in Operator: ⊗ = max, for one of {signs}"
                raise PramError("syntax", "this defines no operator", part, hint=hint)
            definitions.append(nodes.Definition(part, row.name, nodes.Name(part, meaning)))
        return Header(span, "Operator", tuple(definitions))

    def require_(self, span: Span, condition: Expression, message: Token | None = None) -> Header:
        return Header(span, "Require", (_assertion(span, condition, message),))

    def ensure_(self, span: Span, condition: Expression, message: Token | None = None) -> Header:
        return Header(span, "Ensure", (_assertion(span, condition, message),))

    def inputs_(self, span: Span, *inputs: nodes.Input) -> Header:
        return Header(span, "Input", inputs)

    def outputs_(self, span: Span, *outputs: nodes.Output) -> Header:
        return Header(span, "Output", outputs)

    def declared_(self, _: Span, *parts: Any) -> Declared:
        *kinds, name = (part for part in parts if isinstance(part, Token))
        bounds = tuple(part for part in parts if isinstance(part, nodes.Bounds))
        return frozenset(kind.value for kind in kinds), name_of(name), bounds

    def input_(self, span: Span, declared: Declared, default: Expression | None = None) -> Node:
        words, name, bounds = declared
        kinds: list[Any] = sorted(words & {"set", "family", "graph", "digraph"})
        if len(kinds) > 1:
            raise refusal(name, f"`{name.text}` is both a {kinds[0]} and a {kinds[1]}", "keep one")
        if bounds and words & {"graph", "digraph"}:
            hint = f"write {kinds[0]} {name.text}"
            raise refusal(name, "an input cannot be an array of graphs", hint)
        kind: Any = "scalar" if not kinds else "set" if bounds else kinds[0].removeprefix("di")
        return nodes.Input(span, name, kind, bounds, default, words)

    def output_(self, span: Span, declared: Declared, sign: Any = None, within: Any = None) -> Node:
        words, name, bounds = declared
        if sign and sign.value not in ("⊆", "⊂", "∈"):
            hint = f"write Output: {name.text}, and state the rest in an Ensure: line"
            raise PramError("syntax", "`Output:` only lists names", span, hint=hint)
        return nodes.Output(span, name, words, bounds, sign and sign.value, within)

    def bounds_(self, span: Span, low: Expression, high: Expression) -> nodes.Bounds:
        return nodes.Bounds(span, low, high)

    def claim_(self, span: Span, *bounds: tuple[str, Expression]) -> Header:
        if len(dict(bounds)) < len(bounds):
            hint = "give time, work and processors once each"
            raise PramError("syntax", "this claim bounds the same thing twice", span, hint=hint)
        text = " ".join(span.text.partition(":")[2].split())
        claim = nodes.Claim(span, text, average=_averaged(span, bounds), **dict(bounds))
        return Header(span, "Claim", (claim,))

    def bound_(self, _: Span, first: Any, second: Any) -> tuple[str, Expression]:
        return (first.value, second) if isinstance(first, Token) else (second.value, first)

    def procedure_(self, span: Span, name: Token, *rest: Any) -> nodes.Procedure:
        *heading, body = rest
        model = _text(heading.pop()) if heading and isinstance(heading[-1], Token) else None
        parameters = tuple(parameter for _, parameter, _ in heading)
        shapes = [
            nodes.Shape(joined(p, bounds[-1]), p, bounds) for _, p, bounds in heading if bounds
        ]
        return nodes.Procedure(span, name.value, parameters, body, model, shapes=tuple(shapes))

    # Statements

    def block_(self, _: Span, *statements: nodes.Statement | Block) -> Block:
        return flattened(statements)

    def label_(self, span: Span, label: Token) -> Node:
        return nodes.Label(span, label.value)

    def if_(self, span: Span, condition: Expression, then: Block, otherwise: Block = ()) -> Node:
        return nodes.If(span, condition, then, otherwise)

    def while_(self, span: Span, condition: Expression, body: Block) -> Node:
        return nodes.While(span, condition, body)

    def repeat_(self, span: Span, body: Block, until: Expression) -> Node:
        return nodes.Repeat(span, body, until)

    def for_(self, span: Span, clauses: Range, body: Block) -> Node | Block:
        if len(body) == 1 and isinstance(body[0], nodes.Strands) and len(body[0].strands) == 1:
            # The loop's `in parallel` stood on a line of its own.
            return nodes.Pardo(span, clauses, body[0].strands[0].body)
        is_bare = all(isinstance(getattr(each, "condition", None), nodes.Name) for each in clauses)
        if is_bare and re.match(r"(?i)\w+( \w+)? +processors?\b", span.text):
            return nodes.Pardo(span, clauses, body)
        return for_loop(span, clauses, body)

    def pardo_(self, span: Span, clauses: Range, body: Block) -> Node:
        return nodes.Pardo(span, clauses, body)

    def times_(self, span: Span, count: Expression, body: Block) -> Node:
        first, counter = nodes.Constant(count.span, 1), nodes.Name(count.span, "_")
        return nodes.For(
            span, (nodes.Count(count.span, counter, first, count, with_to=True),), body
        )

    def strands_(self, span: Span, *statements: nodes.Statement | Block) -> Node:
        """Each line is a strand, unless there is only one. Then each of its statements is."""
        parts = _with_labels(statements)
        lines: list[Block] = []
        for before, part in pairwise([(), *parts]):
            if before and "\n" not in span.source.text[before[-1].span.end : part[0].span.start]:
                lines[-1] += part
            else:
                lines.append(part)
        return _strands(span, lines if len(lines) > 1 else parts)

    def side_by_side_(self, span: Span, *statements: nodes.Statement | Block) -> Node:
        return _strands(span, _with_labels(statements))

    def in_parallel_(self, span: Span, statement: nodes.Assign | Expression) -> Node:
        if isinstance(statement, Expression):
            parts = [self.perform_(call.span, call) for call in _listed(statement)]
        else:
            targets, values = _listed(statement.target), _listed(statement.value)
            pairs = zip(targets, values, strict=True) if len(targets) == len(values) else ()
            parts = [nodes.Assign(value.span, target, value) for target, value in pairs]
        if len(parts) < 2:
            hint = (
                "write x, y := F(a), F(b) in parallel; for many processors, put for … pardo first"
            )
            raise PramError("syntax", "there is nothing to run beside this", span, hint=hint)
        return self.side_by_side_(span, *parts)

    def spawn_(self, span: Span, first: Any, call: Expression | None = None) -> Node:
        statement = nodes.Assign(span, first, call) if call else first
        if isinstance(statement, nodes.Assign) and not isinstance(statement.value, nodes.Call):
            hint = "write x := spawn F(…), or put the statements under in parallel do"
            raise refusal(statement.value, "only a call can be spawned", hint)
        return Spawn(span, statement)

    def sync_(self, span: Span) -> Node:
        return Sync(span)

    def accumulate_(self, span: Span, target: Expression, sign: Token, value: Expression) -> Node:
        return nodes.Accumulate(span, target, sign.value[0], value)

    def const_(self, span: Span, assignment: nodes.Assign) -> Node:
        if not isinstance(assignment.target, nodes.Name):
            raise refusal(assignment.target, "`const` takes one name", "write const K = 3")
        return evolve(assignment, span=span, is_constant=True)

    def global_(self, span: Span, *parts: Any) -> Block:
        names = tuple(name_of(part) for part in parts if isinstance(part, Token))
        target = self.values_(joined(names[0], names[-1]), *names)
        assignments = (self.assign_(span, target, value) for value in parts[len(names) :])
        return (nodes.Global(span, names), *assignments)

    def new_array_(self, span: Span, *parts: Any) -> Block:
        *targets, extent = (part for part in parts if not isinstance(part, Token))
        arrays = []
        for target in flattened(map(_listed, targets)):
            name, sizes = (
                (target.base, target.indices) if isinstance(target, Subscript) else (target, extent)
            )
            if not isinstance(name, nodes.Name) or not sizes or (extent and sizes is not extent):
                hint = "write let Z[1..m] be a new array, or Z := new array of size m"
                raise refusal(target, "a new array needs a name, and its bounds once", hint)
            arrays.append(nodes.NewArray(span, name, tuple(map(_bounds, sizes))))
        return tuple(arrays)

    def extent_(self, span: Span, *parts: Any) -> tuple[Expression, ...]:
        """The size or the bounds of each dimension."""
        sizes = tuple(part for part in parts if isinstance(part, Expression))
        signs = ("×", "x", "*", "·") if "matrix" in parts else ("×", "x")
        return flattened(_factors(size, signs) for size in sizes)

    def array_(self, _: Span) -> str:
        return "array"

    def matrix_(self, _: Span) -> str:
        return "matrix"

    def assign_(self, span: Span, target: Expression, value: Expression) -> nodes.Assign:
        if sign_between(target, value) == "=" and isinstance(value, nodes.Comparison):
            first, second = value.operands[:2]
            if sign_between(first, second) == "=":
                left, rest = target.span.text, joined(second, value).text
                raise refusal(
                    value,
                    "the second `=` could assign or compare",
                    f"write {left}, {first.span.text} := {rest}, {rest} to assign both, "
                    f"or {left} := ({value.span.text}) to compare",
                )
        is_one_number = isinstance(value, nodes.TupleOf) and not isinstance(target, nodes.TupleOf)
        if is_one_number and re.fullmatch(r"-?[0-9]+(,[0-9]+)+", value.span.text):
            hint = "write a number as 1000 or 0.5, and a tuple in brackets"
            raise refusal(value, "this could be one number or a tuple", hint)
        return nodes.Assign(span, target, value)

    def perform_(self, span: Span, call: Expression) -> nodes.Statement:
        if isinstance(call, nodes.Call):
            return nodes.Perform(span, call)
        from pramdsl.syntax.parse.syntax_errors import lone_value

        raise lone_value(call.span)

    def swap_(self, span: Span, *parts: Any) -> Node:
        places = tuple(part for part in parts if isinstance(part, Expression))
        return nodes.Perform(span, nodes.Call(span, nodes.Name(span, SWAPS[0]), places))

    def add_(self, span: Span, members: Expression, target: Expression) -> Block:
        return tuple(nodes.Add(span, member, target) for member in _listed(members))

    def delete_(self, span: Span, members: Expression, target: Expression) -> Block:
        return tuple(nodes.Delete(span, member, target) for member in _listed(members))

    def choose_(self, span: Span, targets: Expression, collection: Expression) -> Node:
        return nodes.Choose(span, _listed(targets), collection)

    def local_(self, span: Span, targets: Expression, *assignment: Any) -> Block:
        names = []
        for target in _listed(targets):
            # The bounds in `local B[1..n]` only describe, as arrays grow with their cells.
            while isinstance(target, Subscript) and not assignment:
                target = target.base
            if not isinstance(target, nodes.Name):
                raise refusal(
                    target, "`local` takes whole names", "write local B, and then B[i] := …"
                )
            names.append(target)
        local = nodes.Local(span, tuple(names))
        return (local, self.assign_(span, targets, *assignment)) if assignment else (local,)

    def return_(self, span: Span, value: Expression | None = None) -> Node:
        return (Emit if span.text.lower().startswith("output") else nodes.Return)(span, value)

    def break_(self, span: Span) -> Node:
        return nodes.Break(span)

    def continue_(self, span: Span) -> Node:
        return nodes.Continue(span)

    def halt_(self, span: Span) -> Node:
        return nodes.Halt(span)

    def skip_(self, span: Span) -> Node:
        return nodes.Skip(span)

    def assert_(self, span: Span, condition: Expression, message: Token | None = None) -> Node:
        return _assertion(span, condition, message)

    def print_(self, span: Span, values: Expression | None = None) -> Node:
        if isinstance(values, Bracketed) and values.span.start == span.start + len("print"):
            values = values.inner
        return nodes.Print(span, _listed(values) if values else ())

    def values_(self, span: Span, *values: Expression) -> Expression:
        return values[0] if len(values) == 1 else nodes.TupleOf(span, values)

    targets_ = members_ = values_


def _with_labels(statements: Iterable[nodes.Statement | Block]) -> list[Block]:
    """Each statement or `begin … end`, with the labels before it."""
    blocks: list[Block] = [()]
    for statement in statements:
        blocks[-1] = flattened([blocks[-1], statement])
        if blocks[-1] and not isinstance(statement, nodes.Label):
            blocks.append(())
    return blocks[:-1]


def _strands(span: Span, blocks: list[Block]) -> nodes.Strands:
    return nodes.Strands(span, tuple(nodes.Strand(joined(x[0], x[-1]), x) for x in blocks))


def comma_parts(text: Token) -> Iterator[Span]:
    """The parts of a header line's text between its commas."""
    for part in re.finditer(r"(?:^|,)\s*([^,]*?)\s*(?=,|$)", text.text):
        yield Span(text.source, text.start + part.start(1), text.start + part.end(1))


def _averaged(claim: Span, bounds: Iterable[tuple[str, Expression]]) -> tuple[str, ...]:
    """The word `average` covers every bound but those before it that a comma sets off."""
    text = claim.source.text + "\n"
    line = text[claim.start : text.index("\n", claim.end)]
    found = (match for match in _AVERAGE_OR_COMMENT.finditer(line) if match[1])
    if not (word := next(found, None)):
        return ()
    at = claim.start + word.start()
    return tuple(part for part, term in bounds if "," not in text[term.span.end : at])


def _text(token: Token) -> nodes.Text:
    return nodes.Text(token.span, token.value)


def _assertion(span: Span, condition: Expression, message: Token | None) -> nodes.Assert:
    return nodes.Assert(span, condition, message.value if message else None)


def _factors(size: Expression, signs: tuple[str, ...]) -> tuple[Expression, ...]:
    """The sides of `n × m`."""
    if isinstance(size, nodes.Binary) and sign_between(size.left, size.right) in signs:
        return (*_factors(size.left, signs), size.right)
    return (size,)


def _bounds(size: Expression) -> nodes.Bounds:
    if isinstance(size, Stretch):
        return nodes.Bounds(size.span, size.first, size.last)
    return nodes.Bounds(size.span, nodes.Constant(size.span, 1), size)


def _listed(values: Expression) -> tuple[Expression, ...]:
    """The items of `a, b`. A tuple in brackets is one item."""
    return values.parts if isinstance(values, nodes.TupleOf) else (values,)
