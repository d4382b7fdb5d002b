"""Adjacency matrices, with or without labels above and beside them.

The file must end in a square of numbers, and all that stands above or beside the square must be
accounted for: titles, the counts, the vertices' names, or a data frame's numbering.
"""

import re
from typing import Any

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from pramdsl.formats.data import GraphData, Labels, counted
from pramdsl.formats.document import ITEM_BYTES, Document
from pramdsl.formats.graph.edge_columns import AS_MATRIX
from pramdsl.formats.graph.headings import named_ends
from pramdsl.formats.table.cells import MISSING, Coder, is_numeric
from pramdsl.formats.table.row_labels import are_defaults, with_corner
from pramdsl.formats.table.rows import MOST_TITLES, SAMPLE, Rows, first_true
from pramdsl.formats.table.splitting import split
from pramdsl.formats.table.values import numbers_of, weights_of

#: A list of edges has at most this many columns, so a wider square is no such list.
_LIKE_EDGES = 4
_AS_EDGES = "a square of numbers was read as edges (if it is a matrix, add --input-format matrix)"


def as_matrix(rows: Rows) -> GraphData | None:
    """The graph, if the rows are laid out as a matrix and their values bear that out."""
    if _is_crossed(rows):
        if rows.document.told:
            return _crossed(rows)
        message = "this looks like a matrix with other labels above it than beside it"
        hint = f"{AS_MATRIX}; if each line is an edge, add --input-format edges"
        raise rows.document.fault(rows.lines[0], message, hint)
    if not 0 < len(rows) <= rows.widths.max() + MOST_TITLES:
        return None
    # An empty cell is no edge, or else it is padding, which is the same in the last rows.
    has_blanks, tables = not rows.cells.filled.all(), [rows.trimmed()]
    bottom = rows.after(max(len(rows) - 2, 0))
    if has_blanks and len(bottom.used_columns()) == bottom.filled().widths[-1]:
        tables.append(rows.filled())
    for table in tables:
        width = int(table.widths[-1])
        for order in (width - 1, width) if has_blanks else (width, width - 1):
            above = len(table) - order
            fits = order > 0 and 0 <= above <= MOST_TITLES and table.after(above).width
            if fits and (graph := _labelled(table, above, order)):
                return graph
    return None


def read_matrix(document: Document) -> GraphData:
    """A matrix in plain rows, or in brackets as JSON and NumPy print it."""
    text = document.text
    if text.lstrip().startswith("["):
        text = re.sub(r"\],?", "\n", " ".join(text.replace("[", "").split()))
        document = evolve(document, text=text)
    rows = with_corner(split(document))
    if graph := as_matrix(rows):
        return graph
    if len(rows) > 1 and rows.width > 1 and not is_numeric(rows.cells.text(0)):
        return _crossed(rows)
    rows = rows.filled().untitled()
    order = len(rows)
    rows.check_widths([order], f"an adjacency matrix of {counted(order, 'row')} has {order}")
    return graph_of_matrix(weights_of(rows).reshape(order, order))


def _is_crossed(rows: Rows) -> bool:
    """Whether the first row has the labels of a cross-tabulation, where a header has words."""
    if not rows.separator or rows.width < 3 or len(rows) < 2:
        return False
    (corner, *top), body = rows.row(0), rows.after(1, SAMPLE)
    side = body.column(0).tolist()
    if top[: SAMPLE - 1] == side or len(set(side)) < len(side):
        return False
    if all(map(is_numeric, top + side)):
        has_labels = len(corner) > 1 and corner[0].isalpha()
    else:
        has_labels = any(word and not is_numeric(word) for word in {*top} & {*side})
    values = body.taking(*range(1, rows.width)).cells
    return has_labels and values.are(lambda word: word in MISSING or is_numeric(word))


def _crossed(rows: Rows) -> GraphData:
    """A table whose rows and columns have labels of their own, as a cross-tabulation does."""
    body = rows.after(1)
    tails, heads = body.column(0), rows.cells[1 : rows.width]
    values = body.taking(*range(1, rows.width))
    table = _entries(values).reshape(len(body), -1)
    if (odd := first_true(np.isnan(table))) is not None:
        raise values.fault(odd, "{} is not a number")
    if not (tails.filled.all() and heads.filled.all()):
        raise rows.document.fault(rows.first_line, "a row or a column of this table has no label")
    labels = Coder(tails.tolist() + heads.tolist()).cells().labels()
    present = np.isfinite(table) & (table != 0)
    edges = labels[np.argwhere(present) + np.array([0, len(body)])]
    return GraphData(edges, labels, weights=_weights(table[present]))


def _entries(rows: Rows) -> NDArray[Any]:
    """The cells as numbers, with 0 for a missing one and NaN for any other word."""
    numbers = numbers_of(rows)
    numbers[rows.cells.where(MISSING.__contains__)] = 0
    return numbers


def _labelled(rows: Rows, above: int, order: int) -> GraphData | None:
    body, titles = rows.after(above), [[*filter(None, rows.row(index))] for index in range(above)]
    side = body.column(0).tolist() if body.width > order else []
    # Words between spaces are a title, unless something shows that they are headings.
    may_head = titles and (side or rows.after(above - 1).is_delimited or are_defaults(titles[-1]))
    header = titles.pop() if may_head and len(titles[-1]) in (order, body.width) else []
    top = header[-order:]
    counts = [title for title in titles if title and all(map(is_numeric, title[:2]))]
    names = _names(top, side)
    is_miscounted = any(len(title) > 2 or title[0] != str(order) for title in counts)
    if names is None or "" in side or is_miscounted:
        return None
    values = body.keeping(np.tile(np.arange(body.width) > 0, order)) if side else body
    square = _entries(values).reshape(order, order)
    missing = values.cells.where(MISSING.__contains__).reshape(order, order)
    # Without labels on both sides, empty cells may as well be padding.
    if not (values.cells.filled.all() or (top and side) or missing.diagonal().all()):
        return None
    # With other labels above than beside it, a square may relate two kinds of things.
    if np.isnan(square).any() or (top and side and top != side and square.diagonal().any()):
        return None
    entries = int(np.count_nonzero(square))
    rows.document.afford(ITEM_BYTES * entries)
    if any(title[-1] not in map(str, (order, entries, entries // 2)) for title in counts):
        return None
    is_named = top == side and not all(map(is_numeric, top))
    is_labelled = bool(counts or (side and (top or not is_numeric(side[0]))))
    gaps = bool(missing.any())
    # R counts from 1, so under its V1, V2, … a diagonal of zeros holds no edge's ends.
    is_by_r = order > 2 and top[:1] == ["V1"] and are_defaults(top) and not square.diagonal().any()
    if not (is_named or is_by_r or _is_evident(body, square, labelled=is_labelled, gaps=gaps)):
        return None
    if gaps and {*missing[(square == 0) & ~np.eye(order, dtype=bool)].tolist()} == {True, False}:
        body.document.remarks.append("0 was read as no edge, like a missing value")
    graph = graph_of_matrix(square)
    if not len(names):
        return graph
    return evolve(graph, edges=names[graph.edges - 1], vertices=names)


def _names(top: list[str], side: list[str]) -> Labels | None:
    """The vertices, which are none for R's V1, V2, …. None if these are no labels of a matrix."""
    if top != side and top and not are_defaults(top):
        # Three edges under `from, to, cost` make a square too, but so do the vertices `a, b, c`.
        ends = [top[k] for k in named_ends(top) or ()]
        heads_edges = ends and len(top) <= _LIKE_EDGES and (len(ends[0]) > 1 or ends == ["u", "v"])
        if heads_edges or (side and not are_defaults(side)):
            return None
    texts = side if side and (not top or are_defaults(top)) else top
    if top != side and are_defaults(texts) and not texts[0].isdigit():
        texts = []
    names = Coder(texts).cells().labels()
    return names if len(set(names.tolist())) == len(texts) else None


def _is_evident(body: Rows, square: NDArray[Any], *, labelled: bool, gaps: bool) -> bool:
    """Whether these values are those of a matrix, and could hardly be a few edges with weights."""
    order, document = len(square), body.document
    hollow, symmetric = not square.diagonal().any(), bool((square == square.T).all())
    if document.told or (order > 1 and np.isinf(square[:, :2]).any()):
        return True
    if order > 2 and ((square == 0) | (square == 1)).all():
        return True
    if not hollow or order == 1:
        if 2 < order <= _LIKE_EDGES and 3 * np.count_nonzero(square) <= 2 * square.size:
            document.remarks.append(_AS_EDGES)
        return False
    if gaps or (order == 2 and (square % 1).any()):
        return True
    if order == 2 and square.any():
        taken, other = ("a matrix", "two edges") if labelled else ("two edges", "a matrix")
        document.remarks.append(f"a square of two rows was read as {taken}, not as {other}")
        if not labelled:
            return False
    if order > _LIKE_EDGES or symmetric or _is_triangle(square):
        return True
    # The ends of a few edges are the first numbers, with none left out, and are not loops.
    ends = square[:, :2]
    if not labelled and (np.diff(np.unique(ends)) == 1).all() and np.diff(ends).all():
        document.remarks.append(_AS_EDGES)
        return False
    message = "these lines may be an adjacency matrix or a list of edges"
    hint = "say which with --input-format matrix or --input-format edges"
    raise document.fault(body.lines[0], message, hint)


def _is_triangle(square: NDArray[Any]) -> bool:
    return not (np.triu(square, 1).any() and np.tril(square, -1).any())


def graph_of_matrix(square: NDArray[Any]) -> GraphData:
    """0 is no edge, unless ∞ is used for that: then only a 0 on the diagonal is none."""
    present = square != 0
    if np.isinf(square).any():
        present = np.isfinite(square) & (present | ~np.eye(len(square), dtype=bool))
    # One triangle may be all that was saved of an undirected graph, or the arcs of an acyclic one.
    directed = None if _is_triangle(present) else True
    if (square == square.T).all():
        present, directed = np.triu(present), False
    weights = _weights(square[present]) if (present & (square != 1)).any() else None
    vertices = np.arange(1, len(square) + 1)
    edges = np.empty((np.count_nonzero(present), 2), np.int64)
    for end, spread in enumerate(np.broadcast_arrays(vertices[:, None], vertices)):
        edges[:, end] = spread[present]
    return GraphData(edges, vertices, weights=weights, directed=directed)


def _weights(entries: NDArray[Any]) -> NDArray[Any] | None:
    are_whole = ((np.abs(entries) < 2**53) & (entries % 1 == 0)).all()
    return None if (entries == 1).all() else entries.astype(np.int64) if are_whole else entries
