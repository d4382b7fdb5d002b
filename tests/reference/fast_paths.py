"""Lowers the engine's thresholds, so that tiny programs take the paths of long and wide ones."""

import sys
from contextlib import ExitStack, contextmanager
from functools import cache
from unittest.mock import patch

from pramdsl.interpreter.lone.attempt import Shortcut
from pramdsl.interpreter.pieces import Pieces

#: For each setting: the turns before an attempt, the size of a piece, and other constants.
_WIDE = {"NARROW": 2, "LENT_FROM": 1, "SMALL": 0}
SETTINGS = ((0, 1, {}), (1, 3, _WIDE), (2, 2, {}), (0, 7, _WIDE), (1, 5, {}))
#: A setting under which no loop is attempted and nothing is cut up.
OFF = (-1, 2**63, {})


@contextmanager
def lowered(setting):
    """Gives a set, which gains the name of each path that is taken to its end."""
    warm_up, size, constants = setting
    taken = {"wide columns"} if constants else set()

    def noting(method, name):
        def call(*arguments):
            if result := method(*arguments):
                taken.add(name)
            return result

        return call

    changes = [
        (Shortcut, "WARM_UP", warm_up),
        (Shortcut, "finish", noting(Shortcut.finish, "plain loop")),
        (Pieces, "SIZE", size),
        (Pieces, "each", noting(Pieces.each, "pieces")),
        *((module, name, constants[name]) for name in constants for module in _users(name)),
    ]
    with ExitStack() as stack:
        for change in changes:
            stack.enter_context(patch.object(*change))
        yield taken


@cache
def _users(name):
    engine = ("pramdsl.values", "pramdsl.machine", "pramdsl.interpreter")
    return [m for key, m in sys.modules.items() if key.startswith(engine) and name in vars(m)]
