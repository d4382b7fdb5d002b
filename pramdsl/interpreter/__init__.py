"""Runs a resolved tree on the machine.

Each node is compiled once into a closure, which then runs for all active processors at a time.
Importing a module of this package registers the cases that it holds with `compiler`.
"""

from pramdsl.interpreter import (  # noqa: F401
    accumulations,
    assertions,
    assignments,
    builtins,
    calls,
    collectives,
    conditionals,
    control,
    expressions,
    loops,
    names,
    new_arrays,
    new_nodes,
    new_sets,
    prefixes,
    printing,
    slices,
    strands,
    subscripts,
)
