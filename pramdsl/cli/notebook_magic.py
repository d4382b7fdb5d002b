"""The `%%pram` cell and the `%pram` line of IPython. They take their options as `pram run` does."""

import keyword
import re
import shlex
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import click
from IPython.core.magic import needs_local_scope, no_var_expand
from IPython.display import display
from IPython.utils.text import DollarFormatter

from pramdsl.api import Program, Result, declared_as, load, parse
from pramdsl.cli import options
from pramdsl.cli.input_files import read_inputs, size_names
from pramdsl.diagnostics import PramError
from pramdsl.formats.python.edge_arrays import graph_in_place_of
from pramdsl.limits import Limits
from pramdsl.syntax import nodes
from pramdsl.views.notebook import frame, plain

#: `--set` and its value, in which `{n}` is a set and not Python's n.
_SETTING = re.compile(r"""(--set[=\s]+(?:"[^"]*"|'[^']*'|\S)+)""")


def register(shell: Any) -> None:
    def pram(
        line: str, cell: str | None = None, local_ns: Mapping[str, object] | None = None
    ) -> Program | Result | None:
        """Run the PRAM program in this cell on the notebook's variables. See `%pram --help`."""
        words = _words(_expanded(line, {**shell.user_ns, **(local_ns or {})}))
        try:
            with _command.make_context("%%pram", words, obj=(shell, cell)) as context:
                shown: Program | Result | None = _command.invoke(context)
                return shown
        except click.exceptions.Exit:
            return None
        except click.ClickException as fault:
            raise _usage(fault.format_message()) from None

    # IPython would expand the whole line, with the expressions of `--set`.
    shell.register_magic_function(no_var_expand(needs_local_scope(pram)), "line_cell")
    texts = shell.display_formatter.formatters["text/plain"]
    texts.for_type(Result, lambda result, printer, _: printer.text(plain(result)))


def _expanded(line: str, variables: dict[str, object]) -> str:
    """Python's values in place of `{f}` and `$f`. As in other magics, what fails stays as it is."""
    pieces = _SETTING.split(line)
    for k in range(0, len(pieces), 2):
        with suppress(Exception):
            pieces[k] = DollarFormatter().vformat(pieces[k], [], variables)
    return "".join(pieces)


def _usage(message: str) -> PramError:
    return PramError("usage", message[:1].lower() + message[1:], hint="see `%pram --help`")


def _words(line: str) -> list[str]:
    try:
        return shlex.split(line)
    except ValueError as fault:
        raise _usage(str(fault)) from None


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("program", required=False)
@click.option("--into", metavar="NAME", help="Keep the result in this variable.")
@click.option("--no-run", is_flag=True, help="Give the program itself, to be run from Python.")
@click.option("--trace", "traces", is_flag=True, help="Show a page that steps through the run.")
@click.option("--draw", "draws", is_flag=True, help="Draw the graph with what was chosen.")
@options.inputs
@options.input_format
@options.columns
@options.running
@options.ensure
@options.limits
def _command(
    program: str | None,
    into: str | None,
    no_run: bool,
    traces: bool,
    draws: bool,
    inputs: tuple[str, ...],
    input_format: str | None,
    columns: tuple[str, ...],
    limits: Limits,
    **run_options: Any,
) -> Program | Result:
    """Run the program in a %%pram cell, or with %pram a file or a bundled PROGRAM.

    Each input that no --input file gives is the notebook's variable of the same name.
    """
    shell, cell = click.get_current_context().obj
    if into is not None and (not into.isidentifier() or keyword.iskeyword(into)):
        raise _usage(f"--into needs the name of a Python variable, not `{into}`")
    if (program is None) == (cell is None):
        raise _usage("write a program below %%pram, or name one after %pram")
    if any(each.rpartition("=")[2] == "-" for each in inputs):
        raise _usage("a notebook has no standard input, so --input needs a file")
    if program:
        loaded = load(program, limits, awaits_data=bool(inputs))
    else:
        # The line of `%%pram` is counted, so that messages agree with the cell's own line numbers.
        loaded = parse("\n" + cell, "<cell>", Path.cwd(), limits)
    outcome: Program | Result = loaded
    if not no_run:
        settings = run_options["settings"]
        if inputs:
            data = read_inputs(loaded, inputs, input_format, limits, settings, columns)
            data |= _missing(loaded.given(data, settings).tree, shell.user_ns, {*data, *settings})
        else:
            data = _inputs(loaded.tree, shell.user_ns, settings)
        run = _run_traced if traces else Program.run
        outcome = run(loaded.given(data, settings), data, limits=limits, **run_options)
    if into:
        shell.user_ns[into] = outcome
    if draws and isinstance(outcome, Result):
        from pramdsl.views.drawing.figure import draw

        _display({"image/svg+xml": draw(outcome, "svg").decode()})
    return outcome


def _inputs(
    program: nodes.Program, variables: Mapping[str, object], settings: Mapping[str, str]
) -> dict[str, object]:
    """The variables that the `Input:` line names.

    A size such as the n of `A[1..n]` or of `n = |V(G)|` always comes from the data, because a
    notebook often has an n left over from another cell.
    """
    found = {}
    for each in program.inputs:
        name, default = each.name.text, each.default
        if name in settings or (isinstance(default, nodes.Builtin) and default.name == "size"):
            continue
        if name in variables:
            found[name] = variables[name]
        elif default is None and name not in size_names(program):
            message = f"the input {name} is missing: the notebook has no variable {name}"
            hint = f"assign {name} in a Python cell first, or write --set {name}=…"
            raise PramError("input", message, each.span, hint=hint, input=name)
    return found


def _missing(
    program: nodes.Program, variables: Mapping[str, object], given: Collection[str]
) -> dict[str, object]:
    """The variables for just those inputs that the files leave without a value.

    So files that are enough for `pram run` give the same run here, whatever the notebook holds.
    """
    if "G" in given and graph_in_place_of([declared_as(each) for each in program.inputs]):
        return {}
    needed = {each.name.text for each in program.inputs if each.default is None}
    needed -= {*given, *size_names(program)}
    return {name: variables[name] for name in needed & variables.keys()}


def _run_traced(program: Program, inputs: dict[str, object], **run_options: Any) -> Result:
    from pramdsl.views.trace import trace

    page = trace(program, inputs, **run_options)
    _display({"text/html": frame(page.html)})
    if isinstance(page.outcome, PramError):
        raise page.outcome
    return page.outcome


def _display(forms: dict[str, str]) -> None:
    display({"text/plain": "<open this in a notebook to see it>", **forms}, raw=True)  # type: ignore[no-untyped-call]
