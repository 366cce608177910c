/** What procedural macros add to a build, over the time that Node takes to load Binaryen. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execute, type Command } from "./programs.js";
import { SCHWA_BIN } from "./systems.js";

const ROUNDS = 5;
const DEFINITIONS = {
  rules: "(define-syntax add (syntax-rules () ((_ a b) (+ a b))))",
  procedural: "(define-syntax add (lambda (form) (syntax-case form () ((_ a b) #'(+ a b)))))",
};

const folder = mkdtempSync(join(tmpdir(), "schwa-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

function build(kind: keyof typeof DEFINITIONS, uses: number): Command {
  const file = join(folder, `${kind}-${uses}.scm`);
  const calls = Array.from({ length: uses }, (_, i) => `(add ${i} 1)`);
  writeFileSync(file, ["(import (scheme base) (schwa syntax))", DEFINITIONS[kind], ...calls].join("\n"));
  return [process.execPath, SCHWA_BIN, "build", file];
}

const commands: Command[] = [
  [
    process.execPath,
    "--input-type=module",
    "--eval",
    `import ${JSON.stringify(import.meta.resolve("binaryen"))}`,
  ],
  ...[1, 10_000].flatMap((uses) => [build("rules", uses), build("procedural", uses)]),
];
const best = commands.map(() => Infinity);
for (let round = 0; round < ROUNDS; round++) {
  commands.forEach((command, i) => {
    const start = performance.now();
    execute(command);
    best[i] = Math.min(best[i], performance.now() - start);
  });
}

const [load, oneRule, oneProcedural, manyRules, manyProcedural] = best;
console.log(
  `Binaryen loads in ${(load / 1000).toFixed(2)} s. Over that, and beyond what syntax-rules takes:`,
);
console.log(`the first procedural macro adds ${((oneProcedural - oneRule) / load).toFixed(2)}`);
console.log(`10,000 uses add ${((manyProcedural - manyRules) / load).toFixed(2)}`);
