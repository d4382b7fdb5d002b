// Arrays as strips and tables of cells. A cell keeps its place and its size for a whole call.

/** Arrays of values up to this long get cells of one width, so that equal subscripts line up. */
const SHARED_WIDTH = form === "beside" ? 3 : 6;
const WIDEST_CELL = 28;
/** Rows with labels up to this long share their margin with the strips. */
const WIDEST_GUTTER = 3;

/** The fonts of the cells, and of their subscripts and tags, in rem. */
const cellSize = () => parseFloat(byId("canvas").style.fontSize);
const fineSize = () => Math.max(0.68 * cellSize(), 0.8);

/** The element of each shown cell, by `cellId`. */
const cellElements = new Map();
const cellId = (array, key) => `${array}[${key}]`;
const briefly = (value) => ({ true: "T", false: "F" })[value] ?? value?.replaceAll(", ", ",") ?? "";

/** For each touched cell and kind of access: the largest crowd at one reference, and some names. */
function touchesOf(moment) {
  const touches = new Map();
  for (const mark of partsOf(moment.marks)) {
    for (const [key, count, names] of mark.cells) {
      const id = cellId(mark.array, key);
      if (!touches.has(id)) touches.set(id, {});
      const touch = (touches.get(id)[mark.kind] ??= { crowd: 0, names: [], isWhole: true });
      touch.crowd = Math.max(touch.crowd, count);
      touch.isWhole &&= names.length === count;
      touch.names = [...new Set([...touch.names, ...names])];
    }
  }
  return touches;
}

function valuesOf(panel) {
  const values = new Map();
  for (const row of panel?.rows ?? []) {
    row.cells.forEach((value, k) => values.set(row.key + panel.columns[k], value));
  }
  return values;
}

/** A function from a cell's key to what this moment did with it, for the strips and the picture. */
function cellsIn(panel, moment, touches) {
  const before = panelNamed(moment.previous, panel.name);
  const [values, olds] = [valuesOf(panel), valuesOf(before)];
  return (key) => {
    const [id, value] = [cellId(panel.name, key), values.get(key) ?? null];
    const old = before && !before.cut ? (olds.get(key) ?? null) : olds.get(key);
    const touch = touches.get(id) ?? {};
    const isBlamed = moment.blame !== null && cellId(...moment.blame) === id;
    const look = classes(...Object.keys(touch), {
      unset: value === null,
      changed: old !== undefined && old !== value && !touch.write,
      blamed: isBlamed,
    });
    const text = isBlamed && value === null ? "?" : briefly(value);
    return { id, value, old, touch, isBlamed, look, text };
  };
}

/** Subscripts may be too large for a Number to tell apart. */
function bySubscripts(one, other) {
  const [a, b] = [one, other].map((key) => key.split(",").filter(Boolean).map(BigInt));
  const k = a.findIndex((subscript, place) => subscript !== b[place]);
  return k < 0 ? 0 : a[k] < b[k] ? -1 : 1;
}

/** For each array of a call, all the rows and columns that it ever has, and its longest value. */
const outlinesOf = remembered((call) => {
  // The cell that a failure lies with may be one that never exists.
  const sound = run.moments.filter((moment) => moment.call === call && !moment.blame);
  const panels = partsOf([...new Set(sound.flatMap((moment) => moment.panels))]);
  const arrays = panels.filter((panel) => panel.kind === "array");
  const outlines = new Map();
  for (const name of new Set(arrays.map((panel) => panel.name))) {
    const states = arrays.filter((panel) => panel.name === name);
    const columns = [...new Set(states.flatMap((panel) => panel.columns))].sort(bySubscripts);
    const rows = new Map(states.flatMap((panel) => panel.rows.map((row) => [row.key, row])));
    const values = states.flatMap((panel) => panel.rows.flatMap((row) => row.cells));
    const length = values.reduce((most, value) => Math.max(most, briefly(value).length), 1);
    outlines.set(name, {
      columns,
      rows: [...rows.values()].sort((a, b) => bySubscripts(a.key, b.key)),
      length: Math.min(length, WIDEST_CELL),
      width: Math.min(Math.max(length, ...columns.map((each) => 0.72 * each.length)), WIDEST_CELL),
    });
  }
  return outlines;
});

const isStrip = ({ rows }) => rows.length === 1 && !rows[0].label;

/** An array's rows, columns and width in characters, and the room before its first cell. */
function outlineOf(panel, call) {
  const outlines = outlinesOf(call);
  const whole = outlines.get(panel.name) ?? { ...panel, width: 2 };
  const holds = (all, some) => some.every((each) => all.includes(each));
  const keys = (each) => each.rows.map((row) => row.key);
  const isWithin = holds(whole.columns, panel.columns) && holds(keys(whole), keys(panel));
  const isSmall = whole.columns.length <= run.mostListed && whole.rows.length <= run.mostListed / 2;
  const { rows, columns } = isWithin && isSmall && !panel.cut ? whole : panel;
  const narrow = [...outlines.values()].filter((each) => each.width <= SHARED_WIDTH);
  const width = Math.max(2, whole.width, ...narrow.map((each) => each.width));
  const aligned = narrow.includes(whole) ? narrow : [];
  const indent = Math.max(0, ...aligned.map((each) => each.columns.indexOf(columns[0])));
  const labels = aligned.flatMap((each) => each.rows.map((row) => row.label.length));
  const longest = Math.max(0, ...labels.filter((length) => length <= WIDEST_GUTTER));
  const gutter = longest && aligned.some(isStrip) ? longest + 1 : 0;
  return { rows, columns, width, indent, gutter };
}

/** Who touched a cell, or ×k for k at one reference. A crowd gets room first, then the writer. */
function tagElements({ touch, isBlamed }, width) {
  let room = ((width + 1.6) * cellSize()) / fineSize();
  const kinds = ["write", "read"].filter((kind) => touch[kind]);
  const tags = {};
  for (const kind of kinds.sort((a, b) => (touch[b].crowd > 1) - (touch[a].crowd > 1))) {
    const { crowd, names } = touch[kind];
    const others = names.filter((name) => kind === "write" || !touch.write?.names.includes(name));
    const choices = crowd > 1 ? [`×${number(crowd)}`] : [others.join(" "), `${others[0]}…`];
    const text = choices.find((each) => each.length <= room || crowd > 1 || isBlamed);
    if (!text || (!others.length && crowd === 1)) continue;
    room -= text.length + 0.7;
    tags[kind] = element("span", classes("tag", kind, { blamed: isBlamed }), text);
  }
  return [tags.read, tags.write].filter(Boolean);
}

function describeCell(name, { value, old, touch }) {
  const lines = [`${name} = ${value ?? "unset"}`];
  if (old !== undefined && old !== value) lines.push(`was ${old ?? "unset"}`);
  for (const [kind, verb] of [
    ["read", "read"],
    ["write", "written"],
  ]) {
    if (!touch[kind]) continue;
    const { names, isWhole } = touch[kind];
    lines.push(names.length ? `${verb} by ${names.join("; ")}${isWhole ? "" : "; …"}` : verb);
  }
  return lines.join("\n");
}

function arrayElement(panel, moment, touches) {
  const outline = outlineOf(panel, moment.call);
  const { columns, rows, width, indent, gutter } = outline;
  if (!rows.length) return element("div", "members", element("span", "remark", "no cells yet"));
  const cellAt = cellsIn(panel, moment, touches);

  function slot(row, k, subscript) {
    const state = cellAt(row.key + columns[k]);
    const cell = element("div", `cell ${state.look}`, state.text);
    cell.dataset.cell = state.id;
    cell.title = describeCell(cellId(panel.name, [row.label, columns[k]].filter(Boolean)), state);
    cellElements.set(state.id, cell);
    const apart = k > 0 && BigInt(columns[k]) - BigInt(columns[k - 1]) > 1n && panel.cut;
    const below = element("div", "tags", ...tagElements(state, width));
    return element("div", classes("slot", { apart }), subscript, cell, below);
  }

  const subscripts = columns.map((column) => element("span", "subscript", column));
  const remark = panel.cut && element("span", "remark", `… ${counted(panel.size, "cell")} in all`);
  let made;
  if (isStrip(outline)) {
    const blanks = Array.from({ length: indent }, () => element("div", "slot"));
    const slots = subscripts.map((each, k) => slot(rows[0], k, each));
    made = element("div", "strip", ...blanks, ...slots, remark);
    made.dataset.columns = `${width} ${indent}: ${columns.join(" ")} `;
  } else {
    const body = rows.flatMap((row) => [
      element("span", "subscript row", row.label),
      ...columns.map((_, k) => slot(row, k, null)),
    ]);
    made = element("div", "table", element("span", ""), ...subscripts, ...body, remark);
    made.classList.toggle("roomy", rows.length <= 5);
  }
  const sizes = { width, gutter, blanks: indent, columns: columns.length };
  for (const [name, value] of Object.entries(sizes)) made.style.setProperty(`--${name}`, value);
  return made;
}
