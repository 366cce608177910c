/** Closes brackets and quotation marks as they are typed, except in a character such as `#\(`. */
import { closeBrackets, closeBracketsKeymap, insertBracket } from "@codemirror/autocomplete";
import { deleteCharBackward } from "@codemirror/commands";
import { Prec, type EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

const TYPING = { userEvent: "input.type", scrollIntoView: true };

const followsCharacterMark = (state: EditorState, at: number): boolean =>
  state.sliceDoc(Math.max(0, at - 2), at) === "#\\";

function typeCharacter(view: EditorView, from: number, to: number, text: string): boolean {
  if (!followsCharacterMark(view.state, from)) return false;
  view.dispatch({
    changes: { from, to, insert: text },
    selection: { anchor: from + text.length },
    ...TYPING,
  });
  return true;
}

/** Left to itself, Chromium gives the new text the old color, in a style attribute that the policy forbids. */
function typeOverSelection({ inputType, data }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  const { empty, from, to } = state.selection.main;
  if (inputType !== "insertText" || data === null || empty) return false;
  if (!typeCharacter(view, from, to, data))
    view.dispatch(insertBracket(state, data) ?? state.update(state.replaceSelection(data), TYPING));
  return true;
}

const deleteCharacter = (view: EditorView): boolean =>
  followsCharacterMark(view.state, view.state.selection.main.head - 1) && deleteCharBackward(view);

export const brackets: Extension = [
  EditorView.inputHandler.of(typeCharacter),
  closeBrackets(),
  Prec.high(keymap.of([{ key: "Backspace", run: deleteCharacter }, ...closeBracketsKeymap])),
  EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
];
