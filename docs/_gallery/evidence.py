"""Runs `pram` on a program, and keeps what it gives until the program or the product changes.

For `textbook/tree_sum` the files are `textbook/tree_sum.trace.html` and its like.
"""

import hashlib
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pramdsl
from pramdsl.cli import main
from pramdsl.resources import GRAMMAR, PROGRAMS

from .listings import Listing

#: The options of `pram scale`. The first keep the site to about three CPU minutes. At such
#: small sizes a ratio that is only nearing its limit can look like a violation, so that verdict
#: stands only if it lasts to the end of this list, which has the default effort.
ATTEMPTS = [
    ["--series", "typical", "--effort", "1", "--seeds", "3"],
    ["--series", "typical", "--effort", "4"],
    ["--series", "typical"],
]
#: The size of the input that is generated for a program with no sample.
SIZE = "8"


@dataclass
class Evidence:
    #: A hash of all that the rest depends on.
    key: str
    #: The inputs by name, as far as they are at hand, and whether they are the program's sample.
    inputs: dict[str, Any]
    has_sample: bool
    #: What `pram run` prints, and its JSON record.
    report: str
    record: dict[str, Any]
    is_drawn: bool
    #: What `pram verify` prints for a faulty program.
    counterexample: str = ""
    #: The options and the JSON record of `pram scale`, for any other.
    options: list[str] | None = None
    growth: dict[str, Any] | None = None


@dataclass(frozen=True)
class _Outcome:
    status: int
    text: str


def gather(listing: Listing, folder: Path) -> Evidence:
    key, saved = _key(listing), folder / f"{listing.name}.json"
    if saved.exists() and (found := json.loads(saved.read_text("utf-8")))["key"] == key:
        return Evidence(**found)
    saved.parent.mkdir(parents=True, exist_ok=True)
    for stale in folder.glob(f"{listing.name}.*"):
        stale.unlink()
    evidence = _run(listing, key, folder / listing.name)
    saved.write_text(json.dumps(asdict(evidence)), "utf-8")
    return evidence


def _run(listing: Listing, key: str, stem: Path) -> Evidence:
    path = str(listing.path)
    on_sample = _pram("run", path, "--input", "sample", allow=(2,))
    if has_sample := on_sample.status == 0:
        data = PROGRAMS / "inputs" / f"{listing.name}.json"
    else:
        data = Path(f"{stem}.input.json")
        data.write_text(_pram("gen", "--for", path, "-n", SIZE).text, "utf-8")
    given = path, "--input", "sample" if has_sample else str(data)
    evidence = Evidence(
        key,
        inputs=json.loads(data.read_text("utf-8")) if data.exists() else {},
        has_sample=has_sample,
        report=(on_sample if has_sample else _pram("run", *given)).text,
        record=json.loads(_pram("trace", *given, "--json", "-o", f"{stem}.trace.html").text),
        is_drawn=_pram("run", *given, "--draw", f"{stem}.picture.svg", allow=(2,)).status == 0,
    )
    if listing.is_faulty:
        evidence.counterexample = _pram("verify", listing.name, "-j1", allow=(1,), both=True).text
        return evidence
    for options in ATTEMPTS:
        words = *options, "-j1", "--json", "--plot", f"{stem}.growth.svg"
        growth = json.loads(_pram("scale", path, *words, allow=(1,)).text)
        if "error" in growth:
            raise RuntimeError(f"pram scale {listing.name}: {growth['error']['message']}")
        evidence.options, evidence.growth = options, growth
        if growth["verdict"] != "violated":
            break
    return evidence


def _pram(*words: str, allow: tuple[int, ...] = (), both: bool = False) -> _Outcome:
    """Run a command in this process. `allow` has the statuses besides 0 that are no fault, and
    with `both` the text includes standard error."""
    out = io.StringIO()
    err = out if both else io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main(words)
    if status and status not in allow:
        raise RuntimeError(f"pram {' '.join(words)}\n{err.getvalue() or out.getvalue()}")
    return _Outcome(status, out.getvalue())


def _key(listing: Listing) -> str:
    tree = listing.program.tree
    texts = [_product(), *(source.text for source in (tree.source, *tree.used))]
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()


@cache
def _product() -> str:
    """A hash of the package, the samples and this file."""
    folders = Path(pramdsl.__file__).parent, PROGRAMS / "inputs"
    paths = [GRAMMAR, Path(__file__), *sorted(p for folder in folders for p in folder.rglob("*"))]
    digest = hashlib.sha256()
    for path in paths:
        if path.is_file() and path.suffix != ".pyc":
            digest.update(path.read_bytes())
    return digest.hexdigest()
