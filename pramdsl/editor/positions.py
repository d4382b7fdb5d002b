"""Spans to the protocol's ranges, whose columns count the client's code units, and back.

A document of pygls also ends a line at a form feed, as no editor does. So its codec is given the
lines of the `Source`.
"""

from lsprotocol import types
from pygls.workspace import PositionCodec

from pramdsl.diagnostics import Source, Span


def range_of(span: Span, codec: PositionCodec) -> types.Range:
    span = span.written
    return types.Range(*(_position(span.source, end, codec) for end in (span.start, span.end)))


def _position(source: Source, offset: int, codec: PositionCodec) -> types.Position:
    line = Span(source, offset, offset).line - 1
    before = source.text[source.line_starts[line] : offset]
    return types.Position(line, codec.client_num_units(before))


def offset_of(position: types.Position, source: Source, codec: PositionCodec) -> int:
    """A place beyond the end of a line, or of the text, means that end."""
    if position.line >= len(source.line_starts):
        return len(source.text)
    start = source.line_starts[position.line]
    line = Span(source, start, start).whole_line
    column = min(position.character, codec.client_num_units(line))
    return start + codec.position_from_client_units([line], types.Position(0, column)).character
