// How a program meets the system: short reads and writes, terminals, failures, paths and the ways to end.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SystemError } from "../../dist/host/index.js";
import { read } from "../../dist/index.js";
import { load, sink, source } from "./program.js";

let run;
test.before(async () => {
  run = await load("scenes.scm");
});

const byteByByte = (bytes) => source([...Buffer.from(bytes)].map((byte) => [byte]));
const ok = (stdout) => ({ status: 0, stdout, stderr: "" });
const raise = (code) => () => {
  throw new SystemError(code);
};
const failing = (code) => ({ type: () => "other", write: raise(code), read: raise(code) });
const holding = (file) => [[".", { open: () => file }]];

test("input is the same however it is cut up", () => {
  const text = "\ufeffa😀\r\n2.5|53 é\r\rb";
  for (const cut of [byteByByte, (whole) => source([whole])]) {
    assert.equal(run({ args: ["chars"], stdin: cut(text) }), ok(String.raw`"a😀\r\n2.5|53 é\r\rb"`));
    assert.equal(run({ args: ["lines"], stdin: cut(text) }), ok(`("a😀" "2.5|53 é" "" "b")`));
    assert.equal(run({ args: ["data"], stdin: cut(text) }), ok(`(|a😀| 2.5 |é| b)`));
    assert.equal(run({ args: ["bytes"], stdin: cut(text) }), ok(text));
  }
});

test("any bytes decode as TextDecoder decodes them", () => {
  const byte = fc.constantFrom(...Buffer.from("41808f909fa0bbbfc1c2dfe0e1edeff0f1f4f5ff", "hex"));
  const agrees = (bytes, cut) => {
    const { stdout } = run({ args: ["chars"], stdin: cut ? byteByByte(bytes) : source([bytes]) });
    return read(stdout)[0].text === new TextDecoder().decode(Buffer.from(bytes));
  };
  fc.assert(fc.property(fc.array(byte, { maxLength: 300, size: "max" }), fc.boolean(), agrees), { seed: 1 });
});

test("a write that the system takes in part is continued", () => {
  assert.equal(run({ args: ["lines"], stdin: source(["añb"]), stdout: sink(1) }), ok(`("añb")`));
});

function dialog(type) {
  const events = [];
  const log = (name) => ({
    type: () => type,
    write(bytes) {
      events.push(`${name} ${Buffer.from(bytes)}`);
      return bytes.length;
    },
  });
  const keyboard = source(["Ada\r"], type);
  const stdin = { ...keyboard, read: (into) => (events.push("in"), keyboard.read(into)) };
  run({ args: ["dialog"], stdin, stdout: log("out"), stderr: log("err") });
  return events;
}

test("a terminal gets each line, and what is pending before a read or an error", () => {
  assert.equal(dialog("terminal"), [
    "out one two\n",
    "out name? ",
    "in",
    "out Ada",
    "err oops",
    "out !\n",
    "out end",
  ]);
});

test("other output waits for a read, an error or the end", () => {
  assert.equal(dialog("file"), ["out one two\nname? ", "in", "out Ada", "err oops", "out !\nend"]);
});

test("an end of file that was peeked at is read once, and a terminal goes on after it", () => {
  const stdin = source(["", "a"], "terminal");
  assert.equal(run({ args: ["after-eof"], stdin }), ok(String.raw`(#<eof> #<eof> #\a)`));
});

test("a closed pipe ends the program quietly", () => {
  const { status, stderr } = run({ args: ["flood"], stdout: failing("EPIPE") });
  assert.equal([status, stderr], [141, ""]);
});

test("a failed write is an error, at the final flush too", () => {
  for (const args of [["flood"], ["lines"], ["unclosed", "exit"]]) {
    const { status, stderr } = run({ args, stdout: failing("ENOSPC"), folders: holding(sink()) });
    assert.is(status, 70);
    assert.match(stderr, `error: no space left on device: "standard output"`);
  }
  const unclosed = run({ args: ["unclosed", "return"], folders: holding(failing("EIO")) });
  assert.equal(unclosed, { status: 70, stdout: "after", stderr: `error: cannot write to "log"\n` });
  const caught = run({ args: ["caught-write"], stdout: failing("ENOSPC") });
  assert.equal([caught.status, caught.stderr], [0, `"no space left on device:"`]);
});

test("a failed read is an error", () => {
  assert.match(
    run({ args: ["lines"], stdin: failing("EIO") }).stderr,
    `input/output error: "standard input"`,
  );
});

test("a read error names its line, however much came before", () => {
  const stdin = source(["datum\n".repeat(10000) + ")"]);
  assert.match(run({ args: ["data"], stdin }).stderr, "read: standard input, line 10001: unexpected )");
});

test("an open file is flushed however the program ends", () => {
  for (const [ending, status, output, stdout] of [
    ["return", 0, "after"],
    ["exit", 0, "after"],
    ["emergency-exit", 0, ""],
    ["error", 70, ""],
    ["flood", 141, undefined, failing("EPIPE")],
  ]) {
    const log = sink();
    const result = run({ args: ["unclosed", ending], folders: holding(log), stdout });
    assert.equal([result.status, result.stdout, log.text()], [status, output, "kept"], ending);
  }
});

test("exit translates its argument", () => {
  const statuses = ["#t", "#f", "0", "7", "-1", "oops"].map((value) => run({ args: ["exit", value] }).status);
  assert.equal(statuses, [0, 1, 0, 7, 255, 1]);
});

test("an uncaught error shows its irritants, cut short if need be", () => {
  const headline = (call) => /error: (.*)/.exec(run({ args: ["error", call] }).stderr)[1];
  const irritants = String.raw`a -12 2.5 "q\"\n" #\a #\space #\x1b (1 (2) . 3) #(#t #f ()) #u8(1 2)`;
  assert.is(headline(`("no: " ${irritants})`), `no:  ${irritants}`);
  assert.is(headline(`(oops "why")`), `oops "why"`);
  assert.match(headline(`("m" #0=(1 . #0#) next)`), /^m \((1 ){100,200}\.\.\.\) next$/);
  assert.match(headline(`("m" #0=#(#0#))`), /^m (#\(){100,200}\.\.\.\)+$/);
  assert.match(headline(`("m" "${"x".repeat(9999)}")`), /^m "x{200,400}\.\.\."$/);
  assert.match(headline(`("m" ${"irritant ".repeat(9999)})`), /^m( irritant){500,700} \.\.\.$/);
});

/** Which of the folders is asked about a path, and for what. */
function resolve(names, path, backslashes = false) {
  let asked = "nowhere";
  const folder = (name) => ({
    backslashes,
    status: (rest) => ((asked = `${name} ${rest}`), raise("ENOENT")()),
  });
  assert.equal(
    run({ args: ["exists", path], folders: names.map((name) => [name, folder(name)]) }),
    ok("(#f)"),
  );
  return asked;
}

test("a path goes to the folder with the longest matching name", () => {
  assert.is(resolve([".", "/"], "a/b"), ". a/b");
  assert.is(resolve([".", "/"], "../a"), ". ../a");
  assert.is(resolve([".", "/"], "/a/b"), "/ a/b");
  assert.is(resolve(["/"], "./a"), "/ a");
  assert.is(resolve(["."], "/a"), "nowhere");
  assert.is(resolve(["./a/b/", "a", "."], "a//./b/c"), "./a/b/ c");
  assert.is(resolve([".", "a"], "ab/c"), ". ab/c");
  assert.is(resolve(["/", "/a"], "/a"), "/a .");
  assert.is(resolve(["a"], "b"), "nowhere");
});

test("a backslash separates folders on Windows, and only there", () => {
  assert.is(resolve([".", "data"], "data\\a\\b", true), "data a\\b");
  assert.is(resolve(["data/in"], ".\\data\\in/a", true), "data/in a");
  assert.is(resolve(["C:\\data"], "C:/data/a", true), "C:\\data a");
  assert.is(resolve(["data"], "\\data\\a", true), "nowhere");
  assert.is(resolve([".", "data"], "data\\a"), ". data\\a");
});

test("the names of variables ignore case on Windows, and only there", () => {
  const args = ["variables", "PATH", "Path", "PATHS"];
  assert.equal(run({ args, env: { Path: "a", OS: "Windows_NT" } }), ok(`("a" "a" #f)`));
  assert.equal(run({ args, env: { Path: "a" } }), ok(`(#f "a" #f)`));
});

test("arguments and environment arrive whole", () => {
  const result = run({ args: ["world", "", "a b", "é"], env: { A: "1=2", EMPTY: "", Ñ: "ü" } });
  assert.equal(result, ok(`(("" "a b" "é") (("A" . "1=2") ("EMPTY" . "") ("Ñ" . "ü")))`));
});

test.run();
