/** Builds forms from tokens. The forms that are open are kept on a stack, so the reader never recurs. */
import { assertNever } from "../base/assert.js";
import { symbol } from "../base/datum.js";
import { MAX_NESTING } from "../base/limits.js";
import type { Span } from "../base/span.js";
import { explainUnclosed, explainUnopened, type Opening } from "./balance.js";
import { numericVector } from "./elements.js";
import type { Form } from "./form.js";
import type { Container, Token } from "./lexer.js";
import { fail } from "./scanner.js";

/** A label's form is made before its content is read, so that references inside can point at it. */
interface Label {
  readonly kind: "label";
  span: Span;
  form: Form;
}

interface Sequence {
  readonly kind: "sequence";
  readonly span: Span;
  readonly container: Container;
  readonly closer: string;
  readonly items: Form[];
  /** A list right after a dot goes on with its parent's items, from this index. Otherwise 0. */
  readonly firstIndex: number;
  dot?: Span;
  /** Whether the datum after the dot has been read. */
  ended: boolean;
  tail?: Form;
}

type OpenForm =
  | Sequence
  | { readonly kind: "abbreviation"; readonly span: Span; readonly keyword: string }
  | { readonly kind: "label"; readonly span: Span; readonly label: Label }
  | { readonly kind: "datum-comment"; readonly span: Span };

const textOf = ({ source, start, end }: Span): string => source.text.slice(start, end);
const through = (first: Span, last: Span): Span => ({
  source: first.source,
  start: first.start,
  end: last.end,
});

/** What `#lang sicp` reads as: `(import (schwa sicp))`. */
function sicpImport(span: Span): Form {
  const word = (name: string): Form => ({ kind: "atom", span, value: symbol(name) });
  const listOf = (...items: Form[]): Form => ({ kind: "list", span, items, tail: undefined });
  return listOf(word("import"), listOf(word("schwa"), word("sicp")));
}

export class FormBuilder {
  readonly forms: Form[] = [];
  private readonly openForms: OpenForm[] = [];
  private readonly labels = new Map<string, Label>();

  accept(token: Token, span: Span): void {
    switch (token.kind) {
      case "atom":
        return this.deliver({ kind: "atom", span, value: token.value });
      case "open":
        return this.open(token.container, token.closer, span);
      case "close":
        return this.close(token.closer, span);
      case "lang-sicp":
        return this.deliver(sicpImport(span));
      case "dot":
        return this.dot(span);
      case "abbreviation":
        return this.push({ kind: "abbreviation", span, keyword: token.keyword });
      case "datum-comment":
        return this.push({ kind: "datum-comment", span });
      case "label": {
        const label: Label = {
          kind: "label",
          span,
          form: { kind: "list", span, items: [], tail: undefined },
        };
        this.labels.set(token.number, label);
        return this.push({ kind: "label", span, label });
      }
      case "reference":
        return this.refer(token.number, span);
      case "end":
        if (this.innermostSequence() === undefined) return;
        return fail(explainUnclosed(this.openLists()));
      default:
        return assertNever(token);
    }
  }

  /** The lists and vectors that are open, outermost first. */
  openLists(): Opening[] {
    return this.openForms.filter((pending) => pending.kind === "sequence");
  }

  /** The list that the next datum goes in, unless a prefix is waiting for that datum. */
  currentList(): Opening | undefined {
    const pending = this.openForms.at(-1);
    return pending?.kind === "sequence" ? pending : undefined;
  }

  /** After a mistake, ends the innermost list whatever state it is in. Tells whether there was one. */
  forceClose(closerSpan: Span): boolean {
    const index = this.openForms.findLastIndex((pending) => pending.kind === "sequence");
    const [sequence] = this.openForms.splice(Math.max(index, 0));
    if (sequence?.kind !== "sequence") return false;
    // Its elements may not suit a vector of numbers, and what it follows may have no room for it.
    const parent = this.openForms.findLast(({ kind }) => kind === "sequence" || kind === "datum-comment");
    if (parent?.kind === "sequence" && parent.ended) return true;
    this.finish({ ...sequence, container: sequence.container === "list" ? "list" : "vector" }, closerSpan);
    return true;
  }

  private push(pending: OpenForm): void {
    if (this.openForms.length === MAX_NESTING) {
      const message = `this is nested too deeply: the limit is ${MAX_NESTING} levels`;
      fail({ code: "nested-too-deeply", span: pending.span, message });
    }
    this.openForms.push(pending);
  }

  /** For a token that starts no datum: fails if a prefix is still waiting for one. */
  private innermostSequence(): Sequence | undefined {
    const pending = this.openForms.at(-1);
    if (pending === undefined || pending.kind === "sequence") return pending;
    fail({
      code: "missing-datum",
      span: pending.span,
      message: `expected a datum after ${textOf(pending.span)}`,
    });
  }

  private open(container: Container, closer: string, span: Span): void {
    const parent = this.openForms.at(-1);
    const continues = container === "list" && parent?.kind === "sequence" && parent.dot && !parent.ended;
    const items = continues ? parent.items : [];
    this.push({ kind: "sequence", span, container, closer, items, firstIndex: items.length, ended: false });
  }

  private dot(span: Span): void {
    const list = this.innermostSequence();
    const refuse = (message: string): never =>
      fail({
        code: "misplaced-dot",
        span,
        message,
        hint: "a dot goes before the last datum of a list: (a . b)",
      });
    if (list === undefined) return refuse("a dot cannot stand outside a list");
    if (list.container !== "list") refuse(`a ${list.container} cannot hold a dot`);
    if (list.items.length === list.firstIndex) refuse("expected a datum before this dot");
    if (list.dot !== undefined) refuse("a list can hold only one dot");
    list.dot = span;
  }

  private close(closer: string, closerSpan: Span): void {
    const sequence = this.innermostSequence() ?? fail(explainUnopened(closerSpan, this.forms));
    const { dot } = sequence;
    if (closer !== sequence.closer) {
      fail({
        code: "mismatched-parenthesis",
        span: closerSpan,
        message: `expected '${sequence.closer}' but found '${closer}'`,
        notes: [{ span: sequence.span, message: `it has to match this '${textOf(sequence.span)}'` }],
      });
    }
    if (dot !== undefined && !sequence.ended) {
      fail({ code: "misplaced-dot", span: dot, message: "expected a datum after this dot" });
    }

    this.openForms.pop();
    this.finish(sequence, closerSpan);
  }

  private finish(sequence: Sequence, closerSpan: Span): void {
    const { container, items, tail } = sequence;
    const parent = this.openForms.at(-1);
    const span = through(sequence.span, closerSpan);
    if (sequence.firstIndex > 0 && parent?.kind === "sequence") {
      parent.ended = true;
      parent.tail = tail;
    } else if (container === "list") this.deliver({ kind: "list", span, items, tail });
    else if (container === "vector") this.deliver({ kind: "vector", span, items });
    else this.deliver({ kind: "atom", span, value: numericVector(textOf(sequence.span), items) });
  }

  private refer(number: string, span: Span): void {
    const label = this.labels.get(number);
    if (label === undefined) {
      fail({
        code: "undefined-label",
        span,
        message: `the label #${number}= is not defined`,
        hint: "a label must come before its references, within the same outermost datum",
      });
    }
    for (let i = this.openForms.length - 1; i >= 0; i--) {
      const pending = this.openForms[i];
      if (pending.kind !== "label") break;
      if (pending.label !== label) continue;
      fail({ code: "circular-label", span, message: `the label #${number}= stands for nothing but itself` });
    }
    this.deliver({ kind: "reference", span, label });
  }

  /** Hands a finished form to what is waiting for it, which may be finished in turn. */
  private deliver(form: Form): void {
    let pending = this.openForms.at(-1);
    for (; pending?.kind === "abbreviation" || pending?.kind === "label"; pending = this.openForms.at(-1)) {
      this.openForms.pop();
      const span = through(pending.span, form.span);
      if (pending.kind === "label") form = Object.assign(pending.label, { span, form });
      else {
        const keyword: Form = { kind: "atom", span: pending.span, value: symbol(pending.keyword) };
        form = { kind: "list", span, items: [keyword, form], tail: undefined };
      }
    }
    if (pending === undefined) this.forms.push(form);
    else if (pending.kind === "sequence") append(pending, form);
    else this.openForms.pop();
    if (this.openForms.length === 0 && this.labels.size > 0) this.labels.clear();
  }
}

function append(sequence: Sequence, form: Form): void {
  if (sequence.dot === undefined) {
    sequence.items.push(form);
    return;
  }
  if (sequence.ended) {
    fail({
      code: "misplaced-dot",
      span: form.span,
      message: `expected '${sequence.closer}', because only one datum may follow a dot`,
      notes: [{ span: sequence.dot, message: "the dot is here" }],
    });
  }
  sequence.ended = true;
  // Only an abbreviation arrives here as a list: (a . 'b) is (a quote b).
  if (form.kind === "list") sequence.items.push(...form.items);
  else sequence.tail = form;
}
