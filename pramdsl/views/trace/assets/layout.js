// How the picture, the memory and the processors share the screen.
//
// That is settled once for each procedure, by trying its fullest moments, so that nothing moves or
// changes size from one step to the next.

/** The fonts that the memory may have, in rem. */
const FONT_SIZES = [...(stage ? [] : [1.7, 1.5]), 1.35, 1.2, 1.1, 1, 0.9, 0.8];
const layouts = new Map();

function setFont(size) {
  byId("canvas").style.fontSize = `${size}rem`;
  byId("canvas").style.setProperty("--fine", `${fineSize()}rem`);
}

const showsTeams = (moment) => byId("processors").checked || moment.kind === "fault";
const lengthOf = (panel) => (panel.members ?? [panel.name, panel.value ?? ""]).join("   ").length;

/** The moment that comes out highest by each of the measures. */
function fullest(candidates, ...measures) {
  const highest = (measure) =>
    candidates.map((each) => [measure(each), each]).reduce((a, b) => (b[0] > a[0] ? b : a))[1];
  return [...new Set(measures.map(highest))];
}

function textIn(kind) {
  const panels = (moment) => partsOf(moment.panels).filter((panel) => panel.kind === kind);
  return (moment) => panels(moment).reduce((sum, panel) => sum + lengthOf(panel), 0);
}

/** Roughly the lines that a moment's variables take. An array has all its rows from the start. */
function rowsOfCells(moment) {
  const others = partsOf(moment.panels).filter((panel) => panel.kind !== "scalar");
  const outlines = others.map(({ name }) => outlinesOf(moment.call).get(name)).filter(Boolean);
  const lines = outlines.map(({ rows, columns }) => rows.length * (1 + columns.length / 32));
  const headings = new Set(outlines.map(({ columns }) => String(columns))).size;
  return lines.reduce((a, b) => a + b, 0) + (others.length - outlines.length + headings) / 2;
}

function heightOfTeams(candidates) {
  const rows = (moment) =>
    tablesOf(moment).reduce((sum, team) => sum + 1.7 * team.lines.length + 1, 0);
  byId("teams").hidden = false;
  const lines = (moment) => Math.max(0, ...tablesOf(moment).map((team) => team.lines.length));
  const heights = fullest(candidates, rows, lines).map((moment) => {
    showTeams(moment);
    return byId("tables").offsetHeight + 1;
  });
  return Math.max(...heights);
}

/** With no stage, a tree takes the place of the processors, and more if it needs to. */
function heightOfTree({ round }, whole) {
  const levels = !stage && round ? round.forest.trees[0].up.length + 1 : 0;
  return Math.min(levels * 3.7 * rem(), 0.6 * whole);
}

const wraps = (strip) => strip.lastChild.offsetTop > strip.firstChild.offsetTop + 4;

/** The largest of some fonts at which all the samples fit, if there is one. */
function largestFont(sizes, samples, room, mayWrap) {
  const fits = (size) => {
    setFont(size);
    const overflows = byId("memory").scrollWidth > byId("memory").clientWidth;
    const strips = mayWrap ? [] : [...byId("panels").querySelectorAll(".strip")];
    return byId("canvas").offsetHeight <= room && !overflows && !strips.some(wraps);
  };
  for (const moment of samples) {
    fillMemory(moment);
    while (sizes.length && !fits(sizes[0])) sizes = sizes.slice(1);
  }
  return sizes[0];
}

/** A font with which the samples fit into `room`, and the heights that they then need. */
function fitMemory(samples, room) {
  const font =
    largestFont(FONT_SIZES, samples, room, false) ??
    largestFont(
      FONT_SIZES.filter((size) => size <= 1),
      samples,
      room,
      true,
    ) ??
    FONT_SIZES.at(-1);
  setFont(font);
  let [scalars, height] = [0, 0];
  for (const moment of samples) {
    fillMemory(moment);
    scalars = Math.max(scalars, byId("panels").firstChild.offsetHeight);
    byId("panels").style.setProperty("--scalars", `${scalars}px`);
    height = Math.max(height, byId("canvas").offsetHeight);
  }
  return { font, scalars, height: Math.min(height + 1, room) };
}

function applyLayout({ lower, font, scalars, height }) {
  const machine = byId("machine");
  machine.className = form;
  machine.style.setProperty("--lower", `${lower}px`);
  machine.style.setProperty("--memory", `${height}px`);
  byId("panels").style.setProperty("--scalars", `${scalars}px`);
  setFont(font);
}

function chooseLayout(candidates) {
  const blank = { lower: 0, font: 1, scalars: 0, height: 0 };
  applyLayout(blank);
  const whole = byId("machine").clientHeight - byId("status").offsetHeight;
  const lower = showsTeams(candidates[0]) ? Math.min(heightOfTeams(candidates), 0.36 * whole) : 0;
  applyLayout({ ...blank, lower });
  const measures = [rowsOfCells, textIn("set"), textIn("scalar"), (each) => each.index];
  const below = candidates.reduce((most, each) => Math.max(most, heightOfTree(each, whole)), lower);
  const room = (whole - below) * (form === "stacked" ? 0.5 : 1);
  return { lower, whole, ...fitMemory(fullest(candidates, ...measures), room) };
}

/** A failure has a layout of its own, since its message takes room and its processors matter. */
function showLayout(moment) {
  const keyOf = (each) => (each.kind === "fault" ? each : run.calls[each.call].name);
  const key = keyOf(moment);
  const isAlike = (each) => keyOf(each) === key;
  if (!layouts.has(key)) layouts.set(key, chooseLayout(moments.filter(isAlike)));
  const layout = layouts.get(key);
  applyLayout({ ...layout, lower: Math.max(layout.lower, heightOfTree(moment, layout.whole)) });
  // A large tree covers the memory, as the stage alone would be too cramped for it.
  byId("stage").classList.toggle("whole", moment.round?.forest.trees[0].up[0].length > 16);
  byId("stage").hidden = !stage && !moment.round;
  byId("teams").hidden = !showsTeams(moment) || (!stage && Boolean(moment.round));
}
