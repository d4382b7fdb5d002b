"""What the word at a place means. Hover shows the answer, and go to definition follows it."""

from pramdsl.diagnostics import Span
from pramdsl.editor.buffer import Buffer
from pramdsl.editor.meanings import Meaning
from pramdsl.editor.routines import of_builtin, of_file, procedures_of
from pramdsl.editor.variables import in_sight, variables_of
from pramdsl.syntax.tokens import Token
from pramdsl.vocabulary import builtin_called

#: The kinds of token that can stand for a built-in and for nothing else.
_OF_BUILTINS = ("FUNCTION", "REDUCER", "BIG", "log")


def look_up(buffer: Buffer, offset: int) -> tuple[Span, Meaning] | None:
    """The word that holds this place or ends at it, and its meaning."""
    for use in buffer.uses:
        if use.span.start <= offset <= use.span.end:
            return use.span, of_file(use)
    words = (token for token in reversed(buffer.tokens) if token.kind in ("NAME", *_OF_BUILTINS))
    word = next((token for token in words if token.start <= offset <= token.end), None)
    if word and word.kind == "NAME":
        return _name(buffer, word, offset)
    function = word and builtin_called(word.value or word.kind)
    return (word.span, of_builtin(function)) if word and function else None


def _name(buffer: Buffer, word: Token, offset: int) -> tuple[Span, Meaning] | None:
    variables, span = variables_of(buffer), word.span
    # One word may hold two names, as `a_i` does.
    parts = [
        (Span(buffer.source, start, start + len(mention.text)), variable)
        for variable in variables
        for mention in variable.mentions
        if mention.line == span.line
        for start in [span.start + mention.column - span.column]
        if span.start <= start <= offset and start + len(mention.text) <= span.end
    ]
    if parts:
        part, variable = max(parts, key=lambda pair: pair[0].start)
        return part, variable.meaning
    # The resolver has given no symbol to this word, so its spelling has to do.
    seen, function = in_sight(variables, span).get(word.value), builtin_called(word.value)
    routine = procedures_of(buffer).get(word.value) or (of_builtin(function) if function else None)
    is_called = buffer.source.text.startswith("(", word.end)
    meaning = seen.meaning if seen and not (routine and is_called) else routine
    return (span, meaning) if meaning else None
