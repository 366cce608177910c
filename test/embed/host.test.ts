// Loading modules, the ends of instances, folders in memory, and the size of the host.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import { instantiate, memoryFolder, run } from "../../dist/host/index.js";
import { folder, ROOT } from "../support/process.js";
import { assemble, CAT } from "../support/wat.js";
import { compileText, recorder, subject } from "./support.js";

const library = (body: string, exports = "") =>
  `(define-library (test) (import (scheme base) (schwa js)) (export ${exports}) (begin ${body}))`;

test("the host of a library is at most 15 KB gzipped, and no host makes code from text", () => {
  const script = (kind: string) => readFileSync(join(ROOT, `dist/assets/host-${kind}.js`), "utf8");
  assert.ok(gzipSync(script("library")).length <= 15_000);
  for (const kind of ["library", "scalar", "program"])
    assert.doesNotMatch(script(kind), /\beval\b|\bFunction\(/);
});

test("a module comes as bytes, a URL, a Response or a Module", async () => {
  const wasm = await subject();
  const server = createServer((request, response) =>
    request.url === "/a.wasm" ? response.end(wasm) : response.writeHead(404).end(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = new URL(`http://127.0.0.1:${server.address().port}/a.wasm`);
  const file = pathToFileURL(join(folder({ "a.wasm": wasm }), "a.wasm"));
  try {
    const buffer = Uint8Array.from(wasm).buffer;
    for (const source of [
      wasm,
      buffer,
      url,
      file,
      new Response(wasm),
      fetch(url),
      new WebAssembly.Module(wasm),
    ]) {
      assert.equal((await instantiate(source)).exports.answer, 42);
    }
    await assert.rejects(instantiate(new URL("b.wasm", url)), {
      name: "ModuleError",
      message: /b\.wasm.*404/,
    });
    await assert.rejects(instantiate(new URL("b.wasm", file)), {
      name: "ModuleError",
      message: /no such file/,
    });
  } finally {
    server.close();
    server.closeAllConnections();
  }
});

test("the wrong kind of module gets a plain message", async () => {
  await assert.rejects(instantiate(assemble(CAT)), {
    name: "ModuleError",
    message: /program, not a library/,
  });
  await assert.rejects(run(subject()), { name: "ModuleError", message: /library, not a program/ });
  await assert.rejects(instantiate(assemble(CAT, null)), /not built by Schwa/);
  await assert.rejects(instantiate(assemble(CAT, 200)), /newer Schwa/);
  await assert.rejects(instantiate(new Response("<!doctype html>")), /not a WebAssembly module/);
});

test("a library imports only WASI", async () => {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(await subject()));
  assert.deepEqual([...new Set(imports.map(({ module }) => module))], ["wasi_snapshot_preview1"]);
});

test("a library's body may wait, or fail", async () => {
  const wasm = await compileText(
    library(`(define __proto__ (+ 1 (js-await (js-global "input"))))`, "__proto__"),
  );
  const { exports } = await instantiate(wasm, { globals: { input: Promise.resolve(1) } });
  assert.deepEqual(Object.entries(exports), [["__proto__", 2]]);
  await assert.rejects(instantiate(wasm, { globals: { input: "a" } }), {
    name: "SchemeError",
    message: /^\+: /,
  });
});

test("what the heap has no room for is refused, and a full heap stops the instance", async () => {
  const stderr = recorder();
  const source = library("(define (hoard x) (hoard (cons x x))) (define (id x) x)", "hoard id");
  const { exports } = await instantiate(compileText(source, { maxHeap: 2 ** 24 }), { stderr });
  assert.throws(() => exports.id(new Uint8Array(2 ** 25)), /too large for Scheme's heap/);
  assert.throws(() => exports.id(new Array(2 ** 31)), /too large for Scheme's heap/);
  assert.equal(exports.id(1), 1);
  assert.throws(() => exports.hoard(0), { name: "SchemeError", message: /status 70/ });
  assert.match(stderr.text, /out of memory/);
});

test("a folder in memory is read, written and deleted from", async () => {
  const wasm = await compileText(`(import (scheme base) (scheme file) (scheme write))
    (define (try thunk) (guard (e ((file-error? e) 'refused)) (thunk) 'done))
    (call-with-output-file "new/out.txt"
      (lambda (port)
        (write-string (make-string 40000 #\\x) port)
        (write (call-with-input-file "./a/../a/in.txt" read-line) port)))
    (delete-file "old.txt")
    (write (map file-exists? '("a" "a/in.txt" "old.txt")))
    (write (map (lambda (path) (try (lambda () (open-output-file path)))) '("a" "../up" "a/in.txt/b")))
    (write (list (try (lambda () (open-input-file "none"))) (try (lambda () (delete-file "none")))))`);
  const [files, stdout] = [memoryFolder({ "a/in.txt": "é\n", "./old.txt": Uint8Array.of(1) }), recorder()];
  assert.equal(await run(wasm, { folders: { ".": files }, stdout }), 0);
  assert.equal(stdout.text, "(#t #t #f)(refused refused refused)(refused refused)");
  assert.deepEqual([...files.files.keys()], ["a/in.txt", "new/out.txt"]);
  assert.equal(Buffer.from(files.files.get("new/out.txt")).toString(), `${"x".repeat(40000)}"é"`);
  assert.throws(() => memoryFolder({ a: 1 }), TypeError);
});

test.run();
