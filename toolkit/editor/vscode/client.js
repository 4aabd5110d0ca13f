// Starts `toolkit lsp` for scanners and grammars, and the servers of the user's own languages. syntaxes/ needs no server.
"use strict";

const fs = require("fs");
const os = require("os");
const path = require("path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["toolkit-lex", "toolkit-grammar", "toolkit-yacc"];

const clients = new Map(); // by the server's id
let turn = Promise.resolve(); // starts and stops never overlap

// Undefined unless it is trusted: then no path may start from it.
function workspaceFolder() {
  return vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
}

function programName() {
  const settings = vscode.workspace.getConfiguration("toolkit");
  return (vscode.workspace.isTrusted ? settings.get("path") : settings.inspect("path").globalValue) || "toolkit";
}

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

// We search the PATH ourselves, since Windows would look in the current folder first.
function locate(name) {
  const folder = workspaceFolder();
  const spelt = name.replace(/^~(?=[\\/])/, () => os.homedir()).replace(/^\$\{workspaceFolder\}/, ".");
  let files = [folder ? path.resolve(folder, spelt) : spelt];
  if (path.basename(spelt) === spelt) {
    files = (process.env.PATH ?? "").split(path.delimiter).map((each) => path.join(each, spelt));
  }
  const endings = process.platform === "win32" ? [".exe", ""] : [""];
  return files
    .filter((file) => path.isAbsolute(file))
    .flatMap((file) => endings.map((ending) => file + ending))
    .find(isProgram);
}

// `toolkit` is the one of toolkit.path. Another bare name, such as `canada`, is first looked for beside it.
function locateServer(name) {
  const toolkit = locate(programName());
  if (name === "toolkit") return toolkit;
  const isBare = path.basename(name) === name;
  return (toolkit && isBare && locate(path.join(path.dirname(toolkit), name))) || locate(name);
}

// Those of toolkit.servers run a folder's code, so they wait for trust.
function servers() {
  const selector = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  const all = [{ id: "toolkit", setting: "toolkit.path", words: ["toolkit", "lsp"], selector }];
  const own = vscode.workspace.isTrusted ? vscode.workspace.getConfiguration("toolkit").get("servers") : {};
  for (const [files, words] of Object.entries(own ?? {})) {
    const selector = [{ scheme: "file", pattern: `**/${files}` }];
    all.push({ id: `toolkit ${files}`, setting: "toolkit.servers", words, selector });
  }
  return all;
}

async function complain(message, setting) {
  if (await vscode.window.showErrorMessage(message, "Open the setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", setting);
  }
}

// Gives the client, unless it fails.
async function start({ id, setting, words, selector }) {
  if (!Array.isArray(words) || !words.length || words.some((word) => typeof word !== "string")) {
    complain(`In ${setting}, a command is a list of words, such as ["canada", "lsp"].`, setting);
    return undefined;
  }
  const [name, ...args] = words;
  const command = locateServer(name);
  if (!command) {
    complain(
      `The program "${name === "toolkit" ? programName() : name}" was not found. ` +
        "Install the toolkit with its extra [editor], and give its place in the setting toolkit.path.",
      "toolkit.path",
    );
    return undefined;
  }
  const server = { command, args, options: { cwd: workspaceFolder() ?? os.homedir() } };
  const client = new LanguageClient(id, id, server, {
    documentSelector: selector,
    initializationOptions: () => ({ toolkit: vscode.workspace.getConfiguration("toolkit") }),
    synchronize: { configurationSection: "toolkit" },
  });
  try {
    await client.start();
    return client;
  } catch {
    const line = [command, ...args].join(" ");
    complain(`"${line}" did not start: the output panel says why. It needs the toolkit's extra [editor].`, setting);
    return undefined;
  }
}

// A server starts with the first of its files, and is tried once.
async function startNeeded() {
  for (const server of servers()) {
    const isNeeded = vscode.workspace.textDocuments.some((each) => vscode.languages.match(server.selector, each));
    if (isNeeded && !clients.has(server.id)) clients.set(server.id, await start(server));
  }
}

async function stop() {
  const running = [...clients.values()];
  clients.clear();
  await Promise.allSettled(running.map((client) => client?.dispose())); // one may have died already
}

function restart() {
  turn = turn.then(stop).then(startNeeded);
  return turn;
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("toolkit.restart", restart),
    vscode.workspace.onDidOpenTextDocument(() => (turn = turn.then(startNeeded))),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (["toolkit.path", "toolkit.servers"].some((each) => change.affectsConfiguration(each))) restart();
    }),
  );
  return restart();
}

function deactivate() {
  return turn.then(stop);
}

module.exports = { activate, deactivate };
