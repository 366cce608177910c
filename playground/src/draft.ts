/** The user's programs, which are kept across reloads. Each has a key of its own, so that none ever replaces another. */
import { store, stored, storedKeys } from "./storage.js";

export interface Program {
  readonly source: string;
  readonly stdin: string;
}

export interface Saved extends Program {
  readonly key: string;
  /** Of the latest edit. */
  readonly time: number;
}

/** The first release kept its one draft under just this, and without a time. */
const KEY_PREFIX = "schwa-playground";

export const isSame = (a: Program | undefined, b: Program | undefined): boolean =>
  a?.source === b?.source && a?.stdin === b?.stdin;

/** Gives nothing unless the text is JSON for a program. */
export function parseProgram(json: string): (Program & { time: number }) | undefined {
  try {
    const { source, stdin, time } = JSON.parse(json) as Record<string, unknown>;
    return typeof source === "string" && typeof stdin === "string"
      ? { source, stdin, time: Number(time) || 0 }
      : undefined;
  } catch {
    return undefined;
  }
}

function load(key: string): Saved | undefined {
  const program = parseProgram(stored(key) ?? "");
  return program && { ...program, key };
}

/** The latest first. */
export const savedPrograms = (): Saved[] =>
  storedKeys()
    .flatMap((key) => (key.startsWith(KEY_PREFIX) ? (load(key) ?? []) : []))
    .sort((a, b) => b.time - a.time);

/** A program that this tab has opened. A sample or a link becomes a draft only once it is edited. */
export class Draft {
  program: Program;
  /** What this tab last knew the storage to hold. */
  saved: Saved | undefined;

  constructor(readonly origin: Program | Saved) {
    this.program = origin;
    this.saved = "key" in origin ? origin : undefined;
  }

  update(program: Program): void {
    if (isSame(program, this.program)) return;
    this.program = program;
    // If another tab has edited it since, the two go their own ways.
    const ownKey = this.saved && isSame(load(this.saved.key), this.saved) ? this.saved.key : undefined;
    const key = ownKey ?? `${KEY_PREFIX}:${Date.now()}${Math.random()}`;
    const isNothing =
      (program.source + program.stdin).trim() === "" ||
      (!("key" in this.origin) && isSame(program, this.origin));
    this.saved = isNothing ? undefined : { ...program, key, time: Date.now() };
    store(key, this.saved && JSON.stringify({ ...program, time: this.saved.time }));
  }
}
