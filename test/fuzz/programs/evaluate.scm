;; Evaluates the program on standard input.
(import (scheme base) (scheme eval) (scheme read) (scheme repl) (srfi 151) (srfi 158) (schwa control))

(do ((form (read) (read))) ((eof-object? form))
  (eval form (interaction-environment)))
