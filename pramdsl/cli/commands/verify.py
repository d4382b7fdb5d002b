"""`pram verify`."""

import json
from pathlib import Path
from typing import Any

import click

from pramdsl.api import load
from pramdsl.cli import INTERRUPTED, console, options
from pramdsl.cli.saving import save
from pramdsl.experiments.executor import open_executor
from pramdsl.experiments.instances import Instances, Subject
from pramdsl.experiments.reproduction import failure_command, subject_words, trace_command
from pramdsl.experiments.verify.search import verify
from pramdsl.limits import Limits
from pramdsl.views.progress import progress_bar
from pramdsl.views.verify_report import counterexample, success


@click.command("verify")
@options.program
@options.spec
@options.call
@options.trials
@click.option(
    "--save", "saved", type=options.OutputFile(), help="Save a counterexample as an input file."
)
@click.option(
    "--against",
    metavar="REFERENCE",
    help="Compare the outputs with those of OTHER.pram or of FILE.py:function.",
)
@options.instances
@options.running
@options.jobs
@options.cluster
@options.as_json
@options.limits
def command(
    program: str,
    spec: str | None,
    call: str | None,
    trials: int | None,
    saved: Path | None,
    against: str | None,
    instances: str | None,
    seed: int,
    jobs: int | None,
    cluster: str | None,
    as_json: bool,
    limits: Limits,
    **run_options: Any,
) -> None:
    """Search generated inputs for one that breaks Ensure, the model or a reference."""
    loaded = load(program, limits=limits, spec=spec, call=call)
    subject = Subject(loaded, limits=limits, **run_options)
    source = Instances(subject, instances)
    with open_executor(jobs, cluster) as executor, progress_bar() as progress:
        found = verify(
            source, trials=trials, seed=seed, against=against, executor=executor, progress=progress
        )
    if found.failure:
        run, file = subject_words(program, spec, call, subject), str(saved) if saved else None
        found.command = failure_command(found.failure, run, file)
        found.trace_command = trace_command(found.failure, run, file)
    try:
        # Save first, as printing to a closed pipe ends the command. Print even if saving fails.
        if found.failure and saved:
            save(saved, json.dumps(found.failure.case.inputs, ensure_ascii=False) + "\n")
    finally:
        if as_json:
            console.show_json(found.to_json())
        elif found.failure:
            console.tell(found.failure.error.warnings or subject.program.warnings)
            console.show(counterexample(found, source, console.terminal()))
        else:
            console.tell(found.warnings)
            console.show(success(found, source, console.terminal()))
    if found.interrupted or found.failure:
        raise click.exceptions.Exit(INTERRUPTED if found.interrupted else 1)
