/** Color in the command's own messages. */
import { isatty } from "node:tty";

const STYLES = { error: "1;31", warning: "1;35", note: "1;36", hint: "1;32", strong: "1", margin: "34" };
export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

export const painter =
  (color: boolean): Paint =>
  (style, text) =>
    color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;

export function wantsColor(descriptor: 1 | 2): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined
    ? isatty(descriptor) && TERM !== "dumb"
    : !["0", "false"].includes(FORCE_COLOR);
}
