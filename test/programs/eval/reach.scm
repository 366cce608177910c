;; test: no-stress
;; What `eval` can import, the features that go with that, and cyclic constants in templates.
(import (scheme base) (scheme write) (scheme eval) (scheme repl))
(define (show . items) (write items) (newline))
(define (evaluate form) (guard (e ((error-object? e) 'refused)) (eval form (interaction-environment))))

(define wanted '((only (srfi 1) iota) (scheme base)))
(show (eval '(iota 2) (apply environment wanted)))
(show (evaluate '(begin (import (srfi 26)) ((cut - <> 1) 3))))

;; SRFI 1 is quoted above, 9 is part of the report, and the program has no part of 13.
(for-each
 (lambda (n)
   (let ((feature (string->symbol (string-append "srfi-" (number->string n)))) (name (list 'srfi n)))
     (show n
           (evaluate (list 'cond-expand (list feature #t) '(else #f)))
           (evaluate (list 'cond-expand (list (list 'library name) #t) '(else #f)))
           (and (memq feature (evaluate '(features))) #t)
           (guard (e (#t #f)) (environment name) #t))))
 '(1 9 13))

(define-syntax ring (syntax-rules () ((_ x) (cons x '#0=(a b . #0#)))))
(define (check r) (show (car r) (cadr r) (eq? (cdr r) (cdr (cddr r)))))
(check (ring 1))
(evaluate '(define-syntax ring (syntax-rules () ((_ x ...) (list (cons x '#1=(a b . #1#)) ...)))))
(for-each check (evaluate '(ring 2 3)))
