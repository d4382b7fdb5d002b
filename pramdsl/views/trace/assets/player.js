// Moving through the run by button, key, slider, chart and listing.

const PLAY_INTERVAL_MS = 900;
const lastIndex = moments.length - 1;
let current = 0;
let timer = null;

function show(index) {
  current = Math.max(0, Math.min(index, lastIndex));
  const moment = moments[current];
  // What surrounds the picture comes first, since the layout measures the room that it leaves.
  showChart(moment);
  byId("slider").value = current;
  byId("position").textContent = `${number(current)} of ${number(lastIndex)}`;
  showStatus(moment);
  showListing(moment);
  showLayout(moment);
  showTeams(moment);
  showMemory(moment);
  showStage(moment);
  showArrows(moment, null);
  for (const id of ["first", "back"]) byId(id).disabled = current === 0;
  for (const id of ["forward", "over", "last"]) byId(id).disabled = current === lastIndex;
  byId("out").disabled = moment.depth === 0 || current === lastIndex;
}

/** The address keeps the place, so that a slide can link to one statement. */
function goTo(index) {
  show(index);
  try {
    history.replaceState(null, "", `#${current}`);
  } catch {
    // A page within a notebook has no address of its own to change.
  }
}

/** Move to the nearest moment that passes `test`, or else to that end of the run. */
function seek(direction, test = () => true) {
  const isWanted = (moment) => test(moment) && !(moment.isLibrary && byId("library").checked);
  let index = current + direction;
  while (index > 0 && index < lastIndex && !isWanted(moments[index])) index += direction;
  goTo(index);
}

function setPlaying(isOn) {
  clearInterval(timer);
  timer = isOn ? setInterval(playOne, PLAY_INTERVAL_MS) : null;
  byId("play").textContent = isOn ? "Pause" : "Play";
  if (isOn && current === lastIndex) goTo(0);
}

function playOne() {
  seek(1);
  if (current === lastIndex) setPlaying(false);
}

/** The next execution of a line of the listing, starting again from the top if need be. */
function goToLine(line) {
  const isThere = (moment) => moment.place?.[0] === shownSource && moment.lines[0] === line;
  const later = moments.findIndex((moment, index) => index > current && isThere(moment));
  goTo(later < 0 ? moments.findIndex(isThere) : later);
}

const ACTIONS = {
  first: () => goTo(0),
  back: () => seek(-1),
  forward: () => seek(1),
  over: () => seek(1, (moment) => !moment.round && moment.depth <= moments[current].depth),
  out: () => seek(1, (moment) => moment.depth < moments[current].depth),
  last: () => goTo(lastIndex),
  play: () => setPlaying(timer === null),
  fault: () => goTo(lastIndex),
};

// A presenter's clicker sends Page Up and Page Down.
const KEYS = new Map(Object.entries({
  Home: "first", End: "last",
  ArrowLeft: "back", PageUp: "back",
  ArrowRight: "forward", PageDown: "forward", " ": "forward",
  ArrowDown: "over", ArrowUp: "out",
  p: "play", c: "fault", l: "library", a: "flow", t: "processors",
}));

function onKey(event) {
  const control = KEYS.get(event.key) ?? KEYS.get(event.key.toLowerCase());
  if (!control || event.ctrlKey || event.metaKey || event.altKey) return;
  // Space belongs to a control that was reached with the Tab key.
  if (event.key === " " && event.target.matches("nav *")) return;
  event.preventDefault();
  if (!byId(control).closest("[hidden]")) byId(control).click();
}

function wireControls() {
  for (const [id, action] of Object.entries(ACTIONS)) {
    byId(id).addEventListener("click", (event) => {
      if (id !== "play") setPlaying(false);
      action();
      if (event.detail) byId(id).blur();
    });
  }
  byId("slider").max = lastIndex;
  byId("slider").addEventListener("input", () => show(Number(byId("slider").value)));
  byId("slider").addEventListener("change", () => goTo(current));
  byId("flow").addEventListener("change", () => show(current));
  byId("chart").addEventListener("click", (event) => goTo(momentUnder(event)));
  byId("listing").addEventListener("click", (event) => {
    const line = event.target.closest(".visited");
    if (line && getSelection().isCollapsed) goToLine(Number(line.dataset.line));
  });
  document.addEventListener("keydown", onKey);
  addEventListener("hashchange", showAddress);
  addEventListener("resize", layOutAgain);
  byId("processors").addEventListener("change", layOutAgain);
}

function layOutAgain() {
  layouts.clear();
  show(current);
}

function showAddress() {
  show(parseInt(location.hash.slice(1), 10) || 0);
}

byId("fault").hidden = run.error === null;
const isConflict = run.error?.code.endsWith("conflict");
byId("fault").textContent = isConflict ? "Jump to conflict" : "Jump to error";
byId("library-choice").hidden = !moments.some((moment) => moment.isLibrary);
for (const id of ["over", "out"]) byId(id).hidden = !moments.some((moment) => moment.depth > 0);
byId("processors").checked = stage === null;
showHeading();
wireControls();
showAddress();
