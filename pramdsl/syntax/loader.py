"""Reads a program file and the files that it uses, and finds their procedures by name."""

import re
from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from pathlib import Path

from attrs import define, evolve, field

from pramdsl.decoding import decode
from pramdsl.diagnostics import Note, PramError, PramWarning, Source, Span
from pramdsl.limits import Limits
from pramdsl.resources import PROGRAMS
from pramdsl.suggestions import nearest
from pramdsl.syntax import nodes
from pramdsl.syntax.parse.parser import parse_file
from pramdsl.syntax.surface import File

_COMMAND = re.compile(r"^[ \t{]*\\[A-Za-z]", re.MULTILINE)
_LATEX = re.compile(
    r"\\(documentclass|State|STATE|begin *\{(algorithm|codebox|lstlisting|verbatim))"
)


def is_latex(source: Source) -> bool:
    """No program has a line that opens with a command, unless that is in a comment."""
    command = _COMMAND.search(source.text)
    before = source.text[: command.start()] if command else "/*"
    is_likely = source.name.lower().endswith(".tex") or _LATEX.search(source.text)
    return bool(is_likely) and before.rfind("/*") <= before.rfind("*/")


def read_source(path: Path, limits: Limits) -> Source:
    try:
        with path.open("rb") as file:
            # A pipe has no size to ask for, so one byte more than the limit is read to find out.
            data = file.read(min(limits.source + 1, 1 << 30))
        size = max(len(data), path.stat().st_size)
    except IsADirectoryError:
        hint = "name the .pram file inside it"
        raise PramError("input", f"{path} is a folder, not a program", hint=hint) from None
    except FileNotFoundError:
        hint = "check the path; pram list shows the bundled programs"
        raise PramError("input", f"there is no file {path}", hint=hint) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise PramError("input", f"cannot read {path}: {reason}") from None
    limits.check("source", size, f"{path} holds {{}} bytes")
    return Source(str(path), decode(data, str(path)))


@define(eq=False)
class Module:
    """A parsed file. `prefix` keeps the keys of its procedures apart from those of other files."""

    source: Source
    folder: Path | None
    prefix: str
    tree: File
    warnings: list[PramWarning]
    procedures: dict[str, nodes.Procedure]
    uses: list["Module"] = field(factory=list)
    #: The specification whose header lines this file has taken, and the files that that uses.
    specification: list["Module"] = field(factory=list)

    @cached_property
    def operators(self) -> dict[str, nodes.Name]:
        """What the file's `Operator:` lines give as the meaning of each sign."""
        return {
            each.sign: each.meaning
            for each in self.tree.items("Operator")
            if isinstance(each, nodes.Definition)
        }

    @property
    def is_bundled(self) -> bool:
        return self.folder is not None and self.folder.is_relative_to(PROGRAMS)

    def rings(self) -> list[list["Module"]]:
        """This file, then the files that it uses, then those that they use, and so on."""
        rings, seen = [[self]], {self}
        while ring := [
            m for m in dict.fromkeys(u for r in rings[-1] for u in r.uses) if m not in seen
        ]:
            rings.append(ring)
            seen.update(ring)
        return rings

    def owner(self, name: nodes.Name) -> "Module | None":
        """The nearest file that defines a procedure of this name."""
        for ring in self.rings():
            owners = [module for module in ring if name.text in module.procedures]
            # A release may add a name to a bundled file, and must not take it from the user's.
            owners = [module for module in owners if not module.is_bundled] or owners
            if len(owners) > 1:
                files = " and ".join(Path(module.source.name).name for module in owners[:2])
                hint = "rename one of the two, or use only one of the files"
                message = f"both {files} define `{name.text}`"
                raise PramError("syntax", message, name.span, hint=hint)
            if owners:
                return owners[0]
        return None


@define
class Procedures:
    """The procedures that one file can call."""

    module: Module
    #: Each one that has been found, by its key. All the files of a program share this.
    wanted: dict[str, tuple[Module, nodes.Procedure]]
    #: Those of the specification, for a name that it wrote, as in its `Operator:` line.
    specified: "Procedures | None" = None

    def find(self, name: nodes.Name) -> tuple[str, nodes.Procedure] | None:
        """The key and the definition of the procedure with this name."""
        if self.specified and name.span.source is self.specified.module.source:
            return self.specified.find(name)
        owner = self.module.owner(name)
        return self._want(owner, name.text) if owner else None

    def of_sweeps(self, name: str) -> tuple[str, nodes.Procedure]:
        """The same for a procedure of lib/sweeps.pram, which every file can reach."""
        return self._want(sweeps(), name)

    def _want(self, owner: Module, name: str) -> tuple[str, nodes.Procedure]:
        key, procedure = owner.prefix + name, owner.procedures[name]
        self.wanted.setdefault(key, (owner, procedure))
        return key, procedure

    def names(self) -> list[str]:
        return [name for ring in self.module.rings() for file in ring for name in file.procedures]


def load_modules(
    source: Source, folder: Path | None, limits: Limits, prefix: str = "", lent: Sequence[Path] = ()
) -> list[Module]:
    """The main file and all that it reaches through `use`, each parsed once.

    The keys of all their procedures start with `prefix`. The main file uses those `lent` as well.
    """
    limits.check("source", len(source.text), f"{source.name} holds {{}} characters")
    modules = [_module(source, folder, prefix, limits, bool(lent))]
    by_path = {own: modules[0]} if (own := _path(source, folder)) else {}
    for module in modules:
        names = [name for name in module.tree.items("use") if isinstance(name, nodes.Text)]
        paths = [locate(name, module.source, module.folder) for name in names]
        for path in (*paths, *lent) if module is modules[0] else paths:
            if path.resolve() not in by_path:
                stem = f"{prefix}{path.stem}."
                taken = sum(m.prefix.startswith(stem) for m in modules)
                modules.append(read_module(path, f"{stem}{taken}." if taken else stem, limits))
                by_path[path.resolve()] = modules[-1]
            module.uses.append(by_path[path.resolve()])
    return modules


def read_module(path: Path, prefix: str, limits: Limits) -> Module:
    source = read_source(path, limits)
    module = _parsed(source.name, source.text, limits)
    return evolve(module, folder=path.parent, prefix=prefix, warnings=[*module.warnings], uses=[])


@lru_cache(maxsize=128)
def _parsed(name: str, text: str, limits: Limits) -> Module:
    """Many programs use the same files, and a notebook loads one program many times."""
    return _module(Source(name, text), None, "", limits)


@cache
def sweeps() -> Module:
    return read_module(PROGRAMS / "lib" / "sweeps.pram", "lib/sweeps.", Limits())


def _module(
    source: Source, folder: Path | None, prefix: str, limits: Limits, has_library: bool = False
) -> Module:
    tree, warnings = parse_file(source, limits, has_library)
    procedures: dict[str, nodes.Procedure] = {}
    for procedure in tree.procedures:
        if earlier := procedures.get(procedure.name):
            raise PramError(
                "syntax",
                f"the procedure `{procedure.name}` is defined twice",
                first_line(procedure.span),
                hint="rename one of the two",
                notes=(Note("the first is here", first_line(earlier.span)),),
            )
        procedures[procedure.name] = procedure
    return Module(source, folder, prefix, tree, warnings, procedures)


def first_line(span: Span) -> Span:
    return Span(span.source, span.start, span.start + len(span.text.partition("\n")[0].rstrip()))


def folders_for_use(own: Path | None) -> list[Path]:
    """Where the `use` lines of a file in this folder look, in order."""
    return [folder for folder in (own, PROGRAMS, PROGRAMS / "lib") if folder]


def locate(name: nodes.Text, user: Source, home: Path | None) -> Path:
    """Find a used file. A file never means itself, so one's own mis.pram can say `use mis`."""
    stem = name.value.strip('"').removesuffix(".pram")
    folders = folders_for_use(home)
    found = [path for folder in folders if _is_file(path := folder / f"{stem}.pram")]
    if found:
        return next((path for path in found if path.resolve() != _path(user, home)), found[0])
    known = [path.stem for folder in folders for path in folder.glob("*.pram")]
    hint = f"put {stem}.pram beside this file"
    if near := nearest(stem, known):
        hint = f"did you mean `use {near}`?"
    elif " " in stem:
        hint = "separate several files with commas; if this line is a remark, start it with //"
    message = f"there is no {stem}.pram beside this file or in the bundled library"
    raise PramError("unknown-name", message, name.span, hint=hint)


def _path(source: Source, folder: Path | None) -> Path | None:
    return (folder / Path(source.name).name).resolve() if folder else None


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False
