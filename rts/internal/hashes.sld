;; Hash functions. Each gives a fixnum from 0 up to `hash-limit`, which no collection changes.
;; None checks its argument.
(define-library (schwa internal hashes)
  (import (schwa primitives) (schwa internal core) (only (schwa internal symbols) hash-name)
          (schwa internal numbers flonum) (schwa internal numbers integer) (schwa internal numbers real)
          (schwa internal numeric-vectors) (schwa internal transparent) (schwa internal serial-numbers))
  (export hash-limit combine-hashes finish-hash hash-string hash-integer hash-eqv hash-number hash-equal
          hash-leaf define-structural-hash)
  (begin
    (define hash-limit #x20000000)

    (define-inline (truncate-hash n) (%fxand n (%fx- hash-limit 1)))

    ;; A sequence is hashed by combining each element's hash with what came before, and finishing.
    (define-inline (combine-hashes before hash) (%fx* (%fx+ before hash) #x278DDE6D))
    (define-inline (finish-hash combined) (truncate-hash (%fxxor combined (%fxshr combined 15))))

    (define-syntax hash-elements
      (syntax-rules ()
        ((_ (i count) hash)
         (let ((end count))
           (do ((i 0 (%fx+ i 1)) (combined end (combine-hashes combined hash)))
               ((%fx= i end) (finish-hash combined)))))))

    (define (hash-string s) (truncate-hash (hash-name s)))
    (define (hash-bytes bytes) (hash-elements (i (%bytevector-length bytes)) (%bytevector-ref bytes i)))

    ;;; Numbers

    (define (hash-bignum n)
      (%fxxor (hash-elements (i (%bignum-limb-count n)) (%scramble (%limb-ref n i)))
              (if (%bignum-negative? n) 1 0)))

    (define-inline (hash-integer n) (if (%fixnum? n) (truncate-hash n) (hash-bignum n)))

    (define (hash-two a b) (finish-hash (combine-hashes (combine-hashes 0 a) b)))

    (define (hash-flonum x)
      (if (flnan? x)
          0
          (hash-two (%scramble (%flonum-significand x))
                    (%fx+ (%fx* (%flonum-exponent x) 2) (if (%fl< x 0.0) 1 0)))))

    ;; Of a number, to agree with `eqv?`.
    (define (hash-eqv z)
      (cond ((%flonum? z) (hash-flonum z))
            ((%ratnum? z)
             (hash-two (hash-integer (%ratnum-numerator z)) (hash-integer (%ratnum-denominator z))))
            ((%compnum? z) (hash-two (hash-eqv (%compnum-real z)) (hash-eqv (%compnum-imaginary z))))
            (else (hash-integer z))))

    ;; Of a number, to agree with `=`. An integer counts as exact, and a ratio that equals a flonum as that.
    (define (hash-number z)
      (cond ((%flonum? z) (if (flinteger? z) (hash-integer (flonum->integer z)) (hash-flonum z)))
            ((%ratnum? z)
             (let ((x (and (not (integer-odd? (%ratnum-denominator z))) (real->flonum z))))
               (if (and x (%eq? (real-compare x z) 0)) (hash-flonum x) (hash-eqv z))))
            ((%compnum? z)
             (let ((real (hash-number (%compnum-real z))) (imaginary (%compnum-imaginary z)))
               (if (%eq? (real-compare imaginary 0) 0) real (hash-two real (hash-number imaginary)))))
            (else (hash-integer z))))

    ;;; Structures

    ;; Of anything but a pair or a vector, to agree with `equal?`.
    (define (hash-leaf x)
      (cond ((%fixnum? x) (truncate-hash x))
            ((%string? x) (hash-string x))
            ((%symbol? x) (hash-string (%symbol-name x)))
            ((%char? x) (%char->fixnum x))
            ((%eq? x #f) 0)
            ((%eq? x #t) 1)
            ((null? x) 2)
            ((%boxed-number? x) (hash-eqv x))
            ((numeric-vector-kind x) (hash-bytes (numeric-vector-bytes x)))
            (else (%scramble (serial-number x)))))

    ;; Only so many pairs and elements of vectors are looked at, which ends the walk around a cycle.
    (define most-parts 4096)

    (define-syntax define-structural-hash
      (syntax-rules ()
        ((_ name leaf)
         (begin
           ;; `fuel` is a pair whose car counts down.
           (define (walk x combined fuel)
             (define (spend!) (and (%fx> (%car fuel) 0) (begin (%set-car! fuel (%fx- (%car fuel) 1)) #t)))
             (define (part x combined)
               (if (%fixnum? x) (combine-hashes combined (truncate-hash x)) (walk x combined fuel)))
             (cond ((%pair? x)
                    (if (spend!) (walk (%cdr x) (part (%car x) (%fx+ combined 3)) fuel) combined))
                   ((%vector? x)
                    (do ((i 0 (%fx+ i 1))
                         (combined (combine-hashes combined (%vector-length x))
                                   (part (%vector-ref x i) combined)))
                        ((not (and (%fx< i (%vector-length x)) (spend!))) combined)))
                   ((transparent? x)
                    (do ((i 0 (%fx+ i 1)) (combined combined (part (%record-ref x i) combined)))
                        ((not (and (%fx< i (field-count x)) (spend!))) combined)))
                   (else (combine-hashes combined (leaf x)))))

           (define (name x)
             (if (or (%pair? x) (%vector? x) (transparent? x))
                 (finish-hash (walk x 0 (%cons most-parts '())))
                 (leaf x)))))))

    (define-structural-hash hash-equal hash-leaf)))
