"""One run from end to end: inputs, `Require`, the body, the outputs, `Ensure`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from pramdsl.diagnostics import PramError, PramWarning
from pramdsl.interpreter.advice import advice
from pramdsl.interpreter.assertions import compile_check
from pramdsl.interpreter.compiler import Context, symbol_of
from pramdsl.interpreter.declarations import check_inputs, check_outputs
from pramdsl.interpreter.inputs import Given, Inputs
from pramdsl.interpreter.operands import grid_of
from pramdsl.interpreter.scope import Halted, Run, Scope, is_array
from pramdsl.limits import Limits
from pramdsl.stack import in_one_piece, stack_of
from pramdsl.syntax import nodes
from pramdsl.values.compounds import Handle
from pramdsl.values.kind import UNSET, mismatch

#: Python frames to allow for each call in progress and for each level of nesting within it.
_FRAMES_PER_LEVEL = 4


class Executable:
    """A compiled program. It holds no state of a run, so that it can be run many times."""

    def __init__(self, program: nodes.Program) -> None:
        self.program = program
        self.context = context = Context.of_program(program)
        self._body = context.block(program.body)
        self._requires = [compile_check("require", node, context) for node in program.requires]
        self._ensures = [compile_check("ensure", node, context) for node in program.ensures]

    def admit(self, run: Run, inputs: Inputs, ensure: bool) -> Scope:
        """The main body's variables, once the inputs have met `Require`."""
        if ensure:
            check_inputs(inputs)
        run.inputs = inputs.variables(Scope(run))
        scope = Scope(run)
        scope.share(self.program.shared, self.context.arrays, inputs.root)
        own = [symbol for symbol in self.program.variables if symbol not in run.inputs]
        scope.declare(own, self.context.arrays, inputs.root)
        for check in self._requires:
            with suppress(Halted):
                check(scope, inputs.root)
        return scope

    def execute(self, scope: Scope, inputs: Inputs) -> dict[str, Given]:
        """Run the body, and give the outputs."""
        try:
            with suppress(Halted):
                in_one_piece(lambda: self._body(scope, inputs.root))
        except PramError as error:
            n = inputs.values.get(inputs.symbols["n"]) if "n" in inputs.symbols else None
            hints = filter(None, [error.hint, *advice(error, self.program, n)])
            error.hint = "; ".join(hints) or None
            raise
        machine = scope.machine
        if machine.observer:
            machine.observer.finish()
        values = {}
        for output in self.program.outputs:
            try:
                values[output.name.text] = _output(scope, output)
            except PramError as error:
                # No one has asked for an assumed output, so it cannot make the run fail.
                if not self.program.assumes("Output"):
                    raise
                if error.code != "unset-cell":
                    message = f"{output.name.text} is not shown: {error.message}"
                    scope.run.warnings["assumed", output] = PramWarning("assumed", message)
        return values

    def ensure(self, scope: Scope, inputs: Inputs, values: dict[str, Given]) -> None:
        run = scope.run
        with scope.machine.checking():
            run.initial = inputs.variables(scope)
        outputs = {symbol_of(output.name) for output in self.program.outputs}
        restored = {symbol: v for symbol, v in run.initial.items() if symbol not in outputs}
        run.inputs.update(restored)
        scope.variables.update(restored)
        check_outputs(scope, inputs, values)
        for check in self._ensures:
            with suppress(Halted), scope.machine.checking():
                check(scope, inputs.root)


def _output(scope: Scope, output: nodes.Output) -> Given:
    name, value = output.name.text, scope.variables[symbol_of(output.name)].value
    try:
        if value is UNSET:
            hint = f"assign {name} on every path, also for the smallest inputs"
            raise PramError("unset-cell", f"the output {name} was never assigned", hint=hint)
        if is_array(value):
            return grid_of(value, scope.machine.limits)
        if isinstance(value, Handle):
            raise mismatch("an output must be data", value)
    except PramError as error:
        error.span = output.span
        raise
    return value


@contextmanager
def host_limits(limits: Limits) -> Iterator[None]:
    """Give Python the stack that the limits allow, and report its own limits as ours."""
    try:
        with stack_of((limits.depth + 10) * limits.nesting * _FRAMES_PER_LEVEL):
            yield
    except RecursionError:
        message = "the calls are nested more deeply than this computer can follow"
        raise PramError("limit", message, hint="lower --max-depth", limit="depth") from None
    except MemoryError:
        hint = "use a smaller input; a lower --max-processors or --max-cells finds the line"
        raise PramError("limit", "this computer ran out of memory", hint=hint) from None
