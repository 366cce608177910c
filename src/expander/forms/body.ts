/**
 * Bodies and top levels. A first pass expands each form just far enough to find the definitions, and a
 * second expands the expressions, which then see them all.
 */
import type { Span } from "../../base/span.js";
import { constant, prim, procedure, reference, sequence, unspecified } from "../../ir/build-core.js";
import type { Binding, Clause, Core, Variable } from "../../ir/core.js";
import { Undecided, type Context } from "../context.js";
import { defineProperty, inMacroBlock, transformerOf } from "../macros/macros.js";
import { UNSPLICED, type CoreFormName } from "../syntax/core-forms.js";
import { bindingsOf, formalsOf, identifier, malformed, operands, properItems } from "../syntax/operands.js";
import { difference, NO_SCOPES, union, type ScopeSet } from "../syntax/scopes.js";
import { quoted } from "../syntax/show.js";
import {
  addScopes,
  car,
  cdr,
  coreKeyword,
  isIdentifier,
  isPair,
  listOf,
  type Identifier,
  type Meaning,
  type Syntax,
} from "../syntax/syntax.js";
import { chooseClause } from "./cond-expand.js";
import { ExtensibleRecord } from "./extensible-records.js";
import { defineModule, importModules } from "./modules.js";
import { recordDefinitions } from "./records.js";

/** How definitions bind, which differs between a body and a top level. */
export interface Definer {
  /** Called before each form. */
  advance?(): void;
  /** The forms that stand in place of what would be an expression, if it is something else here. */
  replace?(form: Syntax, head: Meaning | undefined): readonly Syntax[] | undefined;
  variable(id: Identifier): Variable;
  keyword(id: Identifier, meaning: Meaning): void;
}

/** A definition or an expression, waiting for the second pass. */
export interface Pending {
  readonly variable: Variable | undefined;
  readonly form: Syntax;
  readonly time: number;
  readonly value: () => Core;
}

/** What is being scanned. A trial is the scan of a body only to see how it ends. */
type Purpose = "top-level" | "body" | "trial";

/** The forms that `begin`, `cond-expand` or `include` stand for. */
export function splicedForms(cx: Context, name: CoreFormName, form: Syntax): Syntax[] | undefined {
  switch (name) {
    case "begin":
      return operands(cx, form, name, [], Infinity);
    case "cond-expand":
      return chooseClause(cx, form);
    case "include":
    case "include-ci":
      return cx.surroundings.include(form, name === "include-ci");
    default:
      return undefined;
  }
}

export class Scanner {
  readonly pending: Pending[] = [];
  endsInExpression = false;
  private readonly stack: Syntax[] = [];

  constructor(
    private readonly cx: Context,
    private readonly definer: Definer,
    private readonly purpose: Purpose,
  ) {}

  /** A module runs the scanner on its own forms, in the midst of those around it. */
  run(forms: readonly Syntax[]): this {
    const { cx, definer } = this;
    const { use } = cx;
    const depth = this.stack.length;
    this.splice(forms);
    while (this.stack.length > depth) {
      const [next] = this.stack.splice(-1);
      definer.advance?.();
      cx.use = next.use;
      cx.charge(1, next);
      // A bad form may have been meant as the closing expression.
      this.endsInExpression = cx.attempt(() => this.scan(next)) ?? true;
    }
    cx.use = use;
    return this;
  }

  private splice(forms: readonly Syntax[]): boolean {
    for (let i = forms.length - 1; i >= 0; i--) this.stack.push(forms[i]);
    return this.endsInExpression;
  }

  private add(variable: Variable | undefined, form: Syntax, value: () => Core): void {
    this.pending.push({ variable, form, time: this.cx.time, value });
  }

  private binder(id: Identifier): Identifier {
    return { ...id, scopes: difference(id.scopes, this.cx.region.useSites) };
  }

  private variable(id: Identifier): Variable {
    return this.definer.variable(this.binder(id));
  }

  private readonly bindKeyword = (id: Identifier, meaning: Meaning): void =>
    this.definer.keyword(this.binder(id), meaning);

  private runNested(form: Syntax, forms: readonly Syntax[]): void {
    const { nesting } = this.cx;
    this.cx.descend(form);
    this.run(forms);
    this.cx.nesting = nesting;
  }

  /** Tells whether the forms so far end in an expression. */
  private scan(form: Syntax): boolean {
    const { cx } = this;
    const head = cx.headMeaning(form);
    const named = isIdentifier(form) ? cx.resolve(form) : undefined;
    if (named?.kind === "macro") return this.splice([cx.applyMacro(named, form)]);
    if (head?.kind === "macro") return this.splice([cx.applyMacro(head, form)]);
    if (head?.kind === "form") {
      cx.observer?.entered?.(form, head);
      const forms = splicedForms(cx, head.name, form);
      if (forms !== undefined) return this.splice(forms);
      if (head.name === "%splicing-let-syntax" || head.name === "%splicing-letrec-syntax")
        return this.spliceMacroBlock(UNSPLICED[head.name], form);
      if (this.definition(head.name, form)) return false;
    }
    const replacement = this.definer.replace?.(form, head);
    if (replacement !== undefined) return this.splice(replacement);
    this.add(undefined, form, () => cx.expand(form));
    return true;
  }

  private definition(name: CoreFormName, form: Syntax): boolean {
    const { cx } = this;
    switch (name) {
      case "define":
        this.define(form);
        return true;
      case "define-values":
        this.defineValues(form);
        return true;
      case "define-record-type":
        for (const { variable, value } of recordDefinitions(cx, form, (id) => this.variable(id))) {
          this.add(variable, form, () => value);
        }
        return true;
      case "%define-record-type":
        for (const { variable, value } of new ExtensibleRecord(cx, form, (id) => this.variable(id))
          .definitions)
          this.add(variable, form, value);
        return true;
      case "define-syntax":
        this.defineSyntax(form);
        return true;
      case "define-property":
        defineProperty(cx, form, (id) => (this.purpose === "top-level" ? NO_SCOPES : this.binder(id).scopes));
        return true;
      case "module":
        defineModule(cx, form, (forms) => this.runNested(form, forms), this.bindKeyword);
        return true;
      case "import":
        return importModules(cx, form, this.bindKeyword);
      case "let-syntax":
      case "letrec-syntax":
        return this.macroBlockOfDefinitions(name, form);
      default:
        return false;
    }
  }

  private define(form: Syntax): void {
    const { cx } = this;
    const [target, ...rest] = operands(cx, form, "define", ["a name"], Infinity);
    if (isPair(target) && isPair(car(target))) {
      cx.fail(
        "not-an-identifier",
        car(target),
        `a procedure's name must be an identifier, but this is a list`,
        {
          hint: "for a curried procedure, write (define (name a) (lambda (b) ...))",
        },
      );
    }
    const id = identifier(cx, isPair(target) ? car(target) : target, "the name being defined");
    const variable = this.variable(id);
    if (rest.length === 0 && !isPair(target) && cx.surroundings.importsR6rs())
      return this.add(variable, form, () => unspecified(form.span));
    if (rest.length === 0) {
      const missing = isPair(target) ? "a body" : "a value";
      malformed(cx, "define", form, `the definition of ${quoted(id)} is missing ${missing}`);
    }
    if (isPair(target)) {
      this.add(variable, form, () => ({
        kind: "lambda",
        clauses: [expandClause(cx, cdr(target), rest, form)],
        span: form.span,
      }));
      return;
    }
    if (rest.length > 1) {
      cx.fail("malformed-form", rest[1], `the definition of ${quoted(id)} has more than one value`, {
        hint: `to define a procedure, write (define (${id.node.text} parameter ...) body ...)`,
      });
    }
    // R6RS has programs that keep a transformer in a variable. Elsewhere that is nearly always a slip.
    const isRules = isPair(rest[0]) && cx.isKeyword(car(rest[0]), "syntax-rules");
    if (isRules && !cx.inTransformer && !cx.surroundings.importsR6rs()) {
      cx.fail("misplaced-keyword", rest[0], "`syntax-rules` makes a macro, and `define` a variable", {
        hint: "give the macro a name with `define-syntax`, not `define`",
      });
    }
    this.add(variable, form, () => cx.expand(rest[0]));
  }

  /** As in Chez, (define-syntax (name form) body ...) has a `lambda` for its transformer. */
  private defineSyntax(form: Syntax): void {
    const { cx } = this;
    const [target, ...rest] = operands(cx, form, "define-syntax", ["a keyword", "its transformer"], Infinity);
    if (!isPair(target)) operands(cx, form, "define-syntax", [], 2);
    const id = identifier(cx, isPair(target) ? car(target) : target, "the keyword being defined");
    const spec = isPair(target)
      ? listOf([coreKeyword("lambda", form.span), cdr(target), ...rest], undefined, form.span, form.use)
      : rest[0];
    this.bindKeyword(id, transformerOf(cx, id, spec));
  }

  /** The values wait in a vector, from which an ordinary definition takes each. */
  private defineValues(form: Syntax): void {
    const { cx } = this;
    const { span } = form;
    const [formals, init] = operands(cx, form, "define-values", ["its variables", "an expression"]);
    const { params, rest } = formalsOf(cx, formals);
    const ids = rest === undefined ? params : [...params, rest];
    const temporaries = cx.inRegion(() => ids.map((id) => cx.bindVariable(id)));
    const all = { name: "values" };
    this.add(all, form, () => {
      const fields = temporaries.map((variable) => reference(variable, span));
      const packed = prim("%vector", fields, span);
      const consumer = procedure(
        temporaries.slice(0, params.length),
        packed,
        span,
        temporaries[params.length],
      );
      return prim("%call-with-values", [procedure([], cx.expand(init), span), consumer], span);
    });
    ids.forEach((id, i) => {
      const value = prim("%vector-ref", [reference(all, span), constant(BigInt(i), span)], span);
      this.add(this.variable(id), form, () => value);
    });
  }

  /**
   * A `let-syntax` that ends in a definition is no body, so it can only mean what it does in R6RS and in much
   * R5RS code: definitions for the enclosing body. So does one whose end only a procedural macro could tell.
   */
  private macroBlockOfDefinitions(name: "let-syntax" | "letrec-syntax", form: Syntax): boolean {
    // A body must end in an expression. Macros nest deeply there, and a trial at each level would be quadratic.
    if (this.purpose === "body" && this.stack.length === 0) return false;
    if (!this.endsInDefinition(name, form)) return false;
    if (this.purpose !== "trial") this.spliceMacroBlock(name, form);
    return true;
  }

  private endsInDefinition(name: "let-syntax" | "letrec-syntax", form: Syntax): boolean | undefined {
    const { cx } = this;
    const { isTrial } = cx;
    cx.isTrial = true;
    try {
      return cx.tentatively(() => {
        cx.descend(form);
        return !inMacroBlock(cx, name, form, (forms, scope) =>
          cx.inRegion((inner) => scanBody(cx, forms, union(scope, inner), "trial").endsInExpression),
        );
      });
    } catch (error) {
      if (error instanceof Undecided && !isTrial) return true;
      throw error;
    } finally {
      cx.isTrial = isTrial;
    }
  }

  private spliceMacroBlock(name: "let-syntax" | "letrec-syntax", form: Syntax): boolean {
    const { cx } = this;
    const [bindings, ...body] = operands(cx, form, name, ["its bindings"], Infinity);
    const scope = cx.newScope();
    for (const [id, spec] of bindingsOf(cx, name, bindings)) {
      const meaning = transformerOf(cx, id, addScopes(spec, name === "let-syntax" ? NO_SCOPES : scope));
      this.definer.keyword(addScopes(id, scope), meaning);
    }
    cx.region.useSites = union(cx.region.useSites, scope);
    return this.splice(body.map((item) => addScopes(item, scope)));
  }
}

/** The first pass over a body, whose definitions go in the current region. */
function scanBody(cx: Context, forms: readonly Syntax[], scopes: ScopeSet, purpose: Purpose): Scanner {
  const definer: Definer = {
    variable: (id) => cx.bindVariable(id),
    keyword: (id, what) => cx.bind(id, what),
  };
  const scoped = forms.map((form) => addScopes(form, scopes));
  return new Scanner(cx, definer, purpose).run(scoped);
}

/** The second pass over one form. */
export function finish(cx: Context, { form, value }: Pending): Core {
  const { use, nesting } = cx;
  cx.use = form.use;
  cx.descend(form);
  const core = cx.attempt(value) ?? unspecified(form.span);
  cx.use = use;
  cx.nesting = nesting;
  return core;
}

/** The first pass over the body of `owner`, in a region that is the body's own. */
export function pendingBody(
  cx: Context,
  forms: readonly Syntax[],
  scopes: ScopeSet,
  owner: Syntax,
): Pending[] {
  const { pending, endsInExpression } = scanBody(cx, forms, scopes, "body");
  if (!endsInExpression) {
    cx.error(
      "body-without-expression",
      owner,
      "this body must end with an expression, which gives its value",
      {
        notes: [{ span: forms[forms.length - 1].span, message: "it ends with this instead" }],
      },
    );
  }
  return pending;
}

/** Expands `forms`, with the scope of the binding form around them, as the body of `owner`. */
export function expandBody(cx: Context, forms: readonly Syntax[], outer: ScopeSet, owner: Syntax): Core {
  return cx.inRegion((scope) => {
    const bindings: Binding[] = [];
    for (const item of pendingBody(cx, forms, union(outer, scope), owner))
      bindings.push({ variable: item.variable, value: finish(cx, item) });
    return bodyOf(bindings, owner.span);
  });
}

export function bodyOf(bindings: Binding[], span: Span): Core {
  const expressions = bindings.splice(bindings.findLastIndex(({ variable }) => variable !== undefined) + 1);
  const values = expressions.map(({ value }) => value);
  const body = values.length === 0 ? unspecified(span) : sequence(values, span);
  return bindings.length === 0 ? body : { kind: "letrec*", bindings, body, span };
}

export function expandClause(cx: Context, formals: Syntax, body: readonly Syntax[], owner: Syntax): Clause {
  const { params, rest } = formalsOf(cx, formals);
  return cx.inRegion((scope) => ({
    params: params.map((id) => cx.bindVariable(addScopes(id, scope))),
    rest: rest && cx.bindVariable(addScopes(rest, scope)),
    body: expandBody(cx, body, scope, owner),
  }));
}

export function expandCaseLambda(cx: Context, form: Syntax): Core {
  const clauses = operands(cx, form, "case-lambda", [], Infinity).map((clause) => {
    const [formals, ...body] = properItems(cx, clause, "a clause of `case-lambda`", "case-lambda");
    if (body.length === 0) malformed(cx, "case-lambda", clause, "this clause needs parameters and a body");
    return expandClause(cx, formals, body, clause);
  });
  return { kind: "lambda", clauses, span: form.span };
}
