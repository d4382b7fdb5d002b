// The cells of arrays over the nodes, drawn beside them in the main picture.

/** The middle of a box beside a node, where it hides the fewest nodes, edges and `placed` boxes. */
function placeBeside(scene, node, [width, height], placed) {
  const { points, radius, box } = scene;
  const reach = (part, extent) => (clamp(2 * part, -1, 1) * extent) / 2;
  const within = (value, extent, end) => clamp(value, extent / 2 + 1, end - extent / 2 - 1);
  const candidates = [90, 0, 180, 45, 135, -90, -45, -135].map((degrees) => {
    const side = (degrees * Math.PI) / 180;
    const [x, y] = polar(points.get(node), side, 1.25 * radius + 1);
    return [
      within(x + reach(Math.cos(side), width), width, box.left + box.width),
      within(y + reach(Math.sin(side), height), height, box.height),
    ];
  });
  const along = (from, to) =>
    [0.2, 0.35, 0.5, 0.65, 0.8].map((k) => plus(from, minus(to, from), k));
  const crossings = stage.edges
    .filter(([u, v]) => u !== v && (u === node || v === node))
    .flatMap((ends) => along(...ends.map((end) => points.get(end))));
  const mayLoop = scene.pointers.length > 0 && form === "beside";
  if (mayLoop) crossings.push(polar(points.get(node), loopSide(scene, node), 2 * radius));
  const centre = [box.left + box.width / 2, box.height / 2];
  const hidden = (middle) => {
    const count = (others, [wider, higher]) =>
      others
        .map((other) => minus(other, middle))
        .filter(([x, y]) => Math.abs(x) < width / 2 + wider && Math.abs(y) < height / 2 + higher)
        .length;
    const solid =
      count([...points.values()], [radius, radius]) + count(placed, [width / 2, height / 2]);
    // Other things being equal, the outside of a ring is better than its inside.
    const inwards =
      form === "beside" && distance(middle, centre) < distance(points.get(node), centre);
    return 4 * solid + count(crossings, [3, 0.6 * radius]) + inwards / 2;
  };
  return candidates.reduce((best, each) => (hidden(each) < hidden(best) ? each : best));
}

/** Each node's values stand beside it in a row of small cells. */
function valueLayer(scene) {
  const { points, radius, spacing, values, scope } = scene;
  const ems = values.map(({ length }) => 0.62 * length + 0.55);
  const total = ems.reduce((a, b) => a + b, 0);
  const size = clamp((0.95 * spacing) / total, 0.62 * rem(), Math.max(0.85 * radius, 0.7 * rem()));
  const [width, height, placed] = [total * size, 1.35 * size, []];
  return [...(values.length ? points.keys() : [])].flatMap((node) => {
    placed.push(placeBeside(scene, node, [width, height], placed));
    if (values.every(({ cellAt }) => cellAt(node).look === "unset")) return [];
    let [x, y] = plus(placed.at(-1), [-width / 2, 0]);
    const cells = values.map(({ cellAt }, k) => {
      const [{ id, text, look }, wide] = [cellAt(node), ems[k] * size];
      const made = boxed(
        [x + wide / 2, y],
        wide,
        height,
        shortened(text, LONGEST_VALUE),
        size,
        look,
      );
      made.dataset.value = id;
      x += wide;
      return made;
    });
    return shape(
      "g",
      { class: classes({ absent: Boolean(scope) && !scope.vertices.has(node) }) },
      ...cells,
    );
  });
}
