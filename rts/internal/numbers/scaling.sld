;; Real numbers as a flonum and a separate power of two. This lets a calculation pass through values beyond
;; the range of flonums, or start from an exact one, when its result is in range. Nothing here checks its
;; arguments.
(define-library (schwa internal numbers scaling)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers integer)
          (schwa internal numbers ratio) (schwa internal numbers flonum)
          (only (schwa internal numbers exp-log) flscale))
  (export finite-real? exponent-of larger-exponent excess-exponent scaled scaled-magnitude
          unscaled scaled-product scaled-quotient let-products)
  (begin
    (define (finite-real? x) (or (not (%flonum? x)) (flfinite? x)))

    ;; x * 2^n, rounded once, for a flonum x and any exact integer n: a sum of exponents need not be a fixnum.
    (define (unscaled x n)
      (let ((n (cond ((and (%fixnum? n) (%fx< -4000 n) (%fx< n 4000)) n)
                     ((integer-negative? n) -4000)
                     (else 4000))))
        (if (flfinite? x) (%flcopysign (flscale x n) x) x)))

    ;; x/2^n, as a flonum.
    (define (scaled x n)
      (cond ((%fx= n 0) (real->flonum x))
            ((or (%flonum? x) (%fixnum? x)) (unscaled (real->flonum x) (%fx- 0 n)))
            (else (quotient->flonum (ratio-numerator x) (ratio-denominator x) (%fx- 0 n)))))

    (define (scaled-magnitude x n) (%flabs (scaled x n)))

    ;; The exponent of zero is below that of any other number.
    (define zero-exponent (%fx- -2 max-integer-bits))

    ;; An even n for which a finite x/2^n is within a factor of 8 of 1.
    (define (exponent-of x)
      (cond ((%eq? x 0) zero-exponent)
            ((not (%flonum? x))
             (%fxand (%fx- (integer-length (ratio-numerator x)) (integer-length (ratio-denominator x))) -2))
            ((%fl= x 0.0) zero-exponent)
            ((%fl< (%flabs x) 1e-300) (%fxand (%fx- (%flonum-exponent (%fl* x 18014398509481984.0)) 2) -2))
            (else (%fxand (%fx+ (%flonum-exponent x) 52) -2))))

    (define (larger-exponent x y)
      (let ((m (exponent-of x)) (n (exponent-of y)))
        (if (%fx> m n) m n)))

    ;; An even n for which x/2^n is in range: 0 for most numbers, and for every flonum.
    (define (excess-exponent x)
      (if (or (%fixnum? x) (%flonum? x))
          0
          (let ((n (exponent-of x)))
            (if (%index? (%fx+ n 1000) 2000) 0 n))))

    (define (product-exponent x y) (integer+ (exponent-of x) (exponent-of y)))

    (define (significand x) (scaled x (exponent-of x)))

    ;; x * y/2^n and x/y/2^n, as flonums.
    (define (scaled-product x y n)
      (unscaled (%fl* (significand x) (significand y)) (integer- (product-exponent x y) n)))

    (define (scaled-quotient x y n)
      (unscaled (%fl/ (significand x) (significand y))
                (integer- (integer- (exponent-of x) (exponent-of y)) n)))

    ;; Binds sum * 2^n = a * b + c * d, where `operate` stands for the plus sign.
    (define-syntax let-products
      (syntax-rules ()
        ((_ (sum n) (operate (a b) (c d)) body)
         (let* ((n (larger-integer (product-exponent a b) (product-exponent c d)))
                (sum (operate (scaled-product a b n) (scaled-product c d n))))
           body))))

    (define (larger-integer m n) (if (%fx> (integer-compare m n) 0) m n))))
