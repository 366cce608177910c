/** Runs one module, on a thread that the page can end at any moment. */
import { prepareCommand } from "../../src/host/command.js";
import { loadModule } from "../../src/host/load.js";
import { memoryFolder } from "../../src/host/memory-folder.js";
import { inputStream } from "../../src/host/streams.js";
import { FILENAME, messageOf, type Ending, type RunEvent, type RunRequest } from "./protocol.js";
import { Terminal } from "./terminal.js";

const post = (event: RunEvent): void => postMessage(event);
const terminal = new Terminal(post);

async function run({ wasm, stdin }: RunRequest): Promise<Ending> {
  const module = await loadModule(wasm);
  const command = prepareCommand(module, {
    argv: [FILENAME],
    env: {},
    stdio: [inputStream(stdin), terminal.stream("stdout"), terminal.stream("stderr")],
    folders: [[".", memoryFolder()]],
  });
  const instance = await WebAssembly.instantiate(module, command.imports);
  const started = performance.now();
  const status = await command.start(instance);
  return { kind: "exit", status, milliseconds: performance.now() - started };
}

onmessage = async ({ data }: MessageEvent<RunRequest>) => {
  const ending = await run(data).catch((error): Ending => ({ kind: "failure", message: messageOf(error) }));
  terminal.flush();
  post(ending);
};
