"""Compares the engine with the reference on many generated programs.

    python -m tests.reference.campaign --programs 50000 --machines 4
    python -m tests.reference.campaign --programs 300 --shortcuts

It prints each program on which they disagree, cut down to the statements that matter, and at the
end what the programs covered. The exit status is 1 if there was a disagreement.
"""

import argparse
import gc
import re
import sys
import time
from collections import Counter
from dataclasses import replace
from itertools import cycle, islice, product
from random import Random

import pramdsl
from tests.reference.comparison import Disagreement, compare
from tests.reference.fast_paths import SETTINGS
from tests.reference.plain_programs import PlainMinded
from tests.reference.programs import ArrayMinded, Writer
from tests.reference.shortcuts import EFFORT, shortcut
from tests.reference.sight import MODELS

#: A model, and whether to simulate. The seed decides nothing on the last two while writers agree.
MACHINES = (
    *((model, False) for model in MODELS),
    *((model, True) for model in ("erew", "crew", "ercw-max")),
    *((model, False) for model in ("crcw-arbitrary", "qrqw")),
)
#: The lines before a generated program's first statement.
HEADER = 3


class Tally:
    """What the programs that were tried have covered."""

    def __init__(self):
        self.texts = set()
        self.programs, self.runs, self.features = Counter(), Counter(), Counter()
        self.paths = Counter()

    def check(self, case, machines=MACHINES, setting=SETTINGS[0]):
        program = pramdsl.parse(case.text)
        outcomes = [compare(program, case.inputs, *each, setting=setting) for each in machines]
        if case.text in self.texts:
            return
        self.texts.add(case.text)
        ended = [outcome for outcome in outcomes if "outputs" in outcome]
        features = set().union(*(outcome["features"] for outcome in ended))
        self.programs.update({"all": 1, "ended": bool(ended), "ended, in parallel": bool(features)})
        self.runs.update(map(verdict, outcomes))
        self.features.update(features)
        self.paths.update({path for outcome in outcomes for path in outcome.get("paths", ())})

    def __str__(self):
        tables = {"programs": self.programs, "runs": self.runs, "in parallel": self.features}
        tables["fast paths"] = self.paths
        return "\n".join(
            f"{title}: {'; '.join(f'{name} {count:,}' for name, count in table.most_common())}"
            for title, table in tables.items()
        )


def verdict(outcome):
    if "outputs" in outcome:
        return "ended"
    return min(outcome.get("codes", outcome))


def disagreement(case, machines, setting):
    try:
        program = pramdsl.parse(case.text)
        # Without a main body it would be a listing, which is run by a call.
        for machine in machines if program.tree.body else ():
            compare(program, case.inputs, *machine, setting=setting)
    except Disagreement as found:
        return found
    except (pramdsl.PramError, RecursionError):
        # Cutting a statement out has left a name unassigned, or a recursion without its end.
        pass
    return None


def without_one_statement(text):
    lines = text.splitlines()
    margins = [len(line) - len(line.lstrip()) for line in lines]
    for start in reversed(range(HEADER, len(lines))):
        rest = range(start + 1, len(lines))
        end = next((number for number in rest if margins[number] <= margins[start]), len(lines))
        body = lines[HEADER:start] + lines[end:]
        # A procedure with no body of its own would take the statements after it.
        if lines[start - 1].startswith("procedure") and not any(margins[end : end + 1]):
            continue
        words = {"A", *re.findall(r"\w+", " ".join(body))}
        outputs = [name for name in re.findall(r"\w+", lines[1]) if name in words]
        yield "\n".join([lines[0], f"Output: {', '.join(outputs)}", lines[2], *body])


def reduced(case, *how):
    smaller = (replace(case, text=text) for text in without_one_statement(case.text))
    failing = next((each for each in smaller if disagreement(each, *how)), None)
    return reduced(failing, *how) if failing else case


def try_shortcuts(count, seed):
    """Compare on programs that try to beat a lower bound. Gives the number of disagreements."""
    cases = {case.text: case for case in (shortcut(Random(f"{seed} {k}")) for k in range(count))}
    failures, runs = 0, Counter()
    for case, model in product(cases.values(), ("erew", "crew", "ercw-common")):
        try:
            runs[verdict(compare(pramdsl.parse(case.text), case.inputs, model, effort=EFFORT))] += 1
        except Disagreement as found:
            failures += 1
            print(f"{case.text}\n{found}\n", flush=True)
    print(f"programs: {len(cases):,}\nruns: {dict(runs)}\ndisagreements: {failures}")
    return failures


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--programs", type=int, default=2000, help="how many programs")
    parser.add_argument("--machines", type=int, default=len(MACHINES), help="runs of each, in turn")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--shortcuts", action="store_true", help="use those of shortcuts.py")
    parser.add_argument("--arrays", action="store_true", help="aim at slices, arrays and strands")
    parser.add_argument("--plain", action="store_true", help="aim at plain loops and pieces")
    options = parser.parse_args()
    if options.shortcuts:
        return int(try_shortcuts(options.programs, options.seed) > 0)
    # Every fifth machine comes next, so that the few runs of one program are of different kinds.
    rotation = islice(cycle(MACHINES), 0, None, 5)
    tally, failures = Tally(), 0
    writer = ArrayMinded if options.arrays else PlainMinded if options.plain else Writer
    # Trees are many small objects, which the collector would otherwise go through again and again.
    gc.set_threshold(50_000)
    for number in range(1, options.programs + 1):
        case = writer(Random(f"{options.seed} {number}").randrange).case()
        how = list(islice(rotation, options.machines)), SETTINGS[number % len(SETTINGS)]
        try:
            tally.check(case, *how)
        except Disagreement:
            failures += 1
            case = reduced(case, *how)
            print(f"// Program {number}\n{case}\n{disagreement(case, *how)}\n", flush=True)
        except pramdsl.PramError as error:
            failures += 1
            print(f"// Program {number} is refused\n{case}\n{error}\n", flush=True)
        if number % 500 == 0:
            print(f"{len(tally.texts):,} agree and {failures} do not", file=sys.stderr, flush=True)
    print(f"{tally}\ndisagreements: {failures}\nCPU time: {time.process_time():.0f} s")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
