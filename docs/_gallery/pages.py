"""The pages and their indexes, in MyST Markdown."""

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import PurePosixPath
from typing import Any

from .cells import cells
from .evidence import ATTEMPTS, SIZE, Evidence
from .listings import Listing

#: The heading of each folder of programs/, in the index's order. Any other goes by its name.
_HEADINGS = {"textbook": "Textbook algorithms", ".": "From papers", "as_printed": "As printed"}
#: Below this size, a fit cannot tell n from a high power of log n, so a page gives no verdict.
_SMALL = 256


def library_page(listing: Listing) -> str:
    return _page(listing, _prose(listing.opening), *_listing(listing))


def program_page(listing: Listing, evidence: Evidence) -> str:
    name, stem = listing.name, PurePosixPath(listing.name).name
    if evidence.has_sample:
        run = f"pram run {name} --input sample"
    else:
        run = f"pram gen --for {name} -n {SIZE} | pram run {name} --input -"
    if evidence.is_drawn:
        about = "The input, and what the program made of it"
        picture = _fence(f"{{image}} {stem}.picture.svg", f":alt: {about}\n:class: picture")
    else:
        picture = _fence("{raw} html", cells(listing, evidence))
    trace = (
        f'<p>Step through that run here, or <a href="{stem}.trace.html">on a page of its own</a>.'
        f'</p>\n<div class="trace"><iframe src="{stem}.trace.html" title="The trace of {stem}"'
        ' loading="lazy"></iframe></div>'
    )
    if evidence.growth:
        ending = _growth(listing, evidence.growth, evidence.options or [])
    else:
        ending = [
            "## Counterexample",
            "The [errata](/errata.md) explain the fault. A wrong program's growth is not measured.",
            _fence("console", f"$ pram verify {name}\n{evidence.counterexample}"),
        ]
    return _page(
        listing,
        _prose(listing.opening),
        *_listing(listing),
        "## A run",
        picture,
        _fence("console", f"$ {run}\n{evidence.report}"),
        "## Trace",
        _fence("{raw} html", trace),
        *ending,
    )


def _page(listing: Listing, *parts: str) -> str:
    title = listing.name if listing.is_faulty else PurePosixPath(listing.name).name
    notes = ["## Notes", _prose(listing.notes)] if listing.notes else []
    return "\n\n".join([f"# {title}", *parts, *notes]) + "\n"


def _listing(listing: Listing) -> list[str]:
    """The code under the line numbers that messages give, and links to the files that it uses."""
    first, code = listing.code
    parts = [_fence("{code-block} pram", f":lineno-start: {first}\n\n{code}")]
    lines = re.findall(r"^use ([\w, ]+)", code, re.MULTILINE)
    names = [name for line in lines for name in re.findall(r"\w+", line)]
    if names:
        parts.append(f"It uses {', '.join(_link_from(listing, name) for name in names)}.")
    return parts


def _link_from(listing: Listing, used: str) -> str:
    """As `use` does, look beside the file, then among the programs, then in the library."""
    root = listing.path.parents[listing.name.count("/")]
    for name in PurePosixPath(listing.name).with_name(used), used, f"lib/{used}":
        if (root / f"{name}.pram").exists():
            return f"[{used}]({'../' * listing.name.count('/')}{name}.md)"
    return f"`{used}`"


def _growth(listing: Listing, growth: dict[str, Any], options: list[str]) -> list[str]:
    stem, rows = PurePosixPath(listing.name).name, growth["rows"]
    about = "Measured and claimed time and work, and the speed-up on p processors"
    sizes = f"On typical inputs from n = {rows[0]['n']:,} to {rows[-1]['n']:,}"
    if not growth["claim"]:
        finding = f"{sizes}, these are the costs. The program makes no claim."
    elif _is_small(growth):
        finding = (
            f"{sizes}, it is **too early to tell** whether the claim holds. At such sizes a power"
            " of log n looks like n, so the verdict in the plot speaks only for the sizes shown."
        )
    else:
        finding = f"{sizes}, the verdict on the claim is **{growth['verdict']}**."
    reasons = [
        f"- {measure.capitalize()} O({_escaped(part['bound'])}): {_escaped(part['reason'])}."
        for measure, part in growth["claim"].items()
    ]
    method = (
        "These are counts of PRAM steps on typical inputs only, with no search for a worst case."
        f" `pram scale {listing.name}` [makes that search](/claims.md)."
    )
    if options != ATTEMPTS[0]:
        method += " A quicker measurement showed a rise, so this one was given more effort."
    return [
        "## Growth",
        _fence(f"{{image}} {stem}.growth.svg", f":alt: {about}\n:width: 100%"),
        finding,
        "\n".join(reasons),
        _fence("console", f"$ pram scale {listing.name} {' '.join(options)} --plot growth.svg"),
        method,
    ]


def _is_small(growth: dict[str, Any]) -> bool:
    """A violation has lasted through every attempt, and so stands at any size."""
    return bool(growth["rows"][-1]["n"] < _SMALL and growth["verdict"] != "violated")


def _verdict(growth: dict[str, Any] | None) -> str:
    if not growth:
        return "not measured"
    verdict = "too early" if _is_small(growth) else growth["verdict"]
    return f"{verdict}, n ≤ {growth['rows'][-1]['n']:,}"


def program_index(programs: Sequence[tuple[Listing, Evidence]], folder: str) -> str:
    def group(pair: tuple[Listing, Evidence]) -> tuple[int, str]:
        name = str(PurePosixPath(pair[0].name).parent)
        return [*_HEADINGS, name].index(name), name

    ordered, parts = sorted(programs, key=group), []
    for (_, name), members in groupby(ordered, group):
        rows = ["| Program | Model | Claim | On typical inputs |", "|---|---|---|---|"]
        rows += [_row(listing, evidence, folder) for listing, evidence in members]
        parts += [f"## {_HEADINGS.get(name, name)}", "\n".join(rows)]
    return "\n\n".join([_toctree([listing for listing, _ in ordered], folder), *parts]) + "\n"


def _row(listing: Listing, evidence: Evidence, folder: str) -> str:
    claim = listing.program.tree.claim
    columns = (
        _link(listing, folder),
        listing.program.model.upper().replace("-", "\N{NO-BREAK SPACE}"),
        _escaped(" ".join(claim.text.split())) if claim else "",
        _verdict(evidence.growth).replace(" ", "\N{NO-BREAK SPACE}"),
    )
    return f"| {' | '.join(columns)} |"


def library_index(library: Sequence[Listing], folder: str) -> str:
    links = ", ".join(_link(listing, folder) for listing in library)
    return f"{links}\n\n{_toctree(library, folder)}\n"


def _link(listing: Listing, folder: str) -> str:
    return f"[{PurePosixPath(listing.name).name}]({folder}/{listing.name}.md)"


def _toctree(listings: Sequence[Listing], folder: str) -> str:
    return _fence("{toctree}", "\n".join([":hidden:\n", *(f"{folder}/{it}" for it in listings)]))


def _fence(kind: str, text: str) -> str:
    return f"```{kind}\n{text.rstrip()}\n```"


def _prose(comments: list[str]) -> str:
    """A bare `//` ends a paragraph, and `- ` or `1. ` starts an item of a list."""
    text = "\n".join(line.removeprefix("//").strip() for line in comments)
    return _escaped(re.sub(r"(?<=.)\n(?!\n|- |\d\. )", " ", text))


def _escaped(text: str) -> str:
    """Formulas have stars and brackets that are no Markdown. Words in backticks stay code."""
    return re.sub(r"(`[^`]*`)|[\\*_\[\]<>|&]", lambda found: found[1] or f"\\{found[0]}", text)
