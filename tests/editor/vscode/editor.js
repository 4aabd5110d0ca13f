// node editor.js EXTENSION SCENE: runs the client, with its real library, in a mock of VS Code. Prints what it saw.
const Module = require("module");
const path = require("path");

const scene = JSON.parse(process.argv[3]);
const seen = { errors: [], diagnostics: [] };
let finish;
const finished = new Promise((resolve) => (finish = resolve));

// Whatever is not spelt out can be called, built, extended and disposed of.
function anything() {
  return new Proxy(function () {}, {
    get: (target, name) => (name === "then" || typeof name === "symbol" ? undefined : (target[name] ??= anything())),
    apply: () => anything(),
    construct: (target, values, subclass) => Object.create(subclass.prototype),
  });
}
const lenient = (known) => new Proxy(known, { get: (target, name) => (name in target ? target[name] : anything()) });

class Uri {
  constructor(text) {
    Object.assign(this, { text, scheme: "file", fsPath: text.slice("file://".length) });
  }
  static parse = (text) => new Uri(text);
  static file = (name) => new Uri(`file://${name}`);
  toString = () => this.text;
}

const document = { uri: new Uri(`file://${scene.folder}/${scene.file}`), version: 1 };
document.languageId = scene.file.endsWith(".g") ? "toolkit-grammar" : "plaintext";
const documents = [];
const openers = [];
const fits = ({ language, pattern }, { languageId, uri }) =>
  pattern ? uri.fsPath.endsWith(pattern.replace("**/*", "")) : language === languageId;
document.getText = () => scene.text;
const settings = {
  get: (name, otherwise) => (name === "path" ? (scene.workspacePath ?? scene.userPath) : (scene[name] ?? otherwise)),
  inspect: () => ({ globalValue: scene.userPath, workspaceValue: scene.workspacePath }),
};
const vscode = lenient({
  __esModule: true,
  version: "1.82.0",
  env: { appName: "mock", language: "en" },
  Uri,
  EventEmitter: class {
    event = anything();
    fire() {}
    dispose() {}
  },
  CancellationTokenSource: class {
    token = {};
    cancel() {}
    dispose() {}
  },
  Diagnostic: class {
    constructor(range, message) {
      this.message = message;
    }
  },
  CodeActionKind: lenient({}),
  workspace: lenient({
    isTrusted: scene.isTrusted,
    workspaceFolders: [{ name: "lab", uri: new Uri(`file://${scene.folder}`) }],
    textDocuments: documents,
    onDidOpenTextDocument(listener) {
      openers.push(listener);
      return anything();
    },
    notebookDocuments: [],
    getConfiguration: () => settings,
  }),
  window: lenient({
    tabGroups: lenient({ all: [] }),
    async showErrorMessage(message) {
      seen.errors.push(message);
      if (/\[editor\]|list of words/.test(message)) finish();
    },
  }),
  languages: lenient({
    match: (selector, each) => (selector.some((filter) => fits(filter, each)) ? 10 : 0),
    createDiagnosticCollection: () => ({
      set(uri, diagnostics) {
        seen.diagnostics.push(...diagnostics.map((each) => each.message));
        finish();
      },
      dispose() {},
    }),
  }),
});
const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));
process.on("unhandledRejection", () => {}); // VS Code only logs them

async function main() {
  const folder = process.argv[2];
  const client = require(path.join(folder, require(path.join(folder, "package.json")).main));
  await client.activate({ subscriptions: [] });
  documents.push(document);
  await Promise.all(openers.map((listener) => listener(document)));
  if (!scene.isQuiet) await finished;
  await client.deactivate();
  process.stdout.write(JSON.stringify(seen), () => process.exit());
}

setTimeout(() => process.exit(1), 60_000); // rather than hang
main().catch((error) => {
  console.error(error);
  process.exit(1);
});
