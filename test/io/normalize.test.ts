// Holds Unicode normalization to Node's, on the characters that both know.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadProperty } from "../../scripts/unicode-tables.js";
import { Random } from "../fuzz/random.js";
import { load, source } from "./program.js";

const FORMS = ["NFC", "NFD", "NFKC", "NFKD"];

test("each character that changes, alone and among marks, jamo and parts of others", async () => {
  const known = (await loadProperty<number[]>("Binary_Property/Assigned"))
    .map((code) => String.fromCodePoint(code))
    .filter((char) => !/\p{C}/u.test(char));
  const changing = known.filter((char) => char.normalize("NFKD") !== char);
  const marks = known.filter((char) => /\p{M}/u.test(char));
  const random = new Random(1);
  const piece = () =>
    random.pick([
      () => random.pick(changing),
      () => random.pick(changing).normalize("NFD").slice(0, 2).toWellFormed(),
      () => random.pick(marks),
      () => String.fromCodePoint(random.between(0x300, 0x345)),
      () => String.fromCodePoint(random.between(0x1100, 0x11c3)),
    ])();
  const lines = [
    ...changing.flatMap((char) => [char, char.normalize("NFD")]),
    ...random.several(5000, 5000, () => random.several(2, 8, piece).join("")),
  ];

  const run = await load("normalize.scm");
  const results = run({ stdin: source([lines.join("\n")]) }).stdout.split("\n");
  const wrong = lines.filter((line, i) =>
    FORMS.some((form, k) => results[4 * i + k] !== line.normalize(form)),
  );
  assert.equal(wrong.slice(0, 5), []);
});

test.run();
