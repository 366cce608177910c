/** The compiler, on a thread of its own. It answers each request once. */
import { present } from "../../src/base/assert.js";
import { CompileError } from "../../src/base/diagnostics.js";
import type { Files } from "../../src/base/files.js";
import { checkWith, compileWith } from "../../src/driver/compile.js";
import { isStackOverflow, tooDeep } from "../../src/driver/too-deep.js";
import { EVALUATOR_ASSET } from "../../src/evaluator/module.js";
import { FILENAME, messageOf, type CompileReply, type CompileRequest } from "./protocol.js";

/** Endless recursion then ends in Scheme's own report, before the browser ends the tab. */
const MAX_HEAP = 512 * 2 ** 20;

const ASSET_URLS = import.meta.glob<string>(["../../dist/assets/*", "!**/{repl.wasm,host.js}"], {
  query: "?url",
  import: "default",
  eager: true,
});

const URLS = new Map(
  Object.entries(ASSET_URLS).map(([path, url]) => [path.slice(path.lastIndexOf("/") + 1), url]),
);
const assets = new Map<string, Uint8Array>();

async function fetchAsset(name: string): Promise<void> {
  if (assets.has(name)) return;
  const response = await fetch(present(URLS.get(name), `asset ${name}`));
  if (!response.ok) throw new Error(`cannot load ${name}: the server answered ${response.status}`);
  assets.set(name, new Uint8Array(await response.arrayBuffer()));
}

class NotFetched extends Error {}

const files: Files = {
  read: () => undefined,
  asset(name) {
    const bytes = assets.get(name);
    if (bytes === undefined) throw new NotFetched(name);
    return bytes;
  },
};

/** Only procedural macros need the evaluator, so it is fetched when a compilation asks, which then starts again. */
async function withAssets<T>(compile: () => Promise<T>): Promise<T> {
  await Promise.all([...URLS.keys()].filter((name) => name !== EVALUATOR_ASSET).map(fetchAsset));
  try {
    return await compile();
  } catch (error) {
    if (!(error instanceof NotFetched)) throw error;
    await fetchAsset(error.message);
    return compile();
  }
}

async function answer({ task, source, options }: CompileRequest): Promise<CompileReply> {
  const all = { ...options, filename: FILENAME, maxHeap: MAX_HEAP };
  try {
    if (task === "check") return { diagnostics: await withAssets(() => checkWith(files, source, all)) };
    const result = await withAssets(() => compileWith(files, source, all));
    return { diagnostics: result.diagnostics, result };
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics };
    if (!isStackOverflow(error)) return { diagnostics: [], failure: messageOf(error) };
    return { diagnostics: [tooDeep(FILENAME, source)], failure: "the browser's stack is too small" };
  }
}

onmessage = async ({ data }: MessageEvent<CompileRequest>) => postMessage(await answer(data));
