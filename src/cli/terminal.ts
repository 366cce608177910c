/** The command's own messages. They are written at once, so that they stay in order with a program's. */
export { printError } from "../host/node/streams.js";

/** Replaces what a terminal would obey or hide, so that text from a file stays text. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}
