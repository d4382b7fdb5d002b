// The moments that the page steps through: the recorded ones, each after the rounds of its trees.

// Callers are listed before their calls.
for (const call of run.calls) {
  call.depth = call.caller === null ? 0 : run.calls[call.caller].depth + 1;
}

function panelNamed(moment, name) {
  return moment && partsOf(moment.panels).find((panel) => panel.name === name);
}

// A moment is compared with the one before it in its call, unless some between them are missing.
const latestOfCall = new Map();
run.moments.forEach((moment, index) => {
  moment.index = index;
  moment.depth = run.calls[moment.call].depth;
  moment.isLibrary = moment.place !== null && moment.place[0] !== 0;
  const follows = !moment.skipped || moment.kind === "return";
  moment.previous = follows ? latestOfCall.get(moment.call) : undefined;
  latestOfCall.set(moment.call, moment);
});

/** The variables as a statement found them. Its loop counters have moved on since the last. */
function panelsBefore(moment) {
  if (!moment.previous) return moment.panels;
  return moment.panels.flatMap((part) => {
    const { name, isCounter } = run.parts[part];
    return isCounter
      ? part
      : moment.previous.panels.filter((each) => run.parts[each].name === name);
  });
}

/** Round 0 shows the terms. Rounds lie deeper than their statement, as a call's moments do. */
function roundsOf(moment) {
  const rounds = [];
  let [time, work] = [moment.time[0], moment.work[0]];
  for (const forest of partsOf(moment.trees)) {
    const count = (forest.trees[0].up.length - 1) * (forest.isPrefix ? 2 : 1);
    for (let number = 0; number <= count; number += 1) {
      const widths = forest.widths.slice(0, forest.skipped + number);
      const costs = {
        time: [time, forest.time + widths.length],
        work: [work, widths.reduce((a, b) => a + b, forest.work)],
      };
      [time, work] = [costs.time[1], costs.work[1]];
      rounds.push({
        ...moment,
        ...costs,
        kind: "round",
        round: { forest, number, width: widths.at(-1) },
        depth: moment.depth + 1,
        panels: panelsBefore(moment),
        marks: number ? [] : moment.marks.filter((mark) => run.parts[mark].kind === "read"),
        skipped: rounds.length ? 0 : moment.skipped,
        blame: null,
      });
    }
  }
  if (rounds.length) moment.skipped = 0;
  return rounds;
}

const moments = run.moments.flatMap((moment) => [...roundsOf(moment), moment]);
const finalMoment = moments.at(-1);
