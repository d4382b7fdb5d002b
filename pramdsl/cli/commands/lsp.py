"""`pram lsp`."""

import sys

import click

from pramdsl.diagnostics import PramError


@click.command("lsp")
@click.option("--stdio", is_flag=True, expose_value=False, help="Ignored; some editors pass it.")
def command() -> None:
    """Be an editor's language server, on standard input and output."""
    try:
        from pramdsl.editor.server import serve
    except ImportError as fault:
        if not (fault.name or "").startswith(("pygls", "lsprotocol")):
            raise
        hint = 'install it with pip install "pygls>=3", or in a checkout with pip install ".[lsp]"'
        raise PramError("usage", "the language server needs pygls", hint=hint) from None
    if sys.stdin.isatty():
        hint = "have your editor run it for .pram files; in a terminal, use pram check"
        raise PramError("usage", "the language server talks to an editor", hint=hint)
    # The server closes its stream at the end, and this command still has to flush its own.
    with open(sys.stdout.fileno(), "wb", closefd=False) as replies:
        serve(sys.stdin.buffer, replies)
