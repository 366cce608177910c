// What `npm pack` ships.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exec } from "../support/process.js";
import { packedFolder, project, typeCheck } from "./project.js";

test("holds the build, the manual, the libraries' sources and the templates, and nothing that only building needs", () => {
  const root = packedFolder();
  const paths = readdirSync(root, { recursive: true, encoding: "utf8" });
  const files = paths.filter((path) => statSync(join(root, path)).isFile());
  const wanted =
    /^(package\.json|README\.md|LICENSE|docs\/.*\.md|(rts|templates)\/.*|dist\/assets\/.*|dist\/.*\.(c?js|d\.ts))$/;
  assert.equal(
    files.filter((path) => !wanted.test(path) || /driver\/prebuild|codegen\/assemble/.test(path)),
    [],
  );
  assert.ok(files.includes("dist/assets/libraries.bin"));
});

test("has types for its entries, which need no types of Node", async () => {
  const cwd = project({
    "main.ts": `import { check, compile, CompileError, read } from "schwa";
      import { instantiate, run } from "schwa/host";
      import { confinedFolder } from "schwa/host/node";
      const { wasm } = await compile("1", { optimize: "s" });
      const status: number = await run(wasm, { folders: { ".": confinedFolder(".") } });
      const lines: number[] = (await check("1")).map(({ line }) => line);
      export const used = [status, lines, read, CompileError, instantiate];
      // @ts-expect-error There is no such level.
      await compile("1", { optimize: 3 });`,
  });
  assert.is(await typeCheck(cwd, "--module", "nodenext", "main.ts"), "");
});

test("has types for the plugin", async () => {
  const cwd = project({
    "config.ts": `import schwa from "schwa/vite";
      import { defineConfig } from "vite";
      export default defineConfig({ plugins: [schwa({ optimize: 0, declarations: true })] });
      // @ts-expect-error The plugin prints no stage.
      schwa({ emit: "wat" });`,
  });
  assert.is(await typeCheck(cwd, "--module", "nodenext", "--skipLibCheck", "config.ts"), "");
});

test("has the REPL", async () => {
  const args = ["node_modules/schwa/dist/cli/schwa.cjs", "repl"];
  const result = await exec(process.execPath, args, { cwd: project(), input: "(* 6 7)" });
  assert.equal(result, { status: 0, stdout: "42\n", stderr: "" });
});

test.run();
