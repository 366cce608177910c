;; The division of R6RS 11.7.3.1: `mod` is never negative, and `mod0` is as near to zero as it can be.
(define-library (schwa internal numbers euclid)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers flonum)
          (schwa internal numbers types) (only (schwa internal numbers exactness) floor))
  (export div mod div-and-mod div0 mod0 div0-and-mod0 positive-div flonum-mod flonum-mod0 flonum-div)
  (begin
    ;;; Flonums

    ;; Takes away the multiples of `size` by powers of two, from the greatest down. Each step is exact.
    (define (flonum-remainder x size)
      (let up ((step size))
        (if (%fl<= (%fl* step 2.0) x)
            (up (%fl* step 2.0))
            (let down ((x x) (step step))
              (if (%fl< x size) x (down (if (%fl<= step x) (%fl- x step) x) (%fl* step 0.5)))))))

    (define (flonum-mod x y)
      (let ((size (%flabs y)))
        (if (and (flfinite? x) (%fl> size 0.0))
            (let ((left (flonum-remainder (%flabs x) size)))
              (if (and (%fl< x 0.0) (%fl> left 0.0)) (%fl- size left) left))
            +nan.0)))

    (define (flonum-mod0 x y)
      (if (%fl< (%flabs x) (%fl* (%flabs y) 0.5))
          x
          (let ((m (flonum-mod x y)))
            (if (%fl< m (%fl* (%flabs y) 0.5)) m (%fl- m (%flabs y))))))

    ;; The quotient that leaves the remainder m.
    (define-inline (flonum-div x y m) (%flround (%fl/ (%fl- x m) y)))

    ;;; Any real numbers

    (define divide
      (%noinline
       (lambda (who a b centered?)
         (check-real who a b)
         (check (or (not (%flonum? a)) (flfinite? a)) who "a finite number" a)
         (check-divisor who b)
         (if (or (%flonum? a) (%flonum? b))
             (let* ((x (real->flonum a))
                    (y (real->flonum b))
                    (m (if centered? (flonum-mod0 x y) (flonum-mod x y))))
               (values (flonum-div x y m) m))
             (let* ((size (if (< b 0) (- b) b))
                    (count (floor (if centered? (+ (/ a size) 1/2) (/ a size)))))
               (values (if (< b 0) (- count) count) (- a (* count size))))))))

    ;; Integers with a positive divisor take the compiler's own arithmetic, which keeps them unboxed.
    (define-syntax by-cases
      (syntax-rules ()
        ((_ who a b centered? on-integers (d m) result)
         (if (or (%flonum? a) (%ratnum? a) (%flonum? b) (%ratnum? b) (%num<= who b 0))
             (begin (%unlikely) (let-values (((d m) (divide who a b centered?))) result))
             on-integers))))

    (define-inline (positive-div who a b)
      (if (%num>= who a 0) (%quotient who a b) (- (%quotient who (+ a 1) b) 1)))

    (define-inline (half who b) (%quotient who b 2))
    (define-inline (positive-div0 who a b) (positive-div who (%add who a (half who b)) b))
    (define-inline (positive-mod0 who a b) (- (%modulo who (%add who a (half who b)) b) (half who b)))

    (define-inline (div a b) (by-cases 'div a b #f (positive-div 'div a b) (d m) d))
    (define-inline (mod a b) (by-cases 'mod a b #f (%modulo 'mod a b) (d m) m))
    (define-inline (div0 a b) (by-cases 'div0 a b #t (positive-div0 'div0 a b) (d m) d))
    (define-inline (mod0 a b) (by-cases 'mod0 a b #t (positive-mod0 'mod0 a b) (d m) m))

    (define-inline (div-and-mod a b)
      (let ((who 'div-and-mod))
        (by-cases who a b #f (values (positive-div who a b) (%modulo who a b)) (d m) (values d m))))

    (define (div0-and-mod0 a b)
      (let ((who 'div0-and-mod0))
        (by-cases who a b #t (values (positive-div0 who a b) (positive-mod0 who a b)) (d m) (values d m))))))
