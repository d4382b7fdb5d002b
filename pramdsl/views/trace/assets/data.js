"use strict";
// The recorded run, and the helpers that the other scripts share. Users' text reaches the page only
// through `element`, as text nodes.

const byId = (id) => document.getElementById(id);
const run = JSON.parse(byId("run").textContent);
const stage = run.stage;

const [stageWidth, stageHeight] = [1, 2].map((k) => {
  const all = stage?.places.map((place) => place[k]) ?? [0];
  return Math.max(...all) - Math.min(...all) + 1;
});
const isWide = stageWidth > 2.2 * stageHeight && (stage.kind === "linked" || stageWidth > 8);
/** A wide picture stands above the memory, and any other beside it. */
const form = !stage ? "plain" : isWide || stage.kind === "diagram" ? "stacked" : "beside";

const number = (value) => value.toLocaleString("en-US");
const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;
const shortened = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
const partsOf = (numbers) => numbers.map((part) => run.parts[part]);

/** Each argument is a name, or an object that says which of its names apply. */
function classes(...names) {
  const applying = (each) => Object.keys(each).filter((name) => each[name]);
  return names.flatMap((each) => (typeof each === "string" ? each : applying(each))).join(" ");
}

/** A function of one argument that works out each result once. */
function remembered(compute) {
  const results = new Map();
  return (key) => (results.has(key) ? results : results.set(key, compute(key))).get(key);
}

/** Children are nodes or strings; null and false stand for none. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== null && child !== false));
  return made;
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS(byId("chart").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Scroll `pane`, and nothing around it, so that `target` is in view. */
function reveal(pane, target, margin = 0) {
  const [outer, inner] = [pane.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) {
    pane.scrollTop += inner.top - outer.top - Math.max((outer.height - inner.height) / 2, 0);
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += inner.left - outer.left - Math.max((outer.width - inner.width) / 2, 0);
  }
}
