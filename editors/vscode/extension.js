// Runs `grmgen lsp` for grammar files.

const { commands, window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

// Other extensions call `.y` files `bison`.
const LANGUAGES = ["grmgen", "yacc", "bison"];

let client;
// Each start or stop waits for the one before it, so two servers never run at once.
let lastChange = Promise.resolve();

async function start(outputChannel) {
  const command = workspace.getConfiguration("grmgen").get("path") || "grmgen";
  const documentSelector = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));
  const starting = new LanguageClient("grmgen", "grmgen", { command, args: ["lsp"] }, { documentSelector, outputChannel });
  try {
    await starting.start();
    client = starting;
  } catch (error) {
    window.showErrorMessage(`Cannot run "${command} lsp": ${error.message ?? error}. Install grmgen, or set grmgen.path.`);
  }
}

async function stop() {
  const running = client;
  client = undefined;
  // A server that has died cannot be asked to stop.
  await running?.dispose().catch(() => {});
}

exports.activate = (context) => {
  const outputChannel = window.createOutputChannel("grmgen");
  const restart = () => (lastChange = lastChange.then(stop).then(() => start(outputChannel)));
  context.subscriptions.push(
    outputChannel,
    commands.registerCommand("grmgen.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("grmgen.path") && restart()),
  );
  return restart();
};

exports.deactivate = () => lastChange.then(stop);
