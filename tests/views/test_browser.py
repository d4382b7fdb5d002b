"""The trace page in Chromium. Every test also fails on a script error or a network request."""

import shutil

import networkx as nx
import pytest

from pramdsl.views.notebook import frame
from tests.views.helper import CALLS, CONFLICT, FOUR, HOSTILE, ROOTS, STAR, TREE_SUM, page_of

playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH")


@pytest.fixture(scope="module")
def tab():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        yield browser.new_page(viewport={"width": 1280, "height": 720})
        browser.close()


@pytest.fixture
def visit(tab, tmp_path):
    path, faults = tmp_path / "page.html", []

    def visit(html, address=""):
        path.write_text(html, "utf-8")
        tab.goto(path.as_uri() + address)
        return tab

    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: faults.append(message.text),
        "request": lambda request: request.url == path.as_uri() or faults.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)
    yield visit
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def cells(page, look):
    return page.locator(f".cell.{look}").evaluate_all("all => all.map(each => each.dataset.cell)")


def drawn(page, look, key):
    return sorted(
        page.locator(f"#picture {look}").evaluate_all(f"all => all.map(e => e.dataset.{key})")
    )


def line(page):
    return texts(page, ".current .number")


def costs(page):
    return texts(page, "#width, #time span, #work span")


def test_buttons(visit):
    page = visit(page_of(TREE_SUM, FOUR))
    assert (line(page), costs(page)) == ([], ["0", "0", "0"])
    assert texts(page, ".next .number") == ["4"]
    assert page.is_disabled("#back")
    assert page.is_hidden("#fault")
    page.click("#forward")
    page.click("#forward")
    assert (line(page), costs(page)) == (["7"], ["2", "2", "6"])
    assert cells(page, "read") == ["B[0,1]", "B[0,2]", "B[0,3]", "B[0,4]"]
    assert texts(page, ".tag.read") == ["1", "1", "2", "2"]
    assert (cells(page, "write"), texts(page, ".cell.write")) == (["B[1,1]", "B[1,2]"], ["4", "5"])
    page.click("#back")
    assert (line(page), texts(page, "[data-cell='B[1,1]']")) == (["4"], [""])
    page.click("#last")
    assert texts(page, "[data-variable=s]") == ["s = 9"]
    assert page.is_disabled("#forward")
    page.click("#first")
    assert costs(page) == ["0", "0", "0"]


def test_keys(visit):
    page = visit(page_of(TREE_SUM, FOUR))
    keys = {"ArrowRight": 1, "Space": 2, "PageDown": 3, "ArrowLeft": 2, "End": 5, "PageUp": 4}
    for key, place in (keys | {"Home": 0, "c": 0}).items():
        page.keyboard.press(key)
        assert page.input_value("#slider") == str(place), key


def test_slider_chart_listing_and_address(visit):
    page = visit(page_of(TREE_SUM, FOUR), "#3")
    assert costs(page) == ["1", "3", "7"]
    page.fill("#slider", "1")
    assert (line(page), page.url[-2:]) == (["4"], "#1")
    page.keyboard.press("ArrowRight")
    assert page.input_value("#slider") == "2"
    chart = page.locator("#chart").bounding_box()
    page.mouse.click(chart["x"] + chart["width"] * 7 / 8, chart["y"] + 5)
    assert line(page) == ["8"]
    page.click(".line[data-line='6']")
    assert costs(page) == ["2", "2", "6"]


def test_play_stops_at_the_end(visit):
    page = visit(page_of(TREE_SUM, FOUR), "#4")
    page.click("#play")
    playwright.expect(page.locator("#position")).to_have_text("5 of 5", timeout=30_000)
    assert texts(page, "#play") == ["Play"]


def test_arrows_follow_the_processor_under_the_pointer(visit):
    page = visit(page_of(TREE_SUM, FOUR), "#2")
    assert page.locator("#arrows g").count() == 4
    page.locator(".processor").last.hover()
    assert cells(page, "focus") == ["B[0,3]", "B[0,4]", "B[1,2]"]
    assert page.locator("#arrows g").count() == 2
    page.uncheck("#flow")
    assert page.locator("#arrows g").count() == 0


def test_step_into_out_of_and_over_a_library_call(visit):
    page = visit(page_of(CALLS, STAR), "#1")
    page.click("#forward")
    assert texts(page, "#calls, #file") == ["main › MaxDegree", "graphs.pram"]
    page.click("#out")
    assert (line(page), texts(page, "[data-variable=k]")) == (["7"], ["k = 3"])
    returned = page.input_value("#slider")
    page.fill("#slider", "1")
    page.click("#over")
    assert page.input_value("#slider") == returned


def test_skipping_library_code_still_enters_the_programs_own_procedures(visit):
    page = visit(page_of(CALLS, STAR))
    page.check("#library")
    seen = []
    for _ in range(5):
        page.keyboard.press("ArrowRight")
        seen += line(page)
    assert seen == ["7", "7", "8", "5", "8"]


def test_jump_to_the_conflict(visit):
    page = visit(page_of(CONFLICT, FOUR))
    page.click("text=Jump to conflict")
    assert "2 processors read A[3]" in page.inner_text("#status")
    assert (line(page), "".join(texts(page, "code .blamed"))) == (["5"], "A[min(i, 3)]")
    assert (cells(page, "blamed"), texts(page, ".processor.blamed")) == (["A[3]"], ["3", "4"])


def test_a_conflict_on_a_scalar(visit):
    page = visit(page_of("Output: s\nfor 1 ≤ i ≤ 3 pardo s := i"))
    page.click("#fault")
    assert (texts(page, ".chip.blamed"), texts(page, ".processor.blamed")) == (["s = ?"], [*"123"])


def test_a_cut_run_says_so_and_brings_its_conflict_into_view(visit):
    text = "for k := 1 to 20 do s := k\nfor 1 ≤ i ≤ 5000 pardo A[min(i, 4999)] := i"
    page = visit(page_of(text, steps=5))
    assert "5 of its 20 statements" in page.inner_text("#notices")
    page.keyboard.press("c")
    assert "15 statements" in page.inner_text("#status")
    for marked in page.locator(".cell.blamed, .processor.blamed").all():
        playwright.expect(marked).to_be_in_viewport()
    assert texts(page, ".processor.blamed") == ["4999", "5000"]


def test_sets_show_who_came_and_went(visit):
    page = visit(page_of("S := {1, 2}\nS := S ∪ {5} − {1}"), "#2")
    assert (texts(page, ".chip.changed"), texts(page, ".chip.gone")) == (["5"], ["1"])


def test_users_text_stays_text(visit):
    text = f"""\
Algorithm <b>$title</b>
// {HOSTILE}
Input: graph G
print "{HOSTILE}"
/* 😀 */ x := 1
assert x = 2, "{HOSTILE}"
"""
    page = visit(page_of(text, {"G": nx.Graph([(HOSTILE, "b")])}), "#1")
    assert "".join(texts(page, ".statement")) == "x := 1"
    page.click("#fault")
    assert "b" in texts(page, ".called")
    for selector in ("#listing", "#status", ".printed", ".members.remark"):
        assert HOSTILE in page.text_content(selector)
    assert page.title().startswith("<b>$title</b>")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_the_page_works_in_a_notebooks_frame(visit):
    inner = visit("<meta charset=utf-8>" + frame(page_of(TREE_SUM, FOUR))).frames[1]
    inner.click("#forward")
    assert line(inner) == ["4"]


def test_a_digraph_has_arrowheads_and_weights(visit):
    roads = {"G": {"edges": [[2, 1, 5], [1, 2, 0], [2, 3, 40], [3, 3, 60]]}}
    page = visit(page_of("Input: digraph G = (V, E, w)\nx := w(1, 2)\n", roads))
    assert texts(page, ".weight") == ["0", "5", "40", "60"]
    assert drawn(page, ".edge.arrow", "edge") == ["1 2", "2 1", "2 3", "3 3"]


def test_pointers_are_links_and_no_arrow_runs_against_them(visit):
    page = visit(page_of(ROOTS, {"up": [0, 0, 1, 2]}), "#2")
    assert drawn(page, ".pointer.write", "link") == ["0 0", "1 0", "2 0", "3 1"]
    assert drawn(page, ".original", "link") == ["2 1", "3 2"]
    assert page.locator("#arrows g").count() == 0


def test_the_graph_shows_its_arrays_its_active_edges_and_its_output(visit):
    text = """\
Input: graph G
Output: I
for {u, v} ∈ E(G) pardo if v > 2 then big[v] := 10v
I := {3}
"""
    page = visit(page_of(text, STAR), "#2")
    assert page.locator("path.halo.active").count() == 2
    assert texts(page, "#picture .box.write") == ["30", "40"]
    page.keyboard.press("End")
    assert drawn(page, ".node.chosen", "node") == ["3"]


def test_a_prefix_goes_up_and_down_its_tree_beside_chords_and_a_growing_forest(visit):
    text = """\
Input: p[1..n], q[1..n]
Output: F
F := ∅
for 1 ≤ i ≤ n pardo B[i] := q[1] + … + q[i]
F := {(1, 2)}
"""
    page = visit(page_of(text, {"p": [1, 2, 5], "q": [3, 4, 6]}), "#2")
    written = []
    for _ in range(5):
        written.append((texts(page, "#picture .box.write"), costs(page)[1]))
        assert texts(page, "[data-cell='B[1]']") == [""]
        page.keyboard.press("ArrowRight")
    assert written == [
        (["3", "4", "6"], "3"), (["7"], "4"), (["13"], "5"), (["13"], "6"), (["7"], "7"),
    ]  # fmt: skip
    assert "6 = 2 steps + 4 for combining a series of 3 terms" in page.inner_text("#status")
    assert (page.locator(".chord").count(), drawn(page, ".edge", "edge")) == (3, [])
    page.keyboard.press("ArrowRight")
    assert drawn(page, ".edge.fresh", "edge") == ["1 2"]


def test_a_round_shows_its_processors_and_accounts_for_the_rest(visit):
    text = """\
Input: A[1..n]
S := prefix_sum(A)
m := min{A[i] : 1 ≤ i ≤ n where i > 1}
"""
    page = visit(page_of(text, FOUR), "#5")
    # In the last round down, P1 writes the prefixes 4 and 8, and P2 writes 9.
    assert (costs(page)[0], texts(page, ".box.processor")) == ("2", ["P1", "P2"])
    assert (texts(page, ".box.write"), page.locator(".flow.read").count()) == ([*"489"], 0)
    page.fill("#slider", "8")
    # Three terms make one pair, and the charge is for all four.
    assert (costs(page)[0], texts(page, ".box.processor")) == ("2", ["P1"])
    assert "1 of the 2: the terms that the filter drops" in page.inner_text("#status")


def test_links_show_their_heads_and_keep_clear_of_nodes_and_borders(visit):
    page = visit(page_of(ROOTS, {"up": [0, 0, 1, 2, 3, 3, 5, 6, 8, 8, 9]}), "#2")
    faults = """() => {
        const box = byId("picture").getBoundingClientRect();
        const discs = [...document.querySelectorAll(".node .body")];
        const isHidden = (point) => point.x < 0 || point.x > box.width ||
            discs.some((disc) => disc.isPointInFill(point));
        const samples = (path) => [0.2, 0.35, 0.5, 0.65, 0.8].map(
            (share) => path.getPointAtLength(share * path.getTotalLength()));
        return [...document.querySelectorAll(".pointer")]
            .filter((link) => [...link.children].flatMap(samples).some(isHidden))
            .map((link) => link.dataset.link);
    }"""
    assert page.evaluate(faults) == []


def test_cells_stay_put_and_equal_subscripts_line_up(visit):
    text = "Input: A[1..m, 1..n]\nfor 0 ≤ i ≤ n pardo B[i] := 1\nrepeat 2 times B[2] := 100 · B[2]"
    page = visit(page_of(text, {"A": [[3, 1], [4, 1]]}))
    boxes = """() => moments.map((_, k) => (show(k), ["A[1,2]", "B[2]"].map((id) => {
        const { left, top, width } = cellElements.get(id).getBoundingClientRect();
        return [left, width, top];
    })))"""
    (above, below), *later = page.evaluate(boxes)
    assert above[:2] == pytest.approx(below[:2], abs=0.1)
    assert later == [[above, below]] * 4
