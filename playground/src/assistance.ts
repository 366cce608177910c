/** Completion and hover in the editor. The answers come from the code that the language server uses. */
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { hoverTooltip, keymap } from "@codemirror/view";
import type { Completion, Summary } from "../../src/analysis/assistance.js";
import type { CompileReply, CompileRequest } from "./protocol.js";

export type Ask = (request: CompileRequest) => Promise<CompileReply | undefined>;

const WORD = /[^\s()[\]'`,";|]*$/;
const ICONS: Record<Completion["kind"], string> = {
  procedure: "function",
  variable: "variable",
  syntax: "keyword",
  word: "text",
};

function card({ usages, comment, library }: Summary): HTMLElement {
  const part = (tag: string, textContent: string | undefined): HTMLElement[] =>
    textContent ? [Object.assign(document.createElement(tag), { textContent })] : [];
  const element = Object.assign(document.createElement("div"), { className: "summary" });
  element.append(
    ...part("pre", usages.join("\n")),
    ...part("p", comment),
    ...part("p", library && `From ${library}`),
  );
  return element;
}

export function assistance(ask: Ask): Extension {
  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !/^[^\d]/.test(context.matchBefore(WORD)?.text ?? "")) return null;
    const { completions: found } =
      (await ask({ task: "complete", source: context.state.doc.toString(), offset: context.pos })) ?? {};
    if (found === undefined) return null;
    const options = found.completions.map((each) => ({
      label: each.name,
      type: ICONS[each.kind],
      boost: each.library === undefined ? 1 : 0,
      info: each.kind === "word" ? undefined : () => card(each),
    }));
    return { from: found.start, options, validFor: new RegExp(`^${WORD.source}`) };
  }

  return [
    // Enter is for a new line, until an arrow key has chosen an entry.
    autocompletion({ override: [complete], selectOnOpen: false }),
    keymap.of([{ key: "Tab", run: acceptCompletion }]),
    hoverTooltip(async ({ state }, offset) => {
      const { hover } = (await ask({ task: "hover", source: state.doc.toString(), offset })) ?? {};
      return hover
        ? { pos: hover.span.start, end: hover.span.end, above: true, create: () => ({ dom: card(hover) }) }
        : null;
    }),
  ];
}
