// Runs chosen passes on a small program, and prints one of its procedures.
import * as assert from "uvu/assert";
import { convertClosures } from "../../dist/closure/convert.js";
import { passesFor } from "../../dist/driver/passes.js";
import { printAnf, printProcedures } from "../../dist/ir/print-anf.js";
import { verifyAnf, verifyProcedures } from "../../dist/ir/verify.js";
import { lowerProgram } from "../../dist/lower/program.js";
import { fitToMachine } from "../../dist/machine/program.js";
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
    verifyAnf(program, "a pass");
  }
  shake(program);
  return program;
}

export function optimized(source: string) {
  const program = lowerProgram(expand(source, { internal: true }), "_start");
  for (const { name, run } of passesFor(2, program)) {
    run(program);
    verifyAnf(program, name);
  }
  return program;
}

export function fitted(source: string) {
  const machine = fitToMachine(convertClosures(optimized(source)), { forSpeed: true, strip: false });
  verifyProcedures(machine.procedures, "fitting");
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
