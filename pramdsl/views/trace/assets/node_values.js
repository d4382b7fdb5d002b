// What stands beside the nodes of the main picture: their names, and their cells of arrays.

const LONGEST_NAME = 14;
/** The directions in which a label may stand, the best first. */
const SIDES = [90, 0, 180, 45, 135, -90, -45, -135, 20, 160, -20, -160, 70, 110, -70, -110];

/** Points on every edge and on every link that the run will have, so that labels can stay put. */
function pointsOnLines(scene) {
  const edges = hasEdges ? stage.edges : [];
  // A graph's pointers keep close to its edges.
  const links = stage.links.filter(([u, v]) => !hasEdges || u === v);
  const curves = [
    ...edges.map(([u, v]) => courseOfEdge(scene, u, v, stageEdges)),
    ...links.map(([u, v]) => courseOfPointer(scene, u, v, false)),
  ];
  const lengthOf = ([a, b, c, d]) => distance(a, b) + distance(b, c) + distance(c, d);
  return curves.flatMap((curve) => pointsAlong(curve, Math.ceil((2 * lengthOf(curve)) / rem())));
}

/** A function that finds a box its place beside a node, where it hides the least. */
function placer(scene) {
  const { points, radius, box } = scene;
  const [lines, centre] = [pointsOnLines(scene), [box.left + box.width / 2, box.height / 2]];
  // A label that touched another node, or its halo, would seem to belong to that.
  const solids = [...points.values()].map((point) => [point, [2.8 * radius, 2.8 * radius]]);
  const reach = (part, extent) => (clamp(2 * part, -1, 1) * extent) / 2;
  const within = (value, extent, end) => clamp(value, extent / 2 + 1, end - extent / 2 - 1);
  return (node, [width, height]) => {
    const point = points.get(node);
    const near = lines.filter((each) => distance(each, point) < width + height + 2 * radius);
    const candidates = SIDES.map((degrees) => {
      const side = (degrees * Math.PI) / 180;
      const [x, y] = polar(point, side, 1.25 * radius + 1);
      const middle = [
        within(x + reach(Math.cos(side), width), width, box.left + box.width),
        within(y + reach(Math.sin(side), height), height, box.height),
      ];
      const covers = (other, [wide, high]) =>
        Math.abs(other[0] - middle[0]) < (width + wide) / 2 &&
        Math.abs(other[1] - middle[1]) < (height + high) / 2;
      const solid = solids.filter((each) => each[0] !== point && covers(...each)).length;
      // Other things being equal, the outside of a ring is better than its inside.
      const inwards = form === "beside" && distance(middle, centre) < distance(point, centre);
      const own = covers(point, [1.5 * radius, 1.5 * radius]);
      const crossed = near.filter((each) => covers(each, [4, 4])).length;
      return { middle, harm: 20 * (solid + own) + crossed + inwards / 2 };
    });
    const { middle } = candidates.reduce((best, each) => (each.harm < best.harm ? each : best));
    solids.push([middle, [width, height]]);
    return middle;
  };
}

/** A disc keeps its number, which is its subscript in the arrays. */
function nameLayer(names, place) {
  const size = 0.95 * rem();
  return names.map(([node, name]) => {
    const text = shortened(name, LONGEST_NAME);
    return writing(place(node, [0.62 * size * text.length, 1.2 * size]), size, text, "called");
  });
}

/** Each node's values stand beside it in a row of small cells. */
function valueLayer(scene, place) {
  const { points, radius, spacing, values, scope } = scene;
  const ems = values.map(({ length }) => 0.62 * length + 0.55);
  const total = ems.reduce((a, b) => a + b, 0);
  const size = clamp((0.95 * spacing) / total, 0.62 * rem(), Math.max(0.75 * radius, 0.7 * rem()));
  const [width, height] = [total * size, 1.35 * size];
  return [...(values.length ? points.keys() : [])].flatMap((node) => {
    const middle = place(node, [width, height]);
    if (values.every(({ cellAt }) => cellAt(node).look === "unset")) return [];
    let [x, y] = plus(middle, [-width / 2, 0]);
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

function labelLayers(scene) {
  const names = run.names.filter(([node]) => hasEdges && stageNodes.has(node));
  if (scene.radius < 0.5 * rem() || names.length + scene.values.length === 0) return [];
  const place = placer(scene);
  return [...nameLayer(names, place), ...valueLayer(scene, place)];
}
