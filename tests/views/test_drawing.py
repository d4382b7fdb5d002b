"""`pram run --draw`: what is found to draw, where vertices go, and the files."""

import json
import math
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest

import pramdsl
from pramdsl.views.drawing import figure, node_positions, vertex_positions
from pramdsl.views.drawing.scenes import find_subject
from tests.cli.helper import pram
from tests.views.helper import ROOTS

PATH = {"G": nx.path_graph([1, 2, 3, 4])}
SVG = "{http://www.w3.org/2000/svg}"


def run(value, inputs=PATH, declared="graph G"):
    return pramdsl.parse(f"Input: {declared}\nOutput: X\n{value}").run(inputs)


def words(svg):
    return [each.text for each in ElementTree.fromstring(svg).iter(f"{SVG}text")]


@pytest.mark.parametrize(
    ("value", "vertices", "edges", "caption"),
    [
        ("X := {1, 3}", {1, 3}, set(), "X: 2 vertices"),
        ("X := ∅", set(), set(), "X: empty"),
        ("X := {{2, 3}}", set(), {(2, 3)}, "X: 1 edge"),
        ("X := {(2, 1), (4, 1)}", set(), {(1, 2), (1, 4)}, "1 not in the input"),
        ("X := G[{1, 2}]", {1, 2}, {(1, 2)}, "X: 2 vertices, 1 edge"),
        ("X := (V(G), {{3, 4}})", set(), {(3, 4)}, "X: 4 vertices, 1 edge"),
        ("for v ∈ V(G) pardo X[v] := v > 2", {3, 4}, set(), "true for 2 vertices"),
        ("X := {7}", set(), set(), "G: 4 vertices, 3 edges"),
        ("X := {(1, 7)}", set(), set(), "G: 4 vertices, 3 edges"),
    ],
)
def test_the_shape_of_an_output_says_what_is_marked(value, vertices, edges, caption):
    (scene,) = find_subject(run(value))
    assert (scene.chosen_vertices, scene.chosen_edges) == (vertices, edges)
    assert caption in scene.caption


def test_a_partition_and_an_array_colour_the_vertices():
    (parts,) = find_subject(run("X := {{1, 2, 4}, {3}}"))
    (array,) = find_subject(run("for v ∈ V(G) pardo X[v] := v mod 2"))
    assert parts.groups == {1: 0, 2: 0, 4: 0, 3: 1}
    assert array.values == {1: "1", 2: "0", 3: "1", 4: "0"}


def test_edges_in_arrays_are_chosen_by_position():
    inputs = {"n": 3, "p": [3, 1], "q": [2, 2], "w": [8, 9]}
    (scene,) = find_subject(run("X := {1}", inputs, "n, p[1..m], q[1..m], w[1..m]"))
    assert (scene.chosen_edges, scene.weights) == ({(2, 3)}, {(2, 3): "8", (1, 2): "9"})


def test_a_diagram_is_known_by_its_points_and_not_by_its_names():
    declared = "p[1..k], q[1..k]"
    diagram = find_subject(run("X := {(1, 2)}", {"p": [1, 2, 5], "q": [3, 4, 6]}, declared))
    assert (diagram.forest.vertices, diagram.forest.edges) == ([1, 2, 3], [(1, 2)])
    (scene,) = find_subject(run("X := {(1, 2)}", {"p": [1, 1], "q": [3, 4]}, declared))
    assert scene.caption == "X: 2 vertices, 1 edge"


@pytest.mark.parametrize(
    ("name", "captions"),
    [
        ("csf", {"a, b: 12 chords", "F: 12 vertices, 10 edges"}),
        ("algorithm_a", {"Algorithm A", "a, b, c, d: 10 trapezoids", "T: 10 vertices, 9 edges"}),
        ("extend", {"G: 11 vertices, 12 edges; P is shaded"}),
    ],
)
def test_the_papers_programs(name, captions, tmp_path):
    done = pram("run", name, "-i", "sample", "--draw", tmp_path / "p.svg")
    assert (done.status, done.out) == (0, pram("run", name, "-i", "sample").out)
    assert captions <= set(words((tmp_path / "p.svg").read_bytes()))


def test_chosen_vertices_are_painted_and_one_run_gives_one_file():
    svg = figure.draw(run("X := {1, 3, 4}"), "svg")
    assert svg.count(b"fill: #c8500a") == 3
    assert svg == figure.draw(run("X := {1, 3, 4}"), "svg")


@pytest.mark.parametrize(("name", "magic"), [("p.PNG", b"\x89PNG"), ("p.pdf", b"%PDF")])
def test_the_suffix_picks_the_format(name, magic, tmp_path):
    assert pram("run", "mis", "-i", "sample", "--json", "--draw", tmp_path / name).json["outputs"]
    assert (tmp_path / name).read_bytes().startswith(magic)


def test_names_stay_text():
    names = ["</text><script>&", r"$\frac{1$ x^2", "東京", "a\x00\x1b\uffff"]
    shown = words(figure.draw(run("X := {1}", {"G": nx.path_graph(names)}), "svg"))
    assert {*names[:3], r"a\x00\x1b\uffff"} <= set(shown)


@pytest.mark.parametrize("size", [0, 1, 2])
def test_the_smallest_graphs(size):
    shown = words(figure.draw(run("X := V(G)", {"G": nx.path_graph(size)}), "svg"))
    assert [word for word in shown if word.isdigit()] == [str(k) for k in range(size)]


def test_a_large_graph_is_drawn_in_part_and_says_so(monkeypatch):
    monkeypatch.setattr(figure, "MOST_VERTICES", 3)
    shown = words(figure.draw(run("X := E(G)"), "svg"))
    assert "G: 4 vertices, 3 edges; only 3 of the vertices are drawn" in shown
    assert "4" not in shown


def test_nothing_to_draw(tmp_path):
    picture = tmp_path / "p.svg"
    picture.write_text("old")
    arguments = "run", "textbook/tree_sum", "-i", "-", "--draw", picture
    done = pram(*arguments, stdin=json.dumps({"A": [2, 3]}))
    assert (done.status, picture.read_text()) == (2, "old")
    assert "s = 5" in done.out
    assert "nothing to draw" in done.err
    assert pram(*arguments, "--json", stdin='{"A": [2]}').json["error"]["code"] == "usage"


def test_another_suffix_is_refused_before_the_run(tmp_path):
    done = pram("run", "mis", "-i", "sample", "--draw", tmp_path / "p.gif")
    assert (done.status, done.out) == (2, "")
    assert ".png, .svg" in done.err


@pytest.mark.parametrize(
    "graph",
    [nx.star_graph(40), nx.complete_graph(12), nx.disjoint_union_all([nx.cycle_graph(5)] * 6)],
)
def test_vertices_do_not_overlap(graph):
    places = vertex_positions.spread(graph, graph.edges)
    assert min(math.dist(*pair) for pair in combinations(places.values(), 2)) > 0.5


def test_a_large_grid_is_unfolded():
    grid = nx.grid_2d_graph(20, 20)
    places = vertex_positions.spread(grid, grid.edges)
    assert max(math.dist(places[u], places[v]) for u, v in grid.edges) < 2
    assert min(math.dist(places[0, k], places[19, 19 - k]) for k in (0, 19)) > 25


def test_trees_hang_from_their_greatest_vertex():
    places = vertex_positions.hang([1, 2, 3, 4], [(1, 3), (2, 3)])
    (x1, y1), (x2, y2), (x3, y3), (x4, y4) = (places[vertex] for vertex in (1, 2, 3, 4))
    assert x1 < x3 < x2 < x4
    assert y3 == y4 < y1 == y2


ROADS = {"G": {"edges": [[2, 1, 0.5], [1, 2, -7], [2, 3, 40], [3, 3, 60]]}}


@pytest.mark.parametrize(
    ("value", "arcs"), [("{(2, 1), (3, 3)}", {(2, 1), (3, 3)}), ("{{1, 2}}", {(1, 2), (2, 1)})]
)
def test_a_digraph_is_drawn_with_its_directions_and_weights(value, arcs):
    result = run(f"X := {value}", ROADS, "digraph G = (V, E, w)")
    (scene,) = find_subject(result)
    assert (scene.is_directed, scene.chosen_edges) == (True, arcs)
    assert scene.weights == {(2, 1): "0.5", (1, 2): "-7", (2, 3): "40", (3, 3): "60"}
    assert set(scene.weights.values()) <= set(words(figure.draw(result, "svg")))


FOLLOW = "for 1 ≤ i ≤ 2 pardo\n    j := P[i]\n    X[i] := W[i] + W[j]\nX[3] := 0"


@pytest.mark.parametrize("nil", [None, 0, -1, 4])
def test_a_list_is_drawn_along_its_pointers_with_the_output_on_it(nil):
    (scene,) = find_subject(run(FOLLOW, {"P": [3, 1, nil], "W": [5, 6, 7]}, "P[1..n], W[1..n]"))
    assert (scene.pointers, scene.ends) == ({(2, 1), (1, 3)}, {3})
    assert scene.values == {1: "12", 2: "11", 3: "0"}
    assert scene.places == {2: (0, 0), 1: (1, 0), 3: (2, 0)}


@pytest.mark.parametrize(
    "lines", ["X := sum(P)", "for 1 ≤ i ≤ n pardo X[i] := W[P[i]]", "X := P[1] + W[1]"]
)
def test_numbers_and_permutations_are_no_pointers(lines):
    with pytest.raises(pramdsl.PramError, match="nothing to draw"):
        find_subject(run(lines, {"P": [2, 3, 1], "W": [1, 1, 2]}, "P[1..n], W[1..n]"))


def test_an_output_of_pointers_has_a_panel_of_its_own():
    result = pramdsl.parse(ROOTS).run({"up": [0, 0, 1, 1]})
    given, made = find_subject(result)
    assert given.pointers == {(0, 0), (1, 0), (2, 1), (3, 1)}
    assert made.pointers == {(0, 0), (1, 0), (2, 0), (3, 0)}
    assert {"up: 4 nodes", "top: 4 nodes"} <= set(words(figure.draw(result, "svg")))


def test_an_input_that_is_also_an_output_is_drawn_before_and_after():
    text = "Input: p[1..n]\nOutput: p\nModel: CREW\nfor 1 ≤ i ≤ n pardo p[i] := p[p[i]]"
    scenes = find_subject(pramdsl.parse(text).run({"p": [1, 1, 2]}))
    assert [scene.caption for scene in scenes] == ["p before: 3 nodes", "p after: 3 nodes"]


def test_a_tree_within_a_graph_is_drawn_on_its_edges():
    lines = "X[1] := nil\nfor {u, v} ∈ E(G) pardo X[v] := u\nfor v ∈ {2} do t := X[v] = v"
    (scene,) = find_subject(run(lines))
    assert (scene.pointers, scene.ends) == ({(2, 1), (3, 2), (4, 3)}, {1})


def test_arrays_keep_their_panels_when_cells_at_their_ends_are_unwritten():
    text = """\
Input: digraph G = (V, E)
Output: from, far
for (u, v) ∈ E pardo from[v] := u
for (u, v) ∈ E pardo if from[v] ≠ v and v = 2 then far[v] := 7
"""
    result = pramdsl.parse(text).run({"G": {"edges": [[1, 2], [2, 3]]}})
    parents, values = find_subject(result)
    # Vertex 1 has no cell, which is not to say that it points to nil.
    assert (parents.pointers, parents.ends) == ({(2, 1), (3, 2)}, set())
    assert values.values == {2: "7"}


def test_children_hang_in_the_order_of_their_arrays():
    places = node_positions.arrange([1, 2, 3], [{1: 3}, {1: 2}])
    assert places == {3: (0, 1), 2: (1, 1), 1: (0.5, 0)}


def test_a_ring_is_a_circle_with_its_tails_outside():
    places = node_positions.arrange(range(1, 6), [{1: 2, 2: 3, 3: 4, 4: 1, 5: 1}])
    centre = [sum(places[node][k] for node in (1, 2, 3, 4)) / 4 for k in (0, 1)]
    radii = [math.dist(places[node], centre) for node in range(1, 6)]
    assert radii == pytest.approx([0.5**0.5] * 4 + [0.5**0.5 + 1])
