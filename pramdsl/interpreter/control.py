"""Branches, parallel loops, and the statements that leave a loop or the run."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from pramdsl.diagnostics import PramWarning, Span
from pramdsl.interpreter.compiler import Context, Execute, Result, compile_statement
from pramdsl.interpreter.expressions import compile_decision
from pramdsl.interpreter.kept_teams import keeping
from pramdsl.interpreter.news import rejoining
from pramdsl.interpreter.parallel_ranges import ParallelRange
from pramdsl.interpreter.recursive_branches import RunSides, compile_sides, in_turn
from pramdsl.interpreter.returns import ending_with_returns
from pramdsl.interpreter.scope import Halted, Scope
from pramdsl.machine.branches import Branch
from pramdsl.machine.processors import Frame
from pramdsl.syntax import nodes


@compile_statement.register(nodes.If)
def _if(node: nodes.If, context: Context) -> Execute:
    then = context.block(node.then)
    otherwise = context.block(node.otherwise) if node.otherwise else None
    run_sides = compile_sides(node, context)
    return rejoining(compile_branch(node.condition, then, otherwise, context, run_sides), node)


def compile_branch(
    condition: nodes.Expression,
    then: Execute,
    otherwise: Execute | None,
    context: Context,
    run_sides: RunSides = in_turn,
) -> Execute:
    step, test = context.step(), compile_decision(condition, context)

    def execute(scope: Scope, frame: Frame) -> Frame | None:
        step(scope, frame)
        truth = test(scope, frame)
        yes = frame.where(truth)
        if yes is frame:
            return then(scope, frame)
        if yes is None:
            return otherwise(scope, frame) if otherwise else frame
        if otherwise is None:
            survivors = then(scope, yes)
            if survivors is yes:
                return frame
            return frame.rejoin([survivors, frame.where(truth ^ True)])
        no = frame.where(truth ^ True)
        assert no is not None
        sides = partial(then, scope, yes), partial(otherwise, scope, no)
        return frame.rejoin(watch_order(run_sides, scope, frame, *sides))

    return execute


def watch_order(
    run_sides: RunSides,
    scope: Scope,
    frame: Frame,
    then: Callable[[], Result],
    otherwise: Callable[[], Result],
) -> list[Result]:
    """Run both sides of a branch, and warn if the second reads what the first has written."""
    branches = scope.machine.branches
    branches.append(branch := Branch(partial(_warn_of_order, scope)))

    def second() -> Result:
        branch.is_in_else = True
        return otherwise()

    try:
        return run_sides(scope, frame, [then, second])
    finally:
        branches.pop()


def _warn_of_order(scope: Scope, span: Span, cell: str) -> None:
    if not scope.machine.is_checking:
        message = f"else reads {cell} after then has written it for another processor"
        hint = "then runs first; if both should see the old value, read it before the if"
        scope.run.warn(PramWarning("branch-order", message, span, hint=hint))


def compile_turn(body: nodes.Block, context: Context) -> Execute:
    """One turn of a loop, which `continue` ends early."""
    block = context.block(body)
    if not any(statement.holds(nodes.Continue) for statement in body):
        return block

    def execute(scope: Scope, frame: Frame) -> Frame | None:
        scope.continues.append([])
        survivors = block(scope, frame)
        return frame.rejoin([survivors, *scope.continues.pop()])

    return execute


@compile_statement.register(nodes.Pardo)
def _pardo(node: nodes.Pardo, context: Context) -> Execute:
    ranged = ParallelRange(node.range, context, is_collective=False)
    expand, turn = keeping(ranged, node.range, context), compile_turn(node.body, ranged.inner)
    reach, can_halt = context.step_if_reading(), may_halt(node, context.program)

    def run_body(scope: Scope, processors: Frame) -> None:
        if node.privates:
            processors = processors.fork() if processors.size < processors.team.size else processors
            scope.declare(node.privates, context.arrays, processors)
        turn(scope, processors)
        if node.privates:
            scope.release(node.privates)

    def execute(scope: Scope, frame: Frame) -> Frame:
        machine, work = scope.machine, scope.machine.ledger.work
        found, halt = expand(scope, frame), None
        try:
            if found.frame:
                run_body(scope, found.frame)
            if can_halt:
                reach(scope, frame)
                go_on(scope, found.crowd)
        except Halted as halted:
            halt = halted
        # The members were read, even if nothing that was done with them is a step.
        if machine.ledger.work - work < found.members:
            reach(scope, frame)
            machine.pay.for_idle_members(found.members)
        if halt:
            raise halt
        for symbol in ranged.symbols:
            scope.variables.pop(symbol, None)
        return frame

    pardo = rejoining(execute)
    return ending_with_returns(pardo, context) if node.holds(nodes.Return) else pardo


def may_halt(node: nodes.Statement, program: nodes.Program) -> bool:
    callees = program.procedures.values() if node.holds(nodes.Call, nodes.ProcedureName) else ()
    return any(each.holds(nodes.Halt) for each in (node, *callees))


def go_on(scope: Scope, processors: int) -> None:
    """Find out that none of so many processors has halted, which is an OR too."""
    scope.machine.pay.for_going_on(processors)


@compile_statement.register(nodes.Break)
def _break(node: nodes.Break, context: Context) -> Execute:
    return lambda scope, frame: scope.breaks[-1].append(frame)


@compile_statement.register(nodes.Continue)
def _continue(node: nodes.Continue, context: Context) -> Execute:
    return lambda scope, frame: scope.continues[-1].append(frame)


@compile_statement.register(nodes.Skip)
@compile_statement.register(nodes.Global)
def _skip(node: nodes.Skip | nodes.Global, context: Context) -> Execute:
    return lambda scope, frame: frame


@compile_statement.register(nodes.Halt)
def _halt(node: nodes.Halt, context: Context) -> Execute:
    reach = context.step_if_reading()

    def execute(scope: Scope, frame: Frame) -> None:
        reach(scope, frame)
        scope.machine.pay.for_halt(frame.team.crowd)
        raise Halted

    return execute
