// Sets and graphs as parts of the stage: the vertices and the edges that they stand for.

const stageNodes = new Set(stage?.places.map(([node]) => node));
const hasEdges = stage !== null && stage.kind !== "linked";

/** In a digraph `(u, v)` is one arc. Otherwise, and for `{u, v}`, the order does not matter. */
const edgeId = (u, v) => (stage.isDirected || Number(u) < Number(v) ? `${u} ${v}` : `${v} ${u}`);
const stageEdges = new Set(
  stage?.kind === "graph" ? stage.edges.map((ends) => edgeId(...ends)) : [],
);
const itemsOf = (member) => (/^[({]/.test(member) ? member.slice(1, -1).split(", ") : []);

/** The ids of the edge that a member names, or null if it is no pair of nodes. */
function edgesNamed(member) {
  const ends = itemsOf(member);
  if (!hasEdges || ends.length !== 2 || !ends.every((end) => stageNodes.has(end))) return null;
  const [forth, back] = [edgeId(ends[0], ends[1]), edgeId(ends[1], ends[0])];
  const arcs = member.startsWith("{") ? [forth, back].filter((id) => stageEdges.has(id)) : [];
  return arcs.length ? arcs : [forth];
}

function subgraphFrom(vertices, members) {
  const edges = members.map(edgesNamed);
  if (edges.includes(null) || !vertices.every((vertex) => stageNodes.has(vertex))) return null;
  return { vertices: new Set(vertices), edges: new Set(edges.flat()), groups: [] };
}

/** What a panel covers of the stage, or null if it is about something else. */
const subgraphOf = remembered((panel) => {
  if (!stage || !panel || panel.cut) return null;
  if (panel.kind === "graph") return subgraphFrom(panel.vertices.members, panel.edges.members);
  if (panel.kind !== "set") return null;
  const { members } = panel;
  if (stage.edgeKeys && run.outputs.includes(panel.name)) {
    const edges = members.map((member) => stage.edges[stage.edgeKeys.indexOf(member)]);
    if (edges.every(Boolean))
      return subgraphFrom(
        [],
        edges.map(([u, v]) => `(${u}, ${v})`),
      );
  }
  const groups = members.map(itemsOf);
  const grouped = groups.flat();
  const isPartition =
    groups.every((group) => group.length) && new Set(grouped).size === grouped.length;
  const partition = isPartition && grouped.every((vertex) => stageNodes.has(vertex));
  const plain = subgraphFrom(members, []) ?? subgraphFrom([], members);
  return plain ?? (partition ? { ...subgraphFrom([], []), groups } : null);
});

/** The graph that the call works on. What it lacks of the input is faded. */
function scopeOf(moment) {
  if (stage?.kind !== "graph") return undefined;
  const graphs = partsOf(moment.panels).filter((each) => each.kind === "graph" && subgraphOf(each));
  const others = moment.call ? graphs.filter((each) => !run.outputs.includes(each.name)) : [];
  return graphs.find((each) => each.name === stage.name) ?? others[0];
}

/** The set or graph that the statement is about: one that it changed, or else one that it names. */
function subjectOf(moment) {
  const names = moment.place ? (textOf(moment.place).match(/[\p{L}\p{N}_']+/gu) ?? []) : [];
  const scope = scopeOf(moment);
  const panels = names
    .map((name) => panelNamed(moment, name))
    .filter((panel) => {
      const part = subgraphOf(panel);
      const isEmpty = !part || part.vertices.size + part.edges.size + part.groups.length === 0;
      return !isEmpty && panel !== scope && !run.outputs.includes(panel.name);
    });
  const isNew = (panel) => moment.previous && panelNamed(moment.previous, panel.name) !== panel;
  const changed = panels.find(isNew);
  return changed
    ? { panel: changed, look: "write" }
    : panels[0] && { panel: panels[0], look: "read" };
}

/** The vertices and edges that have a processor in this step. */
function activeIn(moment, touches) {
  const active = { vertices: new Set(), edges: new Set() };
  for (const { columns } of partsOf(moment.members)) {
    const last = columns.at(-1);
    const pairs = columns.length === 2 && last.map((v, k) => `(${columns[0][k]}, ${v})`);
    const areEdges = (part) => part && [...part.edges].every((id) => stageEdges.has(id)) && part;
    const part =
      areEdges(pairs && subgraphFrom([], pairs)) ||
      subgraphFrom([], last) ||
      subgraphFrom(last, []);
    for (const kind of ["vertices", "edges"])
      part?.[kind].forEach((each) => active[kind].add(each));
  }
  stage.edgeKeys?.forEach((key, k) => {
    const isTouched = stage.edgeArrays.some((array) => touches.has(cellId(array, key)));
    if (isTouched) active.edges.add(edgeId(...stage.edges[k]));
  });
  return active;
}

/** A graph variable as a small picture on the stage's layout. */
function thumbnail(part) {
  const points = fitted(stage.places, { left: 6, top: 6, width: 108, height: 88 }, 30);
  const edge = (id, look) => line(...id.split(" ").map((end) => points.get(end)), look);
  const radius = clamp(14 / Math.sqrt(points.size), 1.2, 4);
  return shape(
    "svg",
    { class: "thumbnail", viewBox: "0 0 120 100" },
    ...[...stageEdges].map((id) => edge(id, "absent")),
    ...[...part.edges].map((id) => edge(id, "")),
    ...[...part.vertices].map((vertex) => disc(points.get(vertex), radius)),
  );
}
