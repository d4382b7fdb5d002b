"""The running account of a run's time, work and memory.

Every step lands in the histogram of widths of one `Account`. Totals, Brent's time and the tables
by label and by line are all read off those histograms afterwards.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import TypeAlias

from attrs import define, field, frozen

from pramdsl.diagnostics import Span
from pramdsl.limits import Limits
from pramdsl.machine.charges import Widths
from pramdsl.machine.costs import Cost, Effort, LineCost, StepCost
from pramdsl.machine.reasons import Reason
from pramdsl.values.integers import LEAST

#: The name of the row for steps that no label covers.
NO_LABEL = "(no label)"
#: A *date* is a reading of the ledger's time. This one lies before all others.
ALWAYS = LEAST
_UNEXPLAINED = Reason("a collective", {})


@frozen(cache_hash=True)
class Heading:
    """A label of the main body (`procedure` None) or of a procedure."""

    procedure: str | None
    text: str
    position: int = field(default=-1, eq=False)


#: The labels in force, outermost call first. The cost table shows two levels.
Headings: TypeAlias = tuple[Heading, ...]


@define(eq=False)
class Site:
    """A place in the text that can be charged."""

    span: Span
    heading: Heading | None
    #: None outside the file being run, whose calling line is then charged.
    line: int | None


@define(eq=False)
class Account:
    headings: Headings
    line: int | None
    widths: defaultdict[int, int] = field(factory=lambda: defaultdict(int))
    #: The accounts of the procedures that are called from here.
    callees: dict[Site, Account] = field(factory=dict)
    #: Its work that lies in the steps of other accounts, less theirs in its own.
    lent: int = 0

    def absorb(self, own: int, guest: Account, width: int) -> None:
        """Two strands take a step at one time. It becomes one step of this account."""
        self.widths[own + width] += 1
        for account, gone in (self, own), (guest, width):
            account.widths[gone] -= 1
            if not account.widths[gone]:
                del account.widths[gone]
        self.lent -= width
        guest.lent += width


#: Consecutive steps, each with its account and its width.
Timeline: TypeAlias = list[tuple[Account, int]]


class Ledger:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.on_charge: Callable[[Widths, Reason], None] | None = None
        self._reason = _UNEXPLAINED
        self.time = self.work = self.executed = 0
        #: The time of the latest step of a statement, since which memory has not changed.
        self.latest = 0
        self.cells = self.peak_cells = 0
        self.simulated = Effort(0, 0)
        self._accounts: dict[tuple[Headings, int | None], Account] = {}
        #: The account of the call in progress, and that of the statement in progress.
        self.caller = self.account = Account((), None)
        #: The longest queue of the step in progress.
        self._queue = 1
        #: The steps of the strand in progress, if there is one.
        self.timeline: Timeline | None = None

    def open(self, site: Site) -> None:
        """Charge what follows to `site`."""
        self.account = self.caller.callees.get(site) or self._new_account(site)

    def step(self, site: Site, width: int) -> None:
        """One step of `width` processors at `site`."""
        account = self.account = self.caller.callees.get(site) or self._new_account(site)
        account.widths[width] += 1
        if self.timeline is not None:
            self.timeline.append((account, width))
        self.time = self.latest = self.time + 1
        self.work += width
        self._queue = 1
        self.executed += 1
        if self.executed > self.limits.steps:
            self._refuse(site)

    def steps_alone(self, site: Site, count: int) -> None:
        """So many steps of one processor, outside any strand. The caller has minded the limits."""
        self.open(site)
        self.account.widths[1] += count
        self.time = self.latest = self.time + count
        self.work += count
        self._queue = 1
        self.executed += count

    def turn(self, site: Site) -> None:
        """A loop turn or a call. It is free, but counts towards the limit that ends a run."""
        self.executed += 1
        if self.executed > self.limits.steps or self.work > self.limits.work:
            self._refuse(site)

    def _refuse(self, site: Site) -> None:
        self.limits.check("work", self.work, "this run has done {} work", site.span)
        what = "this run has executed {} steps and may never end"
        self.limits.check("steps", self.executed, what, site.span)

    def _new_account(self, site: Site) -> Account:
        headings = self.caller.headings
        if site.heading:
            # A recursive call adds to its procedure's rows instead of nesting below them.
            owners = [heading.procedure for heading in headings] + [site.heading.procedure]
            headings = (*headings[: owners.index(site.heading.procedure)], site.heading)[:2]
        key = headings, site.line or self.caller.line
        if key not in self._accounts:
            self._accounts[key] = Account(*key)
        self.caller.callees[site] = self._accounts[key]
        return self._accounts[key]

    def explain(self, reason: Reason) -> None:
        """`on_charge` will hear this with the charges that follow."""
        self._reason = reason

    def charge(self, widths: Widths, is_limited: bool = True) -> None:
        """The steps of a collective. Only the `Tariff` calls this."""
        if not widths:
            return
        if is_limited:
            self.limits.check("processors", max(widths), "this step needs {} processors")
        self._append(widths)

    def _append(self, widths: Widths) -> None:
        if self.on_charge:
            self.on_charge(widths, self._reason)
        histogram = self.account.widths
        for width in widths:
            histogram[width] += 1
        if self.timeline is not None:
            self.timeline += [(self.account, width) for width in widths]
        self.time += len(widths)
        self.work += sum(widths)

    def simulate(self, widths: Widths) -> None:
        self.charge(widths)
        self.simulated = Effort(
            self.simulated.time + len(widths), self.simulated.work + sum(widths)
        )

    def queue(self, length: int) -> None:
        """Let the step in progress last at least as long as a queue.

        Where steps nest, as with a call inside an assignment, it counts towards the one that
        began last.
        """
        if length > self._queue:
            if self.on_charge:
                self.explain(Reason("a queue of {length:processor} at a cell", {"length": length}))
            self._append([0] * (length - self._queue))
            self._queue = length

    def hold(self, cells: int) -> None:
        """Count more cells as alive, or fewer."""
        self.cells += cells
        if self.cells > self.peak_cells:
            self.limits.check("cells", self.cells, "this needs {} cells of memory at once")
            self.peak_cells = self.cells

    def close(self) -> Cost:
        accounts = [each for each in self._accounts.values() if each.widths or each.lent]
        widths: Counter[int] = Counter()
        by_line = defaultdict(list)
        for account in accounts:
            widths.update(account.widths)
            by_line[account.line or 0].append(account)
        lines = [LineCost(line, *_total(group)) for line, group in sorted(by_line.items())]
        return Cost(
            time=self.time,
            work=self.work,
            processors=max(widths, default=0),
            memory=self.peak_cells,
            simulated=self.simulated,
            steps=_rows(accounts, 0),
            lines=tuple(lines),
            widths=dict(widths),
            executed=self.executed,
        )


def _total(accounts: list[Account]) -> tuple[int, int]:
    entries = [entry for account in accounts for entry in account.widths.items()]
    work = sum(width * count for width, count in entries) + sum(each.lent for each in accounts)
    return sum(count for _, count in entries), work


def _rows(accounts: list[Account], level: int) -> tuple[StepCost, ...]:
    """One level of the cost table: procedures as they were reached, their labels in text order."""
    groups = defaultdict(list)
    for account in accounts:
        if len(account.headings) > level:
            groups[account.headings[level]].append(account)
        elif not level:
            groups[Heading(None, NO_LABEL)].append(account)
    procedures = [heading.procedure for heading in groups]
    rows = []
    for heading in sorted(groups, key=lambda h: (procedures.index(h.procedure), h.position)):
        time, work = _total(groups[heading])
        inner = _rows(groups[heading], level + 1)
        rows.append(StepCost(heading.text, time, work, heading.procedure, inner))
    return tuple(rows)
