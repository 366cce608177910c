// A fiber that waits for input or for a time lets the others run, and the process sleeps when all wait.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { prepareCommand } from "../../dist/host/command.js";
import { compile } from "../../dist/index.js";
import { BIN, folder, ROOT } from "../support/process.js";
import { build, sink, source } from "./program.js";

let wasm: Uint8Array, file: string, withEvents: string;
test.before(async () => {
  wasm = await build("fibers.scm");
  file = join(folder({ "fibers.wasm": wasm }), "fibers.wasm");
  const text = readFileSync(new URL("fibers.scm", import.meta.url), "utf8");
  const compiled = await compile(`(import (schwa js)) ${text}`);
  withEvents = join(folder({ "fibers.wasm": compiled.wasm }), "fibers.wasm");
});

const HOSTS = {
  schwa: () => [BIN, "run", file, "--"],
  "the event loop": () => [BIN, "run", withEvents, "--"],
  "node:wasi": () => ["--no-turbo-fast-api-calls", join(ROOT, "test/support/stock-wasi.js"), file],
};

/** Sends `first` at once, and calls `rest` when the program asks for more. Its input is never closed. */
async function dialog(args: string[], first: string, rest: (stdin: NodeJS.WritableStream) => void) {
  const child = spawn(process.execPath, args, { timeout: 60_000 });
  let stdout = "";
  child.stdin.write(first);
  child.stdout.on("data", (bytes) => {
    const hadAsked = stdout.includes("more");
    if ((stdout += bytes).includes("more") && !hadAsked) setTimeout(rest, 100, child.stdin);
  });
  const [status] = await once(child, "exit");
  child.stdin.destroy();
  if (child.stdout.readable) await once(child.stdout, "end");
  assert.is(status, 0);
  return stdout;
}

const SCENES = [
  ["two readers of a port each get a whole line", "lines", "on", "e\ntwo\n", 'more#f"one""two"'],
  ["input gets through while another fiber is busy", "busy", "", "one\n", 'more"one"'],
  ["a read goes on where it was", "datum", "#0=(a #1=(b) sym", "bol #1#)", "(other 1)more(a (b) symbol (b))"],
  ["a reader doesn't outlive the top level", "abandoned", "", "", "more"],
  ["closing a port fails its reader", "closed", "on", "", "failed"],
  ["a reader that is terminated leaves its input", "terminated", "on", "e\n", 'more"one"'],
];

const onPosix = process.platform === "win32" ? test.skip : test;

for (const [host, args] of Object.entries(HOSTS)) {
  for (const [title, scene, first, rest, expected] of SCENES) {
    onPosix(`${title}, under ${host}`, async () =>
      assert.is(await dialog([...args(), scene], first, (stdin) => stdin.write(rest)), expected),
    );
  }
}

onPosix("of two ports, the one that has input is heard", async () => {
  const path = join(folder(), "pipe");
  execFileSync("mkfifo", [path]);
  const fd = openSync(path, "r+");
  const output = await dialog([...HOSTS.schwa(), "two-ports", path], "", () => writeSync(fd, "pipe\n"));
  closeSync(fd);
  assert.is(output, 'more"pipe"');
});

test("a sleep is spent in poll_oneoff, and not in a loop", () => {
  const module = new WebAssembly.Module(wasm);
  const stdio = [source([]), sink(), sink()];
  const command = prepareCommand(module, { argv: ["fibers", "asleep"], env: {}, stdio, folders: [] });
  const calls = command.imports.wasi_snapshot_preview1;
  let polls = 0;
  const poll_oneoff = (...args: number[]) => (polls++, calls.poll_oneoff(...args));
  command.start(new WebAssembly.Instance(module, { wasi_snapshot_preview1: { ...calls, poll_oneoff } }));
  assert.ok(polls === 1 || polls === 2, `${polls} polls`);
});

test.run();
