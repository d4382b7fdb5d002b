"""What the text of a reference tells about whether its processors can meet at one cell.

The price of a simulation rests on this, and never on the cells that a run happens to touch. To
find out that `A[P[i]]` has no collision would itself take a sort.

A variable is read back by undoing `+`, `−`, `·`, `/`, `<<` and `xor` with values that the
processors share. `A[i]` within a further range over j is a broadcast. `A[x]` for x from an array
is a sort, and so is `A[a]` in a procedure whose callers share A. A subscript of a slice could
collide as one of its array could, except that `X[1]` is a sort if several callers share the
array, and `A[i..j][k]` always is unless the array is private.
"""

from __future__ import annotations

from collections.abc import Iterator

from pramdsl.interpreter.compiler import Context, leaves, symbol_of, symbols_in, unchain
from pramdsl.machine.conflicts import Pattern, Reference
from pramdsl.syntax import nodes


def reference_to(node: nodes.Expression, context: Context, writes: bool = False) -> Reference:
    base, indices = unchain(node)
    if isinstance(base, nodes.Slice):
        return Reference(node.span)
    # A call or a conditional may give an array that all the processors share.
    home = symbol_of(base).depth if isinstance(base, nodes.Name) else 0
    between = [symbol for symbol in context.processors if symbol.depth > home]
    named = _free_symbols(*indices)
    is_for_all = not _draws(*indices) and all(symbol.role == "input" for symbol in named)
    advice = None
    if writes and between and between[0] not in named and _are_arithmetic(indices):
        advice = _advice(symbol_of(base), bool(indices), context)
    pattern = _Subscripts(context, home, between).pattern(indices) if indices else Pattern.RUNS
    return Reference(node.span, pattern, is_for_all, advice)


class _Subscripts:
    """Works out which variables of parallel ranges can be read back from a cell's subscripts.

    `home` is the depth of the array, and `between` has the variables of the ranges within that.
    From `M[i, i + 2j]` one can tell i, and then j, so that no two processors share a cell.
    """

    def __init__(self, context: Context, home: int, between: list[nodes.Symbol]) -> None:
        self._counts, self._home, self._between = context.counts, home, between
        self._told: set[nodes.Symbol] = set()

    def pattern(self, indices: tuple[nodes.Expression, ...]) -> Pattern:
        parts = [part for index in indices for part in _spread(index)]
        for _ in self._between:
            self._told |= {symbol for symbol in map(self._tells, parts) if symbol}
        are_outermost = self._told == set(self._between[: len(self._told)])
        if not (are_outermost and all(map(self._is_settled, parts))):
            return Pattern.ANY
        return Pattern.OWN if len(self._told) == len(self._between) else Pattern.RUNS

    def _tells(self, part: nodes.Expression) -> nodes.Symbol | None:
        match part:
            case nodes.Name(symbol=symbol) if symbol in self._between:
                return symbol
            case nodes.Unary(operator="-"):
                return self._tells(part.operand)
            case nodes.Binary(operator="+" | "-" | "*" | "xor" | "/" | "<<") if self._is_settled(
                part.right
            ):
                return self._tells(part.left)
            case nodes.Binary(operator="+" | "-" | "*" | "xor") if self._is_settled(part.left):
                return self._tells(part.right)
        return None

    def _is_settled(self, part: nodes.Expression) -> bool:
        """Whether processors that agree on all that has been told so far agree on this too."""
        return not _draws(part) and all(map(self._is_common, _free_symbols(part)))

    def _is_common(self, symbol: nodes.Symbol) -> bool:
        if symbol in self._told or symbol.depth <= self._home:
            return True
        count = next((each for each in self._counts if each.variable.symbol is symbol), None)
        return count is not None and all(
            self._is_settled(part) for part in (count.start, count.stride) if part
        )


def _spread(index: nodes.Expression) -> Iterator[nodes.Expression]:
    if isinstance(index, nodes.TupleOf):
        for part in index.parts:
            yield from _spread(part)
    else:
        yield index


def _free_symbols(*parts: nodes.Expression) -> set[nodes.Symbol]:
    """The variables that are named, other than those of the ranges within."""
    free = set(symbols_in(*parts))
    for node in (node for part in parts for node in part.walk()):
        match node:
            case (
                nodes.Count(variable=bound)
                | nodes.Prefix(variable=bound)
                | nodes.Members(pattern=bound)
            ):
                free -= set(map(symbol_of, leaves(bound)))
    return free


def _draws(*parts: nodes.Expression) -> bool:
    """Whether the same expression may give two processors different values."""
    found = (node for part in parts for node in part.walk())
    return any(isinstance(node, nodes.Call | nodes.ProcedureName) or node.draws for node in found)


def _are_arithmetic(indices: tuple[nodes.Expression, ...]) -> bool:
    reads = (node for index in indices for node in index.walk())
    return not _draws(*indices) and not any(isinstance(node, nodes.Subscript) for node in reads)


def _advice(symbol: nodes.Symbol, has_subscripts: bool, context: Context) -> str | None:
    """The likely slip, when the processors of a pardo all write to the same place."""
    is_output = any(output.name.symbol is symbol for output in context.program.outputs)
    if symbol.role == "variable" and (not is_output or context.program.assumes("Output")):
        name = symbol.name
        return f"if each processor should have its own {name}, start the pardo with: local {name}"
    return None if has_subscripts else "combine the values with sum{…}, max{…} or min{…}"
