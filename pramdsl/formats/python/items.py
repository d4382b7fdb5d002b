"""Runs of outside items (numbers, lists, sets) as columns, checked on the way.

Items of one type are converted together, and a NumPy array of numbers is never looked at item by
item. Nested lists are opened a level at a time: [[1, 2], [3]] becomes the items [1, 2, 3] with the
offsets [0, 2, 3]. Whatever comes out is a copy.
"""

from collections.abc import Collection, Iterator, Sequence, Set
from itertools import chain, compress
from typing import Any, Literal

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from pramdsl.formats.data import Integers, TableData, counted, offsets_of
from pramdsl.formats.python.item_places import Places, described
from pramdsl.formats.python.vertex_names import Names
from pramdsl.formats.table.cells import fits
from pramdsl.limits import Limits
from pramdsl.suggestions import nearest
from pramdsl.values import sets
from pramdsl.values.characters import Characters
from pramdsl.values.columns import NO_MEMBERS, assemble
from pramdsl.values.convert import from_vector
from pramdsl.values.integers import Ints
from pramdsl.values.kind import Value, take
from pramdsl.values.segments import Segments

#: A list, or an array whose first axis runs over the items.
Items = list[Any] | NDArray[Any]
Sort = Literal["number", "boolean", "nil", "text", "tuple", "set", "other"]

_INFINITIES = {"inf": np.inf, "∞": np.inf, "-inf": -np.inf, "−∞": -np.inf, "-∞": -np.inf}
_BEYOND = "is beyond 64 bits", 'integers are exact up to 2^63 − 1, and infinity is "inf"'


@frozen(eq=False)
class Nest:
    """Collections opened up: the items of collection k are `items[offsets[k]:offsets[k + 1]]`."""

    offsets: Integers
    items: Items
    places: Places

    @property
    def sizes(self) -> Integers:
        return np.diff(self.offsets)


def opened(
    collections: Items, places: Places, limits: Limits, need: str, noun: str, *, ordered: bool
) -> Nest:
    """The items of all the collections. Messages call one `need`, and an item `noun`."""
    if isinstance(collections, np.ndarray) and collections.ndim > 1:
        count, size, *rest = collections.shape
        offsets = np.arange(count + 1) * size
        return Nest(offsets, collections.reshape(count * size, *rest), places.inside(offsets, noun))
    groups = list(collections)
    table = groups[0] if groups and isinstance(groups[0], TableData) else None
    if not set(map(type, groups)) <= ({list, tuple} if ordered else {list, tuple, set, frozenset}):
        groups = [_collection(each, k, places, need, ordered) for k, each in enumerate(groups)]
    sizes = list(map(_cell_count if len(groups) == 1 else len, groups))
    limits.check("cells", sum(sizes), f"the input {places.input} has {{}} items")
    offsets = offsets_of([len(groups[0])] if len(groups) == 1 else sizes)
    return Nest(offsets, _joined(groups), places.inside(offsets, noun, table))


def _collection(item: Any, index: int, places: Places, need: str, ordered: bool) -> Collection[Any]:
    if isinstance(item, TableData):
        return item.items
    if isinstance(item, np.ma.MaskedArray) and item.mask.any():
        raise places.fault(index, "has masked cells", "fill them in first")
    if hasattr(item, "__array__") and (array := np.asarray(item)).ndim:
        return array
    if isinstance(item, range) and not (
        fits(item.start) and fits(item.stop - item.start + 1) and fits(item.stop)
    ):
        raise places.fault(index, *_BEYOND)
    if isinstance(item, Sequence) and not isinstance(item, str | bytes):
        return item
    if isinstance(item, Set) and not ordered:
        return item
    raise places.mismatch(index, item, need)


def _cell_count(collection: Collection[Any]) -> int:
    return collection.size if isinstance(collection, np.ndarray) else len(collection)


def _joined(groups: list[Any]) -> Items:
    if len(groups) == 1 and isinstance(groups[0], range):
        return (
            np.arange(len(groups[0])) * (groups[0].step if len(groups[0]) > 1 else 0)
            + groups[0].start
        )
    if len(groups) == 1 and isinstance(groups[0], list | np.ndarray):
        return groups[0]
    arrays = groups and all(isinstance(each, np.ndarray) for each in groups)
    if arrays and len({(each.dtype, each.shape[1:]) for each in groups}) == 1:
        return np.concatenate(groups)
    return list(chain.from_iterable(groups))


def sort_of(kind: type) -> Sort:
    if issubclass(kind, bool | np.bool_):
        return "boolean"
    if issubclass(kind, int | float | np.integer | np.floating):
        return "other" if issubclass(kind, np.timedelta64) else "number"
    if issubclass(kind, list | tuple | np.ndarray):
        return "tuple"
    if issubclass(kind, Set):
        return "set"
    return "text" if issubclass(kind, str) else "nil" if kind is type(None) else "other"


def numbers(items: Items, places: Places, *, whole: str | None = None) -> NDArray[Any]:
    """Numbers of one type as an array. With `whole`, which says what each should be, as int64."""
    if isinstance(items, list) and isinstance(items[0], int):
        try:
            return np.fromiter(items, np.int64, len(items))
        except OverflowError:
            raise places.fault([fits(each) for each in items].index(False), *_BEYOND) from None
    array = np.asarray(items)
    if array.dtype == np.uint64 and (array >= 2**63).any():
        raise places.fault(int(np.argmax(array >= 2**63)), *_BEYOND)
    if array.dtype.kind == "f":
        array = array.astype(np.float64, copy=False)
        if np.isnan(array).any():
            raise places.fault(int(np.isnan(array).argmax()), "is NaN", "a missing value is nil")
        if whole and (odd := (array != np.floor(array)) | (np.abs(array) >= 2.0**63)).any():
            raise places.mismatch(int(odd.argmax()), array[odd.argmax()], whole)
    return array.astype(np.int64, copy=False) if whole else array


def quantities(items: Items, places: Places) -> NDArray[Any]:
    """Numbers of any types, and "inf", as one array: of int64 if all are integers."""
    pieces = []
    for sort, rows, alike in by_type(items):
        strays = (k for k, item in enumerate(alike) if sort != "text" or item not in _INFINITIES)
        if sort != "number" and (stray := next(strays, None)) is not None:
            raise places.mismatch(rows[stray], alike[stray], "a number")
        known = alike if sort == "number" else [_INFINITIES[text] for text in alike]
        pieces.append((rows, numbers(known, places.among(rows))))
    is_whole = all(piece.dtype.kind != "f" for _, piece in pieces)
    found = np.empty(len(items), np.int64 if is_whole else np.float64)
    for rows, piece in pieces:
        found[rows] = piece
    return found


def by_type(items: Items) -> Iterator[tuple[Sort, Integers, Items]]:
    """The items of each type with their indices, in the order of the types' first items."""
    if isinstance(items, np.ndarray) and (items.dtype != object or items.ndim > 1):
        yield "tuple" if items.ndim > 1 else sort_of(items.dtype.type), np.arange(len(items)), items
        return
    listed = items if isinstance(items, list) else items.tolist()
    types = list(map(type, listed))
    if types and types.count(types[0]) == len(types):
        yield sort_of(types[0]), np.arange(len(listed)), listed
        return
    kinds = {kind: tag for tag, kind in enumerate(dict.fromkeys(types))}
    tags = np.fromiter(map(kinds.__getitem__, types), np.int32, len(types))
    for kind, tag in kinds.items():
        is_alike = tags == tag
        yield sort_of(kind), is_alike.nonzero()[0], list(compress(listed, is_alike.tobytes()))


def sets_of(offsets: Integers, members: Value) -> Value:
    """One set for each run of the members."""
    count = len(offsets) - 1
    segments = Segments.of_sizes(Ints(np.diff(offsets)), count)
    return sets.build(segments.owners, members, segments.total, count)


@frozen
class Converter:
    names: Names
    limits: Limits

    def column(self, items: Items, places: Places, member: bool = False, depth: int = 0) -> Value:
        """The items as cells of an array or, with `member`, as members of a set."""
        if not len(items):
            return NO_MEMBERS
        self.limits.check("nesting", depth, f"the input {places.input} nests {{}} deep")
        groups = list(by_type(items))
        must_be_alike = not depth or member
        if must_be_alike:
            self._check_alike(groups, places)
        # A letter is a slip among numbers, and where it could have been meant to name a vertex.
        takes_characters = not self.names and not (must_be_alike and _solid(groups))
        pieces = []
        for sort, rows, alike in groups:
            if sort == "text" and takes_characters and _are_characters(alike):
                value: Value = characters("".join(alike), places.among(rows))
            else:
                value = self._alike(sort, alike, places.among(rows), member, depth)
            pieces.append((Ints(rows, 0, len(items), True), value))
        return assemble(pieces, len(items))

    def knows(self, text: str) -> bool:
        """Whether a text may stand for a number."""
        return bool(self.names) or text in _INFINITIES

    def _check_alike(self, groups: list[tuple[Sort, Integers, Items]], places: Places) -> None:
        """Refuse an item of another sort than most of the others. Nil and ∞ may stand anywhere."""
        solid = _solid(groups)
        usual = max(solid, key=lambda group: len(group[1]), default=None)
        for sort, rows, alike in solid:
            if usual and sort != usual[0]:
                complaint = f"is {described(alike[0])}, but {places.words(usual[1][0])} is"
                raise places.fault(rows[0], f"{complaint} {described(usual[2][0])}")

    def _alike(self, sort: Sort, items: Items, places: Places, member: bool, depth: int) -> Value:
        need = "an integer, a tuple or a set" if member else "a number"
        if sort == "number":
            array = numbers(items, places, whole=need if member else None)
            is_ours = isinstance(items, list) and array.dtype == np.int64
            return Ints(array).tighten() if is_ours else from_vector(array)
        if sort == "text":
            return self._texts(list(items), places, member)
        if sort == "tuple":
            return self._tuples(items, places, depth + 1)
        if sort == "set":
            return self.sets(items, places, depth + 1)
        if sort == "other" or member:
            raise places.mismatch(0, items[0], need)
        return None if sort == "nil" else from_vector(np.asarray(items))

    def _texts(self, texts: list[str], places: Places, member: bool) -> Value:
        known: dict[Any, Any] = self.names.numbers if member else _INFINITIES | self.names.numbers
        for index, text in enumerate(texts):
            if text not in known and self.names:
                near = nearest(text, map(str, list(self.names.numbers)[:10_000]))
                complaint = f"is {described(text)}, which names no vertex or element"
                raise places.fault(index, complaint, f"did you mean `{near}`?" if near else None)
            if text not in known:
                raise places.mismatch(index, text, "an integer" if member else "a number")
        return self.column([known[text] for text in texts], places, member, depth=1)

    def _tuples(self, items: Items, places: Places, depth: int) -> Value:
        nest = opened(items, places, self.limits, "a tuple", "part", ordered=True)
        sizes = nest.sizes
        if (sizes < 2).any():
            short = int(np.argmax(sizes < 2))
            complaint = f"is a list of {counted(sizes[short], 'item')}, but a tuple has two or more"
            raise places.fault(short, complaint, "take the brackets away, or declare a family")
        parts = self.column(nest.items, nest.places, depth=depth)
        pieces = []
        for size in np.unique(sizes).tolist():
            rows = np.flatnonzero(sizes == size)
            value = tuple(take(parts, Ints(nest.offsets[rows] + k)) for k in range(size))
            pieces.append((Ints(rows, 0, len(sizes), True), value))
        return assemble(pieces, len(sizes))

    def sets(self, items: Items, places: Places, depth: int = 0, of_sets: bool = False) -> Value:
        """Each item, a list or a set, as a set. With `of_sets`, so is each of its members."""
        nest = opened(items, places, self.limits, "a set (a list)", "member", ordered=False)
        if of_sets:
            return sets_of(nest.offsets, self.sets(nest.items, nest.places, depth + 1))
        return sets_of(nest.offsets, self.column(nest.items, nest.places, True, depth))


def characters(text: str, places: Places) -> Characters:
    try:
        return Characters.of_text(text)
    except UnicodeEncodeError as error:
        raise places.fault(error.start, "is half of a surrogate pair, and no character") from None


def _are_characters(texts: Items) -> bool:
    """`"∞"` is infinity, unless it stands among other characters."""
    return set(map(len, texts)) == {1} and set(texts) != {"∞"}


def _solid(groups: list[tuple[Sort, Integers, Items]]) -> list[tuple[Sort, Integers, Items]]:
    sorts = "number", "boolean", "tuple", "set"
    return [group for group in groups if group[0] in sorts and not _is_infinite(group[2])]


def _is_infinite(items: Items) -> bool:
    return isinstance(items[0], float) and bool(np.isinf(items).all())
