"""Makes blocks explicit.

A listing marks a block by indentation, by `begin … end` or braces, by a closing word, or by
several of these at once. This pass checks that they agree, and gives the parser one form. Both

    while k > 1:                    while (k > 1) { k = k div 2; }
        k = k div 2

become `while k > 1 do begin k := k div 2; end`. A token that the pass supplies has no text.
"""

from typing import NamedTuple

from pramdsl.diagnostics import PramError, PramWarning
from pramdsl.limits import Limits
from pramdsl.syntax.layout.block_errors import CLOSERS, BlockErrors, Head
from pramdsl.syntax.layout.lines import Lines
from pramdsl.syntax.tokens import LOOPS, OPENERS, Token
from pramdsl.vocabulary import HEADERS

_BLOCK_ENDS = frozenset({"else", "until", "end", "EOF"})
_STATEMENT_ENDS = _BLOCK_ENDS | {"NEWLINE", ";"}
_HEADER_ENDS = _STATEMENT_ENDS | {*OPENERS, "begin"}
_BLOCK_STARTS = (*OPENERS, "begin")
_NO_BODY = _BLOCK_ENDS | {"procedure"}
_OUTERMOST = {*HEADERS, "procedure"}


class Arranged(NamedTuple):
    """The tokens for the parser. Where no blocks fit, an ERROR ends them."""

    tokens: list[Token]
    warnings: list[PramWarning]

    @property
    def is_refused(self) -> bool:
        return bool(self.tokens) and self.tokens[-1].kind == "ERROR"


class Layout:
    def __init__(self, lines: Lines, limits: Limits) -> None:
        self.lines = lines
        self.errors = BlockErrors(lines)
        self.limits = limits
        self.tokens = lines.tokens
        self.index = 0
        self.output: list[Token] = []
        self.warnings: list[PramWarning] = []
        self.depth = 0
        #: The `if`s whose first branch is being read, and the `begin`s and `{`s that are open.
        self.branching: list[Head] = []
        self.begun: list[Head] = []

    def run(self) -> Arranged:
        try:
            self._file()
        except PramError as error:
            self.output.append(Token("ERROR", error, self.token.source, 0, 0))
        return Arranged(self.output, self.warnings)

    @property
    def token(self) -> Token:
        return self.tokens[self.index]

    @property
    def following(self) -> Token:
        return self.tokens[self.index + 1]

    def _take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def _skip(self, *kinds: str) -> None:
        while self.token.kind in kinds:
            self.index += 1

    def _mark(self, kind: str) -> None:
        end = self.output[-1].end if self.output else 0
        self.output.append(Token(kind, None, self.token.source, end, end))

    def _copy_until(self, kinds: frozenset[str]) -> None:
        start = self.index
        while self.tokens[self.index].kind not in kinds:
            self.index += 1
        self.output += self.tokens[start : self.index]

    def _head(self) -> Head:
        token, lines = self.token, self.lines
        label = lines.labels.get(lines.line(token))
        return Head(token, lines.indent[token], lines.column(token), label)

    def _at_statement(self) -> bool:
        self._skip("NEWLINE", ";")
        return self.token.kind not in _BLOCK_ENDS

    def _indentation(self) -> int | None:
        """The indentation of the next token, if it opens a line."""
        return self.lines.indent[self.token] if self.token in self.lines.first else None

    # Statements

    def _file(self) -> None:
        while self._at_statement():
            self._statement()
        if self.token.kind == "end" and self._closes_file():
            closer = self._take()
            self._skip_name()
            while self._at_statement() and self.token.kind == "procedure":
                self._statement()
            if self.token.kind != "EOF":
                message = f"the program goes on after it ended on line {closer.span.line}"
                hint = "move that line to the end, or remove it"
                raise self.errors.error(self.token, message, hint)
        if self.token.kind != "EOF":
            raise self.errors.stray(self.token)

    def _closes_file(self) -> bool:
        """Whether this is `End of Algorithm`, or the `end` of a body indented under its title."""
        if self.token.value is not None:
            return bool(self.token.value == "end algorithm")
        column = self.lines.indent[self.token]
        is_free = all(head.indent > column for head in self.errors.unclosed)
        return is_free and any(token.kind == "Algorithm" for token in self.output)

    def _statement(self) -> None:
        kind = self.token.kind
        if kind == "LABEL":
            self.output.append(self._take())
        elif kind == "begin" and self.depth:
            # Among strands, this makes one strand of several statements.
            self._mark("begin")
            self._enclosed(self._head())
            self._mark("end")
        elif kind == "begin":
            self._enclosed(self._head())
        elif kind == "repeat":
            self._repeat()
        elif kind in _OUTERMOST and self.depth and self.begun and self._indentation() == 0:
            raise self.errors.never_closed(self.begun[-1].token, self.token)
        elif kind == "procedure" and self.depth:
            message = "a procedure cannot be defined inside a block"
            hint = "move it out to the left margin, and pass it what it needs as parameters"
            raise self.errors.error(self.token, message, hint)
        elif kind in CLOSERS and (kind != "pardo" or self._opens_strands(self.index)):
            head = self._head()
            self._closer(head, self._if(head, head) if kind == "if" else self._compound(head))
        elif kind in HEADERS and self.depth:
            message = "a header line cannot stand inside a block"
            hint = "move it to the top of the file; inside a block, assert tests a condition"
            raise self.errors.error(self.token, message, hint)
        else:
            self._copy_until(_STATEMENT_ENDS | {"begin"} if kind in HEADERS else _STATEMENT_ENDS)
            self._mark(";")

    def _compound(self, head: Head) -> bool:
        """Read a header and its block. Say whether the block had its own `begin` or `{`."""
        self.output.append(self._take())
        start, kind = len(self.output), head.token.kind
        self._copy_until(_HEADER_ENDS)
        if kind in LOOPS:
            _unwrap(self.output, start)
        if kind == "procedure":
            self._skip(";")
        word, opener = "then" if kind == "if" else "do", None
        while opener := self._opener(head, is_opened=opener is not None):
            if opener.kind == "pardo" and kind not in LOOPS:
                hint = "write for i = 1 to n pardo around it"
                raise self.errors.error(opener, "only a for loop can run in parallel", hint)
            word = "pardo" if opener.kind == "pardo" else word
        if kind not in ("procedure", "pardo"):
            self._mark(word)
        return self._block(head)

    def _opener(self, head: Head, is_opened: bool) -> Token | None:
        """Take a `then`, `do`, `pardo` or colon, which may open the next line."""
        index = self.index + (self.token.kind == "NEWLINE")
        while index > self.index and self.tokens[index].kind == "LABEL":
            index += 1
        opener, is_below = self.tokens[index], index > self.index
        # An `in parallel` that the header does not need opens the first statement of its block.
        is_spare = is_opened and is_below if head.token.kind in LOOPS else is_opened or is_below
        if opener.kind not in OPENERS or (is_spare and self._opens_strands(index)):
            return None
        if is_below:
            head.then = self.lines.indent[opener]
        self.index = index
        return self._take()

    def _opens_strands(self, index: int) -> bool:
        """Whether this is an `in parallel` with a block of its own."""
        word, index = self.tokens[index], index + 1
        if word.kind != "pardo":
            return False
        index += self.tokens[index].kind == "do"
        if self.tokens[index].kind != "NEWLINE":
            return self.tokens[index].kind == "begin"
        below = self.tokens[index + 1]
        return below.kind == "begin" or self.lines.indent[below] > self.lines.indent[word]

    def _if(self, head: Head, chain: Head) -> bool:
        """`chain` is the first `if` of an `else if` chain, which all share its closer."""
        self.branching.append(head)
        enclosed = self._compound(head)
        self.branching.pop()
        chain.ended_by = head.ended_by
        self._skip("NEWLINE", ";")
        if self.token.kind != "else" or not self._owns_else(head, chain):
            return enclosed
        otherwise = self._head()
        otherwise.label = otherwise.label or chain.label
        self.output.append(self._take())
        self._skip("do", "then")
        if self.token.kind != "if":
            enclosed = self._block(otherwise)
            chain.ended_by = otherwise.ended_by
            return enclosed
        otherwise.token = self.token
        self._enter(otherwise)
        enclosed = self._if(otherwise, chain)
        self._leave()
        return enclosed

    def _owns_else(self, head: Head, chain: Head) -> bool:
        column = self._indentation()
        if column is None:
            return True
        if column < min(head.indent, chain.indent):
            return False
        outers = [
            each for each in self.branching if column in (each.indent, each.column, each.then)
        ]
        if column >= head.column or not outers:
            return True
        # It lines up with an outer `if` as well, which has it unless the numbering says otherwise.
        index = self.index + 1
        while (
            self.tokens[index] not in self.lines.first or self.tokens[index].kind in _BLOCK_STARTS
        ):
            index += 1
        if chain.has_part(step := self.tokens[index]):
            return True
        outer = outers[-1]
        if outer.indent < outer.column == chain.indent and not outer.has_part(step):
            self.warnings.append(self.errors.between(self.token, outer, chain))
        return False

    def _repeat(self) -> None:
        head = self._head()
        self.output.append(self._take())
        self._skip("do")
        self._enter(head)
        outdented = self._contents(head)
        if self.token.kind != "until":
            hint = "end the loop with until and a condition; for a count, write for k = 1 to n do"
            raise self.errors.error(head.token, "this `repeat` has no `until`", hint)
        if outdented:
            raise self.errors.disagreement(head, outdented, self.token)
        self._leave()
        self.output.append(self._take())
        self._copy_until(_STATEMENT_ENDS)
        self._mark(";")

    # Blocks

    def _enter(self, head: Head) -> None:
        self._mark("begin")
        self.depth += 1
        self._check_nesting(self.depth, head.token)

    def _leave(self) -> None:
        self.depth -= 1
        self._mark("end")

    def _check_nesting(self, depth: int, token: Token) -> None:
        if depth > self.limits.nesting:
            self.limits.check("nesting", depth, "{} blocks are open here", token.span)

    def _block(self, head: Head) -> bool:
        if is_below := self.token.kind == "NEWLINE" and self.following.kind == "begin":
            self.index += 1
        self._enter(head)
        enclosed, start = self.token.kind == "begin", len(self.output)
        if enclosed:
            closer = self._enclosed(head)
            if is_below and head.token.kind == "pardo" and self._goes_on(head):
                # More strands follow, so the `begin` has opened only the first of them.
                self.output.insert(start, self.output[start - 1])
                self._mark("end")
                enclosed = False
            else:
                self._refuse_indented(head, closer)
        if not enclosed:
            self._indented(head)
        self._leave()
        return enclosed

    def _indented(self, head: Head) -> None:
        """Read the rest of the line and the indented lines below."""
        empty, level, hangs = True, None, False
        while self._at_statement():
            column, is_label = self._indentation(), self.token.kind == "LABEL"
            if column is not None:
                if is_label and self._is_substep(head):
                    column = self.lines.column(self.following)
                if not _is_inside(head, column, level, empty, hangs):
                    head.ended_by = self.token
                    if head.indent < head.column == column and self.lines.is_under_mark(self.token):
                        self.warnings.append(self.errors.under_both(self.token, head))
                    break
                hangs = hangs or column <= head.column
                if not is_label and column < (level := column if level is None else level):
                    raise self.errors.unclear(head, self.token)
            empty = empty and is_label
            self._statement()
        if empty and head.token.kind == "procedure" and self.token.kind not in _NO_BODY:
            return self._unindented(head)
        if empty:
            raise self.errors.empty(head, self.tokens[self.index :])
        is_heading = self.token.kind == "LABEL" and self.following.kind == "NEWLINE"
        if is_heading and head.token.kind != "procedure":
            # A label in the margin ended the block, yet the lines go on as if it had not.
            below = self.tokens[self.index + 2]
            if self.lines.indent[below] == level and self.lines.indent[below] > head.column:
                raise self.errors.unclear(head, self.token)
        return None

    def _unindented(self, head: Head) -> None:
        """A body that is not indented under its procedure reaches to the next procedure."""
        if head.token.text:
            self.warnings.append(self.errors.unindented(head))
        self._statement()
        while self._at_statement() and self.token.kind not in _OUTERMOST:
            self._statement()

    def _is_substep(self, head: Head) -> bool:
        """Whether the line is `4.1` under a header on line `4`, with both labels in the margin."""
        in_margin = self.lines.indent[self.token] <= head.indent
        return in_margin and head.has_part(self.token) and self.following.kind != "NEWLINE"

    def _enclosed(self, head: Head) -> Token:
        """Read from a `begin` or `{` to its closer, and give the closer."""
        self.begun.append(self._head())
        opener = self._take()
        self._check_nesting(len(self.begun), opener)
        outdented = self._contents(head)
        self.begun.pop()
        closer = self.token
        words = (None, "end algorithm", *CLOSERS.get(head.token.kind, CLOSERS["if"]))
        if closer.kind == "EOF":
            raise self.errors.never_closed(opener, outdented)
        if closer.kind != "end" or closer.value not in (("}",) if opener.text == "{" else words):
            raise self.errors.stray(closer, opener)
        if outdented:
            raise self.errors.disagreement(head, outdented, closer)
        self.index += 1
        if head.token.kind in ("procedure", "begin"):
            self._skip_name()
        return closer

    def _contents(self, head: Head) -> Token | None:
        """Read statements up to a closer. Give the first that the indentation puts outside."""
        first, outdented = None, None
        while self._at_statement():
            column = self._indentation()
            if column is not None and self.token.kind != "LABEL":
                first = column if first is None else first
                if column <= head.indent < first and head.token.kind != "begin":
                    outdented = outdented or self.token
            self._statement()
        return outdented

    # Closers

    def _closer(self, head: Head, enclosed: bool) -> None:
        """Take the closing word of a compound statement, if it has one."""
        self._skip("NEWLINE", ";")
        if self.token.kind == "end" and self._owns_closer(head, enclosed):
            closer = self._take()
            if head.token.kind == "procedure":
                self._skip_name()
            self._refuse_indented(head, closer)
        elif not enclosed:
            self.errors.unclosed.append(head)

    def _owns_closer(self, head: Head, enclosed: bool) -> bool:
        closer, column = self.token, self._indentation()
        if column is not None and column < head.indent:
            return False
        if closer.value is not None:
            return closer.value in CLOSERS[head.token.kind]
        if enclosed:
            return False
        # A plain `end` goes to an open `begin` before it goes to a statement inside that.
        if not self.begun or self.begun[-1].token.text == "{":
            return True
        if column is None:
            return self.lines.line(self.begun[-1].token) != self.lines.line(closer)
        return column > self.begun[-1].indent

    def _refuse_indented(self, head: Head, closer: Token) -> None:
        if self._goes_on(head):
            raise self.errors.after_closer(head, closer, self.token)

    def _goes_on(self, head: Head) -> bool:
        """Whether the next statement is indented under `head`."""
        if not self._at_statement() or self.token.kind == "LABEL":
            return False
        column = self._indentation()
        return column is not None and column > head.column

    def _skip_name(self) -> None:
        """Pass over the name in `end Sum`."""
        if self.token.kind == "NAME" and self.following.kind in ("NEWLINE", ";"):
            self.index += 1


def _is_inside(head: Head, column: int, level: int | None, empty: bool, hangs: bool) -> bool:
    """Whether a line at `column` belongs to a block whose unlabelled lines so far are at `level`.

    After a label, the keyword stands to the right of its line's start, and the block may be
    indented from either. It `hangs` once a line has shown that it is indented from the start.

    So an unlabelled line under the keyword of a labelled loop comes after that loop, unless the
    loop's block starts in that column or to the left of it.
    """
    if column <= head.indent or (column == head.then and not empty):
        return False
    if column > head.column or hangs:
        return True
    return level is None and (empty or column < head.column)


def _unwrap(tokens: list[Token], start: int) -> None:
    """Drop the brackets of `for (i = 1 to n)`, if they hold all the tokens from `start` on."""
    depth = 0
    for token in tokens[start:-1]:
        depth += (token.kind == "(") - (token.kind == ")")
        if depth == 0:
            return
    if depth == 1 and tokens[-1].kind == ")":
        del tokens[-1], tokens[start]
