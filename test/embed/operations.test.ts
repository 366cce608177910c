// The operations of (schwa js), from Scheme. One program holds every case, and writes a line for each.
import assert from "node:assert/strict";
import { suite } from "uvu";
import { run } from "../../dist/host/index.js";
import { BUILDS, compileText, later, recorder } from "./support.js";

const PRELUDE = `(import (scheme base) (scheme write) (srfi 4) (srfi 69) (schwa js))
  (define (parse text) (js-invoke (js-global "JSON") "parse" text))
  (define (json value) (js-invoke (js-global "JSON") "stringify" value))
  (define (new name . arguments) (apply js-new (js-global name) arguments))
  (define (given name . arguments) (apply (js-global name) arguments))
  (define (same? a b) (js-invoke (js-global "Object") "is" a b))
  (define (collected iterate) (let ((items '())) (iterate (lambda (x) (set! items (cons x items)))) (reverse items)))
  (define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
  (define (try thunk) (write (guard (e ((error-object? e) (error-object-message e))) (thunk))) (newline))`;

const log: string[] = [];

function* counting() {
  try {
    for (let i = 0; ; i++) yield i;
  } finally {
    log.push("closed");
  }
}

const GLOBALS = {
  counting,
  takeLog: () => log.splice(0).join(),
  async *slowly() {
    for (const item of ["a", "b"]) yield later(item);
  },
  fillLater: async (bytes: Uint8Array) => void bytes.fill(await later(7)),
  fillAndThrow: (bytes: Uint8Array) => assert.fail(String(bytes.fill(5).length)),
  fillFirst: ([bytes]: Uint8Array[]) => void bytes.fill(3),
  fillAround: (bytes: Uint8Array, callback: () => void) => void (bytes.fill(1), callback()),
  transfer: (bytes: Uint8Array) => void structuredClone(bytes, { transfer: [bytes.buffer] }),
  withBuffer: (callback: (data: Buffer) => unknown) => callback(Buffer.from("hi")),
  comesBack: (callback: (array: unknown[]) => unknown, array = [1]) => callback(array) === array,
  ring: (ring: unknown[] = [0, [1]]) => (ring.push([ring]), ring),
  cyclic: (object = { self: null, twice: [] }) =>
    Object.assign(object, { self: object, again: object.twice }),
  hasGetter: () =>
    Object.defineProperty({}, "secret", { enumerable: true, get: () => assert.fail("called") }),
  isPlain: (object: object) => Object.getPrototypeOf(object) === Object.prototype && !("polluted" in {}),
};

/** By title: an expression, and what `write` prints for its value or for the message of its error. */
const CASES: Record<string, [string, string]> = {
  "a push reaches the original, whose copy stays as it was": [
    `(let* ((o (parse "{\\"a\\":[]}")) (a (js-ref o "a")))
       (js-invoke a "push" 1) (js-invoke a "push" 2) (list a (js-ref a "length") (js-ref a 1) (json o)))`,
    '(#() 2 2 "{\\"a\\":[1,2]}")',
  ],
  "a match has its index and groups": [
    `(let ((m (js-invoke (new "RegExp" "(?<x>c)") "exec" "abc"))) (list m (js-ref m "index") (js-ref m "groups" "x")))`,
    '(#("c" "c") 2 "c")',
  ],
  "a Buffer is a Buffer, in a callback too": [
    `(given "withBuffer" (lambda (data) (list data (js-invoke data "toString" "base64"))))`,
    '(#u8(104 105) "aGk=")',
  ],
  "a callback gives back the array that it got": [`(given "comesBack" (lambda (array) array))`, "#t"],
  "an awaited array stands for its original": [
    `(let ((a (parse "[1]"))) (same? a (js-await (js-invoke (js-global "Promise") "resolve" a))))`,
    "#t",
  ],
  "a typed array is refreshed after a call": [
    `(let ((a (new "Uint8Array" 16)) (b (new "Float64Array" 2)))
       (js-invoke (js-global "crypto") "getRandomValues" a) (js-invoke b "fill" 1.5)
       (list (equal? a (make-bytevector 16 0)) b))`,
    "(#f #f64(1.5 1.5))",
  ],
  "and after a promise, a failure, or a call with an array around it": [
    `(let ((a (new "Uint8Array" 1)) (b (new "Uint8Array" 1)) (c (new "Uint8Array" 1)))
       (js-await (given "fillLater" a)) (guard (e (#t #f)) (given "fillAndThrow" b)) (given "fillFirst" (vector c))
       (list a b c))`,
    "(#u8(7) #u8(5) #u8(3))",
  ],
  "a refresh loses no write of Scheme's, and no bytes of a transferred array": [
    `(let ((a (new "Uint8Array" 2)) (b (new "Uint8Array" (vector 1 2))))
       (given "fillAround" a (lambda () (bytevector-u8-set! a 0 9))) (given "transfer" b) (list a b))`,
    "(#u8(9 0) #u8(1 2))",
  ],
  "js-set! reaches the original": [
    `(let ((a (parse "[1,2]")) (b (new "Int16Array" 2))) (js-set! a 0 5) (js-set! b 1 -3) (list (json a) b))`,
    '("[5,2]" #s16(0 -3))',
  ],
  "js-set! refuses what Scheme has written over": [
    `(let ((a (parse "[1,2]"))) (vector-set! a 0 9) (js-set! a 0 5))`,
    '"js-set!: expected an array that Scheme has not written to, got"',
  ],
  "any write makes a plain copy": [
    `(let ((a (parse "[1,2]")) (s (parse "[\\"ab\\"]")) (n (parse "[[1],[2]]")) (b (new "Uint8Array" 11)) (f (parse "[{}]")))
       (vector-fill! a 0) (string-set! (vector-ref s 0) 0 #\\x) (vector-set! (vector-ref n 1) 0 9)
       (bytevector-u8-set! b 10 1) (vector-set! f 0 #f)
       (list (json (vector a s n f)) (js-invoke b "at" 10) (js-ref a 0) (js-ref n 1 0)))`,
    '("[[0,0],[\\"xb\\"],[[1],[9]],[false]]" 1 0 9)',
  ],
  "the length of a written copy is its own": [
    `(let ((a (parse "[1]"))) (js-invoke a "push" 2) (vector-set! a 0 9) (js-ref a "length"))`,
    "1",
  ],
  "a cycle stands for its original until any part of it is written": [
    `(let* ((ring (given "ring")) (back (vector-ref ring 2)) (before (same? ring (js-ref back 0))))
       (vector-set! (vector-ref ring 1) 0 9)
       (list before (js-invoke (vector ring back) "reduce" (lambda (a b) (js-ref b 0 1 0)))))`,
    "(#t 9)",
  ],
  "a path converts only its end": [
    `(let ((o (parse "{\\"a\\":[{\\"b\\":1}]}"))) (js-set! o "a" 0 'b 2) (js-ref o 'a 0 "b"))`,
    "2",
  ],
  "a path says where it broke off": [
    `(js-ref (parse "{\\"a\\":{}}") "a" "b" "c")`,
    '"TypeError: js-ref: a.b is undefined, so it has no c"',
  ],
  "iteration takes what for-of takes": [
    `(map (lambda (x) (collected (lambda (note) (js-for-each note x)))) (list (new "Map" #(#(1 2))) "a😀" '(1 b) #()))`,
    '((#(1 2)) ("a" "😀") (1 b) ())',
  ],
  "a jump or an error closes the iterator": [
    `(list (call/cc (lambda (k) (js-for-each (lambda (i) (when (= i 2) (k i))) (given "counting"))))
           (guard (e (#t e)) (js-for-each raise (given "counting"))) (given "takeLog"))`,
    '(2 0 "closed,closed")',
  ],
  "iteration may wait, on either side": [
    `(collected (lambda (note) (js-for-each (lambda (x) (note (js-await x))) (given "slowly"))))`,
    '("a" "b")',
  ],
  "what is not iterable is an error": [
    `(js-for-each write (js-object "a" 1))`,
    '"TypeError: js-for-each: #<js {a: 1}> is not iterable"',
  ],
  "a method has this": [
    `(let ((o (js-object "n" 4 "add" (js-method (lambda (this k) (+ k (js-ref this "n")))))))
       (list (js-invoke o "add" 1 "surplus") (js-ref o "add" "length")))`,
    "(5 1)",
  ],
  "deep conversion has the shapes of SRFI 180": [
    `(js->scheme (parse "{\\"a\\":[1,{\\"b\\":null},{},[]],\\"\\":false}"))`,
    "((a . #(1 ((b . null)) () #())) (|| . #f))",
  ],
  "and takes lists, symbols and ratios the other way": [
    `(json (scheme->js '((a 1 x) (b . 1/2) (c . null) (d ("k" . #\\v)) (e) (a . shadowed))))`,
    JSON.stringify('{"a":[1,"x"],"b":0.5,"c":null,"d":[["k","v"]],"e":{}}'),
  ],
  "__proto__ is a key like any other": [
    `(let ((o (scheme->js '((__proto__ (polluted . #t)))))) (list (given "isPlain" o) (js->scheme o)))`,
    "(#t ((__proto__ (polluted . #t))))",
  ],
  "deep conversion keeps cycles and sharing": [
    `(let* ((data (js->scheme (given "cyclic"))) (o (scheme->js data)))
       (list (eq? data (cdr (assq 'self data))) (eq? (cdr (assq 'twice data)) (cdr (assq 'again data)))
             (eq? o (js-ref o "self")) (same? (js-ref o "twice") (js-ref o "again"))))`,
    "(#t #t #t #t)",
  ],
  "and leaves a Date or a record as it is": [
    `(let ((data (vector (new "Date" 0) (make-point 1 2)))) (equal? data (js->scheme (scheme->js data))))`,
    "#t",
  ],
  "a circular list is an error": [
    `(let ((ring (list 1 2))) (set-cdr! (cdr ring) ring) (scheme->js ring))`,
    '"js: expected a list that is not circular, got"',
  ],
  "handles in JSON": [
    `(let ((table (make-hash-table))) (hash-table-set! table "k" '(null))
       (json (vector 3/2 'ok '("a" (b . 1)) '() #\\c (make-point 1 (make-point 'x #(2))) table)))`,
    JSON.stringify('[1.5,"ok",["a",["b",1]],[],"c",{"x":1,"y":{"x":"x","y":[2]}},{"k":["null"]}]'),
  ],
  "a cycle through handles is JSON's own error": [
    `(let ((p (make-point 1 2))) (set-point-y! p (list p)) (guard (e (#t (js-ref (js-error-value e) "name"))) (json p)))`,
    '"TypeError"',
  ],
  "JavaScript's values print": [
    `(list (parse "{\\"a\\":[1,\\"b\\"],\\"c\\":{\\"d\\":{\\"e\\":1}}}") (new "Date" 0) (new "Map" #(#(1 2))) (new "RangeError" "far")
           (js-ref (js-global "Math") "max") (given "hasGetter") (new "WeakMap") (js-ref (js-global "Symbol") "iterator"))`,
    '(#<js {a: [1, "b"], c: {d: {...}}}> #<js Date 1970-01-01T00:00:00.000Z> #<js Map {1 => 2}> #<js RangeError: far> ' +
      "#<js function max> #<js {secret: ...}> #<js WeakMap> #<js Symbol(Symbol.iterator)>)",
  ],
};

/** These would not end if each step looked at the whole array, or recurred in JavaScript. */
const LONG_CASES: typeof CASES = {
  "a loop over a long array takes time in proportion": [
    `(let ((a (js-invoke (new "Array" 300000) "fill" 0)))
       (do ((i 0 (+ i 1)) (sum 0 (+ sum (js-ref a i)))) ((= i (js-ref a "length")) sum) (js-set! a i 1)))`,
    "300000",
  ],
  "data may be deep": [
    `(let* ((deep (do ((i 0 (+ i 1)) (x 0 (list (cons 'next x)))) ((= i 100000) x)))) (equal? deep (js->scheme (scheme->js deep))))`,
    "#t",
  ],
};

for (const [name, options] of BUILDS) {
  const test = suite(`operations, ${name}`);
  const cases = Object.entries({ ...CASES, ...(!options.gcStress && LONG_CASES) });
  let lines: string[];

  test("the program runs", async () => {
    const source = [PRELUDE, ...cases.map(([, [expression]]) => `(try (lambda () ${expression}))`)].join(
      "\n",
    );
    const stdout = recorder();
    assert.equal(await run(compileText(source, options), { stdout, globals: GLOBALS }), 0);
    lines = stdout.text.split("\n");
  });
  cases.forEach(([title, [, expected]], i) => test(title, () => assert.equal(lines[i], expected)));
  test.run();
}
