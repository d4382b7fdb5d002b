"""A second evaluator: small, slow and plain, with one Python object for each processor.

It follows the language's definition and docs/costs.md. It shares the parser with the engine and
nothing else, so it must never import `pramdsl.values`, `pramdsl.machine` or `pramdsl.interpreter`.
"""

from contextlib import contextmanager, suppress

from pramdsl.syntax import nodes
from tests.reference import expressions, footprints, memory, news, statements, text, values
from tests.reference.influence import Influence
from tests.reference.machine import (
    ALWAYS,
    UNSET,
    Array,
    Declaration,
    Machine,
    Model,
    Processor,
    Variable,
    input_array,
)
from tests.reference.values import Fault, Open, TooLarge

#: How many nodes, counted once for each processor, a run may evaluate.
EFFORT = 20_000


class Run:
    def __init__(self, tree, model, simulate=False, effort=EFFORT):
        self.tree, self.procedures = tree, tree.procedures
        self.machine = Machine(model, tree.model.value if tree.model else "erew", simulate)
        self.arrays = {*subscripted(tree), *tree.fields}
        self.effort = effort
        #: The constructs that two processors or more have executed together, and the rare events.
        self.features = set()
        self.influence = Influence()
        #: The date of the latest decision that sets the active processors apart from others.
        self.decided = ALWAYS
        #: The branches in progress that have split their processors, and the lines warned about.
        self.branches, self.warned = [], set()
        #: The line of the statement in hand, and the highest number that a new node has had.
        self.line, self.last_node = None, Variable(0)
        #: The date of the news that has moved the counter of new nodes.
        self.node_date = ALWAYS
        #: The footprints of the forks in progress, and the declarations that they have written to.
        self.forks, self.changed = [], []
        #: Those of them that have got a new value or new cells, and with that a date.
        self.dated = []

    def outputs(self, inputs):
        """Run the program, and give its outputs as JSON would hold them."""
        root = Processor()
        self.declare([root], self.tree.variables)
        for declared in self.tree.inputs:
            if declared.name.text in inputs:
                self.bind(root, declared, inputs[declared.name.text])
            else:
                with self.at(declared):
                    self.bind_default(root, declared)
        with suppress(statements.Halted):
            statements.block(self, self.tree.body, [root])
        self.influence.observe([self.influence.by_common_branch(root.has_not_halted)])
        found = {o.name.text: root.variable(o.name.symbol).value for o in self.tree.outputs}
        if any(value is UNSET for value in found.values()):
            raise Fault("unset-cell")
        return {
            name: value.to_json() if isinstance(value, Array) else values.to_json(value)
            for name, value in found.items()
        }

    def bind(self, root, declared, data):
        """Bind one input. An array's bounds run from a constant to a size's name."""
        variable = root.variable(declared.name.symbol)
        if declared.bounds:
            data = input_array(data, [bounds.low.value for bounds in declared.bounds])
            data.declaration = variable.declaration
            data.influences |= {key: self.influence.on_input(x) for key, x in data.cells.items()}
            for bounds, span in zip(declared.bounds, data.bounds, strict=True):
                if isinstance(bounds.high, nodes.Name):
                    root.variable(bounds.high.symbol).value = span.stop - 1
        elif declared.kind == "graph":
            if declared.weights:
                self.bind_weights(root, declared, data["edges"])
            edge = tuple if declared.is_directed else frozenset
            data = frozenset(data["vertices"]), frozenset(edge(row[:2]) for row in data["edges"])
        elif declared.kind != "scalar":
            data = values.from_json(data)
        if declared.shared or (declared.kind != "scalar" and not declared.bounds):
            variable.influence = self.influence.on_input(data)
        if declared.shared:
            variable.declaration.date = 0
        variable.value, variable.known = data, not declared.shared
        variable.is_shared = declared.shared

    def bind_weights(self, root, declared, rows):
        """An array with a cell for each arc. An edge is two arcs."""
        cells = {(u, v): weight for u, v, weight in rows}
        if not declared.is_directed:
            cells |= {(v, u): weight for u, v, weight in rows}
        variable = root.variable(declared.weights.symbol)
        variable.value = array = Array(cells.items(), declaration=variable.declaration)
        array.influences |= {key: self.influence.on_input(x) for key, x in cells.items()}

    def bind_default(self, root, declared):
        """A default that takes work is an assignment, in which every access is simulated."""
        machine, variable = self.machine, root.variable(declared.name.symbol)
        is_news = reads_memory(declared.default, root)
        if not (is_news or text.clauses(declared) or text.holds([declared], nodes.Interval)):
            with self.for_free():
                (variable.value,) = expressions.evaluate(self, declared.default, [root])
            return
        if text.holds([declared.default], nodes.Call):
            raise Open("a default's calls work on copies of the inputs")
        before = machine.granted, machine.simulate
        machine.granted, machine.simulate = Model("crcw-priority"), True
        self.step([root])
        found = expressions.traced(self, declared.default, [root])
        machine.granted, machine.simulate = before
        (variable.value,), (variable.influence,) = found.values, found.influences
        variable.declaration.date = machine.latest if is_news else ALWAYS
        self.influence.observe(found.influences)

    def declare(self, group, symbols):
        """An array is there before its cells are, so it is empty if no processor writes one."""
        for symbol in symbols:
            declaration = self.define(group, symbol, [Variable() for _ in group])
            declaration.holds_data = symbol.role == "input"
            for variable in declaration.variables if symbol in self.arrays else ():
                variable.value = Array(declaration=declaration)

    def define(self, group, symbol, variables, date=ALWAYS):
        for processor, variable in zip(group, variables, strict=True):
            processor.variables[symbol] = variable
        return Declaration(self.machine, variables, date)

    def new_arrays(self, arrays, date, is_counted=True):
        """Make the results of one operation the copies of one array."""
        declaration = Declaration(self.machine, list(map(Variable, arrays)), date)
        declaration.is_counted, declaration.written = is_counted, self.machine.latest
        declaration.is_held = False
        for array in arrays:
            array.declaration = declaration
        return arrays

    @contextmanager
    def at(self, node):
        before, self.line = self.line, node.span.line
        try:
            yield
        except Fault as fault:
            fault.lines = fault.lines or {node.span.line}
            raise
        finally:
            self.line = before

    def warn(self, code, line=None):
        if not self.machine.is_checking:
            self.warned.add((code, line or self.line))
            self.features.add(code)

    def meet(self, node, group):
        self.effort -= len(group) + 3
        if self.effort < 0:
            raise TooLarge
        if len(group) > 1:
            detail = node.name if isinstance(node, nodes.Builtin) else getattr(node, "operator", "")
            for each in getattr(node, "operators", [detail]):
                self.features.add(f"{type(node).__name__} {each}".strip())

    def step(self, group):
        if group:
            self.machine.step(len(group))
            if not self.machine.is_checking:
                self.influence.step()

    def step_if_cells_are_read(self, parts, group):
        if any(names_a_cell(part, group[0]) for part in parts):
            self.step(group)

    @contextmanager
    def for_free(self):
        """Evaluate on a scratch machine. If that changes the run, one processor does the work."""
        if self.machine.is_checking:
            yield
            return
        machine, scratch = self.machine, Machine("crcw-priority")
        scratch.is_checking, scratch.now, scratch.latest = True, machine.now, machine.latest
        self.machine, last_node = scratch, (self.last_node.value, self.node_date)
        influence = self.influence
        observed = influence.gathering, influence.spreading, influence.used
        try:
            yield
        except statements.Halted:
            scratch.has_effects = True
            raise
        finally:
            self.machine, (self.last_node.value, self.node_date) = machine, last_node
            if scratch.has_effects:
                machine.spend([1] * sum(scratch.widths))
                for access in scratch.touches:
                    footprints.touch(self, *access)
            else:
                # The cells that it wrote were its own, and the program learns nothing from them.
                influence.gathering, influence.spreading, influence.used = observed

    def passing(self, condition, group):
        """One test, which is a step. Gives the processors that pass it."""
        self.step(group)
        return self.deciding(condition, group)

    def deciding(self, condition, group):
        if not group:
            return []
        found = expressions.traced(self, condition, group)
        passed = expressions.chosen(group, expressions.each(values.truth, found.values))
        news.decide(self, group, found.date, found.influences)
        return passed


def subscripted(tree):
    """The variables that are assigned with a subscript, by a statement or by a call."""
    for node in text.parts(tree):
        if isinstance(node, nodes.NewArray):
            yield node.name.symbol
        elif isinstance(node, nodes.Name) and node.symbol and node.symbol.is_filled_by_call:
            yield node.symbol
        elif isinstance(node, nodes.Assign):
            targets = getattr(node.target, "parts", [node.target])
            yield from (
                t.base.symbol for t in targets if isinstance(t, nodes.Subscript | nodes.Slice)
            )


def names_a_cell(node, processor):
    """Whether the text subscripts an array, other than in a part that has a step of its own."""
    if isinstance(node, nodes.FetchAndAdd | nodes.NewNode):
        return True
    if isinstance(node, nodes.Call) or (
        isinstance(node, expressions.FROM_MEMORY)
        and not isinstance(node, nodes.SetOf | nodes.Interval)
    ):
        return False
    if isinstance(node, nodes.Subscript) and names_an_array(node.base, processor):
        return True
    return any(names_a_cell(child, processor) for child in text.children(node))


def names_an_array(node, processor):
    match node:
        case nodes.Slice():
            return names_an_array(node.base, processor)
        case nodes.Conditional():
            return any(names_an_array(side, processor) for side in (node.then, node.otherwise))
    return isinstance(node, nodes.Name) and isinstance(processor.variable(node.symbol).value, Array)


def reads_memory(node, root):
    """Whether a default makes a call, or names a cell, or more of a set or array than its size."""
    is_size = isinstance(node, nodes.Builtin) and node.name == "size"
    if name := text.named(node.arguments[0] if is_size else node):
        if name.symbol.role != "input":
            return False
        variable = root.variable(name.symbol)
        is_dated = variable.declaration.date != ALWAYS
        return is_dated or not (is_size or memory.is_scalar(variable.value))
    return isinstance(node, nodes.Call) or any(reads_memory(c, root) for c in text.children(node))
