;; test: no-stress
;; A program without import has the interaction environment as its top level.
(define (show x) (write x) (newline))
(define counter 1)
(define (double x) (* 2 x))
(define-syntax swap (syntax-rules () ((_ a b) (list b a))))

(show (eval '(swap counter (double 4)) (interaction-environment)))
(eval '(set! counter 5) (interaction-environment))
(show counter)

(with-output-to-file "more.scm"
                     (lambda () (write '(define (triple x) (+ x (double x)))) (write '(define kept 0))))
(load "more.scm")
(set! kept (triple 3))
(show (eval 'kept (interaction-environment)))

;; A compiled macro keeps its cyclic constant.
(define-syntax ring (syntax-rules () ((_) '#0=(a #(b) . #0#))))
(show (eval '(ring) (interaction-environment)))

;; The standard `eval` serves until the program defines its own.
(define standard-eval eval)
(define (eval form) (standard-eval (list 'double form)))
(show (eval 21))
