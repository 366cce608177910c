// V8's flags: those for compiling are set on one version only, and no module runs under them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, exec, folder } from "../support/process.js";

/** The tag is a hash of every flag's value. */
const REPORTER = `
  const { cachedDataVersionTag } = require("node:v8");
  const initial = cachedDataVersionTag();
  const report = () => require("node:fs").writeSync(1, cachedDataVersionTag() === initial ? "[default]" : "[tuned]");
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct: (Instance, args) => (report(), new Instance(...args)),
  });
  process.on("exit", report);`;

const cwd = folder({ "reporter.cjs": REPORTER, "main.scm": "(display 1)" });

async function flagsDuring(args: string[], input = ""): Promise<string> {
  const command = ["--require", "./reporter.cjs", BIN, ...args];
  const { status, stdout, stderr } = await exec(process.execPath, command, { cwd, input });
  assert.equal([status, stderr], [0, ""]);
  return stdout;
}

test("a build is tuned on Node 20 alone", async () => {
  const expected = process.versions.node.startsWith("20.") ? /\[tuned\]$/ : /\[default\]$/;
  assert.match(await flagsDuring(["build", "main.scm"]), expected);
});

test("a module runs under the defaults, even straight after its build", async () => {
  assert.match(await flagsDuring(["run", "--no-cache", "main.scm"]), /\[default\]1\[default\]$/);
  assert.is(await flagsDuring(["run", "main.wasm"]), "[default]1[default]");
});

test("so does the REPL", async () => {
  assert.is(await flagsDuring(["repl"], "(+ 1 2)"), "[default]3\n[default]");
});

test.run();
