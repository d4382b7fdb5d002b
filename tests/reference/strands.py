"""Strands, and branches that are charged as strands.

They run one after the other, each on a clock that is set back to the time of the fork.
"""

from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from pramdsl.syntax import nodes
from tests.reference import calls, charges, footprints, lockstep, statements, text
from tests.reference.footprints import Footprints
from tests.reference.machine import ALWAYS
from tests.reference.values import Fault


class Course(NamedTuple):
    """What one strand has added to the run, and how it left the clocks."""

    widths: list
    simulated: tuple
    latest: int
    decided: float
    steps: int
    growth: int
    #: When it last wrote to each variable or array.
    written: dict
    #: The `halt` or the unset cell that ended it early, if any.
    end: Exception | None


def course_of(run, task, follows_fault=False):
    """Run a task, and set the clocks back. Any fault may be due to one that it follows."""
    machine, influence, end = run.machine, run.influence, None
    before = machine.widths, machine.simulated, machine.now, machine.latest, run.decided
    steps, growth, turns, changes = (
        influence.steps,
        influence.growth,
        machine.turns,
        len(run.changed),
    )
    machine.widths, machine.simulated, machine.turns = [], (0, 0), dict(turns)
    try:
        task()
    except (statements.Halted, Fault) as stop:
        if isinstance(stop, Fault) and stop.codes != {"unset-cell"} and not follows_fault:
            raise
        end = stop
    added = influence.steps - steps, influence.growth // growth
    written = {declaration: declaration.written for declaration in run.changed[changes:]}
    clocks = machine.latest, run.decided
    course = Course(machine.widths, machine.simulated, *clocks, *added, written, end)
    machine.widths, machine.simulated, machine.now, machine.latest, run.decided = before
    influence.steps, influence.growth, machine.turns = steps, growth, turns
    for declaration in written:
        declaration.written = min(declaration.written, machine.latest)
    return course


def join(run, courses):
    """Their widths add step by step. The price of simulation is timed on the first longest."""
    machine, longest = run.machine, max(courses, key=lambda course: len(course.widths))
    machine.spend(charges.together(course.widths for course in courses))
    machine.note_simulated(longest.simulated[0], sum(course.simulated[1] for course in courses))
    machine.latest = max(course.latest for course in courses)
    run.influence.steps += max(course.steps for course in courses)
    run.influence.growth *= max(course.growth for course in courses)
    for declaration, time in (pair for course in courses for pair in course.written.items()):
        declaration.written = max(declaration.written, time)


def side_by_side(run, prints, tasks):
    """Each task comes with the numbers of the strands that it is a part of."""
    courses = []
    for numbers, task in tasks:
        if prints.ends.keys().isdisjoint(numbers):
            prints.strand = numbers[0]
            courses.append(course := course_of(run, task, bool(first_fault(prints))))
            prints.ends |= dict.fromkeys(numbers if course.end else (), course.end)
    if courses:
        join(run, courses)


@contextmanager
def watching(run):
    run.forks.append(prints := Footprints())
    try:
        yield prints
    finally:
        run.forks.pop()


def execute(run, node, group):
    units = lockstep.units(run, group[0].procedure, node.strands)
    with watching(run) as prints:
        tasks = [(list(unit), partial(run_unit, run, prints, unit, group)) for unit in units]
        try:
            side_by_side(run, prints, tasks)
        except Fault as fault:
            if lines := prints.racing_lines(run.machine.model):
                raise Fault("race", *fault.codes, lines=lines | fault.lines) from None
            raise first_fault(prints) or fault from None
    if lines := run.machine.on_every_model(prints.racing_lines):
        raise Fault("race", lines=lines)
    if fault := first_fault(prints):
        raise fault
    pay_for_reading_together(run.machine, prints.read_together())
    if prints.ends:
        raise statements.Halted


def first_fault(prints):
    return next((end for end in prints.ends.values() if isinstance(end, Fault)), None)


def run_unit(run, prints, unit, group):
    """A unit is one strand, or several that call one procedure."""
    first, *others = unit.values()
    if others or first.is_spawned:
        lockstep.execute(run, prints, unit, group)
    else:
        statements.block(run, first.body, group)


def pay_for_reading_together(machine, cells):
    match machine.on_every_model(lambda model: footprints.verdict(model, cells)):
        case "conflict":
            raise Fault("read-conflict", lines={read.line for reads in cells for read in reads})
        case "simulated":
            machine.pay([len(cells)])
        case "queued":
            machine.spend([len(cells)])


# Branches that both recurse


def both_recurse(run, procedure, *sides):
    return all(text.leads_to(run.procedures, side, procedure) for side in sides)


def with_else(run, procedure, body):
    """After a `then` that always returns, the rest of the block is its `else`."""
    for position, node in enumerate(body if procedure else ()):
        if isinstance(node, nodes.If) and always_returns(node.then):
            whole = nodes.If(
                node.span, node.condition, node.then, node.otherwise + body[position + 1 :]
            )
            if both_recurse(run, procedure, whole.then, whole.otherwise):
                return *body[:position], whole
    return body


def always_returns(body):
    if body and isinstance(body[-1], nodes.If):
        return always_returns(body[-1].then) and always_returns(body[-1].otherwise)
    return bool(body) and isinstance(body[-1], nodes.Return)


def branch(run, group, then, otherwise):
    """Run the two sides as strands, and let their times add if they turn out not to be."""
    machine, dates = run.machine, group[0].dates
    with watching(run) as prints:
        history = group[0].caller.history
        before = history.get("recursion")
        first = course_of(run, then)
        history["recursion"] = before
        if first.end:
            join(run, [first])
            raise first.end
        earlier, changes = dict(dates), len(run.dated)
        dates.clear()
        going = statements.running(group)
        prints.strand = 1
        second = course_of(run, otherwise)
    cells, has_race = prints.read_together(), bool(prints.racing_lines(machine.model))
    if second.end or machine.on_every_model(
        lambda m: has_race or footprints.verdict(m, cells) != "free"
    ):
        join(run, [first])
        join(run, [second._replace(latest=second.latest + len(first.widths))])
        if second.end:
            raise second.end
        run.warn("serial-branches")
        for declaration in first.written | second.written:
            declaration.written = machine.latest
        for declaration in run.dated[changes:]:
            declaration.date = ALWAYS if declaration.date == ALWAYS else machine.latest
        for processor in going:
            if getattr(processor.result.value, "since", ALWAYS) != ALWAYS:
                calls.redate(processor, machine.latest)
        dates |= {key: machine.latest for key, date in dates.items() if date != ALWAYS}
    else:
        run.features.add("branches as strands")
        join(run, [first, second])
    dates |= {key: max(date, dates.get(key, ALWAYS)) for key, date in earlier.items()}
    run.decided = max(first.decided, second.decided)
