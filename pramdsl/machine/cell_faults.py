"""What to say of a cell that lies outside its array, or that was never written."""

from __future__ import annotations

from pramdsl.diagnostics import PramError
from pramdsl.machine.arrays import Array
from pramdsl.machine.bounds import first_row, show_ends
from pramdsl.machine.conflicts import reached_by
from pramdsl.machine.contents import Contents
from pramdsl.machine.processors import Frame
from pramdsl.values.indices import take_index
from pramdsl.values.integers import Index


def name_cell(array: Array, point: list[Index], row: int) -> str:
    subscripts = point if array.instances == 1 else point[1:]
    name = array.name_of(take_index(point[0], row))
    return f"{name}[{', '.join(str(take_index(index, row)) for index in subscripts)}]"


def check_fit(array: Array, contents: Contents) -> None:
    """An input that is assigned whole must keep within its bounds."""
    bounds, subscripts = array.bounds, contents.subscripts
    same_rank = bounds and len(subscripts) == len(bounds.lows)
    if bounds and contents.segments.total and not (same_rank and bounds.holds(subscripts)):
        message = f"the array assigned does not fit the input {_declaration(array)}"
        raise PramError("out-of-range", message, hint="assign it to a new name")


def _declaration(array: Array) -> str:
    return show_ends(array.name, array.limits(0), 0)


def check_bounds(array: Array, point: list[Index], frame: Frame) -> None:
    if array.declared and (row := first_row(array.strays(point))) is not None:
        instance = point[0] if array.instances > 1 else 0
        cell, name = name_cell(array, point, row), array.name_of(take_index(instance, row))
        message = (
            f"{cell} is outside {show_ends(name, array.limits(instance), row)}, as it was declared"
        )
        hint = "keep the subscript within the bounds, or declare the array larger"
        raise PramError("out-of-range", message, hint=hint, label=reached_by(frame, row), cell=cell)
    bounds = array.bounds
    if bounds is None or bounds.holds(point):
        return
    row = int(bounds.outside(point, frame.size).argmax())
    cell = name_cell(array, point, row)
    hint = "keep the subscript within the bounds of the Input line, or work on a copy"
    for index, low, high in zip(point, bounds.lows, bounds.highs, strict=True):
        if (low, take_index(index, row)) == (1, 0):
            hint = "subscripts start at 1 here; if the listing counts from 0, declare [0..n-1]"
        elif (low, take_index(index, row)) == (0, high + 1):
            hint = "subscripts start at 0 here; if the listing counts from 1, declare [1..n]"
    message = f"{cell} is outside the input {_declaration(array)}"
    raise PramError("out-of-range", message, hint=hint, label=reached_by(frame, row), cell=cell)


def unset_cell(array: Array, point: list[Index], frame: Frame, row: int) -> PramError:
    cell = name_cell(array, point, row)
    hint = f"give {array.name} a starting value in every cell"
    if array.hull and array.instances == array.rank == 1:
        (low,), (high,) = array.hull.lows, array.hull.highs
        first, last = f"{array.name}[{low}]", f"{array.name}[{high}]"
        hint += f"; so far only {first if low == high else f'cells from {first} to {last}'} had one"
    message = f"{cell} is read, but nothing was written there"
    if array.holds_weights:
        u, v = (take_index(index, row) for index in point)
        message = f"{cell} is read, but no edge of the input leads from {u} to {v}"
        hint = f"only edges have weights; write {array.name}(u, v) if (u, v) ∈ E else ∞"
    return PramError("unset-cell", message, hint=hint, label=reached_by(frame, row), cell=cell)
