;; A recursion with one call is inlined into itself several levels deep. Each level keeps its own values, at depths
;; that end on any level, past the native stack, and when a continuation from the bottom is used again.
(import (scheme base) (scheme write))

(define (upto a b) (if (> a b) '() (cons a (upto (+ a 1) b))))
(define (alternate xs) (if (null? xs) 0 (- (car xs) (alternate (cdr xs)))))
(define (odds xs) (cond ((null? xs) '()) ((odd? (car xs)) (cons (car xs) (odds (cdr xs)))) (else (odds (cdr xs)))))
(define (power n) (if (= n 0) 1 (* 3 (power (- n 1)))))
(define (thunks n) (if (= n 0) '() (cons (lambda () n) (thunks (- n 1)))))
(define (show x) (write x) (newline))

(show (map (lambda (n) (alternate (upto 1 n))) (append (upto 0 13) '(100000 100001))))
(show (list (odds (upto 1 15)) (length (odds (upto 1 100001)))))
(show (map power '(0 5 6 7 19 20 45)))
(show (map (lambda (thunk) (thunk)) (thunks 13)))

(define again #f)
(define (descend n) (if (= n 0) (call/cc (lambda (k) (set! again k) 0)) (- n (descend (- n 1)))))
(let ((results '()))
  (let ((result (descend 14)))
    (set! results (cons result results))
    (if (< (length results) 3) (again (* 100 (length results))) (show results))))
