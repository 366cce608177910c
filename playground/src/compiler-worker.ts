/** The compiler, on a thread of its own. It answers each request once. */
import { Analysis } from "../../src/analysis/analysis.js";
import { completionsAt, hoverAt } from "../../src/analysis/assistance.js";
import { loneFile } from "../../src/analysis/workspace.js";
import { CompileError } from "../../src/base/diagnostics.js";
import type { Files } from "../../src/base/files.js";
import { checkWith, compileWith, RUNTIME_ASSET } from "../../src/driver/compile.js";
import { isStackOverflow, tooDeep } from "../../src/driver/too-deep.js";
import { ENTRIES_ASSET, INDEX_ASSET } from "../../src/libraries/codec.js";
import { DownloadError, fetchAsset } from "./assets.js";
import { FILENAME, messageOf, type CompileReply, type CompileRequest } from "./protocol.js";

/** Endless recursion then ends in Scheme's own report, before the browser ends the tab. */
const MAX_HEAP = 512 * 2 ** 20;

const assets = new Map<string, Uint8Array>();

async function need(name: string): Promise<void> {
  if (!assets.has(name)) assets.set(name, await fetchAsset(name));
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

/** Any other asset, such as the evaluator of procedural macros, is fetched when a task asks, which then starts again. */
async function withAssets<T>(task: () => Promise<T>): Promise<T> {
  await Promise.all([INDEX_ASSET, ENTRIES_ASSET, RUNTIME_ASSET].map(need));
  for (;;) {
    try {
      return await task();
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      await need(error.message);
    }
  }
}

async function perform({ task, source: text, options, offset = 0 }: CompileRequest): Promise<CompileReply> {
  const source = { name: FILENAME, text };
  if (task === "complete")
    return { diagnostics: [], completions: completionsAt(loneFile(files), { source, offset }) };
  if (task === "hover")
    return { diagnostics: [], hover: hoverAt(new Analysis(loneFile(files), source), offset) };
  const all = { ...options, filename: FILENAME, maxHeap: MAX_HEAP, unbuffered: true };
  if (task === "check") return { diagnostics: await checkWith(files, text, all) };
  let pass = "";
  try {
    const result = await compileWith(files, text, { ...all, onProgress: (name) => (pass = name) });
    return { diagnostics: result.diagnostics, result };
  } catch (error) {
    // That pass starts by importing Binaryen, and each browser has its own words for an import that fails.
    if (pass === "generate code")
      await import("../../src/codegen/module.js").catch(() =>
        Promise.reject(new DownloadError("cannot download the code generator")),
      );
    throw error;
  }
}

async function answer(request: CompileRequest): Promise<CompileReply> {
  try {
    return await withAssets(() => perform(request));
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics };
    if (isStackOverflow(error))
      return {
        diagnostics: [tooDeep(FILENAME, request.source)],
        failure: { kind: "compiler", reason: "the browser's stack is too small" },
      };
    return {
      diagnostics: [],
      failure: { kind: error instanceof DownloadError ? "download" : "compiler", reason: messageOf(error) },
    };
  }
}

onmessage = async ({ data }: MessageEvent<CompileRequest>) => postMessage(await answer(data));
