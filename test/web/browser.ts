// Suites of tests that drive Chromium. Without it they are skipped, with a notice, and in CI they fail.
import { chromium, type Browser, type Page } from "playwright-core";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { findBrowser, missingBrowser } from "../../scripts/browsers.js";

const PATIENCE_MS = 60_000;

/** The browser talks to the tests' own servers, and to nothing else. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const skipped = new Map<string, number>();
process.on("exit", () =>
  skipped.forEach((count, browser) =>
    console.log(`SKIPPED ${count} browser tests. ${missingBrowser(browser)}`),
  ),
);

/** Call it once for each test. */
export function isSkipped(browser: "Chromium" | "Firefox"): boolean {
  if (findBrowser(browser) !== undefined || process.env.CI) return false;
  skipped.set(browser, (skipped.get(browser) ?? 0) + 1);
  return true;
}

export interface Tab {
  page: Page;
  /** Uncaught exceptions and logged errors, which include each breach of a content security policy. */
  errors: string[];
}

async function openTab(browser: Browser): Promise<Tab> {
  const page = await (await browser.newContext()).newPage();
  const errors: string[] = [];
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  return { page, errors };
}

/**
 * The tests of a suite share one tab, which `setUp` may prepare. A test fails if it leaves anything in
 * `errors`, so one that expects an error takes it out.
 */
export function browserSuite(
  name: string,
  setUp?: (tab: Tab) => Promise<void>,
  tearDown?: () => Promise<unknown>,
) {
  const tests = suite(name);
  let browser: Browser | undefined;
  let ready: Promise<Tab> | undefined;

  async function start(): Promise<Tab> {
    const executablePath = findBrowser("Chromium");
    assert.ok(executablePath, missingBrowser("Chromium"));
    browser = await chromium.launch({ executablePath, args: FLAGS });
    const tab = await openTab(browser);
    await setUp?.(tab);
    return tab;
  }

  tests.after(async () => {
    await browser?.close();
    await tearDown?.();
  });

  function test(title: string, body: (tab: Tab) => Promise<void>): void {
    if (isSkipped("Chromium")) return tests.skip(title, () => {});
    tests(title, async () => {
      const tab = await (ready ??= start());
      await body(tab).catch((error) => {
        error.message = [error.message, ...tab.errors.splice(0)].join("\n");
        throw error;
      });
      assert.equal(tab.errors.splice(0), []);
    });
  }
  return Object.assign(test, { run: () => tests.run() });
}

/** Waits until `read` gives `expected`, and fails with the last value that it gave. */
export async function eventually(read: () => Promise<unknown>, expected: unknown): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    try {
      const value = await read();
      return expected instanceof RegExp
        ? assert.match(String(value), expected)
        : assert.equal(value, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}
