/** The source editor, which marks the compiler's diagnostics in place. */
import { history, historyKeymap, invertedEffects, isolateHistory } from "@codemirror/commands";
import {
  forEachDiagnostic,
  linter,
  lintGutter,
  lintKeymap,
  openLintPanel,
  type Diagnostic as Mark,
} from "@codemirror/lint";
import { StateEffect, type Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, type ViewUpdate } from "@codemirror/view";
import type { Diagnostic } from "../../src/base/diagnostics.js";
import type { Position } from "../../src/base/span.js";
import { assistance, type Ask } from "./assistance.js";
import { brackets } from "./brackets.js";
import type { Draft } from "./draft.js";
import { adviceOf } from "./problems.js";
import { FILENAME } from "./protocol.js";
import { schemeMode } from "./scheme-mode.js";
import { mountView, stateOf } from "./view.js";

const CHECK_DELAY_MS = 400;

export interface EditorHooks {
  check(source: string): Promise<readonly Diagnostic[]>;
  readonly ask: Ask;
  onEdit(): void;
  /** The text is now another draft's, by `open` or by undoing or redoing that. */
  onOpen(draft: Draft): void;
}

/** A diagnostic that points into a standard library is shown at the start. */
function markOf(diagnostic: Diagnostic): Mark {
  const { severity, file, span, message } = diagnostic;
  const [from, to] = file === FILENAME ? [span.start, span.end] : [0, 0];
  return { severity, from, to, message: [message, ...adviceOf(diagnostic)].join("\n") };
}

const opening = StateEffect.define<{ from: Draft; to: Draft }>();
const rechecking = StateEffect.define();

const openingsIn = ({ effects }: Transaction): { from: Draft; to: Draft }[] =>
  effects.flatMap((effect) => (effect.is(opening) ? effect.value : []));

/** The gutter's own tooltip needs a pointer that can hover, which a finger cannot. */
function showMarked(view: EditorView, event: MouseEvent): void {
  if (!(event.target instanceof Element && event.target.closest(".cm-gutter-lint .cm-gutterElement"))) return;
  const line = view.lineBlockAtHeight(event.clientY - view.documentTop);
  const starts: number[] = [];
  forEachDiagnostic(view.state, (_, from) => from >= line.from && from <= line.to && starts.push(from));
  if (starts.length === 0) return;
  view.dispatch({ selection: { anchor: starts[0] } });
  openLintPanel(view);
}

export class Editor {
  private readonly view: EditorView;

  constructor(
    host: HTMLElement,
    private draft: Draft,
    { check, ask, onEdit, onOpen }: EditorHooks,
  ) {
    const listen = ({ docChanged, transactions }: ViewUpdate): void => {
      const opened = transactions.flatMap(openingsIn).at(-1);
      if (opened !== undefined) onOpen((this.draft = opened.to));
      else if (docChanged) onEdit();
    };
    const state = stateOf("Source", draft.program.source, [
      schemeMode,
      history(),
      invertedEffects.of((transaction) =>
        openingsIn(transaction).map(({ from, to }) => opening.of({ from: to, to: from })),
      ),
      brackets,
      assistance(ask),
      highlightActiveLineGutter(),
      lintGutter(),
      linter(async ({ state }) => (await check(state.doc.toString())).map(markOf), {
        delay: CHECK_DELAY_MS,
        needsRefresh: ({ transactions }) =>
          transactions.some(({ effects }) => effects.some((effect) => effect.is(rechecking))),
      }),
      keymap.of([...historyKeymap, ...lintKeymap]),
      EditorView.updateListener.of(listen),
    ]);
    this.view = mountView(host, { state });
    this.view.dom.addEventListener("click", (event) => showMarked(this.view, event));
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old draft back. */
  open(draft: Draft): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: draft.program.source },
      effects: opening.of({ from: this.draft, to: draft }),
      annotations: isolateHistory.of("full"),
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
  }

  recheck(): void {
    this.view.dispatch({ effects: rechecking.of(null) });
  }

  /** The text may have changed since the position was reported, so it may be out of range. */
  goTo({ line, column }: Position): void {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    const anchor = from + [...text].slice(0, column - 1).join("").length;
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }
}
