/** The elements of index.html that the code uses. */

function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`index.html has no ${type.name} #${id}`);
  return found;
}

export const page = {
  sample: element("sample", HTMLSelectElement),
  level: element("level", HTMLSelectElement),
  run: element("run", HTMLButtonElement),
  stop: element("stop", HTMLButtonElement),
  share: element("share", HTMLButtonElement),
  filename: element("filename", HTMLElement),
  problems: element("problems", HTMLElement),
  editor: element("editor", HTMLElement),
  inputBox: element("input-box", HTMLDetailsElement),
  input: element("input", HTMLTextAreaElement),
  tabs: element("tabs", HTMLElement),
  runPanel: element("run-panel", HTMLElement),
  output: element("output", HTMLElement),
  status: element("status", HTMLElement),
  download: element("download", HTMLAnchorElement),
  replPanel: element("repl-panel", HTMLElement),
  replOutput: element("repl-output", HTMLElement),
  replInput: element("repl-input", HTMLTextAreaElement),
  replStatus: element("repl-status", HTMLElement),
  replLoad: element("repl-load", HTMLButtonElement),
  stagePanel: element("stage-panel", HTMLElement),
  listing: element("listing", HTMLElement),
  caption: element("caption", HTMLElement),
};

export type Tone = "busy" | "success" | "warning" | "error";

export function showStatus(where: HTMLElement, tone: Tone, text: string): void {
  where.dataset.tone = tone;
  where.textContent = text;
}
