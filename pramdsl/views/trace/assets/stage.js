// The main picture: nodes in their fixed places, with this moment's edges, pointers and values.

/** The arrays whose values stand beside the nodes, and those that are drawn as arrows. */
const MOST_VALUES = 3;
const MOST_POINTERS = 3;
const LONGEST_VALUE = 7;
/** The colours of `--draw`, which picture.css has as classes. */
const hue = (k) => `hue${k % 10}`;
/** The first ink is too like that of a graph's own edges. */
const pointerInk = (k) => `pointer${hasEdges ? k + 1 : k}`;

/** The arrays of a call that lie over the nodes. If they are many, those in use come first. */
function arraysOnStage(moment, touches, role, most = Infinity) {
  const names = (stage.arrays[moment.call] ?? []).filter((each) => each[1] === role);
  const panels = names.map(([name]) => panelNamed(moment, name)).filter((each) => each?.rows);
  const used = new Set(partsOf(moment.marks).map((mark) => mark.array));
  const rank = ({ name }) => 2 * used.has(name) + run.outputs.includes(name);
  const length = ({ name }) => outlinesOf(moment.call).get(name)?.length ?? 2;
  const wanted = panels.filter((panel) => used.has(panel.name) || length(panel) <= LONGEST_VALUE);
  const best = wanted.toSorted((a, b) => rank(b) - rank(a)).slice(0, most);
  return panels
    .filter((panel) => best.includes(panel))
    .map((panel) => ({
      name: panel.name,
      length: Math.min(length(panel), LONGEST_VALUE),
      cellAt: cellsIn(panel, moment, touches),
    }));
}

/** Everything that the layers of the picture need to know. */
function sceneOf(moment, box, pointedAt) {
  const touches = touchesOf(moment);
  const outputs = run.outputs.map((name) => panelNamed(moment, name)).filter(subgraphOf);
  const [across, down] = [3 * rem(), Math.min(3.4 * rem(), box.height / 7)];
  const inner = {
    left: box.left + across,
    width: box.width - 2 * across,
    top: box.top + down,
    height: box.height - 2 * down,
  };
  const points = fitted(stage.places, inner, 9 * rem());
  const spacing = Math.min(leastDistance([...points.values()]), 9 * rem());
  const radius = clamp(0.33 * spacing, 2.5, (stage.kind === "diagram" ? 1 : 1.35) * rem());
  const values = arraysOnStage(moment, touches, "values", MOST_VALUES);
  return {
    moment,
    box,
    points,
    spacing,
    radius,
    outputs,
    values: radius < 0.5 * rem() ? [] : values,
    pointers: arraysOnStage(moment, touches, "pointers", MOST_POINTERS),
    originals: arraysOnStage(moment, touches, "original"),
    scope: subgraphOf(scopeOf(moment)),
    subject: pointedAt ? { panel: pointedAt, look: "read" } : subjectOf(moment),
    active: activeIn(moment, touches),
  };
}

/** An output is green, and orange where it has just grown. */
function outputLook({ outputs, moment }, part, id) {
  const output = outputs.find((panel) => subgraphOf(panel)[part].has(id));
  if (!output) return null;
  const before = moment.previous && subgraphOf(panelNamed(moment.previous, output.name));
  return moment.previous && !before?.[part].has(id) ? "chosen fresh" : "chosen";
}

function edgeLayers(scene) {
  const { radius, scope, subject, active, outputs } = scene;
  const marked = subject ? subgraphOf(subject.panel).edges : new Set();
  const chosen = outputs.flatMap((panel) => [...subgraphOf(panel).edges]);
  const ids = new Set([...stageEdges, ...(scope?.edges ?? []), ...marked, ...chosen]);
  const [halos, edges, weights] = [[], [], []];
  for (const id of ids) {
    const [u, v] = id.split(" ");
    const course = courseOfEdge(scene, u, v, ids);
    const path = (look) =>
      shape("path", { class: look, d: `M${course[0]} C${course.slice(1).join(" ")}` });
    const absent = Boolean(scope) && !scope.edges.has(id);
    const look = classes("edge", outputLook(scene, "edges", id) ?? { absent }, {
      added: stage.kind === "graph" && !stageEdges.has(id),
    });
    if (active.edges.has(id)) halos.push(path("halo active"));
    else if (marked.has(id)) halos.push(path(`halo ${subject.look}`));
    edges.push(stage.isDirected ? arrow(course, 0.7 * radius, look) : path(look));
    edges.at(-1).dataset.edge = id;
    const isIt = (_, k) => edgeId(...stage.edges[k]) === id;
    const weight = radius >= 0.5 * rem() && stage.weights?.filter(isIt).join(", ");
    const middle = pointsAlong(course, 2)[1];
    if (weight) weights.push(writing(middle, 0.85 * radius, weight, classes("weight", { absent })));
  }
  return [...halos, ...edges, ...weights];
}

function pointerLayers(scene) {
  const { points, radius, pointers, originals } = scene;
  const links = new Map();
  [...pointers, ...originals].forEach(({ cellAt }, k) => {
    const ink = k < pointers.length ? pointerInk(k) : "original";
    for (const node of points.keys()) {
      const { value, look } = cellAt(node);
      const id = `${node} ${value}`;
      // Where two arrays agree, the one that the statement uses is drawn.
      if (points.has(value) && (look || !links.has(id))) links.set(id, `${ink} ${look}`);
    }
  });
  const arrows = [...links].map(([id, look]) => {
    const [from, to] = id.split(" ");
    const course = courseOfPointer(scene, from, to, links.has(`${to} ${from}`));
    const made = arrow(course, clamp(0.7 * radius, 5, rem()), `pointer ${look}`);
    made.dataset.link = id;
    return made;
  });
  const given = hasEdges ? [] : stage.edges.filter(([u, v]) => !links.has(`${u} ${v}`));
  return [
    ...given.map(([u, v]) => line(points.get(u), points.get(v), "given")),
    ...arrows.reverse(),
  ];
}

function nodeShape(scene, node) {
  const { points, radius, scope, subject, active, outputs, pointers } = scene;
  const [point, marked] = [points.get(node), subject && subgraphOf(subject.panel)];
  const groups = [...outputs.map(subgraphOf), marked].flatMap((part) => part?.groups ?? []);
  const group = groups.findIndex((members) => members.includes(node));
  const colour = stage.kind === "diagram" ? hue(Number(node) - 1) : group >= 0 && hue(group);
  const absent = Boolean(scope) && !scope.vertices.has(node);
  const look = classes("node", colour || (outputLook(scene, "vertices", node) ?? { absent }));
  const halo = active.vertices.has(node) ? "active" : marked?.vertices.has(node) && subject.look;
  const cells = pointers.map(({ cellAt }) => cellAt(node)).filter(({ value }) => value !== null);
  const isEnd = cells.length > 0 && !cells.some(({ value }) => points.has(value));
  const made = shape("g", { class: look, "data-node": node });
  if (halo) made.append(disc(point, 1.4 * radius + 1, `halo ${halo}`));
  if (isEnd) made.append(disc(point, 1.22 * radius, classes("end", ...cells.map((c) => c.look))));
  made.append(disc(point, radius, "body"));
  if (radius >= 5.5) made.append(writing(point, radius * Math.min(1.15, 2.5 / node.length), node));
  return made;
}

/** What the marks of the picture stand for. */
function keyElements(scene) {
  const { values, pointers, originals, outputs, subject, active } = scene;
  const entry = (look, text) => element("span", "entry", element("i", look), text);
  const names = values.map(({ name }) => element("span", "chip", name));
  const hasEnds = byId("picture").querySelector(".end") !== null;
  const isActive = active.edges.size + active.vertices.size > 0;
  return [
    names.length > 0 && element("span", "entry", ...names),
    ...pointers.map(({ name }, k) => entry(`link ${pointerInk(k)}`, name)),
    ...originals.map(({ name }) => entry("link original", name)),
    hasEnds && entry("end", "nil"),
    ...outputs.map(({ name }) => entry("chosen", name)),
    subject && entry(subject.look, subject.panel.name),
    isActive && entry("active", "has a processor"),
  ].filter(Boolean);
}

/** `pointedAt` is the panel of a set or a graph under the pointer, if any. */
function showStage(moment, pointedAt = null) {
  const { width, height } = byId("picture").getBoundingClientRect();
  const box = { left: 0, top: 0, width, height };
  if (moment.round) return showTrees(moment.round, box);
  if (!stage) return byId("picture").replaceChildren();
  const share = stage.kind === "diagram" ? diagramWidth(box) : 0;
  const scene = sceneOf(moment, { ...box, left: share, width: width - share }, pointedAt);
  const nodes = [...scene.points.keys()];
  byId("picture").style.setProperty("--radius", `${scene.radius}px`);
  byId("picture").replaceChildren(
    ...(share ? diagramShapes(moment, { ...box, width: share }) : []),
    ...edgeLayers(scene),
    ...pointerLayers(scene),
    ...nodes.map((node) => nodeShape(scene, node)),
    ...labelLayers(scene),
  );
  byId("key").replaceChildren(...keyElements(scene));
}
