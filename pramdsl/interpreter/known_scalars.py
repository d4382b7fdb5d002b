"""Which scalars every processor knows.

A value that was computed from inputs, pardo variables and constants alone is known to all. One
that came from an array, a set, a reduction or `random` lies in a cell, where readers can meet.

A counter is known if its start and stride are, and a parameter or a result if what was passed or
returned is. A size is known in these cases, as the run itself turns out:

- That of an input, or of a copy of something whose size is known, if it has not changed since.
  The copy may lie in a tuple whose other parts are known.
- That of a set which is computed or updated, if its text names only known sizes, values that
  follow from known ones, and sets built from such.
- That of an array, if no news chose the subscripts or the writers, or else if it has one cell
  for each processor of a known range, from 0 or 1 and without holes.
- That of a slice or of an array from `let`, if its bounds are no news.

None is known if it was made where processors had parted ways on the data. The members of a set
count as data if it is an input, a parameter or in a cell, or if its variable was ever given a
copy of one. So for an input S, `|S|` is known, and `|V(G)|` after `G := (S, ∅)`, but `|S − {1}|`
is not.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from pramdsl.interpreter.compiler import symbols_in
from pramdsl.interpreter.scope import InMemory, Scope
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes
from pramdsl.values.kind import take
from pramdsl.values.masks import every, some

#: Whether an expression's value lies in memory. Call it right after evaluating, in the same frame.
Origin: TypeAlias = Callable[[Scope, Frame], InMemory]

#: The expressions that run processors of their own.
RANGED = (
    *(nodes.Filter, nodes.Comprehension, nodes.ArrayComprehension),
    *(nodes.Reduction, nodes.Quantifier, nodes.Prefix),
)
#: Their values come out of memory, whatever their parts are.
FETCHED = (*RANGED, nodes.FetchAndAdd, nodes.NewNode)
#: The built-ins that measure their argument, and read none of its cells.
SIZES = ("size", "rows", "columns")


def operands_of(node: nodes.Builtin) -> tuple[nodes.Expression, ...]:
    """`max{a, b}` is `max(a, b)`: no set is built, and equal values all count."""
    match node:
        case nodes.Builtin(name=name, arguments=(nodes.SetOf() as literal,)):
            if name in ("max", "min", "sum", "product") and len(literal.members) > 1:
                return literal.members
    return node.arguments


def sources_of(node: nodes.Node, whole: tuple[type[nodes.Node], ...]) -> Iterator[nodes.Node]:
    """The names, calls, sizes and random draws that a value is computed from, and the nodes of
    the kinds that are taken `whole`."""
    if node.draws or is_noted(node) or isinstance(node, (nodes.Name, *whole)):
        yield node
    else:
        for child in operands_of(node) if isinstance(node, nodes.Builtin) else node.children():
            yield from sources_of(child, whole)


def is_noted(node: nodes.Node) -> bool:
    """Only the run can tell where a call's result or a size comes from, so it makes a note."""
    return isinstance(node, nodes.Call) or (isinstance(node, nodes.Builtin) and node.name in SIZES)


def compile_origin(*parts: nodes.Expression | None) -> Origin:
    collectives = (*FETCHED, nodes.SetOf, nodes.Interval)
    sources = [source for part in parts if part for source in sources_of(part, collectives)]
    if not all(isinstance(source, nodes.Name) or is_noted(source) for source in sources):
        return lambda scope, frame: True
    symbols = symbols_in(*[source for source in sources if isinstance(source, nodes.Name)])
    calls = [id(source) for source in sources if is_noted(source)]

    def origin(scope: Scope, frame: Frame) -> InMemory:
        found: InMemory = False
        for call in calls:
            found = found | _result_in_memory(scope, frame, call)
        for symbol in symbols:
            variable = scope.variables[symbol]
            if variable.in_memory is True:
                return True
            if variable.in_memory is not False:
                found = found | take(variable.in_memory, frame.rows_in(variable.team))
        return found if found is False or found is True else _settled(found)

    return origin


def _result_in_memory(scope: Scope, frame: Frame, call: int) -> InMemory:
    callers, in_memory = scope.results.pop(call, (frame, False))
    if callers.size == frame.size:
        return in_memory
    # `and` or `or` kept some processors from making the call.
    mask = np.zeros(frame.size, dtype=np.bool_)
    mask[frame.places_of(callers).selector] = in_memory
    return mask


def _settled(mask: InMemory) -> InMemory:
    return every(mask) or (some(mask) and mask)
