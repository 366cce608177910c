/** What a module tells its host of itself. */
import type { Manifest } from "../abi/manifest.js";
import { LAST_COUNT_BIT } from "../abi/messages.js";
import { encodeFixnum } from "../abi/values.js";
import { ABI_VERSION } from "../abi/version.js";
import type { Code } from "../ir/closed.js";
import type { ModuleInterface } from "../ir/interface.js";

/** The content of the custom section of `src/abi/version.ts`. */
export function abiSection({ boundary, jsImports: imports = [], exports }: ModuleInterface): Uint8Array {
  const signatures = exports.flatMap(({ name, signature }) =>
    signature ? [[name, signature] as const] : [],
  );
  const manifest: Manifest | undefined = boundary && { boundary, imports, signatures };
  const json = new TextEncoder().encode(manifest ? JSON.stringify(manifest) : "");
  const section = new Uint8Array(4 + json.length);
  new DataView(section.buffer).setUint32(0, ABI_VERSION, true);
  section.set(json, 4);
  return section;
}

/** The counts of arguments that a code takes, as a fixnum with a bit for each. */
export function countsOf({ entries }: Code): number {
  let counts = 0;
  for (const { required, rest } of entries)
    counts |= rest || required >= LAST_COUNT_BIT ? -1 << Math.min(required, LAST_COUNT_BIT) : 1 << required;
  return encodeFixnum(counts);
}
