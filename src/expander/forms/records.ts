/** `define-record-type`, as definitions over the record primitives. */
import { list, string, symbol } from "../../base/datum.js";
import { MAX_FUNCTION_LOCALS } from "../../base/limits.js";
import { memo } from "../../base/maps.js";
import { constant, prim, procedure, reference } from "../../ir/build-core.js";
import type { Core, Variable } from "../../ir/core.js";
import type { Context } from "../context.js";
import { identifier, malformed, operands, properItems } from "../syntax/operands.js";
import { quoted } from "../syntax/show.js";
import { isIdentifier, isPair, sameIdentifier, type Identifier, type Syntax } from "../syntax/syntax.js";
import { rememberRecordType } from "./record-types.js";

const FORM = "define-record-type";

/** A constructor holds all its arguments at once, and needs a few variables besides. */
const MAX_CONSTRUCTOR_FIELDS = MAX_FUNCTION_LOCALS - 10;

/** Like those of a standard library, these procedures have no place, so an error points at their caller. */
const span = undefined;

const ref = (variable: Variable): Core => reference(variable, span);

interface Field {
  readonly name: Identifier;
  readonly accessor: Identifier | undefined;
  readonly modifier: Identifier | undefined;
}

const isFalse = ({ node }: Syntax): boolean => node.kind === "atom" && node.value === false;

export function recordDefinitions(
  cx: Context,
  form: Syntax,
  define: (id: Identifier) => Variable,
): { variable: Variable; value: Core }[] {
  const needed = ["a name", "a constructor", "a predicate"];
  const [nameSpec, makerSpec, predicate, ...fieldSpecs] = operands(cx, form, FORM, needed, Infinity);
  const typeName = identifier(cx, nameSpec, "the name of a record type");
  const fields = fieldsOf(cx, fieldSpecs);
  const maker = isFalse(makerSpec) ? undefined : constructorOf(cx, makerSpec, fields);
  if (maker !== undefined) checkFieldCount(cx, typeName, maker.fields.length);

  // The procedures refer to a variable of their own, since the program may assign the type's name.
  const name = typeName.node.text.replace(/^<(.+)>$/, "$1");
  const type = { name };
  // A type without field names prints without its fields, and those of a standard library are private.
  const fieldNames = cx.standard ? [] : fields.map((field) => symbol(field.name.node.text));
  const description = [symbol(name), list(fieldNames), BigInt(fields.length)];
  const typeArgs = description.map((value) => constant(value, span));
  const definitions = [{ variable: type, value: prim("%make-record-type", typeArgs, span) }];
  const add = (id: Identifier, value: Core): number => definitions.push({ variable: define(id), value });

  if (maker === undefined || !sameIdentifier(maker.name, typeName)) {
    const variable = define(typeName);
    definitions.push({ variable, value: ref(type) });
    const texts = fields.map((field) => field.name.node.text);
    rememberRecordType(variable, { type, fieldNames: texts, sealed: false, opaque: false });
  }
  if (maker !== undefined) {
    const params = new Map(maker.fields.map((field) => [field, { name: field.name.node.text }]));
    const values = fields.map((field) => params.get(field)).map((p) => (p ? ref(p) : constant(false, span)));
    add(maker.name, procedure([...params.values()], prim("%record", [ref(type), ...values], span), span));
  }
  if (!isFalse(predicate))
    add(identifier(cx, predicate, "the predicate of a record type"), typePredicate(type));
  fields.forEach(({ accessor, modifier }, index) => {
    if (accessor) add(accessor, fieldProcedure(accessor, type, index, "%field-ref"));
    if (modifier) add(modifier, fieldProcedure(modifier, type, index, "%field-set!"));
  });
  return definitions;
}

export function checkFieldCount(cx: Context, typeName: Identifier, count: number): void {
  if (count <= MAX_CONSTRUCTOR_FIELDS) return;
  const message = `the constructor of ${quoted(typeName)} takes more than ${MAX_CONSTRUCTOR_FIELDS} fields`;
  cx.error("too-large", typeName, message, { hint: "keep the data in a vector" });
}

const isInstance = (record: Variable, type: Variable): Core =>
  prim("%record-of?", [ref(record), ref(type)], span);

export function typePredicate(type: Variable): Core {
  const object = { name: "object" };
  return procedure([object], isInstance(object, type), span);
}

/** An accessor or a modifier, which checks its record. */
export function fieldProcedure(
  id: Identifier,
  type: Variable,
  index: number,
  operation: "%field-ref" | "%field-set!",
): Core {
  const record = { name: "record" };
  const extra = operation === "%field-set!" ? [{ name: "value" }] : [];
  const who = constant(symbol(id.node.text), span);
  const expected = constant(string(`${/^[aeiou]/i.test(type.name) ? "an" : "a"} ${type.name}`), span);
  const body = [
    prim("%check", [isInstance(record, type), who, expected, ref(record)], span),
    prim(operation, [ref(record), constant(BigInt(index), span), ref(type), ...extra.map(ref)], span),
  ];
  return procedure([record, ...extra], { kind: "begin", body, span }, span);
}

function fieldsOf(cx: Context, specs: readonly Syntax[]): Field[] {
  const fields = specs.map((spec): Field => {
    const parts = isIdentifier(spec) ? [spec] : properItems(cx, spec, "a field", FORM);
    if (parts.length === 0 || parts.length > 3) {
      malformed(
        cx,
        FORM,
        spec,
        `a field has a name, an accessor and perhaps a modifier, but this is ${quoted(spec)}`,
      );
    }
    const [name, accessor, modifier] = parts.map((part) => identifier(cx, part, "each part of a field"));
    return { name, accessor, modifier };
  });
  cx.inRegion(() => fields.map(({ name }) => cx.bindVariable(name))); // Reports a repeated name.
  return fields;
}

function constructorOf(cx: Context, spec: Syntax, fields: Field[]): { name: Identifier; fields: Field[] } {
  if (isIdentifier(spec)) return { name: spec, fields };
  if (!isPair(spec)) malformed(cx, FORM, spec, `expected (constructor field ...), but found ${quoted(spec)}`);
  const [name, ...params] = properItems(cx, spec, "the constructor", FORM).map((part) =>
    identifier(cx, part, "each part of a constructor"),
  );
  cx.inRegion(() => params.map((param) => cx.bindVariable(param)));
  const byName = new Map<Identifier["node"], Field[]>();
  for (const field of fields) memo(byName, field.name.node, () => []).push(field);
  // The rest of the definition stands, so that its names are not reported as unbound too.
  const fieldOf = (param: Identifier): Field[] => {
    const field = byName.get(param.node)?.find((each) => sameIdentifier(each.name, param));
    if (field !== undefined) return [field];
    const hint =
      fields.length === 0
        ? "list the fields after the predicate, each as (field accessor)"
        : `its fields are ${fields.map((each) => quoted(each.name)).join(", ")}`;
    const message = `the constructor takes ${quoted(param)}, but the record has no such field`;
    cx.error("unknown-field", param, message, { hint });
    return [];
  };
  return { name, fields: params.flatMap(fieldOf) };
}
