"""The reason for a charge, in words: "a simulated write by 7 processors"."""

from __future__ import annotations

import re
from functools import partial

import numpy as np

from pramdsl.formats.data import counted
from pramdsl.machine.reasons import Reason
from pramdsl.values.integers import Ints

_PLURALS = {
    "copy": "copies",
    "prefix": "prefixes",
    "search": "searches",
    "series": "series",
    "vertex": "vertices",
}


def in_words(reason: Reason) -> str:
    return re.sub(r"{(\w+):([\w ]+)}", partial(_amount, reason), reason.wording)


def _amount(reason: Reason, field: re.Match[str]) -> str:
    """Where processors do a thing side by side on different sizes, the largest sets the time."""
    size, noun = reason.arguments[field[1]], field[2]
    sizes = np.asarray(size.data if isinstance(size, Ints) else size)
    least, most = int(sizes.min()), int(sizes.max())
    if least == most == 1:
        return f"{'an' if noun[0] in 'aeio' else 'a'} {noun}"
    return "up to " * (least != most) + counted(most, noun, _PLURALS.get(noun))
