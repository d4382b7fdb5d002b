"""`x[…]`: an array's cell, a tuple's part, or an induced subgraph."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pramdsl.diagnostics import PramError
from pramdsl.interpreter import algebra, graphs
from pramdsl.interpreter.collisions import reference_to
from pramdsl.interpreter.compiler import Context, Evaluate, compile_expression, unchain
from pramdsl.interpreter.joins import merge_arrays
from pramdsl.interpreter.names import visit_view
from pramdsl.interpreter.news import compile_operand_date
from pramdsl.interpreter.operands import chosen
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.machine.arrays import Array
from pramdsl.machine.bounds import first_row, outside, show_ends
from pramdsl.machine.conflicts import Pattern, Reference, reached_by
from pramdsl.machine.processors import Frame
from pramdsl.machine.slices import View, ends_of
from pramdsl.syntax import nodes
from pramdsl.values.arithmetic import whole
from pramdsl.values.bulk import FREE_LEAVES
from pramdsl.values.columns import Mixed, assemble, by_kind
from pramdsl.values.compounds import Handle, Sets
from pramdsl.values.indices import INTEGERS, extent, take_index
from pramdsl.values.integers import Index, Ints, where
from pramdsl.values.kind import Value, is_scalar, mismatch, show, take


@compile_expression.register(nodes.Subscript)
def _subscript(node: nodes.Subscript, context: Context) -> Evaluate:
    base_node, index_nodes = unchain(node)
    base = (context.named if isinstance(base_node, nodes.Slice) else context.expression)(base_node)
    reference, name = reference_to(node, context), base_node.span.text
    indices = [context.expression(index) for index in index_nodes]
    only = indices[0] if len(indices) == 1 else None
    symbol = base_node.symbol if isinstance(base_node, nodes.Name) else None
    # The same subscripts name different cells in different views.
    through_view = Reference(node.span, reference.pattern if symbol else Pattern.ANY)

    def evaluate(scope: Scope, frame: Frame) -> Value:
        # To subscript an array is not to read all of it, as evaluating its name would.
        if symbol and type((variable := scope.variables[symbol]).value) is Handle:
            value = variable.value if variable.team.size == 1 else variable.rows(frame)
        elif symbol and type(variable.value) is View:
            value = visit_view(scope, variable, frame)
        else:
            value = base(scope, frame)
        rest = [only(scope, frame)] if only else [index(scope, frame) for index in indices]
        try:
            if type(value) is Handle and type(value.target) is Array:
                point, rest = take_point(value, rest, scope, frame)
                value = scope.machine.read(value.target, point, frame, reference)
            elif type(value) is View:
                point, rest = _point_in_view(value, name, rest, frame)
                value = scope.machine.read(value.target, point, frame, through_view)
            for index in rest:
                if graphs.is_graph(value) and isinstance(index, Sets):
                    value = graphs.induce(scope.machine, value, index, frame.size)
                else:
                    value = _part(value, index)
            if rest and not is_scalar(value):
                value = _picked(scope, frame, value, index_nodes)
        except PramError as error:
            error.span = error.span or node.span
            raise
        return value

    return evaluate


def _picked(
    scope: Scope, frame: Frame, value: Value, indices: tuple[nodes.Expression, ...]
) -> Value:
    """A part of a tuple, which may be one of several arrays."""
    date = compile_operand_date(*indices)(scope, frame)
    return chosen(scope.machine, merge_arrays(scope.machine, value), frame.size, date)


def take_point(
    handle: Handle[Array], indices: list[Value], scope: Scope, frame: Frame
) -> tuple[list[Index], list[Value]]:
    """The point of a cell, and the indices left over for what the cell holds."""
    array, first = handle.target, indices[0]
    if len(indices) == array.rank == 1 and (type(first) is int or type(first) is Ints):
        return [first] if array.instances == 1 else [handle.index, first], []
    subscripts, rest = _take_subscripts(array.name, array.rank, indices)
    if len(subscripts) > FREE_LEAVES:
        algebra.charge_leaves(scope.machine, len(subscripts) - FREE_LEAVES, frame.size)
    return array.point(handle.index, subscripts), rest


def _take_subscripts(name: str, rank: int, indices: list[Value]) -> tuple[list[Index], list[Value]]:
    plain: Any = indices[0] if len(indices) == 1 and type(indices[0]) is tuple else indices
    if rank in (0, len(plain)) and INTEGERS.issuperset(map(type, plain)):
        return list(plain), []
    subscripts: list[Index] = []
    used = 0
    while used < len(indices) and (not rank or len(subscripts) < rank):
        subscripts += spread(indices[used], f"a subscript of {name}")
        used += 1
    if rank and len(subscripts) != rank:
        raise wrong_rank(name, rank, len(subscripts))
    return subscripts, indices[used:]


def _point_in_view(
    view: View, name: str, indices: list[Value], frame: Frame
) -> tuple[list[Index], list[Value]]:
    """`take_point` for a view, which the text calls `name`."""
    array, ends = view.target, view.ends
    subscripts, rest = _take_subscripts(name, len(ends), indices)
    if array.rank != len(view.corner) and array.rank:
        raise wrong_rank(array.name, array.rank, len(view.corner))
    if (row := first_row(outside(subscripts, ends))) is not None:
        cell = f"{name}[{', '.join(str(take_index(index, row)) for index in subscripts)}]"
        raise PramError(
            "out-of-range",
            f"{cell} is outside {show_ends(name, ends, row)}, which is {show(view.take(row))}",
            hint="a slice has subscripts of its own, which count from the array's first",
            label=reached_by(frame, row),
            cell=cell,
        )
    return array.point(view.index, view.translate(subscripts)), rest


def settle_rank(view: View) -> None:
    """The first write to an array settles its number of subscripts, also through a view."""
    array = view.target
    if array.rank not in (0, len(view.corner)):
        raise wrong_rank(array.name, array.rank, len(view.corner))
    array.rank = len(view.corner)


def spread(index: Value, what: str) -> list[Index]:
    """A tuple or an edge stands for its parts."""
    if isinstance(index, Sets):
        index = tuple(graphs.ends(index, "a set that serves as a subscript must be an edge {u, v}"))
    if isinstance(index, tuple):
        return [subscript for part in index for subscript in spread(part, what)]
    return [whole(index, what)]


def wrong_rank(name: str, rank: int, given: int) -> PramError:
    wanted = "1 subscript" if rank == 1 else f"{rank} subscripts"
    hint = "a cell is read and written whole, and an array keeps its number of subscripts"
    if given < rank:
        row = ", ".join(["1"] * given + ["1..n"] * (rank - given))
        hint = f"an array keeps its number of subscripts; a row is a slice, such as {name}[{row}]"
    return PramError("type", f"{name} takes {wanted}, not {given}", hint=hint)


def _part(value: Value, index: Value) -> Value:
    if isinstance(value, Mixed):
        return by_kind(_part, value, index)
    if not isinstance(value, tuple):
        hint = "to multiply, write * between the two"
        if isinstance(value, Sets):
            hint = "sort(S) gives a set's members as an array"
        raise mismatch("only an array, a tuple or a graph takes a subscript", value, hint)
    place = whole(index, "the place in a tuple")
    for end in extent(place):
        if not 1 <= end <= len(value):
            message = f"a tuple of {len(value)} parts has no part {end}"
            raise PramError("out-of-range", message, hint="the parts are numbered from 1")
    if isinstance(place, int):
        return value[place - 1]
    groups = [(where(place.data == k), part) for k, part in enumerate(value, 1)]
    return assemble([(rows, take(part, rows)) for rows, part in groups], place.size)


#: The array that a target names, and the point in it for each active processor.
Locate = Callable[[Scope, Frame], tuple[Array, list[Index]]]


def compile_cell(node: nodes.Expression, context: Context) -> Locate:
    base_node, index_nodes = unchain(node)
    base, name = context.named(base_node), base_node.span.text
    indices = [context.expression(index) for index in index_nodes]

    def locate(scope: Scope, frame: Frame) -> tuple[Array, list[Index]]:
        handle = base(scope, frame)
        if not is_array(handle):
            hint = "sets and tuples are assigned whole; for an array, use another name"
            raise mismatch("only an array's cells can be assigned", handle, hint)
        array, given = handle.target, [index(scope, frame) for index in indices]
        if array.holds_weights:
            hint = f"pass a copy, as W := {array.name} makes one"
            raise PramError("type", f"{name} holds a graph's weights, which are fixed", hint=hint)
        if type(handle) is View:
            point, rest = _point_in_view(handle, name, given, frame)
        else:
            point, rest = take_point(handle, given, scope, frame)
        if rest:
            rank = len(ends_of(handle))
            raise wrong_rank(name, rank, rank + len(rest))
        array.rank = len(point) - (array.instances > 1)
        return array, point

    return locate
