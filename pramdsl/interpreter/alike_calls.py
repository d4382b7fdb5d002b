"""Which calls of one procedure can be made as one: those whose arguments fit in one column each.

A whole array fits beside slices as the slice of all its cells. But a slice keeps its bounds, so
the text of the program must show that the call cannot tell the two apart.

It could tell if it may assign the array whole, or if the parameter has no bounds and it may
compare that. Where neither the array nor the parameter has bounds, it could also tell if it may
write a cell, or if the array has holes or counts from neither 0 nor 1. Arrays with different
numbers of subscripts are unlike, and so are their slices, even empty ones. So are a field and
any other array, in a program whose procedures make new nodes.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pramdsl.interpreter.calls import Argument, Routine
from pramdsl.interpreter.compiler import symbol_of
from pramdsl.interpreter.joint_arguments import rivals
from pramdsl.interpreter.scope import Scope, is_array
from pramdsl.machine.arrays import Array
from pramdsl.machine.slices import View, ends_of, has_fixed_size, size_of
from pramdsl.syntax import nodes
from pramdsl.syntax.array_uses import Way
from pramdsl.values.compounds import Handle
from pramdsl.values.indices import raw
from pramdsl.values.kind import Value


class Likeness:
    """Compares the calls of one procedure."""

    def __init__(self, routine: Routine) -> None:
        self._routine, self._uses = routine, routine.context.uses
        self._shapes = {symbol_of(shape.parameter): shape for shape in routine.node.shapes}

    def holds(self, scope: Scope, calls: Sequence[list[Argument]]) -> bool:
        columns = zip(self._routine.parameters, zip(*calls, strict=True), strict=False)
        return all(
            self._is_column(scope, parameter, [given.value for given, _ in column])
            for parameter, column in columns
        ) and all(self._can_pool(scope, group) for group in rivals(calls).values())

    @cached_property
    def _growing_fields(self) -> tuple[nodes.Symbol, ...]:
        program = self._routine.context.program
        makes_nodes = any(each.holds(nodes.NewNode) for each in program.procedures.values())
        return program.fields if makes_nodes else ()

    def _can_pool(self, scope: Scope, arrays: list[Array]) -> bool:
        """`new Node` looks at a field's subscripts and moves its bounds, which a pool hides."""
        fields = (scope.run.inputs.get(symbol) for symbol in self._growing_fields)
        if any(f and is_array(f.value) and f.value.target in arrays for f in fields):
            return False
        return len({each.rank for each in arrays} - {0}) < 2

    def _is_column(self, scope: Scope, parameter: nodes.Symbol, values: list[Value]) -> bool:
        views = [value for value in values if isinstance(value, View)]
        if not views:
            return len(set(map(_form, values))) < 2
        arrays = [value for value in values if is_array(value)]
        if len(arrays) < len(values) or len({_lie(a, len(views[0].axes)) for a in arrays}) > 1:
            return False
        if len(views) < len(arrays):
            whole = (array for array in arrays if not isinstance(array, View))
            return all(self._passes_as_slice(scope, parameter, array) for array in whole)
        return (
            len({view.is_whole for view in views}) < 2
            or (parameter, Way.ASSIGNED) not in self._uses
        )

    def _passes_as_slice(
        self, scope: Scope, parameter: nodes.Symbol, handle: Handle[Array]
    ) -> bool:
        """Whether the call cannot tell a whole array from the slice of all its cells."""
        if (parameter, Way.ASSIGNED) in self._uses:
            return False
        array, shape = handle.target, self._shapes.get(parameter)
        # Such a parameter is a view in any case. Only an empty array may take its bounds from it.
        if shape and (shape.sizes or np.all(raw(size_of(handle)) > 0)):
            return True
        if (parameter, Way.COMPARED) in self._uses:
            return False
        names = [parameter]
        for symbol, shared in scope.run.inputs.items():
            names += [symbol] if is_array(shared.value) and shared.value.target is array else []
        if any((name, Way.ASSIGNED) in self._uses for name in names):
            return False
        if has_fixed_size(handle) or (array.bounds and array.count == array.bounds.volume):
            return True
        # The slices of an array without bounds count from 0 or 1, and those of a view as it does.
        is_usual = all(np.isin(raw(low), (0, 1)).all() for low, _ in ends_of(handle))
        may_grow = any((name, Way.WRITTEN) in self._uses for name in names)
        return is_usual and not may_grow and not array.has_holes


def _form(value: Value) -> object:
    """What must be the same for two values to stand in one column, once arrays are pooled."""
    if is_array(value):
        return Array
    return value.target if isinstance(value, Handle) else None


def _lie(handle: Handle[Array], rank: int) -> tuple[int, ...]:
    """How a view lies in its array. `rank` is for an array that has never had a cell."""
    if isinstance(handle, View):
        return len(handle.corner), *[axis.dimension for axis in handle.axes]
    rank = handle.target.rank or rank
    return rank, *range(rank)
