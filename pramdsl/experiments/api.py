"""`pramdsl.verify` and `pramdsl.scale`: the two commands as Python functions."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from pramdsl.api import DEFAULT_LIMITS, Program, load
from pramdsl.diagnostics import PramError
from pramdsl.experiments.executor import Executor, open_executor
from pramdsl.experiments.instances import Instances, Subject
from pramdsl.experiments.reproduction import (
    failure_command,
    option_words,
    subject_words,
    trace_command,
    worst_command,
)
from pramdsl.experiments.scale import sweep
from pramdsl.experiments.scale.scaling import Scaling
from pramdsl.experiments.verify import search
from pramdsl.experiments.verify.references import Against
from pramdsl.limits import Limits

Place = str | os.PathLike[str]
#: What an `Instances:` line says, or a function of n, or of n and a NumPy generator, that returns
#: inputs by name.
Supply = str | Callable[..., Mapping[str, Any]]


def verify(
    program: Program | Place,
    *,
    spec: Place | None = None,
    call: str | None = None,
    against: Against | None = None,
    instances: Supply | None = None,
    trials: int | None = None,
    seed: int = 0,
    model: str | None = None,
    simulate: bool = False,
    settings: Mapping[str, str] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int = 1,
    cluster: str | None = None,
) -> search.Verification:
    """Search generated inputs for one on which the program fails, and shrink it.

    `against` is a reference: a program, or a function that takes inputs by name and returns outputs
    by name. The other arguments are the options of the command.
    """
    subject = Subject(_loaded(program, spec, call, limits), model, simulate, settings or {}, limits)
    with _executor(jobs, cluster) as executor:
        found = search.verify(
            Instances(subject, instances),
            trials=None if trials is None else _whole("trials", trials, 1),
            seed=_whole("seed", seed, 0),
            against=against,
            executor=executor,
        )
    if found.failure and (words := _words(program, call, subject)):
        found.command = failure_command(found.failure, words)
        found.trace_command = trace_command(found.failure, words)
    return found


def scale(
    program: Program | Place,
    *,
    spec: Place | None = None,
    call: str | None = None,
    claim: str | None = None,
    instances: Supply | None = None,
    sizes: Iterable[int] | None = None,
    series: str | None = None,
    effort: float = sweep.DEFAULT_EFFORT,
    seeds: int | None = None,
    seed: int = 0,
    processors: str | None = None,
    model: str | None = None,
    simulate: bool = False,
    settings: Mapping[str, str] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    jobs: int = 1,
    cluster: str | None = None,
) -> Scaling:
    """Run at growing sizes, look for the worst case, and test the claim.

    The arguments are the options of the command.
    """
    if sizes is not None and not isinstance(sizes, Iterable):
        raise PramError("input", f"sizes should be a list of integers, not {sizes!r}")
    listed = [_whole("each size", size, 1) for size in (() if sizes is None else sizes)]
    if not (isinstance(effort, Real) and 0 < effort < float("inf")):
        raise PramError("input", f"effort should be a positive number, not {effort!r}")
    subject = Subject(_loaded(program, spec, call, limits), model, simulate, settings or {}, limits)
    options: dict[str, Any] = {
        "seeds": None if seeds is None else _whole("seeds", seeds, 1),
        "seed": _whole("seed", seed, 0),
        "claim": claim,
        "processors": None if processors is None else str(processors),
    }
    with _executor(jobs, cluster) as executor:
        source, chosen = Instances(subject, instances), listed or None
        found = sweep.scale(
            source, sizes=chosen, series=series, effort=effort, executor=executor, **options
        )
    if not callable(instances) and (words := _words(program, call, subject)):
        found.command = worst_command(found, words + option_words(instances=instances, **options))
    return found


def _loaded(
    program: Program | Place, spec: Place | None, call: str | None, limits: Limits
) -> Program:
    if not isinstance(program, Program):
        return load(program, limits, spec=spec, call=call)
    if spec is not None or call is not None:
        message = "spec and call bear on how a program is read, and this one has been read"
        raise PramError("input", message, hint="give them to load or parse, or give a path here")
    return program


def _words(program: Program | Place, call: str | None, subject: Subject) -> list[str]:
    """How a command names the program, or nothing if it or its specification is in no file."""
    tree = subject.program.tree
    spec = tree.specification.name if tree.specification else None
    if not all(Path(name).is_file() for name in filter(None, (tree.source.name, spec))):
        return []
    name = tree.source.name if isinstance(program, Program) else os.fspath(program)
    return subject_words(name, spec, call, subject)


def _executor(jobs: int, cluster: str | None) -> AbstractContextManager[Executor]:
    return open_executor(None if cluster and jobs == 1 else _whole("jobs", jobs, 1), cluster)


def _whole(name: str, value: object, least: int) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise PramError("input", f"{name} should be an integer from {least} up, not {value!r}")
    return int(value)
