(import (scheme base) (scheme process-context) (greeting))

(define arguments (cdr (command-line)))

(write-string (greet (if (null? arguments) "" (car arguments))))
(newline)
