"""The manual's table of theorems and its bibliography are about the programs as they are now."""

import re

import pramdsl
from pramdsl.resources import PROGRAMS
from tests.docs.pages import ROOT

PAGE = (ROOT / "docs" / "theorems.md").read_text("utf-8")


def typeset(bound):
    return re.sub(r"[ ·]", "", bound).replace("^2", "²").replace("^6", "⁶")


def test_each_program_of_the_papers_stands_beside_its_claimed_time():
    rows = [line.split("|")[3:5] for line in PAGE.splitlines() if line.count("|") == 5]
    for name in {path.stem for path in PROGRAMS.glob("*.pram")} - {"mis", "deterministic_mis"}:
        claim = pramdsl.load(name).tree.claim
        bounds = [bound for programs, bound in rows if f"`{name}`" in programs]
        assert bounds, name
        for bound in bounds:
            assert typeset(bound).startswith(typeset(f"O({claim.time.span.text})")), name
            assert ("expected" in bound) == ("expected" in claim.text), name


def test_the_bibliography_has_every_title_that_a_program_cites():
    titles = set()
    for path in PROGRAMS.rglob("*.pram"):
        comments = " ".join(re.findall(r"^// (.*)", path.read_text("utf-8"), re.M))
        titles |= set(re.findall(r'"([A-Z][^"]+)"', comments))
    assert len(titles) > 15
    listed = " ".join((ROOT / "docs" / "bibliography.md").read_text("utf-8").split())
    assert {title for title in titles if f'"{title}"' not in listed} == set()
