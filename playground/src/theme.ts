/** The look of both editors, in the colors of style.css. */
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const tokens = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: [tags.function(tags.variableName), tags.typeName], color: "var(--procedure)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.number, tags.atom], color: "var(--constant)" },
  { tag: tags.bracket, color: "var(--quiet)" },
  { tag: tags.comment, color: "var(--quiet)", fontStyle: "italic" },
]);

const SELECTION = ".cm-selectionBackground";
const floating = { backgroundColor: "var(--page)", color: "var(--text)", borderColor: "var(--line)" };

const frame = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--code-size)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "12px 0" },
  ".cm-cursor": { borderLeft: "2px solid var(--accent)" },
  [`${SELECTION}, &.cm-focused > .cm-scroller > .cm-selectionLayer ${SELECTION}`]: {
    background: "var(--selection)",
  },
  "&.cm-focused .cm-matchingBracket": { backgroundColor: "var(--selection)" },
  ".cm-activeLineGutter": { backgroundColor: "transparent", color: "var(--text)" },
  ".cm-gutters": { backgroundColor: "var(--pane)", color: "var(--quiet)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "40px", paddingRight: "8px", opacity: "0.75" },
  ".cm-lint-marker": { width: "0.75em", height: "0.75em", marginTop: "0.25em" },
  ".cm-panels, .cm-tooltip": floating,
  ".cm-textfield, .cm-button": { ...floating, background: "var(--pane)", borderRadius: "4px" },
  ".summary": { maxWidth: "36em", padding: "2px 10px", fontFamily: "system-ui, sans-serif" },
  ".summary > *": { margin: "6px 0", whiteSpace: "pre-wrap" },
  ".summary pre": { fontFamily: "var(--mono)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent)", color: "var(--on-accent)" },
  ".cm-diagnostic": { maxWidth: "36em", padding: "6px 10px", fontFamily: "system-ui, sans-serif" },
});

export const theme = [frame, syntaxHighlighting(tokens)];
