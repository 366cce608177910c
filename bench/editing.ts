/** The time from an edit in a 2,000-line file to its diagnostics, over the time that Node takes to load Binaryen. */
import { startServer } from "../test/support/language-client.js";
import { folder } from "../test/support/process.js";
import { execute } from "./programs.js";

const LINES = 2000;
const EDITS = 21;

const procedure = (
  i: number,
): string => `;; Sums what passes the test, and what the procedure above makes of the rest.
(define (step-${i} items limit)
  (let loop ((rest items) (sum 0) (others '()))
    (cond ((null? rest) (+ sum (step-${Math.max(i - 1, 0)} (reverse others) (- limit 1))))
          ((and (number? (car rest)) (< (car rest) limit))
           (let* ((item (car rest)) (square (* item item)))
             (when (odd? square) (display (list 'odd item)))
             (loop (cdr rest) (+ sum square) others)))
          (else (loop (cdr rest) sum (cons (car rest) others))))))
`;
const procedures = Array.from({ length: LINES / 10 }, (_, i) => procedure(i));
const text = `(import (scheme base) (scheme write))\n${procedures.join("\n")}`;

const median = (times: number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1];

async function timeOf(action: () => unknown): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

const binaryen = `import ${JSON.stringify(import.meta.resolve("binaryen"))}`;
const client = await startServer(folder());
const [loads, edits]: number[][] = [[], []];

/** Each edit leaves a warning, so that every stage of checking runs. */
async function edit(i: number): Promise<void> {
  const diagnostics = client.nextDiagnostics("main.scm");
  await client.edit("main.scm", `${text}(step-0 ${i})`);
  if ((await diagnostics)[0]?.code !== "argument-count")
    throw new Error("the edit's mistake was not reported");
}

await edit(0);
for (let i = 1; i <= EDITS; i++) {
  edits.push(await timeOf(() => edit(i)));

  loads.push(await timeOf(() => execute([process.execPath, "--input-type=module", "--eval", binaryen])));
}
await client.stop();

const load = median(loads);
console.log(
  `Binaryen loads in ${(load / 1000).toFixed(2)} s. Over that, diagnostics after an edit of ${LINES} lines take:`,
);
console.log(
  `${(median(edits) / load).toFixed(2)} at the median, and ${(Math.max(...edits) / load).toFixed(2)} at worst`,
);
