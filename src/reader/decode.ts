/** From a file's bytes to its text. */
import { MAX_SOURCE_BYTES } from "../base/limits.js";
import type { Source } from "../base/span.js";
import { fail } from "./scanner.js";

/**
 * Decodes UTF-8, or UTF-16 in either byte order. What cannot be decoded becomes a lone surrogate, which
 * no valid text holds: the reader passes over one in a comment and reports one anywhere else.
 */
export function decodeSource(name: string, bytes: Uint8Array): Source {
  if (bytes.length > MAX_SOURCE_BYTES) {
    fail({
      code: "source-too-large",
      span: { source: { name, text: "" }, start: 0, end: 0 },
      message: `this file is too large: the limit is ${MAX_SOURCE_BYTES / 2 ** 20} MiB`,
    });
  }
  const order = utf16Order(bytes);
  const text = order === undefined ? decodeUtf8(bytes) : decodeUtf16(bytes, order === "little");
  return { name, text: text.startsWith("\ufeff") ? text.slice(1) : text };
}

const UNDECODABLE = 0xdc80;

/** Goes by the byte order mark or, without one, by the zero half of a first ASCII character. */
export function utf16Order([first, second]: Uint8Array): "little" | "big" | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "little";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "big";
  return undefined;
}

function decodeUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(Math.ceil(bytes.length / 2)).fill(UNDECODABLE);
  for (let i = 0; 2 * i + 1 < bytes.length; i++) units[i] = view.getUint16(2 * i, littleEndian);
  return fromCharCodes(units);
}

function fromCharCodes(codes: Uint8Array | Uint16Array): string {
  const CHUNK = 8192;
  let text = "";
  for (let i = 0; i < codes.length; i += CHUNK) text += String.fromCharCode(...codes.subarray(i, i + CHUNK));
  return text;
}

/** The well-formed sequences of several bytes (Unicode, table 3-7), or else one stray byte. */
const SEQUENCE = new RegExp(
  [
    String.raw`[\xc2-\xdf][\x80-\xbf]`,
    String.raw`(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]`,
    String.raw`(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}`,
    String.raw`[\x80-\xff]`,
  ].join("|"),
  "g",
);

function decodeUtf8(bytes: Uint8Array): string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const text = decoder.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  return fromCharCodes(bytes).replace(SEQUENCE, (sequence, offset: number) =>
    sequence.length === 1
      ? String.fromCharCode(UNDECODABLE)
      : decoder.decode(bytes.subarray(offset, offset + sequence.length)),
  );
}
