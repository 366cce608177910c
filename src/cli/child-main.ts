/** The process that `child.ts` starts. Its arguments are the module's path, and its invocation as JSON. */
import { readFileSync } from "node:fs";
import { reportFailure } from "./failure.js";
import { runModule, type Invocation } from "./run-module.js";

const [path, invocation] = process.argv.slice(2);
process.exit(await runModule(readFileSync(path), JSON.parse(invocation) as Invocation).catch(reportFailure));
