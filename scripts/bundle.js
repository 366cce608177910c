// Makes the bundles of the package.
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { build, buildSync } from "esbuild";

// The `schwa` executable. Node starts one CommonJS file sooner than a graph of ES modules.
const outfile = "dist/cli/schwa.cjs";

buildSync({
  entryPoints: ["dist/cli/main.js"],
  outfile,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["./program.js", "./es-modules.js"],
});
chmodSync(outfile, 0o755);

// The other commands, with the compiler: loading them file by file takes a tenth of a second. What they import
// only on demand stays in chunks of its own, so that `schwa check` doesn't load Binaryen.
for (const name of readdirSync("dist/cli")) if (name.startsWith("bundled-")) rmSync(`dist/cli/${name}`);
buildSync({
  entryPoints: ["src/cli/program.ts"],
  outdir: "dist/cli",
  chunkNames: "bundled-[name]-[hash]",
  bundle: true,
  splitting: true,
  platform: "node",
  target: "node20",
  format: "esm",
  packages: "external",
});

/**
 * Looks Node's own modules up at run time, and finds nothing in a browser. An import would trouble bundlers.
 */
const builtInsIfPresent = {
  name: "built-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: "built-in" }));
    bundler.onLoad({ filter: /./, namespace: "built-in" }, ({ path }) => ({
      contents: `module.exports = globalThis.process?.getBuiltinModule?.("${path}") ?? {};`,
    }));
  },
};

// The host for each kind of module, as a script that defines `host`. `schwa build --js` copies one into its
// output.
const HOSTS = { library: "library-script", scalar: "scalar-library", program: "node/program-script" };
for (const [kind, entry] of Object.entries(HOSTS)) {
  // A plain object of the exports is smaller than the one that esbuild's `globalName` would make.
  const names = Object.keys(await import(`../dist/host/${entry}.js`)).join();
  await build({
    stdin: {
      contents: `import {${names}} from "./${entry}.js"; host = {${names}};`,
      resolveDir: "dist/host",
    },
    banner: { js: '"use strict";var host;' },
    outfile: `dist/assets/host-${kind}.js`,
    bundle: true,
    plugins: [builtInsIfPresent],
    // The names of methods and short lines stay, for the sake of stack traces.
    minify: true,
    lineLimit: 100,
    target: "es2022",
    format: "iife",
  });
}
