// A reduction or a prefix as its tree, with the terms at the bottom, in one of its rounds.

/** The level that a round fills, and whether that round is on the way down. */
function levelOf({ forest, number }) {
  const height = forest.trees[0].up.length - 1;
  return number <= height ? [number, false] : [2 * height - number, true];
}

/** Whether a node has two children, and so a processor. An odd one out only waits. */
const isPair = (tree, level, k) => level > 0 && 2 * k + 1 < tree.up[level - 1].length;

/** The nodes that the processor of a parent reads and writes, each as its level and place. */
function dutyOf(tree, level, k, isDown) {
  const [parent, left, right, next] = [[level, k], ...[0, 1, 2].map((d) => [level - 1, 2 * k + d])];
  if (!isDown) return { reads: [left, right], writes: [parent] };
  return { reads: [parent], writes: isPair(tree, level, k + 1) ? [right, next] : [right] };
}

/** The parents that have a processor in a round, with their duties. */
function dutiesIn(tree, round) {
  const [now, isDown] = levelOf(round);
  const level = isDown ? now + 1 : now;
  const parents = [...tree.up[level].keys()].filter((k) => isPair(tree, level, k));
  return parents.map((k) => ({ level, k, ...dutyOf(tree, level, k, isDown) }));
}

/** A node's text and look. The way down replaces each total by the prefix that ends with it. */
function nodeState(tree, level, k, round, duties) {
  const [now, isDown] = levelOf(round);
  if (!isDown && level > now) return ["", "unset"];
  const isAmong = (nodes) => nodes.some((node) => node[0] === level && node[1] === k);
  const look = classes({
    write: round.number === 0 || duties.some(({ writes }) => isAmong(writes)),
    read: duties.some(({ reads }) => isAmong(reads)),
  });
  return isDown && level >= now ? [tree.down[level][k], look || "done"] : [tree.up[level][k], look];
}

/** A processor is a tag under its parent. It has one arrow for each node below that it touches. */
function processorShapes({ level, k, reads, writes }, name, at, tall) {
  const [size, top] = [Math.min(0.45 * tall, 0.8 * rem()), at(level, k, 1)];
  const [middle, foot] = [0.6, 1.2].map((share) => plus(top, [0, share * size]));
  const width = size * (0.62 * name.length + 0.5);
  const below = (nodes) => nodes.filter(([each]) => each < level).map((node) => at(...node, -1));
  const flow = (from, to, look) => arrow(curveOf(from, to, 0, 0), 0.3 * tall, `flow ${look}`);
  const side = ([x]) => plus(middle, [(Math.sign(x - foot[0]) * width) / 2, 0.3 * size]);
  return [
    ...below(reads).map((node) => flow(node, side(node), "read")),
    ...below(writes).map((node) => flow(foot, node, "write")),
    boxed(middle, width, 1.2 * size, name, size, "processor"),
  ];
}

/** `first` is the number of the tree's first processor. */
function treeShapes(tree, round, first, { left, column, bottom, rise, tall }) {
  const duties = dutiesIn(tree, round);
  const xs = [tree.up[0].map((_, k) => left + (k + 0.5) * column)];
  for (const row of tree.up.slice(1)) {
    const below = xs.at(-1);
    xs.push(row.map((_, k) => (below[2 * k] + (below[2 * k + 1] ?? below[2 * k])) / 2));
  }
  const at = (level, k, side = 0) => [xs[level][k], bottom - level * rise + (side * tall) / 2];
  const longestLeaf = Math.max(...tree.leaves.map((leaf) => leaf.length));
  const small = Math.min(0.8 * rem(), (1.3 * column) / longestLeaf);
  const [links, nodes] = [[], []];
  tree.up.forEach((row, level) => {
    const texts = [...row, ...(tree.down?.[level] ?? [])].map(briefly);
    const longest = Math.max(2, ...texts.map((text) => text.length));
    row.forEach((_, k) => {
      // A node is never wider than the leaves beneath it.
      const room = 0.92 * column * Math.min(1.5 ** level, tree.up[0].length - k * 2 ** level);
      const size = clamp(room / (0.62 * longest + 0.4), 0.5 * rem(), 0.62 * tall);
      const width = Math.min(room, Math.max(size * (0.62 * longest + 0.6), 1.2 * tall));
      const [value, look] = nodeState(tree, level, k, round, duties);
      const text = shortened(briefly(value), Math.floor(width / (0.6 * size)));
      nodes.push(boxed(at(level, k), width, tall, text, size, look));
      nodes.at(-1).dataset.level = level;
      if (tree.winners && text && isPair(tree, level, k)) {
        const beside = plus(at(level, k), [width / 2 + 3, 0]);
        nodes.push(writing(beside, small, tree.winners[level][k], "faint winner"));
      }
      const isServed = duties.some((duty) => duty.level === level + 1 && duty.k === k >> 1);
      const hasArrow = isServed && (k % 2 === 1 || !levelOf(round)[1]);
      if (hasArrow || level === tree.up.length - 1) return;
      const lone = !isPair(tree, level + 1, k >> 1);
      links.push(line(at(level, k, -1), at(level + 1, k >> 1, 1), classes("branch", { lone })));
    });
  });
  const processors = duties.flatMap((duty, k) => processorShapes(duty, `P${first + k}`, at, tall));
  const leaves = tree.leaves.map((leaf, k) =>
    writing(plus(at(0, k, 1), [0, 0.6 * rem()]), small, leaf, "faint"),
  );
  const above = plus(at(tree.up.length - 1, 0, -1), [0, -0.7 * rem()]);
  const size = Math.min(0.9 * rem(), (1.7 * column * (xs[0].length + 0.5)) / tree.label.length);
  return [...links, ...nodes, ...processors, ...leaves, writing(above, size, tree.label)];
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
  const tall = Math.min(0.46 * rise, 2.1 * rem());
  const bottom = (box.height + heading - rem() + (levels - 1) * rise) / 2;
  let [left, first] = [(box.width - columns * column) / 2, 1];
  byId("picture").replaceChildren();
  for (const tree of trees) {
    byId("picture").append(...treeShapes(tree, round, first, { left, column, bottom, rise, tall }));
    first += dutiesIn(tree, round).length;
    left += (tree.up[0].length + 0.5) * column;
  }
  const remarks = [
    trees.length < count && `${trees.length} of the ${number(count)} trees are shown.`,
    skipped > 0 && `Each leaf stands for up to ${number(2 ** skipped)} terms.`,
  ];
  byId("key").replaceChildren(remarks.filter(Boolean).join(" "));
}
