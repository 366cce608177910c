// The playground in a second engine. That takes in the compiler, its modules, the host and the REPL.
import puppeteer, { type Browser, type Page } from "puppeteer-core";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { findBrowser, missingBrowser } from "../../scripts/browsers.js";
import { assertGolden, findGoldens } from "../support/golden.js";
import { eventually, isSkipped } from "./browser.js";
import { builtPlayground } from "./project.js";
import { serve, type Site } from "./server.js";

/** The browser talks to the test's own server, and to nothing else. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "app.update.enabled": false,
  "browser.region.update.enabled": false,
  "dom.push.connection.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "toolkit.telemetry.enabled": false,
};

const tests = suite("Firefox");
let [browser, site]: [Browser?, Site?] = [];
let ready: Promise<Page> | undefined;
const errors: string[] = [];

async function start(): Promise<Page> {
  const executablePath = findBrowser("Firefox");
  assert.ok(executablePath, missingBrowser("Firefox"));
  const env = { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" };
  browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    env,
    extraPrefsFirefox: PREFERENCES,
    timeout: 120_000,
  });
  site = await serve(await builtPlayground());
  const [page] = await browser.pages();
  page.on("pageerror", (error) => errors.push(String(error)));
  await page.goto(site.url);
  return page;
}

tests.after(async () => {
  await browser?.close();
  await site?.close();
});

function test(title: string, body: (page: Page) => Promise<void>): void {
  (isSkipped("Firefox") ? tests.skip : tests)(title, async () => {
    await body(await (ready ??= start()));
    assert.equal(errors.splice(0), []);
  });
}

const text = (page: Page, selector: string) => () => page.$eval(selector, (element) => element.textContent);

findGoldens("playground/samples").forEach((golden, i) => {
  if (!/continuations/.test(golden.name)) return;
  test(`runs ${golden.name}`, async (page) => {
    await page.select(
      "#sample",
      await page.$eval("#sample", (list: HTMLSelectElement, i) => list.options[i + 1].value, i),
    );
    await eventually(text(page, "#status"), /^Compiled in/);
    assertGolden(golden, { status: 0, stdout: await text(page, "#output")(), stderr: "" });
  });
});

test("has a REPL, whose recursion goes deeper than the native stack", async (page) => {
  await page.click("#tabs :nth-child(2)");
  await page.type("#repl-input", "(let f ((n 1000000)) (if (= n 0) 0 (+ 1 (f (- n 1)))))\n");
  await eventually(text(page, "#repl-output"), /\n1000000\n$/);
});

tests.run();
