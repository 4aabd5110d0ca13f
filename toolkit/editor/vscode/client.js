// Starts `toolkit lsp` for scanners and grammars. The colours of syntaxes/ need no server.
"use strict";

const fs = require("fs");
const os = require("os");
const path = require("path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["toolkit-lex", "toolkit-grammar", "toolkit-yacc"];

let client;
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

async function complain(message) {
  if (await vscode.window.showErrorMessage(message, "Open the setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "toolkit.path");
  }
}

async function start() {
  const name = programName();
  const command = locate(name);
  if (!command) {
    complain(
      `The program "${name}" was not found, so specs get colours and nothing more. ` +
        "Install the toolkit with its extra [editor], and give its place in the setting toolkit.path.",
    );
    return;
  }
  const server = { command, args: ["lsp"], options: { cwd: workspaceFolder() ?? os.homedir() } };
  const starting = new LanguageClient("toolkit", "toolkit", server, {
    documentSelector: LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
    initializationOptions: () => ({ toolkit: vscode.workspace.getConfiguration("toolkit") }),
    synchronize: { configurationSection: "toolkit" },
  });
  try {
    await starting.start();
    client = starting;
  } catch {
    complain(`"${command} lsp" did not start. It needs the toolkit's extra [editor]; the output panel has its message.`);
  }
}

async function stop() {
  const running = client;
  client = undefined;
  await running?.dispose().catch(() => {}); // it may have died already
}

function restart() {
  turn = turn.then(stop).then(start);
  return turn;
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("toolkit.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("toolkit.path") && restart()),
  );
  return restart();
}

function deactivate() {
  return turn.then(stop);
}

module.exports = { activate, deactivate };
