;; Parity, extremes, integer division and divisors. The commonest of these are a small inlined test for
;; fixnums or flonums, in front of a general case that stays out of line.
(define-library (schwa internal numbers everyday)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers integer)
          (schwa internal numbers gcd) (schwa internal numbers powers) (schwa internal numbers flonum)
          (schwa internal numbers types) (schwa internal numbers real))
  (export even? odd? abs square max min floor/ floor-quotient floor-remainder truncate/ truncate-quotient
          truncate-remainder gcd lcm exact-integer-sqrt)
  (begin
    (define-syntax unlikely (syntax-rules () ((_ expression) (begin (%unlikely) expression))))

    (define general-odd?
      (%noinline
       (lambda (who n)
         (check-integer who n)
         (if (%flonum? n) (not (flinteger? (%fl* n 0.5))) (integer-odd? n)))))

    (define-inline (odd? n) (if (%fixnum? n) (%fx= (%fxand n 1) 1) (unlikely (general-odd? 'odd? n))))
    (define-inline (even? n) (if (%fixnum? n) (%fx= (%fxand n 1) 0) (unlikely (not (general-odd? 'even? n)))))

    (define exact-abs
      (%noinline
       (lambda (x)
         (check-real 'abs x)
         (if (%ratnum? x)
             (%make-ratnum (integer-abs (%ratnum-numerator x)) (%ratnum-denominator x))
             (integer-abs x)))))

    (define abs
      (%inline
       (lambda (x)
         (cond ((%fixnum? x) (if (%fx< x 0) (%sub 'abs 0 x) x))
               ((%flonum? x) (%flabs x))
               (else (unlikely (exact-abs x)))))))

    (define square (%inline (lambda (z) (%mul 'square z z))))

    ;; Applies a procedure of two arguments along a list.
    (define-syntax fold-arguments
      (syntax-rules ()
        ((_ name first rest)
         (do ((result first (name result (%car others)))
              (others rest (%cdr others)))
             ((null? others) result)))))

    ;;; Extremes

    ;; For a flonum and any other number. The result is inexact, and a NaN if either is.
    (define general-extreme
      (%noinline
       (lambda (who a b greatest)
         (check-real who a b)
         (let* ((order (real-compare a b))
                (result (cond ((not order) (if (and (%flonum? a) (flnan? a)) a b))
                              ((if greatest (%fx< order 0) (%fx> order 0)) b)
                              (else a))))
           (real->flonum result)))))

    (define-syntax define-extreme
      (syntax-rules ()
        ((_ name greatest keeps? flonum-keeps?)
         (begin
           (define of-two
             (%inline
              (lambda (a b)
                (cond ((not (or (%flonum? a) (%flonum? b))) (if (keeps? 'name a b) a b))
                      ((and (%flonum? a) (%flonum? b)) (if (or (flonum-keeps? a b) (flnan? a)) a b))
                      (else (unlikely (general-extreme 'name a b greatest)))))))
           (define name
             (case-lambda
               ((a b) (of-two a b))
               ((a b c) (of-two (of-two a b) c))
               ((a . rest) (check-real 'name a) (fold-arguments of-two a rest))))))))

    (define-extreme max #t %num>= %fl>=)
    (define-extreme min #f %num<= %fl<=)

    ;;; Integer division

    (define truncate-quotient (%inline (lambda (a b) (%quotient 'truncate-quotient a b))))
    (define truncate-remainder (%inline (lambda (a b) (%remainder 'truncate-remainder a b))))
    (define floor-remainder (%inline (lambda (a b) (%modulo 'floor-remainder a b))))

    (define general-divide
      (%noinline
       (lambda (who a b floored)
         (check-integer who a b)
         (check-divisor who b)
         (let*-values (((divisor) (exact-integer b))
                       ((q r) (integer-divide (exact-integer a) divisor)))
           (let* ((adjust (and floored (not (%eq? r 0))
                               (not (%eq? (integer-negative? r) (integer-negative? divisor)))))
                  (q (if adjust (integer- q 1) q))
                  (r (if adjust (integer+ r divisor) r)))
             (if (or (%flonum? a) (%flonum? b)) (values (real->flonum q) (real->flonum r)) (values q r)))))))

    (define easy-division? (%inline (lambda (a b) (and (%fixnum? a) (%fixnum? b) (%fx> b 0)))))

    ;; For a positive divisor. A negative remainder shifts down to -1.
    (define fixnum-floor-quotient
      (%inline (lambda (a b) (%fx+ (%fxquotient a b) (%fxshr (%fxremainder a b) 30)))))

    (define (truncate/ a b)
      (if (easy-division? a b)
          (values (%fxquotient a b) (%fxremainder a b))
          (general-divide 'truncate/ a b #f)))

    (define (floor/ a b)
      (if (easy-division? a b)
          (values (fixnum-floor-quotient a b) (%fxmodulo a b))
          (general-divide 'floor/ a b #t)))

    (define (floor-quotient a b)
      (if (easy-division? a b)
          (fixnum-floor-quotient a b)
          (let-values (((q r) (general-divide 'floor-quotient a b #t))) q)))

    ;;; Divisors and multiples

    (define (integer-lcm a b)
      (if (%eq? a 0) 0 (integer-abs (integer* a (integer-quotient b (integer-gcd a b))))))

    (define-syntax define-integer-fold
      (syntax-rules ()
        ((_ name identity operation)
         (begin
           (define (of-two a b)
             (check-integer 'name a b)
             (let ((result (operation (exact-integer a) (exact-integer b))))
               (if (or (%flonum? a) (%flonum? b)) (real->flonum result) result)))
           (define name
             (case-lambda
               ((a b) (of-two a b))
               (all (fold-arguments of-two identity all))))))))

    (define-integer-fold gcd 0 integer-gcd)
    (define-integer-fold lcm 1 integer-lcm)

    (define (exact-integer-sqrt n)
      (check (and (exact-integer? n) (not (integer-negative? n)))
             'exact-integer-sqrt "a non-negative exact integer" n)
      (integer-sqrt n))))
