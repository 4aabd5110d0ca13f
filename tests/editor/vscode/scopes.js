// node scopes.js EXTENSION: from [[language, text], ...] to the [text, scopes] of each one's tokens, as JSON.
const fs = require("fs");
const path = require("path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const extension = process.argv[2];
const { grammars } = require(path.join(extension, "package.json")).contributes;

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => require(path.join(extension, grammars.find((each) => each.scopeName === scope).path)),
  });
  const results = [];
  for (const [language, text] of JSON.parse(fs.readFileSync(0, "utf8"))) {
    const grammar = await registry.loadGrammar(grammars.find((each) => each.language === language).scopeName);
    const found = [];
    let state = textmate.INITIAL;
    for (const line of text.split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      found.push(...tokens.map((each) => [line.slice(each.startIndex, each.endIndex), each.scopes]), ["\n", []]);
      state = ruleStack;
    }
    results.push(found);
  }
  process.stdout.write(JSON.stringify(results));
}

main();
