// The standard libraries export what the report lists, and the golden programs use all of it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { writeDatum } from "../../dist/base/write.js";
import { nodeFiles } from "../../dist/driver/node-files.js";
import { loadLibraries } from "../../dist/libraries/standard.js";
import { isInternal, REPORT_LIBRARIES } from "../../dist/libraries/libraries.js";
import { otherNamesOf } from "../../dist/libraries/srfis.js";
import { isR6rsLibrary } from "../../dist/ir/known.js";
import { variablesIn } from "../../dist/ir/walk-core.js";
import { datumOf, decodeSource } from "../../dist/reader/index.js";
import { findGoldens } from "../support/golden.js";
import { ROOT } from "../support/process.js";
import { readForms } from "../support/read.js";
import { expandSource } from "./support.js";

/** The report leaves these out of `(scheme r5rs)`, whose `quasiquote` would be of no use without them. */
const OMITTED = { "(scheme r5rs)": ["unquote", "unquote-splicing"] };

const { libraries } = loadLibraries(nodeFiles()).index;
const listedIn = (file) =>
  new Map(
    readForms(readFileSync(new URL(file, import.meta.url))).map(({ items }) => {
      const [library, ...names] = items.map((item) => writeDatum(datumOf(item)));
      return [library, names];
    }),
  );
const listed = listedIn("report-exports.scm");
const r6rs = listedIn("r6rs-exports.scm");
const NOT_IN_COMPOSITE = ["(rnrs eval)", "(rnrs mutable-pairs)", "(rnrs mutable-strings)", "(rnrs r5rs)"];
r6rs.set("(rnrs)", [
  ...new Set([...r6rs].flatMap(([key, names]) => (NOT_IN_COMPOSITE.includes(key) ? [] : names))),
]);

/** The names that two libraries both export, with different bindings. */
function clashes(a, b) {
  const meanings = new Map(libraries[a]);
  return libraries[b].flatMap(([name, code]) =>
    meanings.has(name) && `${meanings.get(name)}` !== `${code}` ? name : [],
  );
}

/** SRFIs 43 and 101 give other meanings to names of the report, and are meant to be imported with a prefix. */
const isOrdinary = (key) => !isInternal(key) && !["(srfi 43)", "(srfi 101)"].includes(key);

test("the report has sixteen libraries", () => {
  assert.is(listed.size, 16);
  assert.equal([...listed.keys()].sort(), [...REPORT_LIBRARIES].sort());
});

test("the package has the libraries of R6RS, and no others of that name", () => {
  assert.equal(Object.keys(libraries).filter(isR6rsLibrary).sort(), [...r6rs.keys()].sort());
});

for (const [library, names] of [...listed, ...r6rs]) {
  test(`the exports of ${library}`, () => {
    const exported = libraries[library].map(([name]) => name);
    assert.equal(exported.sort(), [...names, ...(OMITTED[library] ?? [])].sort());
  });
}

test("any two libraries can be imported together, unless one stands in for the other", () => {
  const otherNames = Object.keys(libraries).flatMap(otherNamesOf);
  const keys = Object.keys(libraries).filter((key) => isOrdinary(key) && !otherNames.includes(key));
  const clash = (a, b) => isR6rsLibrary(a) === isR6rsLibrary(b) && clashes(a, b).length > 0;
  const pairs = keys.flatMap((a) => keys.filter((b) => a < b && clash(a, b)).map((b) => `${a} ${b}`));
  assert.equal(pairs.sort(), [
    "(schwa sicp) (srfi 41)",
    "(srfi 125) (srfi 69)",
    "(srfi 13) (srfi 130)",
    "(srfi 28) (srfi 48)",
  ]);
});

test("R6RS shares every name with R7RS and the SRFIs, but where they disagree", () => {
  const others = Object.keys(libraries).filter((key) => isOrdinary(key) && !isR6rsLibrary(key));
  const differing = new Set([...r6rs.keys()].flatMap((a) => others.flatMap((b) => clashes(a, b))));
  assert.equal([...differing].sort(), [
    ...[
      "bytevector-copy!",
      "call-with-output-file",
      "condition",
      "define-condition-type",
      "define-record-type",
      "error",
    ],
    ...[
      "flmax",
      "flmin",
      "fxbit-count",
      "fxbit-set?",
      "fxcopy-bit",
      "let-syntax",
      "letrec-syntax",
      "open-output-file",
    ],
    ...["remove", "string-titlecase", "with-output-to-file"],
  ]);
});

test("the code of some golden program refers to each standard procedure", () => {
  const { variables } = loadLibraries(nodeFiles()).index;
  const used = new Set();
  for (const { file, options, status, stdout } of findGoldens("test/programs")) {
    if (status === 1 && stdout === "") continue; // It does not compile.
    const source = decodeSource(file, readFileSync(file));
    const around = { files: nodeFiles(), includePaths: [join(ROOT, "test/programs")], ...options };
    const { bindings } = expandSource(source, around);
    const referred = variablesIn(bindings.filter(({ standard }) => !standard));
    for (const { variable, standard } of bindings)
      if (standard && referred.has(variable)) used.add(variable.name);
  }
  const unused = REPORT_LIBRARIES.flatMap((library) => libraries[library])
    .filter(([, meaning]) => typeof meaning === "number" && !used.has(variables[meaning]))
    .map(([name]) => name);
  assert.equal(unused, []);
});

test.run();
