// The Vite plugin, as installed in a user's project.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join } from "node:path";
import type { Page } from "playwright-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import schwa from "../../dist/vite/index.js";
import { exec, folder } from "../support/process.js";
import { browserSuite, eventually, type Tab } from "./browser.js";
import { project, typeCheck, viteBuild, viteServe } from "./project.js";
import { visit, type Site } from "./server.js";

const library = (name: string, exports: string, body: string, imports = "") =>
  `(define-library (${name})\n  (import (scheme base) ${imports})\n  (export ${exports})\n  ${body})`;
const constant = (name: string, value: number) => library(name, name, `(begin (define ${name} ${value}))`);
const shapes = (expression: string, imports = "(scale)") =>
  library("shapes", "area", `(include "offset.scm")\n  (begin (define (area side) ${expression}))`, imports);
const AREA = "(+ offset (* scale side side))";

const config = (options: object) => `import schwa from "schwa/vite";
  const options = ${JSON.stringify(options)};
  export default { base: "./", plugins: [schwa(options)], worker: { format: "es", plugins: () => [schwa(options)] } };`;

const PAGE = {
  "index.html":
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="main.js"></script><output></output>',
  "main.js": 'import { area } from "./shapes.sld"; document.querySelector("output").value = area(3);',
  "shapes.sld": shapes(AREA),
  "offset.scm": "(define offset 1)",
};

const shown = (page: Page) => () => page.locator("output").textContent({ timeout: 1000 });

// Development. The library path is outside Vite's root, which Vite doesn't watch of its own accord.

let root: string;
let libraries: string;
let server: Site;

async function open({ page }: Tab) {
  libraries = folder({ "scale.sld": constant("scale", 10) });
  root = project({ ...PAGE, "vite.config.js": config({ includePaths: [libraries] }) });
  server = await viteServe(root);
  await page.goto(server.url);
}

const development = browserSuite("vite in development", open, async () => server?.close());

function save(base: string, name: string, text: string) {
  mkdirSync(dirname(join(base, name)), { recursive: true });
  writeFileSync(join(base, name), text);
}

const overlay = (page: Page, part: string) => () =>
  page.locator(`vite-error-overlay ${part}`).textContent({ timeout: 1000 });

/** Vite answers 500 for a module with errors, and the browser logs that. */
function excuseRefusals(errors: string[]) {
  errors.push(...errors.splice(0).filter((error) => !/status of 500/.test(error)));
}

development("serves a library, and follows each file that it read", async ({ page }) => {
  await eventually(shown(page), "91");
  save(root, "offset.scm", "(define offset 2)");
  await eventually(shown(page), "92");
  save(libraries, "scale.sld", constant("scale", 100));
  await eventually(shown(page), "902");
});

development("notices a file that comes to shadow a library, and its removal", async ({ page }) => {
  save(root, "scale.sld", constant("scale", 1000));
  await eventually(shown(page), "9002");
  rmSync(join(root, "scale.sld"));
  await eventually(shown(page), "902");
});

development("follows a file that a transformer read", async ({ page }) => {
  const reader = `(define-macro (offset-in-file) (call-with-input-file "offset.txt" read))`;
  save(root, "offset.txt", "5");
  save(root, "offset.scm", `${reader} (define offset (offset-in-file))`);
  save(root, "shapes.sld", shapes(AREA, "(scale) (scheme file) (scheme read) (schwa syntax)"));
  await eventually(shown(page), "905");
  save(root, "offset.txt", "6");
  await eventually(shown(page), "906");
  save(root, "offset.scm", "(define offset 2)");
  save(root, "shapes.sld", shapes(AREA));
  await eventually(shown(page), "902");
});

development("shows an error in the overlay, as text, until its file is mended", async ({ page, errors }) => {
  save(root, "offset.scm", "\n(define offset <b>one</b>)");
  await eventually(overlay(page, ".message-body"), /<b>one<\/b>/);
  assert.match(await overlay(page, ".file")(), `${join(root, "offset.scm")}:2:16`);
  assert.match(await overlay(page, ".frame")(), "2 | (define offset <b>one</b>)");
  assert.is(await overlay(page, ".stack")(), "");
  save(root, "offset.scm", "(define offset 3)");
  await eventually(shown(page), "903");
  assert.is(await page.locator("vite-error-overlay").count(), 0);
  excuseRefusals(errors);
});

development("recovers a module that never compiled, when its library appears", async ({ page, errors }) => {
  save(root, "late.sld", library("late", "(rename size area)", "", "(not yet)"));
  save(root, "main.js", PAGE["main.js"].replace("shapes", "late"));
  await eventually(overlay(page, ".message-body"), /\(not yet\)/);
  save(libraries, "not/yet.sld", library("not yet", "size", "(begin (define (size n) (- n)))"));
  await eventually(shown(page), "-3");
  excuseRefusals(errors);
});

const SWAPPED = (step: string) =>
  library("swapped", "next", `(begin\n(define (next n)\n  (twice\n    ${step})))`, '(js "./twice.js" twice)');

development("swaps a module that its importer accepts, even after an error", async ({ page, errors }) => {
  save(root, "twice.js", "export const twice = (n) => 2 * n;");
  save(root, "swapped.sld", SWAPPED("(+ n 1)"));
  save(
    root,
    "main.js",
    `import * as first from "./swapped.sld";
    const show = ({ next }) => (document.querySelector("output").value += \`\${(window.next = next)(1)};\`);
    show(first);
    import.meta.hot.accept("./swapped.sld", (module) => module && show(module));`,
  );
  await eventually(shown(page), "4;");
  save(root, "swapped.sld", SWAPPED("(+ n 2)"));
  await eventually(shown(page), "4;6;");
  save(root, "swapped.sld", SWAPPED("(+ n 2)").replace("twice.js", "absent.js"));
  await eventually(overlay(page, ".message-body"), /cannot find the module "\.\/absent\.js"/);
  assert.match(await overlay(page, ".file")(), /swapped\.sld:2:25/);
  save(root, "swapped.sld", SWAPPED("(* n n 7)"));
  await eventually(shown(page), "4;6;14;");
  errors.push(...errors.splice(0).filter((error) => !/Failed to reload/.test(error)));
  excuseRefusals(errors);
});

development("gives the debugger the Scheme, and lets it stop there", async ({ page }) => {
  const devTools = await page.context().newCDPSession(page);
  const scripts = [];
  devTools.on(
    "Debugger.scriptParsed",
    (script) => script.scriptLanguage === "WebAssembly" && scripts.push(script),
  );
  await devTools.send("Debugger.enable");
  const maps = await Promise.all(scripts.map(async ({ sourceMapURL }) => (await fetch(sourceMapURL)).json()));
  const index = maps.findIndex(({ sourcesContent }) => sourcesContent[0] === SWAPPED("(* n n 7)"));
  assert.equal(maps[index].sources, ["swapped.sld"]);

  // The module is one line, whose columns are its bytes. A breakpoint goes on the first code of a source
  // line.
  const { scriptId } = scripts[index];
  const map = new SourceMap(maps[index]);
  const lineAt = (column: number) => map.findEntry(0, column).originalLine + 1;
  for (const line of [6, 7]) {
    let columnNumber = 0;
    while (lineAt(columnNumber) !== line) assert.ok(++columnNumber < 2 ** 20, `no code for line ${line}`);
    await devTools.send("Debugger.setBreakpoint", { location: { scriptId, lineNumber: 0, columnNumber } });
  }
  const stops = [];
  devTools.on("Debugger.paused", ({ callFrames: [{ functionName, location }] }) => {
    stops.push([functionName.replace(/:\d+$/, ""), lineAt(location.columnNumber)]);
    void devTools.send("Debugger.resume");
  });
  assert.is(await page.evaluate("next(2)"), 56);
  assert.equal(stops, [
    ["$next", 7],
    ["$next", 6],
  ]);
  await devTools.detach();
  const stack = await page.evaluate("try { next('x') } catch (error) { error.stack }");
  assert.match(String(stack), /^SchemeError: \*: .*\n {4}at next \(swapped\.sld:7:5\)\n/);
});

development("does not serve a Scheme file that Vite would not", async () => {
  const outside = join(folder({ "private.sld": constant("private", 1) }), "private.sld");
  const response = await fetch(`${server.url}@fs${outside}?import`);
  assert.is(response.status, 403);
});

development.run();

// Production.

const production = browserSuite("vite in production");

production("builds a page, a program and a worker into static files", async ({ page }) => {
  const cwd = project({
    ...PAGE,
    "main.js": `import { status } from "./it's a program.scm";
      import text from "./offset.scm?raw";
      const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      worker.postMessage(3);
      worker.onmessage = ({ data }) => (document.querySelector("output").value = [data, status, text]);`,
    "worker.js": 'import { area } from "./shapes.sld"; onmessage = ({ data }) => postMessage(area(data));',
    "shapes.sld": shapes(`(same ${AREA})`, '(scale) (js "same" same)'),
    "node_modules/same/index.js": "export const same = (x) => x;",
    "it's a program.scm": Buffer.from("\ufeff(exit (cond-expand (seven 7) (else 0)))", "utf16le"),
    "lib/scale.sld": constant("scale", 10),
    "vite.config.js": config({ includePaths: ["lib"], features: ["seven"], optimize: 0 }),
  });
  const { status, stderr } = await viteBuild(cwd);
  assert.equal({ status, stderr }, { status: 0, stderr: "" });
  const assets = readdirSync(join(cwd, "dist/assets"));
  assert.is(assets.filter((name) => name.endsWith(".wasm")).length, 1, "a worker holds its own wasm");
  for (const name of assets) assert.not.ok(readFileSync(join(cwd, "dist/assets", name)).includes(cwd), name);
  await visit(page, join(cwd, "dist"), () => eventually(shown(page), "91,7,(define offset 1)"));
});

production.run();

test("builds for a server, and writes declarations that TypeScript finds", async () => {
  const cwd = project({
    ...PAGE,
    "scale.sld": constant("scale", 10),
    "server.ts": `import { area } from "./shapes.sld";
      console.log(area(3));
      // @ts-expect-error It takes one argument.
      () => area();`,
    "vite.config.js": config({ declarations: true, optimize: 0 }),
  });
  assert.is((await viteBuild(cwd, "--ssr", "server.ts")).stderr, "");
  assert.equal(await exec("node", ["dist/server.js"], { cwd }), { status: 0, stdout: "91\n", stderr: "" });
  assert.is(await typeCheck(cwd, "--module", "preserve", "server.ts"), "");
});

test("fails a build with the diagnostic", async () => {
  const cwd = project({ ...PAGE, "shapes.sld": shapes("(* side sied)", ""), "vite.config.js": config({}) });
  const { status, stderr } = await viteBuild(cwd);
  assert.is(status, 1);
  assert.match(stderr, /shapes\.sld:5:38: error: .*sied[^]*hint: .*side/);
  assert.not.match(stderr, "node_modules/schwa");
});

test("refuses a wrong option", () => {
  assert.throws(() => schwa({ emit: "wat" } as object), /unknown option 'emit'; the options are optimize/);
  assert.throws(() => schwa({ optimize: 3 } as object), /option 'optimize' must be one of 0, 2, "s"/);
});

test.run();
