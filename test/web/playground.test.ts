// The playground, built to static files and served under a strict content security policy.
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import * as assert from "uvu/assert";
import { assertGolden, findGoldens } from "../support/golden.js";
import { folder, ROOT, schwa } from "../support/process.js";
import { browserSuite, eventually, type Tab } from "./browser.js";
import { viteBuild } from "./project.js";
import { serve, type Site } from "./server.js";

let site: Site | undefined;

async function open({ page }: Tab) {
  const outDir = folder();
  assert.is((await viteBuild(ROOT, "playground", "--outDir", outDir)).stderr, "");
  site = await serve(outDir);
  await page.goto(site.url);
}

const test = browserSuite("playground", open, async () => site?.close());

const source = (page: Page) => page.getByRole("textbox", { name: "Source" });
const text = (page: Page, selector: string) => () => page.locator(selector).textContent();

async function enter(page: Page, program: string) {
  await source(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(program);
}

async function finished(page: Page) {
  await page.locator("#stop:disabled").waitFor();
  return { output: await text(page, "#output")(), status: await text(page, "#status")() };
}

async function run(page: Page, program: string) {
  await enter(page, program);
  await page.click("#run");
  return finished(page);
}

const SUCCESS = /^Compiled in [\d.]+ m?s, ran in [\d.]+ m?s$/;

findGoldens("playground/samples").forEach((golden, i) =>
  test(`runs ${golden.name}`, async ({ page }) => {
    // Choosing a sample runs it. The first option is the list's own title.
    if (i === 0) await page.click("#run");
    else await page.selectOption("#sample", { index: i + 1 });
    const { output, status } = await finished(page);
    assertGolden(golden, { status: 0, stdout: output, stderr: "" });
    assert.match(status, SUCCESS);
  }),
);

test("offers the module that it ran, which the command line runs too", async ({ page }) => {
  await page.locator("details:has(#input)").evaluate((details) => (details.open = true));
  await page.locator("#input").fill("20");
  await enter(page, "(display (+ 22 (read)))");
  await source(page).press("ControlOrMeta+Enter");
  assert.is((await finished(page)).output, "42");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  const cwd = folder({ [download.suggestedFilename()]: readFileSync(await download.path()) });
  assert.equal(await schwa(["run", "main.wasm"], { cwd, input: "1" }), {
    status: 0,
    stdout: "23",
    stderr: "",
  });
});

test("marks an error in place as it is typed, and clears the mark", async ({ page }) => {
  await enter(page, '(import (scheme base))\n(list "😀" (lenght \'()))');
  await eventually(() => page.locator(".cm-lintRange-error").allTextContents(), ["lenght"]);
  assert.is(await text(page, "#problems")(), "1 error");
  await page.hover(".cm-lintRange-error");
  assert.match(await text(page, ".cm-tooltip-lint")(), /lenght[^]*hint: .*length/);

  await page.click("#run");
  assert.is((await finished(page)).status, "1 error");
  await page.getByRole("button", { name: "main.scm:2:12" }).click();
  for (let i = 0; i < "lenght".length; i++) await page.keyboard.press("Delete");
  await page.keyboard.insertText("length");
  await eventually(text(page, "#problems"), "No problems");
  assert.is(await page.locator(".cm-lintRange").count(), 0);
});

test("highlights characters that look like other tokens", async ({ page }) => {
  await enter(page, '(list #\\; #\\" #\\( #true -2 1)');
  const colorOf = (token: string) =>
    source(page)
      .getByText(token, { exact: true })
      .evaluate((span) => getComputedStyle(span).color);
  const constant = await colorOf("1");
  for (const token of ["#\\;", '#\\"', "#\\(", "#true", "-2"])
    assert.is(await colorOf(token), constant, token);
  assert.is.not(await colorOf("list"), constant);
});

test("keeps output and errors as text, and in order", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>&amp;é😀";
  const { output, status } = await run(page, `(display "${markup}\\n")\n(error "${markup}")`);
  assert.ok(output.startsWith(`${markup}\n`), output);
  assert.ok((await page.locator("#output .stderr").allTextContents()).join("").includes(markup), output);
  assert.match(output, "main.scm:2:1");
  assert.is(await page.locator("#output img").count(), 0);
  assert.is(status, "Exited with status 70");
});

test("stops an endless loop, and keeps what it printed", async ({ page }) => {
  await enter(page, '(display "begun\\n") (let loop () (loop))');
  await page.click("#run");
  await eventually(text(page, "#output"), "begun\n");
  const workers = page.workers().length;
  await page.click("#stop");
  assert.equal(await finished(page), { output: "begun\n", status: "Stopped" });
  await eventually(async () => page.workers().length, workers - 1);
});

test("ends a program that prints without end", async ({ page }) => {
  const { output, status } = await run(page, '(let loop () (display "y\\n") (loop))');
  assert.is(status, "Stopped: too much output");
  assert.ok(output === "y\n".repeat(20_000));
});

test("gives a program files in memory, and JavaScript", async ({ page }) => {
  const program = `(import (scheme base) (scheme file) (scheme write) (schwa js))
    (with-output-to-file "a.txt" (lambda () (display "kept")))
    (display (js-await (js-invoke (js-global "Promise") "resolve" (call-with-input-file "a.txt" read-line))))`;
  const { output, status } = await run(page, program);
  assert.is(output, "kept");
  assert.match(status, SUCCESS);
});

test("shows each stage, and follows the text", async ({ page }) => {
  const program = `(import (scheme base) (scheme process-context))
    (define (count-bytes n) (if (eof-object? (read-u8)) n (+ 1 (count-bytes n))))
    (exit (count-bytes 0))`;
  const cwd = folder({ "main.scm": program });
  await enter(page, program);
  const stages = { Expanded: "expanded", ANF: "anf", Closures: "closures", Machine: "machine", WAT: "wat" };
  // The view holds only the lines that are in sight.
  const inSight = (part: string) => page.locator(`#listing ${part}`).allTextContents();
  for (const [name, stage] of Object.entries(stages)) {
    const expected = schwa(["build", "main.scm", "--emit", stage, "--max-heap", "512M"], { cwd });
    await page.getByRole("tab", { name }).click();
    const { stdout, status } = await expected;
    assert.is(status, 0);
    await page.locator("#listing[aria-busy=false]").waitFor();
    const lines = stdout.trimEnd().split("\n");
    const start = lines.findIndex((line) => /^(\(define |procedure | \(func \$)count-bytes[ (:]/.test(line));
    const own = lines.slice(start, start + 10).join("\n");
    assert.ok(start >= 0, name);
    await eventually(async () => (await inSight(".cm-line")).join("\n").includes(own), true);
    assert.ok((await inSight(".cm-gutterElement")).includes(String(start + 1)), name);
  }
  await enter(page, "(car");
  await eventually(text(page, "#listing .cm-content"), /main\.scm:1:1: error: .*never closed/);
});

test("stops a compilation, survives a program that is too deep, and compiles again", async ({ page }) => {
  await enter(page, `(display ${"(+ 1 ".repeat(20_000)}(read)${")".repeat(20_000)})`);
  await page.evaluate(() => ["run", "stop"].forEach((id) => document.getElementById(id).click()));
  assert.equal(await finished(page), { output: "", status: "Stopped" });
  await page.click("#run");
  assert.match((await finished(page)).output, /^main\.scm:1:\d+: error: .*too deeply/);
  assert.is((await run(page, "(display 'again)")).output, "again");
});

test("keeps the text across a reload", async ({ page }) => {
  await enter(page, "(display 'mine)");
  await page.reload();
  assert.is(await source(page).textContent(), "(display 'mine)");
});

test.run();
