/** A file's text under the name that diagnostics show. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** A stretch of a source, in UTF-16 offsets, `end` excluded. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1, and a column counts code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const lineStartCache = new WeakMap<Source, number[]>();

/** The offset at which each line starts. */
export function lineStarts(source: Source): readonly number[] {
  let starts = lineStartCache.get(source);
  if (starts === undefined) {
    starts = [0];
    for (const ending of source.text.matchAll(/\r\n?|\n/g)) starts.push(ending.index + ending[0].length);
    lineStartCache.set(source, starts);
  }
  return starts;
}

export function positionOf(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  const before = source.text.slice(starts[low], offset);
  const surrogatePairs = before.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0;
  return { line: low + 1, column: before.length - surrogatePairs + 1 };
}

/** The text of a line, without its ending. */
export function lineText(source: Source, line: number): string {
  const starts = lineStarts(source);
  return source.text.slice(starts[line - 1], starts[line]).replace(/[\r\n]+$/, "");
}
