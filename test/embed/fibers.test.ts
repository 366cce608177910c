// Fibers on JavaScript's event loop, in a library and in a program.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { suite, test } from "uvu";
import { instantiate } from "../../dist/host/index.js";
import { folder, schwa } from "../support/process.js";
import { BUILDS, compileText, later } from "./support.js";

for (const [name, options] of BUILDS) {
  const test = suite(`fibers in a library, ${name}`);
  let scheme;
  test.before(async () => {
    const source = readFileSync(new URL("fibers.sld", import.meta.url), "utf8");
    scheme = (await instantiate(await compileText(source, { filename: "fibers.sld", ...options }))).exports;
  });

  test("a call whose fibers need nothing outside gives a plain result, however long it takes", () => {
    const count = options.gcStress ? 2000 : 1_000_000;
    assert.deepEqual([scheme.sum(10), scheme.sum(count)], [45, (count * (count - 1)) / 2]);
  });

  test("calls that sleep overlap, and each gets its own result", async () => {
    const order = [];
    await Promise.all(
      [0.3, 0.01, 0.15].map(async (seconds) => order.push([seconds, await scheme.nap(seconds)])),
    );
    assert.deepEqual(order.flat(), [0.01, 0.01, 0.15, 0.15, 0.3, 0.3]);
  });

  test("one call wakes another", async () => {
    const waiting = [scheme.get(), scheme.get()];
    assert.deepEqual([scheme.put("a"), scheme.put("b")], [undefined, undefined]);
    assert.deepEqual(await Promise.all(waiting), ["a", "b"]);
  });

  test("a fiber outlives the call that spawned it", async () => {
    assert.equal(await new Promise((resolve) => scheme.spawn(() => resolve("ran"))), "ran");
  });

  test("a fiber that awaits blocks no other, and gets a rejection as an error", async () => {
    const rejected = Promise.reject(new Error("refused"));
    for (const promise of [later("slow", 100), rejected]) scheme.relay(promise);
    rejected.catch(() => {});
    assert.deepEqual([await scheme.get(), await scheme.get()], ["refused", "slow"]);
  });

  test("a callback may block, and wake the call beneath it", async () => {
    const result = scheme.across(() => {
      scheme.put("from inside");
      assert.equal(scheme.sum(4), 6);
    });
    assert.equal(result, "from inside");
  });

  test("busy fibers let the event loop turn", async () => {
    let [done, turns] = [false, 0];
    scheme["busy-until"](() => (turns++, done));
    await later(0, 50);
    done = true;
    assert.ok(turns > 0);
  });

  test.run();
}

const SOURCE = `(import (scheme base) (scheme write) (scheme process-context) (schwa js) (schwa fibers))
(define (after ms) (js-await (js-new (js-global "Promise") (lambda (resolve _) ((js-global "setTimeout") resolve ms)))))
(define (forever thunk) (spawn-fiber (lambda () (do () (#f) (thunk)))))
(define channel (make-channel))
(case (string->symbol (cadr (command-line)))
  ((ends) (forever (lambda () (sleep 1000))) (forever (lambda () (sleep 0))) (forever (lambda () (after 1))) (sleep 0.05))
  ((event) ((js-global "setTimeout") (lambda () (put-message channel "event ")) 20)
           (forever (lambda () (sleep 0)))
           (display (get-message channel)))
  ((late) ((js-global "setTimeout") (lambda () (spawn-fiber (lambda () (sleep 0.01) (display " late")))) 20))
  ((exit) (forever (lambda () (sleep 0.01) (exit 3))) (sleep 1000))
  ((stuck) (guard (e (#t (display "caught "))) (get-message channel))
           (forever (lambda () (get-message channel)))
           (get-message channel)))
(display "end")`;

let cwd: string;
test.before(async () => void (cwd = folder({ "main.wasm": await compileText(SOURCE) })));
const command = (scene: string) => schwa(["run", "main.wasm", "--", scene], { cwd, seconds: 30 });

test("a program's fibers end with its top level, but a later callback may spawn more", async () => {
  assert.deepEqual(await command("ends"), { status: 0, stdout: "end", stderr: "" });
  assert.deepEqual(await command("late"), { status: 0, stdout: "end late", stderr: "" });
  assert.deepEqual(await command("exit"), { status: 3, stdout: "", stderr: "" });
});

test("a callback wakes the top level", async () => {
  assert.deepEqual(await command("event"), { status: 0, stdout: "event end", stderr: "" });
});

test("a deadlock is an error once the event loop has run dry", async () => {
  const { status, stdout, stderr } = await command("stuck");
  assert.deepEqual([status, stdout], [70, "caught "]);
  assert.match(
    stderr,
    /^test.scm:14:12: error: deadlock: [^]*another fiber is blocked\n {2}in lambda, test.scm:13:32/,
  );
});

test.run();
