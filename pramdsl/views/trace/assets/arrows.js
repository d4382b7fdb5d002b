// Arrows from the cells that a processor reads to those that it writes.
//
// They lie behind the cells, so they never cross out a value. If the arrows of a reference would
// have to pass behind values or names, only one processor keeps them.

/** With more than this many, only one processor gets its arrows. */
const MOST_ARROWS = 40;

/** The elements of the cells that one processor of a team reads, or writes. */
function cellsOf(team, place, kind) {
  const lines = team.lines.filter((line) => line.kind === kind && line.cells[place]);
  const cells = lines.map((line) => cellElements.get(cellId(line.array, line.cells[place][0])));
  return [...new Set(cells)].filter(Boolean);
}

/** The arrows of one processor. Each comes from a `reference`, a line of the team's table. */
function flowsOf(team, place) {
  const isBlamed = team.blamed.includes(place);
  const targets = cellsOf(team, place, "write");
  return team.lines.flatMap((reference) => {
    const [from] = cellsOf({ lines: [reference] }, place, "read");
    const others = from ? targets.filter((to) => to !== from) : [];
    return others.map((to) => ({ from, to, reference, isBlamed }));
  });
}

/** The four points of a curve: an arc above cells in one row, or an S from row to row. */
function curveBetween(from, to, em) {
  const [x1, x2] = [from.left + from.width / 2, to.left + to.width / 2];
  if (Math.abs(from.top - to.top) < 1) {
    const lift = from.top - em * Math.min(0.7 + Math.abs(x2 - x1) / em / 9, 2.3);
    const aside = Math.sign(x2 - x1) * em * 0.55;
    const [start, end] = [x1 + aside, x2 - aside];
    return [
      [start, from.top],
      [start + aside / 2, lift],
      [end - aside / 2, lift],
      [end, to.top],
    ];
  }
  const [y1, y2] = from.top < to.top ? [from.bottom, to.top] : [from.top, to.bottom];
  // Both ends lie off the middle, where the tags and the subscripts are.
  const aside = em * 0.6 * (Math.sign(Math.round(x2 - x1)) || -1);
  const [start, end] = [x1 + aside, Math.abs(x2 - x1) < 1 ? x2 + aside : x2 - aside];
  const middle = (y1 + y2) / 2;
  return [
    [start, y1],
    [start, middle],
    [(start + 4 * end) / 5, middle],
    [end, y2],
  ];
}

/** Whether a curve runs behind one of the boxes, on its way between two cells. */
function isHidden(curve, boxes) {
  const points = pointsAlong(curve, 20).slice(1, -1);
  const holds = (box, [x, y]) =>
    box.left < x && x < box.right && box.top + 1 < y && y < box.bottom - 1;
  return points.some((point) => boxes.some((box) => holds(box, point)));
}

/** Data flows against the pointers that it is fetched by, so the picture has those arrows alone. */
function isOnPointers(moment) {
  const arrays = stage?.arrays[moment.call] ?? [];
  const isUsed = ([name]) => partsOf(moment.marks).some((mark) => mark.array === name);
  return arrays.some(([, role]) => role === "pointers") && arrays.some(isUsed);
}

/** The arrows to draw for everybody, and those of the one processor that stands for the rest. */
function chooseFlows(fans, isClear) {
  const flows = fans.flat();
  const blocked = new Set(flows.filter((flow) => !isClear(flow)).map((flow) => flow.reference));
  const clear = flows.filter((flow) => !blocked.has(flow.reference));
  const common = clear.length <= MOST_ARROWS ? clear : [];
  if (common.length === flows.length) return [common, []];
  const some = fans.filter((fan) => fan.length);
  const example =
    some.find((fan) => fan[0].isBlamed) ??
    some.find((fan) => fan.every(isClear)) ??
    some[some.length >> 1];
  return [common, example];
}

/** `focus` is a team and a place in it, if one processor is singled out. */
function showArrows(moment, focus) {
  byId("arrows").replaceChildren();
  if (moment.round || isOnPointers(moment) || !(focus || byId("flow").checked)) return;
  const origin = byId("canvas").getBoundingClientRect();
  const em = parseFloat(getComputedStyle(byId("canvas")).fontSize);
  const boxOf = remembered((cell) => cell.getBoundingClientRect());
  const curveFor = ({ from, to }) => curveBetween(boxOf(from), boxOf(to), em);
  const texts = [...cellElements.values(), ...byId("panels").querySelectorAll(".name")];
  const filled = texts.filter((each) => each.textContent).map(boxOf);
  const everyone = partsOf(moment.teams).flatMap((team) => team.names.map((_, k) => [team, k]));
  const fans = (focus ? [focus] : everyone).map((processor) => flowsOf(...processor));
  const isClear = remembered((flow) => !isHidden(curveFor(flow), filled));
  const [common, example] = chooseFlows(fans, isClear);
  for (const flow of new Set([...common, ...example])) {
    const points = curveFor(flow).map((point) => minus(point, [origin.left, origin.top]));
    byId("arrows").append(arrow(points, 0.45 * em, flow.isBlamed ? "blamed" : "read"));
  }
  for (const { from, to } of example) for (const cell of [from, to]) cell.classList.add("focus");
}
