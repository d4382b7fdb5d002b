"""`pram fmt`."""

import io
import sys
from pathlib import Path

import click

from pramdsl.api import load, parse
from pramdsl.cli import console, options, saving
from pramdsl.cli.input_files import read_inputs
from pramdsl.diagnostics import PramError
from pramdsl.limits import Limits
from pramdsl.syntax.printer import read_back
from pramdsl.views.listing import terminal_listing


@click.command("fmt")
@options.program
@options.spec
@options.call
@options.inputs
@options.settings
@click.option("-o", "--output", type=options.OutputFile(), help="Write the program to this file.")
@click.option("--check", is_flag=True, help="Write nothing, and exit with 1 if it would change.")
@options.source_limits
def command(
    program: str,
    spec: str | None,
    call: str | None,
    inputs: tuple[str, ...],
    settings: dict[str, str],
    output: Path | None,
    check: bool,
    limits: Limits,
) -> None:
    """Print a program in the standard notation, which shows how it was read."""
    if check and output:
        raise PramError("usage", "--check writes nothing, so it takes no -o", hint="leave one out")
    has_data = bool(inputs or settings)
    loaded = load(program, limits=limits, spec=spec, call=call, awaits_data=has_data)
    if has_data:
        loaded = loaded.given(read_inputs(loaded, inputs, None, limits, settings), settings)
    tree = loaded.tree
    if output:
        saving.spare_paper(output, tree.source)
    console.tell(tree.warnings)
    name = tree.source.name
    printed = read_back(tree, lambda text: parse(text, name, Path(name).parent, limits).tree)
    if check:
        is_standard = printed.source.text == tree.source.text and not tree.source.origins
        verdict = "is in the standard notation" if is_standard else "would change"
        console.show(console.terminal().text(f"{program} {verdict}"))
        raise click.exceptions.Exit(0 if is_standard else 1)
    if output:
        saving.save(output, printed.source.text)
    elif sys.stdout.isatty():
        console.show(terminal_listing(printed.source, console.terminal()))
    else:
        # What goes to a file or a pipe must stay a program, whatever the terminal's encoding.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        sys.stdout.write(printed.source.text)
