;; test: no-stress
;; Delimited continuations: aborts, composition, several tags, winds, parameters, handlers and many turns.
(import (scheme base) (scheme write) (schwa control))
(define (show . xs) (for-each (lambda (x) (write x) (display " ")) xs) (newline))
(define tag (make-prompt-tag 'demo))
(define (capture thunk) (call-with-prompt tag thunk (lambda (k . xs) k)))

(show (call-with-prompt tag (lambda () (+ 1 (abort-to-prompt tag 5 6))) (lambda (k a b) (list a b (k 10) (k (k 20))))))
(show (+ 1 (reset (* 2 (shift k (k (k 10))))))
      (reset (let* ((a (shift k (append (k 1) (k 2)))) (b (shift k (append (k 'x) (k 'y))))) (list (cons a b)))))
(show (let/ec leave (for-each (lambda (x) (when (negative? x) (leave x))) '(1 -2 3)) 'none))

(let* ((other (make-prompt-tag))
       (k (capture (lambda () (call-with-prompt other
                                (lambda () (abort-to-prompt other (abort-to-prompt tag)))
                                (lambda (inner x) (list 'inner x)))))))
  (show (k 1) (k 2)))

(let* ((log '()) (note (lambda (x) (lambda () (set! log (cons x log)))))
       (k (capture (lambda () (dynamic-wind (note 'in) (lambda () (abort-to-prompt tag)) (note 'out))))))
  (dynamic-wind (note 'outer-in) (lambda () (k 0)) (note 'outer-out))
  (show (reverse log)))

;; What was bound inside the prompt travels with the continuation; the rest comes from its caller.
(let* ((inside (make-parameter 0)) (outside (make-parameter 0))
       (k (parameterize ((outside 'at-capture))
            (capture (lambda () (parameterize ((inside 'kept)) (abort-to-prompt tag) (list (inside) (outside))))))))
  (show (parameterize ((inside 'lost) (outside 'at-call)) (k #f))))
(let ((k (capture (lambda () (raise (abort-to-prompt tag))))))
  (show (guard (e (#t (list 'caught e))) (k 'later))))

(define (walk tree emit) (cond ((pair? tree) (walk (car tree) emit) (walk (cdr tree) emit)) ((number? tree) (emit tree))))
(define (build depth) (if (= depth 0) 1 (cons (build (- depth 1)) (build (- depth 1)))))
(show (let loop ((next (lambda () (walk (build 20) (lambda (x) (abort-to-prompt tag x))) #f)) (sum 0))
        (let ((step (call-with-prompt tag next (lambda (k x) (cons x k)))))
          (if step (loop (lambda () ((cdr step) #f)) (+ sum (car step))) sum))))

(show (guard (e (#t 'no-prompt)) (abort-to-prompt (make-prompt-tag))))
