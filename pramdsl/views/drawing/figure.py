"""The file that `--draw` writes."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from itertools import chain, islice
from typing import Any

import networkx as nx
import numpy as np
from attrs import evolve
from matplotlib import rc_context
from matplotlib.figure import Figure

from pramdsl.api import Result
from pramdsl.formats.data import counted
from pramdsl.views.drawing import diagram_painter, graph_painter, vertex_positions
from pramdsl.views.drawing.scene import Diagram, Scene
from pramdsl.views.drawing.scenes import find_subject
from pramdsl.views.terminal import Terminal, shortened
from pramdsl.views.titles import title_of

#: More than this would be a blot, and slow to lay out. A part is drawn instead.
MOST_VERTICES = 10_000
MOST_EDGES = 50_000
MOST_CHORDS = 500
MOST_SCENES = 4

_STYLE: Any = {
    # Titles and names are users' text, in which a dollar sign must not start a formula.
    "text.parse_math": False,
    "text.usetex": False,
    "text.color": graph_painter.INK,
    "svg.fonttype": "none",
    "svg.hashsalt": "pram",
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.titlesize": 11,
}


def draw(result: Result, file_format: str) -> bytes:
    """The contents of an SVG, PNG or PDF file."""
    subject, tree = find_subject(result), result.inputs.program
    names = result.names.by_number()
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if isinstance(subject, Diagram):
            figure = _diagram(subject)
        else:
            figure = _scenes(subject[:MOST_SCENES], lambda v: _safe(str(names.get(v, v)), 24))
        _entitle(figure.axes[0], _safe(title_of(tree), 60))
        file = io.BytesIO()
        # The date is left out, so that the same run always gives the same bytes.
        dateless = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
        figure.savefig(file, format=file_format, dpi=150, bbox_inches="tight", metadata=dateless)
    return file.getvalue()


def _entitle(axes: Any, title: str) -> None:
    """The title stands above the first caption, since the axes shrink to fit their graphs."""
    lift = 26 + 14 * axes.get_title("left").count("\n")
    axes.annotate(
        title, (0, 1), (0, lift), "axes fraction", "offset points", size=14, weight="bold"
    )


def _safe(text: str, most: int) -> str:
    """Control characters are spelt out, and so are the two others that XML cannot hold."""
    plain = Terminal().text(shortened(text, most))
    return plain.replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")


def _row(count: int, inches: float) -> Figure:
    figure = Figure(figsize=(count * inches, inches))
    figure.subplots(1, count)
    figure.subplots_adjust(0, 0, 1, 1, wspace=0.05)
    return figure


def _scenes(scenes: list[Scene], name: Callable[[int], str]) -> Figure:
    scenes = list(map(_part, scenes))
    inches = float(np.clip(np.sqrt(max(len(scene.vertices) for scene in scenes)) + 2, 5.5, 11))
    figure = _row(len(scenes), inches)
    laid_out = None
    for axes, scene in zip(figure.axes, scenes, strict=True):
        # Arcs that the input lacks, as those of a closure, would otherwise hide behind its paths.
        added = sorted(scene.chosen_edges.difference(scene.edges)) if scene.is_directed else []
        if scene.places:
            laid_out, places = None, scene.places
        elif laid_out != (graph := (scene.vertices, scene.edges + added[:MOST_EDGES])):
            laid_out, places = graph, vertex_positions.spread(*graph)
        graph_painter.paint(axes, scene, places, inches, name)
        axes.set_title(scene.caption, loc="left")
    return figure


def _part(scene: Scene) -> Scene:
    """As much of a scene as can be drawn: its first vertices in breadth-first order."""
    if len(scene.vertices) <= MOST_VERTICES and len(scene.edges) <= MOST_EDGES:
        return scene
    graph: Any = nx.Graph(scene.edges)
    graph.add_nodes_from(scene.vertices)
    parts = nx.connected_components(graph)
    walks = (nx.single_source_shortest_path_length(graph, min(part)) for part in parts)
    kept: set[int] = set()
    edges = 0
    for vertex in islice(chain.from_iterable(walks), MOST_VERTICES):
        edges += len(kept.intersection(graph[vertex]))
        if edges > MOST_EDGES:
            break
        kept.add(vertex)
    return _within(scene, kept, f"; only {len(kept):,} of the vertices are drawn")


def _within(scene: Scene, kept: set[int], remark: str) -> Scene:
    return evolve(
        scene,
        caption=scene.caption + remark,
        vertices=sorted(kept),
        edges=list(filter(kept.issuperset, scene.edges)),
        chosen_edges=frozenset(filter(kept.issuperset, scene.chosen_edges)),
        given_edges=frozenset(filter(kept.issuperset, scene.given_edges)),
        pointers=frozenset(filter(kept.issuperset, scene.pointers)),
        weights={edge: text for edge, text in scene.weights.items() if kept.issuperset(edge)},
    )


def _diagram(diagram: Diagram) -> Figure:
    forest, total = diagram.forest, len(diagram.forest.vertices)
    noun = "chord" if len(diagram.points) == 2 else "trapezoid"
    remark = f"; only the first {MOST_CHORDS} are drawn" if total > MOST_CHORDS else ""
    forest = _within(forest, set(forest.vertices[:MOST_CHORDS]), remark)
    colours = [
        graph_painter.COLOURS[k % len(graph_painter.COLOURS)] for k in range(len(forest.vertices))
    ]
    inches = 5.5 if total <= 20 else 8
    figure = _row(2, inches)
    left, right = figure.axes
    paint = diagram_painter.chords if noun == "chord" else diagram_painter.trapezoids
    paint(left, [each[:MOST_CHORDS] for each in diagram.points], colours)
    left.set_title(f"{', '.join(diagram.names)}: {counted(total, noun)}{remark}", loc="left")
    forest = evolve(forest, groups={vertex: vertex for vertex in forest.vertices})
    graph_painter.paint(
        right, forest, vertex_positions.hang(forest.vertices, forest.edges), inches, str
    )
    right.set_title(forest.caption, loc="left")
    return figure
