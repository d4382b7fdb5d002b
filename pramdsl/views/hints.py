"""Hints that depend on how a run was started, which the engine does not know."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from pramdsl.api import Program
from pramdsl.diagnostics import PramError
from pramdsl.machine.models import Access, find_model

#: The end of a conflict's hint, which asks for a stronger `Model:` line.
_DECLARE = re.compile(r"(declare|say who wins with) Model: .*")


@contextmanager
def fitted_hints(program: Program, model: str | None, simulate: bool) -> Iterator[None]:
    """Fit the hint of a conflict to the `--model` and `--simulate` of the run within."""
    try:
        yield
    except PramError as error:
        if error.hint and error.code in ("read-conflict", "write-conflict"):
            error.hint = _fitted(error.hint, error.code, program, model, simulate)
        raise


def _fitted(hint: str, code: str, program: Program, model: str | None, simulate: bool) -> str:
    own = find_model(program.model)
    is_allowed = (own.reads if code == "read-conflict" else own.writes) is not Access.EXCLUSIVE
    if simulate and not is_allowed:
        return f"{hint}\n--simulate allows only the writes of the program's own model, here {own}"
    if is_allowed and not simulate and find_model(model or program.model) is not own:
        return _DECLARE.sub(f"add --simulate; --model overrides the program's {own}", hint)
    return hint
