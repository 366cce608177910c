;; What every generated program may use.
(import (scheme base) (scheme case-lambda) (scheme inexact) (scheme process-context) (scheme write)
        (srfi 151) (only (srfi 158) make-coroutine-generator generator-fold) (schwa control))

;; True, though the compiler cannot tell: (if yes a b) has the value of `a` and the types of both.
(define yes (< (length (command-line)) 9))

;; Its argument, of which the compiler then knows nothing.
(define (opaque x) (vector-ref (vector x 0.5 1/2 (expt 2 70) -1 'a "b" (list x)) (if yes 0 7)))

(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define-record-type other (make-other x) other? (x other-x))

(define level (make-parameter 1))
(define halved (make-parameter 10 (lambda (x) (/ x 2))))

;; Each calls `k` with `x` from another procedure, the first in tail position.
(define (pass-on n k x) (if (= n 0) (k x) (pass-on (- n 1) k x)))
(define (pass-down n k x) (list (if (= n 0) (k x) (pass-down (- n 1) k x))))

;; These two keep what a loop feeds back to itself from growing without bound.
(define (tame x)
  (if (or (inexact? x) (< (+ (abs (numerator x)) (denominator x)) #e1e60)) x 3))

(define (few items)
  (if (> (length items) 3) (list (car items) (cadr items) (list-ref items 2)) items))

;; A value as data that every implementation of it prints alike.
(define (plain x depth)
  (cond ((= depth 0) '...)
        ((pair? x) (cons (plain (car x) (- depth 1)) (plain (cdr x) (- depth 1))))
        ((vector? x) (vector-map (lambda (item) (plain item (- depth 1))) x))
        ((point? x) (plain (list 'point (point-x x) (point-y x)) (- depth 1)))
        ((other? x) 'other)
        ((procedure? x) 'procedure)
        ((error-object? x)
         (list 'error (error-object-message x) (plain (error-object-irritants x) (- depth 1))))
        (else x)))

(define (note x)
  (write (plain x 12))
  (write-char #\space))

(define (show thunk)
  (note (guard (condition (#t (list 'raised condition))) (thunk)))
  (newline))

(define (start seed)
  (write-string "program ")
  (write seed)
  (newline)
  (flush-output-port))
