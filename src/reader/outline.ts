/** What can be told of forms without expanding them. */
import type { Form } from "./form.js";

export function symbolOf(form: Form | undefined): string | undefined {
  const value = form?.kind === "atom" ? form.value : undefined;
  return typeof value === "object" && value.kind === "symbol" ? value.name : undefined;
}

export function stringIn(form: Form | undefined): string | undefined {
  const value = form?.kind === "atom" ? form.value : undefined;
  return typeof value === "object" && value.kind === "string" ? value.text : undefined;
}

export const elementsOf = (form: Form | undefined): readonly Form[] =>
  form?.kind === "list" ? form.items : [];

/** The symbol that starts a list. */
export const keywordOf = (form: Form | undefined): string | undefined => symbolOf(elementsOf(form)[0]);

export function partsOf(form: Form): readonly Form[] {
  if (form.kind === "label") return [form.form];
  if (form.kind === "list") return form.tail === undefined ? form.items : [...form.items, form.tail];
  return form.kind === "vector" ? form.items : [];
}

/** These forms and all within them, the outer before the inner. It does not recur. */
export function allForms(forms: readonly Form[]): Form[] {
  const all = [...forms];
  for (const form of all) for (const part of partsOf(form)) all.push(part);
  return all;
}

/** The forms around an offset, outermost first. An offset between two forms that touch is in the atom, or else the later. */
export function formsAround(forms: readonly Form[], offset: number): Form[] {
  const path: Form[] = [];
  for (let level = forms; ;) {
    const near = level.filter(({ span }) => span.start <= offset && offset <= span.end);
    const form = near.findLast(({ kind }) => kind === "atom") ?? near.at(-1);
    if (form === undefined) return path;
    path.push(form);
    level = partsOf(form);
  }
}

export const INCLUDE_KEYWORDS = ["include", "include-ci", "include-library-declarations"];

/** The file names in the forms with these keywords, at any depth. */
export function filesNamedIn(forms: readonly Form[], keywords: readonly string[]): string[] {
  return allForms(forms)
    .filter((form) => keywords.includes(keywordOf(form) ?? ""))
    .flatMap((form) => elementsOf(form).flatMap((item) => stringIn(item) ?? []));
}
