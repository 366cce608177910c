// Compiles the sources of these tests, and catches what they throw.
import { readFileSync } from "node:fs";
import { compile } from "../../dist/index.js";

export async function compileText(source: string, options = {}) {
  return (await compile(source, { filename: "test.scm", verify: true, ...options })).wasm;
}

const modules = new Map<string, Promise<Uint8Array>>();

export const fileHere = (name: string) => readFileSync(new URL(name, import.meta.url));

/** A source of this folder, compiled once for each set of options. */
export function compiled(filename: string, options = {}): Promise<Uint8Array> {
  const key = JSON.stringify([filename, options]);
  if (!modules.has(key)) modules.set(key, compileText(String(fileHere(filename)), { filename, ...options }));
  return modules.get(key);
}

export const subject = async (options: Build = {}): Promise<Uint8Array> =>
  options.released ? fileHere("released/subject.wasm") : compiled("subject.sld", options);

export function thrownBy(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

export const later = (value: unknown, milliseconds = 0) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds, value));

/** A `stdout` or `stderr` that keeps its text. */
export function recorder() {
  const sink = (bytes: Uint8Array) => void (sink.text += Buffer.from(bytes).toString());
  sink.text = "";
  return sink;
}

type Build = { optimize?: number; gcStress?: boolean; maxHeap?: number; released?: boolean };

export const BUILDS: [string, Build][] = [
  ["optimized", {}],
  ["under GC stress", { optimize: 0, gcStress: true }],
];

/** With the module that the first release made of `subject.sld`, which every host must go on running. */
export const BUILDS_AND_RELEASED: [string, Build][] = [...BUILDS, ["as released", { released: true }]];
