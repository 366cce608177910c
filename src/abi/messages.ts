/**
 * The boundary between a module and a JavaScript host. It is part of the versioned ABI, and says nothing of
 * how objects are laid out.
 *
 * The two sides take turns with one message, so the boundary needs no imports. Scheme writes a message and
 * returns from `_start`, `_initialize` or `ENTER_EXPORT`; the host writes the next one over it and calls
 * `ENTER_EXPORT`. No wasm frame is left while JavaScript runs, so it may call again, or wait.
 *
 * A message is 32-bit words: the fields of `Field`, the numbers of the receiver's values that the sender has
 * dropped, and then its values. A number `n` is written as `2n`, except where a word is called raw.
 *
 * Version 2 adds what is marked (2). A host must not send that to a module of version 1.
 */

/** (2) Like the two below, it returns a word. An even one is a number, and stands for a `RETURN` of it. */
export const ENTER_EXPORT = "schwa_enter";

/**
 * (2) Short cuts for messages that hold only numbers and drop nothing. The first is a `CALL` or a `CALLBACK`
 * while no request is under way, and takes the kind, the subject, a count and `QUICK_ARGUMENTS` arguments.
 * The second is a `RETURN`, and takes the value.
 */
export const QUICK_CALL_EXPORT = "schwa_call";
export const QUICK_RETURN_EXPORT = "schwa_return";
export const QUICK_ARGUMENTS = 4;

/** Overflows the stack, and does no harm, if there may be too little of it left for `ENTER_EXPORT`. */
export const PROBE_EXPORT = "schwa_probe";

/** The raw word at this address is the address of the message. */
export const MESSAGE_POINTER = 8;

export const Field = {
  /** The words that there is room for. Only Scheme writes it. */
  ROOM: 0,
  KIND: 1,
  /** A number whose meaning depends on the kind. */
  SUBJECT: 2,
  DROPPED_COUNT: 3,
  VALUE_COUNT: 4,
  END: 5,
} as const;

/** The kinds of message, with their values. A failure is a thrown value, and its text or undefined. */
export const Message = {
  /**
   * Either way: the result of the innermost call, whose kind Scheme gives as the subject. A library's body
   * gives an array of names and values.
   */
  RETURN: 0,

  /** Either way: the arguments for the receiver's procedure or function whose number is the subject. */
  CALL: 1,

  // From the host.
  /** A failure of the innermost request. Without a text, it is a value that Scheme raised earlier. */
  THROW: 2,
  /** A value, or a failure, for the `AWAIT` of the same subject. */
  FULFILL: 3,
  REJECT: 4,
  /** Asks for room for as many words as the subject. The answer drops nothing, and may have less room. */
  GROW: 5,
  /** Asks for a full collection, and a `RETURN` that drops what it found dead. */
  COLLECT: 6,

  // From Scheme, in place of `RETURN`.
  /** The raised object, its text, a backtrace, its irritants, and any JavaScript exception behind it. */
  RAISE: 7,
  /** A continuation is leaving a callback. The jump goes on once the request around it has an answer. */
  ESCAPE: 8,
  /** A promise. The subject is the number of the waiting call, which its answer drops. */
  AWAIT: 9,

  // Requests from Scheme, with the operands of the procedures of `(schwa js)`. They are answered as its
  // `CALL` is, by `RETURN` or `THROW`.
  GLOBAL: 10,
  /** (2) These two may have several keys. */
  GET: 11,
  SET: 12,
  DELETE: 13,
  INVOKE: 14,
  NEW: 15,
  OBJECT: 16,
  TYPEOF: 17,
  INSTANCE_OF: 18,

  // (2) From the host.
  /** A `CALL` of a procedure that `(schwa js)` handed over, whose arrays cross as those of a request do. */
  CALLBACK: 19,
  /** A call with a handle and an `Aspect`, which gives that aspect of its value. */
  DESCRIBE: 20,

  // (2) More requests.
  /** An index into the manifest's `imports`, and the name of an export of that module. */
  IMPORT: 21,
  /**
   * An iterable. Gives a function for the next item or else itself, one that ends early, and whether to
   * await.
   */
  ITERATE: 22,
  /** A procedure. Gives a function that calls it with `this` first. */
  METHOD: 23,
  /**
   * These two turn data to and from its flat form. There an array is one that starts with `false`, and an
   * object is an array of `true` and its keys and values in turn.
   */
  FLATTEN: 24,
  UNFLATTEN: 25,
  /** A promise and a procedure. Gives a promise of what the procedure makes of the value. */
  THEN: 26,
  /** A value. Gives a short text for it. */
  PREVIEW: 27,
  /** A typed array, and the start and the end of some of its bytes. Gives those that it has. */
  BYTES: 28,
  /** Gives a promise if reading standard input would have to wait, for when it would not. */
  INPUT: 29,
  /** A `CALL` of one or two numbers that drops nothing, which a host can answer without reading any further. */
  SHORT_CALL: 30,
} as const;

/** What a handle can tell of its value. */
export const Aspect = {
  /** What `write` prints. */
  TEXT: 0,
  /** The nearest flonum to a ratio, and otherwise undefined. */
  NUMBER: 1,
  /** What stands for it in JSON, in flat form. */
  JSON: 2,
  /** An array of the items of a `SCHEME_SEQUENCE`. */
  ITEMS: 3,
} as const;

/**
 * A procedure's counts of arguments are the bits of a number. This one, its sign, stands for all the rest
 * too.
 */
export const LAST_COUNT_BIT = 30;

/** A value is an integer of 31 bits, written as any number is, or `2 * token + 1` and then these words. */
export const Token = {
  FALSE: 0,
  TRUE: 1,
  UNDEFINED: 2,
  NULL: 3,
  /** An `f64` in two raw words. */
  FLOAT: 4,
  /** A count, then the magnitude in as many raw words, least first. */
  POSITIVE: 5,
  NEGATIVE: 6,
  /** A count, then as many Unicode scalar values in raw words. */
  STRING: 7,
  /** An index into `ELEMENT_TYPES`, a count of bytes, and the bytes padded to a whole word. */
  BYTES: 8,
  /** A count, then as many values. */
  ARRAY: 9,
  /** The index in the message of an earlier `ARRAY`, which keeps sharing and cycles. */
  SAME_ARRAY: 10,
  /** The number that Scheme gave the value. */
  SCHEME_VALUE: 11,
  SCHEME_PROCEDURE: 12,
  /** The number that the host gave the value. */
  JS_VALUE: 13,
  JS_FUNCTION: 14,
  /**
   * From Scheme: an index into `ELEMENT_TYPES`, a count of bytes, the width of an image or 0, a raw address
   * and an offset. The bytes are at that offset from the raw word at that address, until Scheme next runs.
   */
  VIEW: 15,
  /**
   * (2) From the host: a new number for an array, and then its `ARRAY` or `BYTES`. It comes back as a
   * `JS_VALUE`.
   */
  COPY: 16,
  /** (2) A `SCHEME_VALUE` that has items: a list or a hash table. */
  SCHEME_SEQUENCE: 17,
  /** (2) A `SCHEME_PROCEDURE`, and then its counts of arguments. */
  SCHEME_FUNCTION: 18,
  /**
   * (2) From a scalar library, which keeps no values for the host: the text of one, or of a part of an error.
   * A count, then as many bytes of UTF-8, padded to a whole word.
   */
  SCHEME_TEXT: 19,
} as const;

/** In the order of the kinds of `(schwa internal numeric-vectors)`. */
export const ELEMENT_TYPES = [
  "Int8Array",
  "Uint8Array",
  "Int16Array",
  "Uint16Array",
  "Int32Array",
  "Uint32Array",
  "BigInt64Array",
  "BigUint64Array",
  "Float32Array",
  "Float64Array",
] as const;
