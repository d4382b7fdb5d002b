"""Every listing, command and Python example of the README and the manual."""

import doctest
import pkgutil
import re

import pytest

import pramdsl
from pramdsl.resources import PROGRAMS
from tests.docs.pages import MANUAL, PAGES, ROOT, Shell, blocks, commands, is_shown_as, prose


def pages_with(*languages):
    chosen = [page for page in PAGES if any(kind in languages for kind, _ in blocks(page))]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


@pages_with("pram", "console")
def test_listings_and_commands(page, tmp_path):
    shell = Shell(tmp_path)
    for language, text in blocks(page):
        shell.save(text)
        # A specification cannot run alone, and the command that takes it reads it.
        if language == "pram" and not text.startswith("// task.pram"):
            assert pramdsl.parse(text, folder=tmp_path).warnings == ()
        for command, shown in commands(text) if language == "console" else ():
            status, output = shell.run(command)
            assert is_shown_as(output, shown), f"$ {command}\n{output}"
            assert (status != 0) == bool(re.search(r"error\[|violated", output)), command


@pages_with("pycon")
def test_python_examples(page):
    session = "\n".join(text for language, text in blocks(page) if language == "pycon")
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_every_python_name_in_the_manual_exists():
    text = "\n".join(page.read_text("utf-8") for page in PAGES)
    names = set(re.findall(r"\bpramdsl(?:\.\w+)+", text))
    assert "pramdsl.experiments.executor.open_executor" in names
    for name in names:
        pkgutil.resolve_name(name)


def test_the_manual_has_under_20000_words_outside_listings():
    words = {page.name: len(prose(page).split()) for page in MANUAL}
    assert sum(words.values()) < 20_000, words


def test_the_index_and_the_readme_lead_to_every_page():
    names = {page.stem for page in MANUAL} - {"index"}
    trees = (text for kind, text in blocks(ROOT / "docs/index.md") if kind == "{toctree}")
    assert set(re.findall(r"^[\w-]+$", "".join(trees), re.M)) == names
    table = prose(ROOT / "README.md").partition("## Manual")[2]
    assert set(re.findall(r"\(docs/([\w-]+)\.md\)", table)) == names


def test_the_readme_links_to_what_is_in_the_repository():
    for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", prose(ROOT / "README.md")):
        assert (ROOT / path).exists() and not path.startswith("docs/gallery/"), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(ROOT / path), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings], path


def test_the_readme_quotes_the_real_listing():
    listing = next(text for language, text in blocks(ROOT / "README.md") if language == "text")
    lines = iter((PROGRAMS / "csf.pram").read_text("utf-8").splitlines())
    assert all(any(line.startswith(quoted) for line in lines) for quoted in listing.splitlines())
