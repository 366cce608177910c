/**
 * Finds the Scheme libraries of a project's npm packages, which name a folder under `"schwa"` in
 * `package.json`.
 */
import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import type { Files } from "../base/files.js";

/** Only the fields that matter here. They come from other people's files, so each may be anything. */
interface PackageJson {
  readonly schwa?: { readonly libraries?: unknown };
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly peerDependencies?: object;
  readonly optionalDependencies?: object;
}

interface Package {
  readonly folder: string;
  readonly json: PackageJson;
}

export function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}

/**
 * The folders of the dependencies of the package around `start`, and then of theirs if they have Scheme
 * libraries. Each is relative if `start` is, since a module keeps the names of its sources.
 */
export function packageFolders(start: string, read: Files["read"]): string[] {
  /** The first of the folders that has a package. One whose `package.json` is not JSON offers nothing. */
  function firstOf(folders: readonly string[]): Package | undefined {
    for (const folder of folders) {
      const bytes = read(join(folder, "package.json"));
      if (bytes === undefined) continue;
      try {
        return { folder, json: Object(JSON.parse(new TextDecoder().decode(bytes))) as PackageJson };
      } catch {
        return { folder, json: {} };
      }
    }
    return undefined;
  }

  const project = firstOf(ancestorsOf(resolve(start)));
  // By their real paths, since a package that is a link has its own dependencies beside its target.
  const packages = new Map(project ? [[realpathSync(project.folder), project]] : []);
  const folders: string[] = [];
  for (const [realPath, each] of packages) {
    const { schwa, dependencies, devDependencies, peerDependencies, optionalDependencies } = each.json;
    if (typeof schwa?.libraries === "string") folders.push(join(each.folder, schwa.libraries));
    else if (each !== project) continue;
    const wanted = {
      ...dependencies,
      ...(each === project && devDependencies),
      ...peerDependencies,
      ...optionalDependencies,
    };
    for (const name of Object.keys(wanted)) {
      const found = firstOf(ancestorsOf(realPath).map((folder) => join(folder, "node_modules", name)));
      const key = found && realpathSync(found.folder);
      if (found && key && !packages.has(key)) packages.set(key, found);
    }
  }
  return isAbsolute(start) ? folders : folders.map((folder) => relative(".", folder) || ".");
}
