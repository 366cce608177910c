/** A random program for each seed. It ends, and Schwa gives it one meaning. */
import { Random } from "../random.js";
import { CONTROL } from "./control.js";
import { input, integer, leaf, literal } from "./leaves.js";
import { EFFECTS, OPERATIONS } from "./operations.js";
import { procedure } from "./procedures.js";
import { ESCAPES, PROMPTS } from "./prompts.js";
import { namesOf, Scope, type Grammar, type Type, type Variable } from "./scope.js";

/** Below this size, a form with many parts would be all leaves. */
const SMALL = 5;

/** Every other hundred of seeds has prompts, so that half of the modules have none. */
function grammarFor(seed: number): Grammar {
  const control = [...CONTROL, ...ESCAPES, ...((seed - 1) % 200 >= 100 ? PROMPTS : [])];
  return {
    rules: (type, size) => (size < SMALL ? OPERATIONS[type] : [...OPERATIONS[type], ...control]),
    leaf,
    effects: EFFECTS,
  };
}

const TABLE_SIDE = 7;

/** One expression in a hot loop, shown for every pair of some inputs, each of which may defeat a guess. */
function table(s: Scope): string {
  const { random } = s;
  const [a, b] = ["int", random.word("int int num flo")].map((type): Variable => ({
    name: s.fresh("v"),
    type: type as Type,
    role: "steady",
  }));
  const binding = ({ name, type }: Variable, index: string): string => {
    const isSmall = type === "int" && random.chance(0.5);
    const choice = (): string =>
      isSmall ? String(BigInt.asIntN(31, integer(random))) : literal(random, type);
    const clauses = random.several(
      TABLE_SIDE,
      TABLE_SIDE,
      (i) => `(${i < TABLE_SIDE - 1 ? `(${i})` : "else"} ${choice()})`,
    );
    const value = `(case ${index} ${clauses.join(" ")})`;
    return `(${name} ${random.chance(0.3) ? `(opaque ${value})` : value})`;
  };
  const inside = s.with({ variables: [a, b], times: TABLE_SIDE ** 2, size: random.between(2, 9) });
  const results = random.several(2, 3, () => inside.expression(random.word("int int int num bool") as Type));
  const turn = `(let (${binding(a, "i")} ${binding(b, "j")}) (note (list ${results.join(" ")})))`;
  const loop = (index: string, body: string): string =>
    `(do ((${index} 0 (+ ${index} 1))) ((= ${index} ${TABLE_SIDE}) 0) ${body})`;
  return loop("i", loop("j", turn));
}

/** Top-level forms to follow prelude.scm. Their names hold the seed, so programs can share a module. */
export function generate(seed: number): string {
  const random = new Random(seed);
  let count = 0;
  let scope = new Scope(random, grammarFor(seed), (stem) => `${stem}${++count}_${seed}`);
  const forms = [`(start ${seed})`];

  if (random.chance(0.4)) return `${forms[0]}\n(show (lambda () ${table(scope)}))`;

  const globals = random.several(0, 2, () => scope.variable());
  for (const { name, type } of globals) forms.push(`(define ${name} ${input(scope, type)})`);
  scope = scope.binding(...globals);

  const procedures = random.several(0, 2, () => {
    const defined = procedure(scope.with({ size: random.between(5, 16) }));
    scope = scope.calling(defined.callable);
    return defined;
  });
  for (const { name, value } of procedures) forms.push(`(define ${name} ${value})`);

  const type = scope.someType();
  const shown = [
    ...procedures.map(({ callable }) => callable.call(scope.with({ size: 3 }))),
    scope
      .with({ size: random.between(8, procedures.length === 0 ? 30 : 14) })
      .expression(type === "fn" ? "num" : type),
    ...(globals.some(({ role }) => role === "assigned") || globals.length > 1
      ? [`(list ${namesOf(globals)})`]
      : []),
  ];
  return [...forms, ...shown.map((expression) => `(show (lambda () ${expression}))`)].join("\n");
}
