/** Puts a source map inside its module. */

const MAP_SECTION = "sourceMappingURL";
const PREAMBLE_BYTES = 8;

const leb128 = (n: number): number[] => (n < 0x80 ? [n] : [(n & 0x7f) | 0x80, ...leb128(n >>> 7)]);

/**
 * Makes a module name its map by a `data:` URL, for one that has no URL of its own to start from. The code
 * stays where it is, since the section that names the map comes after it.
 */
export function withMapInside(wasm: Uint8Array, json: string): Uint8Array {
  const sized = (bytes: Uint8Array): Uint8Array =>
    Buffer.concat([Uint8Array.from(leb128(bytes.length)), bytes]);
  const text = (content: string): Uint8Array => sized(Buffer.from(content));
  const name = text(MAP_SECTION);
  const kept = [wasm.subarray(0, PREAMBLE_BYTES)];
  for (let at = PREAMBLE_BYTES; at < wasm.length;) {
    const start = at++;
    let size = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      size |= (wasm[at] & 0x7f) << shift;
      more = wasm[at++] >= 0x80;
    }
    if (wasm[start] !== 0 || !name.every((byte, i) => wasm[at + i] === byte))
      kept.push(wasm.subarray(start, at + size));
    at += size;
  }
  const url = text(`data:application/json;charset=utf-8;base64,${Buffer.from(json).toString("base64")}`);
  return Buffer.concat([...kept, Uint8Array.of(0), sized(Buffer.concat([name, url]))]);
}
