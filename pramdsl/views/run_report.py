"""The report of a run on a terminal: its outputs, then what it cost and which model it needed."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from pramdsl.api import Result
from pramdsl.diagnostics import Source, Span
from pramdsl.formats.data import counted
from pramdsl.formats.python.outgoing import graph_sets
from pramdsl.interpreter.declarations import says_anything, unchecked
from pramdsl.machine.costs import Cost, StepCost
from pramdsl.machine.ledger import NO_LABEL
from pramdsl.machine.models import find_model
from pramdsl.values import sets
from pramdsl.values.compounds import Graph, Sets
from pramdsl.values.kind import Value
from pramdsl.views.outputs import key_lines, output_lines
from pramdsl.views.terminal import Style, Terminal, shortened, table
from pramdsl.views.titles import title_of

#: How many levels of calls the cost table opens up. JSON has them all.
_LEVELS = 3
_BAR = 10

#: A label, a time, a work, and their style.
_CostRow = tuple[str, str, str, Style]


def report(
    result: Result,
    terminal: Terminal,
    *,
    processors: int | None = None,
    profile: bool = False,
    ensured: bool = False,
) -> str:
    """`processors` adds Brent's time, `profile` the cost by line, and `ensured` the verdict."""
    sections = [
        [_heading(result, terminal)],
        list(_outputs(result, terminal)),
        _steps(result.cost, terminal),
        _profile(result.inputs.program.source, result.cost, terminal) if profile else [],
        _facts(result, terminal, processors, ensured),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _heading(result: Result, terminal: Terminal) -> str:
    sizes = [f", {name} = {size:,}" for name, size in _sizes(result)]
    seed = f", seed {result.seed}" if result.seed else ""
    seed += f", {result.winner} winners" if result.winner not in (None, "random") else ""
    tree = result.inputs.program
    title = terminal.text(title_of(tree) if tree.title else tree.source.name, "bold")
    return title + terminal.text(f" on {find_model(result.model)}{''.join(sizes)}{seed}")


def _sizes(result: Result) -> Iterator[tuple[str, int]]:
    """The whole numbers among the inputs, and the size of each graph and set as it was read."""
    for name, symbol in result.inputs.symbols.items():
        value = result.inputs.values[symbol]
        if isinstance(value, Graph):
            for part, members in zip("VE", graph_sets(value), strict=True):
                yield f"|{part}({name})|", sets.total(members.sizes, 1)
        elif isinstance(value, Sets):
            yield f"|{name}|", sets.total(value.sizes, 1)
        elif type(value) is int:
            yield name, value


def _outputs(result: Result, terminal: Terminal) -> Iterator[str]:
    numbered = []
    for output in (
        each for each in result.inputs.program.outputs if each.name.text in result.values
    ):
        name = output.name.text
        value = result.values[name]
        names = result.names if output.is_graph or output.within else None
        yield from output_lines(name, value, terminal, is_graph=output.is_graph, names=names)
        if result.names and names is None and isinstance(value, Sets | Graph):
            numbered.append(name)
    if result.needs_key:
        yield from key_lines(result.names, terminal)
    if numbered:
        name = numbered[0]
        value = result.values[name]
        declared = (
            f"{name} ⊆ {_universe(value.members)}" if isinstance(value, Sets) else f"graph {name}"
        )
        advice = f"to see the input's names in {name}, declare `Output: {declared}`"
        yield terminal.text(advice, "faint")


def _universe(members: Value) -> str:
    """What a set of these lies within, if their numbers are vertices. `--ensure` checks it."""
    if isinstance(members, Sets):
        inner = _universe(members.members)
        return f"2^{inner}" if inner == "V(G)" else f"2^({inner})"
    if isinstance(members, tuple):
        return " × ".join(
            f"({_universe(p)})" if isinstance(p, tuple) else _universe(p) for p in members
        )
    return "V(G)"


def _steps(cost: Cost, terminal: Terminal) -> list[str]:
    rows: list[_CostRow] = [("", "time", "work", "faint")]
    if any(step.label != NO_LABEL or step.steps for step in cost.steps):
        rows += _step_rows(cost.steps, "", _LEVELS, None)
    rows.append(("total", f"{cost.time:,}", f"{cost.work:,}", "bold"))
    if (price := cost.simulated).time or price.work:
        rows.append(("  of which simulation", f"{price.time:,}", f"{price.work:,}", "plain"))
    return table([[terminal.text(cell, row[3]) for cell in row[:3]] for row in rows], "<>>")


def _step_rows(
    steps: Sequence[StepCost], indent: str, levels: int, caller: str | None
) -> Iterator[_CostRow]:
    """Each step under its caller's. Another procedure's labels stand under its name."""
    style: Style = "plain" if levels == _LEVELS else "faint"
    for procedure, group in groupby(steps, lambda step: step.procedure):
        headed = procedure not in (None, caller)
        if headed:
            yield f"{indent}in {procedure}", "", "", "faint"
        inner = indent + "  " * headed
        for step in group:
            yield inner + step.label, f"{step.time:,}", f"{step.work:,}", style
            if levels > 1:
                yield from _step_rows(step.steps, inner + "  ", levels - 1, procedure)


def _profile(source: Source, cost: Cost, terminal: Terminal) -> list[str]:
    text = terminal.text
    # Where LaTeX was the source, a line's number is that of the file, and its text is as read.
    words = reversed(list(re.finditer(r"\S+", source.text)))
    places = {(span := Span(source, *word.span())).line: span for word in words}
    rows = [[text(heading, "faint") for heading in ("line", "time", "work", "share of work", "")]]
    room = max(terminal.width - len(f"{cost.time:,}{cost.work:,}") - 34, 20)
    for each in cost.lines:
        share = each.work / max(cost.work, 1)
        bar = f"{share:>4.0%} " + text("█" * round(share * _BAR), "accent")
        listing = text(shortened(places[each.line].whole_line.expandtabs(4).rstrip(), room))
        rows.append([str(each.line), f"{each.time:,}", f"{each.work:,}", bar, listing])
    return table(rows, ">>><<")


def _facts(result: Result, terminal: Terminal, processors: int | None, ensured: bool) -> list[str]:
    cost = result.cost
    facts = {
        "processors": f"{cost.processors:,} in the widest step",
        "memory": counted(cost.memory, "cell"),
    }
    if processors:
        facts["Brent"] = f"time {cost.brent(processors):,} on {counted(processors, 'processor')}"
    facts["needs"] = f"{find_model(result.needs)} for this run"
    if ensured:
        facts["Ensure"] = (
            "holds" if result.inputs.program.ensures else "the program has no such line"
        )
        if unchecked(result.warnings):
            facts["Output"] = "checked in part"
        elif says_anything(result.inputs.program) and not result.inputs.program.ensures:
            facts["Output"] = "as declared"
    rows = [[terminal.text(name, "faint"), terminal.text(fact)] for name, fact in facts.items()]
    return table(rows, "<<")
