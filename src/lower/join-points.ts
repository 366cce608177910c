/**
 * Finds the local procedures that need no closure and no call: those that are only ever called, and always
 * as the last thing that their scope does. Each becomes a label, as a named `let` becomes a loop.
 */
import { assertNever } from "../base/assert.js";
import type { Core, Variable } from "../ir/core.js";
import { splitBindings } from "./letrec.js";
import { isLet, receiverOf } from "./open-coding.js";
import type { Survey } from "./survey.js";

/** Flow analysis may go round a loop once for each of its variables, so a wider one stays a procedure. */
const MAX_LABEL_PARAMETERS = 200;

/** Each label nests the rest of its scope one deeper, and the passes take time by the depth. */
const MAX_LABELS_IN_SCOPE = 100;

/** Where a value goes. The body of a procedure that becomes a label shares the context of its scope. */
interface Context {
  sameAs?: Context;
}

function find(context: Context): Context {
  let root = context;
  while (root.sameAs) root = root.sameAs;
  if (root !== context) context.sameAs = root;
  return root;
}

interface Candidate {
  readonly variable: Variable;
  readonly arity: number;
  readonly scope: Context;
  readonly body: Context;
  /** A use other than a proper call counts as a call in a context of its own. */
  readonly calls: Context[];
}

export class JoinPoints {
  private readonly found = new Set<Variable>();
  private readonly candidates = new Map<Variable, Candidate>();

  constructor(
    private readonly survey: Survey,
    private readonly hooks: ReadonlyMap<string, Variable>,
  ) {}

  has(variable: Variable | undefined): boolean {
    return variable !== undefined && this.found.has(variable);
  }

  search(root: Core, context: Context = {}): void {
    const declared: Candidate[] = [];
    for (let core: Core | undefined = root; core !== undefined;) core = this.step(core, context, declared);
    // The inner ones first, since they decide the contexts of the calls within them.
    let room = MAX_LABELS_IN_SCOPE;
    for (const { variable, scope, body, calls } of declared.reverse()) {
      if (!calls.every((call) => find(call) === find(scope) || find(call) === body)) continue;
      this.found.add(variable);
      body.sameAs = scope;
      if (--room === 0) return;
    }
  }

  /** Searches all of an expression but the part that it ends in, and returns that. */
  private step(core: Core, context: Context, declared: Candidate[]): Core | undefined {
    switch (core.kind) {
      case "const":
      case "unbound":
        return undefined;
      case "ref":
        this.candidates.get(core.variable)?.calls.push({});
        return undefined;
      case "set":
        return this.all([core.value]);
      case "if":
        this.search(core.test);
        this.search(core.ifTrue, context);
        return core.ifFalse;
      case "lambda":
        return this.all(core.clauses.map(({ body }) => body));
      case "begin":
        this.all(core.body.slice(0, -1));
        return core.body.at(-1);
      case "call":
      case "prim": {
        const receiver = receiverOf(core, this.hooks);
        if (receiver !== undefined) {
          this.search(receiver.producer);
          return receiver.clause.body;
        }
        if (core.kind === "prim") return this.all(core.args);
        if (isLet(core)) {
          const [{ params, body }] = core.callee.clauses;
          params.forEach((param, i) => this.bind(param, core.args[i], context, declared));
          return body;
        }
        const candidate = core.callee.kind === "ref" ? this.candidates.get(core.callee.variable) : undefined;
        if (candidate?.arity === core.args.length) candidate.calls.push(context);
        else this.search(core.callee);
        return this.all(core.args);
      }
      case "letrec":
      case "letrec*":
        for (const { procedures, others } of splitBindings(core.bindings, this.survey)) {
          const [first, ...more] = [...procedures, ...others];
          if (more.length === 0 && first.variable && procedures.length === 1) {
            this.bind(first.variable, first.value, context, declared);
          } else {
            this.all([first, ...more].map(({ value }) => value));
          }
        }
        return core.body;
      default:
        return assertNever(core);
    }
  }

  private all(cores: readonly Core[]): undefined {
    for (const core of cores) this.search(core);
  }

  private bind(variable: Variable, value: Core, scope: Context, declared: Candidate[]): void {
    const clause = value.kind === "lambda" && value.clauses.length === 1 ? value.clauses[0] : undefined;
    if (clause === undefined || clause.rest || this.survey.assigned.has(variable)) return this.search(value);
    if (clause.params.length > MAX_LABEL_PARAMETERS) return this.search(value);
    const candidate = { variable, arity: clause.params.length, scope, body: {}, calls: [] };
    this.candidates.set(variable, candidate);
    declared.push(candidate);
    this.search(clause.body, candidate.body);
  }
}
