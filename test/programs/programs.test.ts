/**
 * Runs every golden program (see ../support/golden.ts) unoptimized, optimized and under GC stress. The
 * optimized modules also run on Wasmtime, and a share of them on `node:wasi` and Bun. To run some alone, match
 * their titles:
 *
 *   SCHWA_TEST='forms -O2' node scripts/test.js test/programs
 *
 * SCHWA_JOBS limits the cores used, and SCHWA_ENGINES=all sends every program to every engine.
 */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runInPool, type Compile } from "../support/compiler-pool.js";
import { ENGINES, type Engine } from "../support/engines.js";
import { assertGolden, findGoldens, type Golden } from "../support/golden.js";
import { folder, ROOT } from "../support/process.js";

const MODES = {
  "-O0": { optimize: 0 },
  "-O2": { optimize: 2 },
  "--gc-stress": { optimize: 2, gcStress: true },
};
const ONE_IN = process.env.SCHWA_ENGINES === "all" ? 1 : 3;
const filter = new RegExp(process.env.SCHWA_TEST ?? "");

/** Goes by the name alone, so that adding a program never moves another in or out. */
const isSampled = ({ name }: Golden) => createHash("sha256").update(name).digest()[0] % ONE_IN === 0;

function enginesFor(golden: Golden, mode: string): Engine[] {
  if (mode === "--gc-stress" && !golden.stress) return [];
  if (mode !== "-O2" || !golden.portable) return ["schwa"];
  return isSampled(golden) ? ["schwa", "wasmtime", "node:wasi", "bun"] : ["schwa", "wasmtime"];
}

const cases = [...findGoldens("test/programs"), ...findGoldens("examples")].flatMap((golden) =>
  Object.entries(MODES)
    .map(([mode, options]) => {
      const runs = enginesFor(golden, mode)
        .map((engine) => ({
          engine,
          title: `${golden.name} ${mode}${engine === "schwa" ? "" : ` on ${engine}`}`,
        }))
        .filter(({ title }) => filter.test(title));
      return { golden, options, runs };
    })
    .filter(({ runs }) => runs.length > 0),
);

async function compileAndRun({ golden, options, runs }: (typeof cases)[number], compile: Compile) {
  const includePaths = [join(ROOT, "test/programs")];
  const compiled = await compile(golden.file, { ...golden.options, ...options, includePaths, verify: true });
  if ("errors" in compiled) return runs.map(() => ({ status: 1, stdout: "", stderr: compiled.errors }));
  const wasm = join(folder({ "program.wasm": compiled.wasm }), "program.wasm");
  const results = [];
  for (const { engine } of runs)
    results.push(await ENGINES[engine](wasm, { cwd: folder(), input: golden.input }));
  return results;
}

let results: ReturnType<typeof compileAndRun>[];
test.before(() => {
  results = runInPool(cases.map((each) => (compile) => compileAndRun(each, compile)));
});

cases.forEach(({ golden, runs }, i) =>
  runs.forEach(({ title }, j) => test(title, async () => assertGolden(golden, (await results[i])[j]))),
);
if (cases.length === 0) test("SCHWA_TEST", () => assert.unreachable(`no golden program matches ${filter}`));

test.run();
