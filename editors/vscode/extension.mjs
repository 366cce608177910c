// Starts `schwa lsp` for Scheme files: the project's own copy of Schwa if it has one, or else the one on PATH.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { commands, ViewColumn, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client;

function server() {
  const args = ["lsp", "--stdio", ...workspace.getConfiguration("schwa").get("arguments")];
  const own = (workspace.workspaceFolders ?? [])
    .map(({ uri }) => join(uri.fsPath, "node_modules/schwa/dist/cli/schwa.cjs"))
    .find(existsSync);
  if (own !== undefined) return { command: "node", args: [own, ...args] };
  // On Windows npm installs a command as a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  return { command: "schwa", args: shell ? args.map((each) => `"${each}"`) : args, options: { shell } };
}

async function expandMacro() {
  const editor = window.activeTextEditor;
  if (editor?.document.languageId !== "scheme") return;
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
    editor.document,
    editor.selection.active,
  );
  const found = await client.sendRequest("schwa/expandMacro", place);
  if (found === null) return void window.showInformationMessage("There is no macro use at the cursor.");
  await window.showTextDocument(
    await workspace.openTextDocument({ content: found.expansion }),
    ViewColumn.Beside,
  );
}

export async function activate({ subscriptions }) {
  client = new LanguageClient("schwa", "Schwa", server(), {
    documentSelector: [
      { language: "scheme", scheme: "file" },
      { language: "scheme", scheme: "untitled" },
    ],
  });
  subscriptions.push(commands.registerCommand("schwa.expandMacro", expandMacro));
  await client.start();
}

export const deactivate = () => client?.stop();
