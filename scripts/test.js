// Runs every *.test.ts of the built project, or just some folders and files: node scripts/test.js test/reader
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { relative, sep } from "node:path";
import { installBrowsers } from "./browsers.js";

const given = process.argv.slice(2);
const paths = (given.length > 0 ? given : ["test"]).map((path) => relative("test", path));
if (paths.some((path) => ["", "web"].includes(path.split(sep)[0]))) installBrowsers();

// uvu takes one folder, and a pattern for the paths within it.
const escape = (text) => text.replace(/[^\w-]/g, "\\$&");
const patternOf = (path) =>
  path.endsWith(".test.ts") ? escape(path) : String.raw`${escape(path && path + sep)}.*\.test\.ts`;

/** Runs one uvu, and gives what it printed unless that has been shown already. */
async function run(path, isAlone) {
  // Binaryen goes first, or tsx would spend ten seconds looking through it.
  const args = [
    "--import",
    "binaryen",
    "--import",
    "tsx",
    "node_modules/uvu/bin.js",
    "test",
    `^${patternOf(path)}$`,
  ];
  const child = spawn(process.execPath, args, { stdio: isAlone ? "inherit" : ["ignore", "pipe", "pipe"] });
  const chunks = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => chunks.push(chunk));
  const [status] = await once(child, "close");
  if (status !== 0) process.exitCode = 1;
  return Buffer.concat(chunks);
}

// Each folder has a process of its own, and two run at a time. The longest go first, so that none is left to the end.
const LONGEST = ["programs", "web", "cli", "embed"];
const holdsTests = (name) =>
  readdirSync(`test/${name}`, { recursive: true }).some((file) => file.endsWith(".test.ts"));
const folders = () => new Set([...LONGEST, ...readdirSync("test").filter(holdsTests)]);
const waiting = paths.flatMap((path) => (path === "" ? [...folders()] : path));
const jobs = Math.min(2, availableParallelism(), waiting.length);

await Promise.all(
  Array.from({ length: jobs }, async () => {
    while (waiting.length > 0) process.stdout.write(await run(waiting.shift(), jobs === 1));
  }),
);
console.log(process.exitCode ? "Some tests failed." : "All tests passed.");
