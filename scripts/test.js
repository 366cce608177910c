// Runs every *.test.ts of the built project, or just some folders and files: node scripts/test.js test/reader
import { spawnSync } from "node:child_process";
import { relative, sep } from "node:path";
import { installBrowsers } from "./browsers.js";

const given = process.argv.slice(2);
const paths = (given.length > 0 ? given : ["test"]).map((path) => relative("test", path));
if (paths.some((path) => ["", "web"].includes(path.split(sep)[0]))) installBrowsers();

// uvu takes one folder, and a pattern for the paths within it.
const escape = (text) => text.replace(/[^\w-]/g, "\\$&");
const patternOf = (path) =>
  path.endsWith(".test.ts") ? escape(path) : String.raw`${escape(path && path + sep)}.*\.test\.ts`;
const pattern = `^(${paths.map(patternOf).join("|")})$`;

// Binaryen goes first, or tsx would spend ten seconds looking through it.
const args = ["--import", "binaryen", "--import", "tsx", "node_modules/uvu/bin.js", "test", pattern];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
