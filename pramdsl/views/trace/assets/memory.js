// The variables of the call in progress, as the current statement left them.

/** A set that the picture shows needs no long list. */
const MOST_BESIDE_PICTURE = 16;

/** New members are marked, and those that have just left are struck out. */
function setElement(set, before) {
  const olds = before?.kind === "set" && !before.cut && !set.cut ? before.members : null;
  const most = subgraphOf(set) ? MOST_BESIDE_PICTURE : run.mostListed;
  const chips = set.members
    .slice(0, most)
    .map((member) =>
      element("span", olds && !olds.includes(member) ? "chip changed" : "chip", member),
    );
  const gone = (olds ?? []).filter((member) => !set.members.includes(member)).slice(0, most);
  const size = `${chips.length < set.size ? "… " : ""}${counted(set.size, "member")}`;
  return element(
    "div",
    "members",
    ...chips,
    set.size === 0 && "∅",
    ...gone.map((member) => element("span", "chip gone", member)),
    set.size > 0 && element("span", "remark", size),
  );
}

/** The graph that the main picture shows needs only its size, and one off the stage its lists. */
function graphElement(panel, before, moment) {
  const { vertices, edges, owners } = panel;
  const sizes = [counted(vertices.size, "vertex", "vertices"), counted(edges.size, "edge")];
  if (panel === scopeOf(moment)) return element("div", "members", sizes.join(", "));
  if (subgraphOf(panel)) {
    const made = element("div", "subgraph", thumbnail(subgraphOf(panel)));
    made.title = sizes.join(", ") + (owners > 1 ? `, of ${number(owners)} processors` : "");
    made.classList.toggle("changed", Boolean(before) && before !== panel);
    return made;
  }
  const parts = [
    ["V", "vertices"],
    ["E", "edges"],
  ].flatMap(([letter, part]) => [
    element("b", "", letter),
    setElement(panel[part], before?.[part]),
  ]);
  return element("div", "graph", ...parts);
}

const isOutput = (panel, moment) => moment.call === 0 && run.outputs.includes(panel.name);

function scalarElement(panel, moment) {
  const chip = element("span", "chip", element("b", "", panel.name), ` = ${panel.value}`);
  const old = panelNamed(moment.previous, panel.name)?.value;
  chip.classList.toggle("changed", Boolean(moment.previous) && old !== panel.value);
  chip.classList.toggle("blamed", moment.kind === "fault" && run.error.cell === panel.name);
  chip.classList.toggle("output", isOutput(panel, moment));
  chip.dataset.variable = panel.name;
  return chip;
}

/** Tables and small pictures stand side by side. Anything else takes a whole line. */
function labelled(name, body, look = "") {
  const heading = element("div", `name ${look}`, name);
  heading.classList.toggle("array", body.querySelector(".slot") !== null);
  const looks = { narrow: body.matches(".table"), pictured: body.matches(".subgraph") };
  return element("div", classes("panel", looks), heading, body);
}

function panelElement(panel, moment, touches) {
  const empty = { kind: "set", members: [] };
  const before = moment.previous && (panelNamed(moment.previous, panel.name) ?? empty);
  const body = {
    array: () => arrayElement(panel, moment, touches),
    set: () => setElement(panel, before),
    graph: () => graphElement(panel, before, moment),
  }[panel.kind]();
  body.dataset.variable = panel.name;
  const made = labelled(panel.name, body);
  made.classList.toggle("output", isOutput(panel, moment));
  if (subgraphOf(panel)) {
    made.addEventListener("mouseenter", () => showStage(moment, panel));
    made.addEventListener("mouseleave", () => showStage(moment));
  }
  return made;
}

function extraElements(index) {
  const printed = run.printed.filter(([first]) => first <= index).map(([, line]) => line);
  const names = run.names.map(([vertex, name]) => element("span", "chip", `${vertex}: ${name}`));
  const lines = element("div", "printed", element("div", "", printed.join("\n")));
  return [
    names.length > 0 && labelled("names", element("div", "members remark", ...names), "aside"),
    printed.length > 0 && labelled("print", lines, "aside"),
  ].filter(Boolean);
}

/** A failure may lie with a scalar that has no value yet, and so no panel. */
function unsetCulprit(moment) {
  const name = moment.kind === "fault" && !moment.blame && run.error.cell;
  const lines = partsOf(moment.teams).flatMap((team) => team.lines);
  const isPrivate = lines.some((line) => line.text === name);
  return name && !isPrivate && !panelNamed(moment, name) ? [{ name, value: "?" }] : [];
}

/** Arrays come before sets, whose lengths change. Among graphs, an output comes first. */
function inOrder(panels, moment) {
  const scope = scopeOf(moment);
  const rank = (panel) =>
    panel === scope ? 0 : { array: 1, graph: isOutput(panel, moment) ? 2 : 3, set: 4 }[panel.kind];
  return panels.toSorted((a, b) => rank(a) - rank(b));
}

/** Beside a picture room is short, so a strip shares the subscripts of the one above it. */
function shareSubscripts() {
  let above = "";
  for (const panel of byId("panels").children) {
    const columns = panel.querySelector(".strip")?.dataset.columns;
    const isShared =
      Boolean(columns) && above.startsWith(columns) && panel.lastChild.children.length <= 32;
    panel.classList.toggle("terse", isShared);
    if (!isShared) above = columns ?? "";
  }
}

function fillMemory(moment) {
  const [panels, touches] = [partsOf(moment.panels), touchesOf(moment)];
  const scalars = panels.filter((panel) => panel.kind === "scalar");
  const others = inOrder(
    panels.filter((panel) => panel.kind !== "scalar"),
    moment,
  );
  scalars.push(...unsetCulprit(moment));
  cellElements.clear();
  byId("arrows").replaceChildren();
  byId("panels").replaceChildren(
    element("div", "scalars", ...scalars.map((panel) => scalarElement(panel, moment))),
    ...others.map((panel) => panelElement(panel, moment, touches)),
    ...extraElements(moment.index),
  );
  const lengths = [...outlinesOf(moment.call).keys()].map((name) => name.length);
  byId("panels").style.setProperty("--names", `${Math.min(Math.max(...lengths, 1), 12)}ch`);
  if (form === "stacked") shareSubscripts();
}

function showMemory(moment) {
  fillMemory(moment);
  const looks =
    moment.kind === "end" ? [".output"] : [".blamed", ".cell.write", ".changed", ".cell.read"];
  const subject = looks.map((look) => byId("panels").querySelector(look)).find(Boolean);
  if (subject) reveal(byId("memory"), subject);
}
