// The ways to run a module, each in a process of its own.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import wizer from "@bytecodealliance/wizer";
import { exec, folder, ROOT, schwa, type ExecOptions, type Result } from "./process.js";

/** Bun's install script moves the executable out of its platform's package, if that script is run. */
function findBun(): string {
  const platforms = join(ROOT, "node_modules/@oven");
  const executable = process.platform === "win32" ? "bun.exe" : "bun";
  const packaged = existsSync(platforms) ? readdirSync(platforms).sort() : [];
  const candidates = packaged.map((name) => join(platforms, name, "bin", executable));
  return candidates.find((path) => existsSync(path)) ?? join(ROOT, "node_modules/bun/bin/bun.exe");
}

// With fast API calls, Node 20's WASI aborts the process once a module's memory has grown.
const STOCK_NODE = ["--no-warnings", "--no-turbo-fast-api-calls", join(ROOT, "test/support/stock-wasi.js")];

/** How Wizer reports that the module called `proc_exit`, after all that the module itself printed. */
const WIZER_EXIT = /Error: the `_start` function trapped\n[^]*Exited with i32 exit status (\d+)\n$/;

/** Wasmtime, by way of Wizer: that runs a function of a module and then saves a snapshot, which we discard. */
async function wasmtime(wasm: string, { cwd = folder(), ...options }: ExecOptions): Promise<Result> {
  const scratch = folder();
  const wasi = ["--allow-wasi", "--inherit-env=true", "--dir=.", "--dir=/"];
  const args = [...wasi, "--init-func=_start", "-o", join(scratch, "snapshot.wasm"), wasm];
  const env = { XDG_CACHE_HOME: scratch, RUST_BACKTRACE: "0", ...options.env };
  const result = await exec(wizer, args, { ...options, cwd, env });
  rmSync(scratch, { recursive: true });
  const exit = WIZER_EXIT.exec(result.stderr);
  return exit ? { ...result, status: Number(exit[1]), stderr: result.stderr.slice(0, exit.index) } : result;
}

export const ENGINES = {
  schwa: (wasm: string, options: ExecOptions) => schwa(["run", wasm], options),
  "node:wasi": (wasm: string, options: ExecOptions) => exec(process.execPath, [...STOCK_NODE, wasm], options),
  bun: (wasm: string, options: ExecOptions) =>
    exec(findBun(), [wasm], { ...options, env: { DO_NOT_TRACK: "1", ...options.env } }),
  wasmtime,
};

export type Engine = keyof typeof ENGINES;
