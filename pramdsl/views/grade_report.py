"""What `pram grade` prints and saves: a table, CSV and JSON, each with a row for a submission."""

import csv
import io
import json
import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pramdsl.experiments.grade.batch import Batch
from pramdsl.experiments.grade.marking import Mark
from pramdsl.experiments.reproduction import failure_command, option_words, trace_command
from pramdsl.formats.data import counted
from pramdsl.views.terminal import Terminal, shortened, table

_COLUMNS = ("file", "verdict", "cost", "message", "input", "command", "notes", "trace_command")
_LONGEST_INPUT = 60
_LONGEST_MESSAGE = 240
#: What a spreadsheet would take for a formula, a number or a date.
_NOT_TEXT = re.compile(r"\s*[-=+@].*|[\d\s.,:/eE%$-]+")


def report(batch: Batch, terminal: Terminal) -> str:
    text = terminal.text
    rows = [[text(title, "bold") for title in ("file", "verdict", "")]]
    for file, mark in batch.graded.items():
        style: Any = "error" if mark.verdict != "passes" else "good"
        style = "warning" if mark.cost == "inconclusive" else style
        rows.append([text(file), text(mark.verdict, style), text(_finding(file, mark))])
        rows += [["", "", text(note, "faint")] for note in mark.notes]
    return "\n".join([*table(rows, "<<<"), "", *map(text, _summary(batch))])


def _finding(file: str, mark: Mark) -> str:
    # A line of the specification, or of a used file, would be taken for the submission's own.
    is_own = mark.error and str(Path(file)).startswith(mark.error.file or file)
    line = mark.error.line if mark.error and is_own else None
    message = f"line {line}: " * bool(line) + shortened(mark.message, _LONGEST_MESSAGE)
    if not mark.failure:
        return message
    inputs = (f"{name} = {json.dumps(value)}" for name, value in mark.failure.case.inputs.items())
    return f"on {shortened(', '.join(inputs), _LONGEST_INPUT)}, {message}"


def _summary(batch: Batch) -> Iterator[str]:
    marks = batch.graded.values()
    counts = [f"{count} {word}" for word, count in Counter(m.verdict for m in marks).most_common()]
    counts += [f"{len(batch.ungraded)} not graded"] * bool(batch.ungraded)
    yield f"{counted(len(batch.files), 'submission')}: {', '.join(counts)}."
    if doubtful := sum(mark.cost == "inconclusive" for mark in marks):
        yield f"The cost is inconclusive for {doubtful} of those that pass."


def records(batch: Batch, options: Sequence[str]) -> list[dict[str, Any]]:
    """`options` are those that `pram run` needs in order to fail in the same way."""
    return [_record(file, mark, options) for file, mark in batch.graded.items()]


def _record(file: str, mark: Mark, options: Sequence[str]) -> dict[str, Any]:
    record: dict[str, Any] = {"file": file, "verdict": mark.verdict, "message": mark.message}
    record |= {"cost": mark.cost, "trials": mark.trials, "notes": mark.notes}
    if mark.error:
        record["error"] = mark.error.to_json()
    if failure := mark.failure:
        command = failure_command(failure, [file, *options])
        record |= {"input": failure.case.inputs, "seed": failure.case.seed, "command": command}
        record["trace_command"] = trace_command(failure, [file, *options])
    elif mark.large_case:
        n, seed = str(mark.large_case[0]), option_words(seed=mark.large_case[1])
        made = ["pram", "gen", "--for", file, *options, "-n", n, *seed]
        for key, verb in ("command", "run"), ("trace_command", "trace"):
            run = ["pram", verb, file, *options, "--input", "-", "--ensure", *seed]
            record[key] = f"{shlex.join(made)} | {shlex.join(run)}"
    elif mark.scale_words:
        record["command"] = shlex.join(["pram", "scale", file, *options, *mark.scale_words])
    elif mark.verdict == "too-costly":
        record["command"] = shlex.join(["pram", "verify", file, *options])
    return record


def as_csv(batch: Batch, options: Sequence[str]) -> str:
    lines = io.StringIO()
    writer = csv.writer(lines, lineterminator="\n")
    writer.writerow(_COLUMNS)
    for record in records(batch, options):
        inputs = json.dumps(record["input"]) if "input" in record else ""
        cells = record | {"input": inputs, "notes": "; ".join(record["notes"])}
        writer.writerow(_as_text(cells.get(key) or "") for key in _COLUMNS)
    return lines.getvalue()


def _as_text(cell: str) -> str:
    """Names and messages come from students. A spreadsheet reads whatever follows a ' as text."""
    cell = Terminal().text(cell)
    return f"'{cell}" if _NOT_TEXT.fullmatch(cell) else cell
