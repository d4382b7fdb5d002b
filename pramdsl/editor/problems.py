"""The errors and warnings of a buffer, as `pram check` finds them, each at a place in its text."""

from pathlib import Path

from attrs import frozen

from pramdsl.api import DEFAULT_LIMITS
from pramdsl.diagnostics import Diagnostic, Note, PramError, Span
from pramdsl.editor.buffer import Buffer
from pramdsl.syntax.loader import first_line
from pramdsl.syntax.prose import further_errors


@frozen
class Problem:
    code: str
    is_error: bool
    span: Span
    #: The message, and below it the hint.
    text: str
    notes: tuple[Note, ...]


def problems_of(buffer: Buffer) -> list[Problem]:
    outcome = buffer.outcome
    errors = []
    if isinstance(outcome, PramError):
        errors = [outcome, *further_errors(outcome, DEFAULT_LIMITS)]
    return [_placed(each, buffer) for each in (*errors, *outcome.warnings)]


def _placed(fault: Diagnostic, buffer: Buffer) -> Problem:
    """A fault of a used file stands at the name that brings it in, and links to its own place."""
    is_error, span = isinstance(fault, PramError), fault.span
    text = "\n".join(filter(None, (fault.message, fault.hint)))
    notes = tuple(note for note in fault.notes if _is_in_a_file(note.span, buffer))
    if span and buffer.owns(span):
        return Problem(fault.code, is_error, span.written, text, notes)
    if use := next((each for each in buffer.uses if each.leads_to(fault.file)), None):
        place = Path(fault.file or "").name + f", line {fault.line}" * bool(fault.line)
        notes = (Note(fault.message, span), *notes) if span else notes
        return Problem(fault.code, is_error, use.span, f"in {place}: {text}", notes)
    # What is left concerns the file as a whole, such as a line that it lacks.
    start = next((token.start for token in buffer.tokens if token.kind != "COMMENT"), 0)
    opening = first_line(Span(buffer.source, start, len(buffer.source.text)))
    return Problem(fault.code, is_error, opening, text, notes)


def _is_in_a_file(span: Span, buffer: Buffer) -> bool:
    """A line that was only assumed is not, and an editor could not open it."""
    return buffer.owns(span) or any(use.leads_to(span.source.name) for use in buffer.uses)
