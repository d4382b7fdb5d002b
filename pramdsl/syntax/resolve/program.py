"""Makes a `Program` of the parsed files: the header lines, the main body and the procedures.

Every procedure of the main file is resolved. One of a used file is resolved only if it can be
called, which keeps start-up short however large the library grows.

The header lines of a specification get a resolver of their own, which knows the specification's
procedures and shares nothing with the program's but the symbols of the inputs and outputs.
"""

import re
from collections.abc import Iterator
from typing import Any

from attrs import evolve

from pramdsl.diagnostics import Note, PramError, PramWarning
from pramdsl.suggestions import nearest
from pramdsl.syntax import nodes
from pramdsl.syntax.loader import Module, Procedures
from pramdsl.syntax.nodes import Name, Symbol
from pramdsl.syntax.resolve.expressions import ExpressionResolver
from pramdsl.syntax.resolve.namespace import Namespace, assignments
from pramdsl.syntax.resolve.one_direction import one_direction
from pramdsl.syntax.resolve.serial_calls import serial_calls
from pramdsl.syntax.resolve.sharing import Sharing
from pramdsl.syntax.resolve.statements import StatementResolver
from pramdsl.syntax.resolve.variable_warnings import variable_warnings
from pramdsl.syntax.surface import refusal, unbracketed
from pramdsl.vocabulary import RESULT


class Resolver:
    statements = StatementResolver

    def __init__(self, modules: list[Module], headers: tuple[nodes.Header, ...] = ()) -> None:
        self.modules = modules
        self.main = modules[0]
        self.file = evolve(self.main.tree, headers=headers or self.main.tree.headers)
        own = self.main.procedures.items()
        self.wanted = {self.main.prefix + name: (self.main, node) for name, node in own}
        self.reach = Procedures(self.main, self.wanted)
        #: What resolves the header lines.
        self.header = self
        if self.main.specification:
            self.header = Resolver(self.main.specification, self.file.headers)
            self.reach.specified = self.header.reach
        self.sharing: Sharing | None = None
        self.parts: dict[str, tuple[str, str]] = {}
        self.declared = [self._with_parts(item) for item in self.file.items("Input")]
        self.weights = [item.weights for item in self.declared if item.weights]
        self.inputs: dict[str, Symbol] = {}
        #: The sizes in the outputs' bounds that nothing defines.
        self.free_sizes: dict[str, Symbol] = {}

    def program(self) -> nodes.Program:
        header, both = self.header, dict.fromkeys((self, self.header))
        inputs, self.inputs = header._inputs(), header.inputs
        requires = header._assertions("Require", header._scope(()))
        scope = self._scope(self.file.body)
        outputs: list[Any] = self.file.items("Output")
        _refuse_repeats([output.name for output in outputs], "output")
        names = tuple(output.name.text for output in outputs)
        scope.promise(names)
        scope.graphs |= {output.name.text for output in outputs if output.is_graph}
        self._share(scope)
        results = tuple(name for name in names if re.fullmatch(rf"{RESULT}\d*", name))
        takers = results if self.file.assumes("Output") else names
        body = self.statements(scope, self.reach, "main", takers).block(self.file.body)
        for output in outputs:
            self._refuse_unassigned(output.name, scope)
        seen = scope if header is self else header._scope_of_results(outputs, scope)
        resolved_outputs = tuple(header._output(output, seen) for output in outputs)
        ensures = header._assertions("Ensure", seen)
        claim = self._claim()
        procedures = {key: node for each in both for key, node in each._procedures()}
        modules = [module for each in both for module in each.modules]
        sharings = [each.sharing for each in both if each.sharing]
        shared = dict.fromkeys(symbol for each in sharings for symbol in each.shared)
        warnings = [warning for module in modules for warning in module.warnings]
        title = self._single("Algorithm")
        program = nodes.Program(
            source=self.main.source,
            headers=self.file.headers,
            title=title.value if title else None,
            inputs=inputs,
            outputs=resolved_outputs,
            model=self._single("Model"),
            claim=claim,
            requires=requires,
            ensures=ensures,
            instances=self._single("Instances"),
            body=body,
            variables=tuple(dict.fromkeys((*scope.regions[0].variables(), *shared))),
            shared=tuple(shared),
            fields=tuple(symbol for each in sharings for symbol in each.fields.values()),
            procedures=procedures,
            used=tuple(module.source for module in modules[1:]),
            specification=None if header is self else header.main.source,
            warnings=(),
        )
        warnings += self._doubts(program)
        warnings.sort(key=lambda each: (each.file != self.main.source.name, each.line))
        return evolve(program, warnings=tuple(warnings))

    def _doubts(self, program: nodes.Program) -> Iterator[PramWarning]:
        """The warnings that take the whole tree to see."""
        yield from serial_calls(program.procedures)
        yield from () if program.has_digraphs else one_direction(program.roots)
        yield from variable_warnings(program)

    def _single(self, word: str) -> Any:
        headers = [header for header in self.file.headers if header.word == word]
        if len(headers) > 1:
            raise PramError(
                "syntax",
                f"a file has at most one {word} line",
                headers[1].span,
                hint="write procedure Name(…) for a subroutine"
                if word == "Algorithm"
                else "keep one",
                notes=(Note("the first is here", headers[0].span),),
            )
        return headers[0].items[0] if headers else None

    def _scope(self, body: nodes.Block, *, procedure: bool = False) -> Namespace:
        """A scope that sees the inputs. A procedure may take an input's name for its own."""
        scope = Namespace(body, self.inputs if procedure else None)
        scope.parts, scope.warnings, scope.sharing = self.parts, self.main.warnings, self.sharing
        scope.is_as_found = self.file.is_as_found
        if not procedure:
            scope.regions[0].symbols.update(self.inputs)
        scope.bounds = {item.name.text: item.bounds for item in self.declared if item.bounds}
        scope.arrays |= {*scope.bounds, *(name.text for name in self.weights)}
        scope.graphs |= {item.name.text for item in self.declared if item.kind == "graph"}
        scope.digraphs |= {item.name.text for item in self.declared if item.is_directed}
        return scope

    def _share(self, scope: Namespace) -> None:
        self.sharing = scope.sharing = Sharing(scope, [each.tree for each in self.modules])

    def _scope_of_results(self, outputs: list[nodes.Output], main: Namespace) -> Namespace:
        """What a specification sees of a program's main body: the inputs and the outputs."""
        scope = self._scope(())
        for output in outputs:
            name = output.name.text
            scope.regions[0].symbols[name] = main.shared(name)
            scope.outputs.add(name)
            (scope.arrays if output.bounds or "array" in output.words else scope.results).add(name)
            scope.graphs |= {name} if output.is_graph else set()
        self._share(scope)
        return scope

    # Header lines

    def _with_parts(self, item: Any) -> nodes.Input:
        """`graph G = (V, E, w)` names the parts, unless V and E are inputs, and so G's default."""
        inputs = {each.name.text for each in self.file.inputs}
        declared: nodes.Input = item
        weights: Any
        match unbracketed(item.default) if item.default and not item.bounds else None:
            case nodes.TupleOf(parts=(Name(text=v), Name(text=e), *weights)) if (
                item.kind in ("graph", "scalar")
                and not {v, e} & inputs
                and len(weights) <= 1
                and all(isinstance(w, Name) and w.text not in (v, e) for w in weights)
            ):
                self.parts |= {v: ("V", item.name.text), e: ("E", item.name.text)}
                words = item.words if item.is_directed else item.words | {"graph"}
                declared = evolve(item, kind="graph", default=None, words=words)
                if weights:
                    declared = evolve(declared, parts=(v, e), weights=weights[0])
        return declared

    def _inputs(self) -> tuple[nodes.Input, ...]:
        _refuse_repeats([*(item.name for item in self.declared), *self.weights], "input")
        for name in self.weights:
            self.inputs[name.text] = Symbol(name.text, "input", holds_weights=True)
        for item in self.declared:
            self.inputs.setdefault(item.name.text, Symbol(item.name.text, "input"))
            for name in (name for bounds in item.bounds for name in _sizes(bounds)):
                self.inputs.setdefault(name.text, Symbol(name.text, "input"))
        resolver = ExpressionResolver(self._scope(()), self.reach, "Input")
        return tuple(self._input(item, resolver) for item in self.declared)

    def _input(self, item: nodes.Input, resolver: ExpressionResolver) -> nodes.Input:
        return evolve(
            item,
            name=evolve(item.name, symbol=self.inputs[item.name.text]),
            bounds=resolver.bounds(item.bounds),
            default=resolver.expression(item.default) if item.default else None,
            weights=item.weights and evolve(item.weights, symbol=self.inputs[item.weights.text]),
        )

    def _refuse_unassigned(self, name: Name, scope: Namespace) -> None:
        if name.text in scope.promised and not (self.sharing and self.sharing.adopt(name.text)):
            near = nearest(name.text, [target.text for target, _, _ in assignments(scope.body)])
            hint = "assign it in the main body"
            if not scope.body and not self.main.specification:
                hint += ", or if this file is a specification, give it with --spec"
            if near:
                hint = f"the program assigns `{near}`; spell the two alike"
            if not scope.body and self.main.procedures:
                hint = "call a procedure from the main body"
            message = f"the output `{name.text}` is never assigned"
            raise PramError("unknown-name", message, name.span, hint=hint)

    def _output(self, output: nodes.Output, scope: Namespace) -> nodes.Output:
        resolver = ExpressionResolver(scope, self.reach, "Ensure")
        within = resolver.expression(output.within) if output.within else None
        bounds = tuple(self._output_bounds(each, scope) for each in output.bounds)
        name = evolve(output.name, symbol=scope.own(output.name.text))
        return evolve(output, name=name, bounds=bounds, within=within)

    def _output_bounds(self, bounds: nodes.Bounds, scope: Namespace) -> nodes.Bounds:
        """A size that nothing defines gets a symbol that is none of the program's variables.

        Bounds that still do not resolve stay as parsed, since only `--ensure` reads them.
        """
        wider = self._scope(())
        wider.arrays, wider.graphs = scope.arrays, scope.graphs
        symbols = wider.regions[0].symbols
        symbols.update(scope.regions[0].symbols)
        resolver = ExpressionResolver(wider, self.reach, "Ensure")
        while True:
            try:
                return nodes.Bounds(bounds.span, *resolver.each((bounds.low, bounds.high)))
            except PramError as error:
                size = next((n.text for n in _sizes(bounds) if n.span == error.span), None)
                if error.code != "unknown-name" or size is None or size in symbols:
                    return bounds
                symbols[size] = self.free_sizes.setdefault(size, Symbol(size, "input"))

    def _assertions(self, word: str, scope: Namespace) -> tuple[nodes.Assert, ...]:
        resolver = self.statements(scope, self.reach, word)
        lines = self.file.items(word)
        return tuple(resolver.assertion(line) for line in lines if isinstance(line, nodes.Assert))

    def _claim(self) -> nodes.Claim | None:
        claim: nodes.Claim | None = self._single("Claim")
        if claim is None:
            return None
        resolver = ExpressionResolver(Namespace(()), None, "Claim")
        terms = (claim.time, claim.work, claim.processors)
        time, work, processors = (term and resolver.expression(term) for term in terms)
        return evolve(claim, time=time, work=work, processors=processors)

    # Procedures

    def _procedures(self) -> Iterator[tuple[str, nodes.Procedure]]:
        done = 0
        while done < len(self.wanted):
            batch = list(self.wanted.items())[done:]
            done += len(batch)
            yield from ((key, self._procedure(*found)) for key, found in batch)

    def _procedure(self, module: Module, procedure: nodes.Procedure) -> nodes.Procedure:
        _refuse_repeats(list(procedure.parameters), "parameter")
        is_main = module is self.main
        scope = (
            self._scope(procedure.body, procedure=True) if is_main else Namespace(procedure.body)
        )
        scope.sharing, scope.warnings = self.sharing, module.warnings
        if is_main and self.sharing:
            scope.borrowed = self.sharing.for_procedure(procedure, scope)
            scope.arrays |= self.sharing.main.arrays & scope.borrowed.keys()
        symbols = scope.regions[0].symbols
        symbols.update({name.text: Symbol(name.text, "parameter") for name in procedure.parameters})
        place = "procedure" if is_main else "library"
        reach = self.reach if is_main else Procedures(module, self.wanted)
        resolver = self.statements(scope, reach, place)
        shapes = tuple([_shape(shape, resolver) for shape in procedure.shapes])
        body = resolver.block(procedure.body)
        parameters = tuple(evolve(name, symbol=symbols[name.text]) for name in procedure.parameters)
        variables = scope.regions[0].variables()
        return evolve(
            procedure, parameters=parameters, body=body, variables=variables, shapes=shapes
        )


def _shape(shape: nodes.Shape, resolver: ExpressionResolver) -> nodes.Shape:
    """The bounds of a parameter. A name in them that the procedure does not have yet is a size."""
    symbols = resolver.scope.regions[0].symbols
    names = [name.text for bounds in shape.bounds for name in _sizes(bounds)]
    sizes = {name: Symbol(name, "parameter") for name in names if name not in symbols}
    symbols.update(sizes)
    resolver.scope.arrays.add(shape.parameter.text)
    resolver.scope.bounds[shape.parameter.text] = shape.bounds
    parameter = evolve(shape.parameter, symbol=symbols[shape.parameter.text])
    return nodes.Shape(shape.span, parameter, resolver.bounds(shape.bounds), tuple(sizes.values()))


def _sizes(bounds: nodes.Bounds) -> list[Name]:
    """The names in an input's bounds, other than the functions that are called there."""
    inside = list(bounds.walk())
    called = {id(node.callee) for node in inside if isinstance(node, nodes.Call)}
    return [node for node in inside if isinstance(node, Name) and id(node) not in called]


def _refuse_repeats(names: list[Name], what: str) -> None:
    seen: set[str] = set()
    for name in names:
        if name.text in seen:
            raise refusal(name, f"the {what} `{name.text}` is named twice", "remove or rename one")
        seen.add(name.text)
