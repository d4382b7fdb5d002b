"""The memory models, and what each means for one access."""

from __future__ import annotations

import enum
import re
from collections.abc import Callable
from functools import cache
from typing import TypeVar

from attrs import field, frozen

from pramdsl.diagnostics import PramError, Span

Outcome = TypeVar("Outcome")


class Access(enum.Enum):
    """What happens when several processors meet at one cell."""

    EXCLUSIVE = enum.auto()
    CONCURRENT = enum.auto()
    QUEUED = enum.auto()
    #: Allowed although the machine forbids it, at a logarithmic price.
    SIMULATED = enum.auto()
    #: Allowed and unrecorded, as in `Require`, `Ensure` and `assert`.
    UNCHECKED = enum.auto()


@frozen(eq=False)
class Model:
    name: str
    reads: Access
    writes: Access
    #: Who wins a concurrent write: one of `WINNERS`, or None where there can be none.
    winner: str | None = None

    def __str__(self) -> str:
        letters, _, rule = self.name.partition("-")
        return f"{letters.upper()} {rule}".strip()


WINNERS = ("common", "arbitrary", "priority", "sum", "max", "min")

MODELS = {
    model.name: model
    for model in (
        Model("erew", Access.EXCLUSIVE, Access.EXCLUSIVE),
        Model("crew", Access.CONCURRENT, Access.EXCLUSIVE),
        *(Model(f"crcw-{w}", Access.CONCURRENT, Access.CONCURRENT, w) for w in WINNERS),
        *(Model(f"ercw-{w}", Access.EXCLUSIVE, Access.CONCURRENT, w) for w in WINNERS),
        Model("qrqw", Access.QUEUED, Access.QUEUED, "arbitrary"),
    )
}

#: The rules that a machine's own rule satisfies as well, so that they need no simulation.
_ALSO_SATISFIES = {
    "arbitrary": ("common",),
    "priority": ("common", "arbitrary"),
    "max": ("common", "arbitrary"),
    "min": ("common", "arbitrary"),
}
_SYNONYMS = {"maximum": "max", "minimum": "min"}


def find_model(text: str, span: Span | None = None) -> Model:
    """The model called `text`, whatever its case, hyphens and word order."""
    words = [_SYNONYMS.get(w, w) for w in re.findall(r"[^\W_]+", text.lower()) if w != "pram"]
    name = "-".join(sorted(words, key=lambda word: word in WINNERS))
    model = MODELS.get(name) or MODELS.get(f"{name}-common")
    if model is None:
        raise PramError(
            "syntax" if span else "input",
            f"there is no model called {text.strip()!r}",
            span,
            hint="the models are EREW, CREW, QRQW, and CRCW or ERCW with one of "
            + ", ".join(WINNERS),
        )
    return model


@frozen
class Rules:
    """How accesses are treated at one point of a run."""

    #: The model that says what is allowed: the machine's, or that of the innermost `on`.
    governing: Model
    reads: Access
    writes: Access
    #: The model of the innermost `on`, or the program's own under `--simulate`.
    granted: Model | None = None
    #: Every concurrent read is allowed, as by `broadcast` and `--simulate`.
    any_read: bool = False
    #: Whether concurrent reads are allowed here even on a machine that lacks them.
    grants_reads: bool = field(init=False)

    @grants_reads.default
    def _grants_reads(self) -> bool:
        return self.any_read or bool(self.granted and self.granted.reads is not Access.EXCLUSIVE)

    @property
    def winner(self) -> str:
        return self.governing.winner or "priority"

    def on(self, machine: Model) -> Rules:
        """The rules at this same point of the program, were it run on another machine."""
        return rules_for(machine, self.granted, self.any_read)


@cache
def rules_for(machine: Model, granted: Model | None, any_read: bool) -> Rules:
    governing = granted or machine
    reads = writes = Access.EXCLUSIVE
    if any_read or governing.reads is not Access.EXCLUSIVE:
        reads = Access.SIMULATED if machine.reads is Access.EXCLUSIVE else machine.reads
    if governing.winner:
        native = (machine.winner, *_ALSO_SATISFIES.get(machine.winner or "", ()))
        writes = machine.writes if governing.winner in native else Access.SIMULATED
    return Rules(governing, reads, writes, granted, any_read)


class Needs:
    """Finds the weakest model on which a run would have the very same result and cost."""

    def __init__(self, own: Model) -> None:
        ladder = [MODELS[name] for name in ("erew", "crew", "crcw-common")] + [own]
        #: The models that have treated everything so far as the run's own has, which is the last.
        self.alike = ladder[: ladder.index(own) + 1]
        #: Whether all of those have concurrent reads, so that no read needs a second look.
        self.has_concurrent_reads = False

    def ask(self, outcome: Callable[[Model], Outcome]) -> Outcome:
        """An outcome on the run's own model. The models on which it is another are struck off."""
        own = self.alike[-1]
        found = outcome(own)
        if len(self.alike) > 1:
            self.alike = [model for model in self.alike[:-1] if outcome(model) == found] + [own]
            self.has_concurrent_reads = self.alike[0].reads is own.reads is Access.CONCURRENT
        return found
