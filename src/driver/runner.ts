/** Runs the passes of `passes.ts`, and after each one checks the program and lists it, if asked to. */
import { convertClosures } from "../closure/convert.js";
import type { Program } from "../ir/anf.js";
import { printAnf, printProcedures } from "../ir/print-anf.js";
import { verifyAnf, verifyProcedures, type Promises } from "../ir/verify.js";
import { undecided, type MachineProgram } from "../machine/program.js";
import type { CompileOptions } from "./options.js";
import { CLOSURE_CONVERSION, LOWERED_FORMS, type Pass } from "./passes.js";

export class PassRunner {
  /** For `--emit passes`. */
  readonly listings: string[] = [];
  private readonly language = new Set(LOWERED_FORMS);

  constructor(private readonly options: Pick<CompileOptions, "verify" | "emit" | "onProgress">) {}

  run<P extends Program | MachineProgram>(passes: readonly Pass<P>[], program: P): void {
    for (const pass of passes) {
      this.options.onProgress?.(pass.name);
      pass.run(program);
      this.after(pass, program);
    }
  }

  convertClosures(program: Program): MachineProgram {
    this.options.onProgress?.(CLOSURE_CONVERSION.name);
    const closed = undecided(convertClosures(program));
    this.after(CLOSURE_CONVERSION, closed);
    return closed;
  }

  after<P extends Program | MachineProgram>(
    { name, adds = [], drops = [], fault }: Omit<Pass<P>, "run">,
    program: P,
  ): void {
    const { language, options } = this;
    for (const form of adds) language.add(form);
    for (const form of drops) language.delete(form);
    if (options.emit === "passes")
      this.listings.push(
        `;;; After ${name}\n\n${"lambdas" in program ? printAnf(program) : printProcedures(program.procedures)}`,
      );
    if (!options.verify) return;
    const promises: Promises = {
      pass: name,
      language,
      fault: (node, where) => fault?.(node, where, program),
    };
    if ("lambdas" in program) verifyAnf(program, promises);
    else verifyProcedures(program.procedures, promises);
  }
}
