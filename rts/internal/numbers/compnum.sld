;; Arithmetic on numbers of which at least one is a compnum. Nothing here checks its arguments.
;; A real operand has no imaginary part at all, rather than a zero one that could change the sign of a
;; zero or turn an infinity into a NaN.
(define-library (schwa internal numbers compnum)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers flonum)
          (schwa internal numbers integer) (schwa internal numbers real) (schwa internal numbers scaling))
  (export re im negate make-complex finite-complex? beyond-flonums? scaled-complex
          complex+ complex- complex* complex/ complex=)
  (begin
    (define (re z) (if (%compnum? z) (%compnum-real z) z))
    (define (im z) (if (%compnum? z) (%compnum-imaginary z) 0))

    (define (make-complex x y)
      (cond ((%eq? y 0) x)
            ((or (%flonum? x) (%flonum? y)) (%make-compnum (real->flonum x) (real->flonum y)))
            (else (%make-compnum x y))))

    (define (negate x) (if (%flonum? x) (%flneg x) (real- 0 x)))

    (define (inexact-compnum? z) (and (%compnum? z) (%flonum? (%compnum-real z))))

    ;; Binds the parts of two inexact compnums, or else evaluates the alternative.
    (define-syntax if-inexact-parts
      (syntax-rules ()
        ((_ ((a b z) (c d w)) consequent alternative)
         (if (and (inexact-compnum? z) (inexact-compnum? w))
             (let ((a (%compnum-real z)) (b (%compnum-imaginary z))
                   (c (%compnum-real w)) (d (%compnum-imaginary w)))
               consequent)
             alternative))))

    (define (complex+ z w)
      (if-inexact-parts ((a b z) (c d w))
        (%make-inexact-compnum (%fl+ a c) (%fl+ b d))
        (make-complex (real+ (re z) (re w))
                      (cond ((not (%compnum? z)) (im w))
                            ((not (%compnum? w)) (im z))
                            (else (real+ (im z) (im w)))))))

    (define (complex- z w)
      (if-inexact-parts ((a b z) (c d w))
        (%make-inexact-compnum (%fl- a c) (%fl- b d))
        (make-complex (real- (re z) (re w))
                      (if (%compnum? z) (real- (im z) (im w)) (negate (im w))))))

    ;;; Multiplication and division. The usual formulas can overflow or underflow on the way to a result that
    ;;; fits, and then the exponents are kept apart.

    (define (finite-complex? z) (and (finite-real? (re z)) (finite-real? (im z))))

    ;; Whether a part is exact, and too large or too small to be made a flonum.
    (define (beyond-flonums? z)
      (not (and (%fx= (excess-exponent (re z)) 0) (%fx= (excess-exponent (im z)) 0))))

    ;; z/2^n, as an inexact compnum.
    (define (scaled-complex z n) (%make-compnum (scaled (re z) n) (scaled (im z) n)))

    ;; Whether to round the exact one of two operands would lose it.
    (define (mixed-extremes? z w)
      (and (if (%flonum? (re z)) (beyond-flonums? w) (and (%flonum? (re w)) (beyond-flonums? z)))
           (finite-complex? z)
           (finite-complex? w)))

    (define multiply-scaled
      (%noinline
       (lambda (z w)
         (let ((a (re z)) (b (im z)) (c (re w)) (d (im w)))
           (%make-compnum (let-products (x n) (%fl- (a c) (b d)) (unscaled x n))
                          (let-products (y n) (%fl+ (a d) (b c)) (unscaled y n)))))))

    (define (complex* z w)
      (if-inexact-parts ((a b z) (c d w))
        (let ((x (%fl- (%fl* a c) (%fl* b d))) (y (%fl+ (%fl* a d) (%fl* b c))))
          (if (or (flfinite? (%fl+ x y)) (not (and (finite-complex? z) (finite-complex? w))))
              (%make-inexact-compnum x y)
              (multiply-scaled z w)))
        (cond ((mixed-extremes? z w) (multiply-scaled z w))
              ((not (%compnum? z)) (make-complex (real* z (re w)) (real* z (im w))))
              ((not (%compnum? w)) (make-complex (real* (re z) w) (real* (im z) w)))
              ((or (%flonum? (re z)) (%flonum? (re w))) (complex* (scaled-complex z 0) (scaled-complex w 0)))
              (else (make-complex (real- (real* (re z) (re w)) (real* (im z) (im w)))
                                  (real+ (real* (re z) (im w)) (real* (im z) (re w))))))))

    ;; Multiplies by the divisor's conjugate, and divides by the square of its magnitude.
    (define divide-scaled
      (%noinline
       (lambda (z w)
         (let ((a (re z)) (b (im z)) (c (re w)) (d (im w)))
           (let-products (norm m) (%fl+ (c c) (d d))
             (%make-compnum
              (let-products (x n) (%fl+ (a c) (b d)) (unscaled (%fl/ x norm) (integer- n m)))
              (let-products (y n) (%fl- (b c) (a d)) (unscaled (%fl/ y norm) (integer- n m)))))))))

    ;; A product or a quotient of three such numbers is well within range.
    (define-inline (moderate? x)
      (and (%fl< (%flabs x) 1e100) (or (%fl> (%flabs x) 1e-100) (%fl= x 0.0))))

    (define (zero-complex? z) (and (%eq? (real-compare (re z) 0) 0) (%eq? (real-compare (im z) 0) 0)))

    ;; Smith's method: going through the ratio of the divisor's parts avoids squaring them.
    (define (divide-inexact a b c d)
      (if (%fl>= (%flabs c) (%flabs d))
          (let* ((ratio (if (%fl= d 0.0) d (%fl/ d c)))
                 (scale (%fl+ c (%fl* d ratio))))
            (%make-compnum (%fl/ (%fl+ a (%fl* b ratio)) scale) (%fl/ (%fl- b (%fl* a ratio)) scale)))
          (let* ((ratio (%fl/ c d))
                 (scale (%fl+ (%fl* c ratio) d)))
            (%make-compnum (%fl/ (%fl+ (%fl* a ratio) b) scale) (%fl/ (%fl- (%fl* b ratio) a) scale)))))

    (define (complex/ z w)
      (if-inexact-parts ((a b z) (c d w))
        (if (or (and (moderate? a) (moderate? b) (moderate? c) (moderate? d))
                (not (and (finite-complex? z) (finite-complex? w)))
                (zero-complex? w))
            (divide-inexact a b c d)
            (divide-scaled z w))
        (divide-others z w)))

    (define (divide-others z w)
      (cond ((and (mixed-extremes? z w) (not (zero-complex? w))) (divide-scaled z w))
            ((not (%compnum? w)) (make-complex (real/ (re z) w) (real/ (im z) w)))
            ((or (%flonum? (re z)) (%flonum? (re w))) (complex/ (scaled-complex z 0) (scaled-complex w 0)))
            (else
             (let ((norm (real+ (real* (re w) (re w)) (real* (im w) (im w))))
                   (product (complex* z (%make-compnum (re w) (negate (im w))))))
               (make-complex (real/ (re product) norm) (real/ (im product) norm))))))

    (define (complex= z w)
      (and (%eq? (real-compare (re z) (re w)) 0)
           (%eq? (real-compare (im z) (im w)) 0)))))
