;; Division, fixnums, flonums and bits. Many results are held to their definitions over a range of operands.
(import (rnrs) (lib check))

(define (failures holds? as bs)
  (fold-left (lambda (all a) (append all (map (lambda (b) (list a b)) (remp (lambda (b) (holds? a b)) bs)))) '() as))

(define small (list (least-fixnum) -123 -10 -5 -1 1 2 5 7 10 123 (greatest-fixnum)))
(define reals (append small (list (expt 10 20) (- (expt 2 62)) 7/2 -1/3)))

(check (failures (lambda (a b)
                   (let-values (((d m) (div-and-mod a b)) ((d0 m0) (div0-and-mod0 a b)))
                     (and (= a (+ (* d b) m) (+ (* d0 b) m0)) (integer? d) (integer? d0)
                          (<= 0 m) (< m (abs b)) (<= (- (abs b)) (* 2 m0)) (< (* 2 m0) (abs b))
                          (equal? (list d m d0 m0) (list (div a b) (mod a b) (div0 a b) (mod0 a b))))))
                 (cons 0 reals) reals)
       => '())

(define (all-four a b div mod div0 mod0) (list (div a b) (mod a b) (div0 a b) (mod0 a b)))

(check (failures (lambda (a b)
                   (let ((exact (all-four a b div mod div0 mod0)))
                     (and (equal? (all-four a b fxdiv fxmod fxdiv0 fxmod0) exact)
                          (for-all = (all-four (inexact a) (inexact b) fldiv flmod fldiv0 flmod0) exact))))
                 (cdr small) small)
       => '())

(check (list (mod 1e20 3) (div -7.5 2) (mod -7.5 2) (mod0 5.5 2) (flmod 1.0 0.0))
       => '(1.0 -4.0 0.5 -0.5 +nan.0))
(check (list (integer-valued? 3.0+0.0i) (rational-valued? +inf.0) (real-valued? 1+2i)) => '(#t #f #f))
(check (list (number->string 1.5 10 53) (number->string 0.1 10 5)) => '("1.5|53" "0.1|52"))
(check-refused (div 1 0) (mod 1.0 0.0) (div +inf.0 1) (mod 'a 2) (fxdiv 1 0) (fxdiv (least-fixnum) -1)
               (fx- (least-fixnum)) (fx+ 1.0 1) (fl+ 1 1.0) (flodd? 0.5) (number->string 1 10 5))

(check (list (fxbit-count -8) (fxlength -8) (fxfirst-bit-set 40) (fxbit-set? 5 2) (fxcopy-bit 5 1 1))
       => '(-4 3 3 #t 7))
(check (list (fxcopy-bit-field 0 2 5 -1) (fxrotate-bit-field 6 0 4 2) (fxreverse-bit-field 82 1 4))
       => '(28 9 88))
(check (list (bitwise-copy-bit 0 100 1) (bitwise-bit-count (- (expt 2 100))) (bitwise-arithmetic-shift-right -5 1))
       => (list (expt 2 100) -101 -3))
(check-refused (bitwise-arithmetic-shift-left 1 -1) (bitwise-copy-bit 0 1 2) (fxcopy-bit 0 31 1))

(check (list (fl+) (fl* 2.0 3.0 4.0 0.5 2.0) (fl- 0.0) (fl/ 4.0) (flmax 1.0 +nan.0) (flmin 2.0 1.0 3.0))
       => '(0.0 24.0 -0.0 0.25 +nan.0 1.0))
(check (list (flexpt -2.0 3.0) (flexpt -2.0 0.5) (fllog -1.0) (fllog 8.0 2.0) (flasin 2.0) (flsqrt -0.0))
       => '(-8.0 +nan.0 +nan.0 3.0 +nan.0 -0.0))
(check (list (flnumerator 0.75) (fldenominator 0.75) (flnumerator -0.0) (fldenominator +inf.0))
       => '(3.0 4.0 -0.0 1.0))
(check-report)
