"""The picture of a run that has no structure for `--draw`: its inputs and outputs as cells."""

from html import escape
from typing import Any

from .evidence import Evidence
from .listings import Listing

#: The opacity of the cell with the greatest number.
_DARKEST = 0.45


def cells(listing: Listing, evidence: Evidence) -> str:
    firsts = {
        each.name.text: [0 if bounds.low.span.text == "0" else 1 for bounds in each.bounds]
        for each in listing.program.tree.inputs
    }
    families = {each.name.text for each in listing.program.tree.inputs if each.kind == "set"}
    sides = (
        ("input", evidence.inputs, firsts),
        ("output", evidence.record["outputs"], evidence.record.get("first_subscripts", {})),
    )
    rows = [
        f"<span>{'' if place else side}</span><b>{escape(name)}</b>"
        f'<div class="{side}">{_drawn(value, starts.get(name, []), name in families)}</div>'
        for side, values, starts in sides
        for place, (name, value) in enumerate(values.items())
    ]
    return "\n".join(['<div class="cells">', *rows, "</div>"])


def _drawn(value: Any, firsts: list[int], holds_sets: bool) -> str:
    """An array is a table under its subscripts. `firsts` are its lowest ones, if it is an array."""
    if len(firsts) not in (1, 2):
        return escape(_text(value, "{}"))
    rows = value if len(firsts) == 2 else [value]
    numbers = [cell for row in rows for cell in row if isinstance(cell, int | float)]
    low, high = min(numbers, default=0), max(numbers, default=0)

    def drawn(cell: Any) -> str:
        is_shaded = isinstance(cell, int | float) and low < high
        shade = _DARKEST * (cell - low) / (high - low) if is_shaded else 0
        text = _text(cell, "{}" if holds_sets else "()")
        return f'<td style="--shade: {shade:.2f}">{escape(text)}</td>'

    def heading(k: int | str) -> str:
        return f"<th>{k}</th>" if len(firsts) == 2 else ""

    lines = [heading(k) + "".join(map(drawn, row)) for k, row in enumerate(rows, firsts[0])]
    width = max(map(len, rows), default=0)
    lines.append(heading("") + "".join(f"<th>{firsts[-1] + k}</th>" for k in range(width)))
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def _text(value: Any, brackets: str) -> str:
    """JSON has lists for both sets and tuples, so the caller says which these are."""
    match value:
        case list():
            return brackets[0] + ", ".join(_text(part, brackets) for part in value) + brackets[1]
        case None:
            return "nil"
        case bool():
            return str(value).lower()
        case float():
            return f"{round(value, 2) + 0:g}"
    return {"inf": "∞", "-inf": "−∞"}.get(str(value), str(value))
