"""Calls and returns. All the processors that reach a call make it together."""

from typing import NamedTuple

from pramdsl.syntax import nodes
from tests.reference import charges, expressions, memory, new_arrays, news, slices, statements, text
from tests.reference.influence import union
from tests.reference.machine import ALWAYS, UNSET, Array, Model, Processor, Variable, grouped


class Argument(NamedTuple):
    """A new variable for each caller, and the date of their values."""

    variables: list
    date: float


def call(run, node, group):
    """Gives a `Variable` with each processor's result."""
    with news.rejoining(run, group):
        results, group[0].dates[id(node)] = invoke(run, group, *prepared(run, node, group))
    return results


def note_recursion(run, node, group):
    """Warn if these processors recurse only after others have done so and returned."""
    history, callers = group[0].caller.history, {processor.caller for processor in group}
    earlier, returns = history.get("recursion") or (callers, 0)
    if returns < history["returns"] and not earlier & callers and is_in_main_file(run, node):
        run.warn("serial-branches", node.span.line)
    history["recursion"] = callers, history["returns"]


def is_in_main_file(run, node):
    return node.span.source is run.tree.source


def prepared(run, node, group):
    """The procedure that is meant, and its arguments."""
    if text.leads_to(run.procedures, [node.callee], group[0].procedure):
        note_recursion(run, node, group)
    (procedure, *_), _, influences, date = expressions.traced(run, node.callee, group)
    news.decide(run, group, date, influences)
    run.step_if_cells_are_read(node.arguments, group)
    run.machine.turn(node, len(group))
    return procedure, [argument(run, each, group) for each in node.arguments]


def argument(run, node, group):
    passed = expressions.traced(run, node, group, only_named=True)
    variables = list(map(Variable, *passed[:3]))
    if (name := text.named(node)) and not all(map(memory.is_scalar, passed.values)):
        for caller, variable in zip(group, variables, strict=True):
            variable.holder = caller.variable(name.symbol).holder
    return Argument(variables, passed.date)


def invoke(run, group, procedure, arguments):
    """Run a procedure's body. Gives each processor's result, and the date of them all."""
    callees, dates = [Processor(caller, procedure) for caller in group], {}
    history = {"returns": 0, "decided": run.decided}
    for callee in callees:
        callee.dates, callee.history = dates, history
    run.declare(callees, procedure.variables)
    for parameter, passed in zip(procedure.parameters, arguments, strict=True):
        run.define(callees, parameter.symbol, *passed)
    for shape in procedure.shapes:
        run.meet(shape, callees)
        slices.bind(run, shape, callees)
    given = [variable.value for passed in arguments for variable in passed.variables]
    owned = [callees[0].variable(symbol).declaration for symbol in procedure.variables]
    owned += [a.declaration for a in given if isinstance(a, Array) and not a.declaration.is_held]
    for declaration in owned:
        declaration.is_held = True
    machine = run.machine
    before = machine.granted, machine.broadcasting
    if procedure.model:
        machine.granted, machine.broadcasting = Model(procedure.model.value), False
    try:
        with news.rejoining(run, callees):
            statements.block(run, procedure.body, callees)
    finally:
        machine.granted, machine.broadcasting = before
    for declaration in owned:
        declaration.is_held = False
    results, date = [callee.result for callee in callees], dates.get("result", ALWAYS)
    arrays = [result.value for result in results if isinstance(result.value, Array)]
    if len(arrays) == len(results):
        ranks = [callee.returned_at for callee in callees]
        arrays = new_arrays.of_one_kind(run, arrays, ALWAYS, ranks)
        for result, array in zip(results, arrays, strict=True):
            result.value = array
    return results, date


def give_result(run, node, group):
    if group[0].caller is not group[0]:
        write_result(run, node, group)
    elif node.value:
        run.step_if_cells_are_read([node.value], group)
        found = expressions.traced(run, node.value, group)
        note_date(run, group, max(news.date_of_operand(run, node.value, group), run.decided))
        results = as_results(run, group, found.values)
        for processor, result, known, influence in zip(group, results, *found[1:3], strict=True):
            processor.result = Variable(result, known, influence | processor.control)
            processor.returned_at = -run.effort
    group[0].caller.history["returns"] += 1


def note_date(run, group, date):
    dates = group[0].dates
    dates["result"] = max(dates.get("result", ALWAYS), date)


def as_results(run, group, values):
    """Only the decisions within the call count as choosing what it returns."""
    is_chosen = run.decided > group[0].caller.history["decided"]
    return slices.chosen(run, values, run.decided if is_chosen else ALWAYS)


def redate(processor, date):
    if isinstance(array := processor.result.value, Array):
        processor.result.value = slices.dated(array, date)


def write_result(run, node, group):
    """In a pardo the result is a cell, which belongs to the processor that made the call."""
    run.features.add("return in a pardo")
    run.step(group)
    found = expressions.traced(run, node.value or nodes.Constant(node.span, 0), group)
    cells = [processor.caller.result for processor in group]
    results = as_results(run, group, found.values)
    winners = run.machine.write(group, cells, results, lambda: charges.sort([len(group)]))
    for cell, rows in grouped(cells).items():
        cell.value, cell.known = winners[cell] if node.value else UNSET, False
        cell.influence = union(found.influences[row] | group[row].control for row in rows)
    run.influence.observe(cell.influence for cell in winners)


def pass_up_returns(group, processors):
    """Those who started a pardo stop if one of their processors has returned."""
    starters = set(group)
    for processor in processors:
        if isinstance(processor.left_by, nodes.Return):
            next(p for p in processor.lineage() if p in starters).left_by = processor.left_by


def test_result(run, group):
    """The step in which they find that out."""
    run.step(group)
    if len(statements.running(group)) < len(group):
        note_date(run, group, run.machine.latest)
    for processor in group:
        redate(processor, run.machine.latest)
    influences = [processor.caller.result.influence for processor in group]
    news.decide(run, group, run.machine.latest, influences)
