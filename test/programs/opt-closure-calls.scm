;; Calls of closures, whether they are inlined behind a test, picked by a switch or made through the table.
(import (scheme base) (scheme case-lambda) (scheme read) (lib check))

(define (number text) (read (open-input-string text)))

;;; A few targets, in tail position and not
(define (adder n) (lambda (x) (+ x n)))
(define (scaler n) (lambda (x) (* x n)))
(define (pairer n) (lambda (x) (if (< x 0) (error "negative" x) (lambda () (cons x n)))))
(define (pick i) (case i ((0) (adder 1.5)) ((1) (scaler 3)) (else (pairer 'p))))
(define (apply-to i x) ((pick i) x))

(check (map (lambda (i) (let ((result (apply-to i 2))) (if (procedure? result) (result) result))) '(0 1 2))
       => '(3.5 6 (2 . p)))
(check (apply-to (number "1") 1000000000) => 3000000000)
(check-error (apply-to (number "2") -1))

;;; Many targets: with and without free variables, with a rest list, and with another count
(define-syntax lambdas
  (syntax-rules ()
    ((_ free n ...) (vector (lambda (x) (list x n)) ... (lambda (x) (list x n free)) ...
                            (lambda all all) (case-lambda ((x) 'one) ((x y) 'two)) car (lambda () 'none)))))
(define (make-all free) (lambdas free 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19))
(define all (make-all (number "free")))
(define (call i x) ((vector-ref all i) x))

(check (map (lambda (i) (call i '(a))) '(0 19 20 39 40 41 42))
       => '(((a) 0) ((a) 19) ((a) 0 free) ((a) 19 free) ((a)) one a))
(check (guard (e (#t (error-object-message e))) (call (number "43") 1)) => "a lambda expected 0 arguments, got")
(check (apply (vector-ref all (number "21")) '(x)) => '(x 1 free))

;;; `map` returns a fresh list each time, even if the program's first continuation is made halfway through it.
(define again #f)
(define results '())
(let ((result (map (lambda (x) (if (= x 2) (call/cc (lambda (k) (set! again k) x)) x)) '(1 2 3))))
  (set! results (cons result results))
  (when (< (length results) 3) (again (* 10 (length results)))))
(check results => '((1 20 3) (1 10 3) (1 2 3)))

(check-report)
