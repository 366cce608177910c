;; The equality, the orders and the hash that apply to all objects (SRFI 128).
(define-library (schwa internal comparators default)
  (import (schwa primitives) (schwa internal core) (only (schwa internal equal) equal?)
          (only (schwa internal lists) append length) (only (schwa internal strings) compare-strings)
          (schwa internal numbers flonum) (schwa internal numbers real) (schwa internal numeric-vectors) (schwa internal transparent)
          (schwa internal serial-numbers) (schwa internal hashes) (schwa internal comparators type))
  (export default=? default<? equal<? identity<? default-hash identity-hash hash-with
          comparator-register-default!)
  (begin
    (define registered '())

    (define (comparator-register-default! comparator)
      (check-comparator 'comparator-register-default! comparator)
      (set! registered (append registered (list comparator))))

    ;; The tail of `registered` that starts with the comparator for x, or #f.
    (define (registration x)
      (let next ((rest registered))
        (and (%pair? rest) (if ((type-test (%car rest)) x) rest (next (%cdr rest))))))

    ;;; Order. A comparison gives a fixnum that is negative, zero or positive. It has one of three aims:

    (define for-equality 0) ; all that matters is whether the result is zero
    (define for-order 1)
    (define for-equal 2)    ; an order in which only `equal?` objects tie

    (define transparent-rank 18)
    (define other-rank 19)

    ;; Types come in this order.
    (define (rank x)
      (cond ((null? x) 0)
            ((%pair? x) 1)
            ((boolean? x) 2)
            ((%char? x) 3)
            ((%string? x) 4)
            ((%symbol? x) 5)
            ((or (%fixnum? x) (%boxed-number? x)) 6)
            ((%vector? x) 7)
            ((transparent? x) transparent-rank)
            (else (let ((kind (numeric-vector-kind x))) (if kind (%fx+ 8 kind) other-rank)))))

    (define-syntax unless-tied
      (syntax-rules ()
        ((_ first second) (let ((order first)) (if (%eq? order 0) second order)))))

    (define-syntax compare-sequences
      (syntax-rules ()
        ((_ (i a-length b-length) compare-elements)
         (let ((end a-length))
           (unless-tied (%fx- end b-length)
                        (let next ((i 0))
                          (if (%fx= i end) 0 (unless-tied compare-elements (next (%fx+ i 1))))))))))

    (define (compare a b aim)
      (cond ((%eq? a b) 0)
            ((%fixnums? a b) (if (%fx< a b) -1 1))
            (else (unless-tied (%fx- (rank a) (rank b)) (compare-alike a b aim)))))

    (define (compare-alike a b aim)
      (cond ((%pair? a) (compare-lists a b aim))
            ((boolean? a) (if a 1 -1))
            ((%char? a) (%fx- (%char->fixnum a) (%char->fixnum b)))
            ((%string? a) (compare-strings a b))
            ((%symbol? a) (compare-strings (%symbol-name a) (%symbol-name b)))
            ((or (%fixnum? a) (%boxed-number? a)) (compare-numbers a b aim))
            ((%vector? a)
             (compare-sequences (i (%vector-length a) (%vector-length b))
                                (compare (%vector-ref a i) (%vector-ref b i) aim)))
            ((transparent? a)
             (if (same-type? a b)
                 (compare-sequences (i (field-count a) (field-count b)) (compare (%record-ref a i) (%record-ref b i) aim))
                 (compare-identities (%record-type-of a) (%record-type-of b))))
            ((numeric-vector-kind a) (compare-bytes (numeric-vector-bytes a) (numeric-vector-bytes b)))
            (else (compare-others a b aim))))

    (define (compare-bytes a b)
      (compare-sequences (i (%bytevector-length a) (%bytevector-length b))
                         (%fx- (%bytevector-ref a i) (%bytevector-ref b i))))

    ;; Both lists have come around if they are back at a mark, which moves whenever `turn` is a power of two.
    (define (compare-lists a b aim)
      (let next ((a a) (b b) (a-mark a) (b-mark b) (turn 1))
        (unless-tied (compare (%car a) (%car b) aim)
                     (let ((a (%cdr a)) (b (%cdr b)))
                       (cond ((not (and (%pair? a) (%pair? b))) (compare a b aim))
                             ((and (%eq? a a-mark) (%eq? b b-mark)) 0)
                             ((%fx= (%fxand turn (%fx- turn 1)) 0) (next a b a b (%fx+ turn 1)))
                             (else (next a b a-mark b-mark (%fx+ turn 1))))))))

    (define (compare-numbers a b aim)
      (define (real-part z) (if (%compnum? z) (%compnum-real z) z))
      (define (imaginary-part z) (if (%compnum? z) (%compnum-imaginary z) 0))
      (unless-tied (compare-reals (real-part a) (real-part b) aim)
                   (compare-reals (imaginary-part a) (imaginary-part b) aim)))

    ;; NaNs come last. Of numbers that are `=`, an exact one comes first, and then -0.0.
    (define (compare-reals a b aim)
      (define (nan-rank x) (if (and (%flonum? x) (flnan? x)) 1 0))
      (define (tie-rank x) (cond ((not (%flonum? x)) 0) ((flsign-negative? x) 1) (else 2)))
      (let ((order (real-compare a b)))
        (cond ((not order) (%fx- (nan-rank a) (nan-rank b)))
              ((and (%eq? order 0) (%eq? aim for-equal)) (%fx- (tie-rank a) (tie-rank b)))
              (else order))))

    (define (compare-identities a b) (real-compare (serial-number a) (serial-number b)))

    ;; Registered types come in the order of their registration, before the rest.
    (define (compare-others a b aim)
      (let ((a-tail (and (not (%eq? aim for-equal)) (registration a)))
            (b-tail (and (not (%eq? aim for-equal)) (registration b))))
        (cond ((not (%eq? a-tail b-tail)) (%fx- (length (or b-tail '())) (length (or a-tail '()))))
              ((and a-tail ((equality (%car a-tail)) a b)) 0)
              ((%eq? aim for-equality) 1)
              (a-tail (if ((ordering-of 'default-comparator (%car a-tail)) a b) -1 1))
              (else (compare-identities a b)))))

    (define (default=? a b) (%eq? (compare a b for-equality) 0))
    (define (default<? a b) (%fx< (compare a b for-order) 0))

    ;; `equal?` goes first because it alone can tell that two cyclic structures tie.
    (define (equal<? a b) (and (not (equal? a b)) (%fx< (compare a b for-equal) 0)))

    (define (mutable-data? x) (or (%pair? x) (%string? x) (%vector? x) (numeric-vector-kind x) (transparent? x)))

    ;; An order in which only `eqv?` objects tie, and which mutation does not change.
    (define (identity<? a b)
      (%fx< (if (and (mutable-data? a) (%fx= (rank a) (rank b)))
                (compare-identities a b)
                (compare a b for-equal))
            0))

    ;;; Hashing

    ;; Calls a hash function that the user gave.
    (define-inline (hash-with who hash x)
      (let ((n (hash x)))
        (check (or (%fixnum? n) (%bignum? n)) who "an exact integer from the hash function" n)
        (hash-integer n)))

    (define (default-hash-leaf x)
      (cond ((%boxed-number? x) (hash-number x))
            ((and (%pair? registered) (%fx= (rank x) other-rank) (registration x))
             => (lambda (tail) (hash-with 'default-hash (hasher-of 'default-hash (%car tail)) x)))
            (else (hash-leaf x))))

    (define-structural-hash default-hash default-hash-leaf)

    ;; Agrees with `eqv?`, and mutation does not change it.
    (define (identity-hash x)
      (cond ((mutable-data? x) (%scramble (serial-number x)))
            ((%boxed-number? x) (hash-number x))
            (else (hash-leaf x))))))
