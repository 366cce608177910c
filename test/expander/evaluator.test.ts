// Holds the expander of eval to the compiler's cases. The REPL's module runs them, so nothing is compiled.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertGolden, findGoldens } from "../support/golden.js";
import { ROOT, schwa } from "../support/process.js";
import { BAD_FORMS } from "./support.js";

const ABOUT_SYNTAX =
  /\/(forms|library-diamond|macro-.*|macros\/.*|procedural-.*|opt-assigned-globals|pitfall-(hygiene|macro|quasi).*)$/;
const ABOUT_CONTROL = /\/(control-(reentry|tail-contexts|wind-handlers)|pitfall-(reentry|wind|param).*)$/;

for (const golden of findGoldens("test/programs")) {
  if (!ABOUT_SYNTAX.test(golden.name) && !ABOUT_CONTROL.test(golden.name)) continue;
  test(`load ${golden.name}`, async () =>
    assertGolden(golden, await schwa(["repl", "-I", join(ROOT, "test/programs"), golden.file])));
}

test("eval says what is wrong with each bad form, before it runs any of it", async () => {
  const input = `
    (define (verdict id text)
      (let ((port (open-input-string (string-append "(lambda () " text " 0)"))))
        (display id)
        (display " ")
        (display (guard (e ((error-object? e) (error-object-message e))) (eval (read port)) "accepted"))
        (newline)))
    (verdict "sound" ${JSON.stringify(readFileSync(join(ROOT, "test/programs/demo/parts/body.scm"), "utf8"))})
    ${BAD_FORMS.map(({ id, text }) => `(verdict "${id}" ${JSON.stringify(text)})`).join("\n")}`;
  const { stdout, stderr } = await schwa(["repl"], { input });
  assert.is(stderr, "");
  assert.is(
    stdout,
    `sound accepted\n${BAD_FORMS.map(({ id, evalMessage }) => `${id} ${evalMessage}\n`).join("")}`,
  );
});

test.run();
