;; Complex results that fit in flonums, though the arguments or the usual formulas' terms do not.
(import (scheme base) (scheme complex) (scheme inexact) (lib check))

(define (near? x wanted)
  (or (= x wanted) (and (finite? wanted) (<= (abs (- x wanted)) (+ (* 1e-12 (abs wanted)) 1e-323)))))

;; Compares each part on its own, so that a small one counts.
(define-syntax check-parts
  (syntax-rules ()
    ((_ (expression x y) ...)
     (begin (check (let ((z expression)) (or (and (near? (real-part z) x) (near? (imag-part z) y)) z)) => #t)
            ...))))

(define pi 3.141592653589793)
(define log-10 2.302585092994046)
(define (ten n) (expt 10 n))
(define z make-rectangular)

;;; Products and quotients, against exact arithmetic

(define seed 1)
(define (random n)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed n))

(define (random-part)
  (* (- (random 2000) 999.5) (expt 2.0 (+ (random 8) (vector-ref '#(-1070 -540 0 497 1006) (random 5))))))

(define (misses operate)
  (do ((count 0 (+ count 1))
       (found '() (let* ((a (z (random-part) (random-part)))
                         (b (z (random-part) (random-part)))
                         (got (operate a b))
                         (wanted (inexact (operate (exact a) (exact b)))))
                    (if (and (near? (real-part got) (real-part wanted))
                             (near? (imag-part got) (imag-part wanted)))
                        found
                        (cons (list a b) found)))))
      ((= count 60) found)))

(check (misses *) => '())
(check (misses /) => '())

(check-parts
 ((/ 1e308+1e308i 1e308+1e308i) 1 0)
 ((/ 1e308+1e308i 1+i) 1e308 0)
 ((/ 5e-324+5e-324i 5e-324-5e-324i) 0 1)
 ((/ 1 1e308+1e308i) 5e-309 -5e-309)
 ((/ (z (ten 400) (ten 400)) 1e300+1e300i) 1e100 0)
 ((/ (z (ten 400) (ten 350)) 1e300) 1e100 1e50)
 ((/ 1e-300+1e-300i (ten -400)) 1e100 1e100)
 ((/ 1.0+1.0i 0.0+0.0i) +inf.0 +inf.0)
 ((* 1.4e154+0.5e154i 1.4e154+0.5e154i) 1.71e308 1.4e308)
 ((* 1e200+1e200i 1e200+1e200i) 0 +inf.0)
 ((* (z 0 (ten 400)) 1e-300+2e-300i) -2e100 1e100))

;;; Roots, logarithms and angles

(check-parts
 ((sqrt (z 0 (* 3 (ten 500)))) (* (sqrt 1.5) 1e250) (* (sqrt 1.5) 1e250))
 ((sqrt (z (ten 500) 1)) 1e250 5e-251)
 ((sqrt (z (- (ten 500)) -1)) 5e-251 -1e250)
 ((sqrt (z 0 (* 3 (ten -500)))) (* (sqrt 1.5) 1e-250) (* (sqrt 1.5) 1e-250))
 ((log (z 0 (ten 500))) (* 500 log-10) (/ pi 2))
 ((log (z (- (ten -500)) (ten -500))) (- (log (sqrt 2)) (* 500 log-10)) (* 3/4 pi))
 ((log (z 1 (ten -500))) 0 0)
 ((log (z (ten 500) (ten 400))) (* 500 log-10) 1e-100)
 ((angle (z (ten -300) (ten -400))) 1e-100 0)
 ((atan 1e300 (ten 400)) 1e-100 0)
 ((atan +inf.0 (ten 400)) (/ pi 2) 0)
 ((atan (ten -400) 0.0) (/ pi 2) 0)
 ((make-polar (ten 310) 1e-10) +inf.0 1e300))

;;; Exponentials and powers

(define (times-exp x factor) (* (* factor (exp (/ x 2))) (exp (/ x 2))))

(check-parts
 ((exp 709.85+0.79i) (times-exp 709.85 (cos 0.79)) (times-exp 709.85 (sin 0.79)))
 ((exp 1000+1e-300i) +inf.0 (times-exp 1000 1e-300))
 ((exp 1000.0+0.0i) +inf.0 0)
 ((sin 1e-300+1000i) (times-exp 1000 0.5e-300) +inf.0)
 ((sin 0.79-710.6i) (times-exp 710.6 (/ (sin 0.79) 2)) (times-exp 710.6 (/ (cos 0.79) -2)))
 ((cos 0.79+710.6i) (times-exp 710.6 (/ (cos 0.79) 2)) (times-exp 710.6 (/ (sin 0.79) -2)))
 ((expt 1e155+1e155i -2) 0 -5e-311)
 ((expt 1e200+1e200i -3) 0 0)
 ((expt 1e-200+1e-200i -2) 0 -inf.0)
 ((expt 1.0+1.0i 4000) +inf.0 0)
 ((expt 1.0+1.0i -2100) (- (expt 2.0 -1050)) 0)
 ((expt (z 0 (ten 600)) 0.25) (* 1e150 (cos (/ pi 8))) (* 1e150 (sin (/ pi 8))))
 ((expt (* -5 (ten 246)) 1.25) (* -1e300 (/ (expt 5e6 1.25) (sqrt 2)))
                               (* -1e300 (/ (expt 5e6 1.25) (sqrt 2)))))

;;; Inverse circular functions

(check-parts
 ((asin (ten 400)) (/ pi 2) (- (+ (log 2) (* 400 log-10))))
 ((acos (- (ten 400))) pi (- (+ (log 2) (* 400 log-10))))
 ((asin (z (ten 400) (ten 400))) (/ pi 4) (+ (log (sqrt 8)) (* 400 log-10)))
 ((asin 1.7e308+1.7e308i) (/ pi 4) (+ (log (sqrt 8)) (log 1.7e308)))
 ((acos -1.7e308-1.7e308i) (* 3/4 pi) (+ (log (sqrt 8)) (log 1.7e308)))
 ((atan 1.5e308+1.5e308i) (/ pi 2) (/ 0.5 1.5e308)))

(check-report)
