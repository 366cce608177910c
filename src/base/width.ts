/** How wide text is in a terminal or an editor. */
import { eastAsianWidth } from "get-east-asian-width";

const TAB_WIDTH = 8;

/** The column, counted from 0, that text without line breaks ends at if it starts at `column`. */
export function columnAfter(text: string, column = 0): number {
  if (/^[ -~]*$/.test(text)) return column + text.length;
  for (const character of text) {
    if (character === "\t") column += TAB_WIDTH - (column % TAB_WIDTH);
    else if (!/[\p{Mn}\p{Me}\p{Cf}]/u.test(character))
      column += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return column;
}
