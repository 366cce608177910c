/** The module of `schwa repl`, on a thread of its own. It awaits its input, so the page needs no shared memory. */
import { REPL_ASSET, replControl } from "../../src/driver/repl-module.js";
import { prepareCommand } from "../../src/host/command.js";
import { loadModule } from "../../src/host/load.js";
import { memoryFolder } from "../../src/host/memory-folder.js";
import type { Stream } from "../../src/host/system.js";
import { fetchAsset } from "./assets.js";
import { FILENAME, messageOf, type Ending, type ReplEvent, type ReplRequest } from "./protocol.js";
import { Terminal } from "./terminal.js";

const post = (event: ReplEvent): void => postMessage(event);
const terminal = new Terminal(post);
const folder = memoryFolder();
const encoder = new TextEncoder();
let unread = new Uint8Array();
let wantsForm = false;
let arrival: { promise: Promise<void>; resolve?: () => void } | undefined;

const input: Stream = {
  type: () => "terminal",
  ready: () => unread.length > 0,
  whenReady() {
    if (unread.length > 0) return undefined;
    terminal.reset();
    post({ kind: "waiting", wantsForm });
    let resolve: (() => void) | undefined;
    arrival ??= { promise: new Promise((done) => (resolve = done)), resolve };
    return arrival.promise;
  },
  read(into) {
    const chunk = unread.subarray(0, into.length);
    into.set(chunk);
    unread = unread.subarray(chunk.length);
    return chunk.length;
  },
};

onmessage = ({ data }: MessageEvent<ReplRequest>) => {
  folder.files.set(FILENAME, encoder.encode(data.source));
  unread = Uint8Array.from([...unread, ...encoder.encode(data.input)]);
  arrival?.resolve?.();
  arrival = undefined;
};

async function run(): Promise<Ending> {
  const module = await loadModule(await fetchAsset(REPL_ASSET));
  const control = replControl({
    onFreshLine() {
      terminal.flush();
      post({ kind: "fresh-line" });
    },
    onName() {},
    onWantsForm: (wants) => (wantsForm = wants),
    takeInterrupt: () => false,
  });
  const command = prepareCommand(module, {
    argv: ["schwa"],
    env: {},
    stdio: [input, terminal.stream("stdout"), terminal.stream("stderr")],
    folders: [[".", folder], control],
  });
  const instance = await WebAssembly.instantiate(module, command.imports);
  const started = performance.now();
  return { kind: "exit", status: await command.start(instance), milliseconds: performance.now() - started };
}

void run()
  .catch((error): Ending => ({ kind: "failure", message: messageOf(error) }))
  .then((ending) => {
    terminal.flush();
    post(ending);
  });
