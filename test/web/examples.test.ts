// The folders of examples/, each copied into a project of its own and used as its README says.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exec, ROOT } from "../support/process.js";
import { browserSuite, eventually } from "./browser.js";
import { project, typeCheck, viteBuild } from "./project.js";
import { visit } from "./server.js";

const installedSchwa = (cwd: string, args: string[]) =>
  exec(process.execPath, ["node_modules/schwa/dist/cli/schwa.cjs", ...args], { cwd });

function copyOf(name: string, packages: string[] = []): string {
  const cwd = project({}, packages);
  cpSync(join(ROOT, "examples", name), cwd, { recursive: true });
  return cwd;
}

/** Runs the commands of the README's console block, each of which must print what follows it there. */
async function follow(name: string): Promise<string> {
  const cwd = copyOf(name);
  const [, block] = /```console\n([^]*?)```/.exec(readFileSync(join(cwd, "README.md"), "utf8"));
  for (const [, line, stdout] of block.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
    const [command, ...args] = line.split(" ");
    const result = await (command === "schwa" ? installedSchwa(cwd, args) : exec(command, args, { cwd }));
    assert.equal(result, { status: 0, stdout, stderr: "" }, line);
  }
  return cwd;
}

test("word-count", async () => {
  const cwd = await follow("word-count");
  assert.equal(await installedSchwa(cwd, ["run", "wc.wasm", "absent.txt"]), {
    status: 1,
    stdout: "",
    stderr: "wc: cannot read absent.txt\n",
  });
});

test("node-library", async () => void (await follow("node-library")));

test.run();

const pages = browserSuite("example pages");

pages("search-page", async ({ page, errors }) => {
  const cwd = copyOf("search-page");
  assert.is((await viteBuild(cwd)).stderr, "");
  const status = () => page.getByRole("status").textContent();
  await visit(page, join(cwd, "dist"), async () => {
    await eventually(status, "18 of 18");
    await page.getByRole("searchbox").pressSequentially("GEN");
    assert.equal(await page.locator("li b").allTextContents(), ["H", "N", "O"]);
    assert.is(await status(), "3 of 18");

    rmSync(join(cwd, "dist/elements.json"));
    await page.reload();
    await eventually(status, "Cannot load elements.json: status 404");
    assert.match(errors.shift(), "404");
  });
});

pages("notes", async ({ page, errors }) => {
  // The steps of its `npm run build`.
  const cwd = copyOf("notes", ["marked"]);
  assert.is((await installedSchwa(cwd, ["types", "src/notes.sld"])).stderr, "");
  assert.is(await typeCheck(cwd, "--project", "."), "");
  assert.is((await viteBuild(cwd)).stderr, "");
  const titles = () => page.locator("nav li").allTextContents();
  await visit(page, join(cwd, "dist"), async () => {
    await eventually(titles, ["Welcome", "Reading"]);
    assert.is(await page.title(), "Welcome (2)");
    assert.is(await page.locator("article strong").textContent(), "Markdown");

    // Each key renders the whole page again, and the focus must outlast that.
    await page.getByRole("button", { name: "New note" }).click();
    await page.keyboard.type("# A <b>é</b>\n\n[x](javascript:alert(1)) *y*");
    assert.is(
      await page.locator("article").innerHTML(),
      "<h1>A &lt;b&gt;é&lt;/b&gt;</h1>\n\n<p><a>x</a> <em>y</em></p>",
    );
    await page.getByRole("searchbox").pressSequentially("REPORT");
    assert.equal(await titles(), ["Reading"]);
    await page.getByRole("button", { name: "Reading" }).click();
    assert.match(await page.getByRole("textbox").inputValue(), "# Reading");
    await page.getByRole("button", { name: "Delete" }).click();

    rmSync(join(cwd, "dist/welcome.json"));
    await page.reload();
    await eventually(titles, ["A <b>é</b>", "Welcome"]);
    await page.evaluate("localStorage.clear()");
    await page.reload();
    await eventually(() => page.getByRole("alert").textContent(), "Cannot load the first notes: status 404");
    assert.match(errors.shift(), "404");
  });
});

pages("canvas", async ({ page }) => {
  const pixels = (x: number, y: number, width: number) =>
    page.locator("canvas").evaluate(
      (canvas: HTMLCanvasElement, area) =>
        canvas
          .getContext("2d")
          .getImageData(...area)
          .data.join(),
      [x, y, width, 1] as const,
    );
  await visit(page, await follow("canvas"), async () => {
    // The corner is outside the circle of radius 2, so it escapes in no steps.
    await eventually(() => pixels(0, 0, 1), "16,12,32,255");
    const first = await pixels(0, 160, 480);
    await eventually(async () => (await pixels(0, 160, 480)) !== first, true);
  });
});

pages.run();
