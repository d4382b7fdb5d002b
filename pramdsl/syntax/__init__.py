"""Text to tree.

The scanner folds spellings, the layout pass makes blocks explicit, the parser follows
grammar/pram.lark, and the resolver ties every name to its variable or procedure. Completion
supplies the header lines and the call that a listing leaves out.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from attrs import evolve, frozen

from pramdsl.diagnostics import PramError, Source
from pramdsl.limits import Limits
from pramdsl.stack import stack_of
from pramdsl.syntax.assumption import assumption, is_found
from pramdsl.syntax.completion import completed
from pramdsl.syntax.completion.request import Extent, Request
from pramdsl.syntax.loader import is_latex, load_modules, read_source
from pramdsl.syntax.nodes import Expression, Program, Symbol
from pramdsl.syntax.parse.parser import parse_condition
from pramdsl.syntax.prose import despite_headers
from pramdsl.syntax.resolve.expressions import ExpressionResolver
from pramdsl.syntax.resolve.namespace import Namespace
from pramdsl.syntax.specification import load_specified, mend_advice

__all__ = [
    "Reading",
    "Request",
    "parse_expression",
    "parse_leniently",
    "parse_program",
    "read_source",
]

#: Enough Python frames for the deepest tree that the default limits allow, and few enough for the
#: C stack. A tree that is deeper still, under a raised limit, is refused.
_FRAMES = 6000
#: The header lines under which a listing from elsewhere describes itself in words.
_DESCRIBING = ("Input", "Output", "Require", "Ensure")


@frozen
class Reading:
    """A text and all that its tree depends on. A listing is read again for its data."""

    source: Source
    #: The number or the label of an algorithm, in LaTeX.
    part: str | None
    folder: Path | None
    limits: Limits
    specification: Source | None
    request: Request

    def tree(self, supplied: Mapping[str, Extent] | None = None) -> Program:
        request = evolve(self.request, supplied=supplied)

        def parsed(text: Source) -> Program:
            return parse_program(text, self.folder, self.limits, self.specification, request)

        if is_latex(self.source):
            from pramdsl.syntax.latex import parse_latex

            return parse_latex(self.source, self.part, self.folder, self.limits, parsed)
        if self.part:
            message = f"{self.source.name} is not LaTeX, so #{self.part} chooses nothing"
            raise PramError("input", message, hint="leave it out")
        return parsed(self.source)


def parse_program(
    source: Source,
    folder: Path | None,
    limits: Limits,
    specification: Source | None = None,
    request: Request = Request(),  # noqa: B008
) -> Program:
    """Parse and resolve a program and the files that it uses, sought in `folder` first."""

    def read(source: Source) -> Program:
        if specification:
            modules = load_specified(source, folder, specification, limits)
        else:
            modules = load_modules(source, folder, limits)
        try:
            return completed(modules, request)
        except PramError as error:
            error.warnings = error.warnings or tuple(modules[0].warnings)
            mend_advice(error, modules[0])
            raise

    with _deep_recursion():
        program, remarks = despite_headers(read, source, _DESCRIBING * is_found(source))
    notes = [assumption("this line is in words", f"// {each.text}: …", each) for each in remarks]
    return evolve(program, warnings=(*notes, *program.warnings))


def parse_leniently(source: Source, used: Sequence[Path], limits: Limits) -> Program:
    """As much of a file as can be resolved, as if it used these. The result cannot be run."""
    from pramdsl.syntax.resolve.leniency import LenientResolver

    with _deep_recursion():
        return LenientResolver(load_modules(source, None, limits, lent=used)).program()


def parse_expression(
    text: str, name: str, symbols: Mapping[str, Symbol] | None = None, limits: Limits | None = None
) -> Expression:
    """Parse one expression over `symbols`. Without them, names stay unresolved, as in a claim."""
    limits = limits or Limits()
    limits.check("source", len(text), f"{name} holds {{}} characters")
    with _deep_recursion():
        tree = parse_condition(Source(name, text), limits, symbols)
        scope = Namespace(())
        scope.regions[0].symbols.update(symbols or {})
        place = "Claim" if symbols is None else "expression"
        return ExpressionResolver(scope, None, place).expression(tree)


@contextmanager
def _deep_recursion() -> Iterator[None]:
    try:
        with stack_of(_FRAMES):
            yield
    except RecursionError:
        message = "the program is nested more deeply than can be read"
        hint = "split it over several statements or procedures"
        raise PramError("limit", message, hint=hint, limit="nesting") from None
