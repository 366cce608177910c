/** Hints for an unbound name that comes from the habits of another language. */

const hintsOf = (rows: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(Object.entries(rows).flatMap(([names, hint]) => names.split(" ").map((name) => [name, hint])));

/** Their operands are not all expressions, so the unbound names among those are not worth reporting. */
const FORMS = hintsOf({
  "defun defn def defvar defparameter function var":
    "write (define name value) or (define (name parameter ...) body ...)",
  "require use use-modules":
    "libraries are imported at the start of the file, as in (import (scheme base) (srfi 1))",
  library: "a `library` form belongs at the start of a file, before any definition or expression",
  "define-module provide": "write (define-library (name) (export name ...) (import ...) (begin ...))",
  defmacro: "write (define-macro (name parameter ...) body ...), which is in (schwa syntax)",
  "define-syntax-rule": "write (define-syntax name (syntax-rules () (pattern template)))",
  "struct define-struct defstruct define-structure define-record":
    "define a record with `define-record-type`",
  "for while dotimes dolist": "loop with `do`, a named `let` or `for-each`",
  "try catch with-handlers": "catch an error with (guard (e (#t handler ...)) body ...)",
  "λ fn": "write `lambda`",
});

const VALUES = hintsOf({
  "true True": "true is written #t",
  "false False": "false is written #f",
  "nil null empty None": "the empty list is written '(), and false #f",
  "print println printf puts displayln": "print with `display` or `write`, and end a line with (newline)",
  return: "a procedure gives the value of its last expression; to leave early, use `call/cc`",
  "then elif elseif": "write (if test one other), or (cond (test result) ... (else result))",
  progn: "write `begin`",
  "setq setf set": "assign with `set!`",
  "== === eq equal": "compare numbers with `=`, and other values with `equal?`",
  "!= /= <>": "write (not (= a b)) for numbers, or (not (equal? a b))",
  "% mod rem": "write `modulo` or `remainder`",
  "^ ** pow": "write `expt`",
  "&& !": "the logical operators are `and`, `or` and `not`",
  "1+ add1 inc ++": "write (+ n 1)",
  "1- -1+ sub1 dec": "write (- n 1)",
  "empty?": "write `null?`",
  rest: "the rest of a list is its `cdr`",
  "// /* --": "a comment starts with ';'",
});

const NO_COMMAS = "items are separated by spaces alone, without commas";

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^[“”‘’]|[“”‘’]$/, "it has a curly quotation mark: strings and quotes need straight ones"],
  [/'$/, 'a string goes between double quotes, as in "text"'],
  [/,/, NO_COMMAS],
  [/^\{|\}$/, "braces don't group code: use parentheses"],
  [/^\/\/./, "a comment starts with ';'"],
];

export const isForeignForm = (name: string): boolean => FORMS.has(name);

export function hintFromOtherLanguage(name: string, isBound: (name: string) => boolean): string | undefined {
  const known = FORMS.get(name) ?? VALUES.get(name) ?? SPELLINGS.find(([pattern]) => pattern.test(name))?.[1];
  if (known !== undefined) return known;
  if (isBound(`${name},`)) return `\`${name},\` is, with the comma: ${NO_COMMAS}`;
  if (/^-\w+$/.test(name) && isBound(name.slice(1))) return `to negate, write (- ${name.slice(1)})`;
  const [, left = "", operator, right = ""] = /^(\w+)([-+*/<>=])(\w+)$/.exec(name) ?? [];
  const isOperand = (text: string): boolean => /^\d+$/.test(text) || isBound(text);
  if (operator === undefined || !isOperand(left) || !isOperand(right)) return undefined;
  // Two words and a hyphen are more likely a name.
  if (operator === "-" && /^[a-z]{3}/.test(left) && /^[a-z]{3}/.test(right)) return undefined;
  return `without spaces it is one name: for arithmetic, write (${operator} ${left} ${right})`;
}
