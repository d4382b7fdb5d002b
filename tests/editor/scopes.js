// Reads a JSON list of texts, and prints the innermost scope that VS Code gives to each character.
const fs = require("node:fs");
const path = require("node:path");
const load = require("node:module").createRequire(path.resolve("package.json"));
const oniguruma = load("vscode-oniguruma");
const textmate = load("vscode-textmate");

function scopesIn(text, grammar) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopes = tokens.flatMap(({ startIndex, endIndex, scopes }) =>
      [...line.slice(startIndex, endIndex)].map(() => scopes.at(-1).replace(/\.pram$/, "")),
    );
    return [...scopes, "source"];
  });
}

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(load.resolve("vscode-oniguruma/release/onig.wasm")));
  const [{ scopeName, path: file }] = load("./package.json").contributes.grammars;
  const registry = new textmate.Registry({ onigLib: oniguruma, loadGrammar: async () => load(file) });
  const grammar = await registry.loadGrammar(scopeName);
  const texts = JSON.parse(fs.readFileSync(0, "utf-8"));
  console.log(JSON.stringify(texts.map((text) => scopesIn(text, grammar))));
}

main();
