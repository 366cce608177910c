;; Effect handlers: state, a log and early failure, each handled at its own prompt, under an interpreter of sums.
;; No continuation is resumed twice, so that one-shot continuations can run it too.
(import (scheme base) (scheme read) (scheme write) (schwa control))

(define (mix sum x) (modulo (+ (* sum 31) x) 1000003))

(define state (make-prompt-tag 'state))
(define logging (make-prompt-tag 'logging))
(define failure (make-prompt-tag 'failure))

(define (get) (abort-to-prompt state #f))
(define (put! value) (abort-to-prompt state value))
(define (log! value) (abort-to-prompt logging value))
(define (fail value) (abort-to-prompt failure value))

(define (with-state value thunk)
  (call-with-prompt state thunk (lambda (k new) (with-state (or new value) (lambda () (k value))))))

;; Each entry is answered with the sum of those before it.
(define (with-log sum thunk)
  (call-with-prompt logging thunk (lambda (k value) (with-log (mix sum value) (lambda () (k sum))))))

(define (or-else thunk) (call-with-prompt failure thunk (lambda (k value) value)))

(define (make-expression depth seed)
  (if (= depth 0)
      (vector-ref '#(1 count 7 count log 3 count) (modulo seed 7))
      (let ((left (make-expression (- depth 1) (mix seed 1))) (right (make-expression (- depth 1) (mix seed 2))))
        (if (and (= depth 2) (even? seed)) (vector left right) (cons left right)))))

;; A vector is a sum that fails if its first part is odd.
(define (evaluate x)
  (cond ((pair? x) (let* ((a (evaluate (car x))) (b (evaluate (cdr x)))) (mix a b)))
        ((vector? x)
         (or-else (lambda ()
                    (let ((a (evaluate (vector-ref x 0))))
                      (if (odd? a) (+ 1 (fail a)) (+ a (evaluate (vector-ref x 1))))))))
        ((eq? x 'count) (let ((n (get))) (put! (+ n 1)) n))
        ((eq? x 'log) (log! (get)))
        (else x)))

(define (count-down)
  (let ((n (get)))
    (if (= n 0) n (begin (put! (- n 1)) (count-down)))))

(define (main rounds)
  (let ((expression (make-expression 13 1)))
    (do ((k 0 (+ k 1))
         (sums 0 (mix sums (with-log k (lambda () (with-state k (lambda () (evaluate expression)))))))
         (counts 0 (mix (+ counts k) (with-state 10000 count-down))))
        ((= k rounds) (for-each (lambda (n) (display n) (newline)) (list sums counts))))))

(main (read))
