/** The system interface. Each row calls a function of `wat/wasi.wat`, which says what its result means. */
import { primitive, type Row, type Representation } from "./primitive.js";
import { integers, T } from "./types.js";

/** Always a `write`, because the world outside may change between two calls. */
function systemCall<Name extends string>(
  name: Name,
  params: readonly Representation[],
  result: Row<string>["result"],
): Row<`%${Name}`> {
  const operands = params.map((_, index) => ` $${index}`).join("");
  const code = `(call $${name.replace(/!$/, "")}${operands})`;
  return primitive({ name: `%${name}`, params, result, effect: "write", heap: "raw", code });
}

export const WASI = [
  systemCall("fd-read", ["int", "value", "int", "int"], "int"),
  systemCall("fd-write", ["int", "value", "int", "int"], "int"),
  systemCall("fd-write-polling", ["int", "value", "int", "int"], "int"),
  { ...systemCall("fd-seek", ["int", "wide", "int"], "wide"), type: integers(-(2 ** 16), 2 ** 53) },
  systemCall("fd-ready?", ["int"], "bool"),
  { ...systemCall("fd-close", ["int"], "int"), code: "(call $fd_close $0)" },
  // A `read`, so that a standard port that nothing uses can be dropped.
  { ...systemCall("fd-terminal?", ["int"], "bool"), effect: "read" },
  systemCall("fd-directory?", ["int"], "bool"),

  // These are in `wat/poll.wat`.
  systemCall("poll-size", ["int"], "int"),
  systemCall("subscribe-to-input!", ["value", "int", "int"], "none"),
  systemCall("subscribe-to-clock!", ["value", "int", "int"], "none"),
  systemCall("poll!", ["value", "int"], "int"),

  systemCall("preopen-name-length", ["int"], "int"),
  systemCall("preopen-name!", ["int", "value"], "int"),
  systemCall("path-open", ["int", "value", "int"], "int"),
  systemCall("path-open-with", ["int", "value", "int", "wide", "int"], "int"),
  systemCall("path-status", ["int", "value"], "int"),
  systemCall("path-unlink", ["int", "value"], "int"),

  systemCall("arguments-size", [], "int"),
  systemCall("arguments!", ["value"], "int"),
  systemCall("environment-size", [], "int"),
  systemCall("environment!", ["value"], "int"),

  systemCall("seconds-since-1970", [], "float"),
  { ...systemCall("elapsed-microseconds", [], "wide"), type: integers(0, 2 ** 64 / 1000) },
  { ...systemCall("entropy", [], "wide"), type: integers(0, 2 ** 32 - 1) },
  { ...systemCall("exit", ["int"], "none"), type: T.NOTHING },
] as const;
