/**
 * What it costs to cross between JavaScript and Scheme, beside a bare wasm call, and what a library weighs.
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";
import { gzipSync } from "node:zlib";
import loadWabt from "wabt";
import { instantiate } from "../dist/host/index.js";

/** Rounds are short, so that some are not interrupted even on a busy machine. */
const CALLS = 5000;
const ROUNDS = 1000;
const SLOW_ROUNDS = 100;

type Loop = () => unknown;
type Plain = { add: (a: number, b: number) => number; repeat: (count: number) => number };

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const add: Plain["add"] = (a, b) => a + b;

/** The files that `schwa build --js` writes for a library. */
function build(name: string): { wasm: Uint8Array; js: Uint8Array } {
  const folder = mkdtempSync(join(tmpdir(), "schwa-bench-"));
  try {
    const command = [pathOf("../dist/cli/schwa.cjs"), "build", name, "--js", "-o", join(folder, "out.wasm")];
    execFileSync(process.execPath, command, { cwd: pathOf(".") });
    return { wasm: readFileSync(join(folder, "out.wasm")), js: readFileSync(join(folder, "out.js")) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function plain(bytes: Uint8Array): Promise<Plain> {
  const { instance } = await WebAssembly.instantiate(bytes as Uint8Array<ArrayBuffer>, { env: { add } });
  return instance.exports as Plain;
}

/** Each callee gets its own copy of the loop, which the engine optimizes for it alone. */
const loopOver = (name: string, callee: unknown, first = "0", step = "callee(value, 1)"): Loop =>
  runInThisContext(`(callee) => function ${name}() {
    let value = ${first};
    for (let i = 0; i < ${CALLS}; i++) value = ${step};
    return value;
  }`)(callee);

/** The least time of each loop, in nanoseconds a call. */
function measure(loops: readonly Loop[], rounds: number, expected?: number): number[] {
  const best = loops.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    loops.forEach((loop, i) => {
      const start = performance.now();
      const result = loop();
      best[i] = Math.min(best[i], ((performance.now() - start) * 1e6) / CALLS);
      if (expected !== undefined && result !== expected) throw new Error(`${loop.name} gave ${result}`);
    });
  }
  return best;
}

const cell = (time: number, peer: number): string => `${time.toFixed(1)} (${(time / peer).toFixed(1)}x)`;
const printTable = (rows: readonly string[][]): void =>
  console.log(
    [rows[0], rows[0].map(() => "---"), ...rows.slice(1)].map((row) => `| ${row.join(" | ")} |\n`).join(""),
  );

const built = { untyped: build("calls-across.sld"), declared: build("calls-across-declared.sld") };
const wat = (await loadWabt()).parseWat("bare", readFileSync(pathOf("calls-across.wat"), "utf8"));
const bare = await plain(wat.toBinary({}).buffer);
const typed = await plain(build("calls-across-typed.sld").wasm);
const { exports: scheme } = await instantiate(built.untyped.wasm);
const { exports: declared } = await instantiate(built.declared.wasm);

const callees = Object.entries({ bare, scheme, typed, declared });
const inward = measure(
  callees.map(([name, exports]) => loopOver(name, exports.add)),
  ROUNDS,
  CALLS,
);
const outward = measure(
  [() => bare.repeat(CALLS), () => scheme.repeat(add, CALLS), () => typed.repeat(CALLS)],
  ROUNDS,
  CALLS,
);
const row = (title: string, [peer, ...times]: number[]): string[] => [
  title,
  peer.toFixed(1),
  ...times.map((time) => cell(time, peer)),
];
printTable([
  ["Nanoseconds for two small integers", "Bare wasm", "Scheme procedure", "(schwa wasm)", "define-js-export"],
  row("JavaScript calls wasm", inward),
  [...row("wasm calls JavaScript", outward), ""],
]);

const { exports: values } = await instantiate(build("calls-across-values.sld").wasm);
const element = {
  offsetWidth: 320,
  style: { color: "" },
  toggleAttribute: (name: string) => name === "hidden",
};
const kinds: [title: string, loop: Loop, peer: number][] = [
  ["A short string in, and one out", loopOver("greet", values.greet, '""', 'callee("world")'), inward[0]],
  [
    "An object of two fields in, and one out",
    loopOver("shift", values.shift, "{ x: 0, y: 0 }", "callee(value)"),
    inward[0],
  ],
  ["`js-ref` of a number", () => values["read-width"](element, CALLS), outward[0]],
  ["`js-set!` of a string, by a path", () => values["write-style"](element, CALLS), outward[0]],
  ["`js-invoke` with a string", () => values.toggle(element, CALLS), outward[0]],
];
const times = measure(
  kinds.map(([, loop]) => loop),
  SLOW_ROUNDS,
);
printTable([
  ["Other values", "Nanoseconds, and times the bare call"],
  ...kinds.map(([title, , peer], i) => [title, cell(times[i], peer)]),
]);

printTable([
  ["Bytes, gzipped", "The module", "Its ES module, with the host", "Both"],
  ...Object.entries(built).map(([name, files]) => {
    const [wasm, js] = [files.wasm, files.js].map((bytes) => gzipSync(bytes).length);
    return [`Two procedures, ${name}`, ...[wasm, js, wasm + js].map(String)];
  }),
]);
