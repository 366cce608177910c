;; SRFI 144: flonums. What R6RS has too is its binding, but for `flmax` and `flmin`, which here pass over a NaN.
(define-library (srfi 144)
  (import (scheme base) (scheme case-lambda) (except (rnrs arithmetic flonums) flmax flmin) (only (srfi 151) integer-length)
          (only (schwa internal core) define-inline) (schwa primitives) (schwa internal checks) (schwa internal signatures)
          (only (schwa internal numbers exp-log) flscale) (only (schwa internal numbers flonum) flsign-negative?)
          (prefix (only (schwa internal numbers complex-functions) flhypot log1p) raw-) (schwa internal numbers special))
  (export fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3 fl-log-pi fl-log-10 fl-1/log-10 fl-pi
          fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi fl-2/sqrt-pi fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10
          fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3 fl-4thrt-2 fl-phi fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1 fl-cos-1
          fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3 fl-greatest fl-least fl-epsilon fl-fast-fl+* fl-integer-exponent-zero
          fl-integer-exponent-nan flonum fladjacent flcopysign make-flonum flinteger-fraction flexponent flinteger-exponent
          flnormalized-fraction-exponent flsign-bit flonum? fl=? fl<? fl>? fl<=? fl>=? flunordered? flinteger? flzero?
          flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan? flnormalized? fldenormalized? flmax flmin fl+ fl*
          fl+* fl- fl/ flabs flabsdiff flposdiff flsgn flnumerator fldenominator flfloor flceiling flround fltruncate flexp
          flexp2 flexp-1 flsquare flsqrt flcbrt flhypot flexpt fllog fllog1+ fllog2 fllog10 make-fllog-base flsin flcos fltan
          flasin flacos flatan flsinh flcosh fltanh flasinh flacosh flatanh flquotient flremainder flremquo flgamma flloggamma
          flfirst-bessel flsecond-bessel flerf flerfc)
  (begin
    (define fl-e 2.718281828459045)
    (define fl-1/e 0.36787944117144233)
    (define fl-e-2 7.38905609893065)
    (define fl-e-pi/4 2.1932800507380152)
    (define fl-log2-e 1.4426950408889634)
    (define fl-log10-e 0.4342944819032518)
    (define fl-log-2 0.6931471805599453)
    (define fl-1/log-2 1.4426950408889634)
    (define fl-log-3 1.0986122886681098)
    (define fl-log-pi 1.1447298858494002)
    (define fl-log-10 2.302585092994046)
    (define fl-1/log-10 0.4342944819032518)
    (define fl-pi 3.141592653589793)
    (define fl-1/pi 0.3183098861837907)
    (define fl-2pi 6.283185307179586)
    (define fl-pi/2 1.5707963267948966)
    (define fl-pi/4 0.7853981633974483)
    (define fl-pi-squared 9.869604401089358)
    (define fl-degree 0.017453292519943295)
    (define fl-2/pi 0.6366197723675814)
    (define fl-2/sqrt-pi 1.1283791670955126)
    (define fl-sqrt-2 1.4142135623730951)
    (define fl-sqrt-3 1.7320508075688772)
    (define fl-sqrt-5 2.23606797749979)
    (define fl-sqrt-10 3.1622776601683795)
    (define fl-1/sqrt-2 0.7071067811865476)
    (define fl-cbrt-2 1.2599210498948732)
    (define fl-cbrt-3 1.4422495703074083)
    (define fl-4thrt-2 1.189207115002721)
    (define fl-phi 1.618033988749895)
    (define fl-log-phi 0.48121182505960347)
    (define fl-1/log-phi 2.0780869212350277)
    (define fl-euler 0.5772156649015329)
    (define fl-e-euler 1.781072417990198)
    (define fl-sin-1 0.8414709848078965)
    (define fl-cos-1 0.5403023058681398)
    (define fl-gamma-1/2 1.772453850905516)
    (define fl-gamma-1/3 2.6789385347077475)
    (define fl-gamma-2/3 1.3541179394264005)
    (define fl-greatest 1.7976931348623157e308)
    (define fl-least 5e-324)
    (define fl-epsilon 2.220446049250313e-16)
    (define fl-fast-fl+* #f)
    (define fl-integer-exponent-zero -2147483647)
    (define fl-integer-exponent-nan 2147483647)

    (define-expectation a-flonum flonum? "a flonum")

    ;; `definer` is `define-inline` for those that are short enough to keep their operands unboxed.
    (define-syntax define-on-flonums
      (syntax-rules ()
        ((_ definer ((name parameter ...) body) ...)
         (begin (definer (name parameter ...) (a-flonum 'name parameter) ... body) ...))))

    (define (flonum x) (check (number? x) 'flonum "a number" x) (if (real? x) (inexact x) +nan.0))

    (define-on-flonums define-inline
      ((flcopysign x y) (%flcopysign x y))
      ((flsign-bit x) (if (flsign-negative? x) 1 0))
      ((flsgn x) (%flcopysign 1.0 x))
      ((flunordered? x y) (or (flnan? x) (flnan? y)))
      ((flnormalized? x) (and (flfinite? x) (fl>=? (flabs x) least-normal)))
      ((fldenormalized? x) (fl<? 0.0 (flabs x) least-normal))
      ((flabsdiff x y) (flabs (fl- x y)))
      ((flposdiff x y) (if (fl<=? x y) 0.0 (fl- x y)))
      ((flsquare x) (fl* x x))
      ((flinteger-fraction x) (values (fltruncate x) (%flcopysign (if (flinfinite? x) 0.0 (fl- x (fltruncate x))) x))))

    (define-syntax define-extreme
      (syntax-rules ()
        ((_ name none better?)
         (define name
           (%inline
            (case-lambda
              ((a b) (a-flonum 'name a) (a-flonum 'name b) (if (or (better? b a) (flnan? a)) b a))
              (() none)
              ((a . rest) (do ((rest rest (cdr rest)) (a (name a a) (name a (car rest)))) ((null? rest) a)))))))))

    (define-extreme flmax -inf.0 fl>?)
    (define-extreme flmin +inf.0 fl<?)

    ;;; The parts of a flonum

    (define least-normal 2.2250738585072014e-308)

    (define (ordinary? x) (and (flfinite? x) (not (flzero? x))))
    (define (exponent-of x) (+ (%flonum-exponent x) (integer-length (%flonum-significand x)) -1))

    (define-checked (make-flonum (x a-flonum) (n an-integer))
      (if (ordinary? x) (%flcopysign (flscale (flabs x) (max -3000 (min n 3000))) x) x))

    ;; The flonum after one that is not negative, upward or downward.
    (define (neighbor x up?)
      (cond ((flinfinite? x) fl-greatest)
            ((flzero? x) fl-least)
            (else (let* ((below (if (and (not up?) (fl=? x (make-flonum 1.0 (exponent-of x)))) 53 52))
                         (step (flmax fl-least (make-flonum 1.0 (- (exponent-of x) below)))))
                    (if up? (fl+ x step) (fl- x step))))))

    ;;; Exact arithmetic, rounded once

    (define (divided round-quotient x y)
      (let ((whole (round-quotient (/ (exact x) (exact y)))))
        (values (let ((rest (- (exact x) (* whole (exact y))))) (if (= rest 0) (%flcopysign 0.0 x) (inexact rest))) whole)))

    (define (remainder-and-quotient round-quotient x y)
      (cond ((and (flfinite? x) (ordinary? y)) (divided round-quotient x y))
            (else (values (if (and (flfinite? x) (flinfinite? y)) x +nan.0) 0))))

    (define (fused x y z)
      (cond ((not (and (ordinary? x) (ordinary? y))) (fl+ (fl* x y) z))
            ((flfinite? z) (inexact (+ (* (exact x) (exact y)) (exact z))))
            (else z)))

    ;;; Exponentials, in forms that lose nothing near zero. Past `large`, a term in 1/x or in exp(-x) no longer counts.

    (define large 1e9)

    ;; Kahan's: the last factor makes up for the rounding of the exponential.
    (define (exp-1 x)
      (let ((e (flexp x)))
        (cond ((fl=? e 1.0) x) ((fl<? (flabs x) 1.0) (fl* (fl- e 1.0) (fl/ x (fllog e)))) (else (fl- e 1.0)))))

    (define (half-exp x) (if (fl<? x 700.0) (fl* 0.5 (flexp x)) (let ((root (flexp (fl* x 0.5)))) (fl* 0.5 root root))))
    (define (log-1+ x) (cond ((fl<? -1.0 x large) (raw-log1p x)) (else (fllog (fl+ x 1.0)))))

    (define-syntax oddly
      (syntax-rules ()
        ((_ (size x) result) (let ((size (flabs x))) (%flcopysign result x)))))

    (define-on-flonums define
      ((fladjacent x y)
       (cond ((flunordered? x y) +nan.0)
             ((fl=? x y) x)
             ((flzero? x) (%flcopysign fl-least y))
             (else (oddly (size x) (neighbor size (eq? (fl<? x y) (flpositive? x)))))))
      ((flexponent x) (cond ((ordinary? x) (inexact (exponent-of x))) ((flzero? x) -inf.0) (else (flabs x))))
      ((flinteger-exponent x)
       (cond ((ordinary? x) (exponent-of x)) ((flzero? x) fl-integer-exponent-zero) (else fl-integer-exponent-nan)))
      ((flnormalized-fraction-exponent x) (let ((n (if (ordinary? x) (+ (exponent-of x) 1) 0))) (values (make-flonum x (- n)) n)))

      ((fl+* x y z) (fused x y z))
      ((flremquo x y) (remainder-and-quotient round x y))
      ((flremainder x y) (let-values (((rest whole) (remainder-and-quotient truncate x y))) rest))
      ((flquotient x y)
       (if (and (flfinite? x) (ordinary? y)) (%flcopysign (inexact (truncate (/ (exact x) (exact y)))) (fl/ x y)) (fl/ x y)))

      ((flexp2 x) (flexpt 2.0 x))
      ((flexp-1 x) (exp-1 x))
      ((flcbrt x)
       (if (ordinary? x)
           (oddly (size x) (let ((guess (flexpt size (fl/ 3.0)))) (fl- guess (fl/ (fl- guess (fl/ size (fl* guess guess))) 3.0))))
           x))
      ((flhypot x y) (raw-flhypot x y))
      ((fllog1+ x) (log-1+ x))
      ((fllog2 x) (fllog x 2.0))
      ((fllog10 x) (fllog x 10.0))
      ((make-fllog-base base) (begin (check (fl>? base 1.0) 'make-fllog-base "a base above 1" base) (lambda (x) (fllog x base))))

      ((flsinh x)
       (oddly (size x) (if (fl<? size 22.0) (let ((e (exp-1 size))) (fl* 0.5 (fl+ e (fl/ e (fl+ e 1.0))))) (half-exp size))))
      ((flcosh x) (let ((half (half-exp (flabs x)))) (fl+ half (fl/ 0.25 half))))
      ((fltanh x) (oddly (size x) (if (fl>? size 22.0) 1.0 (let ((e (exp-1 (fl* 2.0 size)))) (fl/ e (fl+ e 2.0))))))
      ((flasinh x)
       (oddly (size x) (if (fl<? size large)
                           (log-1+ (fl+ size (fl/ (fl* size size) (fl+ 1.0 (flsqrt (fl+ 1.0 (fl* size size)))))))
                           (fl+ (fllog size) fl-log-2))))
      ((flacosh x)
       (cond ((fl<? x 1.0) +nan.0)
             ((fl<? x large) (log-1+ (fl+ (fl- x 1.0) (flsqrt (fl* (fl- x 1.0) (fl+ x 1.0))))))
             (else (fl+ (fllog x) fl-log-2))))
      ((flatanh x) (oddly (size x) (if (fl>? size 1.0) +nan.0 (fl* 0.5 (log-1+ (fl/ (fl* 2.0 size) (fl- 1.0 size)))))))

      ((flgamma x) (gamma x))
      ((flloggamma x) (values (log-gamma x) (gamma-sign x)))
      ((flerf x) (erf x))
      ((flerfc x) (erfc x)))

    ;; The time that a Bessel function takes goes by its order.
    (define (order? n) (and (exact-integer? n) (<= (abs n) 1000000)))
    (define-expectation an-order order? "an exact order up to a million")

    (define-checked (flfirst-bessel (n an-order) (x a-flonum)) (first-bessel n x))
    (define-checked (flsecond-bessel (n an-order) (x a-flonum)) (second-bessel n x))))
