"""`pram trace`."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from pramdsl.api import load
from pramdsl.cli import console, options, saving
from pramdsl.cli.input_files import read_inputs
from pramdsl.diagnostics import PramError
from pramdsl.formats.data import counted
from pramdsl.limits import Limits
from pramdsl.views.trace import Extent, trace


@click.command("trace")
@options.program
@options.spec
@options.call
@click.option(
    "-o",
    "--output",
    type=options.OutputFile(),
    help="Write the page to this HTML file (default: the program's name, with .html).",
)
@options.inputs
@options.input_format
@options.columns
@options.running
@options.winner
@options.ensure
@click.option(
    "--keep-steps",
    type=options.Amount(),
    default=Extent().steps,
    help=f"Statements that the page holds (default {Extent().steps:,}).",
)
@click.option(
    "--keep-cells",
    type=options.Amount(),
    default=Extent().cells,
    help=f"Items shown of each array, set and list of processors (default {Extent().cells}).",
)
@options.as_json
@options.limits
def command(
    program: str,
    spec: str | None,
    call: str | None,
    output: Path | None,
    inputs: tuple[str, ...],
    input_format: str | None,
    columns: tuple[str, ...],
    settings: dict[str, str],
    keep_steps: int,
    keep_cells: int,
    as_json: bool,
    limits: Limits,
    **run_options: Any,
) -> None:
    """Write a web page that steps through a run, even one that fails."""
    loaded = load(program, limits=limits, spec=spec, call=call, awaits_data=True)
    output = output or _page_for(program)
    if output.suffix.lower() not in (".html", ".htm") and output.is_file():
        hint = "give the page a name that ends in .html"
        raise PramError("usage", f"{output} exists and is not a web page", hint=hint)
    data = read_inputs(loaded, inputs, input_format, limits, settings, columns)
    page = trace(
        loaded.given(data, settings),
        data,
        Extent(keep_steps, keep_cells),
        settings=settings,
        limits=limits,
        on_print=console.remark,
        **run_options,
    )
    saving.save(output, page.html)
    for cut in page.cuts:
        console.remark(cut)
    if isinstance(page.outcome, PramError):
        console.remark(f"wrote {output}, which steps up to this error:")
        raise page.outcome
    if as_json:
        about = {"file": str(output), "statements": page.steps, "cuts": page.cuts}
        console.show_json(page.outcome.to_json() | {"trace": about})
        return
    console.tell(page.outcome.warnings)
    cost, statements = page.outcome.cost, counted(page.steps, "statement")
    console.remark(f"wrote {output}: {statements}, time {cost.time:,}, work {cost.work:,}")


def _page_for(program: str) -> Path:
    """`week2/scan.pram` gives `scan.html` here, and `paper.tex#2` gives `paper-2.html`."""
    file, _, part = Path(program).name.partition("#")
    path = Path("-".join([Path(file).stem, *re.findall(r"\w+", part)]) + ".html")
    saving.check_writable(path)
    if path.is_file() and not _is_trace_page(path):
        hint = "name the page with -o, which may replace it"
        raise PramError("usage", f"{path} exists and is not a trace page", hint=hint)
    return path


def _is_trace_page(path: Path) -> bool:
    """A page that nobody named must not replace somebody's own `scan.html`."""
    with suppress(OSError), path.open("rb") as file:
        return b"<title>pram trace</title>" in file.read(1000)
    return False
