// Starts `pram lsp` for PRAM files. The highlighting needs no server, and works without one.
"use strict";

const { execFile } = require("node:child_process");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;
// Restarts take turns, so that two quick changes of the setting cannot leave two servers running.
let turn = Promise.resolve();

function activate(context) {
  const files = vscode.workspace.createFileSystemWatcher("**/*.pram");
  const restart = () => (turn = turn.then(stop).then(() => start(files)).catch(console.error));
  context.subscriptions.push(
    files,
    vscode.commands.registerCommand("pram.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("pram.path")) restart();
    }),
  );
  return restart();
}

async function start(files) {
  const command = pramCommand();
  const obstacle = await obstacleTo(command);
  if (obstacle) {
    explain(obstacle);
    return;
  }
  client = new LanguageClient(
    "pram",
    "PRAM",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "pram" }], synchronize: { fileEvents: files } },
  );
  await client.start();
}

async function stop() {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.dispose();
}

// A bare name is left to the PATH. Any other path may start at the workspace or at `~`.
function pramCommand() {
  const setting = vscode.workspace.getConfiguration("pram").get("path")?.trim() || "pram";
  if (setting === path.basename(setting)) return setting;
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir();
  return path.resolve(folder, setting.replace(/^~(?=[\\/])/, () => os.homedir()));
}

// A server with no input ends at once, or says what it lacks. The client would only report a crash.
function obstacleTo(command) {
  return new Promise((resolve) => {
    const trial = execFile(command, ["lsp"], { timeout: 60_000 }, (error, _, complaint) => {
      if (!error) resolve(undefined);
      else if (error.code === "ENOENT") resolve(notFound(command));
      else resolve(`"${command} lsp" did not start: ${complaint.trim() || error.message}`);
    });
    trial.stdin?.end();
  });
}

function notFound(command) {
  return (
    `The command "${command}" was not found, so PRAM files are highlighted but not checked. ` +
    "Install pramdsl with its lsp extra, or set pram.path to where its pram command is."
  );
}

async function explain(obstacle) {
  if (await vscode.window.showErrorMessage(obstacle, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "pram.path");
  }
}

module.exports = { activate, deactivate: stop };
