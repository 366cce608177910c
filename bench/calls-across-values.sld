;; The Scheme side of the second table of calls-across.ts: values other than small integers.
(define-library (calls-across-values)
  (import (scheme base) (schwa js))
  (export greet shift read-width write-style toggle)
  (begin
    (define-js-export (greet (name string)) string (string-append "Hello, " name))

    (define-js-export (shift (point (object (x integer) (y integer)))) (object (x integer) (y integer))
      `((x . ,(+ (cdr (assq 'x point)) 1)) (y . ,(cdr (assq 'y point)))))

    (define-syntax define-loop
      (syntax-rules ()
        ((_ (name element) step) (define (name element count) (do ((i 0 (+ i 1))) ((= i count)) step)))))

    (define-loop (read-width element) (js-ref element "offsetWidth"))
    (define-loop (write-style element) (js-set! element "style" "color" "red"))
    (define-loop (toggle element) (js-invoke element "toggleAttribute" "hidden"))))
