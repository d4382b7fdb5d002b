"""The Sphinx extension that gives every file of programs/ a page, in docs/gallery/.

`listings` finds the programs, `evidence` runs `pram` on them, and `pages` writes up what it gave.
Only `setup` needs Sphinx, so the tests can do without it.
"""

from __future__ import annotations

import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from . import pages
from .evidence import gather
from .listings import Listing, bundled

if TYPE_CHECKING:
    from sphinx.application import Sphinx

FOLDER = "gallery"


def generate(listings: Iterable[Listing], folder: Path) -> None:
    """Make the folder hold the pages of these files and their indexes, and nothing else."""
    texts, programs, library, kept = {}, [], [], set[Path]()
    for listing in listings:
        if listing.is_library:
            library.append(listing)
            texts[f"{listing.name}.md"] = pages.library_page(listing)
        else:
            evidence = gather(listing, folder)
            programs.append((listing, evidence))
            kept |= set(folder.glob(f"{listing.name}.*"))
            texts[f"{listing.name}.md"] = pages.program_page(listing, evidence)
    texts["programs.inc"] = pages.program_index(programs, FOLDER)
    texts["library.inc"] = pages.library_index(library, FOLDER)
    for name, text in texts.items():
        _write(folder / name, text)
    kept |= {folder / name for name in texts}
    for path in list(folder.rglob("*")):
        if path.is_file() and path not in kept:
            path.unlink()


def _write(path: Path, text: str) -> None:
    """A page that has not changed keeps its date, so that Sphinx need not read it again."""
    if not path.exists() or path.read_text("utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    from sphinx.util.display import status_iterator

    folder = Path(app.srcdir, FOLDER)

    def write_pages(_: Sphinx) -> None:
        listings = bundled()
        generate(status_iterator(listings, "running programs... ", length=len(listings)), folder)

    def copy_traces(_: Sphinx, failure: Exception | None) -> None:
        if failure is None and app.builder.name == "html":
            for trace in folder.rglob("*.trace.html"):
                shutil.copyfile(trace, Path(app.outdir, trace.relative_to(app.srcdir)))

    app.connect("builder-inited", write_pages)
    app.connect("build-finished", copy_traces)
    return {"parallel_read_safe": True}
