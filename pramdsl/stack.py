"""Room on Python's stack. Its limit belongs to the whole process, so threads have to agree."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Lock
from typing import TypeVar

Result = TypeVar("Result")

_LOCK = Lock()
#: The process's own limit, then one entry for each block in progress. Empty between them.
_DEMANDS: list[int] = []


@contextmanager
def stack_of(frames: int) -> Iterator[None]:
    """Allow at least that many frames within the block."""
    frames = min(frames, 2**30)
    with _LOCK:
        _DEMANDS.extend([frames] if _DEMANDS else [sys.getrecursionlimit(), frames])
        sys.setrecursionlimit(max(_DEMANDS))
    try:
        yield
    finally:
        with _LOCK:
            del _DEMANDS[_DEMANDS.index(frames, 1)]
            sys.setrecursionlimit(max(_DEMANDS))
            if len(_DEMANDS) == 1:
                _DEMANDS.clear()


def in_one_piece(action: Callable[[], Result]) -> Result:
    """Act on a stack that has a megabyte to spare.

    CPython takes its stack from the system in pieces of 16 kB, and gives one back as soon as it
    is empty. An interpreter that works to and fro across such a border spends a tenth of its time
    on that. This function claims to need just over a megabyte, and so is given two.
    """
    return action()


in_one_piece.__code__ = in_one_piece.__code__.replace(co_stacksize=2**17)
