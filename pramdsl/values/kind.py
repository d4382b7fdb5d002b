"""The interface that all kinds of value share, and the functions that dispatch on it.

A value is uniform (one for all rows) or a column, and does not know its own length:

    uniform            column
    int                Ints
    bool, float        a NumPy vector of that type
    None (nil), ±∞     always uniform, within a Mixed where the rows differ
    tuple              a tuple whose parts are values
    Sets, Handle       the same, with a column for its index

A whole number is an int. A float is therefore a fraction, an infinity, or too large to be exact.
Values are immutable. The one exception is an *owned* column, which `overwrite` changes.

Plain Python values are the fastest, but take no new methods. A class may therefore stand for such
a type, as in `Nil(Kind, stands_for=NoneType)`, and its methods then get the plain value as `self`.
So other code calls `take(value, rows)` and not `value.take(rows)`, unless it knows the kind.
"""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.values.integers import Index, Ints, Vector


class Unset(enum.Enum):
    """The content of a cell or variable that was never written."""

    UNSET = enum.auto()


UNSET = Unset.UNSET

Value: TypeAlias = "int | float | Unset | Ints | Vector | tuple[Value, ...] | Kind | None"
#: A type of value together with its uniform form, such as `Index`.
Like = TypeVar("Like", bound=Value)

#: Some rows of a larger column, and their values.
Piece: TypeAlias = "tuple[Ints, Value]"

#: How many members of a set or cells of an array a message shows.
SHOWN = 8
_INCOMPARABLE = "only numbers, booleans, tuples and sets can be compared"


class Family(NamedTuple):
    """Kinds that compare with each other, as integers and fractions do."""

    #: Values of different families are sorted by this.
    rank: float
    #: A family of one value, such as nil or ∞, may be compared with any other.
    is_single: bool = False
    #: If `<` is refused, the hint that says what to write instead.
    unordered: str = ""


class Conversion(NamedTuple):
    """The Python objects that values are converted to."""

    make_tuple: Callable[[Iterable[Any]], Any] = tuple
    make_set: Callable[[Iterable[Any]], Any] = frozenset
    is_json: bool = False


PYTHON, JSON = Conversion(), Conversion(list, list, is_json=True)

#: The types that have no parts and refer to nothing. Most values are of these, so that asking
#: their kind would be most of the cost of a question.
PLAIN = frozenset({int, Ints, bool, float, np.ndarray, type(None), Unset})

#: The types of a number that is the same for all rows.
NUMBERS = frozenset({int, float})

#: The class that has the methods for each Python type of value.
KINDS: dict[type, type[Kind]] = {}


class Kind:
    """The defaults suit a constant such as nil. Most new kinds derive from `Compound`."""

    __slots__ = ()
    #: What messages call it, as in "the set {1, 2}".
    noun: ClassVar[str] = ""
    #: Whether naming it only passes a reference along, as for a set or an array.
    is_reference: ClassVar[bool] = False
    fits_in_cells: ClassVar[bool] = True
    fits_in_sets: ClassVar[bool] = False

    def __init_subclass__(cls, stands_for: type | None = None) -> None:
        super().__init_subclass__()
        KINDS[stands_for or cls] = cls

    def kind(self: Any) -> object:
        """Values for which this is equal fit in one column without tags."""
        return type(self)

    def parts(self: Any) -> Sequence[Value]:
        """The values that it is made of, each with a row for every row of its own."""
        return ()

    def is_uniform(self: Any) -> bool:
        return True

    def take(self: Any, rows: Index) -> Any:
        """The given rows. A single int picks one row, as a uniform value."""
        return self

    def scatter(self: Any, pieces: Sequence[tuple[Ints, Any]], size: int) -> Any:
        """An owned column from pieces of this kind, of which `self` is the first."""
        return self

    def overwrite(self: Any, size: int, rows: Ints, values: Any) -> Any:
        """Write values of this kind into an owned column, and return it or its replacement."""
        return self

    def reference_rows(self: Any) -> bool | Vector:
        """The rows that are not scalar, as where some processors hold a set and some nil."""
        found: bool | Vector = False
        for part in parts_of(self):
            found = found | reference_rows(part)
        return found

    def members_held(self: Any) -> int:
        """The set members that it keeps in memory. A set that rows share counts once."""
        return sum(map(members_held, parts_of(self)))

    def family(self: Any) -> Family:
        raise mismatch(_INCOMPARABLE, self)

    def compare(self: Any, other: Any, size: int) -> Any:
        """-1, 0 or 1 for each row, as an int or a vector. `other` is of the same family."""
        return 0

    def keys(self: Any, size: int) -> Ints:
        """Integers that are ordered, and equal, exactly as the rows of this column are."""
        raise mismatch(_INCOMPARABLE, self)

    def keys_across(self: Any, runs: Sequence[tuple[Any, int]], size: int) -> Ints:
        """`keys` for several kinds of this family, given with their lengths and laid end to end."""
        raise NotImplementedError

    def show(self: Any, most: int) -> str:
        """A uniform value in the language's notation, with at most `most` members of each set."""
        return str(self)

    def to_items(self: Any, size: int, how: Conversion) -> list[Any]:
        """The rows as Python objects."""
        return [self] * size


def kind(value: Value) -> object:
    return int if type(value) is Ints else KINDS[type(value)].kind(value)


def parts_of(value: Value) -> Sequence[Value]:
    return KINDS[type(value)].parts(value)


def is_uniform(value: Value) -> bool:
    return type(value) is not Ints and KINDS[type(value)].is_uniform(value)


def take(value: Like, rows: Index) -> Like:
    methods: Any = Ints if type(value) is type(rows) is Ints else KINDS[type(value)]
    taken: Like = methods.take(value, rows)
    return taken


def scatter_kind(pieces: Sequence[Piece], size: int) -> Any:
    first = pieces[0][1]
    return KINDS[type(first)].scatter(first, pieces, size)


def is_flat(value: Value) -> bool:
    """A quick test that nothing in a value is a reference, which numbers and pairs pass."""
    return type(value) in PLAIN or (type(value) is tuple and PLAIN.issuperset(map(type, value)))


def is_scalar(value: Value) -> bool:
    """Whether a value takes one cell, because no part of it is a reference."""
    if is_flat(value):
        return True
    methods = KINDS[type(value)]
    return not methods.is_reference and all(map(is_scalar, methods.parts(value)))


def reference_rows(value: Value) -> bool | Vector:
    methods = KINDS[type(value)]
    return methods.is_reference or (not is_flat(value) and methods.reference_rows(value))


def members_held(value: Value) -> int:
    return 0 if is_flat(value) else KINDS[type(value)].members_held(value)


def check_storable(value: Value) -> None:
    if is_flat(value):
        return
    methods = KINDS[type(value)]
    if not methods.fits_in_cells:
        raise mismatch("a cell or a set cannot hold an array or a procedure", value)
    for part in methods.parts(value):
        check_storable(part)


def family(value: Value) -> Family:
    return KINDS[type(value)].family(value)


def keys(value: Value, size: int) -> Ints:
    if type(value) is Ints and size:
        return value
    if is_uniform(value) or not size:
        return Ints(np.zeros(size, dtype=np.int64), 0, 0)
    return KINDS[type(value)].keys(value, size)


def to_items(value: Value, size: int, how: Conversion = PYTHON) -> list[Any]:
    return KINDS[type(value)].to_items(value, size, how)


def show(value: Value, most: int = SHOWN) -> str:
    """The first row of a value."""
    value = take(value, 0)
    return KINDS[type(value)].show(value, most)


def abridge(shown: list[str], total: int) -> str:
    return ", ".join(shown) + (", …" if total > len(shown) else "")


def describe(value: Value) -> str:
    """The first row of a value with its kind, such as "the set {1, 2}"."""
    noun = KINDS[type(take(value, 0))].noun
    return f"the {noun} {show(value)}" if noun else show(value)


def mismatch(need: str, value: Value, hint: str | None = None) -> PramError:
    """The error for a value of the wrong kind. `need` reads like "+ needs numbers"."""
    return PramError("type", f"{need}, and this is {describe(value)}", hint=hint)
