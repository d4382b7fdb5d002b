"""Runs one program on the engine and on the reference, and says whether they agree.

A run that ends is compared on its outputs, time, work, widest step, time on three processors,
price of simulation, `needs` and the lines that draw `WARNINGS`. The engine's time and work must
also reach the lower bounds of `influence.py`. A run that fails is compared on the error's code and
line, and a conflict within one reference also on how many processors met and which two are named.

A run that takes a plain loop or pieces must also report all the same as one that takes neither.
Between the engine and the reference, this is left out:

- The figure for memory, the tables by label and by line, other warnings, and all wording.
- Which code is reported when processors fail in different ways within one operation, or when a
  strand fails after a race.
- Which of the racing accesses, or of the reads that strands have in common, an error points at.
- A run whose outcome is `Open`: the seed picks among unequal writes, or floats round. The engine
  must then still give a result or a `PramError`. A run too long for the reference is skipped.
- The last digits of `exp`, `ln`, `sin` and `cos`, whose results the programs round.
- Spellings that the resolver turns into other nodes, such as `Σ`, `const` and `repeat k times`.
"""

import json
import traceback

import pramdsl
from pramdsl.limits import Limits
from pramdsl.syntax import nodes
from tests.reference import fast_paths, text
from tests.reference.evaluator import EFFORT, Run
from tests.reference.values import Fault, Open, TooLarge

#: Above what the reference takes on, so that an engine that loops is soon stopped.
LIMITS = Limits(steps=20_000, processors=10_000_000, cells=10_000_000)
WARNINGS = ("branch-order", "lost-update", "serial-branches")


class Disagreement(AssertionError):
    pass


def compare(program, inputs, model, simulate=False, effort=EFFORT, setting=fast_paths.OFF):
    """The reference's outcome, with the fast paths that the engine took under the `setting`.

    Raises `Disagreement` if the engine's is another.
    """
    expected = by_reference(program, inputs, model, simulate, effort)
    if "skipped" in expected:
        return expected
    try:
        with fast_paths.lowered(setting) as taken:
            record, found = by_engine(program, inputs, model, simulate)
        if taken - {"wide columns"}:
            with fast_paths.lowered(fast_paths.OFF):
                plainly = by_engine(program, inputs, model, simulate)[0]
            assert record == plainly, f"\nwith {taken}: {record}\nwithout: {plainly}"
    except Exception:
        raise Disagreement(f"on {model}, {simulate=}:\n{traceback.format_exc()}") from None
    if not agree(expected, found):
        names = [name for name in found if found[name] != expected.get(name)]
        stated = {name: value for name, value in expected.items() if name != "features"}
        differences = {name: found[name] for name in names}
        raise Disagreement(f"on {model}, {simulate=}:\nreference {stated}\nengine {differences}")
    return expected | {"paths": taken}


def by_engine(program, inputs, model, simulate):
    """All that the run reports, and the part of it that the reference also has."""
    try:
        result = program.run(inputs, model=model, simulate=simulate, limits=LIMITS)
        record = result.to_json()
    except pramdsl.PramError as error:
        details = error.to_json()
        details["processors"] = [plain([*p.values()]) for p in details.get("processors", ())]
        return details, details
    cost, outputs = result.cost, record["outputs"]
    return (json.dumps(record), cost), {
        # As text, so that 1, 1.0 and true differ.
        "outputs": {name: json.dumps(plain(value)) for name, value in outputs.items()},
        "time": cost.time,
        "work": cost.work,
        "processors": cost.processors,
        "time on 3": cost.brent(3),
        "simulated": (cost.simulated.time, cost.simulated.work),
        "needs": result.needs,
        "warned": {(w.code, w.span.line) for w in result.warnings if w.code in WARNINGS},
    }


def plain(value):
    """JSON in which a graph is the pair of its vertices and its edges."""
    if isinstance(value, dict):
        return [value["vertices"], value["edges"]]
    return [plain(part) for part in value] if isinstance(value, list) else value


def by_reference(program, inputs, model, simulate, effort=EFFORT):
    run = Run(program.tree, model, simulate, effort)
    try:
        outputs = run.outputs(inputs)
    except Fault as fault:
        return {"codes": fault.codes, "lines": fault.lines, "details": fault.details}
    except Open as reason:
        return {"open": str(reason)}
    except TooLarge:
        return {"skipped": True}
    machine = run.machine
    return {
        "outputs": {name: json.dumps(value) for name, value in outputs.items()},
        "time": len(machine.widths),
        "work": sum(machine.widths),
        "processors": max(machine.widths, default=0),
        "time on 3": sum(max(-(-width // 3), 1) for width in machine.widths),
        "simulated": machine.simulated,
        "needs": machine.needs,
        "warned": run.warned,
        "least": {
            "time": run.influence.least_time(machine.model),
            "work": run.influence.least_work(references(program.tree)),
        },
        "features": run.features,
    }


def references(tree):
    return sum(isinstance(node, nodes.Name) for node in text.parts(tree))


def beats_a_bound(expected, found):
    return any(found[name] < least for name, least in expected["least"].items())


def agree(expected, found):
    if "open" in expected:
        return True
    if "codes" in expected:
        return (
            found.get("code") in expected["codes"]
            and (not expected["lines"] or found["line"] in expected["lines"])
            and all(found.get(name) == value for name, value in expected["details"].items())
        )
    if "code" in found or beats_a_bound(expected, found):
        return False
    return all(value == expected[name] for name, value in found.items())
