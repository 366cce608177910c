;; The procedures of (scheme inexact) and (scheme complex), over the whole tower. The common ones are a
;; small inlined test for a flonum, in front of a general case that stays out of line.
(define-library (schwa internal numbers transcendental)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers integer)
          (schwa internal numbers powers) (schwa internal numbers ratio) (schwa internal numbers flonum)
          (schwa internal numbers types) (schwa internal numbers real) (schwa internal numbers compnum)
          (schwa internal numbers scaling) (schwa internal numbers tables) (schwa internal numbers exp-log)
          (schwa internal numbers trigonometry) (schwa internal numbers complex-functions))
  (export finite? infinite? nan? real-part imag-part make-rectangular make-polar magnitude angle sqrt exp log
          sin cos tan asin acos atan real-negative?)
  (begin
    (define-syntax define-classifier
      (syntax-rules ()
        ((_ name test combine of-exact)
         (define (name z)
           (check-number 'name z)
           (cond ((%flonum? z) (test z))
                 ((and (%compnum? z) (%flonum? (%compnum-real z)))
                  (combine (test (%compnum-real z)) (test (%compnum-imaginary z))))
                 (else of-exact))))))

    (define-classifier finite? flfinite? and #t)
    (define-classifier infinite? flinfinite? or #f)
    (define-classifier nan? flnan? or #f)

    (define (real-negative? x) (if (%flonum? x) (%fl< x 0.0) (integer-negative? (ratio-numerator x))))

    ;; True of -0.0 too, which lies on the negative real axis as far as angles go.
    (define (left-of-zero? x) (or (real-negative? x) (and (%flonum? x) (%fl= x 0.0) (flsign-negative? x))))

    (define-syntax on-parts
      (syntax-rules ()
        ((_ operation z)
         (operation (real->flonum (%compnum-real z)) (real->flonum (%compnum-imaginary z))))))

    ;;; Square roots

    (define (perfect-root n) (let-values (((root rest) (integer-sqrt n))) (and (%eq? rest 0) root)))

    ;; The root of a real number that is not negative: exact if it can be.
    (define (real-sqrt x)
      (or (cond ((%flonum? x) (%flsqrt x))
                ((%fixnum? x)
                 (let ((root (%flsqrt (%fixnum->flonum x))))
                   (if (flinteger? root) (%flonum->fixnum root) root)))
                ((%ratnum? x)
                 (let* ((n (perfect-root (%ratnum-numerator x)))
                        (d (and n (perfect-root (%ratnum-denominator x)))))
                   (and d (%make-ratnum n d))))
                (else (perfect-root x)))
          (let ((n (excess-exponent x)))
            (flscale (%flsqrt (scaled x n)) (%fxshr n 1)))))

    (define (compnum-magnitude z)
      (let ((x (%compnum-real z)) (y (%compnum-imaginary z)))
        (if (%flonum? x) (flhypot x y) (real-sqrt (real+ (real* x x) (real* y y))))))

    ;; The root of an exact compnum, if that is exact too, and otherwise #f.
    (define (exact-compnum-sqrt z)
      (let ((size (compnum-magnitude z)))
        (and (not (%flonum? size))
             (let ((x (real-sqrt (ratio/ (ratio+ size (%compnum-real z)) 2))))
               (and (not (%flonum? x))
                    (make-complex x (ratio/ (%compnum-imaginary z) (ratio* x 2))))))))

    ;; R7RS 6.2.6: a root with a zero real part has an imaginary part that is not negative.
    (define (principal-sqrt x y) (complex-sqrt x (if (and (%fl< x 0.0) (%fl= y 0.0)) 0.0 y)))

    ;; For exact parts beyond the flonums. The two parts of the root may differ by more than the flonums span.
    (define (extreme-sqrt x y)
      (let* ((n (larger-exponent x y))
             (root (%compnum-real (complex-sqrt (scaled-magnitude x n) (scaled y n))))
             (large (unscaled root (%fxshr n 1)))
             (small (scaled-quotient y root (%fx+ (%fxshr n 1) 1))))
        (if (real-negative? x)
            (%make-compnum (%flabs small) (%flcopysign large small))
            (%make-compnum large small))))

    (define general-sqrt
      (%noinline
       (lambda (z)
         (check-number 'sqrt z)
         (cond ((%compnum? z)
                (cond ((and (not (inexact-number? z)) (exact-compnum-sqrt z)))
                      ((beyond-flonums? z) (extreme-sqrt (re z) (im z)))
                      (else (on-parts principal-sqrt z))))
               ((real-negative? z) (make-complex 0 (real-sqrt (negate z))))
               (else (real-sqrt z))))))

    (define sqrt
      (%inline (lambda (z) (if (and (%flonum? z) (not (%fl< z 0.0))) (%flsqrt z) (general-sqrt z)))))

    ;;; Functions that take every real number to a real one

    (define-syntax define-entire
      (syntax-rules ()
        ((_ name at-zero on-flonum on-compnum)
         (begin
           (define general
             (%noinline
              (lambda (z)
                (check-number 'name z)
                (cond ((%eq? z 0) at-zero)
                      ((%compnum? z) (on-parts on-compnum z))
                      (else (on-flonum (real->flonum z)))))))
           (define name (%inline (lambda (z) (if (%flonum? z) (on-flonum z) (general z)))))))))

    (define-entire exp 1 flexp complex-exp)
    (define-entire sin 0 flsin complex-sin)
    (define-entire cos 1 flcos complex-cos)
    (define-entire tan 0 fltan complex-tan)

    ;;; Logarithms

    ;; The larger part decides whether to scale: a smaller one that is lost adds nothing to the magnitude.
    (define (compnum-log z)
      (let ((n (if (beyond-flonums? z) (larger-exponent (re z) (im z)) 0)))
        (if (and (%fx< -900 n) (%fx< n 900))
            (%make-compnum (on-parts log-magnitude z) (angle z))
            (%make-compnum (fllog (flhypot (scaled (re z) n) (scaled (im z) n)) n) (angle z)))))

    (define general-log
      (%noinline
       (lambda (z)
         (check-number 'log z)
         (cond ((%eq? z 1) 0)
               ((%compnum? z) (compnum-log z))
               (else
                (let* ((n (excess-exponent z))
                       (result (fllog (scaled-magnitude z n) n)))
                  (if (left-of-zero? z) (%make-compnum result pi) result)))))))

    (define (log-to-base z base)
      (check-number 'log z base)
      (if (or (%compnum? z) (%compnum? base) (left-of-zero? z) (left-of-zero? base) (%eq? base 1))
          (%div 'log (general-log z) (general-log base))
          (let ((m (excess-exponent z)) (n (excess-exponent base)))
            (fllog-ratio (scaled z m) m (scaled base n) n))))

    (define log
      (case-lambda
        ((z) (if (and (%flonum? z) (%fl> z 0.0)) (fllog z 0) (general-log z)))
        ((z base) (log-to-base z base))))

    ;;; Inverse circular functions

    ;; By the report's formulas, a real argument above 1 lies on the lower side of the branch cut, and one
    ;; below -1 on the upper side.
    (define-syntax define-inverse
      (syntax-rules ()
        ((_ name root on-flonum on-compnum on-far)
         (define (name z)
           (check-number 'name z)
           (cond ((%eq? z root) 0)
                 ((far-exponent z)
                  => (lambda (n)
                       (let ((x (scaled (re z) n)))
                         (on-far x (if (%compnum? z) (scaled (im z) n) (zero-beside x)) n))))
                 ((%compnum? z) (on-parts on-compnum z))
                 (else
                  (let ((x (real->flonum z)))
                    (cond ((%fl<= (%flabs x) 1.0) (on-flonum x))
                          ((flnan? x) x)
                          (else (on-compnum x (zero-beside x)))))))))))

    (define (zero-beside x) (%flcopysign 0.0 (%flneg x)))

    ;; For a z that is near the end of the flonums or past it, the exponent of its larger part; otherwise #f.
    (define (far-exponent z)
      (and (not (and (%flonum? z) (%fl< (%flabs z) 1e300)))
           (finite-complex? z)
           (let ((n (larger-exponent (re z) (im z)))) (and (%fx> n 1000) n))))

    (define-inverse asin 0 flasin complex-asin far-asin)
    (define-inverse acos 1 flacos complex-acos far-acos)

    ;; Likewise, an exact argument below -i lies on the left side of the branch cut.
    (define (compnum-atan z)
      (let ((x (%compnum-real z)) (y (%compnum-imaginary z)))
        (cond ((not (%eq? x 0)) (on-parts complex-atan z))
              ((or (%eq? y 1) (%eq? y -1)) (%fail 'atan "undefined for" z))
              (else (complex-atan (if (%fx< (ratio-compare y -1) 0) -0.0 0.0) (real->flonum y))))))

    (define (general-atan z)
      (check-number 'atan z)
      (cond ((%eq? z 0) 0)
            ((%compnum? z) (compnum-atan z))
            (else (flatan (real->flonum z) 1.0))))

    (define (point-angle y x)
      (check-real 'atan y x)
      (cond ((and (%eq? y 0) (not (%flonum? x)))
             (cond ((%eq? x 0) (%fail 'atan "undefined for" y x))
                   ((real-negative? x) pi)
                   (else 0)))
            ((and (%fx= (excess-exponent y) 0) (%fx= (excess-exponent x) 0))
             (flatan (real->flonum y) (real->flonum x)))
            (else
             ;; An infinity scales to itself, and must still dwarf the other.
             (let ((n (cond ((not (finite-real? y)) (exponent-of x))
                            ((not (finite-real? x)) (exponent-of y))
                            (else (larger-exponent y x)))))
               (flatan (scaled y n) (scaled x n))))))

    (define atan
      (case-lambda
        ((z) (if (%flonum? z) (flatan z 1.0) (general-atan z)))
        ((y x) (if (and (%flonum? y) (%flonum? x)) (flatan y x) (point-angle y x)))))

    ;;; Rectangular and polar forms

    (define (real-part z) (if (%compnum? z) (%compnum-real z) (begin (check-number 'real-part z) z)))
    (define (imag-part z) (if (%compnum? z) (%compnum-imaginary z) (begin (check-number 'imag-part z) 0)))

    (define (make-rectangular x y)
      (cond ((and (%flonum? x) (%flonum? y)) (%make-compnum x y))
            (else
             (check-real 'make-rectangular x y)
             (make-complex x y))))

    (define (make-polar size turn)
      (check-real 'make-polar size turn)
      (if (or (%eq? turn 0) (%eq? size 0))
          size
          (let ((r (real->flonum size)) (theta (real->flonum turn)))
            (if (%fx= (excess-exponent size) 0)
                (%make-compnum (%fl* r (flcos theta)) (%fl* r (flsin theta)))
                (%make-compnum (scaled-product size (flcos theta) 0)
                               (scaled-product size (flsin theta) 0))))))

    (define (magnitude z)
      (check-number 'magnitude z)
      (cond ((%compnum? z) (compnum-magnitude z))
            ((%flonum? z) (%flabs z))
            ((real-negative? z) (negate z))
            (else z)))

    (define (angle z)
      (check-number 'angle z)
      (cond ((%compnum? z) (point-angle (%compnum-imaginary z) (%compnum-real z)))
            ((%flonum? z) (flatan 0.0 z))
            ((real-negative? z) pi)
            (else 0)))))
