/**
 * Runs transformers while a program is compiled. Their code is expanded like any other, and is then interpreted by a
 * module that the package's build has compiled, with all the standard libraries in it.
 *
 *   module, wire    that module, and the messages to and from it
 *   code, handles   how code and syntax cross
 *   phases          what of the program runs first
 *   failures        what to say when a transformer fails
 *
 * rts/internal/evaluator/server.sld answers these requests, or else with (failed KIND SITE TEXT [HANDLE]):
 *
 *   (limit CALLS SECONDS PAIRS), (run CODE)    (done)
 *   (classify GLOBAL)                          (done KIND), or with a text for what is no transformer
 *   (transform GLOBAL FORM KEYWORD)            (output SYNTAX)
 *   (record-type OBJECT)                       (done NAME PARENT DETAILS), or (done) for anything else
 *   (collect)                                  (done LIVE-HANDLES)
 *
 * On the way it may ask (open HANDLE), (place HANDLE), (same-meaning? ID ID), and (look-up ID KEY) for the global that holds a
 * property, or without a key a compile-time value.
 */
import type { Datum } from "../base/datum.js";
import type { Files } from "../base/files.js";
import { MAX_MACRO_OUTPUT, MAX_TRANSFORMER_CALLS, MAX_TRANSFORMER_SECONDS } from "../base/limits.js";
import type { Span } from "../base/span.js";
import type { Evaluator, Transformer } from "../expander/context.js";
import { describePlace } from "../expander/macros/constants.js";
import { notATransformer } from "../expander/macros/macros.js";
import type { Identifier, Syntax } from "../expander/syntax/syntax.js";
import type { Core, Variable } from "../ir/core.js";
import { folderOf, joinPath } from "../libraries/paths.js";
import type { Program } from "../libraries/program.js";
import { CodeWriter } from "./code.js";
import { reportEnd, reportFailure, textOf, warnOfFailure, type Occasion } from "./failures.js";
import { Handles } from "./handles.js";
import { Ended, EvaluatorModule } from "./module.js";
import { Phases, type Task } from "./phases.js";
import { atomValue, datumOf, type Value } from "./wire.js";

/** What a step costs against the limit on all macros' work, beyond the syntax that crosses. */
const WORK_OF_STEP = 30;

/** With more handles than this, it is worth asking which are still in use. */
const FEW_HANDLES = 30_000;

export interface EvaluatorOptions {
  readonly files: Files;
  /** Whether the running program would be let read a file. */
  readonly mayRead?: (path: string) => boolean;
}

export class ModuleEvaluator implements Evaluator {
  private readonly handles: Handles;
  private readonly writer: CodeWriter;
  private readonly phases: Phases;
  private readonly module: EvaluatorModule;
  private mostHandles = FEW_HANDLES;
  /** What the request at hand is for. */
  private occasion: Occasion | undefined;

  constructor(
    private readonly program: Program,
    private readonly options: EvaluatorOptions,
  ) {
    this.handles = new Handles(program.cx);
    this.writer = new CodeWriter(program.cx, program.standard, this.handles);
    this.phases = new Phases(program, this.writer);
    this.module = new EvaluatorModule(options.files, {
      answer: (question) => this.answer(question),
      addObject: (datum) => {
        const { at } = this.occasion as Occasion;
        program.cx.objects.set(datum, (span = at.span) => this.recordType(datum, span));
      },
      read: (path) => this.read(path),
    });
    this.module.request(["limit", MAX_TRANSFORMER_CALLS, MAX_TRANSFORMER_SECONDS, MAX_MACRO_OUTPUT]);
  }

  define(variable: Variable, code: Core, keyword: Identifier, source: Syntax): void {
    this.perform(this.phases.plan({ variable, value: code }), { keyword, at: source });
  }

  transformerIn(variable: Variable, keyword: Identifier, source: Syntax): Transformer {
    const { cx } = this.program;
    const number = this.writer.numberOf(variable);
    const [, kind] = this.request(["classify", number], { keyword, at: source });
    if (kind !== "plain" && kind !== "variable" && kind !== "value")
      return notATransformer(cx, source, `\`${textOf(kind)}\``);

    const transform: Transformer["transform"] = (form, use, mark) => {
      const occasion = { keyword, at: form, use };
      cx.charge(WORK_OF_STEP, form);
      this.perform(this.phases.plan(), occasion);
      this.forgetHandles(occasion);
      const { handles } = this;
      handles.home = keyword;
      const [, output] = this.request(
        ["transform", number, handles.value(form, false), handles.value(keyword, true)],
        occasion,
      );
      return handles.readBack(output, form, use, mark);
    };
    return { kind, transform };
  }

  /** The program's own code has its effects when the program runs, so what it prints now is dropped. */
  private perform(tasks: readonly Task[], occasion: Occasion): void {
    for (const { code, ...reason } of tasks) this.request(["run", code], { ...occasion, ...reason });
  }

  private forgetHandles(occasion: Occasion): void {
    if (this.handles.size < this.mostHandles) return;
    const live = this.request(["collect"], occasion)[1] as Value[];
    this.handles.keepOnly(live);
    this.mostHandles = FEW_HANDLES + 2 * live.length;
  }

  private request(message: Value[], occasion: Occasion): Value[] {
    const { module, handles, writer, program } = this;
    this.occasion = occasion;
    module.isMuted = occasion.why !== undefined;
    let reply: Value[];
    try {
      reply = module.request(message);
    } catch (error) {
      if (!(error instanceof Ended)) throw error;
      return reportEnd(program.cx, occasion, error.isOutOfMemory);
    }
    if (reply[0] !== "failed") return reply;
    const [, kind, site, text, handle] = reply;
    const failure = {
      kind: typeof kind === "string" ? kind : module.refusal,
      site: typeof site === "number" ? writer.sites[site] : undefined,
      text: textOf(text),
      subject: typeof handle === "number" ? handles.at(handle).syntax : undefined,
    };
    if (!occasion.isGuess || failure.kind === "endless") return reportFailure(program.cx, occasion, failure);
    warnOfFailure(program.cx, occasion, failure);
    return reply;
  }

  private answer([question, ...operands]: Value[]): Value {
    const { handles, program } = this;
    const { cx } = program;
    if (question === "open") return handles.open(operands[0]);
    if (question === "place") return describePlace(handles.at(operands[0]).syntax.span).map(atomValue);
    const { span } = (this.occasion as Occasion).at;
    const [a, b] = operands.flatMap((operand) =>
      typeof operand === "object" && "value" in operand
        ? (handles.find(operand.value, span).syntax as Identifier)
        : [],
    );
    if (question === "same-meaning?") return cx.sameMeaning(a, b);
    const meaning = cx.resolve(a);
    const source =
      meaning?.kind === "macro" && typeof meaning.source === "object" ? meaning.source : undefined;
    const found = b
      ? meaning && cx.properties.find(meaning, a.scopes, cx.resolve(b))
      : source?.kind === "value" && source;
    return found ? this.writer.numberOf(found.variable) : false;
  }

  private recordType(datum: Datum, span: Span): Datum[] {
    const [, ...parts] = this.module.request(["record-type", { kind: "datum", datum }]);
    if (parts.length > 0) return parts.map(datumOf);
    const message = `a macro's output has a value that cannot be part of a program: ${textOf({ kind: "datum", datum })}`;
    return this.program.cx.fail("bad-macro-output", { span }, message, {
      hint: "it exists only while compiling: let the output hold code that makes it, or a name for it",
    });
  }

  /** As for `load`, a relative name is sought in the working directory, and then beside the use and the macro. */
  private read(path: string): Uint8Array | undefined {
    const { files, mayRead = () => true } = this.options;
    const { at, keyword } = this.occasion as Occasion;
    const folders = ["", ...[at, keyword].map(({ span }) => folderOf(span.source.name))];
    for (const candidate of folders.map((folder) => joinPath(folder, path)).filter(mayRead)) {
      const bytes = files.read(candidate);
      if (bytes !== undefined) return bytes;
    }
    return undefined;
  }
}
