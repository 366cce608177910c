/** The last step of the package's build: fills `dist/assets` with the libraries, the runtime and the REPL. */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { headline } from "../base/diagnostics.js";
import { assembleRuntime } from "../codegen/assemble.js";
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

mkdirSync(ASSETS, { recursive: true });
const { assets, diagnostics } = prebuildLibraries(filesUnder("rts", /\.(sld|scm)$/));
for (const diagnostic of diagnostics) console.error(headline(diagnostic));
if (diagnostics.length > 0) process.exit(1);
for (const [name, bytes] of assets) save(name, bytes);
save(RUNTIME_ASSET, await assembleRuntime([...filesUnder("wat", /\.wat$/).values()].map(String)));

// Most work on the compiler doesn't need the REPL, which takes longer than all the rest.
if (!process.argv.includes("--no-repl")) {
  const options = { filename: "repl", strip: true, internal: true, evalImportsAny: true };
  save(REPL_ASSET, (await compileWith(nodeFiles(), REPL_SOURCE, options)).wasm);
}
