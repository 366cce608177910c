;; Transcendental functions of inexact complex numbers, each given as its two flonum parts. The sign of a
;; zero part says which side of a branch cut is meant. The inverse functions use the formulas of Kahan's
;; "Branch Cuts for Complex Elementary Functions", which avoid cancellation.
(define-library (schwa internal numbers complex-functions)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers flonum)
          (schwa internal numbers exp-log) (schwa internal numbers trigonometry))
  (export flhypot log1p complex-sqrt complex-exp log-magnitude complex-sin complex-cos complex-tan complex-asin
          complex-acos complex-atan far-asin far-acos)
  (begin
    ;;; Real helpers

    ;; An even n for which the squares of x * 2^n and y * 2^n neither overflow nor both underflow.
    (define (moderating-exponent x y)
      (let ((size (%fl+ (%flabs x) (%flabs y))))
        (cond ((%fl> size 1e150) -600) ((%fl< size 1e-140) 600) (else 0))))

    (define (flhypot x y)
      (let* ((scale (%flonum-power-of-two (moderating-exponent x y)))
             (a (%fl* x scale))
             (b (%fl* y scale)))
        (if (or (flinfinite? x) (flinfinite? y))
            +inf.0
            (%fl/ (%flsqrt (%fl+ (%fl* a a) (%fl* b b))) scale))))

    ;; log(1 + x). The last factor makes up for the rounding of the sum.
    (define (log1p x)
      (let ((sum (%fl+ 1.0 x)))
        (if (or (%fl= sum 1.0) (flinfinite? x)) x (%fl* (fllog sum 0) (%fl/ x (%fl- sum 1.0))))))

    (define (cosh x) (let ((half (%fl* 0.5 (flexp (%flabs x))))) (%fl+ half (%fl/ 0.25 half))))

    (define (sinh x)
      (if (%fl< (%flabs x) 1.0)
          (do ((k 18.0 (%fl- k 2.0))
               (series 1.0 (%fl+ 1.0 (%fl/ (%fl* series (%fl* x x)) (%fl* k (%fl+ k 1.0))))))
              ((%fl= k 0.0) (%fl* x series)))
          (let ((half (%fl* 0.5 (flexp (%flabs x)))))
            (%flcopysign (%fl- half (%fl/ 0.25 half)) x))))

    (define (asinh x)
      (let ((a (%flabs x)))
        (%flcopysign (if (%fl> a 1e9)
                         (fllog a 1)
                         (log1p (%fl+ a (%fl/ (%fl* a a) (%fl+ 1.0 (%flsqrt (%fl+ 1.0 (%fl* a a))))))))
                     x)))

    ;; A product in which a zero stays zero, even against a factor that has overflowed.
    (define (times a b)
      (if (or (%fl= a 0.0) (%fl= b 0.0)) (%fl* (%flcopysign 0.0 a) (%flcopysign 0.0 b)) (%fl* a b)))

    ;; Beyond this, exp(x) is near to overflowing, and exp(-x) is nothing beside it.
    (define-inline (steep? x) (%fl> x 700.0))

    ;; share * exp(x) * (a + bi), for a steep x. A small enough a or b makes up for an x of twice that.
    (define (steep-product share x a b)
      (let ((root (flexp (%fl* 0.25 x))))
        (define (part factor) (times (times (times (times factor root) root) (%fl* share root)) root))
        (%make-compnum (part a) (part b))))

    ;;; The complex functions

    (define (complex-sqrt x y)
      (cond ((flinfinite? y) (%make-compnum +inf.0 y))
            ((and (%fl= x 0.0) (%fl= y 0.0)) (%make-compnum 0.0 y))
            (else
             (let* ((n (moderating-exponent x y))
                    (a (%fl* (%flabs x) (%flonum-power-of-two n)))
                    (b (%fl* y (%flonum-power-of-two n)))
                    (large (%fl/ (%flsqrt (%fl* 0.5 (%fl+ a (flhypot a b))))
                                 (%flonum-power-of-two (%fxshr n 1))))
                    (small (%fl/ y (%fl+ large large))))
               (if (%fl< x 0.0)
                   (%make-compnum (%flabs small) (%flcopysign large y))
                   (%make-compnum large small))))))

    (define (complex-exp x y)
      (let ((size (flexp x)))
        (cond ((steep? x) (steep-product 1.0 x (flcos y) (flsin y)))
              ((and (%fl= size 0.0) (not (flfinite? y))) (%make-compnum 0.0 0.0))
              (else (%make-compnum (%fl* size (flcos y)) (times size (flsin y)))))))

    (define (log-magnitude x y)
      (let ((a (%flabs x)) (b (%flabs y)))
        (cond ((%fl< a b) (log-magnitude y x))
              ((and (%fl< 0.5 a) (%fl< a 2.0))
               (%fl* 0.5 (log1p (%fl+ (%fl* (%fl- a 1.0) (%fl+ a 1.0)) (%fl* b b)))))
              (else
               (let* ((n (moderating-exponent a b))
                      (scale (%flonum-power-of-two n)))
                 (fllog (flhypot (%fl* a scale) (%fl* b scale)) (%fx- 0 n)))))))

    (define (complex-sin x y)
      (if (steep? (%flabs y))
          (steep-product 0.5 (%flabs y) (flsin x) (%fl* (%flcopysign 1.0 y) (flcos x)))
          (%make-compnum (times (cosh y) (flsin x)) (%fl* (sinh y) (flcos x)))))

    (define (complex-cos x y)
      (if (steep? (%flabs y))
          (steep-product 0.5 (%flabs y) (flcos x) (%fl* (%flcopysign 1.0 (%flneg y)) (flsin x)))
          (%make-compnum (%fl* (cosh y) (flcos x)) (%flneg (times (sinh y) (flsin x))))))

    ;; (sin x cos x + i sinh y cosh y)/(cos^2 x + sinh^2 y)
    (define (complex-tan x y)
      (let ((product (%fl* (flsin x) (flcos x))))
        (if (%fl> (%flabs y) 25.0)
            (%make-compnum (%fl* (%fl* 4.0 product) (flexp (%fl* -2.0 (%flabs y)))) (%flcopysign 1.0 y))
            (let* ((c (flcos x))
                   (s (sinh y))
                   (divisor (%fl+ (%fl* c c) (%fl* s s))))
              (%make-compnum (%fl/ product divisor) (%fl/ (%fl* s (cosh y)) divisor))))))

    ;; Binds a + bi = sqrt(1 - z) and c + di = sqrt(1 + z).
    (define-syntax let-roots
      (syntax-rules ()
        ((_ (a b c d) (x y) body)
         (let* ((minus (complex-sqrt (%fl- 1.0 x) (%flneg y)))
                (plus (complex-sqrt (%fl+ 1.0 x) y))
                (a (%compnum-real minus)) (b (%compnum-imaginary minus))
                (c (%compnum-real plus)) (d (%compnum-imaginary plus)))
           body))))

    (define (complex-asin x y)
      (let-roots (a b c d) (x y)
        (%make-compnum (flatan x (%fl- (times a c) (times b d)))
                       (asinh (%fl- (times a d) (times b c))))))

    (define (complex-acos x y)
      (let-roots (a b c d) (x y)
        (%make-compnum (%fl* 2.0 (flatan a c)) (asinh (%fl- (times c b) (times d a))))))

    ;; Far from the origin, the imaginary part of either has the size log |2z|. Here z = (x + yi) * 2^n.
    (define (far-height x y n) (%flcopysign (fllog (flhypot x y) (%fx+ n 1)) y))
    (define (far-asin x y n) (%make-compnum (flatan x (%flabs y)) (far-height x y n)))
    (define (far-acos x y n) (%make-compnum (flatan (%flabs y) x) (%flneg (far-height x y n))))

    ;; The real part is half the angle of (1 - |z|^2) + 2xi, and the imaginary part is
    ;; log(|z + i|/|z - i|)/2. Far from the origin, atan z = +-pi/2 - 1/z.
    (define (complex-atan x y)
      (let ((size (flhypot x y))
            (b (%flabs y)))
        (if (%fl> size 1e100)
            (%make-compnum (flatan (%flcopysign 1.0 x) 0.0)
                           (let ((half (flhypot (%fl* 0.5 x) (%fl* 0.5 y))))
                             (if (flinfinite? half)
                                 (%flcopysign 0.0 y)
                                 (%fl/ (%fl* 0.25 (%fl/ y half)) half))))
            (let ((distance (flhypot x (%fl- 1.0 b))))
              (%make-compnum
               (%fl* 0.5 (flatan (%fl+ x x) (%fl- (%fl* (%fl- 1.0 b) (%fl+ 1.0 b)) (%fl* x x))))
               (%flcopysign (if (%fl< distance 1e-100)
                                (%fl* -0.5 (fllog distance -1))
                                (%fl* 0.25 (log1p (%fl/ (%fl* 4.0 b) (%fl* distance distance)))))
                            y))))))))
