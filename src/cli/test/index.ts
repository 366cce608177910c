/** `schwa test`. Each program is compiled here, and run in a process of its own. */
import { rmSync } from "node:fs";
import { readSourceFile } from "../../driver/node-files.js";
import { TEST_FEATURE } from "../../ir/known.js";
import { runInChild, scratchPath } from "../child.js";
import { compileToRun, jobOf, type CompileFlags } from "../compiling.js";
import { Failure, readInput, STATUS } from "../failure.js";
import { isFolder, sourcesUnder } from "../source-files.js";
import type { Round } from "../watch.js";
import { programsAmong, TEST_FOLDER } from "./find.js";
import { Report } from "./report.js";
import { readResults, RESULTS_VARIABLE } from "./results.js";

export type TestFlags = CompileFlags & { cache: boolean };

export async function test(
  paths: readonly string[],
  { cache, ...flags }: TestFlags,
  round?: Round,
): Promise<number> {
  const read = (path: string): Uint8Array => readInput(path, round?.read ?? readSourceFile);
  const search = (folder: string): string[] =>
    programsAmong(round?.list(() => sourcesUnder(folder)) ?? sourcesUnder(folder), read);
  const files = new Set(
    paths.length === 0
      ? search(TEST_FOLDER)
      : paths.flatMap((path) => (isFolder(path) ? search(path) : path)),
  );
  if (files.size === 0) {
    const message = `there is no test program in ${paths.join(", ") || `${TEST_FOLDER}/`}; write one, or name its file or folder`;
    throw new Failure(message, STATUS.failure);
  }
  const { include = [], feature = [] } = flags;
  const options = {
    ...flags,
    include: [...include, "."],
    feature: [...feature, TEST_FEATURE],
    staticLoad: true,
  };
  const jobs = [...files].map((file) => [file, jobOf("compile", file, read(file), options)] as const);

  const report = new Report();
  const resultsPath = scratchPath("results");
  const child = { env: { [RESULTS_VARIABLE]: resultsPath }, stdin: "ignore", signal: round?.signal } as const;
  for (const [file, job] of jobs) {
    rmSync(resultsPath, { force: true });
    const wasm = await compileToRun(job, cache, round);
    const status = wasm && (await runInChild(wasm, { file, args: [] }, child));
    if (round?.signal.aborted) return STATUS.failure;
    const results = readResults(resultsPath);
    // Many suites exit with 1 when a test has failed, which is no further failure.
    const isExplained = status === STATUS.failure && results.some(({ kind }) => kind === "fail");
    const trouble = status === undefined ? "does not compile" : `ended with status ${status}`;
    report.addProgram(file, results, status === STATUS.success || isExplained ? undefined : trouble);
  }
  report.finish();
  return report.hasFailures ? STATUS.failure : STATUS.success;
}
