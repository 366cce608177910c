(import (scheme base) (scheme write) (scheme process-context) (schwa js))

(define numbers (js-invoke (js-global "JSON") "parse" "[3, 1, 2]"))
(vector-set! numbers 0 4)
(write (js-invoke numbers "map" (lambda (n . rest) (* n n))))
(write (js-await (js-invoke (js-global "Promise") "resolve" (cdr (command-line)))))
(newline)
(exit 3)
