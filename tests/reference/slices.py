"""Slices: views of some of an array's cells, and what it costs to use one whole."""

from collections import Counter
from itertools import pairwise, product
from math import prod

from pramdsl.syntax import nodes
from tests.reference import charges, expressions, memory, news, ranges
from tests.reference.machine import ALWAYS, Array, Chosen, Variable, each
from tests.reference.values import Fault, expect, whole


class View(Array):
    """For each dimension of `array`, `axes` has a range of its subscripts, or a fixed one."""

    def __init__(self, array, axes, lows, date, is_whole=False, starts=None):
        self.array, self.axes, self.lows, self.since = root(array), axes, lows, date
        #: Whether it only gives a whole array other subscripts, as a parameter `X[1..k]` does.
        self.is_whole = is_whole
        #: Where it was cut, which is the l of a parameter `X[l..r]`.
        self.starts = starts or lows
        spans = [axis for axis in axes if isinstance(axis, range)]
        self.bounds = [range(low, low + len(span)) for low, span in zip(lows, spans, strict=True)]
        self.planned, self.presences = 0, {}

    is_sized = True

    @property
    def date(self):
        return self.since

    @property
    def declaration(self):
        return self.array.declaration

    def locate(self, key):
        expect(len(key) == len(self.bounds))
        if any(index not in span for index, span in zip(key, self.bounds, strict=True)):
            raise Fault("out-of-range")
        offsets = (index - low for index, low in zip(key, self.lows, strict=True))
        return self.array, tuple(a[next(offsets)] if isinstance(a, range) else a for a in self.axes)

    def directions(self):
        """Which of the array's dimensions it runs along. This tells a row from a column."""
        return tuple(isinstance(axis, range) for axis in self.axes)

    def spots(self):
        if self.is_whole:
            return self.array.spots()
        return [self.locate(key) for key in product(*self.bounds)]

    @property
    def cells(self):
        places = ((key, self.locate(key)[1]) for key in product(*self.bounds))
        return {key: self.array.cells[at] for key, at in places if at in self.array.cells}

    def influence_on(self, key):
        return self.array.influence_on(self.locate(key)[1])


def view_of(array, date=None):
    """An array as a slice of itself."""
    if isinstance(array, View):
        return array
    spans = array.extents()
    return View(
        array,
        spans,
        [span.start for span in spans],
        array.date if date is None else date,
        is_whole=True,
    )


def dated(view, date):
    if not isinstance(view, View):
        return Chosen(root(view), date) if date > view.since else view
    return View(view.array, view.axes, view.lows, max(view.date, date), view.is_whole, view.starts)


def as_named(view, date):
    """A parameter's name stands for its view, wherever the caller has cut that."""
    return View(view.array, view.axes, view.lows, date, view.is_whole)


def moved(array, twin):
    """The same slice, or the whole, of another array."""
    if isinstance(array, View):
        return View(twin, array.axes, array.lows, array.since, array.is_whole, array.starts)
    return dated(twin, array.since)


def root(array):
    return array.array if isinstance(array, View | Chosen) else array


def is_slice(array):
    return isinstance(array, View) and not array.is_whole


def evaluate(run, node, group):
    bases = expressions.evaluate(run, node.base, group, only_named=True)
    expect(all(isinstance(base, Array) for base in bases))
    columns, dates = [], []
    for index in node.indices:
        is_section = isinstance(index, nodes.Section)
        parts = (index.first, index.second, index.last) if is_section else (index,)
        parts = [part for part in parts if part]
        found = expressions.rows(run, parts, group)
        columns.append(each(section if is_section else lambda row: whole(row[0]), found))
        dates += [news.date_of_operand(run, part, group) for part in parts]
    if isinstance(bases[0], View):
        dates.append(latest(bases))
    else:
        since = max(map(date_of_lows, group, bases, zip(*columns, strict=True)))
        dates.append(news.told(run, bases, since))
    return each(lambda base, *axes: cut(base, axes, max(dates)), bases, *columns)


def date_of_lows(processor, base, axes):
    """Where an array without bounds starts to count may rest on whether it has a cell 0."""
    date = max(base.since, base.declaration.lows_date)
    spans = [axis if isinstance(axis, range) else range(axis, axis + 1) for axis in axes]
    for key in () if base.bounds else zeros(spans):
        if key in base.cells:
            date = max(date, base.date)
            processor.heard |= base.presences.get(key, 0)
    return date


def zeros(spans):
    """For each dimension the cell 0 in line with a slice's first, or None if the slice uses 0."""
    corner = [span.start for span in spans]
    return [
        (*corner[:k], 0, *corner[k + 1 :]) if min([span.start, *span[-1:]]) > 0 else None
        for k, span in enumerate(spans)
    ]


def section(row):
    first, *second, last = map(whole, row)
    stride = second[0] - first if second else 1
    expect(stride != 0)
    return range(first, last + (1 if stride > 0 else -1), stride)


def cut(base, axes, date):
    expect(base.dimensions() in (None, len(axes)))
    spans = [axis if isinstance(axis, range) else range(axis, axis + 1) for axis in axes]
    if base.bounds:
        for span, bounds in zip(spans, base.bounds, strict=True):
            if span and (span[0] not in bounds or span[-1] not in bounds):
                raise Fault("out-of-range")
    if prod(len(span[: ranges.WIDEST]) for span in spans) >= ranges.WIDEST:
        raise ranges.TooLarge
    firsts = [span.start for span in base.bounds] if base.bounds else first_subscripts(base, spans)
    starts = [axis.start for axis in axes if isinstance(axis, range)]
    lows = [low for low, axis in zip(firsts, axes, strict=True) if isinstance(axis, range)]
    if isinstance(base, View):
        inner = iter(zip(axes, base.lows, strict=True))
        axes = [
            within(axis, *next(inner)) if isinstance(axis, range) else axis for axis in base.axes
        ]
    return View(root(base), axes, lows, date, starts=starts)


def first_subscripts(array, spans):
    """An array without bounds counts from 1, unless it or the slice is seen to use 0."""
    return [int(key is not None and key not in array.cells) for key in zeros(spans)]


def within(outer, inner, low):
    """The array's subscripts for some of those of a slice that counts from `low`."""
    if not isinstance(inner, range):
        return outer.start + (inner - low) * outer.step
    start, stride = within(outer, inner.start, low), outer.step * inner.step
    return range(start, start + len(inner) * stride, stride)


def latest(arrays):
    return max(array.date for array in arrays)


# Costs


def use_whole(run, arrays):
    """Each processor is about to go through all the cells of its array."""
    machine = run.machine
    if not any(map(is_slice, arrays)):
        machine.share(map(root, filter(len, arrays)))
        return
    wait_for_bounds(run, arrays)
    wanted = [[array.locate(key) for key in sorted(array.cells)] for array in arrays]
    crowds = Counter(cell for cells in wanted for cell in cells).values()
    if max(crowds, default=0) > 1:
        order = list(dict.fromkeys(map(root, filter(len, arrays))))
        firsts = [(order.index(cells[0][0]), cells[0][1]) for cells in wanted if cells]
        if any(a > b for a, b in pairwise(firsts)):
            machine.unless_reads_are_free(charges.sort([len(arrays)]))
        machine.tell(crowds)


def move(run, counts, date):
    """One processor for each cell copies it, once it has heard that it is wanted, and where."""
    run.machine.tell(counts, max(date, run.decided))
    run.machine.charge(charges.single, counts)


def chosen(run, values, date):
    """Values that news has picked. The cells of whole arrays among them have to hear of it."""
    if type(values[0]) is tuple and len({len(x) if type(x) is tuple else 0 for x in values}) == 1:
        parts = [chosen(run, column, date) for column in zip(*values, strict=True)]
        return list(zip(*parts, strict=True))
    if not isinstance(values[0], Array):
        return values
    arrays = [dated(array, date) for array in values]
    if not any(map(is_slice, arrays)):
        run.machine.tell(list(map(len, arrays)), max(array.since for array in arrays))
    return arrays


def date_of_cells(arrays):
    """The date of which cells there are. A slice that lacks some has that of its array too."""
    return max(
        max(a.date, a.declaration.date) if isinstance(a, View) and len(a) < a.size() else a.date
        for a in arrays
    )


def wait_for_bounds(run, arrays):
    if any(map(is_slice, arrays)):
        each(check_reach, filter(is_slice, arrays))
        run.machine.tell(list(map(len, arrays)), latest(arrays))


def check_reach(view):
    """A slice of an array without bounds cannot be read beyond what has been written."""
    array = root(view)
    for _, key in () if array.bounds else view.spots():
        if not all(
            min(s.start, 1) <= k < s.stop for k, s in zip(key, array.extents(), strict=False)
        ):
            raise Fault("out-of-range")


class Target:
    """A slice that is assigned to, which takes a processor for each of its cells."""

    is_cell = False

    def __init__(self, run, node, group):
        self.run, self.node, self.group = run, node, group
        run.features.add("slice as target")
        found = expressions.traced(run, node, group, only_named=True)
        self.views, self.influences = found.values, found.influences

    def write(self, found):
        run, writers, cells, values, influences = self.run, [], [], [], []
        each(check_shape, self.views, found.values)
        use_whole(run, found.values)
        for row, (view, source) in enumerate(zip(self.views, found.values, strict=True)):
            if len(source) < view.size():
                raise Fault("unset-cell")
            shift = run.influence.on_size(source)
            for key, (old, value) in zip(
                product(*view.bounds), sorted(source.cells.items()), strict=True
            ):
                writers.append(writer := ranges.child_of(self.group[row], key))
                writer.control |= self.influences[row]
                cells.append(view.locate(key))
                values.append(value)
                influences.append(source.influence_on(old) | found.influences[row] | shift)
        move(run, [view.size() for view in self.views], latest([*self.views, *found.values]))
        if writers:
            is_own = len(set(map(root, self.views))) == len(self.views)
            place = memory.Place.of_cells(
                run, self.node, writers, cells, latest(self.views), is_own
            )
            place.write(expressions.Traced(values, [False] * len(values), influences, found.date))


def check_shape(view, source):
    expect(isinstance(source, Array))
    theirs, ours = ([len(span) for span in each.extents()] for each in (source, view))
    if theirs != ours and (prod(theirs) or prod(ours)):
        raise Fault("out-of-range")


# Parameters with bounds


def bind(run, shape, callees):
    """Give the array the subscripts that `X[1..k]` asks for, and the names in them their values."""
    variables = [callee.variable(shape.parameter.symbol) for callee in callees]
    arrays = [variable.value for variable in variables]
    expect(all(isinstance(array, Array) for array in arrays))
    expect(all(array.dimensions() in (None, len(shape.bounds)) for array in arrays))
    date = expressions.size_date(run, shape, callees, arrays)
    for symbol in shape.sizes:
        sizes = [
            Variable(
                UNBOUND, date == ALWAYS, variable.influence | run.influence.on_size(variable.value)
            )
            for variable in variables
        ]
        run.define(callees, symbol, sizes, date)
    for callee, variable in zip(callees, variables, strict=True):
        view, lows = view_of(variable.value), []
        variable.influence |= run.influence.on_size(variable.value)
        for bounds, span, start in zip(shape.bounds, view.bounds, view.starts, strict=True):
            lows.append(solved(bounds.low, callee, start))
            last = lows[-1] + len(span) - 1
            expect(solved(bounds.high, callee, last) == last)
        variable.value = View(view.array, view.axes, lows, date, view.is_whole)


UNBOUND = object()


def solved(node, callee, wanted):
    """The value of a bound. A name in it that has none yet gets that which makes it `wanted`."""
    match node:
        case nodes.Constant():
            return node.value
        case nodes.Binary(operator="+" | "-", right=nodes.Constant(value=offset)):
            offset = offset if node.operator == "+" else -offset
            return solved(node.left, callee, wanted - offset) + offset
    variable = callee.variable(node.symbol)
    if variable.value is UNBOUND:
        variable.value = wanted
    return variable.value
