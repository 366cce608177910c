;; A library of two integer procedures, with the types of `define-js-export`.
(define-library (calls-across-declared)
  (import (scheme base) (schwa js))
  (export add factorial)
  (begin
    (define-js-export (add (a integer) (b integer)) integer (+ a b))
    (define-js-export (factorial (n integer)) bigint (if (< n 2) 1 (* n (factorial (- n 1)))))))
