;; SRFI 159: the colors and styles of a terminal.
(define-library (srfi 159 color)
  (import (scheme base) (schwa internal show state) (schwa internal show running))
  (export as-red as-blue as-green as-cyan as-yellow as-magenta as-white as-black as-bold as-underline)
  (begin
    ;; An escape takes no room.
    (define (emit-escape state code)
      (call-with-variables state '(col) (list (variable state 'col))
                           (lambda () (emit state (string-append "\x1B;[" (number->string code) "m")))))

    ;; The state variable `aspect` has the code that is in force around the items, if any.
    (define (styled aspect code plain items)
      (formatter (state)
        (emit-escape state code)
        (call-with-variables state (list aspect) (list code) (lambda () (run-all items state)))
        (emit-escape state (or (variable state aspect) plain))))

    (define-syntax define-styles
      (syntax-rules ()
        ((_ aspect plain (name code) ...) (begin (define (name . items) (styled 'aspect code plain items)) ...))))

    (define-styles terminal-color 39
      (as-black 30) (as-red 31) (as-green 32) (as-yellow 33) (as-blue 34) (as-magenta 35) (as-cyan 36) (as-white 37))
    (define-styles terminal-weight 22 (as-bold 1))
    (define-styles terminal-underline 24 (as-underline 4))))
