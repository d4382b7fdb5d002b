r"""Every operator, built-in function and keyword of the language, each described once.

A row gives a word its standard name, which is the one that trees, the grammar and the interpreter
use, and lists its other spellings by the place where each may stand:

    Operator("∈", "RELATION", signs="∈ ∊", after="in", latex=r"\in")

says that `∈`, `∊`, and the word `in` when it follows an operand, are one operator. Most words are
keywords only where a name could not stand, which is why `step`, `end` and `par` are still free for
variables. The scanner, the hints, the highlighter, LaTeX, the printer and the terms of claims all
read these rows.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from attrs import Factory, field, frozen


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(text.split(", ")) if text else ()


def _signs(text: str) -> tuple[str, ...]:
    return tuple(sign.replace("~", " ") for sign in text.split())


@frozen(eq=False)
class Word:
    name: str
    #: What the grammar calls it: its own name, or the class of words that it belongs to.
    terminal: str = Factory(lambda word: word.name, takes_self=True)
    #: Its symbols, between spaces, with the standard one first. A `~` is a space inside a symbol.
    signs: tuple[str, ...] = field(default="", converter=_signs, kw_only=True)
    #: Its words and phrases, between commas, in any case. These can never be names.
    anywhere: tuple[str, ...] = field(default="", converter=_phrases, kw_only=True)
    #: These count where a statement starts, unless the word is being assigned to.
    opening: tuple[str, ...] = field(default="", converter=_phrases, kw_only=True)
    #: These count where an operand is due.
    before: tuple[str, ...] = field(default="", converter=_phrases, kw_only=True)
    #: These count when they follow an operand.
    after: tuple[str, ...] = field(default="", converter=_phrases, kw_only=True)
    latex: str = field(default="", kw_only=True)

    @property
    def ascii(self) -> str | None:
        """Its first spelling that any keyboard can type."""
        spellings = (*self.anywhere, *self.signs, *self.before, *self.after, self.name)
        return next((spelling for spelling in spellings if spelling.isascii()), None)


@frozen(eq=False)
class Operator(Word):
    """Its terminal says how tightly it binds. `interpreter/operators.py` says what it does."""

    #: Its meaning in a claim or an array's bounds, which are worked out on plain numbers.
    on_sizes: Callable[..., Any] | None = field(default=None, kw_only=True)
    #: If it is associative, the procedure of lib/sweeps.pram that stands for it in `scan(+, A)`.
    procedure: str | None = field(default=None, kw_only=True)
    #: It has no meaning until an `Operator:` line gives it one.
    is_free: bool = field(default=False, kw_only=True)


@frozen(eq=False)
class Builtin(Operator):
    """A function, called by its name in any case. `interpreter/builtins.py` says what it does."""

    synonyms: tuple[str, ...] = field(default="", converter=_phrases, kw_only=True)
    #: The least and the most arguments that it takes.
    arity: tuple[int, float] = field(default=(1, 1), kw_only=True)
    #: A call for messages to show, if `name(x)` would not do.
    example: str = field(default="", kw_only=True)
    #: The brackets that mathematics writes it with.
    brackets: tuple[str, str] | None = field(default=None, kw_only=True)
    #: It also takes a range, as in `sum{e : RANGE}`.
    reduces: bool = field(default=False, kw_only=True)
    gives_array: bool = field(default=False, kw_only=True)
    #: Its result is a matter of chance, so other processors do not know it.
    draws: bool = field(default=False, kw_only=True)
    #: Any variable or parameter of the same name is meant instead of it.
    yields: bool = field(default=False, kw_only=True)
    #: For an editor to show: its result in words, and what it pays beyond its statement's step.
    gives: str = field(default="", kw_only=True)
    price: str = field(kw_only=True, default=Factory(lambda f: "reduction" * f.reduces, True))


@frozen(eq=False)
class Constant(Word):
    value: float | bool | None = field(default=None, kw_only=True)


def _power(base: float, exponent: float) -> float:
    rough = math.pow(base, exponent)
    return base**exponent if abs(rough) < 2**63 else rough


def _iterated_log(value: float) -> int:
    if math.isinf(value):
        raise OverflowError
    return 0 if value <= 1 else 1 + _iterated_log(math.log2(value))


def _by_name(*words: Any) -> dict[str, Any]:
    return {word.name: word for word in words}


# fmt: off
OPERATORS: dict[str, Operator] = _by_name(
    Operator("^", signs="^ ** ˆ", on_sizes=_power),
    Operator("*", "MULTIPLICATIVE", signs="· * × ⋅ ∗ ∙", latex=r"\cdot", on_sizes=operator.mul,
             procedure="Times"),
    Operator("/", "MULTIPLICATIVE", signs="/ ∕ ÷", on_sizes=operator.truediv),
    Operator("div", "MULTIPLICATIVE", after="div", latex=r"\mathbin{\mathrm{div}}",
             on_sizes=operator.floordiv),
    Operator("mod", "MULTIPLICATIVE", after="mod, modulo", latex=r"\bmod", on_sizes=operator.mod),
    Operator("∩", "MULTIPLICATIVE", signs="∩", after="intersect", latex=r"\cap", procedure="Meet"),
    Operator("⊗", "MULTIPLICATIVE", signs="⊗", after="otimes", latex=r"\otimes", is_free=True),
    Operator("⊙", "MULTIPLICATIVE", signs="⊙", after="odot", latex=r"\odot", is_free=True),
    Operator("∘", "MULTIPLICATIVE", signs="∘ ◦", after="circ", latex=r"\circ", is_free=True),
    Operator("+", signs="+", on_sizes=operator.add, procedure="Plus"),
    Operator("-", signs="− - – — ‐ ‑ ‒ \\ ∖", latex="-", on_sizes=operator.sub),
    Operator("∪", "ADDITIVE", signs="∪", after="union", latex=r"\cup", procedure="Join"),
    Operator("++", "ADDITIVE", signs="++ ⧺", latex=r"\mathbin{+\!\!+}"),
    Operator("⊕", "ADDITIVE", signs="⊕", after="oplus", latex=r"\oplus", is_free=True),
    Operator("<<", "SHIFT", signs="<< ≪", latex=r"\ll"),
    Operator(">>", "SHIFT", signs=">> ≫", latex=r"\gg"),
    Operator("&", signs="&", latex=r"\mathbin{\&}", procedure="BitAnd"),
    Operator("xor", after="xor", latex=r"\mathbin{\mathrm{xor}}", procedure="Xor"),
    Operator("=", "RELATION", signs="= =="),
    Operator("≠", "RELATION", signs="≠ != <> /= =\u0338 \u0338=", latex=r"\ne"),
    Operator("<", "RELATION", signs="<", latex="<"),
    Operator("≤", "RELATION", signs="≤ <= ⩽ ≦", latex=r"\le"),
    Operator(">", "RELATION", signs=">", latex=">"),
    Operator("≥", "RELATION", signs="≥ >= ⩾ ≧", latex=r"\ge"),
    Operator("∈", "RELATION", signs="∈ ∊", after="in", latex=r"\in"),
    Operator("∉", "RELATION", signs="∉ ∈\u0338 \u0338∈", after="not in, notin", latex=r"\notin"),
    Operator("⊆", "RELATION", signs="⊆", after="subset, subseteq, subset of", latex=r"\subseteq"),
    Operator("⊈", "RELATION", signs="⊈", after="not subset, not subseteq, not subset of",
             latex=r"\nsubseteq"),
    Operator("⊂", "RELATION", signs="⊂ ⊊", after="proper subset, proper subset of, subsetneq",
             latex=r"\subset"),
    Operator("⊇", "RELATION", signs="⊇", after="superset, supseteq, superset of",
             latex=r"\supseteq"),
    Operator("⊃", "RELATION", signs="⊃ ⊋", after="proper superset, proper superset of, supsetneq",
             latex=r"\supset"),
    Operator("even", "PARITY", after="is even, even, is not odd"),
    Operator("odd", "PARITY", after="is odd, odd, is not even"),
    Operator("not", signs="¬ !", anywhere="not", latex=r"\lnot"),
    Operator("and", signs="∧ &&", anywhere="and", latex=r"\land", procedure="Both"),
    Operator("or", signs="∨ ||", anywhere="or", latex=r"\lor", procedure="Either"),
    Operator("all", "QUANTIFIER", signs="∀", before="for all, forall, for each, for every",
             after="for all, forall, for each, for every", latex=r"\forall"),
    Operator("some", "QUANTIFIER", signs="∃", after="for some", latex=r"\exists",
             before="exists, there exists, there exist, there is, for some"),
)

BUILTINS: dict[str, Builtin] = _by_name(
    Builtin("floor", brackets=("⌊", "⌋"), on_sizes=math.floor, gives="x rounded down"),
    Builtin("ceil", synonyms="ceiling", brackets=("⌈", "⌉"), on_sizes=math.ceil,
            gives="x rounded up"),
    Builtin("size", synonyms="abs, length, len", brackets=("|", "|"), price="counting",
            on_sizes=lambda value: len(value) if isinstance(value, list) else abs(value),
            gives="the size of a set or an array, or an absolute value"),
    Builtin("sqrt", "FUNCTION", signs="√", before="sqrt", latex=r"\surd", on_sizes=math.sqrt,
            gives="the square root"),
    Builtin("log", anywhere="log, lg, log2, log_2", latex=r"\log", on_sizes=math.log2,
            gives="the logarithm to base 2"),
    Builtin("log*", "FUNCTION", latex=r"\log^{*}", on_sizes=_iterated_log,
            gives="the iterated logarithm, in a claim only"),
    Builtin("max", arity=(1, math.inf), reduces=True, latex=r"\max", on_sizes=max,
            procedure="Greater", gives="the greatest item or argument"),
    Builtin("min", arity=(1, math.inf), reduces=True, latex=r"\min", on_sizes=min,
            procedure="Lesser", gives="the least item or argument"),
    Builtin("sum", "FUNCTION", signs="∑", example="sum(A) or a + b", reduces=True, latex=r"\sum",
            gives="the sum of the items"),
    Builtin("count", reduces=True, gives="the number of items that are true"),
    Builtin("union", "FUNCTION", signs="⋃", before="union", reduces=True, latex=r"\bigcup",
            price="sort", gives="the union of a family of sets"),
    Builtin("prefix_sum", gives_array=True, price="prefix", gives="the sum up to each cell"),
    Builtin("prefix_max", gives_array=True, price="prefix", gives="the maximum up to each cell"),
    Builtin("prefix_min", gives_array=True, price="prefix", gives="the minimum up to each cell"),
    Builtin("sort", gives_array=True, price="sort", gives="the items in ascending order"),
    Builtin("random", arity=(2, 2), example="random(lo, hi)", draws=True,
            gives="a random integer from lo to hi, both included"),
    Builtin("V", on_sizes=operator.itemgetter("vertices"), gives="the vertices of a graph"),
    Builtin("E", on_sizes=operator.itemgetter("edges"), gives="the edges of a graph"),
    Builtin("broadcast", price="simulation", gives="x, in which concurrent reads are allowed"),
    Builtin("old", gives="an input as it was at the start, in an Ensure line"),
    Builtin("product", "FUNCTION", signs="∏", synonyms="prod", arity=(1, math.inf), reduces=True,
            yields=True, latex=r"\prod", gives="the product of the items or arguments"),
    Builtin("argmin", reduces=True, yields=True, gives="the place of the first least item"),
    Builtin("argmax", reduces=True, yields=True, gives="the place of the first greatest item"),
    Builtin("concat", arity=(2, math.inf), example="concat(X, Y)", gives_array=True, yields=True,
            price="move", gives="the arrays joined"),
    Builtin("rows", yields=True, gives="the number of rows of a matrix"),
    Builtin("columns", yields=True, gives="the number of columns of a matrix"),
    Builtin("ln", "FUNCTION", before="ln", yields=True, latex=r"\ln", on_sizes=math.log,
            gives="the natural logarithm"),
    Builtin("exp", yields=True, latex=r"\exp", on_sizes=math.exp, gives="e to the power x"),
    Builtin("sin", "FUNCTION", before="sin", yields=True, latex=r"\sin", gives="the sine"),
    Builtin("cos", "FUNCTION", before="cos", yields=True, latex=r"\cos", gives="the cosine"),
    Builtin("bitor", arity=(2, 2), example="bitor(a, b)", yields=True, procedure="BitOr",
            gives="the bits that are in a or in b"),
    Builtin("bit", arity=(2, 2), example="bit(x, k)", yields=True, gives="bit k of x, from 0"),
    Builtin("lsb", yields=True, gives="the place of the lowest bit that is 1"),
    Builtin("msb", yields=True, gives="the place of the highest bit that is 1"),
    Builtin("popcount", yields=True, gives="the number of bits that are 1"),
    Builtin("ord", yields=True, gives="the Unicode number of a character"),
    # The resolver gives these three nodes of their own.
    Builtin("even", yields=True, gives="true if x is even"),
    Builtin("odd", yields=True, gives="true if x is odd"),
    Builtin("fetch_and_add", arity=(2, 2), example="fetch_and_add(x, 1)", yields=True,
            gives="x as it was before this processor added to it"),
)

CONSTANTS: dict[str, Constant] = _by_name(
    Constant("true", "CONSTANT", anywhere="true", value=True),
    Constant("false", "CONSTANT", anywhere="false", value=False),
    Constant("nil", "CONSTANT", anywhere="nil, null", value=None),
    Constant("∞", "CONSTANT", signs="∞", anywhere="inf, infinity", latex=r"\infty", value=math.inf),
    Constant("∅", signs="∅ ⌀", before="emptyset", latex=r"\emptyset"),
)

KEYWORDS: dict[str, Word] = _by_name(
    Word("if", anywhere="if"),
    Word("then", anywhere="then"),
    Word("else", anywhere="else"),
    Word("elif", anywhere="elif, elsif, elseif"),
    Word("while", anywhere="while"),
    Word("repeat", anywhere="repeat"),
    Word("until", anywhere="until"),
    Word("for", anywhere="for, for each, for every, foreach"),
    Word("for all", anywhere="for all, forall"),
    Word("parallel for", anywhere="parfor, parallel for, parallel for all, parallel for each",
         opening="par, par for, parallel_for, in parallel for, in parallel for all, "
                 "in parallel for each, parallelfor, parallelforeach, parforeach"),
    Word("do", anywhere="do"),
    Word("pardo", opening="parallel", after="parallel, simultaneously, concurrently",
         anywhere="pardo, par do, dopar, in parallel, in parallel do, do in parallel, parallel do"),
    Word("return", anywhere="return", opening="output"),
    Word("break", anywhere="break"),
    Word("continue", anywhere="continue"),
    Word("assert", anywhere="assert"),
    Word("halt", opening="halt, stop"),
    Word("skip", opening="skip, stay idle, do nothing"),
    Word("let", opening="let, set, call"),
    Word("add", opening="add, insert"),
    Word("delete", opening="delete, remove"),
    Word("choose", opening="choose"),
    Word("print", opening="print"),
    Word("spawn", opening="spawn", before="spawn"),
    Word("sync", opening="sync"),
    Word("swap", opening="swap, exchange, interchange"),
    Word("new", before="new"),
    Word("be new", after="be a new, be new, be a temporary, be temporary, be an auxiliary, "
                         "be auxiliary, be an empty, be empty, be a, be an"),
    Word("array", after="array, arrays, table, tables, vector, vectors"),
    Word("matrix", after="matrix, matrices"),
    Word("of size", after="of size, of length"),
    Word("times", "do", after="times"),
    Word("from", after="from"),
    Word("to", after="to, into, up to, upto"),
    Word("downto", after="downto, down to"),
    Word("by", after="by, step, in steps of"),
    Word("where", opening="where", before="where", after="where, with"),
    Word("such that", "where", opening="such that", before="such that", after="such that"),
    Word("begin", opening="begin", after="begin"),
    *(
        Word(name, "end", opening=spellings, after=spellings)
        for name, spellings in {
            "end": "end",
            "end if": "endif, end if, end_if, fi",
            "end while": "endwhile, end while, end_while, wend",
            "end loop": "od, done, enddo, end do, end loop, endrepeat, end repeat",
            "end procedure": "endprocedure, end procedure, endfunction, end function",
            "end for": "endfor, end for, end_for, rof, endforall, end forall, end for all, "
                       "endforeach, endfor each, end foreach, end for each, endparfor, "
                       "end parfor, endpar, end par, endpardo, end pardo, endparallel, "
                       "next, end parallel, end parallel for, odpar",
        }.items()
    ),
)

DECLARATIONS: dict[str, Word] = _by_name(
    Word("procedure", anywhere="procedure, function", opening="def, proc, func, subroutine"),
    Word("on", after="on"),
    Word("local", opening="local, private, var, int, integer, float, double, real, bool, boolean, "
                          "array"),
    Word("global", opening="global"),
    Word("const", opening="const"),
)

#: The words that open a header line. Those whose name ends in a colon need it.
HEADERS: dict[str, Word] = _by_name(
    Word("Algorithm", opening="algorithm"),
    Word("use", opening="use"),
    Word("Input:", opening="input, inputs, data"),
    Word("Output:", opening="output, outputs, result"),
    Word("Model:", opening="model"),
    Word("Claim:", opening="claim"),
    Word("Require:", opening="require, requires"),
    Word("Ensure:", opening="ensure, ensures"),
    Word("Operator:", opening="operator, operators"),
    Word("Instances:", opening="instances"),
)

PUNCTUATION: dict[str, Word] = _by_name(
    Word(":=", signs=":= :~= ← <- ⟵ ≔ ⇐"),
    Word("…", signs="… ... .. ⋯ ··· .~.~. .~. ·~·~·"),
    Word("|", signs="| ∣"),
    Word("+=", "ACCUMULATE", signs="+=", latex=r"\mathrel{{+}{=}}"),
    Word("-=", "ACCUMULATE", signs="−= -= –=", latex=r"\mathrel{{-}{=}}"),
    Word("*=", "ACCUMULATE", signs="*= ·= ×= ∗=", latex=r"\mathrel{{*}{=}}"),
    Word("∥", signs="∥ ‖", latex=r"\parallel"),
    Word("?", signs="?", latex=r"\mathrel{?}"),
    *(Word(sign, signs=sign) for sign in ",:;()[]{}⌊⌋⌈⌉"),
)
# fmt: on

WORDS: tuple[Word, ...] = tuple(
    word
    for rows in (OPERATORS, BUILTINS, CONSTANTS, KEYWORDS, DECLARATIONS, PUNCTUATION)
    for word in rows.values()
)
SIGNS = {sign: word for word in WORDS for sign in word.signs}
RESERVED = {phrase: word for word in WORDS for phrase in word.anywhere}
OPENING = RESERVED | {phrase: word for word in WORDS for phrase in word.opening}
BEFORE_OPERAND = RESERVED | {phrase: word for word in WORDS for phrase in word.before}
AFTER_OPERAND = RESERVED | {phrase: word for word in WORDS for phrase in word.after}
HEADER_WORDS = {phrase: word for word in HEADERS.values() for phrase in word.opening}
CALLED = {name: f for f in BUILTINS.values() for name in (f.name, *f.synonyms, *f.anywhere)}

#: The capital letters that stand for a reduction when it has limits, as in `Σ_{i=1}^{n}`.
LETTERS = {"Σ": BUILTINS["sum"], "Π": BUILTINS["product"]}
#: The reductions that also take listed terms, as in `sum{A[1], …, A[i]}`, and the operator of each.
FOLDED = {"sum": "+", "product": "*", "max": "max", "min": "min"}
#: The constants that any variable of the same name takes the place of.
NUMBERS = {"π": math.pi}
#: The fields that give an array's sizes, as in `A.length`, unless the program sets them.
SIZE_FIELDS = {"length": "size", "size": "size", "rows": "rows", "columns": "columns"}
#: The output that takes the returned value where no `Output:` line names one.
RESULT = "result"
#: The names that a listing may use for the lengths of its inputs without saying so.
SIZES = ("n", "N", "m", "M")
#: The procedures of lib/sweeps.pram that need no `use`.
SWEEPS = ("scan", "reduce")
#: The names of the statement that exchanges two values.
SWAPS = KEYWORDS["swap"].opening
#: What may stand before a name in `Input:` and `Output:`.
KINDS = ("shared", "integer", "array", "set", "family", "graph", "digraph")
#: What a `Claim:` bounds.
MEASURES = ("time", "work", "processors")
#: Words that make a `Claim:` read well.
CLAIM_FILLERS = frozenset({"expected", "average", "and", "on", "with", "using", "in"})
#: Words that only describe a range's variable, as in `for each vertex v ∈ V`.
NOUNS = frozenset(
    {"processor", "vertex", "node", "edge", "arc", "element", "index", "pair", "object"}
    | {"int", "long", "size_t", "unsigned"}
    | {"processors", "vertices", "nodes", "edges", "arcs", "elements", "indices", "pairs"}
)


def builtin_called(name: str) -> Builtin | None:
    """Built-ins ignore case, as keywords do, except for a graph's `V` and `E`."""
    return CALLED.get(name) or CALLED.get(name.lower())
