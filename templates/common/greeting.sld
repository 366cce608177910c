(define-library (greeting)
  (import (scheme base))
  (export greet)
  (begin
    ;; The words with which to greet someone, or everyone if the name is empty.
    (define (greet name)
      (string-append "Hello, " (if (string=? name "") "world" name) "!"))))
