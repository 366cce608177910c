/** The forms that can give a value of any type: binding, choice, calls, errors and continuations. */
import { leaf } from "./leaves.js";
import { form } from "./operations.js";
import { doLoop, mutualLoop, namedLet, procedure } from "./procedures.js";
import { fits, MAX_TIMES, namesOf, type Rule, type Rules, type Type } from "./scope.js";

const binding: Rule = (s, type) => {
  const variables = s.random.several(1, 3, () => s.variable());
  const pairs = variables.map(({ name, type }) => `${name} ${s.part(type, 0.6 / variables.length)}`);
  const body = s.binding(...variables).body(type);
  if (s.random.chance(0.2)) return `(let () (define ${pairs.join(") (define ")}) ${body})`;
  return `(${s.random.word("let let*")} ((${pairs.join(") (")})) ${body})`;
};

const localProcedure: Rule = (s, type) => {
  const { name, value, callable } = procedure(s.with({ size: s.size * 0.5 }), type);
  const inside = s.calling(callable).with({ size: s.size * 0.6 });
  const first = s.variable(type);
  return `(letrec ((${name} ${value})) (let ((${first.name} ${callable.call(inside)})) ${inside.binding(first).body(type)}))`;
};

const call: Rule = (s, type) => {
  const usable = s.callables.filter(
    ({ result, times }) => s.times <= times && (!result || fits(result, type)),
  );
  const callable = s.recent(usable);
  if (callable === undefined || callable.result) return callable?.call(s);
  return `(if ${s.part("bool")} ${callable.call(s)} ${s.part(type)})`;
};

/** A test of a variable, which teaches the optimizer its kind or its range in each branch. */
const narrowing: Rule = (s, type) => {
  const variable = s.recent(s.variables.filter((each) => fits(each.type, "num") || each.type === "any"));
  if (variable === undefined || variable.role === "assigned") return undefined;
  const { name } = variable;
  const [test, known] = s.random.pick<[string, Type]>(
    variable.type === "any"
      ? [
          [`(real? ${name})`, "num"],
          [`(point? ${name})`, "point"],
          [`(exact-integer? ${name})`, "int"],
        ]
      : [
          [`(<|<=|=|>|>= ${name} <integer>)`, variable.type],
          [`(<|<= <integer> ${name} <integer>)`, variable.type],
          [`(<|>= ${name} <num>)`, variable.type],
          [`(eqv? ${name} <integer>)`, "int"],
          [`(exact-integer? ${name})`, "int"],
          [`(inexact? ${name})`, "flo"],
        ],
  );
  const [yes, no] = [s.binding({ ...variable, type: known }), s.binding(variable)];
  return `(if ${form(test)(s, type)} ${yes.part(type)} ${no.part(type)})`;
};

const multipleValues: Rule = (s, type) => {
  const { random } = s;
  const variables = random.several(0, random.pick([2, 3, 6]), () => s.variable());
  const rest = variables.length > 0 && random.chance(0.2) ? s.variable("list") : undefined;
  const values = (): string => {
    const more = rest ? random.several(0, 2, () => leaf(s, "num")) : [];
    const parts = [...variables.map((each) => s.part(each.type, 0.15)), ...more].join(" ");
    return random.weighted([
      [6, `(values ${parts})`],
      [1, `(apply values (list ${parts}))`],
      [1, `(call/cc (lambda (return) (return ${parts})))`],
      [1, `(dynamic-wind list (lambda () (values ${parts})) list)`],
    ]);
  };
  const producer = random.chance(0.3) ? `(if ${s.part("bool", 0.2)} ${values()} ${values()})` : values();
  const formals = `(${namesOf(variables)}${rest ? ` . ${rest.name}` : ""})`;
  const body = s.binding(...variables, ...(rest ? [rest] : [])).body(type);
  return random.pick([
    `(let-values ((${formals} ${producer})) ${body})`,
    `(let () (define-values ${formals} ${producer}) ${body})`,
    `(call-with-values (lambda () ${producer}) (lambda ${formals} ${body}))`,
    `(call-with-values (opaque (lambda () ${producer})) (opaque (lambda ${formals} ${body})))`,
  ]);
};

const division: Rule = (s, type) => {
  const parts = [s.variable("int"), s.variable("int")];
  const producer = form("(floor/|truncate/ <int> <divisor>)")(s, type);
  return `(let-values (((${namesOf(parts)}) ${producer})) ${s.binding(...parts).body(type)})`;
};

const guard: Rule = (s, type) => {
  const condition = { name: s.fresh("e"), type: "any" } as const;
  const tests = s.random.pick([
    ["#t"],
    ["else"],
    ["(number? E)", "else"],
    ["(error-object? E)"],
    ["(symbol? E)", "(not (pair? E))"],
  ]);
  const handler = s.binding(condition).with({ size: s.size * 0.3 });
  const noted = s.times <= 64 ? `(note ${condition.name}) ` : "";
  const clauses = tests.map((test) => `(${test.replace("E", condition.name)} ${noted}${handler.body(type)})`);
  return `(guard (${condition.name} ${clauses.join(" ")}) ${s.with({ guarded: true }).body(type)})`;
};

const MISTAKES = [
  "(raise <any>)",
  '(error "trouble" <num> <any>)',
  "(begin (car|cdr|vector-length|point-x|other-x|char->integer|length <any>) <same>)",
  "(begin (+|*|<|=|quotient|bitwise-and|max <any> <any>) <same>)",
  "(begin (vector-ref <any> <num>) <same>)",
  "(begin (/|modulo|remainder|quotient <num> (if <bool> 0 1)) <same>)",
  "(begin ((if <bool> - (quote a)) <num>) <same>)",
].map(form);

const mistake: Rule = (s, type) => {
  if (!s.random.chance(s.guarded ? 1 : 0.02)) return undefined;
  const failure = s.random.pick(MISTAKES)(s, type);
  return s.random.chance(0.5) ? failure : `(if ${s.part("bool")} ${failure} ${s.part(type)})`;
};

/** The handler gives a number to `raise-continuable`. After any other raise, its return is a second error. */
const continuable: Rule = (s, type) => {
  const condition = { name: s.fresh("e"), type: "any" } as const;
  const answer = s.binding(condition).with({ times: MAX_TIMES }).part("int", 0.2);
  const inside = s.calling({
    result: "int",
    times: Infinity,
    call: (at) => `(raise-continuable ${at.part("num")})`,
  });
  return `(with-exception-handler (lambda (${condition.name}) ${answer}) (lambda () ${inside.body(type)}))`;
};

/** A closure that left through the continuation could come back through it forever. */
const escape: Rule = (s, type) => {
  if (type === "fn" || type === "any") return undefined;
  const name = s.fresh("k");
  const way = s.random.pick([name, name, `pass-on 2 ${name}`, `pass-down 2 ${name}`]);
  const inside = s.calling({ times: Infinity, call: (at) => `(${way} ${at.part(type)})` });
  return `(call/cc (lambda (${name}) ${inside.body(type)}))`;
};

/** The expression captures continuations here and there, and the latest is entered again, twice. */
const reentry: Rule = (s, type) => {
  if (s.times > MAX_TIMES / 3) return undefined;
  const [saved, count, result] = [s.fresh("k"), s.fresh("n"), s.variable(type)];
  const capture = (at: typeof s): string => `(call/cc (lambda (k) (set! ${saved} k) ${at.part("int")}))`;
  const inside = s.repeated(3).calling({ result: "int", times: Infinity, call: capture });
  const [before, captured] = [s.variable(), s.variable("int")];
  const bindings = `(${before.name} ${inside.part(before.type, 0.2)}) (${captured.name} ${capture(s.with({ size: 2 }))})`;
  const expression = `(let (${bindings}) ${inside.binding(before, captured).body(type)})`;
  const noted = s.times <= 64 ? `(note ${result.name}) ` : "";
  const again = `(begin ${noted}(set! ${count} (+ ${count} 1)) (${saved} ${s.repeated(2).part("int", 0.1)}))`;
  return `(let ((${saved} #f) (${count} 0)) (let ((${result.name} ${expression})) (if (< ${count} 2) ${again} ${result.name})))`;
};

/** The thunks before and after leave by no continuation, for which R7RS gives no meaning. */
const wind: Rule = (s, type) => {
  const quiet = s.with({
    callables: [],
    guarded: false,
    variables: s.variables.filter((each) => each.type !== "fn"),
  });
  return `(dynamic-wind (lambda () ${quiet.effect()}) (lambda () ${s.body(type)}) (lambda () ${quiet.effect()}))`;
};

export const CONTROL: Rules = [
  [3, leaf],
  [6, binding],
  [4, form("(if <bool> <same> <same>)")],
  [1, form("(cond (<bool> <same>) (<bool> <same>) (else <same>))")],
  [0.7, form("(case <num> ((0 1 2) <same>) ((-1 3 1073741824 1.0 a) <same>) (else <same>))")],
  [0.4, form("(case (modulo <int> 6) ((0) <same>) ((1 4) <same>) ((2) <same>) ((3) <same>) (else <same>))")],
  [2, form("(begin <effect> <same>)")],
  [4, narrowing],
  [16, call],
  [2, localProcedure],
  [3, namedLet],
  [2, doLoop],
  [0.5, mutualLoop],
  [1.5, multipleValues],
  [0.4, division],
  [2, guard],
  [8, mistake],
  [0.5, continuable],
  [1, escape],
  [1, reentry],
  [1, wind],
  [0.8, form("(parameterize ((level|halved <num>)) <same>)")],
];
