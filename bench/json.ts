/** Times `json-read` beside `JSON.parse`, on the same texts and in the same process. Each keeps its best round. */
import { runSync } from "../dist/host/index.js";
import { compile } from "../dist/index.js";
import { Random } from "../test/fuzz/random.js";

const ROUNDS = 12;

/** Prints the microseconds of the quickest reading, from a port on a string, and the length of the outer array. */
const PROGRAM = `(import (scheme base) (scheme time) (scheme write) (srfi 180))
  (define text (read-line))
  (let next ((round 0) (best +inf.0) (size 0))
    (if (= round ${ROUNDS})
        (begin (display best) (display " ") (display size) (newline))
        (let* ((start (current-jiffy)) (size (vector-length (json-read (open-input-string text)))))
          (next (+ round 1) (min best (- (current-jiffy) start)) size))))`;

const random = new Random(1);
const word = (): string => random.word('alpha beta gamma delta epsilon zeta café "quoted" 日本');
const words = (most: number): string => random.several(1, most, word).join(" ");

const TEXTS: Record<string, unknown[]> = {
  records: random.several(20_000, 20_000, (id) => ({
    id,
    name: words(3),
    active: random.chance(0.5),
    price: random.between(0, 99_999) / 100,
    tags: random.several(0, 4, word),
    owner: { id: random.between(0, 1e9), note: random.chance(0.5) ? null : words(12) },
  })),
  flonums: random.several(100_000, 100_000, () => [
    random.fraction() * 360 - 180,
    random.fraction() * 180 - 90,
  ]),
  integers: random.several(500_000, 500_000, () => random.between(0, 1e6)),
  strings: random.several(20_000, 20_000, () => words(50)),
};

const module = new WebAssembly.Module((await compile(PROGRAM, { filename: "json.scm" })).wasm);
const table: Record<string, object> = {};
for (const [name, value] of Object.entries(TEXTS)) {
  const text = JSON.stringify(value);
  let parse = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    JSON.parse(text);
    parse = Math.min(parse, performance.now() - start);
  }
  let output = "";
  await runSync(module, { stdin: text, stdout: (bytes) => void (output += Buffer.from(bytes).toString()) });
  const [microseconds, size] = output.split(" ").map(Number);
  if (size !== value.length) throw new Error(`${name}: the program printed ${output}`);
  const rounded = (x: number): number => Number(x.toFixed(1));
  const read = microseconds / 1000;
  table[name] = {
    MB: rounded(text.length / 1e6),
    "json-read, ms": rounded(read),
    "JSON.parse, ms": rounded(parse),
    ratio: rounded(read / parse),
  };
}
console.table(table);
