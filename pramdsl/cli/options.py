"""The options that commands share. Each is a decorator, named as the parameter that it fills."""

import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from pramdsl.cli.saving import check_writable
from pramdsl.formats import FORMATS
from pramdsl.limits import Limits

Command = Callable[..., Any]


class Amount(click.ParamType):  # type: ignore[type-arg]
    """A positive whole number, also written as 2,000,000, 2e6, 2^21 or 2M."""

    name = "n"
    _FORM = re.compile(r"(\d{1,30})(?:e(\d\d?)|\^(\d\d?)|([kmg])b?)?")

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        found = self._FORM.fullmatch(re.sub(r"_|,(?=\d{3}(?!\d))", "", str(value).lower()))
        if not found or not int(found[1]):
            self.fail(f"`{value}` is not a positive whole number like 5000 or 1e9", param, ctx)
        number, tens, power, unit = found.groups()
        scale = int(tens) if tens else 3 * " kmg".index(unit or " ")
        return int(int(number) ** int(power or 1) * 10**scale)


class OutputFile(click.ParamType):  # type: ignore[type-arg]
    """The `Path` of a file to be written, checked before any work is done."""

    name = "file"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        check_writable(Path(value))
        return Path(value)


class PictureFile(OutputFile):
    """An output file whose name says which kind of picture it is to be."""

    _SUFFIXES = (".png", ".svg", ".pdf")

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        if Path(value).suffix.lower() not in self._SUFFIXES:
            self.fail(f"{value} must end in one of {', '.join(self._SUFFIXES)}", param, ctx)
        return super().convert(value, param, ctx)


def _settings(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    expressions: dict[str, str] = {}
    for setting in given:
        name, _sign, expression = (part.strip() for part in setting.partition("="))
        if not name or not expression:
            raise click.BadParameter(f"`{setting}` is not of the form NAME=EXPRESSION")
        if name in expressions:
            raise click.BadParameter(f"{name} is set twice")
        expressions[name] = expression
    return expressions


def _sizes(context: click.Context, option: click.Parameter, given: str | None) -> list[int] | None:
    if given is None:
        return None
    words = given.replace(",", " ").split()
    if not words or any(word.startswith("0") for word in words):
        raise click.BadParameter(f"`{given}` is not a list of sizes like 64,256,1024")
    return [Amount().convert(word, option, context) for word in words]


def _columns(context: click.Context, option: click.Parameter, given: str | None) -> tuple[str, ...]:
    names = () if given is None else tuple(name.strip() for name in given.split(","))
    if given is not None and not (len(names) in (2, 3) and all(names)):
        raise click.BadParameter("give two or three columns, as in source,target or 2,3,1")
    return names


program = click.argument("program")
call = click.option(
    "--call", metavar="NAME", help="The procedure to run, in a file with no main body."
)
spec = click.option(
    "--spec",
    metavar="FILE",
    help="A specification, whose header lines take the place of the program's own.",
)
inputs = click.option(
    "--input",
    "-i",
    "inputs",
    multiple=True,
    metavar="[NAME=]FILE",
    help="A file of input data, - for standard input, or `sample` for a bundled program's own. "
    "May be repeated.",
)
input_format = click.option(
    "--input-format",
    type=click.Choice(list(FORMATS), case_sensitive=False),
    metavar="FORMAT",
    help=f"Read the files as one of: {', '.join(FORMATS)}.",
)
columns = click.option(
    "--columns",
    metavar="FROM,TO[,WEIGHT]",
    callback=_columns,
    help="The columns that hold the edges, by their headings or counted from 1.",
)
settings = click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=EXPRESSION",
    callback=_settings,
    help='Give an input a value, as in --set "l=ceil(log n)". May be repeated.',
)
model = click.option(
    "--model",
    metavar="MODEL",
    help="Run on this model instead of the program's: erew, crew, crcw-common, qrqw, ...",
)
simulate = click.option(
    "--simulate",
    is_flag=True,
    help="Allow concurrent reads, and the concurrent writes that the program's own Model: line "
    "allows, at a logarithmic price.",
)
seed = click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="The seed of random, choose and arbitrary writes (default 0).",
)
winner = click.option(
    "--winner",
    default="random",
    metavar="RULE",
    help="Who wins an arbitrary write: random (the default), first, last, "
    "or fixed, which is an order for each cell that the seed picks.",
)
processors = click.option(
    "--processors",
    "-p",
    metavar="EXPRESSION",
    help='Also give the time on this many processors, as in "n/log n" (rounded up).',
)
ensure = click.option("--ensure", is_flag=True, help="Check the Ensure lines and declarations.")
profile = click.option("--profile", is_flag=True, help="Also give the cost of each line.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print results and errors as JSON.")
instances = click.option(
    "--instances",
    metavar="GENERATOR",
    help="Draw inputs from this generator (see `pram gen`) or .pram program, "
    "whatever the program's Instances line says.",
)
sizes = click.option(
    "--sizes",
    metavar="N,N,...",
    callback=_sizes,
    help="The sizes to measure (default: doubling from 16, for as long as that is quick).",
)
trials = click.option(
    "--trials", type=Amount(), help="Inputs to try (default 300, or fewer for a costly program)."
)
series = click.option(
    "--series",
    metavar="TRAITS",
    help='Take just this series of inputs, as in "path, ascending", "m alone" or "typical".',
)
effort = click.option(
    "--effort",
    type=click.FloatRange(0.1, 1e6),
    default=20.0,
    metavar="SECONDS",
    help="About how long a program's runs may take on one core (default 20). "
    "It is reckoned from their counts, not by a clock.",
)
jobs = click.option(
    "--jobs",
    "-j",
    # Each local process takes tens of megabytes before it does anything.
    type=click.IntRange(1, 256),
    metavar="N",
    help="Runs at a time (default: one for each core, up to 8). Results do not depend on it.",
)
cluster = click.option(
    "--cluster",
    metavar="ADDRESS",
    help="Run on the Dask cluster whose scheduler has this address.",
)


def running(command: Command) -> Command:
    """The options of every command that runs a program, named as `Program.run` names them."""
    return settings(model(simulate(seed(command))))


_LIMITS = {
    "steps": "Steps and loop turns executed",
    "work": "Work in all",
    "processors": "Processors in one step",
    "cells": "Memory cells alive at once",
    "depth": "Procedure calls in progress",
    "source": "Bytes in a program file",
    "nesting": "Brackets and blocks open at once",
    "input": "Bytes in an input file",
}


def only_limits(*names: str) -> Callable[[Command], Command]:
    """A `--max-…` option for each of the named limits, handed over together as `limits`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(*arguments: Any, **given: Any) -> Any:
            amounts = {name: given.pop(f"max_{name}") for name in names}
            return command(*arguments, limits=Limits(**amounts), **given)

        for name in reversed(names):
            default = getattr(Limits(), name)
            told = f"{_LIMITS[name]} (default {default:,})."
            click.option(f"--max-{name}", type=Amount(), default=default, help=told)(gathered)
        return gathered

    return decorate


limits = only_limits(*_LIMITS)
#: For the commands that read a program and do not run it.
source_limits = only_limits("source", "nesting")
