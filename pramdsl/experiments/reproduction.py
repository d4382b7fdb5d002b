"""The shell commands that show again what an experiment has found."""

import json
import shlex
from collections.abc import Sequence
from pathlib import PurePath

from attrs import asdict

from pramdsl.experiments.instances import Subject
from pramdsl.experiments.scale.scaling import Scaling
from pramdsl.experiments.scale.series import Series
from pramdsl.experiments.verify.trial import Case, Counterexample
from pramdsl.limits import Limits


def option_words(**options: object) -> list[str]:
    """The words that give these options. One that is None, 0 or False is left to its default."""
    given = {f"--{name.replace('_', '-')}": value for name, value in options.items() if value}
    return [x for name, it in given.items() for x in ([name] if it is True else [name, str(it)])]


def limit_words(limits: Limits) -> list[str]:
    chosen = asdict(limits).items() - asdict(Limits()).items()
    return option_words(**{f"max_{name}": value for name, value in sorted(chosen)})


def subject_words(name: str, spec: str | None, call: str | None, subject: Subject) -> list[str]:
    """The program and the options with which a command runs it as the experiment did."""
    words = option_words(spec=spec, call=call, model=subject.model, simulate=subject.simulate)
    settings = [x for name, value in subject.settings.items() for x in ("--set", f"{name}={value}")]
    return [name, *words, *settings, *limit_words(subject.limits)]


def failure_command(failure: Counterexample, run: Sequence[str], saved: str | None = None) -> str:
    """The command that fails in the same way. `run` has the program and its options."""
    return "\n".join(_case_command(failure, case, ["run", *run], saved) for case in _cases(failure))


def trace_command(failure: Counterexample, run: Sequence[str], saved: str | None = None) -> str:
    """The command that writes a page of the same run. Two runs each need a name for theirs."""
    commands = []
    for number, case in enumerate(_cases(failure), 1):
        page = option_words(output=failure.wavers and f"{PurePath(run[0]).stem}-{number}.html")
        commands.append(_case_command(failure, case, ["trace", *run, *page], saved))
    return "\n".join(commands)


def _cases(failure: Counterexample) -> list[Case]:
    """If the result wavers, neither run fails by itself; the fault is that they differ."""
    return [failure.case, failure.rival] if failure.wavers and failure.rival else [failure.case]


def _case_command(
    failure: Counterexample, case: Case, run: Sequence[str], saved: str | None
) -> str:
    words = ["pram", *run, "--input", saved or "-", "--ensure"]
    words += option_words(seed=case.seed, winner=case.winner != "random" and case.winner)
    if failure.limit and (option := f"--max-{failure.limit[0]}") not in run:
        words += [option, str(failure.limit[1])]
    if saved:
        return shlex.join(words)
    inputs = json.dumps(failure.case.inputs, ensure_ascii=False)
    return f"echo {shlex.quote(inputs)} | {shlex.join(words)}"


def series_words(series: Series, is_faulty: bool = False) -> list[str]:
    """The options of `pram scale` that run a series again, up to the run that broke it."""
    last = series.stop[:1] if series.stop and (is_faulty or series.is_endless) else ()
    sizes = sorted({*series.measured, *last})
    return ["--series", str(series), "--sizes", ",".join(map(str, sizes))]


def worst_command(found: Scaling, words: Sequence[str]) -> str | None:
    """The command that runs the worst series again, unless all is well or it is the one shown."""
    if found.error or found.verdict == "consistent" or found.worst is found.main:
        return None
    return shlex.join(["pram", "scale", *words, *series_words(found.worst)])
