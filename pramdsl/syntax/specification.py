"""Puts the header lines of a specification in place of a program's own.

The two files are loaded apart, each with its own copy of whatever it uses. The resolver keeps them
apart too, so nothing that the program defines can change what the specification says.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from attrs import evolve

from pramdsl.diagnostics import PramError, PramWarning, Source
from pramdsl.limits import Limits
from pramdsl.resources import PROGRAMS
from pramdsl.syntax import nodes
from pramdsl.syntax.loader import Module, first_line, load_modules
from pramdsl.syntax.prose import despite_headers
from pramdsl.syntax.surface import File

#: These state the task, so a program's own never count, even if the specification has none.
_OF_THE_TASK = ("Model", "Require", "Ensure", "Claim", "Instances")
#: A program cannot run without these, so it keeps its own if the specification has none.
_DECLARATIONS = ("Input", "Output")


def states_a_task(file: File) -> bool:
    return any(map(file.has, _OF_THE_TASK + _DECLARATIONS))


def load_specification(source: Source, limits: Limits) -> list[Module]:
    """A specification, and the files that it uses."""
    modules = load_modules(source, Path(source.name).parent, limits, prefix="specification/")
    tree = modules[0].tree
    hint = "a specification has header lines such as Input: and Ensure:, and perhaps procedures"
    if tree.body:
        message = f"{source.name} is not a specification, as it has a main body"
        raise PramError("syntax", message, first_line(tree.body[0].span), hint=hint)
    if not states_a_task(tree):
        raise PramError("syntax", f"{source.name} specifies nothing", hint=hint)
    return modules


def load_specified(
    source: Source, folder: Path | None, specification: Source, limits: Limits
) -> list[Module]:
    """What `load_modules` gives, with the specification's lines in the main file."""
    theirs = load_specification(specification, limits)
    task = theirs[0]
    if folder and any(_is_same_file(source, module.source) for module in theirs):
        message = f"{source.name} is a part of the specification, so it cannot be held against it"
        raise PramError("input", message, hint="give the program another name or folder")
    replaced = {*_OF_THE_TASK, *(word for word in _DECLARATIONS if task.tree.items(word))}
    lent = [Path(module.source.name) for module in task.uses]
    # A line that is to be replaced need not be readable, as `Input: an array of size n` is not.
    read = partial(load_modules, folder=folder, limits=limits, lent=lent)
    modules, _ = despite_headers(read, source, replaced)
    main = modules[0]
    if any(_is_same_file(specification, module.source) for module in modules[1:]):
        message = f"{source.name} uses the specification, whose procedures are not for programs"
        raise PramError("input", message, hint="remove it from the `use` line")
    main.warnings += _set_aside(main, task)
    for module in modules:
        is_bundled = Path(module.source.name).resolve().is_relative_to(PROGRAMS.resolve())
        if not is_bundled and not any(_is_same_file(module.source, it.source) for it in theirs):
            _drop_models(module)
    given = [header for header in task.tree.headers if header.word != "Algorithm"]
    main.tree = evolve(main.tree, headers=(*given, *_kept(main, task, replaced)))
    main.specification = theirs
    return modules


def specification_of(program: nodes.Program) -> nodes.Program:
    """The tree of a program's specification, as that of a file of its own."""
    assert program.specification
    written = tuple(each for each in program.headers if not each.is_assumed)
    source = program.specification
    return evolve(program, source=source, specification=None, headers=written, body=())


def mend_advice(error: PramError, main: Module) -> None:
    """The advice to add an input is of no use to a program whose `Input:` line is ignored."""
    lines = [each for task in main.specification[:1] for each in task.tree.headers]
    given = " ".join(each.span.text for each in lines if each.word == "Input")
    if given and error.file == main.source.name and "add Input:" in (error.hint or ""):
        error.hint = f"the specification has {given}; use those names, or assign this one first"


def _is_same_file(one: Source, other: Source) -> bool:
    return one.text == other.text and Path(one.name).resolve() == Path(other.name).resolve()


def _kept(main: Module, task: Module, replaced: set[str]) -> Iterator[nodes.Header]:
    """The program's own lines that belong to its algorithm: its title, `use` and `Operator:`."""
    for header in main.tree.headers:
        items = [each for each in header.items if getattr(each, "sign", "") not in task.operators]
        if items and header.word not in replaced:
            yield evolve(header, items=tuple(items))


def _drop_models(module: Module) -> None:
    """A whole program could escape the specification's model in one procedure `on CRCW`."""
    for model in filter(None, (procedure.model for procedure in module.tree.procedures)):
        message = f"`on {model.value}` is ignored, because the specification sets the model"
        hint = "such a procedure belongs in a file that the specification uses"
        module.warnings.append(PramWarning("assumed", message, model.span, hint=hint))
    procedures = tuple(evolve(procedure, model=None) for procedure in module.tree.procedures)
    module.tree = evolve(module.tree, procedures=procedures)
    module.procedures = {procedure.name: procedure for procedure in procedures}


def _set_aside(main: Module, task: Module) -> Iterator[PramWarning]:
    """Warn of a line that is dropped with none in its place, since its author may rely on it."""
    for header in main.tree.headers:
        if header.word in _OF_THE_TASK and not task.tree.items(header.word):
            yield PramWarning(
                "assumed",
                f"this line is ignored, although the specification has no {header.word} line",
                header.span,
                hint=f"if it is part of the task, put it in {task.source.name}",
            )
