"""Several arrays as the instances of one, for the length of a call.

A column can name only one array. When strands in lock-step pass different ones, the call works on a
pool, which is emptied back into them afterwards. The program cannot tell, so nothing is charged.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from attrs import evolve

from pramdsl.machine.arrays import Array
from pramdsl.machine.bounds import Declaration
from pramdsl.machine.contents import Contents
from pramdsl.machine.ledger import ALWAYS
from pramdsl.values.arithmetic import add, whole
from pramdsl.values.columns import concatenate
from pramdsl.values.compounds import Handle
from pramdsl.values.integers import Index, Ints
from pramdsl.values.segments import Segments


def pool_of(name: str, sources: list[Array]) -> Array:
    """The sources all have one number of subscripts, or have yet to get any."""
    firsts = [0, *accumulate(source.instances for source in sources)]
    pool = Array(name, firsts.pop())
    pool.sources = dict(zip(sources, firsts, strict=True))
    pool.replace(pool.everyone, _end_to_end([s.contents(s.everyone, s.instances) for s in sources]))
    for source, instances in _shares(pool):
        if limits := source.limits(source.everyone):
            bounds = source.declared or Declaration(limits, ALWAYS, ALWAYS)
            pool.declare(instances, source.instances, bounds)
    pool.date, pool.written = max(s.date for s in sources), max(s.written for s in sources)
    pool.is_counted = all(source.is_counted for source in sources)
    return pool


def in_pool(handle: Handle[Array], pool: Array) -> Handle[Array]:
    return evolve(handle, target=pool, index=add(handle.index, pool.sources[handle.target]))


def drain(pool: Array, since: int) -> Iterator[tuple[Array, Contents]]:
    """Give the sources their cells back. They count as written if the pool was after `since`."""
    for source, instances in _shares(pool):
        contents = pool.contents(instances, source.instances)
        source.replace(source.everyone, contents)
        if pool.declared and not source.bounds and np.any(pool.is_bounded(instances)):
            bounds = evolve(pool.declared, ends=pool.limits(instances))
            source.declare(source.everyone, source.instances, bounds)
        if pool.written > since:
            source.date, source.written = pool.date, pool.written
            source.is_counted = pool.is_counted
        yield source, contents


def _shares(pool: Array) -> Iterator[tuple[Array, Index]]:
    for source, first in pool.sources.items():
        yield (
            source,
            Ints.progression(first, 1, source.instances) if source.instances > 1 else first,
        )


def _end_to_end(parts: list[Contents]) -> Contents:
    runs = [(part.segments.sizes, part.segments.count) for part in parts]
    segments = Segments.of_sizes(whole(concatenate(runs), "a size"), sum(n for _, n in runs))
    filled = [part for part in parts if part.segments.total]
    totals = [part.segments.total for part in filled]
    subscripts = [
        whole(concatenate(list(zip(axis, totals, strict=True))), "a subscript")
        for axis in zip(*(part.subscripts for part in filled), strict=True)
    ]
    values = concatenate([(part.values, part.segments.total) for part in filled])
    return Contents(segments, subscripts, values)
