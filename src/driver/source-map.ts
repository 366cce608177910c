/** Completes the source map that the code generator writes. */

interface SourceMap {
  readonly sources: readonly string[];
}

/** A module names its map by a URL that is relative to its own. */
export const sourceMapUrlOf = (modulePath: string): string =>
  `${encodeURIComponent(modulePath.replace(/^.*[/\\]/, ""))}.map`;

/** With the sources' text in it, a debugger needs no other file. */
export function withContents(json: string, texts: ReadonlyMap<string, string>): string {
  const map = JSON.parse(json) as SourceMap;
  return JSON.stringify({ ...map, sourcesContent: map.sources.map((name) => texts.get(name) ?? null) });
}

/** Replaces the names of the sources with the URLs by which they are found from the map's own place. */
export function withSourceUrls(json: string, urlOf: (name: string) => string): string {
  const map = JSON.parse(json) as SourceMap;
  return JSON.stringify({ ...map, sources: map.sources.map(urlOf) });
}
