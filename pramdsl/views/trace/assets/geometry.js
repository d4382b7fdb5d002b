// Points are [x, y] in pixels, with y running downwards.

const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times];
const minus = (a, b) => plus(a, b, -1);
const distance = (a, b) => Math.hypot(...minus(a, b));
const angleOf = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);
const polar = (centre, angle, length) => plus(centre, [Math.cos(angle), Math.sin(angle)], length);
const clamp = (value, least, most) => Math.max(least, Math.min(value, most));
const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

const line = ([x1, y1], [x2, y2], look) => shape("line", { x1, y1, x2, y2, class: look });
const disc = ([cx, cy], r, look = "") => shape("circle", { cx, cy, r, class: look });
const writing = ([x, y], size, text, look = "") =>
  shape("text", { x, y, "font-size": size, class: look }, text);

/** A text in a box around `middle`. */
function boxed(middle, width, height, text, size, look) {
  const [x, y] = plus(middle, [width, height], -0.5);
  const box = shape("rect", { x, y, width, height, rx: height / 6 });
  return shape("g", { class: `box ${look}` }, box, writing(middle, size, text));
}

/** A cubic curve through its four points, with a head of `size` at its end. */
function arrow([start, first, second, end], size, look) {
  const back = angleOf(end, second);
  const barbs = [0.4, -0.4].map((turn) => polar(end, back + turn, size));
  return shape(
    "g",
    { class: `arrow ${look}` },
    shape("path", { d: `M${start} C${first} ${second} ${polar(end, back, 0.7 * size)}` }),
    shape("path", { class: "head", d: `M${end} L${barbs[0]} L${barbs[1]} Z` }),
  );
}

/** An arc between the rims of two discs, which leaves them `degrees` left of the straight way. */
function curveOf(from, to, radius, degrees) {
  const turn = (degrees * Math.PI) / 180;
  const [out, back] = [angleOf(from, to) - turn, angleOf(to, from) + turn];
  const [start, end] = [polar(from, out, radius), polar(to, back, radius)];
  const handle = distance(start, end) / (3 * Math.cos(turn / 2) ** 2);
  return [start, polar(start, out, handle), polar(end, back, handle), end];
}

/** The ends of a cubic curve, and the points that cut it into so many pieces. */
function pointsAlong([a, b, c, d], pieces) {
  const at = (t, k) =>
    (1 - t) ** 3 * a[k] + 3 * t * (1 - t) * ((1 - t) * b[k] + t * c[k]) + t ** 3 * d[k];
  return Array.from({ length: pieces + 1 }, (_, k) => [at(k / pieces, 0), at(k / pieces, 1)]);
}

function loopOf(centre, radius, side) {
  const turns = [
    [-0.5, 1],
    [-0.65, 3],
    [0.65, 3],
    [0.5, 1],
  ];
  return turns.map(([turn, length]) => polar(centre, side + turn, length * radius));
}

function distanceToSegment(point, from, to) {
  const [along, away] = [minus(to, from), minus(point, from)];
  const share = (along[0] * away[0] + along[1] * away[1]) / distance(from, to) ** 2;
  return distance(point, plus(from, along, clamp(share, 0, 1)));
}

/** Places moved into the middle of a box. One axis may be stretched more than the other. */
function fitted(places, { left, top, width, height }, longestUnit) {
  const lows = [1, 2].map((k) => Math.min(...places.map((place) => place[k])));
  const spans = [1, 2].map((k) => Math.max(...places.map((place) => place[k])) - lows[k - 1]);
  const fits = [width / spans[0], height / spans[1]].map(
    (unit) => clamp(unit, 0, longestUnit) || 0,
  );
  const [across, down] = fits.map((unit) => Math.min(unit, 1.5 * Math.min(...fits)));
  const corner = [left + (width - across * spans[0]) / 2, top + (height - down * spans[1]) / 2];
  return new Map(
    places.map(([node, x, y]) => [
      node,
      plus(corner, [(x - lows[0]) * across, (y - lows[1]) * down]),
    ]),
  );
}

function leastDistance(points) {
  const nearest = (point, k) =>
    Math.min(...points.slice(0, k).map((each) => distance(point, each)));
  return Math.min(...points.map(nearest));
}
