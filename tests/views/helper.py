"""Small programs whose runs can be worked out on paper, and the data inside a trace page."""

import json
import re

import pramdsl
from pramdsl.views.trace import Extent, trace

#: Ends each kind of element, comment and attribute that it could find itself in.
HOSTILE = "</script><!--<script></pre></title>'><img src=x onerror=hacked=1><b>&amp; $x^2$ 😀"

TREE_SUM = """\
Input: A[1..n]
Output: s
for 1 ≤ i ≤ n pardo
    B[0, i] := A[i]
for h := 1 to log n do
    for 1 ≤ i ≤ n/2^h pardo
        B[h, i] := B[h-1, 2i-1] + B[h-1, 2i]
s := B[log n, 1]
"""

CONFLICT = """\
Input: A[1..n]
for 1 ≤ i ≤ n pardo
    B[i] := 0
for 1 ≤ i ≤ n pardo
    B[i] := A[min(i, 3)]
"""

CALLS = """\
use graphs
Input: graph G
Output: d
procedure Twice(x)
    y := 2x
    return y
k := MaxDegree(G)
d := Twice(k)
"""

#: Doubling on a copy of the pointers, counted from 0, with a loop at each root.
ROOTS = """\
Input: up[0..n - 1]
Output: top
Model: CREW
for 0 ≤ x < n pardo top[x] := up[x]
for 0 ≤ x < n pardo top[x] := top[top[x]]
"""

FOUR = {"A": [3, 1, 4, 1]}
STAR = {"G": {"edges": [[1, 2], [1, 3], [1, 4]]}}


def page_of(text, inputs=None, steps=2000, cells=64, **options):
    return trace(pramdsl.parse(text), inputs, Extent(steps, cells), **options).html


def data_of(html):
    """The page's record, with each moment's parts in place and its statement's text."""
    run = json.loads(re.search(r'type="application/json">(.*?)</script>', html)[1])
    for moment in run["moments"]:
        for key in ("panels", "teams", "marks", "trees"):
            moment[key] = [run["parts"][number] for number in moment[key]]
        moment["panels"] = {panel["name"]: panel for panel in moment["panels"]}
        if moment["place"]:
            source, start, end = moment["place"]
            moment["text"] = "".join(t for _, t in run["sources"][source]["tokens"])[start:end]
    return run


def moments_of(*arguments, **options):
    return data_of(page_of(*arguments, **options))["moments"]
