// Compiles a program of this folder once, and runs it in this process on streams that a test makes up.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { prepareCommand } from "../../dist/host/command.js";
import { compile } from "../../dist/index.js";

export async function build(name: string) {
  const filename = fileURLToPath(new URL(name, import.meta.url));
  return (await compile(readFileSync(filename), { filename })).wasm;
}

export async function load(name: string) {
  const module = new WebAssembly.Module(await build(name));
  return ({ args = [], env = {}, stdin = source([]), stdout = sink(), stderr = sink(), folders = [] }) => {
    const command = prepareCommand(module, {
      argv: [name, ...args],
      env,
      stdio: [stdin, stdout, stderr],
      folders,
    });
    const status = command.start(new WebAssembly.Instance(module, command.imports));
    return { status, stdout: stdout.text?.(), stderr: stderr.text?.() };
  };
}

/** Gives one chunk to each read, as far as it fits. An empty chunk is an end of file. */
export function source(chunks, type = "other") {
  const rest = chunks.map((chunk) => Buffer.from(chunk));
  return {
    type: () => type,
    read(into) {
      const chunk = rest.shift() ?? Buffer.alloc(0);
      if (chunk.length > into.length) rest.unshift(chunk.subarray(into.length));
      return chunk.copy(into);
    },
  };
}

/** Takes at most `most` bytes from each write. */
export function sink(most = Infinity) {
  const chunks = [];
  return {
    type: () => "other",
    write: (bytes) => chunks[chunks.push(Buffer.from(bytes.subarray(0, most))) - 1].length,
    text: () => Buffer.concat(chunks).toString(),
  };
}
