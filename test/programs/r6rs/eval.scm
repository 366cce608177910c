;; test: no-stress
;; The libraries of R6RS in `eval`, and in the code of a transformer.
(import (rnrs) (rnrs eval) (lib check))

(define (run code) (eval code (environment '(rnrs))))
(define (failure code) (guard (e (#t (record-type-name (record-rtd (car (simple-conditions e)))))) (run code)))

(define-record-type point (fields x) (protocol (lambda (new) (lambda (x) (new (* x 2))))))

(check (run '(let ()
               (define-record-type a (fields x (mutable y)) (protocol (lambda (new) (lambda (x) (new x 0)))))
               (define-record-type (b new-b is-b?) (parent a) (nongenerative) (fields (immutable z depth))
                 (protocol (lambda (super) (lambda (z) ((super 1) z)))))
               (let ((r (new-b 3))) (a-y-set! r 2) (list (a? r) (is-b? r) (a-x r) (a-y r) (depth r)))))
       => '(#t #t 1 2 3))

(check (point-x ((run '(lambda (type descriptor)
                         (define-record-type child (parent-rtd type descriptor)
                           (protocol (lambda (super) (lambda () ((super 1.25))))))
                         (make-child)))
                 (record-type-descriptor point) (record-constructor-descriptor point)))
       => 2.5)

(check (error? (run '(let () (define-condition-type &mine &error make-mine mine? (n mine-n)) (make-mine 1))))
       => #t)
(check (run '(let ((big 1)) (define-enumeration size (big small) sizes) (cons (size big) (enum-set->list (sizes small)))))
       => '(big small))
(check (run '(let () (let-syntax () (define a) (set! a 1)) (letrec-syntax ()) (assert a))) => 1)
(check (map failure '((if) (endianness middle) (define x 1) nowhere (set! car 1) (car 1)))
       => '(&syntax &syntax &syntax &undefined &assertion &assertion))

(define-syntax while-compiling
  (lambda (form)
    (define-record-type a (fields x) (protocol (lambda (new) (lambda xs (new (length xs))))))
    (define-record-type b (parent a) (nongenerative) (protocol (lambda (super) (lambda () ((super 1 2))))))
    (define-condition-type &mine &error make-mine mine? (n mine-n))
    (guard (e ((error? e) (+ (mine-n e) (a-x (make-b))))) (raise (make-mine 40)))))

(check (while-compiling) => 42)
(check-report)
