"""Columns whose rows are of several kinds, and how columns are put together from pieces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from attrs import define

from pramdsl.values.indices import INTEGERS, concatenate_ints, is_integer
from pramdsl.values.integers import Index, Ints, Vector, gather, naturals, where
from pramdsl.values.kind import (
    KINDS,
    UNSET,
    Conversion,
    Family,
    Kind,
    Piece,
    Value,
    family,
    is_scalar,
    keys,
    kind,
    parts_of,
    reference_rows,
    scatter_kind,
    take,
    to_items,
)
from pramdsl.values.masks import some
from pramdsl.values.packing import pack

NO_MEMBERS = naturals(0)


@define(eq=False)
class Mixed(Kind):
    """Rows of several kinds. Row r is row r of `cases[tags[r]]`; the other cases hold filler."""

    tags: Vector
    cases: list[Value]

    def parts(self) -> Sequence[Value]:
        return self.cases

    def is_uniform(self) -> bool:
        return False

    def take(self, rows: Index) -> Any:
        """A `Mixed` result always has two kinds or more, and no case to spare."""
        if not isinstance(rows, Ints):
            return take(self.cases[self.tags.item(rows)], rows)
        tags, known = gather(self.tags, rows), len(self.cases)
        present = _present(tags, known)
        if 1 < len(present) < known:
            tags = np.searchsorted(present, range(known)).astype(np.uint8).take(tags)
        taken = [take(self.cases[tag], rows) for tag in present]
        return Mixed(tags, taken) if len(taken) > 1 else taken[0]

    def reference_rows(self) -> bool | Vector:
        found: bool | Vector = False
        for tag, case in enumerate(() if is_scalar(self) else self.cases):
            found = found | ((self.tags == tag) & reference_rows(case))
        return found

    def keys(self, size: int) -> Ints:
        families, within = np.zeros(size, dtype=np.int64), np.zeros(size, dtype=np.int64)
        groups: dict[Family, list[Piece]] = {}
        for rows, part in split(self, size):
            groups.setdefault(family(part), []).append((rows, part))
        for name, group in groups.items():
            places, first = np.concatenate([rows.data for rows, _ in group]), group[0][1]
            families[places] = sorted(groups).index(name)
            if len(group) == 1:
                within[places] = keys(first, len(places)).data
            else:
                runs = [(part, rows.size) for rows, part in group]
                within[places] = KINDS[type(first)].keys_across(first, runs, len(places)).data
        return pack([Ints(families, 0, len(groups)), Ints(within)])

    def to_items(self, size: int, how: Conversion) -> list[Any]:
        items: list[Any] = [None] * size
        for rows, part in split(self, size):
            for row, item in zip(rows.data.tolist(), to_items(part, rows.size, how), strict=True):
                items[row] = item
        return items


def _present(tags: Vector, known: int) -> list[int]:
    if known == 2:
        ones = np.count_nonzero(tags)
        return [0] if not ones else [1] if ones == len(tags) else [0, 1]
    return [tag for tag in range(known) if some(tags == tag)] or [0]


def unset_rows(value: Value) -> bool | Vector:
    if isinstance(value, Mixed):
        for tag, case in enumerate(value.cases):
            if case is UNSET:
                mask: Vector = value.tags == tag
                return mask
    return value is UNSET


def split(value: Value, size: int) -> list[Piece]:
    """The rows of each kind."""
    if not isinstance(value, Mixed):
        return [(naturals(size), value)]
    groups = [(where(value.tags == tag), case) for tag, case in enumerate(value.cases)]
    return [(rows, take(case, rows)) for rows, case in groups if rows.size]


def unmixed(value: Value) -> list[Value]:
    """`split`, for a check that needs the values but not their rows."""
    return [part for _, part in split(value, 0)] if isinstance(value, Mixed) else [value]


def first_unlike(value: Value, wanted: object) -> Value:
    """The rows to blame in a value that should have been all of the kind `wanted`."""
    return next((part for part in unmixed(value) if kind(part) != wanted), value)


def by_kind(operation: Callable[..., Value], *operands: Value, sized: bool = False) -> Value:
    """Apply `operation` to each kind of the first `Mixed` operand in turn.

    If `sized`, the operation also gets the number of rows, as its last argument.
    """
    mixed = next(operand for operand in operands if isinstance(operand, Mixed))
    pieces, size = [], len(mixed.tags)
    for rows, part in split(mixed, size):
        narrowed = [part if each is mixed else take(each, rows) for each in operands]
        pieces.append((rows, operation(*narrowed, rows.size) if sized else operation(*narrowed)))
    return assemble(pieces, size)


def assemble(pieces: Sequence[Piece], size: int) -> Value:
    """The column whose rows are shared out among `pieces`, each in ascending order."""
    pieces = [piece for piece in pieces if piece[0].size]
    if len(pieces) < 2:
        return pieces[0][1] if pieces else NO_MEMBERS
    return scatter(pieces, size)


def concatenate(runs: Sequence[tuple[Value, int]]) -> Value:
    """Values of the given lengths, end to end."""
    runs = [run for run in runs if run[1]]
    if len(runs) < 2:
        return runs[0][0] if runs else NO_MEMBERS
    values, sizes = zip(*runs, strict=True)
    types = set(map(type, values))
    if types <= INTEGERS:
        return concatenate_ints(runs)
    if types == {tuple} and len(set(map(len, values))) == 1:
        parts = zip(*values, strict=True)
        return tuple([concatenate(list(zip(each, sizes, strict=True))) for each in parts])
    pieces, total = [], 0
    for value, size in runs:
        pieces.append((Ints.progression(total, 1, size), value))
        total += size
    return assemble(pieces, total)


def put(column: Value, size: int, rows: Ints, values: Value) -> Any:
    """A new column in which the distinct `rows` hold `values`."""
    column = overwrite(_owned(column, size), size, rows, values)
    # Taking all the rows drops the kinds that no row holds any longer.
    return take(column, naturals(size)) if parts_of(column) else column


def _owned(value: Value, size: int) -> Any:
    """A copy that shares no buffer with `value`, and that `overwrite` may change."""
    if isinstance(value, Mixed):
        return Mixed(value.tags.copy(), [_owned(case, size) for case in value.cases])
    return scatter_kind([(naturals(size), value)], size)


def overwrite(column: Value, size: int, rows: Ints, values: Value) -> Any:
    """Write into an owned column, and return it or the column that takes its place."""
    if type(column) is Ints and is_integer(values):
        column.write(rows.selector, values)
        return column
    if isinstance(column, Mixed) or kind(column) != kind(values):
        return _overwrite_mixed(column, size, rows, values)
    return KINDS[type(column)].overwrite(column, size, rows, values)


def _overwrite_mixed(column: Value, size: int, rows: Ints, values: Value) -> Mixed:
    if not isinstance(column, Mixed):
        column = Mixed(np.zeros(size, dtype=np.uint8), [column])
    kinds = [kind(case) for case in column.cases]
    tags = []
    for case in values.cases if isinstance(values, Mixed) else [values]:
        if kind(case) in kinds:
            # Filler is written along with the values: the tags say that it is not to be read.
            tag = kinds.index(kind(case))
            column.cases[tag] = overwrite(column.cases[tag], size, rows, case)
        else:
            tag = len(column.cases)
            column.cases.append(scatter_kind([(rows, case)], size))
        tags.append(tag)
    if not isinstance(values, Mixed):
        column.tags[rows.selector] = tags[0]
    elif tags == list(range(len(tags))):
        column.tags[rows.selector] = values.tags
    else:
        column.tags[rows.selector] = np.array(tags, dtype=np.uint8).take(values.tags)
    return column


def scatter(pieces: Sequence[Piece], size: int) -> Value:
    """An owned column that holds the pieces. Rows that none of them names hold filler."""
    types = {type(value) for _, value in pieces}
    if types <= INTEGERS or (len(pieces) == 1 and Mixed not in types):
        column: Value = scatter_kind(pieces, size)
        return column
    groups: dict[object, list[Piece]] = {}
    for rows, value in pieces:
        for inner, part in split(value, rows.size) if isinstance(value, Mixed) else [(None, value)]:
            groups.setdefault(kind(part), []).append((rows.take(inner) if inner else rows, part))
    columns: list[Value] = [scatter_kind(group, size) for group in groups.values()]
    if len(columns) == 1:
        return columns[0]
    tags = np.zeros(size, dtype=np.uint8)
    for tag, group in enumerate(groups.values()):
        for rows, _ in group if tag else ():
            tags[rows.selector] = tag
    return Mixed(tags, columns)
