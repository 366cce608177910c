// An editor's side of `schwa lsp`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node.js";
import type { Diagnostic } from "vscode-languageserver";
import { BIN } from "./process.js";

export async function startServer(root: string, args: string[] = []) {
  const server = spawn(process.execPath, [BIN, "lsp", "--stdio", ...args], {
    cwd: root,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const waiting = new Map<string, (diagnostics: Diagnostic[]) => void>();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  const uriOf = (name: string) => pathToFileURL(join(root, name)).href;
  await connection.sendRequest("initialize", { processId: null, rootUri: uriOf(""), capabilities: {} });
  const versions = new Map<string, number>();
  return {
    uriOf,
    connection,
    /** Opens a document, or replaces its text. */
    async edit(name: string, text: string) {
      const version = (versions.get(name) ?? 0) + 1;
      versions.set(name, version);
      const textDocument = { uri: uriOf(name), version, languageId: "scheme", text };
      await connection.sendNotification(`textDocument/${version === 1 ? "didOpen" : "didChange"}`, {
        textDocument,
        contentChanges: [{ text }],
      });
    },
    async close(name: string) {
      versions.delete(name);
      await connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    nextDiagnostics: (name: string) =>
      new Promise<Diagnostic[]>((resolve) => waiting.set(uriOf(name), resolve)),
    /** Resolves to the exit status. */
    async stop(): Promise<number> {
      const ended = once(server, "exit");
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [status] = await ended;
      connection.dispose();
      return status;
    },
  };
}
