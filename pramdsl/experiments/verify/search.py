"""The search for a counterexample.

Trials run in rounds, each of which climbs from n = 1, so the first failure is already small. A
trial depends only on the seed and its own number, and results are read in order. After the first
round, one trial is made in each of the generators' extreme shapes.
"""

from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain, count, cycle, zip_longest
from math import inf
from typing import Any

from attrs import define, field, frozen

from pramdsl.diagnostics import PramError, PramWarning
from pramdsl.experiments.executor import Executor, Progress
from pramdsl.experiments.inputs.recipes import Recipe
from pramdsl.experiments.inputs.shapes import shapes_of
from pramdsl.experiments.instances import Instance, Instances
from pramdsl.experiments.verify.coverage import ensured_outputs
from pramdsl.experiments.verify.empty_input import empty_input_warning
from pramdsl.experiments.verify.references import Against, reference_for
from pramdsl.experiments.verify.shrinker import Shrinker
from pramdsl.experiments.verify.trial import Case, Checker, Counterexample, Outcome

DEFAULT_TRIALS = 300

#: The sizes of a round: all the small ones, then those around powers of two and some between.
_SMALL = (
    *(n for n in range(1, 5) for _ in range(3)),
    *(n for n in range(5, 14) for _ in range(2)),
    14, 15, 16, 16, 17, 18, 20, 23, 24, 27, 31, 32, 33,
)  # fmt: skip
LARGEST_SMALL_SIZE = _SMALL[-1]
#: Larger sizes, tried once if the first three rounds were cheap.
_LARGE = (40, 48, 63, 64, 65, 81, 100, 127, 128, 129, 200, 256, 257)
_CHEAP_ROUNDS = 6.0
_LARGE_BUDGET = 2.0
#: The sizes that the extreme shapes take in turn, and the most shapes and effort that they get.
_SHAPED = (16, 9, 33, 12, 7, 32, 17)
_MOST_SHAPES = 100
_SHAPES_BUDGET = 4.0
#: The effort after which a search stops, unless it was given a number of trials.
_BUDGET = 12.0
#: A search ends in an error if less than this share of its trials could be run.
_LEAST_YIELD = 0.25


@define
class Verification:
    """What a search has found so far."""

    #: The trials that ran, a failing one included.
    trials: int = 0
    #: The trials for which no input met `Require`, and those that the limits cut short.
    refused: int = 0
    skipped: int = 0
    smallest: int = 0
    largest: int = 0
    generators: list[str] = field(factory=list)
    #: How many trials had an extreme shape, and the winners that were tried beside the random one.
    shaped: int = 0
    winners: list[str] = field(factory=list)
    #: The program's outputs, those that `Ensure` mentions, and those that the reference gave.
    outputs: list[str] = field(factory=list)
    ensured: list[str] = field(factory=list)
    compared: list[str] = field(factory=list)
    #: The reference's name, and the trials in which it gave an answer.
    reference: str | None = None
    comparisons: int = 0
    #: For each declaration that some trial could not check, the reason.
    assumed: dict[str, str] = field(factory=dict)
    #: The smallest input that the limits cut short, with the limit that it met.
    too_large: Counterexample | None = None
    warnings: tuple[PramWarning, ...] = ()
    failure: Counterexample | None = None
    #: The shell commands that reproduce the failure and trace it, if the program is in a file.
    command: str | None = None
    trace_command: str | None = None
    interrupted: bool = False

    @property
    def verdict(self) -> str:
        if self.failure:
            return "fails"
        return "interrupted" if self.interrupted else "holds"

    @property
    def checked(self) -> list[str]:
        return [name for name in self.outputs if name in self.ensured + self.compared]

    @property
    def unchecked(self) -> list[str]:
        """The outputs that could be anything, for all that this search shows."""
        return [name for name in self.outputs if name not in self.checked]

    def to_json(self) -> dict[str, Any]:
        record = {
            "verdict": self.verdict,
            "trials": self.trials,
            "refused": self.refused,
            "skipped": self.skipped,
            "sizes": [self.smallest, self.largest],
            "instances": self.generators,
            "shapes": self.shaped,
            "winners": self.winners,
            "checked": self.checked,
            "unchecked": self.unchecked,
            "interrupted": self.interrupted,
            "warnings": [warning.to_json() for warning in self.warnings],
        }
        if self.reference:
            record["against"] = {"reference": self.reference, "trials": self.comparisons}
        if self.assumed:
            record["assumed"] = self.assumed
        if failure := self.failure:
            case = failure.case
            record |= {"input": case.inputs, "seed": case.seed, "error": failure.error.to_json()}
            record |= {} if failure.other_seed is None else {"other_seed": failure.other_seed}
            record |= {} if case.winner == "random" else {"winner": case.winner}
            if failure.rival and failure.rival.winner != case.winner:
                record["other_winner"] = failure.rival.winner
        commands = {"command": self.command, "trace_command": self.trace_command}
        return record | (commands if self.command else {})


@frozen
class _Trial:
    number: int
    n: int
    seed: int
    #: A recipe in an extreme shape, to be tried before any other.
    shaped: Recipe | None


def verify(
    instances: Instances,
    *,
    trials: int | None = None,
    seed: int = 0,
    against: Against | None = None,
    sought: tuple[str, ...] = (),
    executor: Executor | None = None,
    progress: Progress = lambda stage, done, total: None,
) -> Verification:
    """Search until a trial fails, and shrink it. Ctrl-C ends the search and keeps its findings.

    `sought` are the codes of the errors to look for, if others are to be passed over.
    """
    subject, tree = instances.subject, instances.subject.program.tree
    reference = None if against is None else reference_for(tree, against, subject.limits)
    found = Verification(
        outputs=[output.name.text for output in tree.outputs],
        ensured=ensured_outputs(tree),
        reference=reference.name if reference else None,
        warnings=subject.program.warnings,
    )
    checker = Checker(subject, reference, sought)
    search = _Search(instances, checker, trials, seed, executor or Executor(), progress, found)
    try:
        search.run()
    except KeyboardInterrupt:
        found.interrupted = True
    return found


@define
class _Search:
    instances: Instances
    checker: Checker
    trials: int | None
    seed: int
    executor: Executor
    progress: Progress
    found: Verification
    effort: float = 0
    started: int = 0
    obstacle: PramError | None = None

    @property
    def wanted(self) -> int:
        return self.trials or DEFAULT_TRIALS

    def run(self) -> None:
        found = self.found
        for plans, allowance in self._rounds():
            self._round(plans, allowance)
            if found.failure:
                return
            self._check_yield()
            if found.trials == self.wanted:
                break
        if found.reference and not found.comparisons:
            message = f"the reference {found.reference} took none of the {found.trials} inputs"
            raise PramError("require", message, hint="its Require or the limits refused them all")
        if warning := empty_input_warning(self.instances, self.checker, self.seed):
            found.warnings += (warning,)

    @property
    def _budget(self) -> float:
        return inf if self.trials and not self.checker.sought else _BUDGET

    def _rounds(self) -> Iterator[tuple[list[tuple[int, Recipe | None]], float]]:
        """The size and the shape of each trial in a round, and the effort that cuts it short."""
        on_shapes = 0.0
        for number in count():
            # A search of a few trials spreads them over the whole round.
            length = min(self.wanted - self.found.trials, len(_SMALL))
            sizes = [_SMALL[(2 * k + 1) * len(_SMALL) // (2 * length)] for k in range(length)]
            is_needed = number == 0 and not self.checker.sought
            yield [(n, None) for n in sizes], inf if is_needed else self._budget
            if number == 0 and (shapes := self._shapes()):
                before = self.effort
                yield (
                    list(zip(cycle(_SHAPED), shapes)),
                    inf if self.trials else before + _SHAPES_BUDGET,
                )
                on_shapes = self.effort - before
            if number == 2 and self.effort - on_shapes < _CHEAP_ROUNDS:
                yield [(n, None) for n in _LARGE], self.effort + _LARGE_BUDGET
            if self.effort > self._budget:
                return

    def _shapes(self) -> list[Recipe]:
        """The shapes of all the recipes, the most extreme of each first."""
        instances = self.instances
        recipes = instances.recipes[:1] if instances.inferred else instances.recipes
        ranks = zip_longest(*(shapes_of(instances, recipe) for recipe in recipes))
        return list(filter(None, chain.from_iterable(ranks)))[:_MOST_SHAPES]

    def _round(self, plans: list[tuple[int, Recipe | None]], allowance: float) -> None:
        trials = [
            _Trial(k, n, self.seed, shaped) for k, (n, shaped) in enumerate(plans, self.started)
        ]
        self.started += len(trials)
        with closing(self._results(trials)) as results:
            for drawn, outcome in results:
                self._record(drawn, outcome)
                self.progress("trials", self.found.trials, self.wanted)
                if outcome.failure or self.effort > allowance or self.found.trials == self.wanted:
                    break
        if outcome.failure and isinstance(drawn, Instance):
            self._shrink(drawn, outcome.failure)

    def _results(self, trials: list[_Trial]) -> Generator[tuple[Instance | PramError, Outcome]]:
        """Workers run ahead, so they get no more trials at a time than are still wanted."""
        while batch := trials[: self.wanted - self.found.trials]:
            yield from self.executor.map(_try, (self.instances, self.checker), batch)
            trials = trials[len(batch) :]

    def _record(self, drawn: Instance | PramError, outcome: Outcome) -> None:
        found = self.found
        self.effort += outcome.effort
        if isinstance(drawn, PramError):
            found.refused += 1
            self.obstacle = drawn
        elif outcome.too_large:
            found.skipped += 1
            self.obstacle = outcome.too_large.error
            if not found.too_large or drawn.n < found.too_large.case.n:
                found.too_large = outcome.too_large
        else:
            found.trials += 1
            found.smallest = min(found.smallest or drawn.n, drawn.n)
            found.largest = max(found.largest, drawn.n)
            if drawn.recipe.text not in found.generators:
                found.generators.append(drawn.recipe.text)
            found.shaped += bool(drawn.recipe.shape.words)
            found.winners = sorted({*found.winners, *outcome.winners} - {"random"})
            found.compared = list(dict.fromkeys([*found.compared, *outcome.compared]))
            found.comparisons += bool(outcome.compared)
            found.assumed = outcome.assumed | found.assumed
            if outcome.failure:
                found.failure = outcome.failure

    def _check_yield(self) -> None:
        found = self.found
        total = found.trials + found.refused + found.skipped
        if self.obstacle is None or found.trials >= _LEAST_YIELD * total:
            return
        if found.skipped > found.refused:
            error = found.too_large.error if found.too_large else self.obstacle
            message = f"only {found.trials} of {total} trials stayed within the limits"
            raise PramError("limit", f"{message}: {error.message}", error.span, hint=error.hint)
        problem = f"almost no generated input meets the Require ({found.trials} of {total} trials)"
        raise self.instances.starved(problem, self.obstacle)

    def _shrink(self, origin: Instance, failure: Counterexample) -> None:
        shrinker = Shrinker(
            self.instances, self.checker, origin, failure, self.executor, self.progress
        )
        try:
            shrinker.shrink()
        finally:
            self.found.failure = shrinker.failure


def _try(shared: tuple[Instances, Checker], trial: _Trial) -> tuple[Instance | PramError, Outcome]:
    instances, checker = shared
    drawn = instances.varied(trial.n, (trial.seed, trial.number), trial.shaped)
    if isinstance(drawn, PramError):
        return drawn, Outcome()
    return drawn, checker.check(Case(drawn.inputs, trial.seed + trial.number, drawn.n))
