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


def fit_hint(error: PramError, program: Program, model: str | None, simulate: bool) -> None:
    """Fit the hint of a conflict to the `--model` and `--simulate` of its run."""
    own = find_model(program.model)
    access = {"read-conflict": own.reads, "write-conflict": own.writes}.get(error.code)
    if access is None or error.hint is None:
        return
    if access is Access.EXCLUSIVE:
        if simulate and error.code == "write-conflict":
            error.hint += f"\n--simulate allows only the writes of the program's model, here {own}"
    elif not simulate and find_model(model or program.model) is not own:
        advice = f"add --simulate; --model overrides the program's {own}"
        error.hint = _DECLARE.sub(advice, error.hint)


@contextmanager
def fitted_hints(program: Program, model: str | None, simulate: bool) -> Iterator[None]:
    try:
        yield
    except PramError as error:
        fit_hint(error, program, model, simulate)
        raise
