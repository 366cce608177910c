;; SRFI 141: the six kinds of integer division.
(define-library (srfi 141)
  (import (scheme base) (schwa primitives) (schwa internal checks))
  (export ceiling/ ceiling-quotient ceiling-remainder floor/ floor-quotient floor-remainder
          truncate/ truncate-quotient truncate-remainder round/ round-quotient round-remainder
          euclidean/ euclidean-quotient euclidean-remainder balanced/ balanced-quotient balanced-remainder)
  (begin
    ;; The quotient is the floor `q`, or one more if `up?` holds. `r` is the floor's remainder, which has the sign of `d`.
    (define-syntax define-division
      (syntax-rules ()
        ((_ (both just-quotient just-remainder) (q r d) up?)
         (begin
           (define (divide who n d)
             (check (integer? n) who "an integer" n)
             (check (and (integer? d) (not (zero? d))) who "an integer that is not zero as the divisor" d)
             (let-values (((q r) (floor/ n d))) (if up? (values (+ q 1) (- r d)) (values q r))))
           (define (both n d) (divide 'both n d))
           (define (just-quotient n d) (let-values (((q r) (divide 'just-quotient n d))) q))
           (define (just-remainder n d) (let-values (((q r) (divide 'just-remainder n d))) r))))))

    (define-division (ceiling/ ceiling-quotient ceiling-remainder) (q r d) (not (zero? r)))
    (define-division (euclidean/ euclidean-quotient euclidean-remainder) (q r d) (< r 0))

    (define-division (round/ round-quotient round-remainder) (q r d)
      (let ((excess (- (abs (* r 2)) (abs d)))) (or (> excess 0) (and (zero? excess) (odd? q)))))

    (define-division (balanced/ balanced-quotient balanced-remainder) (q r d) (if (> d 0) (>= (* r 2) d) (< (* r 2) d)))))
