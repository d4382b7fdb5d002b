"""`pram run`."""

import re
from math import ceil, isfinite
from pathlib import Path
from typing import Any

import click

from pramdsl.api import Result, load
from pramdsl.cli import console, options, saving
from pramdsl.cli.input_files import read_inputs
from pramdsl.diagnostics import PramError
from pramdsl.limits import Limits
from pramdsl.views.run_report import report


@click.command("run")
@options.program
@options.spec
@options.call
@options.inputs
@options.input_format
@options.columns
@options.running
@options.winner
@options.processors
@options.ensure
@options.profile
@click.option(
    "--draw",
    type=options.PictureFile(),
    help="Draw the input graph or diagram with what was chosen, as SVG, PNG or PDF.",
)
@options.as_json
@options.limits
def command(
    program: str,
    spec: str | None,
    call: str | None,
    inputs: tuple[str, ...],
    input_format: str | None,
    columns: tuple[str, ...],
    settings: dict[str, str],
    processors: str | None,
    ensure: bool,
    profile: bool,
    draw: Path | None,
    as_json: bool,
    limits: Limits,
    **run_options: Any,
) -> None:
    """Run a program, and print its outputs and costs."""
    loaded = load(program, limits=limits, spec=spec, call=call, awaits_data=True)
    data = read_inputs(loaded, inputs, input_format, limits, settings, columns)
    loaded = loaded.given(data, settings)
    result = loaded.run(
        data,
        ensure=ensure,
        settings=settings,
        limits=limits,
        on_print=console.remark if as_json else _print,
        **run_options,
    )
    count = _processor_count(result, processors)
    if as_json:
        # The picture comes first here, since an error must be the only JSON that is printed.
        _draw(result, draw)
        console.show_json(result.to_json(processors=count, profile=profile))
        return
    console.tell(result.warnings)
    console.show(
        report(result, console.terminal(), processors=count, profile=profile, ensured=ensure)
    )
    _draw(result, draw)


def _draw(result: Result, path: Path | None) -> None:
    if path:
        from pramdsl.views.drawing.figure import draw

        saving.save(path, draw(result, path.suffix[1:].lower()))


def _print(line: str) -> None:
    console.show(console.terminal().text(line))


def _processor_count(result: Result, expression: str | None) -> int | None:
    """What `--processors` comes to on the inputs of a finished run."""
    if expression is None:
        return None
    try:
        count = result.evaluate(expression, "--processors")
    except PramError as fault:
        # n/log n has no value at n = 1, where one processor is plainly meant.
        if fault.code == "division-by-zero" and re.search(r"lo?g", expression):
            return 1
        raise PramError("usage", fault.message, fault.span, hint=fault.hint) from None
    if isinstance(count, bool) or not isinstance(count, int | float) or not isfinite(count):
        raise PramError("usage", f"--processors {expression} is not a number")
    if count <= 0:
        raise PramError("usage", f"--processors {expression} comes to {count}, not at least 1")
    return ceil(count)
