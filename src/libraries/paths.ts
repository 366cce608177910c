/** The little that the expander needs of paths. It runs in browsers too, so `node:path` is out of reach. */

export const folderOf = (path: string): string => path.replace(/[^/\\]*$/, "");

export function joinPath(folder: string, path: string): string {
  if (folder === "" || /^([/\\]|[a-z]:[/\\])/i.test(path)) return path;
  return folder.replace(/[^/\\]$/, "$&/") + path.replace(/^(\.\/)+/, "");
}
