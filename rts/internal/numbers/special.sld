;; The gamma, error and Bessel functions of flonums, for SRFI 144. Nothing here checks its arguments.
(define-library (schwa internal numbers special)
  (import (scheme base) (only (schwa primitives) %flonum-high-half) (rnrs arithmetic flonums)
          (only (schwa internal numbers extended) polynomial))
  (export gamma log-gamma gamma-sign erf erfc first-bessel second-bessel)
  (begin
    (define pi 3.141592653589793)

    ;;; Gamma, by Stirling's series, which is good from 12 on

    (define (stirling-tail x)
      (let ((s (fl/ (fl* x x))))
        (fl/ (polynomial s (1.0 12.0) (-1.0 360.0) (1.0 1260.0) (-1.0 1680.0) (1.0 1188.0) (-691.0 360360.0) (1.0 156.0)) x)))

    (define (sin-of-pi-times x)
      (let* ((whole (flround x)) (sine (flsin (fl* pi (fl- x whole))))) (if (fleven? whole) sine (fl- sine))))

    (define (gamma x)
      (cond ((flnan? x) x)
            ((flzero? x) (fl/ x))
            ((fl>? x 172.0) +inf.0)
            ((and (flnegative? x) (or (flinteger? x) (flinfinite? x))) +nan.0)
            ((flinteger? x) (do ((n (exact x) (- n 1)) (product 1 (* product (- n 1)))) ((= n 1) (inexact product))))
            ((fl<? x -170.0) (fl* (gamma-sign x) (flexp (log-gamma x))))
            ((fl<? x -1.0) (fl/ pi (fl* (sin-of-pi-times x) (fl- x)) (gamma (fl- x))))
            ((fl<? x 12.0) (fl/ (gamma (fl+ x 1.0)) x))
            ;; The power is taken in two halves, since it overflows before the result does.
            (else (let ((half (flexpt x (fl- (fl* x 0.5) 0.25))))
                    (fl* (fl* half (flexp (fl- x))) (flexp (stirling-tail x)) (flsqrt (fl* 2.0 pi)) half)))))

    (define (gamma-sign x)
      (if (or (eqv? x -0.0) (and (flnegative? x) (flfinite? x) (not (flinteger? x)) (flodd? (flfloor x)))) -1.0 1.0))

    (define (log-gamma x)
      (cond ((flnan? x) x)
            ((or (flinfinite? x) (and (fl<=? x 0.0) (flinteger? x))) +inf.0)
            ((fl<? (flabs x) 1e-17) (fl- (fllog (flabs x))))
            ((fl<? (flabs x) 12.0) (fllog (flabs (gamma x))))
            ((flnegative? x) (fl- (fllog (flabs (fl/ pi (fl* (sin-of-pi-times x) x)))) (log-gamma (fl- x))))
            (else (fl+ (fl* (fl- x 0.5) (fl- (fllog x) 1.0)) (fl* 0.5 (fl- (fllog (fl* 2.0 pi)) 1.0)) (stirling-tail x)))))

    ;;; The error function: a series of positive terms near zero, and Laplace's continued fraction further out

    ;; exp(-x^2)/sqrt(pi). The square of the high half is exact.
    (define (bell x)
      (let ((high (%flonum-high-half x)))
        (fl/ (fl* (flexp (fl- (fl* high high))) (flexp (fl* (fl- high x) (fl+ high x)))) (flsqrt pi))))

    (define (erf x)
      (cond ((flnan? x) x)
            ((fl<? (flabs x) 1.0)
             (do ((k 45.0 (fl- k 2.0)) (sum 1.0 (fl+ 1.0 (fl/ (fl* 2.0 x x sum) k))))
                 ((fl=? k 1.0) (fl* x (fl* 2.0 sum (bell x))))))
            ((flnegative? x) (fl- (erf (fl- x))))
            (else (fl- 1.0 (erfc x)))))

    (define (erfc x)
      (cond ((fl>? x 28.0) 0.0)
            ((fl>=? x 1.0)
             (do ((k (flceiling (fl+ 10.0 (fl/ 250.0 (fl* x x)))) (fl- k 1.0)) (rest x (fl+ x (fl/ (fl* k 0.5) rest))))
                 ((flzero? k) (fl/ (bell x) rest))))
            (else (fl- 1.0 (erf x)))))

    ;;; Bessel functions of a positive x

    (define far 25.0)

    ;; J0(x), J1(x) and so on past Jn(x), by Miller's method: their ratios come from above, and J0 + 2 J2 + 2 J4 ... is 1.
    (define (first-kinds n x)
      (let* ((most (flmax (inexact n) x))
             (count (* 2 (exact (flceiling (fl* 0.5 (fl+ most 20.0 (flsqrt (fl* 40.0 most))))))))
             (all (make-vector (+ count 2) 0.0)))
        (do ((k count (- k 1))) ((= k 0))
          (let ((divisor (fl- (inexact (* k 2)) (fl* x (vector-ref all (+ k 1))))))
            (vector-set! all k (fl/ x (if (flzero? divisor) 1e-30 divisor)))))
        (vector-set! all 0 1.0)
        (do ((k 1 (+ k 1))) ((> k count)) (vector-set! all k (fl* (vector-ref all k) (vector-ref all (- k 1)))))
        (do ((k count (- k 2)) (sum 0.0 (fl+ sum (vector-ref all k))))
            ((= k 0) (vector-map (lambda (ratio) (fl/ ratio (fl+ 1.0 (fl* 2.0 sum)))) all)))))

    ;; Y0(x) and Y1(x), by Neumann's series in those.
    (define (near-second-kinds x)
      (let* ((all (first-kinds 1 x)) (j (lambda (k) (vector-ref all k))) (logarithm (fl+ (fllog x) -0.11593151565841245)))
        (let next ((k (- (quotient (vector-length all) 2) 1)) (sum-0 0.0) (sum-1 0.0))
          (if (= k 0)
              (values (fl* (fl/ 2.0 pi) (fl- (fl* logarithm (j 0)) (fl* 2.0 sum-0)))
                      (fl* (fl/ 2.0 pi) (fl+ (fl- (fl* logarithm (j 1)) (fl/ (j 0) x)) sum-1)))
              (let ((divisor (inexact (if (even? k) k (- k)))))
                (next (- k 1) (fl+ sum-0 (fl/ (j (* k 2)) divisor))
                      (fl+ sum-1 (fl/ (fl- (j (- (* k 2) 1)) (j (+ (* k 2) 1))) divisor))))))))

    ;; J or Y of order 0 or 1, by Hankel's expansion. `p` and `q` trade places at each term, as its signs go by fours.
    (define (far-bessel first? order x)
      (let next ((k 1.0) (term 1.0) (p 1.0) (q 0.0))
        (if (fl<? k 29.0)
            (let ((term (fl/ (fl* term (fl- (fl* 4.0 order) (square (fl- (fl* k 2.0) 1.0)))) (fl* 8.0 k) x)))
              (next (fl+ k 1.0) term (fl+ q term) (fl- p)))
            (let* ((plus (fl+ (flsin x) (flcos x)))
                   (minus (fl- (flsin x) (flcos x)))
                   (cosine (if (flzero? order) plus minus))
                   (sine (if (flzero? order) minus (fl- plus))))
              (fl/ (if first? (fl- (fl* p cosine) (fl* q sine)) (fl+ (fl* p sine) (fl* q cosine))) (flsqrt pi) (flsqrt x))))))

    ;; The recurrence upward, from orders 0 and 1.
    (define (raised n x previous current)
      (let next ((k 1) (previous previous) (current current))
        (cond ((= n 0) previous)
              ((or (= k n) (flinfinite? current)) current)
              (else (next (+ k 1) current (fl- (fl/ (fl* (inexact (* k 2)) current) x) previous))))))

    (define (negated-if-odd n x) (if (odd? n) (fl- x) x))

    (define (first-bessel n x)
      (cond ((flnan? x) x)
            ((< n 0) (negated-if-odd n (first-bessel (- n) x)))
            ((flnegative? x) (negated-if-odd n (first-bessel n (fl- x))))
            ((flinfinite? x) 0.0)
            ((and (fl>? x far) (> x n)) (raised n x (far-bessel #t 0.0 x) (far-bessel #t 1.0 x)))
            (else (vector-ref (first-kinds n x) n))))

    (define (second-bessel n x)
      (cond ((not (fl>=? x 0.0)) +nan.0)
            ((< n 0) (negated-if-odd n (second-bessel (- n) x)))
            ((flzero? x) -inf.0)
            ((flinfinite? x) 0.0)
            ((fl>? x far) (raised n x (far-bessel #f 0.0 x) (far-bessel #f 1.0 x)))
            (else (let-values (((y0 y1) (near-second-kinds x))) (raised n x y0 y1)))))))
