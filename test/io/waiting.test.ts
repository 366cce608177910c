// Whether input is ready, and how a program waits for a host that is not.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { prepareCommand } from "../../dist/host/command.js";
import { compile } from "../../dist/index.js";
import { BIN, folder, ROOT } from "../support/process.js";
import { build, load, sink, source } from "./program.js";

let run, wasm;
test.before(async () => {
  [run, wasm] = [await load("scenes.scm"), await build("scenes.scm")];
});

/** A pipe that holds these chunks, and whose writer is still there. */
function pipe(...chunks) {
  const stream = source(chunks.map((chunk) => Buffer.from(chunk, "latin1")));
  let left = chunks.length;
  return {
    ...stream,
    ready: () => left > 0,
    read(into) {
      assert.ok(left-- > 0, "this read would wait");
      return stream.read(into);
    },
  };
}

const answer = (scene, stdin) => run({ args: [scene], stdin }).stdout;

test("a character is ready only when all of it has come", () => {
  assert.is(answer("ready-chars", pipe()), "(#f)");
  assert.is(answer("ready-chars", pipe("a", "\xc3", "\xa9\xe2\x82")), String.raw`(#\a #\é #f)`);
  assert.is(answer("ready-bytes", pipe("a", "\xc3")), "(97 195 #f)");
  assert.is(answer("ready-chars", pipe("a", "")), String.raw`(#\a #<eof>)`);
});

test("bytes that are to be dropped are not a character", () => {
  assert.is(answer("ready-chars", pipe("\xef", "\xbb\xbf")), "(#f)");
  assert.is(answer("ready-bytes", pipe("\xef\xbb\xbf")), "(239 187 191 #f)");
  assert.is(answer("ready-after-line", pipe("a\r", "\n")), "#f");
  assert.is(answer("ready-after-line", pipe("a\r", "\nb")), "#t");
});

test("a stream that cannot tell is ready unless it is a terminal", () => {
  assert.is(answer("ready-bytes", source(["a"])), "(97 #<eof>)");
  assert.is(answer("ready-bytes", source(["a"], "terminal")), "(#f)");
});

/** Gives the output of a scene, with some of the host's calls replaced. */
function runWith(scene, stdin, replace) {
  const module = new WebAssembly.Module(wasm);
  const stdout = sink(2);
  const system = { argv: ["scenes", scene], env: {}, stdio: [stdin, stdout, sink()], folders: [] };
  const command = prepareCommand(module, system);
  const calls = command.imports.wasi_snapshot_preview1;
  const replaced = replace(calls, () => new DataView(instance.exports.memory.buffer));
  const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: { ...calls, ...replaced } });
  assert.is(command.start(instance), 0);
  return stdout.text();
}

test("a read or a write that is refused is tried again only after a poll for it", () => {
  const [EAGAIN, READ, WRITE] = [6, 1, 2];
  let refused, polled;
  const refusing =
    (type, call) =>
    (fd, ...rest) => {
      const wanted = `${type} on ${fd}`;
      if (polled === wanted) return ((polled = refused = undefined), call(fd, ...rest));
      assert.is(refused, undefined, "it tried again without a poll");
      refused = wanted;
      return EAGAIN;
    };
  const output = runWith("lines", source(["ab"]), (calls, memory) => ({
    fd_read: refusing(READ, calls.fd_read),
    fd_write: refusing(WRITE, calls.fd_write),
    poll_oneoff(subscriptions, events, count, countOut) {
      assert.is(count, 1, "the poll has a timeout");
      polled = `${memory().getUint8(subscriptions + 8)} on ${memory().getUint32(subscriptions + 16, true)}`;
      return calls.poll_oneoff(subscriptions, events, count, countOut);
    },
  }));
  assert.is(output, `("ab")`);
});

test("a host that fails the call, or the event, is one that cannot tell", () => {
  const ENOSYS = 52;
  const failCall = () => ENOSYS;
  const failEvent = (memory, subscriptions, events, _count, countOut) => {
    memory.setBigUint64(events, memory.getBigUint64(subscriptions, true), true);
    memory.setUint16(events + 8, ENOSYS, true);
    memory.setUint32(countOut, 1, true);
    return 0;
  };
  for (const fail of [failCall, failEvent]) {
    const answers = ["other", "terminal"].map((type) =>
      runWith("ready-bytes", source(["a"], type), (_calls, memory) => ({
        poll_oneoff: (...args) => fail(memory(), ...args),
      })),
    );
    assert.equal(answers, ["(97 #<eof>)", "(#f)"]);
  }
});

test("only a program that reads imports poll_oneoff", async () => {
  for (const optimize of [0, 2]) {
    const polls = async (body) => {
      const { wasm } = await compile(`(import (scheme base)) ${body}`, { optimize });
      return WebAssembly.Module.imports(new WebAssembly.Module(wasm)).some(
        ({ name }) => name === "poll_oneoff",
      );
    };
    assert.equal([await polls("(newline)"), await polls("(read-line)")], [false, true]);
  }
});

/** Sends the input only after the program has said whether any is ready. */
async function dialog(command, args, send = (child) => child.stdin.end("one\ntwo")) {
  const child = spawn(command, args, { timeout: 60_000 });
  let stdout = "";
  child.stdout.on("data", (bytes) => (stdout += bytes)).once("data", () => send(child));
  const [status] = await once(child, "close");
  assert.equal({ status, stdout }, { status: 0, stdout: `#f("one" "two")` });
}

const saved = () => join(folder({ "scenes.wasm": wasm }), "scenes.wasm");
const HOSTS = {
  schwa: () => [BIN, "run", saved(), "--", "await"],
  "node:wasi": () => [
    "--no-turbo-fast-api-calls",
    join(ROOT, "test/support/stock-wasi.js"),
    saved(),
    "await",
  ],
};

const onPosix = process.platform === "win32" ? test.skip : test;

for (const [host, args] of Object.entries(HOSTS)) {
  onPosix(`an empty socket is not ready under ${host}, and loses nothing`, () =>
    dialog(process.execPath, args()),
  );
  onPosix(`an empty pipe is not ready under ${host}, and loses nothing`, () =>
    dialog("sh", ["-c", `cat | "$@"`, "-", process.execPath, ...args()]),
  );
}

onPosix("an empty named pipe is not ready, and loses nothing", () => {
  const path = join(folder(), "pipe");
  execFileSync("mkfifo", [path]);
  const fd = openSync(path, "r+");
  return dialog(process.execPath, [...HOSTS.schwa(), path], () => (writeSync(fd, "one\ntwo"), closeSync(fd)));
});

test.run();
