/**
 * Decides what of the program must run before a transformer can. Phases are implicit:
 *
 * - A library runs, whole and once, if a transformer refers to one of its variables.
 * - Of a script, the forms above the macro use run if they define a variable that a transformer refers to, or may
 *   change one.
 * - Any other variable does not exist until the program runs.
 */
import { present } from "../base/assert.js";
import { memo } from "../base/maps.js";
import { BadForm } from "../expander/context.js";
import type { ScriptForm } from "../expander/forms/script.js";
import { SLOTS } from "../expander/forms/syntax-case.js";
import { reference } from "../ir/build-core.js";
import { makesType, type Binding, type Core, type Variable } from "../ir/core.js";
import { forEachNode } from "../ir/walk-core.js";
import type { LibraryBody } from "../libraries/libraries.js";
import type { Program } from "../libraries/program.js";
import type { CodeWriter } from "./code.js";
import type { Value } from "./wire.js";

/** Code for the evaluator. If it is the program's own, `why` says what it is run for. */
export interface Task {
  readonly code: Value;
  readonly why?: string;
  /** Whether it runs only because it may change what a transformer uses. */
  readonly isGuess?: boolean;
}

const definedBy = ({ variable, value }: Binding): Variable | undefined =>
  variable ?? (value.kind === "set" ? value.variable : undefined);

const valueOf = ({ value }: Binding): Core => (value.kind === "set" ? value.value : value);

export class Phases {
  private readonly owners = new Map<Variable, LibraryBody>();
  private knownBodies = 0;
  private readonly started = new Set<LibraryBody>();
  /** The script's variables that have been referred to, and the definitions of all so far. */
  private readonly wanted = new Set<Variable>();
  private readonly definitions = new Map<Variable, Binding[]>();
  private knownForms = 0;
  /** How many of the script's forms have been considered since `wanted` grew. */
  private considered = 0;
  /** The numbers of those that have been chosen to run. */
  private readonly chosen = new Set<number>();

  constructor(
    private readonly program: Program,
    private readonly writer: CodeWriter,
  ) {}

  /** What to run, in order, before a transformer's code or one of its uses, and then that `code` itself. */
  plan(code?: Binding): Task[] {
    const forms = this.program.cx.script.formsAbove();
    for (; this.knownForms < forms.length; this.knownForms++) {
      const variable = definedBy(forms[this.knownForms]);
      if (variable !== undefined) memo(this.definitions, variable, () => []).push(forms[this.knownForms]);
    }
    const tasks: Task[] = [];
    const own = code && { code: this.write(code, tasks) };
    const script: [number, Task][] = [];
    while (this.considered < forms.length) {
      const number = this.considered++;
      const variable = this.chosen.has(number) ? undefined : this.reasonFor(forms[number]);
      if (variable === undefined) continue;
      if (forms[number].hasErrors) throw new BadForm();
      this.chosen.add(number);
      const why = `this runs while compiling, since a transformer uses \`${variable.name}\``;
      const isGuess = definedBy(forms[number]) !== variable;
      script.push([number, { code: this.write(forms[number], tasks), why, isGuess }]);
    }
    return [...tasks, ...script.sort(([a], [b]) => a - b).map(([, task]) => task), ...(own ? [own] : [])];
  }

  /** Adds to `tasks` what the code needs of libraries. */
  private write({ variable, value }: Binding, tasks: Task[]): Value {
    return this.writer.write(variable, value, (free, at) => this.need(free, at, tasks));
  }

  private need(variable: Variable, at: Core, tasks: Task[]): void {
    const { cx, bodies } = this.program;
    for (; this.knownBodies < bodies.length; this.knownBodies++) {
      const body = bodies[this.knownBodies];
      for (const binding of body.bindings) if (binding.variable) this.owners.set(binding.variable, body);
    }
    const owner = this.owners.get(variable);
    if (owner !== undefined) return this.start(owner, tasks);
    if (cx.script.variables.has(variable) || this.definitions.has(variable))
      return this.want(variable, tasks);
    const what = variable.name === SLOTS ? "this pattern variable" : `\`${variable.name}\``;
    const message = `${what} is of the wrong phase: it has no value yet when this transformer runs`;
    cx.fail("wrong-phase", { span: present(at.span, "span of a reference") }, message, {
      hint: "define it inside the transformer, or in a library that this file imports",
    });
  }

  private start(library: LibraryBody, tasks: Task[]): void {
    if (library.hasErrors) throw new BadForm();
    if (this.started.has(library)) return;
    this.started.add(library);
    const why = `this runs while compiling, since a transformer uses ${library.key}`;
    const codes = library.bindings.map((binding) => this.write(binding, tasks));
    tasks.push({ code: ["begin", ...codes], why });
  }

  /** A standard name has its standard value until the script defines it. */
  private want(variable: Variable, tasks: Task[]): void {
    if (this.wanted.has(variable)) return;
    this.wanted.add(variable);
    this.considered = 0;
    const name = this.program.cx.script.variables.get(variable);
    const standard = name?.namespace.imports.get(name.text)?.meaning;
    if (standard?.kind === "variable")
      tasks.push({ code: this.write({ variable, value: reference(standard.variable, undefined) }, tasks) });
  }

  /** The wanted variable that a form defines or may change. */
  private reasonFor(form: ScriptForm): Variable | undefined {
    const defined = definedBy(form);
    if (defined !== undefined && this.wanted.has(defined)) return defined;
    if (
      valueOf(form).kind === "lambda" ||
      ![...this.wanted].some((variable) => this.definitions.has(variable))
    )
      return undefined;
    const reached = new Set<Variable>();
    let assigned: Variable | undefined;
    let mutates = false;
    const roots = [form.value];
    for (const root of roots) {
      forEachNode([root], (core) => {
        mutates ||= core.kind === "prim" && core.name.endsWith("!");
        const variable = this.writer.variableAt(core);
        if (variable === undefined) return;
        if (core.kind === "set" && this.wanted.has(variable)) assigned = variable;
        mutates ||= core.kind === "set" || variable.name.endsWith("!");
        if (!reached.has(variable))
          for (const each of this.definitions.get(variable) ?? []) roots.push(valueOf(each));
        reached.add(variable);
      });
    }
    const isChanged = (variable: Variable): boolean =>
      this.wanted.has(variable) &&
      (this.definitions.get(variable) ?? []).map(valueOf).some(mutates ? mayBeMutable : opensPort);
    return assigned ?? [...reached].find(isChanged);
  }
}

function mayBeMutable(core: Core): boolean {
  if (core.kind === "const") return typeof core.value === "object";
  return core.kind !== "lambda" && !makesType(core);
}

/** Nearly every use of a port changes it. */
const opensPort = (core: Core): boolean =>
  core.kind === "call" && core.callee.kind === "ref" && core.callee.variable.name.startsWith("open-");
