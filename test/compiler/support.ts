// Runs chosen passes on a small program, and prints one of its procedures.
import * as assert from "uvu/assert";
import { machinePassesFor, passesFor } from "../../dist/driver/passes.js";
import { PassRunner } from "../../dist/driver/runner.js";
import { printAnf, printProcedures } from "../../dist/ir/print-anf.js";
import { lowerProgram } from "../../dist/lower/program.js";
import { shake } from "../../dist/optimize/shake.js";
import { expand } from "../expander/support.js";

/** Defines `f` so that it stays a procedure, and calls it on what `read` gives unless told otherwise. */
export const withF = (params: string, body: string, before = "", call?: string) => `
  (import (scheme base) (scheme read) (scheme write) (only (schwa primitives) %noinline))
  ${before}
  (define f (%noinline (lambda (${params}) ${body})))
  (display ${call ?? `(f ${params.replace(/\S+/g, "(read)")})`})`;

export function lowered(source: string, ...passes) {
  const program = lowerProgram(expand(source, { internal: true }), "_start");
  for (const pass of passes) {
    pass(program, shake(program));
    new PassRunner({ verify: true }).after({ name: "a pass" }, program);
  }
  shake(program);
  return program;
}

export function optimized(source: string, runner = new PassRunner({ verify: true })) {
  const program = lowerProgram(expand(source, { internal: true }), "_start");
  runner.run(passesFor(2, program), program);
  return program;
}

export function fitted(source: string) {
  const runner = new PassRunner({ verify: true });
  const machine = runner.convertClosures(optimized(source, runner));
  runner.run(machinePassesFor(2, false), machine);
  return machine;
}

export const anfOf = ({ lambdas }, name = "f") =>
  printAnf({ lambdas: lambdas.filter((lambda) => lambda.name === name) });

export const codeOf = ({ procedures }, ...names: string[]) =>
  printProcedures(procedures.filter(({ name }) => names.includes(name)));

/** `expected` starts on a line of its own, and may be indented as a whole. */
export function assertListing(actual: string, expected: string) {
  const indent = /\n( *)/.exec(expected)[1];
  assert.fixture(actual.trim(), expected.replaceAll(`\n${indent}`, "\n").trim());
}
