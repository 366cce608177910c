/**
 * `(%js-signature ((parameter type) ...) result)`, the part of `define-js-export` that reads its types. The
 * words of a type go by their spelling, since a program is free to bind `string` or `any`.
 */
import { SIMPLE_TYPES, type JsSignature, type JsType, type Named } from "../../abi/manifest.js";
import { string } from "../../base/datum.js";
import { constant, prim, reference } from "../../ir/build-core.js";
import type { Core } from "../../ir/core.js";
import type { Context } from "../context.js";
import { didYouMean } from "../hints/spelling.js";
import { identifier, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import { headText, isIdentifier, type Identifier, type Syntax } from "../syntax/syntax.js";
import { knownRecordType } from "./record-types.js";

/** Each type that has parts, as it is written. */
const SHAPES = new Map([
  ["one-of", "(one-of name ...)"],
  ["list-of", "(list-of type)"],
  ["vector-of", "(vector-of type)"],
  ["optional", "(optional type)"],
  ["promise", "(promise type)"],
  ["object", "(object (key type) ...)"],
  ["map-of", "(map-of key-type value-type)"],
  ["function", "(function (type ...) result-type)"],
]);

const ALL_TYPES = `the types are ${[...SIMPLE_TYPES, ...SHAPES.values()].join(", ")} and the names of record types`;

/**
 * Gives a list of the signature, as JSON, and then of the variables that name its record types. The `number`
 * of such a type is its place among those.
 */
export function expandJsSignature(cx: Context, form: Syntax): Core {
  const records: Core[] = [];
  const refuse = (at: Syntax, message: string, hint?: string): never =>
    cx.fail("bad-js-type", at, message, { hint });

  function namesOf(items: readonly Syntax[], what: string): string[] {
    const names = new Set<string>();
    for (const item of items) {
      const { text } = identifier(cx, item, what).node;
      if (names.has(text)) refuse(item, `${quoted(item)} is here twice`);
      names.add(text);
    }
    return [...names];
  }

  function namedTypes(items: readonly Syntax[], what: string): Named[] {
    const pairs = items.map((item) => {
      const parts = isIdentifier(item) ? [] : properItems(cx, item, what);
      return parts.length === 2
        ? parts
        : refuse(item, `${what} has a name and a type, but this is ${quoted(item)}`);
    });
    const names = namesOf(
      pairs.map(([name]) => name),
      `the name of ${what}`,
    );
    return pairs.map(([, type], i) => [names[i], valueType(type)]);
  }

  function wordType(word: Identifier): JsType {
    const { text } = word.node;
    const kind = SIMPLE_TYPES.find((name) => name === text);
    if (kind !== undefined) return { kind };
    if (cx.resolve(word)?.kind !== "variable") {
      const shape = SHAPES.get(text);
      refuse(
        word,
        `${quoted(word)} is not a type`,
        shape ? `write ${shape}` : (didYouMean(text, SIMPLE_TYPES) ?? ALL_TYPES),
      );
    }
    // A name that is not known here may be that of a constructor too, which `src/link` can follow.
    const known = knownRecordType(cx, word);
    const variable = known ? reference(known.type, word.span) : cx.expand(word);
    return {
      kind: "record",
      name: text.replace(/^<(.+)>$/, "$1"),
      number: records.push(variable) - 1,
    };
  }

  function resultType(syntax: Syntax): JsType {
    if (isIdentifier(syntax)) return wordType(syntax);
    const kind = headText(syntax) ?? "";
    const shape = SHAPES.get(kind);
    if (shape === undefined)
      return refuse(syntax, `${quoted(syntax)} is not a type`, didYouMean(kind, SHAPES.keys()) ?? ALL_TYPES);
    const parts = properItems(cx, syntax, "a type").slice(1);
    if (kind === "object") return { kind, fields: namedTypes(parts, "a field") };
    if (kind === "one-of" && parts.length > 0) return { kind, names: namesOf(parts, "a choice") };
    if (parts.length === 1 && kind === "promise") return { kind, of: resultType(parts[0]) };
    if (parts.length === 1 && (kind === "list-of" || kind === "vector-of" || kind === "optional"))
      return { kind, of: valueType(parts[0]) };
    if (parts.length === 2 && kind === "map-of")
      return { kind, key: valueType(parts[0]), value: valueType(parts[1]) };
    if (parts.length === 2 && kind === "function") {
      const params = properItems(cx, parts[0], "the types of the parameters");
      return {
        kind,
        params: params.map((type, i) => [`argument ${i + 1}`, valueType(type)]),
        result: resultType(parts[1]),
      };
    }
    return refuse(syntax, `this \`${kind}\` has the wrong number of parts`, `write ${shape}`);
  }

  function valueType(syntax: Syntax): JsType {
    const type = resultType(syntax);
    return type.kind === "void" ? refuse(syntax, "only a result can be `void`") : type;
  }

  const [params, result] = operands(cx, form, "%js-signature", ["its parameters", "a result"]);
  const signature: JsSignature = {
    params: namedTypes(properItems(cx, params, "the parameters"), "a parameter"),
    result: resultType(result),
  };
  return prim("%list", [constant(string(JSON.stringify(signature)), form.span), ...records], form.span);
}
