// A user's project: a scratch folder with the packed package in its node_modules.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { exec, folder, ROOT } from "../support/process.js";
import type { Site } from "./server.js";

const VITE = "node_modules/vite/bin/vite.js";

let unpacked: string | undefined;

/** What `npm pack` makes of the current build. */
export function packedFolder(): string {
  if (unpacked !== undefined) return unpacked;
  const cwd = folder();
  execFileSync("npm", ["pack", ROOT, "--ignore-scripts", "--silent"], { cwd });
  execFileSync("tar", ["-xzf", readdirSync(cwd)[0]], { cwd });
  return (unpacked = join(cwd, "package"));
}

/** The package is copied, as an install would. Only what it declares is linked beside it, and `others`. */
export function project(files: Record<string, string | Uint8Array> = {}, others: string[] = []): string {
  const root = folder({ "package.json": '{ "type": "module" }', ...files });
  const modules = join(root, "node_modules");
  mkdirSync(modules, { recursive: true });
  cpSync(packedFolder(), join(modules, "schwa"), { recursive: true });
  const { dependencies, peerDependencies } = JSON.parse(
    readFileSync(join(modules, "schwa/package.json"), "utf8"),
  );
  for (const name of [...Object.keys({ ...dependencies, ...peerDependencies }), ...others]) {
    mkdirSync(join(modules, name, ".."), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name), "junction");
  }
  return root;
}

export const viteBuild = (cwd: string, ...args: string[]) =>
  exec(process.execPath, [VITE, "build", "--logLevel", "error", ...args], { cwd });

let playground: Promise<string> | undefined;

/** The folder of the playground's static files. */
export function builtPlayground(): Promise<string> {
  const outDir = folder();
  return (playground ??= viteBuild(ROOT, "playground", "--outDir", outDir).then(({ stderr }) => {
    if (stderr !== "") throw new Error(stderr);
    return outDir;
  }));
}

/** Starts the development server on a free port of loopback. */
export async function viteServe(cwd: string): Promise<Site> {
  const child = spawn(process.execPath, [VITE, "--host", "127.0.0.1", "--port", "0"], { cwd });
  const ended = once(child, "close");
  const url = await new Promise<string>((resolve, reject) => {
    let log = "";
    const listen = (chunk: Buffer) => {
      log += chunk;
      const address = /http:\/\/[\d.]+:\d+\//.exec(stripVTControlCharacters(log));
      if (address) resolve(address[0]);
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", listen);
    ended.then(() => reject(new Error(`Vite ended:\n${log}`)), reject);
  });
  return { url, close: () => (child.kill(), ended) };
}

/** What `tsc --strict` has to say. */
export async function typeCheck(cwd: string, ...args: string[]): Promise<string> {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const options = ["--noEmit", "--strict", "--target", "es2022", "--skipDefaultLibCheck"];
  const { stdout, stderr } = await exec(process.execPath, [tsc, ...options, ...args], { cwd });
  return stdout + stderr;
}
