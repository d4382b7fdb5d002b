// A reduction or a prefix as its tree, with the terms at the bottom, in one of its rounds.

/** The level that a round fills, and whether that round is on the way down. */
function levelOf({ forest, number }) {
  const height = forest.trees[0].up.length - 1;
  return number <= height ? [number, false] : [2 * height - number, true];
}

/** A node's text and look. The way down replaces each total by the prefix that ends with it. */
function nodeState(tree, level, k, round) {
  const [now, isDown] = levelOf(round);
  if (isDown && level >= now) {
    return [tree.down[level][k], level === now ? "write" : level === now + 1 ? "read" : "done"];
  }
  if (!isDown && level > now) return ["", "unset"];
  const isPair = (below, parent) => 2 * parent + 1 < tree.up[below].length;
  const isWritten = !isDown && level === now && (level === 0 || isPair(level - 1, k));
  const isRead = !isDown && level === now - 1 && isPair(level, k >> 1);
  return [tree.up[level][k], classes({ write: isWritten, read: isRead })];
}

function treeShapes(tree, round, { left, column, bottom, rise, tall }) {
  const [now, isDown] = levelOf(round);
  const xs = [tree.up[0].map((_, k) => left + (k + 0.5) * column)];
  for (const row of tree.up.slice(1)) {
    const below = xs.at(-1);
    xs.push(row.map((_, k) => (below[2 * k] + (below[2 * k + 1] ?? below[2 * k])) / 2));
  }
  const at = (level, k, side = 0) => [xs[level][k], bottom - level * rise + (side * tall) / 2];
  const flow = (from, to, look = "") => arrow(curveOf(from, to, 0, 0), 0.36 * tall, `flow ${look}`);
  const [links, nodes] = [[], []];
  tree.up.forEach((row, level) => {
    const texts = [...row, ...(tree.down?.[level] ?? [])].map(briefly);
    const longest = Math.max(2, ...texts.map((text) => text.length));
    const room = 0.92 * column * Math.min(2 ** level, 1.5 ** level, tree.up[0].length);
    const size = clamp(room / (0.62 * longest + 0.4), 0.5 * rem(), 0.62 * tall);
    const width = Math.min(room, Math.max(size * (0.62 * longest + 0.6), 1.2 * tall));
    const most = Math.floor(width / (0.6 * size));
    row.forEach((_, k) => {
      const [value, look] = nodeState(tree, level, k, round);
      nodes.push(boxed(at(level, k), width, tall, shortened(briefly(value), most), size, look));
      nodes.at(-1).dataset.level = level;
      if (level === tree.up.length - 1) return;
      const [child, parent] = [at(level, k, -1), at(level + 1, k >> 1, 1)];
      const isLone = (k ^ 1) >= row.length;
      if (isDown && level === now && (k % 2 || isLone)) links.push(flow(parent, child));
      else if (!isDown && level === now - 1 && !isLone) links.push(flow(child, parent));
      else links.push(line(child, parent, classes("branch", { lone: isLone })));
      if (isDown && level === now && k > 0 && k % 2 === 0 && !isLone) {
        links.push(flow(at(level + 1, k / 2 - 1, 1), child, "across"));
      }
    });
  });
  const longest = Math.max(...tree.leaves.map((leaf) => leaf.length));
  const small = Math.min(0.8 * rem(), (1.3 * column) / longest);
  const leaves = tree.leaves.map((leaf, k) =>
    writing(plus(at(0, k, 1), [0, 0.6 * rem()]), small, leaf, "faint"),
  );
  const above = plus(at(tree.up.length - 1, 0, -1), [0, -0.7 * rem()]);
  const size = Math.min(0.9 * rem(), (1.7 * column * (xs[0].length + 0.5)) / tree.label.length);
  return [...links, ...nodes, ...leaves, writing(above, size, tree.label)];
}

function showTrees(round, box) {
  const { count, skipped } = round.forest;
  const columnsOf = (some) => some.reduce((sum, tree) => sum + tree.up[0].length + 0.5, -0.5);
  const fits = (_, k, all) => k === 0 || columnsOf(all.slice(0, k + 1)) * 1.8 * rem() <= box.width;
  const trees = round.forest.trees.filter(fits);
  const columns = columnsOf(trees);
  const column = Math.min((box.width - rem()) / columns, 5 * rem());
  const [levels, heading] = [trees[0].up.length, trees[0].label ? 1.4 * rem() : 0];
  const rise = Math.min((box.height - 1.2 * rem() - heading) / (levels - 0.3), 5 * rem());
  const tall = Math.min(0.56 * rise, 2.1 * rem());
  const bottom = (box.height + heading - rem() + (levels - 1) * rise) / 2;
  let left = (box.width - columns * column) / 2;
  byId("picture").replaceChildren();
  for (const tree of trees) {
    byId("picture").append(...treeShapes(tree, round, { left, column, bottom, rise, tall }));
    left += (tree.up[0].length + 0.5) * column;
  }
  const remarks = [
    trees.length < count && `${trees.length} of the ${number(count)} trees are shown.`,
    skipped > 0 && `Each leaf stands for up to ${number(2 ** skipped)} terms.`,
  ];
  byId("key").replaceChildren(remarks.filter(Boolean).join(" "));
}
