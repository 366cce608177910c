/** The last step of the package's build: fills `dist/assets` with the libraries, the runtime, the REPL and the evaluator. */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { headline } from "../base/diagnostics.js";
import { TRANSFORMER_HEAP_BYTES } from "../base/limits.js";
import { assembleRuntime } from "../codegen/assemble.js";
import { EVALUATOR_ASSET, EVALUATOR_SOURCE } from "../evaluator/module.js";
import { prebuildLibraries } from "../libraries/prebuild.js";
import { compileWith, RUNTIME_ASSET } from "./compile.js";
import { ASSETS, nodeFiles } from "./node-files.js";
import { REPL_ASSET, REPL_SOURCE } from "./repl-module.js";

function filesUnder(folder: string, extension: RegExp): Map<string, Buffer> {
  const root = new URL(`../../${folder}/`, import.meta.url);
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" }).map((path) =>
    path.replaceAll("\\", "/"),
  );
  return new Map(
    paths
      .filter((path) => extension.test(path))
      .sort()
      .map((path) => [path, readFileSync(new URL(path, root))]),
  );
}

const save = (name: string, bytes: Uint8Array): void => writeFileSync(new URL(name, ASSETS), bytes);

const MODULES = {
  repl: { asset: REPL_ASSET, source: REPL_SOURCE, options: { unbuffered: true } },
  evaluator: {
    asset: EVALUATOR_ASSET,
    source: EVALUATOR_SOURCE,
    options: { maxHeap: TRANSFORMER_HEAP_BYTES },
  },
};

async function buildLibraries(): Promise<void> {
  mkdirSync(ASSETS, { recursive: true });
  const { assets, diagnostics } = prebuildLibraries(filesUnder("rts", /\.(sld|scm)$/));
  for (const diagnostic of diagnostics) console.error(headline(diagnostic));
  if (diagnostics.length > 0) process.exit(1);
  for (const [name, bytes] of assets) save(name, bytes);
  save(RUNTIME_ASSET, await assembleRuntime([...filesUnder("wat", /\.wat$/).values()].map(String)));
}

async function buildModule(role: keyof typeof MODULES): Promise<void> {
  const { asset, source, options } = MODULES[role];
  save(
    asset,
    (
      await compileWith(nodeFiles(), source, {
        ...options,
        filename: role,
        strip: true,
        internal: true,
        role,
      })
    ).wasm,
  );
}

// Each module takes longer than all the rest, so it has a thread, and --no-repl or --no-evaluator leaves it out.
if (isMainThread) {
  await buildLibraries();
  // The evaluator knows the standard variables by their numbers, which may have changed.
  rmSync(new URL(EVALUATOR_ASSET, ASSETS), { force: true });
  for (const role of Object.keys(MODULES))
    if (!process.argv.includes(`--no-${role}`)) new Worker(new URL(import.meta.url), { workerData: role });
} else {
  await buildModule(workerData as keyof typeof MODULES);
}
