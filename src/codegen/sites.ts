/** Numbers the sites of a module, and builds their tables: see `src/abi/sites.ts`. */
import { FIRST_ID, MAX_ID, Offset } from "../abi/objects.js";
import { encodeFixnum, Immediate } from "../abi/values.js";
import { TooLarge } from "../base/diagnostics.js";
import { memo } from "../base/maps.js";
import { positionOf } from "../base/span.js";
import type { Site } from "../ir/anf.js";
import type { Literal } from "../prims/literal.js";
import type { StaticData } from "./static-data.js";

interface Row {
  readonly site: Site | undefined;
  /** An error that arises at once, or in a library, is this site's own. */
  readonly direct: boolean;
  /** The function that resumes it. */
  readonly resumer?: string;
}

export class Sites {
  private readonly rows: Row[] = [{ site: undefined, direct: false }];
  private readonly traces = [new Map<Site, number>(), new Map<Site, number>()];

  constructor(
    private readonly data: StaticData,
    private readonly strip: boolean,
  ) {}

  add(site: Site | undefined, direct: boolean, resumer?: string): number {
    if (FIRST_ID + this.rows.length > MAX_ID)
      throw new TooLarge(`a program may have at most ${MAX_ID} calls and checks`, site?.span);
    return this.rows.push({ site: this.strip ? undefined : site, direct, resumer }) - 1;
  }

  /** A site that is only ever shown, or 0 if there is nothing to show. */
  trace(site: Site | undefined, direct: boolean): number {
    return site === undefined || this.strip
      ? 0
      : memo(this.traces[Number(direct)], site, () => this.add(site, direct));
  }

  /** The constant that `$fail` takes. */
  failure(site: Site | undefined, who: Literal, message: string): number {
    const { data } = this;
    return data.pair(encodeFixnum(this.trace(site, true)), data.pair(data.encode(who), data.text(message)));
  }

  /** By site, up to the last that can be resumed. Site 0 can if the program has the markers of exits. */
  resumers(hasMarkers: boolean): string[] {
    if (hasMarkers) this.rows[0] = { ...this.rows[0], resumer: "resume-marker" };
    const last = this.rows.findLastIndex(({ resumer }) => resumer !== undefined);
    return this.rows.slice(0, last + 1).map(({ resumer }) => resumer ?? this.rows[last].resumer ?? "");
  }

  /** The address of the table's first entry. */
  table(): number {
    const { data } = this;
    const words: number[] = [];
    // A caller's site may add a row.
    for (const { site, direct } of this.rows) {
      if (site === undefined) {
        words.push(0, 0, 0, 0);
        continue;
      }
      const { line, column } = positionOf(site.span.source, site.span.start);
      const scope = data.pair(
        data.text(site.span.source.name),
        site.procedure === undefined ? Immediate.FALSE : data.text(site.procedure),
      );
      words.push(
        encodeFixnum(line),
        encodeFixnum(2 * column + Number(direct)),
        scope,
        encodeFixnum(this.trace(site.caller, false)),
      );
    }
    return data.vector(words) + Offset.DATA;
  }
}
