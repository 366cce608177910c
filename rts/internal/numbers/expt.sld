;; expt, over the whole tower.
(define-library (schwa internal numbers expt)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers integer)
          (schwa internal numbers powers) (schwa internal numbers ratio) (schwa internal numbers flonum)
          (schwa internal numbers types) (schwa internal numbers compnum) (schwa internal numbers exp-log)
          (schwa internal numbers scaling) (schwa internal numbers transcendental)
          (only (schwa internal numbers tables) pi)
          (only (schwa internal numbers trigonometry) flsin flcos))
  (export expt)
  (begin
    ;;; Exact integer exponents

    ;; Refuses at once when `bits` more with each factor are sure to be too many.
    (define (check-growth bits base exponent)
      (unless (and (%fixnum? exponent) (%fx<= exponent (%fxquotient max-integer-bits bits)))
        (%fail 'expt "the result is too large for an exact number" base exponent)))

    ;; These four need a positive exponent.
    (define (integer-power base exponent)
      (cond ((or (%eq? base 0) (%eq? base 1)) base)
            ((%eq? base -1) (if (integer-odd? exponent) -1 1))
            (else
             (check-growth (%fx- (integer-length base) 1) base exponent)
             (integer-expt base exponent))))

    (define (exact-compnum-power z exponent)
      (define (bits x) (%fx+ (integer-length (ratio-numerator x)) (integer-length (ratio-denominator x))))
      (cond ((and (%eq? (re z) 0) (or (%eq? (im z) 1) (%eq? (im z) -1)))
             (compnum-power z (integer+ (low-bits exponent 2) 4)))
            (else
             (check-growth (%fxshr (%fx+ (bits (re z)) (bits (im z))) 2) z exponent)
             (compnum-power z exponent))))

    (define (compnum-power z exponent)
      (if (%fx= exponent 1)
          z
          (let* ((root (compnum-power z (%fxshr exponent 1)))
                 (squared (%mul 'expt root root)))
            (if (%fx= (%fxand exponent 1) 0) squared (%mul 'expt squared z)))))

    (define (positive-power z exponent)
      (cond ((%compnum? z) (exact-compnum-power z exponent))
            ((%ratnum? z)
             (%make-ratnum (integer-power (%ratnum-numerator z) exponent)
                           (integer-power (%ratnum-denominator z) exponent)))
            (else (integer-power z exponent))))

    (define (flonum-power x exponent)
      (let ((size (flexpt (%flabs x) 0 (real->flonum exponent))))
        (if (integer-odd? exponent) (%flcopysign size x) size)))

    (define (reciprocal z)
      (cond ((%eq? z 0) (%fail 'expt "division by zero"))
            ((%compnum? z) (complex/ 1 z))
            (else (coprime->ratio (ratio-denominator z) (ratio-numerator z)))))

    ;; Gives w and n such that z^count = w * 2^n and w is near 1. Needs a positive count and a finite z.
    (define (scaled-power z count)
      (define (normalized w n)
        (let ((excess (larger-exponent (re w) (im w))))
          (values (scaled-complex w excess) (integer+ n excess))))
      (if (%fx= count 1)
          (normalized z 0)
          (let*-values (((root n) (scaled-power z (%fxshr count 1)))
                        ((last m) (if (integer-odd? count) (normalized z 0) (values 1 0))))
            (normalized (complex* (complex* root root) last) (integer+ (integer+ n n) m)))))

    ;; Needs a fixnum exponent other than 0. If the plain product leaves the range of flonums, its parts or
    ;; its reciprocal may still be in range.
    (define (inexact-compnum-power z exponent)
      (let* ((invert? (%fx< exponent 0))
             (count (integer-abs exponent))
             (power (compnum-power z count)))
        (if (or (and (finite-complex? power) (or (not invert?) (%fl> (magnitude power) 1e-290)))
                (not (finite-complex? z))
                (%num= 'expt z 0))
            (if invert? (reciprocal power) power)
            (let-values (((w n) (scaled-power z count)))
              (let ((w (if invert? (reciprocal w) w)) (n (if invert? (integer-negate n) n)))
                (%make-compnum (unscaled (re w) n) (unscaled (im w) n)))))))

    (define (whole-power z exponent)
      (cond ((%flonum? z) (flonum-power z exponent))
            ((%eq? exponent 0) (if (inexact-number? z) 1.0 1))
            ((inexact-number? z)
             (if (%fixnum? (integer-abs exponent))
                 (inexact-compnum-power z exponent)
                 (power-by-logarithm z exponent)))
            ((if (%fixnum? exponent) (%fx< exponent 0) (%bignum-negative? exponent))
             (reciprocal (positive-power z (integer-negate exponent))))
            (else (positive-power z exponent))))

    ;;; Other exponents

    (define (power-by-logarithm z w)
      (cond ((not (%num= 'expt z 0)) (exp (%mul 'expt w (log z))))
            ((%num= 'expt w 0) 1.0)
            ((%num> 'expt (re w) 0) (if (or (inexact-number? z) (inexact-number? w)) 0.0 0))
            (else (%fail 'expt "undefined for" z w))))

    ;; size * exp(i pi turns), which lies exactly on the imaginary axis for an odd count of half turns.
    (define (rotate size turns)
      (let ((rest (%fl- turns (%fl* 2.0 (%flround (%fl* turns 0.5))))))
        (if (%fl= (%flabs rest) 0.5)
            (%make-compnum 0.0 (%flcopysign size rest))
            (%make-compnum (%fl* size (flcos (%fl* pi rest))) (%fl* size (flsin (%fl* pi rest)))))))

    (define (real-power x y)
      (let* ((n (excess-exponent x))
             (size (flexpt (scaled-magnitude x n) n y)))
        (cond ((not (flfinite? y)) size)
              ((not (flinteger? y))
               (cond ((not (real-negative? x)) size)
                     ((and (flinfinite? size) (finite-real? x))
                      ;; A part may be in range all the same.
                      (let ((root (flexpt (scaled-magnitude x n) n (%fl* y 0.5))))
                        (if (flfinite? root) (complex* (rotate root y) root) (rotate size y))))
                     (else (rotate size y))))
              ((flinteger? (%fl* y 0.5)) size)
              (else (%flcopysign size (real->flonum x))))))

    ;; The exact square root of z, if w is a count of halves and there is one.
    (define (exact-root z w)
      (and (%ratnum? w)
           (%eq? (%ratnum-denominator w) 2)
           (not (inexact-number? z))
           (let ((root (sqrt z))) (and (not (inexact-number? root)) root))))

    (define general-expt
      (%noinline
       (lambda (z w)
         (check-number 'expt z w)
         (cond ((exact-integer? w) (whole-power z w))
               ((exact-root z w) => (lambda (root) (whole-power root (%ratnum-numerator w))))
               ((or (%compnum? z) (%compnum? w) (and (%eq? z 0) (%ratnum? w))) (power-by-logarithm z w))
               (else (real-power z (real->flonum w)))))))

    (define expt
      (%inline
       (lambda (z w)
         (cond ((%eq? w 2) (%mul 'expt z z))
               ((and (%flonum? z) (%fixnum? w)) (flonum-power z w))
               (else (general-expt z w))))))))
