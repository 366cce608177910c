/** The pane that shows a stage of the compiler. */
import { StreamLanguage } from "@codemirror/language";
import { wast } from "@codemirror/legacy-modes/mode/wast";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { STAGES } from "../../src/driver/options.js";
import type { Compiler } from "./compiler.js";
import { irMode } from "./ir-mode.js";
import { page, showStatus } from "./page.js";
import { describe, summarize } from "./problems.js";
import type { CompileRequest } from "./protocol.js";
import { schemeMode } from "./scheme-mode.js";
import { mountView, stateOf } from "./view.js";

const TOP_LEVEL = "top-level";

export type Stage = Exclude<(typeof STAGES)[number], "passes">;

export const STAGE_VIEWS: Record<Stage, { title: string; caption: string; mode: Extension }> = {
  expanded: { title: "Expanded", caption: "The core language, with every macro expanded", mode: schemeMode },
  anf: { title: "ANF", caption: "A-normal form, in which every value has a name", mode: irMode },
  closures: { title: "Closures", caption: "Flat functions and explicit closures", mode: irMode },
  machine: { title: "Machine", caption: "Functions as the code generator gets them", mode: irMode },
  wat: { title: "WAT", caption: "The finished module, as text", mode: StreamLanguage.define(wast) },
};

/** A listing holds the libraries too. This finds the program's first procedure, or else its top level. */
function ownCodeIn(listing: string, source: string): number {
  const own = new Set([...source.matchAll(/\(define\s+\(([^\s()]+)/g)].map(([, name]) => name));
  const headings = [...listing.matchAll(/^(?:procedure | \(func \$"?)([^\s(":]+)/gm)];
  const heading =
    headings.find(([, name]) => own.has(name)) ?? headings.find(([, name]) => name === TOP_LEVEL);
  return heading?.index ?? 0;
}

export class StagePane {
  private view: EditorView | undefined;
  private latest = new AbortController();

  constructor(private readonly compiler: Compiler) {}

  async show(emit: Stage, { source, options }: CompileRequest): Promise<void> {
    this.cancel();
    page.listing.ariaBusy = "true";
    showStatus(page.caption, "busy", "Compiling…");
    const request = { task: "compile", source, options: { ...options, emit } } as const;
    const reply = await this.compiler.ask(request, this.latest.signal);
    if (reply === undefined) return;

    const { caption, mode } = STAGE_VIEWS[emit];
    const listing = reply.result?.listing;
    if (listing === undefined) this.display(describe(reply), EditorView.lineWrapping, 0);
    else this.display(listing, mode, ownCodeIn(listing, source));
    page.listing.ariaBusy = "false";
    if (listing === undefined) showStatus(page.caption, ...summarize(reply));
    else showStatus(page.caption, "success", caption);
  }

  private display(text: string, mode: Extension, top: number): void {
    this.view?.destroy();
    this.view = mountView(page.listing, {
      state: stateOf("Listing", text, [EditorState.readOnly.of(true), mode]),
      scrollTo: EditorView.scrollIntoView(top, { y: "start", yMargin: 12 }),
    });
  }

  stop(): void {
    this.cancel();
    if (page.listing.ariaBusy !== "true") return;
    this.display("", [], 0);
    page.listing.ariaBusy = "false";
    showStatus(page.caption, "warning", "Stopped");
  }

  cancel(): void {
    this.latest.abort();
    this.latest = new AbortController();
  }
}
