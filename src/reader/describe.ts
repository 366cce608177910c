/** What the text around a definition says of it, for people. */
import type { Span } from "../base/span.js";
import { writeDatum } from "../base/write.js";
import { datumOf, type Form } from "./form.js";
import { elementsOf, formsAround, keywordOf, symbolOf } from "./outline.js";

/** The operands of one way to call a procedure or use a macro. A rest parameter is `name ...`. */
export type Signature = readonly string[];

export interface Description {
  readonly signatures: readonly Signature[];
  /** The comment right above the definition, without its semicolons. */
  readonly comment: string;
}

const textOf = (form: Form): string => writeDatum(datumOf(form)).replace(/:id(?=[\s)]|$)/g, "");

/** Reads parameters or a pattern, without the first `skipped` elements. */
function signatureOf(form: Form | undefined, skipped = 0): Signature {
  const operands: string[] = [];
  for (const item of elementsOf(form).slice(skipped)) {
    // The standard libraries give their optional parameters as #((name default) ...).
    if (item.kind === "vector")
      operands.push(...item.items.map((each) => `[${keywordOf(each) ?? textOf(each)}]`));
    else if (symbolOf(item) === "..." && operands.length > 0) operands.push(`${operands.pop()} ...`);
    else operands.push(textOf(item));
  }
  const rest = form?.kind === "list" ? form.tail : form;
  return rest === undefined ? operands : [...operands, `${textOf(rest)} ...`];
}

function signaturesOfRules(rules: readonly Form[]): Signature[] {
  return rules
    .filter(
      (rule) => elementsOf(rule)[0]?.kind === "list" && keywordOf(elementsOf(rule)[1]) !== "syntax-error",
    )
    .map((rule) => signatureOf(elementsOf(rule)[0], 1));
}

function signaturesOfValue(value: Form | undefined, isTransformer: boolean): Signature[] {
  const [, first, ...rest] = elementsOf(value);
  switch (keywordOf(value)) {
    case "lambda":
      return isTransformer ? signaturesOfValue(rest.at(-1), true) : [signatureOf(first)];
    case "case-lambda":
      return elementsOf(value)
        .slice(1)
        .map((clause) => signatureOf(elementsOf(clause)[0]));
    case "syntax-rules":
      return signaturesOfRules(rest.slice(symbolOf(first) === undefined ? 0 : 1));
    case "syntax-case":
      return isTransformer ? signaturesOfRules(rest.slice(1)) : [];
    case "%inline":
    case "%noinline":
      return signaturesOfValue(first, false);
    default:
      return [];
  }
}

function commentAbove({ source: { text }, start }: Span): string {
  const lines = text.slice(Math.max(0, start - 4000), start).split(/\r\n?|\n/);
  // The form may follow only the openings of others on its line, as in `(begin (define`.
  if (/[);"]/.test(lines.pop() ?? "")) return "";
  const above = lines.slice(lines.findLastIndex((line) => !/^\s*;/.test(line)) + 1);
  return above
    .map((line) => line.replace(/^\s*;+ ?/, "").trimEnd())
    .join("\n")
    .trim();
}

/** `name` is where a definition or a binding form has the name that it binds, among `forms`. */
export function describeDefinition(forms: readonly Form[], name: Span): Description {
  const [atom, parent, outer, ...around] = formsAround(forms, name.start).reverse();
  const siblings = elementsOf(parent);
  const index = siblings.indexOf(atom);
  const defines = (form: Form | undefined): boolean => /^def/.test(keywordOf(form) ?? "");
  const described = (form: Form, signatures: Signature[]): Description => ({
    signatures,
    comment: commentAbove(form.span),
  });

  if (index === 1 && defines(parent))
    return described(parent, signaturesOfValue(siblings[2], keywordOf(parent) === "define-syntax"));
  if (index === 1 && keywordOf(parent) === "let")
    return described(parent, [elementsOf(siblings[2]).map((binding) => keywordOf(binding) ?? "_")]);
  if (
    index === 0 &&
    defines(outer) &&
    elementsOf(outer)[1] === parent &&
    keywordOf(outer) !== "define-values"
  )
    return described(
      outer,
      keywordOf(outer) === "define-syntax"
        ? signaturesOfValue(elementsOf(outer).at(-1), true)
        : [signatureOf(parent, 1)],
    );
  if (keywordOf(parent) === "define-record-type") return described(parent, index === 3 ? [["object"]] : []);
  if (keywordOf(outer) === "define-record-type") {
    const type = textOf(elementsOf(outer)[1]).replace(/^<(.*)>$/, "$1");
    if (elementsOf(outer)[2] === parent)
      return described(outer, index === 0 && symbolOf(siblings[0]) ? [signatureOf(parent, 1)] : []);
    return described(parent, index === 1 ? [[type]] : index === 2 ? [[type, textOf(siblings[0])]] : []);
  }
  const binder = keywordOf(around[0]) ?? "";
  if (index === 0 && /^let/.test(binder))
    return described(parent, signaturesOfValue(siblings[1], binder.endsWith("-syntax")));
  return { signatures: [], comment: "" };
}
