"""Programs, results and messages as HTML for a notebook's output cells.

Notebooks drop style sheets and scripts from untrusted output, so styles are inline, and colours are
ones that read on both light and dark themes. Users' text goes through `_text` or `escape`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape

from pramdsl.api import Program, Result
from pramdsl.diagnostics import Diagnostic, PramError
from pramdsl.machine.costs import StepCost
from pramdsl.machine.models import find_model
from pramdsl.views.listing import html_listing
from pramdsl.views.messages import render, render_all
from pramdsl.views.outputs import output_lines
from pramdsl.views.run_report import report
from pramdsl.views.terminal import Terminal
from pramdsl.views.titles import title_of

_PRE = "margin: 0.4em 0; line-height: 1.35; white-space: pre; overflow-x: auto"
_FAINT = "opacity: 0.65"
_NUMBER = "text-align: right; padding: 0.15em 0.6em"
_PRINTED = 50


def html(subject: Program | Result | Diagnostic) -> str:
    if isinstance(subject, Diagnostic):
        return _message(subject)
    return _result(subject) if isinstance(subject, Result) else _program(subject)


def plain(result: Result) -> str:
    """What a shell without HTML shows for a result: all that `pram run` prints."""
    terminal = Terminal()
    printed = map(terminal.text, _abridged(result.printed))
    return "\n".join([*printed, *render_all(result.warnings, terminal), report(result, terminal)])


def traceback(error: PramError) -> list[str]:
    """What IPython prints for an error that is raised. It takes coloured text, and no HTML."""
    terminal = Terminal(colour=True)
    return [render(each, terminal) for each in (*error.warnings, error)]


def frame(page: str) -> str:
    """A whole page within a cell, where it can run its own scripts and reach nothing else."""
    style = "width: 100%; height: 640px; border: 1px solid #8886"
    attributes = f'title="pram trace" sandbox="allow-scripts" style="{style}"'
    return f'<iframe {attributes} srcdoc="{escape(page)}"></iframe>'


def _text(text: str) -> str:
    return escape(Terminal().text(text))


def _message(diagnostic: Diagnostic) -> str:
    colour = "#d3303f" if isinstance(diagnostic, PramError) else "#b8860b"
    headline, _, rest = escape(render(diagnostic)).partition("\n")
    box = f"{_PRE}; padding: 0.5em 0.8em; border-left: 4px solid {colour}; background: {colour}18"
    return f'<pre style="{box}"><b style="color: {colour}">{headline}</b>\n{rest}</pre>'


def _program(program: Program) -> str:
    listing = html_listing(program.tree.source, "", numbered=True, fragment=True)
    # The listing brings its own light background, so it must not take a dark theme's text colour.
    return f'<div style="color: #111">{listing}</div>' + "".join(map(_message, program.warnings))


def _result(result: Result) -> str:
    tree, cost = result.inputs.program, result.cost
    sizes = "".join(f", {name} = {size}" for name, size in result.sizes.items())
    setting = f"on {find_model(result.model)}{sizes}" + f", seed {result.seed}" * bool(result.seed)
    facts = (
        f"processors {cost.processors:,} · memory {cost.memory:,} · "
        f"needs {find_model(result.needs)} for this run"
    )
    parts = [
        *map(_message, result.warnings),
        f"<p><b>{_text(title_of(tree))}</b> {_text(setting)}</p>",
        _printed(result.printed),
        _outputs(result),
        _costs(result),
        f'<p style="{_FAINT}">{facts}</p>',
    ]
    return f"<div>{''.join(parts)}</div>"


def _abridged(lines: Sequence[str]) -> list[str]:
    remark = [f"… all {len(lines):,} lines are in .printed"] if len(lines) > _PRINTED else []
    return [*lines[:_PRINTED], *remark]


def _printed(lines: Sequence[str]) -> str:
    shown = list(map(_text, _abridged(lines)))
    return f'<pre style="{_PRE}; {_FAINT}">' + "\n".join(shown) + "</pre>" if shown else ""


def _outputs(result: Result) -> str:
    lines = []
    for output in result.inputs.program.outputs:
        name, value = output.name.text, result.values[output.name.text]
        names = result.names if output.is_graph or output.within else None
        found = output_lines(name, value, Terminal(), is_graph=output.is_graph, names=names)
        lines += [line.replace("--json prints", ".outputs has") for line in found]
    return f'<pre style="{_PRE}">' + escape("\n".join(lines)) + "</pre>"


def _costs(result: Result) -> str:
    cost = result.cost

    def row(label: str, time: int, work: int, level: int = 0, style: str = "") -> str:
        share = f"{100 * work / max(cost.work, 1):.1f}%"
        bar = f'<div style="width: {share}; height: 0.7em; background: #4a90d9"></div>'
        return (
            f'<tr style="{style}">'
            f'<td style="text-align: left; padding-left: {0.5 + 1.2 * level}em">{_text(label)}</td>'
            f'<td style="{_NUMBER}">{time:,}</td>'
            f'<td style="{_NUMBER}">{work:,}</td>'
            f'<td style="width: 9em">{bar}</td></tr>'
        )

    rows = [
        row(label, step.time, step.work, level, _FAINT if level else "")
        for level, label, step in _steps(cost.steps, 0, None)
    ]
    rows.append(row("total", cost.time, cost.work, style="font-weight: bold"))
    if cost.simulated.time or cost.simulated.work:
        rows.append(row("of which simulation", cost.simulated.time, cost.simulated.work, 1))
    head = "<tr><th></th><th>time</th><th>work</th><th>share of work</th></tr>"
    return f"<table><thead>{head}</thead><tbody>{''.join(rows)}</tbody></table>"


def _steps(
    steps: Sequence[StepCost], level: int, caller: str | None
) -> Iterator[tuple[int, str, StepCost]]:
    for step in steps:
        is_own = step.procedure in (None, caller)
        yield level, step.label if is_own else f"{step.procedure}: {step.label}", step
        yield from _steps(step.steps, level + 1, step.procedure)
