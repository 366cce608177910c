;; The tests of R6RS 11.7.4.1 that pass a complex number whose imaginary part is an inexact zero.
(define-library (schwa internal numbers valued)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers types))
  (export real-valued? rational-valued? integer-valued?)
  (begin
    (define (as-real x) (if (and (%compnum? x) (zero? (%compnum-imaginary x))) (%compnum-real x) x))

    (define (real-valued? x) (real? (as-real x)))
    (define (rational-valued? x) (rational? (as-real x)))
    (define (integer-valued? x) (integer? (as-real x)))))
