"""Makes half-typed text readable, so that its names can still be found.

A faulty line keeps the longest beginning that can be finished, and with it its variables:

    for i := 1 to n pardo B[i] := F(A[i], +      for i := 1 to n pardo B[i] := F(A[i], 0)

Only the ends of lines change, so all that is kept stays on its line and in its column.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

from attrs import evolve

from pramdsl.api import DEFAULT_LIMITS
from pramdsl.diagnostics import PramError, Source, Span
from pramdsl.syntax.scan.cursor import BOUNDARIES, HEADED, spelling
from pramdsl.syntax.scan.scanner import as_written, scan

Read = TypeVar("Read")

#: A text with more faults than this is no program yet, and mending it would keep the user waiting.
_MOST_FAULTS = 12
#: How many tokens before a fault the line may be cut.
_MOST_CUTS = 12
#: What a line becomes if none of it can stay. The lines below it may need a header above them.
_STAND_INS = ("", "skip", "if 0")


def despite_faults(read: Callable[[Source], Read], source: Source) -> Read | None:
    """Read the text, mended as far as that is needed. None if nothing helps."""
    try:
        return read(source)
    except PramError as error:
        fault = error.span
    for _ in range(_MOST_FAULTS):
        if not fault or fault.source.name != source.name:
            break
        later: list[Span] = []
        for mended in _candidates(fault):
            try:
                return read(mended)
            except PramError as error:
                later += filter(None, [error.span])
            # A fault on the next line may come of the mending, but one further down is its own.
            if later and later[-1].line > fault.line + 2:
                break
        fault = _furthest(later, fault)
    return None


def _furthest(later: list[Span], fault: Span) -> Span | None:
    """The fault to go on from. If no mending got past this one, the text now ends above it."""
    if beyond := [span for span in later if span.line > fault.line]:
        return max(beyond, key=lambda span: span.line)
    above = evolve(fault.source, text=fault.source.text[: fault.start - fault.column + 1].rstrip())
    return Span(above, len(above.text), len(above.text))


def _candidates(fault: Span) -> Iterator[Source]:
    source, start = fault.source, fault.start - fault.column + 1
    # A line that stops at an operator or a comma runs on into the next, which takes the blame.
    above = len(source.text[:start].rstrip())
    cuts = [] if _is_whole(source, above) else _cuts(Span(source, above, above))[:2]
    for cut in (*cuts, *_cuts(fault)):
        yield from (_with_end(source, cut, ending) for ending in _endings(source, cut))
    margin = start + len(fault.whole_line) - len(fault.whole_line.lstrip())
    yield from (_with_end(source, margin, stand_in) for stand_in in _STAND_INS)


def _cuts(fault: Span) -> list[int]:
    """The ends of the tokens up to a fault, and of the last ones, which may only lack a bracket."""
    start = fault.start - fault.column + 1
    tokens = (each for each in as_written(Source("", fault.whole_line)) if each.kind != "COMMENT")
    ends = [start + token.end for token in tokens]
    return sorted({*ends[-3:], *(end for end in ends if end <= fault.end)})[::-1][:_MOST_CUTS]


def _is_whole(source: Source, end: int) -> bool:
    return scan(Source("", source.text[:end] + "\n"), DEFAULT_LIMITS).last == "NEWLINE"


def _endings(source: Source, cut: int) -> Iterator[str]:
    """What may finish a statement that stops here: an operand, its brackets, and a block."""
    cursor = scan(Source("", source.text[:cut]), DEFAULT_LIMITS)
    if cursor.last in BOUNDARIES:
        yield from ("", " skip")
        return
    operand = "" if cursor.after_operand or cursor.last == "TEXT" else " 0"
    ending = operand + "".join(spelling(level.closer) for level in reversed(cursor.levels))
    if cursor.head in ("procedure", *HEADED):
        yield f"{ending}: skip"
    yield ending


def _with_end(source: Source, cut: int, ending: str) -> Source:
    """The text with this in place of the rest of a line."""
    _, line_end, below = source.text[cut:].partition("\n")
    return evolve(source, text=source.text[:cut] + ending + line_end + below)
