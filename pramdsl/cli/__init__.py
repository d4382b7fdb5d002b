"""The `pram` command. This package is wiring only.

Each subcommand is the `command` of one module, imported when it is asked for. A command raises
`PramError` for whatever goes wrong; `main` alone turns failures into messages and exit statuses.
"""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

import click

from pramdsl.cli import console
from pramdsl.diagnostics import PramError
from pramdsl.suggestions import nearest

#: The modules of `commands`, in the order that `pram --help` shows them.
COMMANDS = (
    "run",
    "check",
    "fmt",
    "verify",
    "scale",
    "grade",
    "claims",
    "gen",
    "trace",
    "show",
    "list",
    "lsp",
)

# Shells report a command that a signal ended as 128 plus the signal's number.
INTERRUPTED = 130
PIPE_CLOSED = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = _imported(f"pramdsl.cli.commands.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not args[0].startswith("-"):
            raise PramError("usage", f"there is no command `{args[0]}`", hint=_meant(args[0]))
        return super().resolve_command(ctx, args)


def _imported(name: str) -> ModuleType:
    """Import with the garbage collector off, which is faster, as an import frees few objects."""
    if name in sys.modules:
        return sys.modules[name]
    gc.disable()
    try:
        return import_module(name)
    finally:
        gc.freeze()
        gc.enable()


def _meant(word: str) -> str:
    if word.endswith(".pram"):
        return f"to run it, write `pram run {word}`"
    if near := nearest(word, COMMANDS):
        return f"did you mean `pram {near}`?"
    return f"the commands are {', '.join(COMMANDS)}"


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pramdsl", message="pram %(version)s")
def pram() -> None:
    """Run PRAM pseudocode as a paper prints it: results, conflicts and costs.

    PROGRAM is a file, or the name of a bundled program (see `pram list`).
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Carry out a command line, and give its exit status."""
    # Nothing here multiplies matrices, and each thread of NumPy's BLAS takes time and memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        status = _status_of(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        console.remark("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        console.abandon_output()
        return PIPE_CLOSED
    except OSError as fault:
        # The system refused something that no command expects it to, such as room on the disk.
        console.fail(
            PramError("system", f"the system refused: {fault.strerror or fault}"), as_json=False
        )
        console.abandon_output()
        return 2
    return status


def _status_of(arguments: list[str]) -> int:
    try:
        with pram.make_context("pram", list(arguments) or ["--help"]) as context:
            pram.invoke(context)
    except click.exceptions.Exit as finished:
        return finished.exit_code
    except click.ClickException as fault:
        error = _usage_error(fault)
    except MemoryError:
        error = PramError("limit", "the computer ran out of memory", hint="try a smaller input")
    except PramError as fault:
        error = fault
    else:
        return 0
    # The flag is looked for here because a command line with a usage error was never parsed.
    console.fail(error, as_json="--json" in arguments)
    return error.exit_status


def _usage_error(fault: click.ClickException) -> PramError:
    context = getattr(fault, "ctx", None)
    message = fault.format_message().removesuffix(".")
    return PramError(
        "usage",
        message[:1].lower() + message[1:],
        hint=f"see `{context.command_path if context else 'pram'} --help`",
    )
