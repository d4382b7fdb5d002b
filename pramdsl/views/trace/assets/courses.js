// Where the edges and the pointers of the main picture run.

/** How far a line may bend, in degrees, the best first. A jump over nodes is a high arch. */
const BENDS = { edge: [12, 20, 30], jump: [45, 55, 65, 36, 28, 78, 20] };
/** The bend that parts a line from an opposite one, and a pointer from the edge that it follows. */
const APART = { edge: 12, pointer: 27 };
/** The distance from a line to the middle of a node that it passes, in radii. */
const CLEARANCE = { straight: 1.2, bent: 1.55 };

/** A loop stands on the side where it comes nearest to none of the stage's own edges. */
function loopSide({ points }, node) {
  const edges = stage.edges.filter(([u, v]) => u !== v && (u === node || v === node));
  const taken = edges.map(([u, v]) => angleOf(points.get(node), points.get(u === node ? v : u)));
  const room = (side) => Math.min(0.9, ...taken.map((angle) => Math.acos(Math.cos(side - angle))));
  const sides = [-2, -3, -1, 4, 0, 3, 1, 2].map((eighths) => (eighths * Math.PI) / 4);
  return sides.reduce((best, side) => (room(side) > room(best) ? side : best));
}

/** How near a curve comes to the nodes, in radii. One that leaves the picture has no room. */
function roomOf(curve, nodes, { radius, box }) {
  const way = pointsAlong(curve, 8);
  const isInside = ([x, y]) =>
    box.left + 2 < x && x < box.left + box.width - 2 && 2 < y && y < box.height - 2;
  const gap = (node) =>
    Math.min(...way.slice(1).map((to, k) => distanceToSegment(node, way[k], to)));
  return way.every(isInside) ? Math.min(...nodes.map(gap)) / radius : 0;
}

/** The first course that is clear of other nodes, or else the clearest. It bends by `least`. */
function findCourse(scene, from, to, least) {
  const { points, radius } = scene;
  const [start, end] = [points.get(from), points.get(to)];
  if (from === to) return loopOf(start, radius, loopSide(scene, from));
  const [middle, reach] = [plus(start, minus(end, start), 0.5), distance(start, end) / 2 + radius];
  const near = [...points.values()].filter(
    (point) => point !== start && point !== end && distance(point, middle) < reach,
  );
  // Each of two opposite lines keeps to its own left.
  const bends = BENDS[hasEdges ? "edge" : "jump"]
    .filter((bend) => bend > least)
    .flatMap((bend) => (least ? bend : [bend, -bend]));
  let best = { room: -1 };
  for (const bend of [least, ...bends]) {
    const curve = curveOf(start, end, radius, bend);
    const room = roomOf(curve, near, scene);
    if (room >= CLEARANCE[bend === least ? "straight" : "bent"]) return curve;
    if (room > best.room) best = { curve, room };
  }
  return best.curve;
}

/** The nodes stand still while the picture keeps its size, so each course is found only once. */
const coursesBySize = remembered(() => new Map());

function courseOf(scene, from, to, least) {
  const [known, id] = [coursesBySize(JSON.stringify(scene.box)), `${from} ${to} ${least}`];
  if (!known.has(id)) known.set(id, findCourse(scene, from, to, least));
  return known.get(id);
}

/** `edges` are the ids of all that are drawn. */
function courseOfEdge(scene, from, to, edges) {
  return courseOf(scene, from, to, stage.isDirected && edges.has(`${to} ${from}`) ? APART.edge : 0);
}

function courseOfPointer(scene, from, to, hasOpposite) {
  const isAlongEdge =
    hasEdges && [edgeId(from, to), edgeId(to, from)].some((id) => stageEdges.has(id));
  return courseOf(scene, from, to, isAlongEdge ? APART.pointer : hasOpposite ? APART.edge : 0);
}
