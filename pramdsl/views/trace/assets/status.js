// The words around the picture: title, costs, the chain of calls, and what this moment is.

/** The calls shown at the inner end of a long chain. */
const CALLS_SHOWN = 4;

function showHeading() {
  document.title = `${run.title} · pram trace`;
  byId("title").textContent = run.title;
  byId("model").textContent = `on ${run.model}${run.seed ? `, seed ${run.seed}` : ""}`;
  const warnings = run.warnings.map(
    ({ code, line, message }) => `warning[${code}]${line ? `, line ${line}` : ""}: ${message}`,
  );
  byId("notices").append(...[...run.cuts, ...warnings].map((text) => element("li", "", text)));
}

function chainOfCalls(moment) {
  const runs = [];
  for (let call = run.calls[moment.call]; call.name !== null; call = run.calls[call.caller]) {
    if (runs[0]?.name === call.name) runs[0].count += 1;
    else runs.unshift({ name: call.name, count: 1 });
  }
  const names = runs.map(({ name, count }) => (count > 1 ? `${name} ×${number(count)}` : name));
  const hidden = names.length - CALLS_SHOWN;
  if (hidden > 1) names.splice(0, hidden, `… ${number(hidden)} more`);
  return ["main", ...names].join(" › ");
}

const lineOf = (moment) => listings[moment.place[0]][moment.lines[0]].number;

/** "time 10 = 1 step + 9 for a simulated write by 7 processors, and work 60". */
function costOf(moment) {
  const [time, work] = [moment.time, moment.work].map(([before, after]) => after - before);
  const steps = moment.charges.reduce((rest, [, charged]) => rest - charged, time);
  const terms = moment.charges.map(([reason, charged]) => `${number(charged)} for ${reason}`);
  if (steps > 0) terms.unshift(counted(steps, "step"));
  const sum = moment.charges.length ? ` = ${terms.join(" + ")},` : "";
  return `time ${number(time)}${sum} and work ${number(work)}`;
}

const COLLECTIVES = { all: "∀", some: "∃", union: "⋃" };

/** Why a round may be charged for more processors than its trees have pairs. */
const SURPLUSES = {
  filter: "the terms that the filter drops are charged too",
  members: "a term is charged for all its members",
  copies: "each processor that wants the result pays for a tree of its own",
};

function accountOfRound({ round }) {
  const { operator, isPrefix, skipped, widths, pairs, surplus } = round.forest;
  const name = `the ${isPrefix ? "prefix " : ""}${COLLECTIVES[operator] ?? operator}`;
  const where = `round ${round.number + skipped} of ${widths.length} of ${name}`;
  if (round.number === 0) {
    return skipped ? `${where}. The rounds so far are too wide to draw.` : `the terms of ${name}.`;
  }
  const duty = levelOf(round)[1]
    ? "reads it once, copies it to its right child, and combines it into the node after that"
    : "combines its two children";
  const busy = pairs[round.number + skipped - 1];
  const share = `That is ${number(busy)} of the ${number(round.width)}: ${SURPLUSES[surplus]}.`;
  return `${where}. Each parent's processor ${duty}.${busy < round.width ? ` ${share}` : ""}`;
}

function account(moment) {
  const cost = moment.time[1] > moment.time[0] && costOf(moment);
  const line = moment.lines ? `Line ${lineOf(moment)}` : "";
  switch (moment.kind) {
    case "start":
      if (!ownMoments.length) return "The inputs.";
      return `The inputs. The run begins with line ${lineOf(ownMoments[0])}.`;
    case "round":
      return `${line}: ${accountOfRound(moment)}`;
    case "end":
      return `The run is over.${run.needs ? ` It needed ${run.needs}.` : ""}`;
    case "call":
      return `${line} calls ${moment.callee}${cost ? `, after ${cost}` : ""}.`;
    case "return":
      return `${line} goes on after ${moment.callee} returns${cost ? `, for ${cost}` : ""}.`;
    default:
      return `${line} took ${costOf(moment)}.`;
  }
}

function statusLines(moment) {
  if (moment.kind !== "fault") {
    const label = moment.label ? element("strong", "label", `${moment.label} · `) : null;
    return [element("p", "", label, account(moment))];
  }
  const { code, message, label, hint } = run.error;
  return [
    element("p", "", element("strong", "", `${code}: ${message}`)),
    element("p", "", label ? `${label[0].toUpperCase()}${label.slice(1)}.` : null),
    element("p", "", hint ? element("small", "", `Hint: ${hint}`) : null),
  ];
}

function showStatus(moment) {
  const lines = statusLines(moment);
  if (moment.skipped) {
    const gap = `Left out before this: ${counted(moment.skipped, "statement")}.`;
    lines.at(-1).append(" ", element("span", "gap", gap));
  }
  byId("status").replaceChildren(...lines);
  byId("status").className = moment.kind === "fault" ? "failed" : "";
  const isLong = byId("status").scrollHeight > byId("status").clientHeight;
  byId("status").classList.toggle("long", isLong);
  byId("calls").replaceChildren(element("bdi", "", chainOfCalls(moment)));
  const sizes = partsOf(moment.teams).map((team) => team.size);
  byId("width").textContent = number(moment.round?.width ?? Math.max(...sizes, 0));
  for (const cost of ["time", "work"]) {
    const total = element("small", "", ` of ${number(finalMoment[cost][1])}`);
    byId(cost).replaceChildren(element("span", "", number(moment[cost][1])), total);
  }
}
