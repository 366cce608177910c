import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BIN, folder, schwa, until } from "../support/process.js";

const library = (value: string) =>
  `(define-library (deep value) (import (scheme base)) (export value) (begin (define value ${value})))`;
const MAIN =
  "(import (scheme base) (scheme write) (deep value)) (display value) (newline) (flush-output-port)";

/** `body` gets a function that waits for the next output to match a pattern. */
async function watching(
  args: string[],
  cwd: string,
  body: (sees: (pattern: RegExp) => Promise<void>) => Promise<void>,
) {
  const child = spawn(process.execPath, [BIN, ...args, "-O0", "--watch"], {
    cwd,
    env: { ...process.env, SCHWA_CACHE_DIR: folder(), NO_COLOR: "1", FORCE_COLOR: undefined },
  });
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  try {
    await body(async (pattern) => {
      const match = await until(
        () => pattern.exec(output),
        () => `no ${pattern} in: ${output}`,
      );
      output = output.slice(match.index + match[0].length);
    });
  } finally {
    child.kill();
    // The pipes close only once the program that it was running has ended too.
    await closed;
  }
}

test("build outlives errors, and sees a library come, be replaced and go", async () => {
  const cwd = folder({ "main.scm": MAIN });
  const path = join(cwd, "deep/value.sld");
  await watching(["build", "main.scm"], cwd, async (sees) => {
    await sees(/cannot find the library[^]*waiting/);
    mkdirSync(join(cwd, "deep"));
    writeFileSync(path, "(");
    await sees(/never closed[^]*waiting/);
    writeFileSync(`${path}~`, library("7"));
    renameSync(`${path}~`, path);
    await sees(/value.sld changed]\s+\[done/);
    assert.is((await schwa(["run", "main.wasm"], { cwd })).stdout, "7\n");
    rmSync(join(cwd, "main.scm"));
    await sees(/cannot read main.scm[^]*waiting/);
    writeFileSync(join(cwd, "main.scm"), "(if)");
    await sees(/main.scm:1:1: error/);
  });
});

test("run stops a program that is out of date", async () => {
  const cwd = folder({ "main.scm": `${MAIN} (let loop () (loop))`, "deep/value.sld": library("111") });
  await watching(["run", "main.scm"], cwd, async (sees) => {
    await sees(/111\n/);
    writeFileSync(join(cwd, "deep/value.sld"), library("222"));
    await sees(/222\n/);
  });
});

test("test finds a new file, and watches what a cached one read", async () => {
  const cwd = folder({ "test/a.scm": MAIN, "deep/value.sld": library("111") });
  await watching(["test"], cwd, async (sees) => {
    await sees(/1 passed, 0 failed/);
    writeFileSync(join(cwd, "test/b.scm"), "(if)");
    await sees(/1 passed, 1 failed/);
    writeFileSync(join(cwd, "deep/value.sld"), library("("));
    await sees(/0 passed, 2 failed/);
  });
});

test("a wrong command line ends it", async () => {
  assert.is((await schwa(["build", "--watch", "nope.scm"])).status, 2);
});

test.run();
