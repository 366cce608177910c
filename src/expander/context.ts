/**
 * The state of one expansion: its bindings, its limits and its errors. Around it:
 *
 *   syntax/   syntax objects, their scopes, and taking forms apart
 *   macros/   `syntax-rules`, procedural macros, and the patterns and templates that they share
 *   forms/    the core forms, bodies and top levels
 *   hints/    what to say about an unbound name
 */
import type { Datum } from "../base/datum.js";
import type { Report } from "../base/diagnostics.js";
import { MAX_EXPANSION_NESTING, MAX_EXPANSION_WORK, MAX_MACRO_STEPS } from "../base/limits.js";
import type { Span } from "../base/span.js";
import type { Core, Variable } from "../ir/core.js";
import type { KnownName } from "../ir/known.js";
import { SyntaxConstants } from "./macros/constants.js";
import { Properties } from "./macros/properties.js";
import type { CoreFormName, LinkedForm } from "./syntax/core-forms.js";
import { Entries } from "./syntax/entries.js";
import { MixedSteps } from "./syntax/mixed.js";
import { isSubset, newest, NO_SCOPES, only, union, type Scope, type ScopeSet } from "./syntax/scopes.js";
import { quoted } from "./syntax/show.js";
import {
  addScopes,
  car,
  isIdentifier,
  isPair,
  toDatum,
  type Entry,
  type Identifier,
  type Macro,
  type MacroUse,
  type Meaning,
  type Name,
  type Node,
  type Procedural,
  type Region,
  type Syntax,
} from "./syntax/syntax.js";

/** Abandons a form whose error has been recorded. Expansion goes on with the next. */
export class BadForm extends Error {}

/** Abandons the whole expansion, whose error has been recorded. */
export class Abandoned extends Error {}

/** Ends a trial that has come to a procedural macro, which must not run twice. */
export class Undecided extends Error {}

export type Details = Pick<Report, "notes" | "hint">;

export interface Problem {
  readonly severity: "error" | "warning";
  readonly report: Report;
  /** The outermost call around it of a name that nothing defines, which may have been meant as a macro. */
  readonly unknownCall?: Identifier | undefined;
}

/** What the expansion of forms needs from the libraries and files around it. */
export interface Surroundings {
  readonly features: readonly string[];
  hasLibrary(name: Syntax): boolean;
  /** The forms of the files that an `include` form names. */
  include(form: Syntax, foldCase: boolean): Syntax[];
  /** A standard procedure that the expansion of the form `at` calls. */
  known(name: KnownName, at: Syntax): Variable;
  linked(form: LinkedForm): Variable;
  /** Whether the program has imported a library of R6RS, whose `define` may leave out the value. */
  importsR6rs(): boolean;
  /** The value that a variable of a prebuilt library is defined as. */
  standardDefinition(variable: Variable): Core | undefined;
  /** The standard libraries that export a name. */
  exporters(name: string): { library: string; meaning: Meaning }[];
  /** Where the code of transformers runs. It is started at the first call. */
  evaluator(at: Syntax): Evaluator;
}

export interface Evaluator {
  /** Runs the code of `source`, which defines something for `keyword`, and keeps its value in the variable. */
  define(variable: Variable, code: Core, keyword: Identifier, source: Syntax): void;
  /** The transformer that such a variable holds. */
  transformerIn(variable: Variable, keyword: Identifier, source: Syntax): Transformer;
}

export type Transformer = Pick<Procedural, "kind"> & Pick<Macro, "transform">;

/** Is told what each identifier comes to, for an editor. */
export interface Observer {
  bound(id: Identifier, meaning: Meaning): void;
  used?(id: Identifier, meaning: Meaning | undefined): void;
  /** An `import` or an `export` gives a binding another name. */
  renamed?(id: Identifier, meaning: Meaning): void;
  /** A form is about to be expanded. `head` is the meaning of the identifier that it is, or that it starts with. */
  entered?(form: Syntax, head: Meaning | undefined): void;
  rewrote?(form: Syntax, output: Syntax, use: MacroUse): void;
}

const MAX_ERRORS = 50;
const MAX_USES_SHOWN = 4;

export const newRegion = (): Region => ({ names: [], useSites: NO_SCOPES });

export abstract class Context {
  readonly problems: Problem[] = [];
  errorCount = 0;
  observer: Observer | undefined;
  /** Whether to go on past any mistake that it can, since the code is still being written. */
  isLenient = false;
  /** Whether the code being expanded is a standard library's. */
  standard = false;
  region = newRegion();
  /** The number of the top-level form being expanded. */
  time = 0;
  formCount = 0;
  /** The macro use that made the form being expanded. */
  use: MacroUse | undefined;
  nesting = 0;
  protected unknownCall: Identifier | undefined;
  /** Whether the code being expanded is a transformer's, and so runs while compiling. */
  inTransformer = false;
  /** The first scope made inside the innermost transformer or top-level form. Its templates shed those. */
  firstInnerScope: Scope = 0;
  /** Whether a body is being scanned only to see how it ends. */
  isTrial = false;
  readonly constants = new SyntaxConstants(this);
  readonly mixed = new MixedSteps();
  readonly properties = new Properties();
  /**
   * The constants that stand for procedures, records and the like in a transformer's output. Other transformers' code
   * gets the object itself. For the program's own code, each gives the operands with which `extend-record-type`
   * makes it again, or fails at a place if it is no record type.
   */
  readonly objects = new Map<Datum, (at: Span | undefined) => Datum[]>();
  /** The last local binding of each name, which outlasts its region, for a hint. */
  readonly latestLocals = new Map<Name, Entry>();
  private work = 0;
  private scopeCount = 0;
  private readonly data = new Map<Node, Datum>();

  constructor(readonly surroundings: Surroundings) {}

  /** Expands an expression. After an error it gives a placeholder. */
  abstract expand(syntax: Syntax): Core;

  newScope(): ScopeSet {
    return only(2 * this.scopeCount++);
  }

  private newMark(): ScopeSet {
    return only(2 * this.scopeCount++ + 1);
  }

  /** Runs `body` on code that runs apart from any around it: a top-level form, or a transformer. */
  apart<T>(inTransformer: boolean, body: () => T): T {
    const outer = { inTransformer: this.inTransformer, firstInnerScope: this.firstInnerScope };
    this.inTransformer = inTransformer;
    this.firstInnerScope = 2 * this.scopeCount;
    try {
      return body();
    } finally {
      Object.assign(this, outer);
    }
  }

  datum(syntax: Syntax): Datum {
    return toDatum(syntax.node, this.data);
  }

  /** Runs `body` in a region of its own, whose bindings end with it. */
  inRegion<T>(body: (scope: ScopeSet) => T): T {
    const outer = this.enterRegion();
    try {
      return body(this.newScope());
    } finally {
      this.leaveRegion(outer);
    }
  }

  /** Gives the region around the new one, which `leaveRegion` takes. */
  enterRegion(): Region {
    const outer = this.region;
    this.region = newRegion();
    return outer;
  }

  leaveRegion(outer: Region): void {
    for (const name of this.region.names) name.locals.pop();
    this.region = outer;
  }

  entry({ scopes, span }: Identifier, meaning: Meaning): Entry {
    return { scopes, meaning, region: this.region, span, time: this.time };
  }

  bind(id: Identifier, meaning: Meaning): void {
    const entry = this.entry(id, meaning);
    this.observer?.bound(id, meaning);
    const [earlier] = this.mixed.namesFor(id).map((name) => {
      const { locals } = name;
      if (locals.at(-1)?.all[0].region !== this.region) {
        locals.push(new Entries());
        this.region.names.push(name);
      }
      const entries = locals[locals.length - 1];
      const same = entries.exactly(id.scopes).at(-1);
      entries.add(entry);
      return same;
    });
    this.latestLocals.set(id.node, entry);
    if (earlier === undefined) return;
    this.error("duplicate-binding", id, `${quoted(id)} is bound twice in the same place`, {
      notes: [{ span: earlier.span, message: "it was first bound here" }],
      hint: "rename one of the two",
    });
  }

  bindVariable(id: Identifier): Variable {
    const variable = { name: id.node.text };
    this.bind(id, { kind: "variable", variable });
    return variable;
  }

  resolve(id: Identifier): Meaning | undefined {
    return (this.entryOf(id) ?? id.node.namespace.imports.get(id.node.text))?.meaning;
  }

  /** The binding that an identifier refers to, unless that is an import. */
  entryOf(id: Identifier): Entry | undefined {
    const [own, other] = [this.entryInNamespace(id), this.mixed.find(id)];
    return other !== undefined && (own === undefined || newest(other.scopes) > newest(own.scopes))
      ? other
      : own;
  }

  /**
   * The binding whose scopes are the largest subset of the identifier's. An inner
   * region has a scope that the outer ones lack, so the search stops at the first region with a candidate.
   */
  private entryInNamespace({ node, scopes }: Identifier): Entry | undefined {
    let best: Entry | undefined;
    for (let i = node.locals.length - 1; i >= 0 && best === undefined; i--) {
      for (const entry of node.locals[i].candidates(scopes)) {
        if (!isSubset(entry.scopes, scopes)) continue;
        if (best === undefined || isSubset(best.scopes, entry.scopes)) best = entry;
      }
    }
    if (best !== undefined) return best;

    // A top level may define a name many times. The last one so far counts, or else the first to come.
    for (const entry of node.definitions.candidates(scopes)) {
      if (!isSubset(entry.scopes, scopes)) continue;
      if (best !== undefined && !isSubset(best.scopes, entry.scopes)) continue;
      if (best === undefined || entry.time <= this.time || !isSubset(entry.scopes, best.scopes)) best = entry;
    }
    if (best !== undefined && best.time > this.time && node.namespace.kind === "script") {
      // As in a REPL, a standard keyword holds until it is redefined, and so does a name that becomes one.
      const imported = node.namespace.imports.get(node.text);
      const standard = imported?.yields ? undefined : imported?.meaning;
      const bothVariables =
        standard?.kind === "variable" && best.meaning.kind === "variable" && !best.imported;
      if (standard !== undefined && !bothVariables) return undefined;
    }
    return best;
  }

  /** What an identifier means to the top-level form of this number. */
  resolveAt(id: Identifier, time: number): Meaning | undefined {
    const now = this.time;
    this.time = time;
    const meaning = this.resolve(id);
    this.time = now;
    return meaning;
  }

  /** Whether two identifiers refer to the same thing, as a literal of a pattern must. */
  sameMeaning(a: Identifier, b: Identifier): boolean {
    const meaning = this.resolve(a);
    return meaning === this.resolve(b) && (meaning !== undefined || a.node.text === b.node.text);
  }

  /** Whether this is a certain core keyword, or is spelled like it and not bound at all. */
  isKeyword(syntax: Syntax, name: CoreFormName): boolean {
    if (!isIdentifier(syntax)) return false;
    const meaning = this.resolve(syntax);
    return meaning === undefined
      ? syntax.node.text === name
      : meaning.kind === "form" && meaning.name === name;
  }

  /** What the identifier that starts a form means. */
  headMeaning(form: Syntax): Meaning | undefined {
    if (!isPair(form)) return undefined;
    const head = car(form);
    return isIdentifier(head) ? this.resolve(head) : undefined;
  }

  /** Takes one step of expansion. */
  applyMacro(macro: Macro, form: Syntax, keyword = isPair(form) ? form.node.car : form): Syntax {
    const name = isIdentifier(keyword) ? keyword.node.text : "";
    const use = { macro, name, span: form.span, parent: form.use, depth: (form.use?.depth ?? 0) + 1 };
    if (use.depth > MAX_MACRO_STEPS) this.exceeded(form, `took more than ${MAX_MACRO_STEPS} steps`);
    let input = form;
    // In any inner region, the region's own scope already tells the use from the macro's templates.
    if (macro.region === this.region) {
      const useSite = this.newScope();
      this.region.useSites = union(this.region.useSites, useSite);
      input = addScopes(form, useSite);
    }
    this.observer?.entered?.(form, isPair(form) ? this.headMeaning(form) : macro);
    const output = macro.transform(input, use, this.newMark());
    this.observer?.rewrote?.(form, output, use);
    return output;
  }

  /** Raises the limit on work, to keep it in proportion to the source. */
  allow(work: number): void {
    this.work -= work;
  }

  charge(work: number, form: Syntax): void {
    this.work += work;
    if (this.work > MAX_EXPANSION_WORK) this.exceeded(form, "made too much code");
  }

  descend(form: Syntax): void {
    if (++this.nesting > MAX_EXPANSION_NESTING) {
      this.exceeded(form, `is nested more than ${MAX_EXPANSION_NESTING} deep`);
    }
    this.charge(1, form);
  }

  /** Blames a limit on the use of a macro that the user wrote. */
  exceeded(form: Syntax, what: string): never {
    let culprit: MacroUse | undefined;
    let outermost: MacroUse | undefined;
    for (let use = form.use ?? this.use; use !== undefined; use = use.parent) {
      if (!use.macro.standard) culprit ??= use;
      outermost = use;
    }
    const hint = culprit
      ? "a recursive macro needs a rule that ends the recursion, and each step must come closer to it"
      : "split it into smaller procedures";
    culprit ??= outermost;
    const report: Report = {
      code: "expansion-limit",
      span: (outermost ?? form).span,
      message: `the expansion of ${culprit === undefined ? "this form" : `\`${culprit.name}\``} ${what}`,
      hint,
    };
    this.record("error", report);
    throw new Abandoned();
  }

  record(severity: Problem["severity"], report: Report): void {
    this.problems.push({ severity, report, unknownCall: this.unknownCall });
    if (severity === "error" && ++this.errorCount % MAX_ERRORS === 0 && !this.isLenient)
      throw new Abandoned();
  }

  report(
    severity: Problem["severity"],
    code: string,
    at: Place,
    message: string,
    details: Details = {},
  ): void {
    const notes = [...(details.notes ?? []), ...useNotes(at.use ?? this.use, at.span)];
    this.record(severity, { code, span: at.span, message, ...details, ...(notes.length > 0 && { notes }) });
  }

  error(code: string, at: Place, message: string, details?: Details): void {
    this.report("error", code, at, message, details);
  }

  fail(code: string, at: Place, message: string, details?: Details): never {
    this.error(code, at, message, details);
    throw new BadForm();
  }

  /** Runs `body`, and gives nothing if a form in it was bad. */
  attempt<T>(body: () => T): T | undefined {
    try {
      return body();
    } catch (error) {
      if (error instanceof BadForm) return undefined;
      throw error;
    }
  }

  /** Runs `body` on forms that will be expanded again, and so leaves their problems for then. */
  tentatively<T>(body: () => T): T | undefined {
    const { errorCount, nesting, use } = this;
    const { length } = this.problems;
    try {
      return this.attempt(body);
    } finally {
      this.problems.length = length;
      Object.assign(this, { errorCount, nesting, use });
    }
  }
}

export interface Place {
  readonly span: Span;
  readonly use?: MacroUse | undefined;
}

/** The uses of users' macros that led to a place, innermost first. */
function useNotes(innermost: MacroUse | undefined, at: Span): { span?: Span; message: string }[] {
  const uses = new Map<Span, MacroUse>();
  for (let use = innermost; use !== undefined; use = use.parent) {
    if (!use.macro.standard && use.span !== at) uses.set(use.span, use);
  }
  const notes: { span?: Span; message: string }[] = [...uses.values()].map(({ span, name }) => ({
    span,
    message: `in this use of the macro \`${name}\``,
  }));
  const hidden = notes.length - MAX_USES_SHOWN;
  if (hidden > 1) notes.splice(MAX_USES_SHOWN - 1, hidden, { message: `through ${hidden} more macro uses` });
  return notes;
}
