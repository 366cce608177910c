/** Finds the declarations of `(schwa wasm)`, checks them, and numbers them for the code generator. */
import {
  isReservedExport,
  MAX_TYPED_PARAMS,
  NUMBER_TYPES,
  type NumberType,
  type TypedExport,
  type TypedImport,
} from "../abi/typed.js";
import { present } from "../base/assert.js";
import type { Datum } from "../base/datum.js";
import type { Span } from "../base/span.js";
import { writeDatum } from "../base/write.js";
import type { Context } from "../expander/context.js";
import { constant, reference } from "../ir/build-core.js";
import type { Core, TopLevelBinding } from "../ir/core.js";
import type { KnownName } from "../ir/known.js";
import { forEachNode, rewriteBindings, variablesIn } from "../ir/walk-core.js";
import { StandardInstance } from "../libraries/standard.js";

type Call = Core & { kind: "call" };

export interface TypedDeclarations {
  readonly typedExports: TypedExport[];
  readonly typedImports: TypedImport[];
  /** The program's, with each declaration turned into its code. */
  readonly bindings: readonly TopLevelBinding[];
  /** That of the first export. */
  readonly span?: Span;
}

export function linkTyped(
  cx: Context,
  standard: StandardInstance,
  bindings: readonly TopLevelBinding[],
): TypedDeclarations {
  if (!standard.includes(standard.known("begin-giving!")))
    return { typedExports: [], typedImports: [], bindings };
  const [exportCalls, importCalls]: Call[][] = [[], []];
  const markers = new Map([
    [standard.known("declare-export"), exportCalls],
    [standard.known("declare-import"), importCalls],
  ]);
  const values = bindings.map(({ value }) => value);
  forEachNode(values.toReversed(), (core) => {
    if (core.kind === "call" && core.callee.kind === "ref") markers.get(core.callee.variable)?.push(core);
  });
  const replacements = new Map<Core, { name: KnownName; numbers: number[] }>();

  const [topLevel, names] = [new Set(values), new Set<string>()];
  const typedExports = exportCalls.map((call, index) => {
    const row = rowOf(cx, call, "symbol");
    if (!topLevel.has(call)) complain(cx, call, "`define-wasm-export` must be at top level");
    if (isReservedExport(row.name)) complain(cx, call, `the export name '${row.name}' is Schwa's own`);
    if (names.has(row.name)) complain(cx, call, `there is already a wasm export named '${row.name}'`);
    names.add(row.name);
    replacements.set(call, { name: "register-export!", numbers: [index, exportCalls.length] });
    return row;
  });
  const typedImports = importCalls.map((call, index) => {
    const row = { module: textOf(cx, call, 3, "string"), ...rowOf(cx, call, "string") };
    replacements.set(call, { name: "call-import", numbers: [index] });
    return row;
  });
  const linked = rewriteBindings(bindings, (original, core) => {
    const replacement = replacements.get(original);
    if (replacement === undefined || core.kind !== "call") return undefined;
    const numbers = replacement.numbers.map((number) => constant(BigInt(number), core.span));
    const procedure = replacement.name === "register-export!" ? core.args.slice(-1) : [];
    return {
      ...core,
      callee: reference(standard.known(replacement.name), core.span),
      args: [...numbers, ...procedure],
    };
  });
  standard.need(variablesIn(linked));
  return { typedExports, typedImports, bindings: linked, span: exportCalls.at(0)?.span };
}

function complain(cx: Context, { span }: Call, message: string, hint?: string): void {
  cx.error("bad-wasm-declaration", { span: present(span, "span of a declaration") }, message, { hint });
}

function operand({ args }: Call, index: number): Datum {
  const core = args[index];
  return present(core.kind === "const" ? core.value : undefined, "quoted operand");
}

function textOf(cx: Context, call: Call, index: number, kind: "string" | "symbol"): string {
  const datum = operand(call, index);
  if (typeof datum === "object" && datum.kind === kind)
    return datum.kind === "string" ? datum.text : datum.name;
  complain(cx, call, `this name must be a ${kind}, but it is \`${writeDatum(datum)}\``);
  return "";
}

function rowOf(cx: Context, call: Call, nameKind: "string" | "symbol"): TypedExport {
  const typeOf = (datum: Datum): NumberType => {
    const text = writeDatum(datum);
    const type = NUMBER_TYPES.find((other) => other === text);
    const hint = `the types are ${NUMBER_TYPES.join(", ")} and, for a result, void`;
    if (type === undefined) complain(cx, call, `\`${text}\` is not a type that can stand here`, hint);
    return type ?? "i32";
  };
  const params: NumberType[] = [];
  for (let rest = operand(call, 1); typeof rest === "object" && rest.kind === "pair"; rest = rest.cdr) {
    params.push(typeOf(rest.car));
  }
  if (params.length > MAX_TYPED_PARAMS)
    complain(cx, call, `there can be at most ${MAX_TYPED_PARAMS} parameters`);
  const result = operand(call, 2);
  return {
    name: textOf(cx, call, 0, nameKind),
    params,
    result: writeDatum(result) === "void" ? "void" : typeOf(result),
  };
}
