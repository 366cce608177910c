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

/** The file names in the `include` and `load` forms among these, at any depth. */
export function filesNamedIn(forms: readonly Form[]): string[] {
  return allForms(forms)
    .filter((form) => /^(?:load|include(?:-ci|-library-declarations)?)$/.test(keywordOf(form) ?? ""))
    .flatMap((form) => elementsOf(form).flatMap((item) => stringIn(item) ?? []));
}
