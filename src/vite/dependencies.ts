/** Which modules the development server must compile again when a file changes, appears or goes. */
import { existsSync } from "node:fs";
import { sep } from "node:path";
import type { DevEnvironment, EnvironmentModuleNode, ViteDevServer } from "vite";

const slashed = (path: string): string => path.replaceAll(sep, "/");

interface Compilation {
  readonly files: ReadonlySet<string>;
  /** Whether it has compiled, now or before. */
  readonly hasCompiled: boolean;
}

/**
 * Vite's own graph is not enough. It forgets what a module read if compiling it failed, and it has no place
 * for a file that was looked for in vain.
 */
export class Dependencies {
  private readonly byModule = new Map<string, Compilation>();
  private readonly watched = new Set<string>();

  /** Vite watches all of its root. A folder elsewhere is watched whole, since a file may yet appear in it. */
  watch({ config, watcher }: ViteDevServer, paths: readonly string[]): void {
    for (const path of paths) {
      const isInRoot = `${slashed(path)}/`.startsWith(`${config.root}/`);
      if (isInRoot || this.watched.has(path) || !existsSync(path)) continue;
      this.watched.add(path);
      watcher.add(path);
    }
  }

  record(id: string, paths: readonly string[], compiled: boolean): void {
    const hasCompiled = compiled || this.byModule.get(id)?.hasCompiled === true;
    this.byModule.set(id, { files: new Set(paths.map(slashed)), hasCompiled });
  }

  /** The modules that Vite should update, given those that it already knows of. */
  update(
    { moduleGraph, hot }: DevEnvironment,
    file: string,
    known: readonly EnvironmentModuleNode[],
  ): EnvironmentModuleNode[] {
    const affected = [...this.byModule].filter(([, { files }]) => files.has(file));
    const modules = new Set([...known, ...affected.flatMap(([id]) => moduleGraph.getModuleById(id) ?? [])]);
    if (affected.every(([, { hasCompiled }]) => hasCompiled)) return [...modules];
    // An update stops at a module that never loaded, so the page would stay under its overlay.
    for (const module of modules) moduleGraph.invalidateModule(module);
    hot.send({ type: "full-reload" });
    return [];
  }
}
