/** Which forms have a body, and so are not indented as calls. */

/**
 * As Emacs's `scheme-indent-function` property: how many operands come before the body, or `defun` for a form whose
 * body is whatever follows its first line.
 */
export type Rule = number | "defun";
export type Rules = ReadonlyMap<string, Rule>;

const having = (rule: Rule, names: string): [string, Rule][] =>
  names.split(/\s+/).map((name) => [name, rule]);

const OF_EMACS = [
  ...having(0, "begin delay with-output-to-string"),
  ...having(
    1,
    `lambda λ named-lambda let let* letrec letrec* let-values let*-values fluid-let let-syntax letrec-syntax
     case when unless parameterize syntax-rules define-values define-record-type define-library library
     call-with-values call-with-port call-with-input-file call-with-output-file
     with-input-from-file with-output-to-file with-input-from-string with-input-from-port with-output-to-port`,
  ),
  ...having(2, "do receive syntax-case"),
  ...having(3, "dynamic-wind"),
];

/** The forms of the standard libraries that Emacs 28 has no rule for. */
const OF_LIBRARIES = [
  ...having(0, "case-lambda match-lambda match-lambda* delay-force reset"),
  ...having(
    1,
    `guard and-let* with-syntax module let/ec shift match match-let match-let* match-letrec
     stream-lambda stream-match test-group test-group-with-cleanup test-with-runner`,
  ),
  ...having(2, "stream-let"),
];

export const STANDARD_RULES: Rules = new Map([...OF_EMACS, ...OF_LIBRARIES]);

/** The file in which Emacs looks for a project's settings. */
export const SETTINGS_FILE = ".dir-locals.el";

/** The standard rules, and those that Emacs Lisp text gives as `(put 'name 'scheme-indent-function rule)`. */
export function rulesWith(settings: string): Rules {
  const puts = settings
    .replace(/^\s*;.*/gm, "")
    .matchAll(/\(put\s+'([^\s()]+)\s+'scheme-indent-function\s+(\d+|'defun|nil)\s*\)/g);
  const rules = new Map(STANDARD_RULES);
  for (const [, written, rule] of puts) {
    const name = written.replace(/\\(.)/g, "$1");
    if (rule === "nil") rules.delete(name);
    else rules.set(name, rule === "'defun" ? "defun" : Number(rule));
  }
  return rules;
}
