// Runs extension.js against mocks of the editor and of its language client.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const vm = require("node:vm");

test("the server follows the setting, and a wrong path is explained", async () => {
  const events = [];
  let program = "missing";
  let onChange;
  const vscode = {
    commands: { registerCommand() {} },
    window: { createOutputChannel() {}, showErrorMessage: (message) => events.push(message) },
    workspace: {
      getConfiguration: () => ({ get: () => program }),
      onDidChangeConfiguration: (listener) => (onChange = listener),
    },
  };
  class LanguageClient {
    constructor(_id, _name, { command, args }) {
      this.line = [command, ...args].join(" ");
    }
    async start() {
      if (this.line.startsWith("missing")) throw new Error("not found");
      events.push(`start ${this.line}`);
    }
    async dispose() {
      events.push(`stop ${this.line}`);
    }
  }
  const extension = {};
  vm.runInNewContext(fs.readFileSync(require.resolve("../extension.js"), "utf8"), {
    exports: extension,
    require: (name) => (name === "vscode" ? vscode : { LanguageClient }),
  });

  await extension.activate({ subscriptions: [] });
  for (program of ["one", "two"]) {
    await onChange({ affectsConfiguration: (name) => name === "grmgen.path" });
  }
  await extension.deactivate();
  assert.deepEqual(events, [
    'Cannot run "missing lsp": not found. Install grmgen, or set grmgen.path.',
    "start one lsp",
    "stop one lsp",
    "start two lsp",
    "stop two lsp",
  ]);
});
