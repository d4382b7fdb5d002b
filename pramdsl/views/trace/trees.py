"""A reduction or a prefix as the tree that it is charged for.

The machine computes a collective in one go, so the rounds are worked out here. Each parent has one
processor. On the way up it combines its two children, and an odd one out waits. A prefix then comes
down again: the processor copies its parent's prefix to the right child, and adds it to the left
child of the next parent. So no node is read twice in a round.

    up      3  1  4  1  5      down    3  4  8  9 14
             4     5    5               4     9   14
                9       5                  9      14
                    14                         14
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from pramdsl.diagnostics import PramError
from pramdsl.machine.charges import Widths, prefix, reduction, rounds
from pramdsl.machine.observer import Collective
from pramdsl.values import folds, sets
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import as_index, extent, raw, take_index, vector
from pramdsl.values.integers import Ints, Vector
from pramdsl.values.kind import Value, kind, show, take
from pramdsl.values.segments import Segments
from pramdsl.views.trace.cell_texts import words
from pramdsl.views.trace.moments import Record, rows_of
from pramdsl.views.trace.roster import Roster

#: The nodes that fit side by side. A wider tree is shown from a level of half as many.
_WIDEST = 32
#: The fold of values that gives the nodes of each operator's tree, where that is another.
_FOLDS = {"argmax": "max", "argmin": "min", "count": "sum"}
_SEEKERS = "argmax", "argmin"
_VOTES = {"all": np.logical_and, "some": np.logical_or}


def forest_of(collective: Collective, widths: Widths, roster: Roster) -> Record | None:
    """The first few trees that run side by side, if `widths` are the steps of trees."""
    segments, operator = collective.segments, collective.operator
    height = rounds(extent(segments.sizes)[1])
    # Concurrent writes settle a ∀ in one step, with a processor for every term.
    is_at_once = operator in _VOTES and len(widths) == 1 and widths[0] >= segments.total
    if is_at_once or (operator == "union" and not isinstance(collective.terms, Sets)):
        return None
    sizes = vector(segments.sizes, segments.count)
    skipped = 0 if height <= rounds(_WIDEST) else height - rounds(_WIDEST // 2)
    # The tallest is always shown, since it sets the time.
    wanted = np.union1d((sizes > 0).nonzero()[0][:_WIDEST], [sizes.argmax()])
    wanted = wanted[np.argsort(wanted != sizes.argmax(), kind="stable")]
    nodes = -(-sizes[wanted] >> skipped)
    shown = np.sort(wanted[nodes.cumsum() <= _WIDEST])
    # A partial result may overflow where the whole does not, and a wrong term is about to fail.
    with suppress(PramError):
        return {
            "operator": operator,
            "isPrefix": collective.is_prefix,
            "count": int((sizes > 0).sum()),
            "skipped": skipped,
            "widths": widths,
            "pairs": (prefix if collective.is_prefix else reduction)(Ints(sizes)),
            "surplus": _surplus(collective),
            "trees": [_tree(collective, k, skipped, height, roster) for k in shown.tolist()],
        }
    return None


def _surplus(collective: Collective) -> str:
    """What the charge counts besides the pairs in the trees, if it is greater."""
    if isinstance(collective.terms, Sets | tuple) and collective.operator != "union":
        return "members"
    return "filter" if collective.makers else "copies"


def _tree(collective: Collective, tree: int, skipped: int, height: int, roster: Roster) -> Record:
    start, stop = collective.segments.offsets[tree : tree + 2].tolist()
    size, operator = stop - start, _FOLDS.get(collective.operator, collective.operator)
    terms = take(collective.terms, Ints.progression(start, 1, size))
    if collective.operator == "count":
        terms = as_index(raw(terms) * np.int64(1)) if kind(terms) is bool else 1
    levels = [np.append(np.arange(0, size, 1 << k), size) for k in range(skipped, height + 1)]
    record = {
        "label": _label(collective, tree, roster),
        "size": size,
        "leaves": _names(collective, start, levels[0][:-1], roster),
        "up": [_folded(operator, terms, Segments.of_offsets(offsets)) for offsets in levels],
    }
    if collective.operator in _SEEKERS:
        best = (_best(collective.operator, terms, offsets) for offsets in levels)
        record["winners"] = [_names(collective, start, places, roster) for places in best]
    if collective.is_prefix:
        prefixes = folds.scan(operator, terms, Segments.of_sizes(size, 1))
        record["down"] = [words(prefixes, offsets[1:] - 1) for offsets in levels]
    return record


def _folded(operator: str, terms: Value, blocks: Segments) -> list[str | None]:
    if operator in _VOTES:
        votes = np.broadcast_to(raw(terms), blocks.total)
        return words(_VOTES[operator].reduceat(votes, blocks.offsets[:-1]), np.arange(blocks.count))
    if operator != "union":
        return words(folds.reduce(operator, terms, blocks), np.arange(blocks.count))
    assert isinstance(terms, Sets)
    inner, members = sets.flatten(terms, blocks.total)
    owners = take_index(blocks.owners, inner.owners)
    return words(sets.build(owners, members, inner.total, blocks.count), np.arange(blocks.count))


def _best(operator: str, terms: Value, offsets: Vector) -> Vector:
    """The place of the term that wins in each block."""
    blocks = Segments.of_offsets(offsets)
    places = folds.fold(operator, terms, blocks, [Ints.progression(0, 1, blocks.total)])
    assert isinstance(places, int | Ints)
    return vector(places, blocks.count)


def _names(collective: Collective, start: int, places: Vector, roster: Roster) -> list[str]:
    """What the range or the array calls some terms of the tree that begins at `start`."""
    if not (makers := collective.makers):
        rows = (start + places).tolist() if collective.labels else []
        return [",".join(show(take(each, row)) for each in collective.labels) for row in rows]
    variables = roster.variables(makers.team, rows_of(makers, start + places))
    own = [values for _, values in variables[-len(makers.team.loop_variables) :]]
    return list(map(",".join, zip(*own, strict=True)))


def _label(collective: Collective, tree: int, roster: Roster) -> str:
    """The variables in which the first and the last user of a tree agree."""
    users = collective.users
    if users is None or collective.segments.count == 1:
        return ""
    places = (vector(collective.trees, collective.rows) == tree).nonzero()[0][[0, -1]]
    variables = roster.variables(users.team, rows_of(users, places))
    return ", ".join(f"{name} = {a}" for name, (a, b) in variables if name and a == b)
