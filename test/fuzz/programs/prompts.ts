/** Prompts, aborts and coroutines, mixed with whatever the other rules put inside them. */
import { MAX_TIMES, type Rule, type Rules, type Scope, type Type } from "./scope.js";

/** A closure that left through a continuation could come back through it forever. */
const mayLeave = (type: Type): boolean => type !== "fn" && type !== "any";

/** Code that runs once for each abort, of which there may be many. It makes none itself. */
const forEachAbort = (s: Scope, name: string): Scope =>
  s.with({ callables: [], times: MAX_TIMES }).binding({ name, type: "int" });

/** Resumes somewhere else than where the continuation was captured. */
const moved = (s: Scope, resumption: string): string =>
  s.random.pick([
    resumption,
    resumption,
    `(parameterize ((level ${s.random.between(2, 9)})) ${resumption})`,
    `(dynamic-wind list (lambda () ${resumption}) (lambda () (level (+ (level) 1))))`,
    `(car (list ${resumption}))`,
    `(with-exception-handler (lambda (e) (raise-continuable (list e))) (lambda () ${resumption}))`,
  ]);

/** The handler gives up, or resumes under the same prompt. It may resume the first abort twice. */
const prompt: Rule = (s, type) => {
  if (!mayLeave(type)) return undefined;
  const [tag, handle, k, value, first] = ["t", "h", "k", "v", "n"].map(s.fresh);
  const twice = s.times <= MAX_TIMES / 2 && s.random.chance(0.4);
  const abort = (at: Scope): string => `(abort-to-prompt ${tag} ${at.part("int")})`;
  const inside = s.repeated(twice ? 2 : 1).calling({ result: "int", times: Infinity, call: abort });
  const aborted = s.variable("int");
  const body = `(let ((${aborted.name} ${abort(inside.with({ size: 2 }))})) ${inside.binding(aborted).body(type)})`;
  const resume = (): string => {
    const resumption = moved(s, `(${k} ${forEachAbort(s, value).part("int", 0.1)})`);
    return moved(s, `(${handle} (lambda () ${resumption}))`);
  };
  const again = twice ? `(when ${first} (set! ${first} #f) ${resume()}) ` : "";
  const giveUp = s.binding({ name: value, type: "int" }).part(type, 0.2);
  const onward = s.random.chance(0.3) ? `(if (odd? ${value}) ${giveUp} ${resume()})` : resume();
  const call = `(call-with-prompt ${tag} thunk (lambda (${k} ${value}) ${again}${onward}))`;
  return `(let ((${tag} (make-prompt-tag)) (${first} #t)) (let ${handle} ((thunk (lambda () ${body}))) ${call}))`;
};

const reset: Rule = (s, type) => {
  if (!mayLeave(type)) return undefined;
  const shift = (at: Scope): string => {
    const [k, value] = ["k", "v"].map(s.fresh);
    return `(let ((${value} ${at.part("int")})) (shift ${k} ${moved(s, `(${k} ${value})`)}))`;
  };
  return `(reset ${s.calling({ result: "int", times: Infinity, call: shift }).body(type)})`;
};

const escape: Rule = (s, type) => {
  if (!mayLeave(type)) return undefined;
  const name = s.fresh("k");
  return `(let/ec ${name} ${s.calling({ times: Infinity, call: (at) => `(${name} ${at.part(type)})` }).body(type)})`;
};

/** The sum of what a coroutine yields. */
const coroutine: Rule = (s, type) => {
  const [give, sum] = [s.fresh("y"), s.variable("int")];
  const call = (at: Scope): string => `(begin (${give} ${at.part("int")}) 1)`;
  const inside = s.calling({ result: "int", times: Infinity, call }).with({ size: s.size * 0.6 });
  const generator = `(make-coroutine-generator (lambda (${give}) ${call(inside)} ${inside.body("int")}))`;
  return `(let ((${sum.name} (generator-fold + 0 ${generator}))) ${s.binding(sum).part(type, 0.3)})`;
};

/** These leave the optimizer as free as `call/cc` alone does. */
export const ESCAPES: Rules = [
  [0.5, escape],
  [0.5, coroutine],
];

/** One of these anywhere in a module changes what may be done with each of its continuations. */
export const PROMPTS: Rules = [
  [3, prompt],
  [1, reset],
];
