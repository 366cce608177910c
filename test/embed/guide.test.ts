// Follows docs/embedding.md and host.md. A block whose first line is a comment is that file, and a console
// block is run.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import { exec, folder, ROOT, schwa } from "../support/process.js";

const cwd = folder({ "package.json": '{ "type": "module" }' });
mkdirSync(join(cwd, "node_modules"));
symlinkSync(ROOT, join(cwd, "node_modules/schwa"), "junction");

const guide = ["embedding", "host"]
  .map((page) => readFileSync(join(ROOT, `docs/${page}.md`), "utf8"))
  .join("");
for (const [, language, text] of guide.matchAll(/^```(\w*)\n(.*?)^```$/gms)) {
  if (language !== "console") {
    const [, name] =
      /^(?:;;|\/\/) (\S+)\n/.exec(text) ?? assert.fail(`a sample without a file name:\n${text}`);
    writeFileSync(join(cwd, name), text);
    continue;
  }
  for (const [, line, stdout] of text.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
    test(line, async () => {
      const [program, ...args] = line.split(" ");
      const result = await (program === "schwa"
        ? schwa(args, { cwd })
        : exec(process.execPath, args, { cwd }));
      assert.deepEqual(result, { status: 0, stdout, stderr: "" });
    });
  }
}

test.run();
