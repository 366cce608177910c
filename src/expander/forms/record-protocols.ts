/**
 * The constructors of R6RS record types whose ancestors are all known. Each is nested `lambda` expressions around
 * one `%record`, with fixed counts of arguments where the protocols have them, so that it can be inlined whole.
 */
import type { Span } from "../../base/span.js";
import { call, prim, procedure, reference } from "../../ir/build-core.js";
import type { Core, Variable } from "../../ir/core.js";
import type { KnownRecordType } from "./record-types.js";

/** The counts of a protocol of the form `(lambda (new) (lambda (parameter ...) ...))`. */
export function countsOf(protocol: Core): number[] | undefined {
  const [outer] = protocol.kind === "lambda" && protocol.clauses.length === 1 ? protocol.clauses : [];
  const inner = outer?.params.length === 1 && !outer.rest ? outer.body : undefined;
  if (inner?.kind !== "lambda" || inner.clauses.some(({ rest }) => rest)) return undefined;
  return inner.clauses.map(({ params }) => params.length);
}

const variables = (names: readonly string[]): Variable[] => names.map((name) => ({ name }));

/**
 * `span` is that of the definition: with one, the procedures count as the user's own, and more is inlined.
 * `apply` gives the standard procedure of that name.
 */
export function constructorOf(made: KnownRecordType, span: Span | undefined, apply: () => Variable): Core {
  const refer = (all: readonly Variable[]): Core[] => all.map((variable) => reference(variable, span));

  /** Takes these fields, and makes the record of them and of the `later` ones. */
  const builder = (names: readonly string[], later: readonly Variable[]): Core => {
    const params = variables(names);
    return procedure(params, prim("%record", refer([made.type, ...params, ...later]), span), span);
  };

  /** Takes the arguments of a type's constructor, and gives `body` a way to pass them on. */
  const forwarding = (level: KnownRecordType, body: (passTo: (callee: Core) => Core) => Core): Core => {
    const counts = level.protocol ? level.protocol.counts : [level.fieldNames.length];
    if (counts === undefined) {
      const all = { name: "arguments" };
      const passTo = (callee: Core): Core => call(apply(), [callee, ...refer([all])], span);
      return procedure([], body(passTo), span, all);
    }
    const clauses = counts.map((count) => {
      const params = variables(Array<string>(count).fill("argument"));
      const passTo = (callee: Core): Core => ({ kind: "call", callee, args: refer(params), span });
      return { params, rest: undefined, body: body(passTo) };
    });
    return { kind: "lambda", clauses, span };
  };

  /** The constructor of one of the ancestors, or of the type itself, as its protocol makes it. */
  const ofLevel = ({ protocol, fieldNames }: KnownRecordType, later: readonly Variable[]): Core => {
    if (protocol === undefined) return builder(fieldNames, later);
    const { parent } = protocol;
    if (parent === undefined) return call(protocol.variable, [builder(fieldNames, later)], span);
    const toParent = forwarding(parent, (passTo) => {
      const own = variables(fieldNames.slice(parent.fieldNames.length));
      return procedure(own, passTo(ofLevel(parent, [...own, ...later])), span);
    });
    return call(protocol.variable, [toParent], span);
  };

  // Such a protocol has no effects, so nothing can tell that it is called anew for each record.
  return made.protocol?.counts ? forwarding(made, (passTo) => passTo(ofLevel(made, []))) : ofLevel(made, []);
}
