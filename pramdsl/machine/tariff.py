"""Everything that a run pays beyond the steps of its statements.

Each `for_…` method is the row of docs/costs.md that bears its name, and is called from one place.
It puts the row's price together from the algorithms of `charges`. Nothing else charges the ledger,
so this file is all that an audit has to read. Its `reason` is what a trace says of the charge.

A method takes sizes, as an `Index` over `rows` processors that do the same thing side by side. It
never sees how a value is stored. Call it before computing, so that the limits come first.

These have no price of their own: `{a, b}`, `max{a, b}`, `S = ∅`, the size of a set, passing a
set or an array, making a slice, `let`, and `i ∈ {1, …, n}` as a range. Collectives side by side
begin each sweep or search together, and end a broadcast together.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable

import numpy as np

from pramdsl.machine import charges
from pramdsl.machine.charges import Widths
from pramdsl.machine.ledger import ALWAYS, Ledger
from pramdsl.machine.models import Access, Model, Needs
from pramdsl.machine.reasons import WORDINGS, announced, reason
from pramdsl.values.arithmetic import add, whole
from pramdsl.values.indices import extent, take_index
from pramdsl.values.integers import Index, Ints, Vector, ranks, where
from pramdsl.values.order import extreme


class Tariff:
    def __init__(self, ledger: Ledger, model: Model, decided: Callable[[], int]) -> None:
        """`decided` gives the date of the latest decision that set the active processors apart."""
        self._ledger, self._charge, self._decided = ledger, ledger.charge, decided
        self.needs = Needs(model)
        #: The time at which each loop or call in the text last began a turn.
        self.turns: dict[Hashable, int] = {}

    def give_reasons(self) -> None:
        """From now on, every row tells the ledger why it charges."""
        for name in WORDINGS:
            setattr(self, name, announced(getattr(self, name), self._ledger.explain))

    # Reductions and prefixes

    @reason("{rows:reduction} of {items:item}")
    def for_reduction(self, items: Index, rows: int) -> None:
        """The items are the most that the range had after any clause. Only the total must fit in 64
        bits, whereas a prefix computes every partial sum.
        """
        self._charge(charges.reduction(items, rows))

    @reason("{rows:vote} among {items:item}")
    def for_quantifier(self, items: Index, rows: int) -> None:
        """Nothing is paid for one item."""
        self._vote(charges.reduction(items, rows), at_once=charges.single_step(items, rows))

    @reason("combining {groups:series} of {terms:term}")
    def for_running_terms(self, terms: Index, groups: int, is_shared: bool) -> None:
        """Processors that share no terms have no use for the partial results."""
        self._charge((charges.prefix if is_shared else charges.reduction)(terms, groups))

    @reason("{rows:prefix} of {items:item}")
    def for_prefix(self, items: Index, rows: int) -> None:
        self._charge(charges.prefix(items, rows))

    @reason("{rows:sort} of {items:item}")
    def for_sort(self, items: Index, rows: int) -> None:
        self._charge(charges.sort(items, rows))

    # Arrays

    @reason("{rows:copy} of {cells:cell}")
    def for_copy(self, owners: Index, cells: Index, rows: int, date: int) -> None:
        """A move waits for the size of what it copies. But `B := A` keeps the subscripts of a whole
        array, and so waits only if news chose A, or A is a parameter `X[1..k]`. A slice is never
        kept for free, even if it is a call's fresh result.
        """
        self._hand_out_arrays(owners, cells, rows)
        self._move(cells, rows, date)

    @reason("filling {rows:slice} of {cells:cell}")
    def for_filling_slice(self, cells: Index, rows: int, date: int) -> None:
        """`A[i..j] := B` is a write by one processor for each cell, which could collide if several
        assign to one array. Assigning to a parameter that is a slice is the same. With several
        targets, a slice or an array on the right is first copied.
        """
        self._move(cells, rows, date)

    @reason("joining arrays of {cells:cell} in all")
    def for_joining(self, cells: Index, rows: int, date: int) -> None:
        """Each operand has first paid in turn for being used whole, and for being ordered if it has
        holes. The result has the latest date of the operands.
        """
        self._move(cells, rows, date)

    @reason("stacking arrays of {cells:cell} in all")
    def for_stacking(self, cells: Index, rows: int, date: int) -> None:
        """`[X, Y]` and `[X : RANGE]`, after the step of the items and after using X and Y in
        turn."""
        self._move(cells, rows, date)

    def _move(self, cells: Index, rows: int, date: int) -> None:
        """A processor for each cell must learn that it is wanted and where the cell goes, and
        then copies it. Whatever else works on many cells lasts as long as that broadcast."""
        self._spread(cells, rows, max(date, self._decided()))
        self._charge(charges.single_step(cells, rows))

    @reason("{rows:array} of {items:item}")
    def for_listed_array(self, items: int, rows: int) -> None:
        self._charge(charges.single_step(items, rows))

    @reason("packing {rows:array} from {items:item}")
    def for_packing(self, items: Index, rows: int) -> None:
        """`[e : RANGE]`, if the range has a filter, or a later clause names a variable of an
        earlier one, draws or makes a call. The size has the date of the decisions that started
        and filtered the processors, also if there are none.
        """
        self._charge(charges.prefix(items, rows))

    @reason("counting the cells of {arrays:array} with holes")
    def for_counting_cells(self, cells: Index, arrays: int) -> None:
        """The count is kept until processors add cells side by side again, as those of a slice do.
        To bind `X[1..k]` to a whole array, or to ask for `rows` or `columns`, costs the same.
        The prices of holes go by the cells that there are: an input that leaves few is cheap,
        and it is the worst input that meets the lower bound.
        """
        self._charge(charges.reduction(cells, arrays))

    @reason("putting in order the cells of an array with holes")
    def for_ordering_cells(self, cells: Vector, volumes: Vector) -> None:
        """`prefix_sum(A)`, `for x ∈ A do`, `[e : x ∈ A]` and `A ++ B` pay this first: a prefix over
        the bounds, or a sort of the cells if the array is sparse.
        """
        self._charge(charges.ordering(cells, volumes))

    @reason("putting {processors:writer} in order")
    def for_ordering_writers(self, processors: int) -> None:
        """Different values are written under the rule `priority`, or `fetch_and_add` is used under
        `sum`, in a range over a sparse array.
        """
        self._charge(charges.sort(processors))

    @reason("looking for a value among {items:item}")
    def for_finding_value(self, items: Index, rows: int) -> None:
        self._charge(charges.reduction(items, rows))

    @reason("comparing arrays of {left:cell} and {right:cell}")
    def for_equal_arrays(self, left: Index, right: Index, rows: int) -> None:
        self._charge(charges.reduction(add(left, right), rows))

    @reason("comparing long tuples")
    def for_long_tuples(self, extra: Index, rows: int) -> None:
        """`extra` counts the leaves beyond those that the step itself takes care of.

        Tuples, and sets of one or two members, can be nested to hold any number of leaves. A
        value with more than 8 is long, and pays when it is compared (for the shorter of the two)
        or used as a subscript. Pairing or copying moves only a pointer: it takes log n steps and
        n − 1 pairings to get n values into one tuple.
        """
        self._charge(charges.reduction(add(extra, 1), rows))

    # Nodes

    @reason("numbering the new nodes of {processors:processor}")
    def for_numbering_nodes(self, processors: int, are_scattered: bool) -> None:
        """A machine that has `fetch_and_add` numbers them within the step, if they are in order.

        No machine pays if no news decided who is active (to the right of `and` or `or`, some
        always did), or if these are all the processors of one range that a lone processor
        started, or all of those in a call. Neither excuse holds if a range over an array led
        here. Strands that are not in lock-step take their nodes one strand after the other, at
        no further charge.
        """
        if are_scattered:
            self._charge(charges.sort(processors))
        elif processors > 1 and self.needs.ask(lambda model: model.name != "crcw-sum"):
            self._charge(charges.prefix(processors))

    @reason("finding the highest node among {cells:cell}")
    def for_highest_node(self, cells: int) -> None:
        """A field pays this if it has a subscript above all the nodes so far, and above the bounds
        of the inputs that are fields, and has holes or a size that is news.
        """
        self._charge(charges.reduction(cells))

    # Sets

    @reason("{rows:interval} of {members:number}")
    def for_interval(self, members: Index, rows: int, is_limited: bool) -> None:
        self._charge(charges.prefix(members, rows), is_limited)

    @reason("building {rows:set} from {items:item}")
    def for_building_set(self, items: Index, rows: int, are_in_order: bool) -> None:
        """The items of a range over a sparse array are never in order. A filter compares
        nothing."""
        self._charge((charges.prefix if are_in_order else charges.sort)(items, rows))

    @reason("{rows:union} of {left:item} with {right:item}")
    def for_union(self, left: Index, right: Index, rows: int) -> None:
        self._charge(charges.prefix(add(left, right), rows))

    @reason("matching {left:item} against {right:item}")
    def for_overlap(self, left: Index, right: Index, rows: int) -> None:
        """`A < B` pays this too, and so do sets inside tuples that are compared."""
        small, large = (whole(extreme(up, left, right, rows), "a size") for up in (False, True))
        self._charge(charges.lookup(small, large, rows))

    @reason("taking {right:item} from {left:item}")
    def for_difference(self, left: Index, right: Index, rows: int) -> None:
        self._charge(charges.lookup(left, right, rows))

    @reason("{rows:search} in a set of {items:item}")
    def for_membership(self, item: Index, items: Index, rows: int) -> None:
        self._charge(charges.search(item, items, rows))

    @reason("sorting the {items:item} of a union")
    def for_big_union(self, items: Index, rows: int) -> None:
        self._charge(charges.sort(items, rows))

    @reason("sorting the {inner:item} inside a set's members")
    def for_listed_sets(self, inner: Index, rows: int) -> None:
        """Also for long tuples. The sort is of their members."""
        self._charge(charges.sort(inner, rows))

    @reason("comparing sets of {inner:item}")
    def for_extreme_set(self, inner: Index, rows: int) -> None:
        self._charge(charges.reduction(inner, rows))

    @reason("choosing among written sets of {inner:item}")
    def for_winning_set(self, inner: int) -> None:
        self._charge(charges.reduction(inner))

    # Graphs

    @reason("making edges of {pairs:pair}")
    def for_edges_from_pairs(self, pairs: Index, rows: int) -> None:
        self._charge(charges.sort(pairs, rows))

    @reason("finding the ends of {edges:edge}")
    def for_ends_of_edges(self, edges: Index, rows: int) -> None:
        self._charge(charges.sort(edges, rows))

    @reason("finding the edges at {vertices:vertex}")
    def for_edges_at(self, vertices: Index, edges: Index, rows: int) -> None:
        self._charge(charges.search(vertices, edges, rows))

    @reason("testing the ends of {edges:edge}")
    def for_edges_within(self, edges: Index, vertices: Index, rows: int) -> None:
        self._charge(charges.search(edges, vertices, rows) + charges.prefix(edges, rows))

    # Handing one thing to many processors. `owners` tells which thing each of them wants.

    @reason("handing a set to {rows:processor}")
    def for_shared_set(self, owners: Index, rows: int) -> None:
        """A set belongs to the processor that has the variable, and a parameter stands for its
        argument. After `T := S` in a pardo each processor has paid, and has a set of its own. So
        has one that has computed a set, or read it from a cell. Whether two sets are equal plays
        no part. A tuple that holds a set pays as the set does.
        """
        self._hand_out(owners, rows)

    @reason("handing an array to {rows:processor}")
    def for_shared_array(self, owners: Index, cells: Index, rows: int) -> None:
        self._hand_out_arrays(owners, cells, rows)

    @reason("handing out the cells of {rows:overlapping slice}")
    def for_overlapping_slices(self, crowds: Ints, rows: int, are_in_order: bool) -> None:
        """`crowds` tells how many of the processors want each cell.

        They are in order if those of each array stand together, and their first cells never
        descend. In `for x ∈ X do`, each turn pays instead for the processors that read one cell.
        """
        if extent(crowds)[1] > 1 and self._lacks_concurrent_reads():
            ordering = [] if are_in_order else charges.sort(rows)
            self._charge(ordering + charges.broadcast(crowds))

    @reason("telling {cells:cell} the bounds of their slice")
    def for_placing_cells(self, cells: Index, rows: int, date: int) -> None:
        """A slice that is used whole pays this, then for overlapping, and then as an array of its
        written cells. A parameter `X[1..k]` that was given a whole array pays as that array
        does, and is kept for free if that is fresh.
        """
        self._spread(cells, rows, date)

    @reason("telling {cells:cell} that their array was chosen")
    def for_chosen_array(self, cells: Index, rows: int, date: int) -> None:
        """An array or a slice that is returned has been chosen by the decisions within the call,
        and one that is taken from a tuple by the subscript. Its size has their date.
        """
        self._spread(cells, rows, date)

    @reason("handing a member to {rows:processor}")
    def for_shared_member(self, owners: Index, rows: int) -> None:
        self._hand_out(owners, rows)

    @reason("handing the results of a prefix to {rows:processor}")
    def for_shared_result(self, owners: Index, rows: int) -> None:
        self._hand_out(owners, rows)

    @reason("bringing a value from memory to {rows:processor}")
    def for_news(self, owners: Index, rows: int, date: int) -> None:
        self._hand_out(owners, rows, date)

    @reason("bringing an array's size to {rows:processor}")
    def for_new_size(self, owners: Index, rows: int, date: int) -> None:
        self._hand_out(owners, rows, date)

    @reason("bringing a slice's bounds to {rows:processor}")
    def for_new_bounds(self, owners: Index, rows: int, date: int) -> None:
        """To subscript a slice is to name it. Its date is the latest of its bounds, of the slice
        that it was cut from, and of where its array starts to count. `|X|`, `rows`, `columns`
        and the k of `X[1..k]` have that date, and are known unless it is news.
        """
        self._hand_out(owners, rows, date)

    @reason("bringing the next node's number to {rows:processor}")
    def for_next_node(self, rows: int, date: int) -> None:
        """The counter is news from the search for the highest subscript of a field whose size is
        news, and from any decision on the data that has chosen who takes a node.
        """
        self._hand_out(0, rows, date)

    @reason("telling {processors:processor} to start")
    def for_starting(self, processors: Index, starters: int, date: int) -> None:
        self._spread(processors, starters, date)

    def _hand_out_arrays(self, owners: Index, cells: Index, rows: int) -> None:
        """Nobody needs a copy of an array that has no cells."""
        if isinstance(cells, Ints) and not extent(cells)[0]:
            users = where(cells.data > 0)
            self._hand_out(take_index(owners, users), users.size)
        elif extent(cells)[0]:
            self._hand_out(owners, rows)

    def _hand_out(self, owners: Index, rows: int, date: int | None = None) -> None:
        is_old = date is not None and self._ledger.time - date >= charges.rounds(rows)
        if rows < 2 or is_old or self.needs.has_concurrent_reads:
            return
        if not isinstance(owners, Ints):
            self._spread(rows, 1, date)
        elif not owners.is_distinct():
            self._spread(Ints(np.bincount(ranks(owners)[1].data)), rows, date)

    def _spread(self, crowds: Index, rows: int, date: int | None) -> None:
        """A broadcast to each crowd. One that began at `date` has only its last rounds to go."""
        if date == ALWAYS or self.needs.has_concurrent_reads:
            return
        age = 0 if date is None else max(self._ledger.time - date, 0)
        if age < charges.rounds(extent(crowds)[1]) and self._lacks_concurrent_reads():
            self._charge(charges.broadcast(crowds, rows)[age:])

    def _lacks_concurrent_reads(self) -> bool:
        return self.needs.ask(lambda model: model.reads is not Access.CONCURRENT)

    # Simulation

    @reason("a simulated read by {processors:processor}")
    def for_simulated_read(self, processors: int, are_in_runs: bool) -> None:
        self._ledger.simulate((charges.broadcast if are_in_runs else charges.sort)(processors))

    @reason("a simulated write by {processors:processor}")
    def for_simulated_write(self, processors: int) -> None:
        self._ledger.simulate(charges.sort(processors))

    @reason("copying {cells:cell} that two strands read")
    def for_reading_together(self, cells: int, is_simulated: bool) -> None:
        """One strand copies for the other what both read. That is also the wait in a queue."""
        (self._ledger.simulate if is_simulated else self._charge)(charges.single_step(cells))

    # Control

    @reason("telling {processors:processor} to halt")
    def for_halt(self, processors: int) -> None:
        self._vote(charges.reduction(processors), at_once=[])

    @reason("learning that none of {processors:processor} halted")
    def for_going_on(self, processors: int) -> None:
        """To find out that nobody has halted is an OR too."""
        self._vote(charges.reduction(processors), at_once=[])

    def _vote(self, by_tree: Widths, at_once: Widths) -> None:
        """An OR, which concurrent writes can take `at_once`."""
        if by_tree:
            can = self.needs.ask(lambda model: model.writes is Access.CONCURRENT)
            self._charge(at_once if can else by_tree)

    @reason("a turn of a loop with no step in it")
    def for_idle_turn(self, loop: Hashable, processors: int) -> None:
        """Only in a loop that runs over members, can be left early or holds another."""
        self._turn(loop, processors)

    @reason("a call with no step since the last")
    def for_idle_call(self, call: Hashable, processors: int) -> None:
        self._turn(call, processors)

    def _turn(self, place: Hashable, processors: int) -> None:
        """A place in the text that comes round again with no step in between takes one."""
        if self.turns.get(place) == self._ledger.time:
            self._charge(charges.single_step(processors))
        self.turns[place] = self._ledger.time

    @reason("visiting {members:member}")
    def for_idle_members(self, members: int) -> None:
        """A pardo over k members has done less than k work."""
        self._charge(charges.single_step(members))

    @reason("a check that changes the run, on one processor")
    def for_meddling_check(self, work: int) -> None:
        """A check obeys no model, so that only one processor can be trusted to do its work."""
        self._charge([1] * work)
