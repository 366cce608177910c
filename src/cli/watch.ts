/**
 * `--watch`: runs a command again whenever something that it looked at has changed.
 *
 * It asks for the files' status at intervals. Notifications are tied to a file or a folder that exists, whereas
 * editors save by replacing the file, and a library may be sought in a folder that nobody has made yet.
 */
import { readFileSync, statSync } from "node:fs";
import { normalize } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { readIfPresent, readSourceFile, type Reads } from "../driver/node-files.js";
import { Failure, reportFailure, STATUS } from "./failure.js";
import { printable, printError } from "./terminal.js";

const INTERVAL_MS = 100;

/** Time for an editor to finish a save of several steps. */
const SETTLE_MS = 50;

/** A file that was written this lately may be written again within the same tick of the file system's clock. */
const CLOCK_TICK_MS = 2000;

interface Watched {
  /** What the command saw. */
  readonly content: Uint8Array | undefined;
  /** The file's status when it was last seen to have that content. */
  stamp?: string | undefined;
}

/** A file that cannot be read counts as absent until it can. */
function contentOf(path: string): Uint8Array | undefined {
  try {
    return path.endsWith(".wasm") ? readFileSync(path) : readSourceFile(path);
  } catch {
    return undefined;
  }
}

/** Stays the same for as long as the file does. Gives nothing if it is too soon to tell. */
function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return "absent";
    return Math.abs(Date.now() - stats.ctimeMs) < CLOCK_TICK_MS
      ? undefined
      : `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
  } catch {
    return "out of reach";
  }
}

const isSame = (a: Uint8Array | undefined, b: Uint8Array | undefined): boolean =>
  a === undefined || b === undefined ? a === b : Buffer.compare(a, b) === 0;

/** One run of a watched command, which tells it what the outcome depends on. */
export class Round {
  private readonly files = new Map<string, Watched>();
  private readonly listings: (() => string | undefined)[] = [];
  private readonly controller = new AbortController();
  /** Fires when the round is out of date. */
  readonly signal = this.controller.signal;

  depend(reads: Reads): void {
    for (const [path, content] of reads) if (!this.files.has(path)) this.files.set(path, { content });
  }

  readonly readIfPresent = (path: string): Uint8Array | undefined => {
    const content = readIfPresent(path);
    this.depend(new Map([[path, content]]));
    return content;
  };

  /** Throws if the file cannot be read. */
  readonly read = (path: string): Uint8Array => {
    const content = contentOf(path);
    this.depend(new Map([[path, content]]));
    return content ?? readSourceFile(path);
  };

  /** Gives the files that `list` finds, and from now on watches for one to come or go. */
  list(list: () => string[]): string[] {
    const listed = list();
    this.listings.push(() => {
      const now = list();
      if (isDeepStrictEqual(now, listed)) return undefined;
      return now.find((path) => !listed.includes(path)) ?? listed.find((path) => !now.includes(path));
    });
    return listed;
  }

  /** Resolves to the first path that changes. */
  async outdated(): Promise<string> {
    for (;;) {
      await sleep(INTERVAL_MS);
      if (this.changed() === undefined) continue;
      await sleep(SETTLE_MS);
      const path = this.changed();
      if (path === undefined) continue;
      this.controller.abort();
      return path;
    }
  }

  private changed(): string | undefined {
    for (const [path, watched] of this.files) {
      const stamp = stampOf(path);
      if (stamp !== undefined && stamp === watched.stamp) continue;
      if (!isSame(contentOf(path), watched.content)) return path;
      watched.stamp = stamp;
    }
    return this.listings.map((look) => look()).find((path) => path !== undefined);
  }
}

/** Ends only if the first round finds the command line itself at fault. */
export async function watch(command: (round: Round) => Promise<number>): Promise<number> {
  for (let isFirst = true; ; isFirst = false) {
    const round = new Round();
    const start = performance.now();
    const outdated = round.outdated();
    let status: number;
    try {
      status = await command(round);
    } catch (error) {
      if (isFirst && error instanceof Failure && error.status === STATUS.usage) throw error;
      const { path } = Object(error) as NodeJS.ErrnoException;
      if (path !== undefined) round.depend(new Map([[path, contentOf(path)]]));
      status = reportFailure(error);
    }
    if (!round.signal.aborted) {
      const outcome = status === STATUS.success ? "done" : `failed with status ${status}`;
      // A program may have left its last line unfinished.
      printError(
        `\n[${outcome} in ${((performance.now() - start) / 1000).toFixed(2)} s; waiting for a change]\n`,
      );
    }
    printError(`\n[${printable(normalize(await outdated))} changed]\n`);
  }
}
