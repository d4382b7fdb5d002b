"""Files as data frames and other tools save them, where a plain reading would be wrong."""

import pytest

from tests.formats.helper import SETS, Declared, family, graph, graph_input, read, refusal

PATH = {"vertices": [5, 6, 7], "edges": [[5, 6], [6, 7]]}
NAMED_PATH = {"vertices": ["a", "b", "c"], "edges": [["a", "b"], ["b", "c"]]}
STEINER = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 9\n{}END\n\nSECTION Terminals\nT 1\nEND\nEOF\n"


@pytest.mark.parametrize(
    "text",
    [
        '"V1" "V2"\n"1" 5 6\n"2" 6 7',
        "   source  target\n0       5       6\n1       6       7",
        "id,a,b\n1,5,6\n2,6,7",
        "Edge;Node 1;Node 2\n10;5;6\n20;6;7",
        "id,friend,weight\n5,6,1\n6,7,1",
        "from to\n5 6 1\n6 7 1",
        ",0,1\n0,5,6\n1,6,7",
        ",5,6,7\n5,0,1,0\n6,1,0,1\n7,0,1,0",
    ],
)
def test_row_labels_are_not_vertices(text):
    assert graph(text) == PATH


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0.0,1.0,0.0\nb,1.0,0.0,1.0\nc,0.0,1.0,0.0",
        "Distances;;;\n;;;\ntown;a;b;c\na;0;4;0\nb;0;0;7\nc;0;0;0",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0",
        "source\ttype\ttarget\na\tbinds\tb\nb\tbinds\tc",
    ],
)
def test_headings_name_the_vertices(text):
    assert graph(text) == NAMED_PATH


def test_three_weighted_edges_are_no_matrix():
    text = "source,target,weight\n0,1,1\n1,0,1\n0,0,1"
    assert graph(text) == {"vertices": [0, 1], "edges": [[0, 1]]}


@pytest.mark.parametrize(
    "text",
    [
        '"V1" "V2" "V3"\n"1" 0 2 5\n"2" 3 0 7\n"3" 4 8 0',
        '"V1" "V2" "V3"\n0 2 5\n3 0 7\n4 8 0',
        '"","V1","V2","V3"\n"1",0,2,5\n"2",3,0,7\n"3",4,8,0',
    ],
)
def test_a_small_matrix_of_weights_from_r(text):
    arcs = read(text, graph_input(weighted=True, directed=True))["G"]["edges"]
    assert arcs == [[1, 2, 2], [1, 3, 5], [2, 1, 3], [2, 3, 7], [3, 1, 4], [3, 2, 8]]


def test_three_weighted_edges_from_r_are_no_matrix():
    text = '"V1" "V2" "V3"\n"1" 1 2 5\n"2" 2 3 7\n"3" 1 3 9'
    arcs = read(text, graph_input(weighted=True, directed=True))["G"]["edges"]
    assert arcs == [[1, 2, 5], [1, 3, 9], [2, 3, 7]]


def test_steiner_tree_instance():
    assert graph(STEINER.format("E 2 3 4\n")) == {"vertices": [1, 2, 3], "edges": [[1, 2], [2, 3]]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,person,boss\n1,5,6\n2,6,7", "may number the edges"),
        ("1 pp 2\n2 pp 3", "or `1` and `2`"),
        ("a\tbinds\tb\nb\tblocks\tc", "joins `a` and `binds`, or `a` and `b`"),
        ("1 a\n2 b\n3 c\n#\n1 2\n2 3", "Trivial Graph Format"),
        ("% bip unweighted\n1 1\n1 2", "two sides"),
        (
            "#script.py\n# GMT Fri Dec 18 20:00:00 2026\n# \n0 1\n1 {}\n1 0",
            "multiline adjacency list",
        ),
        (STEINER.format(""), "declares 2 edges"),
        (STEINER.format("E 2 4 1\n"), "no vertex 4"),
    ],
)
def test_lines_that_only_look_like_edges(text, cause):
    assert cause in refusal(text).message


@pytest.mark.parametrize(
    "text", [",0,1\n0,5,6\n1,7,8", ",x,y\nr,5,6\ns,7,8", "  x y\n0 5 6\n1 7 8"]
)
def test_a_matrix_loses_its_labels(text):
    assert read(text, [Declared("M", rank=2)]) == {"M": [[5, 6], [7, 8]]}


def test_an_empty_corner_alone_is_a_missing_value():
    assert "empty cell" in refusal(",6\n7,8", [Declared("M", rank=2)]).message


@pytest.mark.parametrize("text", [",0\n0,5\n1,6", "   A\n0  5\n1  6", '"A"\n"1" 5\n"2" 6'])
def test_a_column_loses_its_labels(text):
    assert read(text, [Declared("A", rank=1)]) == {"A": [5, 6]}


def test_words_before_numbers_name_the_sets():
    assert family("S1,1,2\nS2,2,3") == [[1, 2], [2, 3]]


def test_lines_that_only_look_like_sets():
    assert "one of its elements" in refusal("set,element\n1,1\n1,2\n2,2", SETS).message
    assert "numbers of sets" in refusal("2 3\n1 2\n2 3", SETS, name="a.hgr").message
    assert "numbers of sets" in refusal("20 9\n" + "1 5 9\n" * 20, SETS).message
    assert family("2 3\n1 2\n2 3") == [[2, 3], [1, 2], [2, 3]]


def test_a_first_row_with_inf_or_nil_is_no_title():
    assert read("Costs\n0,inf\n3,0", [Declared("M", rank=2)]) == {"M": [[0, "inf"], [3, 0]]}
    assert read("nil\n1\n2", [Declared("A", rank=1)]) == {"A": [None, 1, 2]}


@pytest.mark.parametrize(("text", "rank"), [("NaN\n1\n2", 1), ("1O\n1\n2", 1), ("1,NA\n1,2", 2)])
def test_a_first_row_with_a_slip_is_no_title(text, rank):
    assert refusal(text, [Declared("A", rank=rank)]).line == 1


def test_infinite_distance_is_no_edge():
    found = graph("0 inf 2\ninf 0 3\n2 inf 0")
    assert found == {"vertices": [1, 2, 3], "edges": [[1, 3], [2, 3]]}
