"""Random programs that are aimed at the fast paths: plain loops, and reductions of plain terms.

Each ends by using what it has computed in a way that shows where the values lie and how new they
are, since a fast path must get that right too.
"""

import re

from tests.reference.programs import INPUTS, Case, Writer
from tests.reference.sight import MODELS, indented

FORMS = {
    "int": (
        *("‹atom›", "‹atom›", "‹int› + ‹atom›", "‹atom› − ‹int›", "(‹int›) * ‹atom› mod 97"),
        *("(‹int›) div 2", "⌈(‹int›) / 3⌉", "max(‹int›, ‹atom›)", "min{‹atom›, ‹atom›}", "−‹atom›"),
        *("abs(‹int›)", "(‹int› if ‹bool› else ‹atom›)", "(‹atom› xor 5)", "popcount(‹atom›)"),
        *("(‹atom› << 1)", "⌊√abs(‹atom›)⌋", "‹atom›^2 mod 11", "bitor(‹atom›, 2)"),
    ),
    "atom": (
        *("‹name›",) * 4,
        *("‹cell›",) * 4,
        "‹counter›",
        "‹counter›",
        "n",
        "0",
        "1",
        "3",
        "s",
        "‹size›",
    ),
    "name": ("x", "y", "z"),
    "size": ("A.length", "A.length", "abs(B)", "abs(T)", "abs(Z)", "rows(M)", "abs(S)"),
    "first": ("0", "n", "A[1]", "s", "B[n]"),
    "cell": ("A[‹index›]", "A[‹index›]", "B[‹index›]", "M[‹index›, ‹index›]"),
    "index": (
        *("‹counter›",) * 4,
        "1",
        "n",
        "P[‹counter›]",
        "‹name› mod n + 1",
        "n + 1 − ‹counter›",
    ),
    "bool": (
        *(
            "‹atom› < ‹int›",
            "‹atom› = ‹atom›",
            "‹atom› ≥ 2",
            "0 ≤ ‹atom› < ‹atom›",
            "‹atom› is odd",
        ),
        *("(‹bool›) and ‹atom› > 0", "(‹bool›) or ‹atom› ≠ 1", "not (‹bool›)", "‹atom› mod 2"),
        *("X[‹index›] = nil", "Y[‹index›] < ‹atom›", "W[‹index›] ≤ 'b'", "X[‹index›] ≠ (‹any›)"),
    ),
    "any": (
        "‹int›",
        "‹bool›",
        "X[‹index›]",
        "Y[‹index›]",
        "‹atom› / 2",
        "nil",
        "∞",
        "W[‹index›]",
        "Y[‹index›] * ‹number› − 0.5",
        "min(‹number›, ∞ / 2)",
    ),
    "number": ("‹int›", "‹int›", "‹int›", "Y[‹index›]", "‹atom› / 4"),
    "key": ("‹counter›", "‹counter›", "‹index›", "‹atom›", "2 * ‹counter› − 3", "‹atom› * 10^9"),
    "write": (
        *("‹name› := ‹int›", "‹name› := ‹int›", "‹name› := ‹counter›", "‹name› += ‹atom›"),
        *("‹cell› := ‹int›", "‹cell› -= ‹atom›", "swap(‹cell›, ‹cell›)", "x, y := y, ‹int›"),
        *("‹name›, A[‹index›] := ‹atom›, ‹name›", "T[‹key›] := ‹int›", "T[‹key›] := ‹any›"),
        *(
            "T[‹counter›] := ‹int›",
            "D[‹index›, ‹key›] := ‹any›",
            "Z[‹index›] := ‹int›",
            "v := ‹any›",
        ),
        *("X[‹index›] := ‹any›", "v := T[1]", "skip", "assert ‹atom› < 50"),
    ),
    "fault": (
        "v := A[‹atom›]",
        "v := 6 div ‹atom›",
        "v := T[‹atom›]",
        "z := z * z * 10^6",
        "x := u",
    ),
    "count": (
        *("# = 1 to n", "# = 1 to n", "# = n downto 1", "1 ≤ # < n", "# = ‹counter› to n by 2"),
        *("# = 1 to ‹counter› − 1", "# = P[‹counter›] to n", "# ∈ {1, …, n}", "# = 1 to n / 2"),
        "# = ‹index› to ‹index›",
    ),
    "fold": (
        *("sum{‹number› : @}", "sum{‹int› : @}", "max{‹number› : @}", "min{(‹atom›, #) : @}"),
        *("count{‹bool› : @}", "count{1 : @}", "count{‹any› : @}", "product{‹number› : @}"),
        *("argmin{‹number› : @}", "argmax{‹int› : @}", "(∀ @ : ‹bool›)", "(∃ @ : ‹bool›)"),
        *("sum{‹counter› * # : @}", "(∃ @ : # > ‹counter›)", "max{6 div ‹atom› : @}"),
    ),
    "probe": (
        *("for 1 ≤ q ≤ 40 pardo Q[q] := ‹name›", "for 1 ≤ q ≤ 40 pardo Q[q] := broadcast(‹name›)"),
        *("for 1 ≤ q ≤ 40 + ‹name› mod 2 pardo Q[q] := 0", "for 1 ≤ q ≤ 30 + |T| pardo Q[q] := 0"),
        *("for 1 ≤ q ≤ 30 + |D| pardo Q[q] := 0", "for q ∈ T pardo skip"),
    ),
}
START = (
    *("x := ‹first›", "y := ‹first›", "z := 2", "v := 0", "let Z[1..n] be a new array"),
    *("if n > 9 then u := 1", "T[1] := 1", "if n > 9 then D[1, 1] := 0"),
)


class PlainMinded(Writer):
    def __init__(self, below):
        super().__init__(below)
        self.counters, self.may_return = [], False

    def case(self):
        if self.one_in(3):
            lines = self.folds()
        elif self.one_in(5):
            lines = self.rounds()
        elif self.one_in(3):
            lines = self.called()
        else:
            lines = self.looping()
        words = set(re.findall(r"\w+", " ".join(lines))) | {"A"}
        used = [name for name in INPUTS if name in words]
        shown = [
            name for name in ("x", "y", "z", "v", "R") if name in words and not self.may_return
        ]
        header = [
            f"Input: {', '.join(INPUTS[name] for name in used)}",
            f"Output: {', '.join([*used, *shown, *['r'] * self.may_return])}",
            f"Model: {self.pick(MODELS[:7])}",
        ]
        n = self.pick((3, 4, 5, 6, 7))
        return Case("\n".join(header + lines), {name: self.data(name, n) for name in used})

    def written(self, form):
        def part(found):
            return self.written(self.pick(FORMS.get(found[1]) or self.counters or ("1",)))

        return re.sub(r"‹(\w+)›", part, form)

    def looping(self):
        start = [self.written(line) for line in START]
        ending = ["v := (v, count(T), count{t = nil : t ∈ D})"] * self.one_in(2)
        return [*start, *self.plain_loop(0), self.written("‹probe›"), *ending]

    def rounds(self):
        """A pardo that is met again, with the same bounds or with others."""
        start = [self.written(line) for line in START]
        self.counters.append("i")
        bounds = self.pick(("1 ≤ i ≤ n", "1 ≤ i ≤ n", "i = 1 to 1 + z mod n", "1 ≤ j ≤ i ≤ n − 1"))
        body = [self.written("A[i] := ‹int›"), self.written("if ‹bool› then T[i] := ‹any›")]
        body = ["for 1 ≤ k ≤ i pardo", "    D[i, k] := r"] if self.one_in(4) else body
        self.counters.pop()
        between = self.written(self.pick(("skip", "z := ‹first›", "z := z + r div 2", "‹write›")))
        inner = [f"for {bounds} pardo", *indented(body), between]
        return [*start, "for r = 1 to 4 do", *indented(inner), self.written("‹probe›")]

    def called(self):
        """The loop is in a procedure, which may know one array by two names."""
        self.may_return = True
        body = [line.replace("B[", "C0[").replace("(B)", "(C0)") for line in self.looping()]
        given = self.pick(("A", "B", "A[1..n]", "B[n, n − 1, …, 1]", "M[2, 1..n]"))
        call = f"F({given}, {self.pick(('1', 'A[1]'))})"
        using = ("r := @", "r := @", "for i = 1 to 1 pardo r := @", "r := 0; assert @ ≠ 10^9")
        procedure = [
            f"procedure F(C0{self.pick(('', '', '[1..m]'))}, x)",
            *indented([*body[1:], "return (x + y, v)[1]"]),
        ]
        return [*procedure, self.pick(using).replace("@", call)]

    def plain_loop(self, depth):
        before = len(self.counters)
        if self.one_in(3):
            self.counters.append(name := self.fresh("i"))
            opening, closing = self.pick(
                ((f"while {name} < n do", []), ("repeat", [f"until {name} ≥ n"]))
            )
            lines, first = [f"{name} := 0", opening], [f"{name} := {name} + 1"]
        else:
            lines, first, closing = [f"for {self.clauses()} do"], [], []
        lines += indented([*first, *self.plain_block(depth + 1)])
        del self.counters[before:]
        return lines + closing

    def clauses(self):
        found = []
        for _ in range(self.pick((1, 1, 1, 2))):
            clause = self.pick((*["‹count›"] * 9, "# ∈ S", "# ∈ P", "# ∈ N[‹index›]"))
            found.append(self.written(clause).replace("#", name := self.fresh("k")))
            self.counters.append(name)
            found[-1] += self.written(" where ‹bool›") * self.one_in(4)
        return ", ".join(found)

    def plain_block(self, depth):
        return [line for _ in range(1 + self.below(3)) for line in self.plain_statement(depth)]

    def plain_statement(self, depth):
        if depth < 3 and self.one_in(5):
            return self.plain_loop(depth)
        test = f"if {self.written('‹bool›')} then"
        if depth < 3 and self.one_in(4):
            otherwise = ["else", *indented(self.plain_block(depth + 1))] * self.one_in(2)
            return [test, *indented(self.plain_block(depth + 1)), *otherwise]
        if self.one_in(10):
            ways = ("break", "continue", "return ‹int›" if self.may_return else "halt")
            return [f"{test} {self.written(self.pick(ways))}"]
        label = f"Step {self.below(3) + 1}. " * self.one_in(12)
        return [label + self.written("‹fault›" if self.one_in(40) else "‹write›")]

    def folds(self):
        lines = [self.written(line) for line in START]
        is_parallel = not self.one_in(3)
        self.counters += ["i"] * is_parallel
        clauses = self.clauses()
        fold = self.written("‹fold›").replace("#", self.counters[-1]).replace("@", clauses)
        self.counters.clear()
        if is_parallel:
            return [*lines, "for 1 ≤ i ≤ n pardo", f"    R[i] := {fold}"]
        use = "assert {}" if "∀" in fold and self.one_in(2) else "v := {}"
        return [*lines, use.format(fold), "for 1 ≤ q ≤ 40 pardo Q[q] := broadcast(v)"]
