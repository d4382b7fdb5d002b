"""Load, parse and run: what Python users import."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import Any

from pramdsl.diagnostics import PramError, PramWarning, Source
from pramdsl.display import as_html
from pramdsl.formats.data import Declared
from pramdsl.formats.python.edge_arrays import edges_at
from pramdsl.formats.python.extents import alike, extent_of
from pramdsl.formats.python.incoming import Incoming, to_values
from pramdsl.interpreter.execution import Executable, host_limits
from pramdsl.interpreter.inputs import Given, Inputs, input_symbols
from pramdsl.interpreter.scope import Run
from pramdsl.limits import Limits
from pramdsl.machine.conflicts import fit_hint
from pramdsl.machine.memory import Machine
from pramdsl.machine.models import MODELS, find_model
from pramdsl.machine.observer import Observer
from pramdsl.resources import PROGRAMS
from pramdsl.result import Outputs, Result
from pramdsl.suggestions import nearest
from pramdsl.syntax import Reading, Request, nodes, read_source
from pramdsl.syntax.completion.request import Extent
from pramdsl.syntax.scan.words import normal_name

__all__ = ["Program", "Result", "bundled", "load", "parse"]

DEFAULT_LIMITS = Limits()


class Program:
    """A parsed program, which can be run any number of times."""

    def __init__(self, tree: nodes.Program, reading: Reading | None = None) -> None:
        self.tree = tree
        self._reading = reading if tree.is_open else None
        #: How a listing with no `Input:` line has been read for each kind of data.
        self._variants: dict[tuple[tuple[str, Extent], ...], Program] = {}
        #: The model that the program declares.
        self.model = find_model(tree.model.value, tree.model.span).name if tree.model else "erew"
        for procedure in tree.procedures.values():
            if procedure.model:
                find_model(procedure.model.value, procedure.model.span)

    @property
    def warnings(self) -> tuple[PramWarning, ...]:
        """What could be seen without running."""
        return self.tree.warnings

    def __repr__(self) -> str:
        return f"<Program {self.tree.title or self.tree.source.name}>"

    def _repr_html_(self) -> str:
        return as_html(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Program, (self.tree, self._reading)

    @cached_property
    def _executable(self) -> Executable:
        return Executable(self.tree)

    def given(
        self, inputs: Mapping[str, object] | None, settings: Mapping[str, str] | None = None
    ) -> Program:
        """The program as it runs on these data. Only one with no `Input:` line depends on them."""
        if self.tree.entries:
            hint = f"name one with --call: {', '.join(self.tree.entries)}"
            raise PramError("usage", "the file has no main body, and several procedures", hint=hint)
        if not self._reading or not isinstance(inputs, Mapping | None):
            return self
        expressions = {name: str(text) for name, text in (settings or {}).items()}
        data = {**(inputs or {}), **_take_data(expressions, set(expressions))}
        data |= {name: int(x) if x.isdecimal() else None for name, x in expressions.items()}
        supplied = alike({normal_name(str(name)): extent_of(value) for name, value in data.items()})
        if (key := tuple(supplied.items())) not in self._variants:
            other = Program(self._reading.tree(supplied))
            self._variants[key] = self if _assumed(other) == _assumed(self) else other
        return self._variants[key]

    def run(
        self,
        inputs: Mapping[str, object] | None = None,
        model: str | None = None,
        seed: int = 0,
        *,
        winner: str = "random",
        simulate: bool = False,
        ensure: bool = False,
        settings: Mapping[str, str] | None = None,
        limits: Limits = DEFAULT_LIMITS,
        observer: Observer | None = None,
        on_print: Callable[[str], None] | None = None,
    ) -> Result:
        """Run on `model`, or on the program's own. The inputs are never modified.

        `settings` gives inputs as expressions over the others, such as `{"l": "ceil(log n)"}`.
        `winner` settles arbitrary writes: `random`, `first`, `last`, or `fixed` for each cell.
        `on_print` hears each printed line as it comes. Every failure is a `PramError`.
        """
        program = self.given(inputs, settings)
        if not isinstance(seed, Integral):
            raise PramError("input", f"the seed should be an integer, not {seed!r}")
        own = MODELS[self.model]
        chosen = find_model(str(model)) if model else own
        machine = Machine(chosen, limits, int(seed), own if simulate else None, observer, winner)
        printed: list[str] = []

        def print_line(line: str) -> None:
            printed.append(line)
            if on_print:
                on_print(line)

        run = Run(machine, print_line)
        with program._failures(run, started=False):
            incoming, bound = program._bind(run, inputs, settings)
            scope = program._executable.admit(run, bound, ensure)
        if observer:
            machine.ledger.on_charge = observer.charge
            machine.pay.give_reasons()
            observer.begin(machine.ledger, scope.variables.items(), incoming.names.by_number())
        with program._failures(run, started=True, simulates=simulate):
            values = program._executable.execute(scope, bound)
            if ensure:
                program._executable.ensure(scope, bound, values)
        if incoming.lists_a_graph:
            values |= _as_edges(program.tree, values, incoming)
        return Result(
            outputs=Outputs(program.tree.outputs, values, incoming.names, incoming.weights),
            cost=machine.ledger.close(),
            model=chosen.name,
            needs=machine.needs,
            seed=int(seed),
            winner=winner if machine.arbiter.has_decided else None,
            warnings=program._warnings_of(run),
            printed=tuple(printed),
            values=values,
            inputs=bound,
            names=incoming.names,
        )

    def admit(
        self,
        inputs: Mapping[str, object] | None = None,
        *,
        ensure: bool = False,
        settings: Mapping[str, str] | None = None,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        """Raise the `PramError` that `run` would for these inputs, without running the body."""
        program = self.given(inputs, settings)
        run = Run(Machine(MODELS[self.model], limits), lambda line: None)
        with program._failures(run, started=False):
            program._executable.admit(run, program._bind(run, inputs, settings)[1], ensure)

    def _bind(
        self, run: Run, data: Mapping[str, object] | None, settings: Mapping[str, str] | None
    ) -> tuple[Incoming, Inputs]:
        symbols = input_symbols(self.tree).items()
        declared = {name: Declared(name) for name, symbol in symbols if not symbol.holds_weights}
        declared |= {each.name.text: declared_as(each) for each in self.tree.inputs}
        expressions = {name: str(text) for name, text in (settings or {}).items()}
        given = {} if data is None else data
        if isinstance(given, Mapping):
            given = _spelt_alike(given, declared) | _take_data(expressions, declared)
        incoming = to_values(list(declared.values()), given, run.machine.limits)
        for number, warning in enumerate(incoming.warnings):
            run.warnings[warning.code, number] = warning
        values = dict(incoming.values)
        for each in self.tree.inputs:
            if each.weights and each.name.text in values:
                values[each.weights.text] = incoming.weights[each.name.text]
        bound = Inputs(self._executable.context, run, values)
        for name, text in expressions.items():
            is_free = text[:1].isalpha() and text not in (*declared, "n", "m")
            if is_free and text in incoming.names.numbers:
                expressions[name] = str(incoming.names.numbers[text])
        bound.settle(expressions)
        return incoming, bound

    def _warnings_of(self, run: Run, moot: tuple[str, ...] = ()) -> tuple[PramWarning, ...]:
        """Each place draws a warning once. The assumed lines that open as in `moot` go unsaid."""
        moot += ("Model:",) * (run.machine.model.name != self.model)
        early = [w for w in self.warnings if not w.details.get("explicit", "").startswith(moot)]
        drawn = {(warning.code, warning.span) for warning in early}
        return (*early, *(w for key, w in run.warnings.items() if key not in drawn))

    @contextmanager
    def _failures(self, run: Run, started: bool, simulates: bool = False) -> Iterator[None]:
        """Complete an error with what only the run as a whole knows."""
        try:
            with host_limits(run.machine.limits):
                yield
        except PramError as error:
            error.started = started
            fit_hint(error, MODELS[self.model], run.machine.model, simulates)
            # What a failed run would have shown matters only if that made a variable shared.
            moot = ("Output:",) * (error.code != "write-conflict")
            error.warnings = self._warnings_of(run, moot)
            if started and error.code != "ensure" and run.machine.ledger.time:
                error.details.setdefault("time", run.machine.ledger.time)
            # The interpreter's own frames say nothing to a user, and hold the run's memory.
            raise error.with_traceback(None) from None


def _spelt_alike(data: Mapping[str, object], names: Collection[str]) -> dict[str, object]:
    """A key may spell an input as the listing does: `i′` is `i'`, and `x₁` is `x_1`."""
    spelt = {key: normal_name(str(key)) for key in data}
    return {
        name if name in names and name not in data else key: data[key]
        for key, name in spelt.items()
    }


def _assumed(program: Program) -> list[str | None]:
    return [warning.hint for warning in program.warnings if "explicit" in warning.details]


def declared_as(node: nodes.Input, optional: bool = False) -> Declared:
    """What the readers of data need to know about an input."""
    name, rank, weighted = node.name.text, len(node.bounds), node.weights is not None
    return Declared(name, node.kind, rank, optional, weighted, node.is_directed)


def _as_edges(tree: nodes.Program, values: dict[str, Given], data: Incoming) -> dict[str, Given]:
    """An output declared like `F ⊆ {1..m}`, beside `u[1..m]`, holds the positions of edges."""
    (bounds,) = next(each.bounds for each in tree.inputs if each.name.text == "u")
    positions = nodes.Interval(bounds.span, bounds.low, bounds.high)
    chosen = [each.name.text for each in tree.outputs if each.within == positions]
    return {name: edges_at(values[name], data.values) for name in chosen}


def _take_data(settings: dict[str, str], inputs: Collection[str]) -> dict[str, object]:
    """Move out of `settings` those that are no expressions but JSON: a list, or a quoted name."""
    data = {}
    for name, text in list(settings.items()):
        if name in inputs and text.startswith(("[", '"')):
            with suppress(ValueError, RecursionError):
                data[name] = json.loads(text)
                del settings[name]
    return data


def parse(
    text: str,
    name: str = "<program>",
    folder: str | os.PathLike[str] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    *,
    spec: str | os.PathLike[str] | None = None,
    call: str | None = None,
) -> Program:
    """The program in `text`. Its `use` lines look in `folder`, then among the bundled programs."""
    if not isinstance(text, str):
        message = f"parse takes a program's text as a str, not as {type(text).__name__}"
        raise PramError("input", message, hint="load reads a program from a file")
    source, home = _source_of(text, name, limits), None if folder is None else Path(folder)
    reading = Reading(source, None, home, limits, read_specification(spec, limits), Request(call))
    return Program(reading.tree(), reading)


def load(
    program: str | os.PathLike[str],
    limits: Limits = DEFAULT_LIMITS,
    *,
    spec: str | os.PathLike[str] | None = None,
    call: str | None = None,
    awaits_data: bool = False,
) -> Program:
    """The program in a file, or the bundled one of that name, such as `textbook/list_ranking`.

    `paper.tex#2` and `paper.tex#alg:scan` choose one algorithm of a LaTeX file.
    `spec` is the path or the text of a specification, whose header lines replace the program's.
    `call` names the procedure to run in a file with no main body. With `awaits_data`, a name that
    looks misspelt is refused only by a run whose data do not supply it.
    """
    if not isinstance(program, str | os.PathLike) or "\n" in str(program):
        hint = "parse takes a program's text"
        raise PramError("input", "load takes a path or a bundled program's name", hint=hint)
    name, part = _without_part(os.fspath(program))
    path = _find(name)
    source, specification = read_source(path, limits), read_specification(spec, limits)
    request = Request(call, awaits_data=awaits_data)
    reading = Reading(source, part, path.parent, limits, specification, request)
    return Program(reading.tree(), reading)


def _source_of(text: str, name: str, limits: Limits) -> Source:
    limits.check("source", len(text.encode(errors="replace")), f"{name} holds {{}} bytes")
    return Source(name, text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def read_specification(spec: str | os.PathLike[str] | None, limits: Limits) -> Source | None:
    if spec is None:
        return None
    if not isinstance(spec, str | os.PathLike):
        raise PramError("input", f"spec takes a path or a text, not {type(spec).__name__}")
    if isinstance(spec, str) and "\n" in spec:
        return _source_of(spec, "<specification>", limits)
    return read_source(Path(spec), limits)


def _without_part(name: str) -> tuple[str, str | None]:
    """A `#` may also belong to the name of a file."""
    file, _, part = name.rpartition("#")
    is_whole = not file or os.path.exists(name)  # noqa: PTH110
    return (name, None) if is_whole else (file, part)


def bundled() -> list[str]:
    """The names of the bundled programs that can be run; the library is left out."""
    paths = [path.relative_to(PROGRAMS).with_suffix("") for path in PROGRAMS.rglob("*.pram")]
    runnable = [path for path in paths if path.parts[0] != "lib"]
    return [path.as_posix() for path in sorted(runnable, key=lambda p: (len(p.parts), p))]


def _find(name: str) -> Path:
    if os.path.exists(name) and not os.path.isdir(name):  # noqa: PTH110, PTH112
        return Path(name)
    stem = name.removeprefix("programs/").removesuffix(".pram")
    library = [f"lib/{path.stem}" for path in (PROGRAMS / "lib").glob("*.pram")]
    if stem in (names := bundled() + library):
        return PROGRAMS / f"{stem}.pram"
    if os.path.exists(name):  # noqa: PTH110
        return Path(name)
    # The folder may have been left out, or all but a part of the name, as in `list_rank`.
    short = {Path(each).name: each for each in reversed(names)}
    partial = [each for each in names if len(stem) > 3 and stem in Path(each).name]
    near = short.get(stem) or nearest(stem, [*names, *short]) or next(iter(partial), None)
    listing = "pram list shows the bundled programs"
    hint = f"did you mean {short.get(near, near)}?" if near else listing
    raise PramError("input", f"there is no file or bundled program called {name}", hint=hint)
