/** `schwa repl`. Its evaluator is a module built with the package, so it needs no compiling. */
import { isatty } from "node:tty";
import { readIfPresent } from "../../driver/node-files.js";
import { packageFolders } from "../../driver/node-packages.js";
import { readInput } from "../failure.js";

/** Returns the exit status. */
export async function repl(files: readonly string[], includePaths: readonly string[]): Promise<number> {
  for (const file of files) readInput(file);
  const folders = [...includePaths, ...packageFolders(".", readIfPresent)];
  const args = [...folders.flatMap((path) => ["-I", path]), ...files];
  if (!isatty(0) || !isatty(1)) return (await import("./session.js")).runSession(args);
  const { Terminal } = await import("./terminal.js");
  process.stdout.write(
    "Schwa, an R7RS Scheme. Tab completes, Ctrl-C interrupts, Ctrl-D leaves, and ,help has more.\n",
  );
  return new Promise((resolve, reject) => new Terminal(args, resolve, reject));
}
