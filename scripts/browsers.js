// Finds the browsers for the tests of test/web, and installs them where that takes no password.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The first of a browser's commands is also the name of its Debian package. */
const COMMANDS = {
  Chromium: ["chromium", "chromium-browser", "google-chrome"],
  Firefox: ["firefox-esr", "firefox"],
};

function onPath(name) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

const variableOf = (browser) => `SCHWA_${browser.toUpperCase()}`;

/** The executable that the browser's variable names, or else the first on PATH. */
export const findBrowser = (browser) =>
  process.env[variableOf(browser)] || COMMANDS[browser].map(onPath).find(Boolean);

export const missingBrowser = (browser) =>
  `${browser} was not found. Put \`${COMMANDS[browser][0]}\` on PATH, or name its executable in ${variableOf(browser)}.`;

/** A failure here is left for the tests to report, as a missing browser. */
export function installBrowsers() {
  const missing = Object.keys(COMMANDS).filter((browser) => findBrowser(browser) === undefined);
  if (missing.length === 0 || process.getuid?.() !== 0 || onPath("apt-get") === undefined) return;
  console.log(`Installing ${missing.join(" and ")} for the browser tests, with apt-get`);
  const options = { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  spawnSync("apt-get", ["update", "-qq"], options);
  spawnSync(
    "apt-get",
    ["install", "-qq", "--no-install-recommends", ...missing.map((browser) => COMMANDS[browser][0])],
    options,
  );
}
