"""Spells out the shorthand of a listing that was not written for this language.

Each form here has another reading in a program, or none. So it applies only to a listing that could
not run without help, and each use is shown as an assumption.
"""

import re
from collections.abc import Iterable
from typing import Any

from attrs import evolve, fields

from pramdsl.diagnostics import PramWarning, Span
from pramdsl.syntax import nodes
from pramdsl.syntax.assumption import assumption
from pramdsl.syntax.completion.entry import returned
from pramdsl.syntax.loader import first_line
from pramdsl.syntax.nodes import Binary, Constant, Expression, Name, Subscript, names_in
from pramdsl.syntax.resolve.namespace import assignments, likely_variables
from pramdsl.syntax.surface import Bracketed, Clause, File
from pramdsl.syntax.trailing_loops import is_trailing_loop

_PROCESSORS = re.compile(r"\w+(?: \w+)? +(?:(?i:processors?)\b|P_?\{?[a-z]\b)")
_CALLED_PARALLEL = re.compile(r"(?://|#|▷|/\*)(?!.*\b(?:not|no|cannot)\b).*\bparallel\b", re.I)


def spelt_out(file: File) -> tuple[File, list[PramWarning]]:
    warnings: list[PramWarning] = []
    procedures = tuple(
        evolve(each, body=_Body(each.body, each.parameters, warnings).block())
        for each in file.procedures
    )
    body = _Body(file.body, (), warnings).block()
    return evolve(file, procedures=procedures, body=body, is_as_found=True), warnings


class _Body:
    def __init__(
        self, body: nodes.Block, parameters: tuple[Name, ...], warnings: list[PramWarning]
    ) -> None:
        self.body, self.warnings = body, warnings
        parts = list(nodes.walk(body))
        cells = [node for node in parts if isinstance(node, Subscript)]
        lowered = [name for name in names_in(*body) if name[-2:-1] == "_"]
        bases = {id(cell.base) for cell in cells}
        self.parameters = {each.text for each in parameters}
        self.assigned = {name.text for name, is_whole, _ in assignments(body) if is_whole}
        #: The names that have a subscript, those that are one, and those that stand with none.
        self.arrays = _texts(cell.base for cell in cells) | {name[:-2] for name in lowered}
        self.subscripts = _texts(x for cell in cells for x in cell.indices)
        self.subscripts |= {name[-1] for name in lowered}
        self.whole = _texts(node for node in parts if id(node) not in bases)
        made = _texts(node.name for node in parts if isinstance(node, nodes.NewArray))
        formulas = (x for x in parts if isinstance(x, Binary | nodes.Comparison | nodes.Count))
        #: The parameters, new arrays and results that are never used as numbers.
        self.matrices = self.parameters | made | (_texts(returned(body)) - self.assigned)
        self.matrices -= _texts(operand for each in formulas for operand in each.children())
        has_cells = cells or lowered or not all(is_whole for _, is_whole, _ in assignments(body))
        #: Copying has run all the subscripts into their names, as in `yi = yi + aij xj`.
        self.is_flattened = not has_cells and "_" not in "".join(self.whole)

    def block(self) -> nodes.Block:
        block: nodes.Block = self._rewritten(self.body, frozenset())
        return block

    def _note(self, reason: str, explicit: str, span: Span) -> None:
        self.warnings.append(assumption(reason, explicit, span))

    def _rewritten(self, value: Any, counters: frozenset[str]) -> Any:
        """A node or a tuple of them, in loops over `counters`."""
        if isinstance(value, tuple):
            kept = (each for each in value if counters or not _only_declares(each))
            return tuple(self._rewritten(each, counters) for each in kept)
        if not isinstance(value, nodes.Node):
            return value
        if isinstance(value, Clause) and isinstance(value.condition, Name):
            # The `Pi` of a range names a processor.
            return value
        if isinstance(value, Name):
            return self._name(value, counters)
        node = self._trailing_loop(value) if isinstance(value, nodes.Assign) else value
        node = self._case(node, counters) if isinstance(node, nodes.For | nodes.Pardo) else node
        inside = counters.union(*map(likely_variables, getattr(node, "range", ())))
        shaping = (each.name for each in fields(type(node)) if each.eq)
        node = evolve(node, **{x: self._rewritten(getattr(node, x), inside) for x in shaping})
        if isinstance(node, Clause):
            return self._range(node)
        if isinstance(node, Subscript):
            return self._cell(node, counters)
        if isinstance(node, nodes.Assign):
            return self._midpoint(node)
        return self._loop(node) if isinstance(node, nodes.For) else node

    # Names

    def _name(self, name: Name, counters: frozenset[str]) -> Expression:
        """`a_ij` and `aij` are cells, and so is `y_k` of a parameter y."""
        base, _, index = name.text.rpartition("_")
        if self.is_flattened and name.text not in {*self.parameters, *counters}:
            base, index = name.text[0], name.text[1:]
        is_counted = self._are_subscripts(index, counters, "_" in name.text and len(base) == 1)
        is_known = len(index) == 1 and index in self.parameters | self.assigned
        is_cell = is_counted or (is_known and base in self.parameters and "_" in name.text)
        if name.text in self.parameters or not (base and is_cell):
            return name
        array = self._array(base)
        if len(index) == 2 or "_" not in name.text or array != base:
            self._note("this is a cell", f"{array}[{', '.join(index)}]", name.span)
        indices = tuple(Name(name.span, letter) for letter in index)
        return Subscript(name.span, Name(name.span, array), indices)

    def _are_subscripts(self, letters: str, counters: frozenset[str], is_entry: bool) -> bool:
        """One or two variables of loops. In `a_ij`, one of the two may be a parameter."""
        known = counters | self.parameters if is_entry and len(letters) == 2 else counters
        is_free = letters not in self.assigned | self.parameters | counters or len(letters) == 1
        return len(letters) < 3 and bool(counters & {*letters}) and {*letters} <= known and is_free

    def _cell(self, node: Subscript, counters: frozenset[str]) -> Subscript:
        match node.indices:
            case (Name(text=text) as both,) if text[1:] and self._are_subscripts(
                text, counters, True
            ):
                self._note("these are two subscripts", ", ".join(text), both.span)
                node = evolve(node, indices=tuple(Name(both.span, letter) for letter in text))
        name = node.base.text if isinstance(node.base, Name) else ""
        if (array := self._array(name)) == name:
            return node
        self._note("this is a cell", f"{array}[…]", node.span)
        return evolve(node, base=Name(node.base.span, array))

    def _array(self, name: str) -> str:
        """Books write a matrix A with entries a, and then have no other use for A's cells."""
        is_free = name not in self.parameters | self.whole and name.upper() not in self.arrays
        return name.upper() if is_free and name.upper() in self.matrices else name

    def _range(self, clause: Clause) -> nodes.Node:
        """Python's `i in range(a, b)`."""
        match clause.condition:
            case nodes.Comparison(
                operators=("∈",),
                operands=(Name() as name, nodes.Call(callee=Name(text="range"), arguments=ends)),
            ) if len(ends) in (1, 2):
                start, stop = ends if ends[1:] else (Constant(name.span, 0), *ends)
                text = f"{start.span.text if ends[1:] else 0} ≤ {name.text} < {stop.span.text}"
                self._note("a range stops short of its end", text, clause.span)
                return nodes.Count(clause.span, name, start, stop, open_stop=True)
        return clause

    # Statements

    def _midpoint(self, node: nodes.Assign) -> nodes.Assign:
        """`mid = (low + high)/2` rounds down, if one of the three is a subscript."""
        value = node.value
        match value.right if isinstance(value, Binary) and value.operator == "+" else value:
            case Binary(
                operator="/",
                left=Bracketed(inner=Binary(operator="+" | "-")),
                right=Constant(value=2),
            ):
                is_plain = not node.holds(Subscript, nodes.Call)
            case _:
                return node
        if not is_plain or self.subscripts.isdisjoint(names_in(node)):
            return node
        span = node.value.span
        self._note("a subscript is a whole number", f"⌊{span.text}⌋", span)
        return evolve(node, value=nodes.Builtin(span, "floor", (node.value,)))

    def _trailing_loop(self, node: nodes.Assign) -> nodes.Statement:
        """`p[i] := i for all i ∈ V`."""
        value = node.value
        if not isinstance(value, nodes.Quantifier) or value.operator != "all":
            return node
        bound = {name for clause in value.range for name in likely_variables(clause)}
        if not is_trailing_loop(node.target, value, bound):
            return node
        clauses = evolve(value.range[0].span, end=value.span.end)
        self._note("the range is the statement's", f"for {clauses.text} pardo …", clauses)
        plain = (evolve(x, trailing=False) if isinstance(x, Clause) else x for x in value.range)
        return nodes.Pardo(node.span, tuple(plain), (evolve(node, value=value.condition),))

    def _case(self, node: nodes.For | nodes.Pardo, counters: frozenset[str]) -> nodes.Statement:
        """Within a loop over i, `for i = 1:` and `for i even:` pick some of its turns."""
        match [getattr(each, "condition", None) for each in node.range]:
            case [
                nodes.Comparison(operators=(relation,), operands=(Name() as name, _))
                | nodes.Unary(operator=relation, operand=Name() as name) as test
            ] if name.text in counters and relation != "∈":
                self._note(
                    "this loop is a test", f"if {test.span.text} then", first_line(node.span)
                )
                return nodes.If(node.span, test, node.body)
        return node

    def _loop(self, node: nodes.For) -> nodes.Statement:
        header = first_line(node.span)
        if _PROCESSORS.match(header.text):
            self._note("a loop over processors is parallel", "for … pardo", header)
            return nodes.Pardo(node.span, node.range, node.body)
        above = header.source.text[: header.start].rstrip().rpartition("\n")[2]
        if _CALLED_PARALLEL.search(header.text) or re.match(r"\s*#pragma omp parallel", above):
            message = "only a comment calls this loop parallel, so it runs in sequence"
            hint = "end its range with in parallel"
            self.warnings.append(PramWarning("assumed", message, header, hint=hint))
        return node


def _texts(parts: Iterable[nodes.Node]) -> set[str]:
    return {each.text for each in parts if isinstance(each, Name)}


def _only_declares(node: object) -> bool:
    """Outside any loop, `int a[n], sum` says nothing: a may be an input, and sum the result."""
    return isinstance(node, nodes.Local) and not node.span.text.lower().startswith("local")
