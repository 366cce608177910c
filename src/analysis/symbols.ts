/** The definitions that a file's text shows, for an outline. It expands nothing, so any form named `def...` counts. */
import type { Source, Span } from "../base/span.js";
import { isLibraryKeyword } from "../libraries/declarations.js";
import type { Form } from "../reader/index.js";
import { elementsOf, keywordOf, symbolOf } from "../reader/outline.js";
import { formsOf } from "./analysis.js";
import { textOf } from "./workspace.js";

export interface Outlined {
  readonly name: string;
  readonly kind: "library" | "record" | "syntax" | "procedure" | "variable";
  readonly whole: Span;
  readonly nameSpan: Span;
  readonly children: readonly Outlined[];
}

function named(
  name: Form | undefined,
  kind: Outlined["kind"],
  whole: Form,
  children: Outlined[] = [],
): Outlined[] {
  if (name === undefined || (kind !== "library" && !symbolOf(name))) return [];
  return [{ name: textOf(name.span), kind, whole: whole.span, nameSpan: name.span, children }];
}

const headOrSelf = (form: Form | undefined): Form | undefined => elementsOf(form)[0] ?? form;

function outlineOf(form: Form): Outlined[] {
  const keyword = keywordOf(form) ?? "";
  const [, target, ...rest] = elementsOf(form);
  if (target === undefined) return [];
  if (isLibraryKeyword(keyword)) return named(target, "library", form, rest.flatMap(outlineOf));
  if (keyword === "begin") return [target, ...rest].flatMap(outlineOf);
  if (keyword === "cond-expand")
    return [target, ...rest].flatMap((clause) => elementsOf(clause).slice(1).flatMap(outlineOf));
  if (keyword === "define-values") return elementsOf(target).flatMap((name) => named(name, "variable", form));
  if (keyword === "define-record-type") {
    const [constructor, predicate, ...fields] = rest;
    const isR7rs = predicate?.kind === "atom";
    const names = isR7rs
      ? [headOrSelf(constructor), predicate, ...fields.flatMap((field) => elementsOf(field).slice(1))]
      : [];
    return named(
      headOrSelf(target),
      "record",
      form,
      names.flatMap((name) => (name ? named(name, "procedure", name) : [])),
    );
  }
  if (!keyword.startsWith("def")) return [];
  if (/syntax|macro/.test(keyword)) return named(headOrSelf(target), "syntax", form);
  if (target.kind === "list")
    return named(
      headOrSelf(target),
      "procedure",
      form,
      rest.filter((each) => keywordOf(each)?.startsWith("define")).flatMap(outlineOf),
    );
  return named(target, keywordOf(rest[0])?.endsWith("lambda") ? "procedure" : "variable", form);
}

export const outline = (source: Source): Outlined[] => formsOf(source).flatMap(outlineOf);
