/**
 * Compiled modules kept between runs. An entry is found by the compiler's build, the options and the
 * main source, and is used only if every other file that the compiler asked for is still as it was, or
 * still absent. The cache only ever saves time: any trouble with it counts as a miss.
 */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readIfPresent, type Reads } from "../driver/node-files.js";
import type { Job } from "../driver/node-job.js";
import { writeAtomically } from "./output.js";

const MAX_ENTRIES = 256;
const ENTRY_NAME = /^[0-9a-f]{64}\.entry$/;

export interface Entry {
  readonly wasm: Uint8Array;
  /** The warnings as rendered, to be shown again. */
  readonly warnings: string;
}

/** On disk: a line with the digest of the rest, a line with this as JSON, and the module. */
interface Header {
  readonly reads: [path: string, digest: string][];
  readonly warnings: string;
}

const digestOf = (content: string | Uint8Array | undefined): string =>
  content === undefined ? "absent" : createHash("sha256").update(content).digest("hex");

function cacheFolder(): string {
  const { SCHWA_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return SCHWA_CACHE_DIR || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "schwa");
}

/** Changes whenever a file of the installed compiler does, without reading any. */
function buildStamp(folder = fileURLToPath(new URL("..", import.meta.url))): string {
  const stamps = readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return buildStamp(path);
    if (entry.name.endsWith(".d.ts")) return "";
    const { size, ctimeMs } = statSync(path);
    return `${path} ${size} ${ctimeMs}\n`;
  });
  return stamps.join("");
}

function splitLine(bytes: Buffer): [line: string, rest: Buffer] {
  const end = bytes.indexOf("\n");
  return [bytes.toString("utf8", 0, end), bytes.subarray(end + 1)];
}

/** The place in the cache of one job's result. */
export class CacheSlot {
  private readonly name: string;

  /** `variant` holds whatever else the entry depends on. */
  constructor({ source, options, granted }: Job, variant: unknown) {
    const key = [buildStamp(), process.cwd(), options, granted, digestOf(source), variant];
    this.name = `${digestOf(JSON.stringify(key))}.entry`;
  }

  /** `read` gives the present content of each file that the entry depends on. */
  load(read = readIfPresent): Entry | undefined {
    try {
      const [digest, body] = splitLine(readFileSync(join(cacheFolder(), this.name)));
      if (digest !== digestOf(body)) return undefined;
      const [header, wasm] = splitLine(body);
      const { reads, warnings } = JSON.parse(header) as Header;
      const isFresh = reads.every(([path, digest]) => digestOf(read(path)) === digest);
      return isFresh ? { wasm, warnings } : undefined;
    } catch {
      return undefined;
    }
  }

  store({ wasm, warnings }: Entry, reads: Reads): void {
    const header: Header = { reads: [...reads].map(([path, bytes]) => [path, digestOf(bytes)]), warnings };
    const body = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), wasm]);
    try {
      const folder = cacheFolder();
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      writeAtomically(join(folder, this.name), Buffer.concat([Buffer.from(`${digestOf(body)}\n`), body]));
      evictOldest(folder);
    } catch {
      // A read-only or full disk means compiling again next time.
    }
  }
}

function evictOldest(folder: string): void {
  const names = readdirSync(folder).filter((name) => ENTRY_NAME.test(name));
  if (names.length <= MAX_ENTRIES) return;
  const entries = names.map((name) => ({ name, time: statSync(join(folder, name)).mtimeMs }));
  entries.sort((a, b) => b.time - a.time);
  for (const { name } of entries.slice(MAX_ENTRIES)) rmSync(join(folder, name), { force: true });
}
