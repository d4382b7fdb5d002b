"""A resolved tree as text, in the one standard notation. `pram fmt` prints this.

The text shows how the program was read: `a_i` becomes `a[i]`, `for all … do` becomes `for … pardo`,
and every block is indented. Reading it gives the same tree again.
"""

from pramdsl.syntax.printer.program import read_back, standard_notation

__all__ = ["read_back", "standard_notation"]
