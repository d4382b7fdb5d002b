"""Resolves the statements of one procedure, or of the main body."""

from collections.abc import Iterator

from attrs import evolve

from pramdsl.syntax import nodes
from pramdsl.syntax.assumption import assumption
from pramdsl.syntax.loader import Procedures
from pramdsl.syntax.nodes import Block, Expression, Name, Statement, Subscript
from pramdsl.syntax.resolve.calls import part_at
from pramdsl.syntax.resolve.expressions import ExpressionResolver
from pramdsl.syntax.resolve.logarithms import has_bare_logarithm
from pramdsl.syntax.resolve.namespace import Namespace
from pramdsl.syntax.surface import Emit, Field, joined, refusal, unbracketed
from pramdsl.syntax.trailing_loops import is_trailing_loop
from pramdsl.vocabulary import BUILTINS, RESULT, SWAPS


class StatementResolver(ExpressionResolver):
    """`outputs` are the names that a `return` in the main body may give values to."""

    def __init__(
        self, scope: Namespace, procedures: Procedures, place: str, outputs: tuple[str, ...] = ()
    ) -> None:
        super().__init__(scope, procedures, place)
        self.outputs = outputs

    def block(self, block: Block) -> Block:
        resolved: list[Statement] = []
        for statement in block:
            if isinstance(statement, Emit):
                statement = self._emit(statement, block)
            if isinstance(statement, nodes.Return) and self.place == "main":
                resolved += self._return_from_main(statement)
            else:
                resolved.append(self._statement(statement))
        return tuple(resolved)

    def _statement(self, node: Statement) -> Statement:
        match node:
            case nodes.Assign():
                return self._assign(node)
            case nodes.If():
                condition = self.expression(node.condition)
                return nodes.If(
                    node.span, condition, self.block(node.then), self.block(node.otherwise)
                )
            case nodes.Pardo():
                with self.scope.opened(node, parallel=True) as region:
                    clauses, body = self.range(node.range), self.block(node.body)
                    return nodes.Pardo(node.span, clauses, body, region.variables())
            case nodes.For():
                with self.scope.opened(node, parallel=False):
                    return nodes.For(node.span, self.range(node.range), self.block(node.body))
            case nodes.While():
                with self.scope.opened(node, parallel=False):
                    return nodes.While(
                        node.span, self.expression(node.condition), self.block(node.body)
                    )
            case nodes.Repeat():
                with self.scope.opened(node, parallel=False):
                    return nodes.Repeat(
                        node.span, self.block(node.body), self.expression(node.until)
                    )
            case nodes.Add() | nodes.Delete():
                member = self.expression(node.member)
                return evolve(node, member=member, target=self.updated(node.target, "set"))
            case nodes.Choose():
                collection = self.expression(node.collection)
                return nodes.Choose(node.span, tuple(map(self._target, node.targets)), collection)
            case nodes.Perform():
                return self._perform(node)
            case nodes.Local():
                return nodes.Local(node.span, tuple(map(self._local, node.names)))
            case nodes.Accumulate():
                value = self.expression(node.value)
                return evolve(node, target=self.updated(node.target), value=value)
            case nodes.Strands():
                strands = [evolve(each, body=self.block(each.body)) for each in node.strands]
                return nodes.Strands(node.span, tuple(strands))
            case nodes.NewArray():
                return self._new_array(node)
            case nodes.Global():
                return nodes.Global(node.span, tuple(map(self._global, node.names)))
            case nodes.Assert():
                return self.assertion(node)
            case nodes.Print():
                values = (
                    v if isinstance(v, nodes.Text) else self.expression(v) for v in node.values
                )
                return nodes.Print(node.span, tuple(values))
            case nodes.Return():
                return nodes.Return(node.span, self.expression(node.value) if node.value else None)
            case nodes.Break() | nodes.Continue():
                self._check_loop(node)
        return node

    def assertion(self, node: nodes.Assert) -> nodes.Assert:
        return nodes.Assert(node.span, self.expression(node.condition), node.message)

    # Assignment

    def _assign(self, node: nodes.Assign) -> nodes.Assign:
        value = self.expression(node.value)
        if isinstance(value, nodes.Quantifier):
            self._refuse_trailing_loop(node, value)
        target = self._target(node.target)
        if isinstance(target, nodes.TupleOf) and isinstance(value, nodes.TupleOf):
            names, values = len(target.parts), len(value.parts)
            if names != values:
                message = f"there are {names} places on the left and {values} values on the right"
                raise refusal(node, message, "give each place one value")
        if isinstance(target, Name) and self._is_array(value):
            self.scope.arrays.add(target.text)
        if isinstance(target, Name) and target.symbol and has_bare_logarithm(value):
            target.symbol.holds_logarithm = True
        if isinstance(value, nodes.Call | nodes.Conditional):
            self.scope.results.update(name.text for name in target.walk() if isinstance(name, Name))
        if isinstance(target, Name) and target.symbol:
            target.symbol.is_constant = node.is_constant
        return evolve(node, target=target, value=value)

    def _refuse_trailing_loop(self, node: nodes.Assign, value: nodes.Quantifier) -> None:
        bound = {name for name in nodes.names_in(*value.range) if not self.scope.peek(name)}
        if is_trailing_loop(node.target, value, bound):
            clauses = joined(value.range[0], value.range[-1]).text
            statement = joined(node.target, value.condition).text
            hint = f"put the loop first: for {clauses} pardo {statement}"
            raise refusal(node, "a loop cannot follow its statement", hint)

    def _is_array(self, value: Expression) -> bool:
        if isinstance(value, nodes.Builtin):
            return BUILTINS[value.name].gives_array
        if isinstance(value, nodes.Binary) and value.operator == "++":
            return self._is_array(value.left) or self._is_array(value.right)
        is_named = isinstance(value, Name) and value.text in self.scope.arrays
        return is_named or isinstance(value, nodes.Slice | nodes.ArrayOf | nodes.ArrayComprehension)

    def _target(self, node: Expression, whole: bool = True) -> Expression:
        match unbracketed(node):
            case Name() as name if cell := self.cell(name):
                return self._target(cell)
            case Name() as name:
                self.refuse_fixed(name, (self.scope.own if whole else self.scope.peek)(name.text))
                if not whole:
                    self.scope.arrays.add(name.text)
                return Name(name.span, name.text, self.scope.write(name.text, whole))
            case nodes.Call(callee=Name(text="V" | "E")) as call if self.is_part_of_graph(call):
                hint = "build a new graph, as in G := (V, E), or write G := G − X"
                raise refusal(call, "a graph's parts cannot be assigned one by one", hint)
            case Subscript(base=base, indices=indices) | nodes.Call(callee=base, arguments=indices):
                if indices:
                    subscripts = self.indices(indices)
                    return part_at(node.span, self._target(base, whole=False), subscripts)
            case Field() as field:
                return self.updated(field)
            case nodes.TupleOf(parts=parts) if whole:
                return nodes.TupleOf(node.span, tuple(map(self._target, parts)))
        hint = "only a name or an array's cell can take a value"
        raise refusal(node, f"`{node.span.text}` cannot be assigned to", hint)

    def _local(self, name: Name) -> Name:
        self.refuse_fixed(name, self.scope.own(name.text))
        symbol = self.scope.local(name.text)
        if symbol.role != "variable":
            message = f"`{name.text}` is already an input or a parameter here"
            raise refusal(name, message, "choose another name for the local variable")
        return Name(name.span, name.text, symbol)

    def _new_array(self, node: nodes.NewArray) -> Statement:
        bounds = self.bounds(node.bounds)
        self.scope.arrays.add(node.name.text)
        lent = None if self.scope.depth else self.scope.borrowed.get(node.name.text)
        is_shared = lent is not None and lent.role == "variable"
        name = evolve(node.name, symbol=lent) if is_shared else self._local(node.name)
        return nodes.NewArray(node.span, name, bounds)

    def _global(self, name: Name) -> Name:
        symbol = self.scope.own(name.text)
        if self.place != "procedure" or symbol is not self.scope.borrowed.get(name.text):
            hint = "it stands in a procedure of the file being run, and names no parameter"
            raise refusal(name, f"`global {name.text}` has no meaning here", hint)
        return evolve(name, symbol=symbol)

    def _perform(self, node: nodes.Perform) -> Statement:
        callee, arguments = node.call.callee, node.call.arguments
        is_swap = isinstance(callee, Name) and callee.text.lower() in SWAPS
        if is_swap and isinstance(callee, Name) and not self.procedure(callee):
            if len(arguments) != 2:
                raise refusal(node, "`swap` takes two places", "write swap(A[i], A[j])")
            return nodes.Swap(node.span, *(self.updated(place, "value") for place in arguments))
        call = self.call(node.call, "statement")
        if isinstance(call, nodes.FetchAndAdd):
            return nodes.Accumulate(node.span, call.target, "+", call.value)
        if not isinstance(call, nodes.Call):
            text = node.span.text
            raise refusal(
                node, f"the value of `{text}` is not used", f"assign it, as in x := {text}"
            )
        return nodes.Perform(node.span, call)

    # Leaving

    def _check_loop(self, node: Statement) -> None:
        word, loop = node.span.text, self.scope.regions[-1].node
        if loop is None:
            hint = "write return to leave a procedure, or halt to end the run"
            raise refusal(node, f"this `{word}` is not inside a loop", hint)
        if isinstance(node, nodes.Break) and isinstance(loop, nodes.Pardo):
            hint = "write continue to end this processor's turn"
            raise refusal(node, f"`{word}` cannot leave a pardo, whose turns all run at once", hint)

    def _emit(self, node: Emit, block: Block) -> Statement:
        """`output e` returns e. If each turn of a loop does it, the result has a cell for each."""
        region = self.scope.regions[-1]
        counters = [name for name, symbol in region.symbols.items() if symbol.role != "variable"]
        is_repeated = getattr(region.node, "body", None) is block
        is_array = counters and self.place == "main" and len(self.outputs) == 1
        after = block[next(k for k, each in enumerate(block) if each is node) + 1 :]
        stops = bool(after) and type(after[0]) in (nodes.Halt, nodes.Return)
        may_recur = (
            not stops and not is_repeated and not all(x.parallel for x in self.scope.regions)
        )
        if may_recur:
            hint = "write return to stop at the first, or result[i] := … to keep them all"
            raise refusal(node, "this `output` could be the only one or one of many", hint)
        if not node.value or (after and not stops) or (is_repeated and not is_array):
            hint = "write print to show a value on the way, or return a, b for several results"
            raise refusal(node, "`output` gives the result, so it needs one and comes last", hint)
        value = node.value.span.text
        if not is_repeated:
            warning = assumption("`output` returns the result", f"return {value}", node.span)
            self.scope.warnings.append(warning)
            return nodes.Return(node.span, node.value)
        line = f"{self.outputs[0]}[{', '.join(counters)}] := {value}"
        self.scope.warnings.append(assumption("each `output` gives one cell", line, node.span))
        result, *indices = (Name(node.span, name) for name in (self.outputs[0], *counters))
        return nodes.Assign(node.span, Subscript(node.span, result, tuple(indices)), node.value)

    def _return_from_main(self, node: nodes.Return) -> Iterator[Statement]:
        value = unbracketed(node.value) if node.value else None
        parts = value.parts if isinstance(value, nodes.TupleOf) else (value,) if value else ()
        if all(isinstance(part, Name) and part.text in self.outputs for part in parts):
            self.each(parts)
        elif node.value and len(self.outputs) == 1:
            yield self._assign(
                nodes.Assign(node.span, Name(node.span, self.outputs[0]), node.value)
            )
        elif value and len(parts) == len(self.outputs):
            names = tuple(Name(node.span, name) for name in self.outputs)
            yield self._assign(nodes.Assign(node.span, nodes.TupleOf(node.span, names), value))
        else:
            hint = f"assign {', '.join(self.outputs)} first, and then write return alone"
            hint = hint if self.outputs else f"write Output: {RESULT}"
            raise refusal(node, "it is unclear which output this value is for", hint)
        yield nodes.Halt(node.span)
