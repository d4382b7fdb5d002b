// The listing, with the current statement and its memory references marked.
// Offsets count code points, as Python's do, and so does iterating over a string.

/** The lines of a source, each with its range of offsets and the class of each character. */
function linesOf(source) {
  const lines = [{ start: 0, characters: [], classes: [] }];
  let offset = 0;
  for (const [kind, text] of source.tokens) {
    for (const character of text) {
      offset += 1;
      if (character === "\n") {
        lines.push({ start: offset, characters: [], classes: [] });
      } else {
        lines.at(-1).characters.push(character);
        lines.at(-1).classes.push(kind);
      }
    }
  }
  lines.forEach((line, index) => (line.number = source.numbers[index]));
  return lines.at(-1).characters.length ? lines : lines.slice(0, -1);
}

const listings = run.sources.map(linesOf);
const lineAt = (source, offset) => listings[source].findLastIndex((line) => line.start <= offset);

/** The first line of the text at a place. */
function textOf([source, start, end]) {
  const line = listings[source][lineAt(source, start)];
  return line?.characters.slice(start - line.start, end - line.start).join("") ?? "";
}

for (const moment of moments.filter((each) => each.place)) {
  const [source, start, end] = moment.place;
  moment.lines = [lineAt(source, start), lineAt(source, Math.max(start, end - 1))];
  listings[source][moment.lines[0]].isVisited = true;
}

/** `marks` are [start, end, class], and a later one covers an earlier one. */
function lineElement(line, index, marks) {
  const code = element("code", "");
  line.characters.forEach((character, column) => {
    const offset = line.start + column;
    const mark = marks.findLast(([start, end]) => start <= offset && offset < end);
    const classes = `${line.classes[column]} ${mark ? mark[2] : ""}`;
    if (code.lastChild?.className !== classes) code.append(element("span", classes));
    code.lastChild.textContent += character;
  });
  const indent = line.characters.findIndex((character) => character !== " ");
  code.style.setProperty("--indent", `${Math.max(indent, 0)}ch`);
  const made = element("div", "line", element("span", "number", String(line.number)), code);
  made.classList.toggle("visited", Boolean(line.isVisited));
  made.dataset.line = index;
  return made;
}

function marksInText(moment) {
  const references = partsOf(moment.teams).flatMap((team) => team.lines);
  const marks = references.filter((each) => each.span).map((each) => [...each.span, each.kind]);
  marks.sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
  if (moment.kind !== "fault") return [[...moment.place.slice(1), "statement"], ...marks];
  return run.error.place ? [...marks, [...run.error.place.slice(1), "blamed"]] : marks;
}

let shownSource = null;

const ownMoments = moments.filter((moment) => moment.place && !moment.isLibrary);

/** Before the run the listing points at its first statement, and afterwards shows its last. */
function showEnds(moment, pane) {
  pane.querySelector(".next")?.classList.remove("next");
  const nearest = { start: ownMoments[0], end: ownMoments.at(-1) }[moment.kind];
  const row = nearest && pane.children[nearest.lines[0]];
  if (!row) return;
  row.classList.toggle("next", moment.kind === "start");
  // As much as fits of what follows comes into view, in place of the header lines.
  pane.scrollTop = row.offsetTop - pane.clientHeight / (moment.kind === "start" ? 6 : 1.5);
}

function showListing(moment) {
  const pane = byId("listing");
  const source = moment.place ? moment.place[0] : 0;
  const lines = listings[source];
  if (source !== shownSource) {
    pane.replaceChildren();
    lines.forEach((line, index) => pane.append(lineElement(line, index, [])));
    byId("file").textContent = run.sources[source].name;
    shownSource = source;
  }
  for (const stale of pane.querySelectorAll(".current")) {
    stale.replaceWith(lineElement(lines[stale.dataset.line], Number(stale.dataset.line), []));
  }
  const [first, last] = moment.lines ?? [0, -1];
  for (let index = first; index <= last; index += 1) {
    const current = lineElement(lines[index], index, marksInText(moment));
    current.classList.add("current");
    current.classList.toggle("blamed", moment.kind === "fault");
    pane.children[index].replaceWith(current);
  }
  if (moment.lines) reveal(pane, pane.children[first], pane.clientHeight / 8);
  showEnds(moment, pane);
}
