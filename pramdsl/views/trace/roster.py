"""What the page calls processors: by the values of their loop variables."""

from __future__ import annotations

from collections.abc import Iterator
from weakref import WeakSet

from pramdsl.machine.processors import Team
from pramdsl.values.columns import unmixed
from pramdsl.values.compounds import Sets
from pramdsl.values.indices import extent, take_index, vector
from pramdsl.values.integers import Index, Ints, Vector
from pramdsl.values.kind import Value, take
from pramdsl.views.trace.cell_texts import words

#: A recursion inside a pardo adds loop variables without end. The innermost ones are shown.
_VARIABLES = 6


class Roster:
    def __init__(self) -> None:
        #: The teams that compute the terms of a `…`. The machine starts them, not the program.
        self.series: WeakSet[Team] = WeakSet()

    def is_anonymous(self, team: Team) -> bool:
        origins = team.origins
        is_fork = origins.is_distinct() if isinstance(origins, Ints) else team.size == 1
        return team in self.series or not (team.loop_variables or is_fork)

    def variables(self, team: Team, rows: Vector) -> list[tuple[str, list[str]]]:
        """The loop variables of these processors, outermost first, with each one's value.

        A graph or a large set would make a poor name, so its processor is numbered: `#2`. The
        processor of a term has only that term's place, under no name.
        """
        found: list[tuple[str, list[str]]] = []
        places, size = Ints.progression(0, 1, len(rows)).data, len(rows)
        index: Index = Ints(rows)
        for level in lineage(team):
            for name, value in reversed(level.loop_variables.items()):
                if is_bulky(value):
                    texts = [f"#{row + 1}" for row in vector(index, size).tolist()]
                else:
                    texts = list(map(str, words(take(value, index), places)))
                found.append(("" if level in self.series else name, texts))
            if level in self.series or len(found) >= _VARIABLES:
                break
            index = take_index(level.origins, index)
        return found[::-1]

    def identities(self, team: Team, rows: Vector) -> tuple[list[str], list[str]]:
        """The variables that tell these processors apart, and each one's values joined."""
        variables = self.variables(team, rows)
        names = [",".join(values) for values in zip(*[v for _, v in variables], strict=True)]
        return [name for name, _ in variables if name], names or [""] * len(rows)


def lineage(team: Team | None) -> Iterator[Team]:
    """A team and its ancestors."""
    while team is not None:
        yield team
        team = team.parent


def is_bulky(value: Value) -> bool:
    """Whether some row holds more than an edge does."""
    for part in unmixed(value):
        if isinstance(part, Sets) and (extent(part.sizes)[1] > 2 or isinstance(part.members, Sets)):
            return True
        if isinstance(part, tuple) and any(isinstance(x, Sets) or is_bulky(x) for x in part):
            return True
    return False
