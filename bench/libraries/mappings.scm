#!r6rs
;; Mappings with keys that are numbers and strings: insertion, look-up, update, deletion, ranges and folding.
(import (rnrs) (only (srfi :128) make-default-comparator) (srfi :146))

(define seed 4711)
(define (random n)
  (set! seed (mod (* seed 1021) 1048573))
  (mod seed n))

(define (repeat count m change) (if (= count 0) m (repeat (- count 1) (change m) change)))
(define (digest m) (mapping-fold (lambda (key value sum) (mod (+ (* sum 31) value) 1000003)) (mapping-size m) m))

(define (exercise count key)
  (let* ((m (repeat count (mapping (make-default-comparator)) (lambda (m) (let ((k (key))) (mapping-set m k (random 100))))))
         (found (repeat (* count 3) 0 (lambda (sum) (+ sum (mapping-ref/default m (key) 0)))))
         (m (repeat count m (lambda (m) (mapping-update/default m (key) (lambda (n) (+ n 1)) 0))))
         (m (repeat (div count 2) m (lambda (m) (mapping-delete m (key))))))
    (display (list found (digest m) (digest (mapping-range< m (key)))))
    (newline)))

(define count (read))
(exercise count (lambda () (random count)))
(exercise (div count 2) (lambda () (number->string (random count))))
