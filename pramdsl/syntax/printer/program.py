"""Header lines, procedures and statements as indented lines, in the order of the source."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from heapq import merge
from itertools import groupby
from operator import attrgetter

from attrs import evolve

from pramdsl.diagnostics import PramError
from pramdsl.limits import Limits
from pramdsl.syntax import nodes
from pramdsl.syntax.printer.comments import Line, with_comments
from pramdsl.syntax.printer.formulas import Binding, Formulas, quoted
from pramdsl.syntax.scan.scanner import scan
from pramdsl.syntax.specification import specification_of
from pramdsl.vocabulary import KINDS, MEASURES, SWAPS

_INDENT = 4
_start = attrgetter("start")


def standard_notation(program: nodes.Program) -> str:
    """The text of the program's own file, below that of its specification if it has one.

    The files that it uses are only named.
    """
    if program.specification:
        task, own = specification_of(program), evolve(program, specification=None)
        return f"{standard_notation(task)}\n{standard_notation(own)}"
    printer = _Printer(program)
    places = (each.span for each in program.warnings if each.code == "slash-comment")
    doubted = {span.start for span in places if span and span.source is program.source}
    return with_comments(list(printer.file()), printer.scanned, doubted)


def read_back(program: nodes.Program, read: Callable[[str], nodes.Program]) -> nodes.Program:
    """The printed program, read again, so that no file is ever replaced by another program."""
    text, name = standard_notation(program), program.source.name
    with suppress(PramError):
        printed = read(text)
        if standard_notation(printed) == text:
            return printed
    message = f"in the standard notation, {name} would not be read in the same way"
    hint = "mend its warnings, and rename any variable that looks like a cell, such as a_1"
    if program.specification:
        hint += ";\none file must also find all that both use, and cannot define a procedure twice"
    raise PramError("syntax", message, hint=hint)


class _Printer:
    def __init__(self, program: nodes.Program) -> None:
        self.program = program
        # The program has been accepted, perhaps under a raised limit.
        self.scanned = scan(program.source, Limits(nesting=len(program.source.text)))
        #: Whether the statement being printed is a call that was spawned.
        self.is_spawning = False
        self.elses = [token for token in self.scanned.tokens if token.kind == "else"]
        self.untils = [token.start for token in self.scanned.tokens if token.kind == "until"]
        self.procedures = [
            p for p in program.procedures.values() if p.span.source is program.source
        ]
        roots = (*program.inputs, *program.outputs, *program.body, *self.procedures)
        taken = set(nodes.names_in(*roots))
        self.formulas = Formulas(taken | {p.name for p in program.procedures.values()})

    def file(self) -> Iterator[Line]:
        """A blank line parts the header, each procedure and the main body."""
        program, end = self.program, len(self.program.source.text)
        top = min((each.span.start for each in (*program.body, *self.procedures)), default=end)
        own = []
        for header in (
            x for x in program.headers if x.is_assumed or x.span.source is program.source
        ):
            line = self._header(header)
            # A title's procedure is made of statements that may stand on both sides of the line.
            is_within = any(p.span.start < line.start < p.span.end for p in self.procedures)
            own.append(evolve(line, start=top, end=top) if header.is_assumed or is_within else line)
        headers = [(line, "Header:") for line in sorted(own, key=lambda line: line.start)]
        body = [(line, "Main:") for line in self._block(program.body, 0)]
        if body and any(each.span.start == body[0][0].start for each in self.procedures):
            # The call was assumed, and has the place of its procedure.
            body = [(evolve(line, start=end, end=end), part) for line, part in body]
        others = [(line, each.name) for each in self.procedures for line in self._procedure(each)]
        lines = merge(headers, body, others, key=lambda pair: pair[0].start)
        for _, part in groupby(lines, key=lambda pair: pair[1]):
            first, *rest = (line for line, _ in part)
            yield from (evolve(first, is_spaced=True), *rest)

    # Header lines

    def _header(self, header: nodes.Header) -> Line:
        program, span = self.program, header.span
        resolved = (*program.inputs, *program.outputs, *program.requires, *program.ensures)
        own = (item for item in resolved if item.span.source is span.source)
        items = [item for item in own if span.start <= item.span.start < span.end]
        text = ", ".join(map(self._item, items or header.items))
        colon = "" if header.word in ("Algorithm", "use") and text[:1] not in "[,=←<:" else ":"
        return Line(0, f"{header.word}{colon} {text}".rstrip(), span.start, span.end)

    def _item(self, item: nodes.Node) -> str:
        match item:
            case nodes.Input(weights=nodes.Name(text=weights)):
                return f"{self._declared(item)} = ({', '.join([*item.parts, weights])})"
            case nodes.Input():
                default = f" = {self.formulas.listed([item.default])}" if item.default else ""
                return self._declared(item) + default
            case nodes.Output() if item.within:
                within = self.formulas.text(item.within, Binding.ADDITIVE)
                return f"{self._declared(item)} {item.relation} {within}"
            case nodes.Output():
                return self._declared(item)
            case nodes.Assert():
                message = "" if item.message is None else f", {quoted(item.message)}"
                return self.formulas.text(item.condition) + message
            case nodes.Text():
                return item.value
            case nodes.Definition():
                return f"{item.sign} = {item.meaning.text}"
        return self._claim()

    def _declared(self, item: nodes.Input | nodes.Output) -> str:
        words = [word for word in KINDS if word in item.words]
        return " ".join([*words, self._bounded(item.name, item.bounds)])

    def _bounded(self, name: nodes.Name, bounds: tuple[nodes.Bounds, ...]) -> str:
        text = ", ".join(self.formulas.bounds(each.low, each.high) for each in bounds)
        return f"{name.text}[{text}]" if text else name.text

    def _claim(self) -> str:
        """Each bound in its place, with an `expected` that stood before it or at the line's end."""
        claim = self.program.claim
        assert claim
        terms = {measure: term for measure in MEASURES if (term := getattr(claim, measure))}
        inside = [t for t in self.scanned.asides if claim.span.start <= t.start]
        line_end = (claim.span.source.text + "\n").index("\n", claim.span.end)
        marks = [t.start for t in inside if t.text.lower() == "expected" and t.start < line_end]
        bounds, start = [], 0
        for measure, term in sorted(terms.items(), key=lambda pair: pair[1].span.start):
            is_expected = any(start <= mark < term.span.start for mark in marks)
            text = self.formulas.text(term, Binding.ADDITIVE)
            words = "average " * (measure in claim.average[:1]) + "expected " * is_expected
            bounds.append(f"{words}{measure} O({text})")
            start = term.span.end
        return ", ".join(bounds) + " expected" * any(mark >= start for mark in marks)

    # Statements

    def _procedure(self, node: nodes.Procedure) -> Iterator[Line]:
        bounds = {shape.parameter.text: shape.bounds for shape in node.shapes}
        parameters = (self._bounded(name, bounds.get(name.text, ())) for name in node.parameters)
        heading = f"procedure {node.name}({', '.join(parameters)})"
        text = f"{heading} on {node.model.value}" if node.model else heading
        last = node.model or (node.parameters[-1] if node.parameters else None)
        yield Line(0, text, node.span.start, last.span.end if last else node.span.start)
        yield from self._body(node.body, 0, last.span.end if last else node.span.start)

    def _body(self, block: nodes.Block, indent: int, position: int) -> Iterator[Line]:
        """The block of a header that ends at `position`. It needs at least one statement."""
        yield from self._block(block, indent + _INDENT)
        if all(isinstance(statement, nodes.Label) for statement in block):
            end = block[-1].span.end if block else position
            yield Line(indent + _INDENT, "skip", end, end)

    def _block(self, block: nodes.Block, indent: int) -> Iterator[Line]:
        """A label shares a line with its statement, and the statements after that line up with it.

        It has the line to itself if it had so in the source, as a heading often does.
        """
        labels = [_label(node) for node in block if isinstance(node, nodes.Label)]
        width = max(map(len, labels), default=0) + 1
        column, label = indent, None
        for node, following in zip(block, (*block[1:], None), strict=False):
            if not isinstance(node, nodes.Label):
                first, *rest = self._statement(node, column)
                if label:
                    first = evolve(first, label=_label(label).ljust(width), start=label.span.start)
                yield from (first, *rest)
                label = None
            elif (
                following and not isinstance(following, nodes.Label) and _is_beside(node, following)
            ):
                column, label = indent + width, node
            else:
                column = indent
                yield Line(indent, _label(node), node.span.start, node.span.end)

    def _statement(self, node: nodes.Statement, indent: int) -> Iterator[Line]:
        start, text = node.span.start, self.formulas.text
        match node:
            case nodes.If():
                yield from self._if(node, "if", start, indent)
            case nodes.While():
                end = node.condition.span.end
                yield Line(indent, f"while {text(node.condition)} do", start, end)
                yield from self._body(node.body, indent, end)
            case nodes.For(range=(nodes.Count() as count,)) if _only_counts(count):
                end = count.span.end
                yield Line(indent, f"repeat {text(count.stop, Binding.BITS)} times", start, end)
                yield from self._body(node.body, indent, end)
            case nodes.Strands():
                yield from self._strands(node, indent)
            case nodes.For() | nodes.Pardo():
                word = "pardo" if isinstance(node, nodes.Pardo) else "do"
                end = max(clause.span.end for clause in node.range)
                yield Line(indent, f"for {self.formulas.range(node.range)} {word}", start, end)
                yield from self._body(node.body, indent, end)
            case nodes.Repeat():
                yield Line(indent, "repeat", start, start)
                yield from self._body(node.body, indent, start)
                until = self.untils[bisect_left(self.untils, node.until.span.start) - 1]
                yield Line(indent, f"until {text(node.until)}", until, node.span.end)
            case _:
                yield Line(indent, self._simple(node), start, node.span.end)

    def _strands(self, node: nodes.Strands, indent: int) -> Iterator[Line]:
        start, end = node.span.start, node.span.end
        if node.strands[0].is_spawned:
            for strand in node.strands:
                self.is_spawning = strand.is_spawned
                yield from self._block(strand.body, indent)
            self.is_spawning = False
            tokens = self.scanned.tokens[bisect_left(self.scanned.tokens, end, key=_start) :]
            word = next((t for t in tokens if t.kind not in ("NEWLINE", ";", "LINE_NUMBER")), None)
            start, end = (word.start, word.end) if word and word.kind == "sync" else (end, end)
            yield Line(indent, "sync", start, end)
            return
        yield Line(indent, "in parallel do", start, start)
        inner = indent + _INDENT
        for strand in node.strands:
            if sum(not isinstance(each, nodes.Label) for each in strand.body) == 1:
                yield from self._block(strand.body, inner)
            else:
                yield Line(inner, "begin", strand.span.start, strand.span.start)
                yield from self._body(strand.body, inner, strand.span.start)
                yield Line(inner, "end", strand.span.end, strand.span.end)

    def _if(self, node: nodes.If, word: str, start: int, indent: int) -> Iterator[Line]:
        end = node.condition.span.end
        yield Line(indent, f"{word} {self.formulas.text(node.condition)} then", start, end)
        yield from self._body(node.then, indent, end)
        if node.otherwise:
            end = node.then[-1].span.end if node.then else end
            otherwise = self.elses[bisect_left(self.elses, end, key=_start)]
            if len(node.otherwise) == 1 and isinstance(node.otherwise[0], nodes.If):
                yield from self._if(node.otherwise[0], "else if", otherwise.start, indent)
            else:
                yield Line(indent, "else", otherwise.start, otherwise.end)
                yield from self._body(node.otherwise, indent, otherwise.end)

    def _simple(self, node: nodes.Statement) -> str:
        text, listed = self.formulas.text, self.formulas.listed
        spawn = "spawn " * self.is_spawning
        match node:
            case nodes.Assign(target=nodes.TupleOf()):
                return f"{self._values(node.target)} := {spawn}{self._values(node.value)}"
            case nodes.Assign():
                return (
                    f"{'const ' * node.is_constant}{text(node.target)} := {spawn}{text(node.value)}"
                )
            case nodes.Accumulate():
                return f"{text(node.target)} {node.operator}= {text(node.value)}"
            case nodes.NewArray():
                return f"let {self._bounded(node.name, node.bounds)} be a new array"
            case nodes.Swap():
                return self.formulas.called(SWAPS[0], listed((node.left, node.right)))
            case nodes.Add():
                return f"add {listed([node.member])} to {text(node.target)}"
            case nodes.Delete():
                return f"delete {listed([node.member])} from {text(node.target)}"
            case nodes.Choose():
                return f"choose {listed(node.targets)} from {text(node.collection)}"
            case nodes.Return() if node.value:
                return f"return {self._values(node.value)}"
            case nodes.Assert():
                return f"assert {self._item(node)}"
            case nodes.Perform():
                return spawn + text(node.call)
        # The others are a keyword and a list, which may be empty: `local x, y`, `print`, `halt`.
        parts = [part for part in node.children() if isinstance(part, nodes.Expression)]
        return f"{type(node).__name__.lower()} {listed(parts)}".rstrip()

    def _values(self, node: nodes.Expression) -> str:
        is_list = isinstance(node, nodes.TupleOf)
        return self.formulas.text(node)[1:-1] if is_list else self.formulas.text(node)


def _only_counts(count: nodes.Count) -> bool:
    is_plain = count.with_to and not (count.stride or count.descending)
    return count.variable.text == "_" and is_plain and count.start == nodes.Constant(count.span, 1)


def _label(node: nodes.Label) -> str:
    """`Step 2.` and `4.`, but `4.1`, which is a label without a full stop."""
    return node.text if node.text[0].isdigit() and "." in node.text else f"{node.text}."


def _is_beside(label: nodes.Label, statement: nodes.Statement) -> bool:
    return "\n" not in label.span.source.text[label.span.end : statement.span.start]
