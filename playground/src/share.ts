/** A program as a link. It is in the fragment, which a browser never sends to the server. */
import { parseProgram, type Program } from "./draft.js";

const PREFIX = "#program=";
const FORMAT = "deflate-raw";

/** A short link can unpack to any size. */
const MAX_BYTES = 2 ** 22;

export const isShared = (fragment: string): boolean => fragment.startsWith(PREFIX);

export async function fragmentOf({ source, stdin }: Program): Promise<string> {
  const packed = new Blob([JSON.stringify({ source, stdin })])
    .stream()
    .pipeThrough(new CompressionStream(FORMAT));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives nothing if the link is damaged. */
export async function programIn(fragment: string): Promise<Program | undefined> {
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream(FORMAT)).getReader();
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    for (let size = 0; size <= MAX_BYTES; size += chunks[chunks.length - 1].length) {
      const { done, value } = await reader.read();
      if (done) return parseProgram(await new Blob(chunks).text());
      chunks.push(value);
    }
    await reader.cancel();
    return undefined;
  } catch {
    return undefined;
  }
}
