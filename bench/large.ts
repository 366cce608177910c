/** For the benchmark's large programs: the time to build each, and to its first answer, beside Chez Scheme's. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { execute, findPrograms } from "./programs.js";
import { CHEZ, SCHWA } from "./systems.js";

const ROUNDS = 3;
const LEAST_LINES = 1000;

const scratch = mkdtempSync(join(tmpdir(), "schwa-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

function secondsOf(action: () => unknown): number {
  const start = performance.now();
  action();
  return (performance.now() - start) / 1000;
}

for (const program of findPrograms(fileURLToPath(new URL("programs", import.meta.url)), /./)) {
  const lines = readFileSync(program.file, "utf8").split("\n").length - 1;
  if (lines < LEAST_LINES) continue;
  for (const system of [SCHWA, CHEZ].filter(({ installed }) => installed)) {
    let [build, answer] = [Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      const folder = mkdtempSync(join(scratch, "program-"));
      const start = performance.now();
      const command = system.prepare(program, folder);
      build = Math.min(build, (performance.now() - start) / 1000);
      // The input is a count of repeats.
      answer = Math.min(
        answer,
        secondsOf(() => execute(command, "1")),
      );
    }
    console.log(
      `${program.name}, ${lines} lines, ${system.name}: builds in ${build.toFixed(2)} s, first answers in ${answer.toFixed(2)} s`,
    );
  }
}
