"""The character that a command such as `\\le` or `\\alpha` prints."""

import re
from functools import cache

from pylatexenc.latex2text import get_default_latex_context_db

from pramdsl.vocabulary import WORDS

#: TeX has two shapes of these letters, and a keyboard gives the second.
_SHAPES = str.maketrans("ϵϕϑ", "εφθ")


@cache
def symbols() -> dict[str, str]:
    """The language's own signs as the vocabulary spells them, over all that pylatexenc knows."""
    known = {
        f"\\{spec.macroname}": spec.simplify_repl.translate(_SHAPES)
        for spec in get_default_latex_context_db().iter_macro_specs()
        if isinstance(spec.simplify_repl, str)
        and re.fullmatch(r"[^\s\x00-\x7f\u0300-\u036f]|[|']", spec.simplify_repl)
    }
    return known | {
        word.latex: (word.signs or (word.name,))[0]
        for word in WORDS
        if re.fullmatch(r"\\[A-Za-z]+", word.latex)
    }


def symbol(command: str) -> str | None:
    """A sign, a letter, or an operator's word such as `mod`."""
    return symbols().get(command)
