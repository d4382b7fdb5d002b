"""What `pram verify` prints."""

import json
from collections.abc import Iterator
from textwrap import wrap

from pramdsl.experiments.instances import Instances, Subject
from pramdsl.experiments.verify.search import Verification
from pramdsl.experiments.verify.trial import Counterexample
from pramdsl.formats.data import counted
from pramdsl.interpreter.declarations import says_anything
from pramdsl.syntax import nodes
from pramdsl.views.messages import render
from pramdsl.views.terminal import Terminal

#: The most characters of one input's value to show. The command and the JSON have it whole.
_LONGEST_VALUE = 1000


def success(found: Verification, instances: Instances, terminal: Terminal) -> str:
    """The report of a search that found nothing."""
    text, subject = terminal.text, instances.subject
    lines = [text("Interrupted.", "warning")] if found.interrupted else []
    headline = f"No counterexample in {counted(found.trials, 'trial')}"
    if not found.trials:
        return "\n".join([*lines, text("No trial had finished.")])
    sizes = f", with n from {found.smallest} to {found.largest}" * instances.composer.can_grow + "."
    lines.append(text(headline, "plain" if found.interrupted else "good") + text(sizes))
    inputs = ", ".join(found.generators) + ", inferred from Input" * instances.inferred
    rows = {"inputs": inputs + "; also in extreme shapes" * bool(found.shaped)}
    if found.winners:
        rows["winners"] = ", ".join(["random", *found.winners])
    rows["checked"] = "; ".join(_checks(found, subject))
    if found.unchecked or not (found.outputs or subject.program.tree.ensures):
        rows["unchecked"] = _unchecked(found, subject.program.tree)
    if found.assumed:
        rows["assumed"] = "; ".join(found.assumed.values())
    if found.refused:
        rows["refused"] = f"{counted(found.refused, 'trial')} found no input that meets Require"
    if found.skipped:
        rows["skipped"] = f"{counted(found.skipped, 'run')} needed too many processors or cells"
    lines += [text(f"  {name:<10}", "faint") + text(value) for name, value in rows.items()]
    return "\n".join(lines)


def _checks(found: Verification, subject: Subject) -> Iterator[str]:
    tree = subject.program.tree
    if tree.ensures:
        yield f"{', '.join(found.ensured)} by Ensure" if found.ensured else "Ensure"
    if found.compared:
        some = f" in {counted(found.comparisons, 'trial')}" * (found.comparisons < found.trials)
        yield f"{', '.join(found.compared)} against {found.reference}{some}"
    model = (subject.model or subject.program.model).upper()
    yield "the declarations, " * says_anything(tree) + f"the {model} model and run-time faults"


def _unchecked(found: Verification, tree: nodes.Program) -> str:
    names = ", ".join(found.unchecked) or "the results"
    if tree.ensures:
        return f"{names}, which no Ensure line mentions"
    return f"{names}, because the program has no Ensure line"


def counterexample(found: Verification, instances: Instances, terminal: Terminal) -> str:
    """The report of a failure: its input, its message, and the commands that show it again."""
    failure, text = found.failure, terminal.text
    assert failure and found.command and found.trace_command
    how = "not fully shrunk, because of the interruption" if found.interrupted else "shrunk"
    lines = [text("Counterexample", "error") + text(f" in trial {found.trials}, {how}:"), ""]
    lines += [text(line) for line in _inputs(failure, terminal.width)]
    lines += ["", render(failure.error, terminal), ""]
    lines += [text(remark) for remark in _remarks(failure, instances)]
    lead = "To reproduce it, compare:" if failure.wavers else "To reproduce it:"
    lead = "To see this output:" if failure.error.code == "mismatch" else lead
    # The command that runs it comes last, where a script finds it.
    for heading, command in ("To step through it:", found.trace_command), (lead, found.command):
        lines += [text(heading), *("  " + text(line, "accent") for line in command.split("\n"))]
    return "\n".join(lines)


def _inputs(failure: Counterexample, width: int) -> Iterator[str]:
    for name, value in failure.case.inputs.items():
        graph = isinstance(value, dict)
        parts = {f"V({name})": value["vertices"], f"E({name})": value["edges"]} if graph else {}
        parts |= {"weights": value["weights"]} if graph and "weights" in value else {}
        for label, part in (parts or {name: value}).items():
            shown = json.dumps(part).replace("null", "nil").replace('"inf"', "∞")
            shown = shown if len(shown) <= _LONGEST_VALUE else shown[:_LONGEST_VALUE] + " …"
            lead = f"  {label} = "
            yield from wrap(shown, width, initial_indent=lead, subsequent_indent=" " * len(lead))


def _remarks(failure: Counterexample, instances: Instances) -> Iterator[str]:
    case, rival = failure.case, None if failure.wavers else failure.rival
    if rival and rival.winner != case.winner:
        yield f"The failure depends on who wins a write: --winner {rival.winner} passes."
    elif rival:
        seeds = f"seed {rival.seed} gives another result than seed {case.seed}"
        yield f"The failure depends on chance: {seeds}."
    if instances.inferred and not instances.subject.program.tree.requires:
        yield "If the program is not meant for such an input, add a Require or an Instances line."
