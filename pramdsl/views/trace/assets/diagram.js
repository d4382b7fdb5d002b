// Chords or trapezoids, each in the colour of its vertex in the forest beside them.

const corners = stage?.kind === "diagram" ? Object.values(stage.points) : [];
const areChords = corners.length === 2;

const diagramWidth = ({ width, height }) =>
  Math.min(areChords ? 1.3 * height : width, 0.56 * width);

/** Where a point lies on the circle or on its channel, or `beyond` pixels outside it. */
function placeOfPoint(box, point, isLower, beyond = 0) {
  const share = (point - 0.5) / (2 * corners[0].length);
  if (areChords) {
    const radius = Math.min(box.width, box.height) / 2 - 1.9 * rem();
    return polar([box.width / 2, box.height / 2], 2 * Math.PI * (share - 0.25), radius + beyond);
  }
  const y = 2.4 * rem() - beyond;
  return [rem() + share * (box.width - rem()), isLower ? box.height - y : y];
}

/** A chord bends inwards, as a straight one between close points would hug the circle. */
function outlineThrough(points, box) {
  if (!areChords) return `M${points[0]} L${points[1]} L${points[3]} L${points[2]} Z`;
  const centre = [box.width / 2, box.height / 2];
  const pull = Math.min(0.15 + (0.62 * distance(...points)) / distance(points[0], centre), 0.95);
  const [first, second] = points.map((point) => plus(point, minus(centre, point), 0.75 * pull));
  return `M${points[0]} C${first} ${second} ${points[1]}`;
}

function diagramShapes(moment, box) {
  const [count, touches] = [corners[0].length, touchesOf(moment)];
  const at = (point, isLower = false, beyond = 0) => placeOfPoint(box, point, isLower, beyond);
  const radius = Math.min(0.48 * distance(at(1), at(2)), 0.75 * rem());
  const centre = [box.width / 2, box.height / 2];
  const frame = areChords
    ? [disc(centre, distance(centre, at(1)), "frame")]
    : [false, true].map((isLower) => line(at(0, isLower), at(2 * count + 1, isLower), "frame"));
  const [outlines, badges] = [[], []];
  for (let k = 0; k < count; k += 1) {
    const points = corners.map((array, place) => at(array[k], place > 1));
    const look = `${areChords ? "chord" : "trapezoid"} ${hue(k)}`;
    outlines.push(shape("path", { class: look, d: outlineThrough(points, box) }));
    if (radius < 5) continue;
    Object.keys(stage.points).forEach((name, place) => {
      const [point, number] = [corners[place][k], String(k + 1)];
      const parts = [
        disc(points[place], radius, "body"),
        writing(points[place], 1.15 * radius, number),
      ];
      if (touches.has(cellId(name, number)))
        parts.unshift(disc(points[place], radius + 3, "halo read"));
      badges.push(shape("g", { class: `node ${hue(k)}` }, ...parts));
      badges.push(writing(at(point, place > 1, 2 * radius), radius, String(point), "faint"));
    });
  }
  return [...frame, ...outlines, ...badges];
}
