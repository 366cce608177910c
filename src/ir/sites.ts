/** Where code is said to be once it has been inlined. */
import { memo } from "../base/maps.js";
import type { Site } from "./anf.js";

/** The sites of an inlined body lie within that of the call, and those of a library are the call's. */
export function placeWithin(call: Site | undefined): (site: Site | undefined) => Site | undefined {
  const placed = new Map<Site, Site>();
  const place = (site: Site | undefined): Site | undefined =>
    site === undefined || call === undefined
      ? (site ?? call)
      : memo(placed, site, () => ({ ...site, caller: place(site.caller) }));
  return place;
}
