"""The engine and the reference agree on generated programs. `campaign.py` is the long form."""

import ast
from pathlib import Path
from random import Random

from hypothesis import HealthCheck, Phase, given, seed, settings

import pramdsl
from tests.reference.campaign import MACHINES, Tally
from tests.reference.comparison import by_engine, by_reference
from tests.reference.fast_paths import SETTINGS
from tests.reference.plain_programs import PlainMinded
from tests.reference.programs import Writer, cases

NODES = """
    Assign Swap Add Delete If While Repeat For Pardo Break Continue Return Local NewArray Strands
    Call Subscript TupleOf SetOf Filter Comprehension Conditional Character FetchAndAdd NewNode
    Slice ArrayOf ArrayComprehension Shape
"""
EVENTS = {
    *("lock-step", "calls apart", "branches as strands", "serial-branches", "lost-update"),
    *("return in a pardo", "shared name", "slice as target"),
}
DETAILED = {
    "Binary": "+ - * / ^ div mod ∪ ∩ ++ xor & << >>",
    "Accumulate": "+ - *",
    "Comparison": "= ≠ < ∈ ∉",
    "Logical": "and or",
    "Reduction": "sum max min count union product argmin argmax",
    "Quantifier": "all some",
    "Prefix": "sum max min scan",
    "Builtin": "broadcast size sort floor ceil V E concat rows columns product argmin argmax"
    " bitor bit lsb msb popcount exp ln sin cos ord",
}


@seed(1)
@settings(
    max_examples=10,
    phases=[Phase.generate, Phase.shrink],
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(cases())
def test_they_agree_on_every_machine(case):
    Tally().check(case)


ERRORS = ("read-conflict", "write-conflict", "overflow", "race")
#: Seeds that give the rarer forms and errors, and so spare a search until the generator changes.
RARE = (51, 53, 80, 152, 159, 161, 224, 256, 294, 346)


def test_they_agree_on_programs_that_mostly_end_and_use_the_whole_language():
    tally = Tally()
    wanted = {*NODES.split(), *EVENTS}
    wanted |= {f"{node} {word}" for node, words in DETAILED.items() for word in words.split()}
    # Plain seeds keep these counts the same under every version of Hypothesis.
    # After the first ones and each error, only those programs are compared that do something new.
    first = [*range(50), *RARE]
    for number in dict.fromkeys([*first, *range(600)]):
        missing, case = wanted - set(tally.features), Writer(Random(number).randrange).case()
        is_early = number in first or not all(tally.runs[code] for code in ERRORS)
        if not (is_early or missing):
            break
        if is_early or missing & features_of(case):
            tally.check(case, [("crcw-priority", False), MACHINES[number % len(MACHINES)]])
    assert not sorted(missing)
    assert tally.programs["ended, in parallel"] > 0.65 * tally.programs["all"]
    assert all(tally.runs[code] for code in ERRORS)


def test_they_agree_on_programs_that_take_the_fast_paths():
    tally = Tally()
    for number in range(50):
        case, machine = PlainMinded(Random(number).randrange).case(), MACHINES[number % 4]
        tally.check(case, [machine], SETTINGS[number % len(SETTINGS)])
    assert tally.paths["plain loop"] > 15 and tally.paths["pieces"] > 3


def features_of(case):
    outcome = by_reference(pramdsl.parse(case.text), case.inputs, "crcw-priority", False)
    return outcome.get("features", set())


def test_the_model_that_a_run_needs_gives_the_same_result_at_the_same_cost():
    moved = 0
    for number in range(30):
        case = Writer(Random(-number).randrange).case()
        program = pramdsl.parse(case.text)
        for model, simulate in (("crcw-max", False), MACHINES[number % (len(MACHINES) - 2)]):
            _, found = by_engine(program, case.inputs, model, simulate)
            if found.get("needs", model) != model:
                moved += 1
                assert by_engine(program, case.inputs, found["needs"], simulate)[1] == found, case
    assert moved > 15


def test_the_reference_shares_only_the_front_end():
    both = ("comparison", "campaign", "fast_paths", "test_")
    for path in Path(__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom) and not path.name.startswith(both):
                module = getattr(node, "module", None) or node.names[0].name
                assert module == "pramdsl.syntax" or not module.startswith("pramdsl"), path.name
