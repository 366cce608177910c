/** `(%test-place)`, by which a form of SRFI 64 tells `schwa test` where it stands. */
import { list, string } from "../../base/datum.js";
import { positionOf } from "../../base/span.js";
import { constant } from "../../ir/build-core.js";
import type { Core } from "../../ir/core.js";
import { TEST_FEATURE } from "../../ir/known.js";
import type { Context } from "../context.js";
import type { Syntax } from "../syntax/syntax.js";

/** A test that a user's macro makes has the place of that macro's use, since its template is the same for all. */
export function expandTestPlace(cx: Context, form: Syntax): Core {
  if (!cx.surroundings.features.includes(TEST_FEATURE)) return constant(false, form.span);
  let { span } = form;
  for (let { use } = form; use !== undefined; use = use.parent) span = use.span;
  const { line } = positionOf(span.source, span.start);
  return constant(list([string(span.source.name), BigInt(line)]), form.span);
}
