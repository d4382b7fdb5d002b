"""The fenced blocks of the README and the manual, and a shell to try their commands in.

A `pram` block that opens with `// NAME.pram` is saved under that name for the commands after it,
and so is a block that opens with `# NAME.py` or `% NAME.tex`.
In a `console` block a line `$ …` is a command, and a line `…` stands for any lines of its output.
"""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from itertools import groupby
from pathlib import Path
from unittest import mock

from pramdsl.cli import main

ROOT = Path(__file__).parents[2]
MANUAL = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", *MANUAL]
_BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.M | re.S)


def blocks(page):
    """Each block's language and text."""
    return _BLOCK.findall(page.read_text("utf-8"))


def prose(page):
    """All that lies outside the blocks, tables included."""
    return _BLOCK.sub("", page.read_text("utf-8"))


def commands(block):
    """Each command of a console block, and the output that is shown for it."""
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M)


def pipeline(command):
    """The words of each stage of `a | b > file`, and the file. Any more syntax is left to sh."""
    unquoted = re.sub(r"""'[^']*'|"[^"$`\\]*\"""", "", command)
    if re.search(r"[;&<*?$`\\()]|\S[|>]|[|>]\S| #", unquoted):
        return [["sh"]], None
    words, target = shlex.split(command), None
    if words[-2:-1] == [">"]:
        *words, _, target = words
    stages = groupby(words, lambda word: word == "|")
    return [list(stage) for is_pipe, stage in stages if not is_pipe], target


def is_shown_as(output, shown):
    pattern = "".join(
        r"(?:.*\n)*" if line.strip() == "…" else re.escape(line.rstrip()) + r" *\n"
        for line in shown.splitlines()
    )
    return re.fullmatch(pattern, output) is not None


class Shell:
    """A folder that looks like the project's root to a reader."""

    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(ROOT / "programs", folder / "programs")

    def save(self, listing):
        if name := re.match(r"(?://|[#%]) ([\w/]+\.(?:pram|py|tex|txt))\n", listing):
            (self.folder / name[1]).parent.mkdir(exist_ok=True)
            (self.folder / name[1]).write_text(listing, "utf-8")

    def run(self, command):
        """The exit status, and both streams as a terminal would show them."""
        stages, target = pipeline(command)
        if not all(words[0] in ("pram", "echo") for words in stages):
            return self._run_in_sh(command)
        terminal, given = io.StringIO(), ""
        for words in stages:
            out = terminal if words is stages[-1] and not target else io.StringIO()
            status = self._run_here(words, given, out, terminal)
            given = out.getvalue()
        if target:
            (self.folder / target).write_text(given, "utf-8")
        return status, terminal.getvalue()

    def _run_here(self, words, given, out, err):
        """Starting Python, for a command or for its workers, takes longer than most examples."""
        if words[0] == "echo":
            print(*words[1:], file=out)
            return 0
        with (
            chdir(self.folder),
            redirect_stdout(out),
            redirect_stderr(err),
            mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(given.encode()))),
            mock.patch("pramdsl.experiments.executor._cores", return_value=1),
        ):
            return main(words[1:])

    def _run_in_sh(self, command):
        done = subprocess.run(
            ["sh", "-c", f'pram() {{ "{sys.executable}" -m pramdsl "$@"; }}\n{command}'],
            cwd=self.folder,
            env=os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONUTF8": "1", "PYTHONPATH": str(ROOT)},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )
        return done.returncode, done.stdout
