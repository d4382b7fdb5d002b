"""The generator of the site's pages, on two small programs. `.ci/run` builds the whole site."""

import re
from unittest import mock

import pytest

from docs._gallery import evidence, generate, pages
from docs._gallery.listings import Listing, bundled
from pramdsl.resources import PROGRAMS

BUNDLED = {listing.name: listing for listing in bundled()}
ATTEMPTS = [["--series", "typical", "--sizes", sizes] for sizes in ("16,32,64,128", "16,64,256")]
#: It has no sample, and nothing to draw. Its claim is false.
NEW = """\
// Doubles each a_i, in time O(log* n).

Input: A[0..n − 1]
Output: B
Claim: work O(1)
for 0 ≤ i < n pardo B[i] := 2 · A[i]

// A first
// note.
//
// - An item
//   in two lines.
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    root = tmp_path_factory.mktemp("site")
    (root / "new.pram").write_text(NEW, "utf-8")
    listings = [Listing("new", root / "new.pram"), BUNDLED["csf"], BUNDLED["lib/trees"]]
    # The plots are tested elsewhere, and take longer than all the rest.
    with (
        mock.patch("pramdsl.views.growth_plot.plot", return_value=b"<svg/>"),
        mock.patch.object(evidence, "ATTEMPTS", ATTEMPTS),
    ):
        generate(listings, root / "gallery")
    return listings, root / "gallery"


def read(site, name):
    return (site[1] / name).read_text("utf-8")


def test_every_file_of_programs_gets_a_page_that_holds_all_its_lines():
    assert {listing.path for listing in BUNDLED.values()} == set(PROGRAMS.rglob("*.pram"))
    for listing in BUNDLED.values():
        parts = [*listing.opening, *listing.code[1].splitlines(), *listing.notes]
        assert listing.opening, listing
        assert [line for line in parts if line] == [line for line in listing.lines if line]


def test_a_page_has_its_listing_picture_trace_and_growth(site):
    page = read(site, "csf.md")
    assert ":lineno-start: 3\n\nAlgorithm CSF\n" in page
    assert "[diagram_checks](lib/diagram_checks.md)" in page
    assert "$ pram run csf --input sample\nCSF on EREW" in page
    files = set(re.findall(r"csf\.\w+\.(?:svg|html)", page))
    assert files == {"csf.picture.svg", "csf.trace.html", "csf.growth.svg"}
    assert all(read(site, name) for name in files)


def test_a_new_program_needs_no_sample_and_no_picture(site):
    page = read(site, "new.md")
    assert page.startswith("# new\n\nDoubles each a\\_i, in time O(log\\* n).\n")
    assert "$ pram gen --for new -n 8 | pram run new --input -" in page
    assert page.count("<td ") == 16 and page.count("<tr><th>0</th>") == 2
    assert page.endswith("## Notes\n\nA first note.\n\n- An item in two lines.\n")
    assert "| [new](gallery/new.md) | EREW | work O(1) | violated" in read(site, "programs.inc")


def test_small_sizes_give_no_verdict(site):
    assert "from n = 16 to 128, it is **too early to tell**" in read(site, "csf.md")
    assert "consistent" not in read(site, "csf.md") + read(site, "programs.inc")


def test_a_quick_measurement_alone_convicts_no_claim(site):
    page = read(site, "new.md")
    assert "**violated**" in page and "--sizes 16,64,256" in page


def test_a_library_file_gets_its_listing_only(site):
    page = read(site, "lib/trees.md")
    assert "procedure EulerTour(T)" in page and "## " not in page
    assert "[trees](gallery/lib/trees.md)" in read(site, "library.inc")


def test_a_faulty_program_shows_its_counterexample_and_no_verdict(site):
    found = evidence.gather(BUNDLED["csf"], site[1])
    found.growth, found.counterexample = None, "Counterexample in trial 4"
    page = pages.program_page(BUNDLED["as_printed/csf"], found)
    assert "$ pram verify as_printed/csf\nCounterexample" in page and "verdict" not in page


def test_only_what_has_changed_runs_again_and_stale_pages_go(site):
    listings, folder = site
    (folder / "gone.md").write_text("# gone")
    with mock.patch.object(evidence, "main", side_effect=AssertionError("ran")):
        generate(listings, folder)
        assert not (folder / "gone.md").exists() and (folder / "csf.trace.html").exists()
        (edited := folder.parent / "edited.pram").write_text(NEW + "// More.\n", "utf-8")
        assert evidence._key(Listing("new", edited)) != evidence._key(listings[0])
