// The table of processors: a column for each, and a row for each memory reference.

function rowHeading(remark, text) {
  const heading = element("th", "", element("small", "", `${remark} `), text);
  heading.scope = "row";
  return heading;
}

function entryElement(line, place, moment) {
  if (line.kind === "own") return element("td", "", line.values[place] ?? "");
  if (!line.cells[place]) return element("td", "");
  const [key, value] = line.cells[place];
  const subscripts = line.instanced ? key.slice(key.indexOf(",") + 1) : key;
  const cell = element("small", "", cellId(line.array, subscripts));
  const entry = element("td", "", cell, value);
  const isAtFault = moment.blame !== null && cellId(...moment.blame) === cellId(line.array, key);
  entry.classList.toggle("blamed", isAtFault && line.span[0] === run.error.place?.[1]);
  return entry;
}

function focusOn(moment, table, focus) {
  for (const each of document.querySelectorAll(".focus")) each.classList.remove("focus");
  if (focus) {
    const cells = ["read", "write"].flatMap((kind) => cellsOf(...focus, kind));
    for (const each of [...cells, table.rows[0].cells[focus[1] + 1]]) each.classList.add("focus");
  }
  showArrows(moment, focus);
}

function teamElement(team, moment) {
  const heads = team.names.map((name, place) => {
    const look = team.blamed.includes(place) ? "processor blamed" : "processor";
    return element("th", look, name || (team.isAnonymous ? "·" : "main"));
  });
  const title = rowHeading(team.isAnonymous ? "terms" : "processor", team.variables.join(","));
  const remark = team.cut && element("td", "remark", `… ${number(team.size)} in all`);
  const rows = team.lines.map((line) => {
    const verb = { read: "reads", write: "writes", own: "has" }[line.kind];
    const entries = team.names.map((_, place) => entryElement(line, place, moment));
    return element("tr", line.kind, rowHeading(verb, line.text), ...entries);
  });
  const table = element("table", "", element("tr", "", title, ...heads, remark), ...rows);
  table.addEventListener("mouseover", (event) => {
    const place = (event.target.closest("td, th")?.cellIndex ?? 0) - 1;
    if (place >= 0 && place < heads.length) focusOn(moment, table, [team, place]);
  });
  table.addEventListener("mouseleave", () => focusOn(moment, table, null));
  return table;
}

function tablesOf(moment) {
  return partsOf(moment.teams).filter((team) => team.lines.length || team.variables.length);
}

function showTeams(moment) {
  const pane = byId("teams");
  byId("tables").replaceChildren(...tablesOf(moment).map((team) => teamElement(team, moment)));
  const blamed = pane.querySelector(".blamed");
  if (blamed) reveal(pane, blamed);
}
