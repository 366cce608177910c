;; test: no-stress
;; Each of these would take hours if one step cost as much as the table's size, or its former size.
(import (scheme base) (lib check) (srfi 125) (only (srfi 128) make-eqv-comparator))

(define n 2000000)

(define (filled)
  (do ((table (make-hash-table (make-eqv-comparator))) (i 0 (+ i 1))) ((= i n) table)
    (hash-table-set! table i i)))

(define (sum-of count f) (do ((i 0 (+ i 1)) (sum 0 (+ sum (f i)))) ((= i count) sum)))

;; A work set, emptied from its oldest key.
(check (let ((table (filled)))
         (let loop ((count 0))
           (let ((key (hash-table-find (lambda (key value) key) table (lambda () #f))))
             (if (eqv? key count) (loop (+ count (hash-table-delete! table key))) (list count key)))))
       => (list n #f))

;; Three keys are left, with gaps between them that grew forward, backward and by joining.
(define middle (quotient n 2))
(define drained (filled))
(do ((i 1 (+ i 1))) ((= i middle)) (hash-table-delete! drained i))
(do ((i (- n 2) (- i 2))) ((<= i middle)) (hash-table-delete! drained i))
(do ((i (- n 3) (- i 2))) ((<= i middle)) (hash-table-delete! drained i))

(check (hash-table-keys drained) => (list 0 middle (- n 1)))
(check (sum-of n (lambda (i) (hash-table-count = drained))) => (* 3 n))
(check (sum-of n (lambda (i) (length (hash-table->alist drained)))) => (* 3 n))
(check (sum-of n (lambda (i) (hash-table-ref (hash-table-copy drained) middle))) => (* middle n))

(check (let ((table (filled)) (comparator (make-eqv-comparator)))
         (do ((i 1 (+ i 1))) ((= i n) (hash-table-keys table))
           (hash-table-difference! table (hash-table comparator i #t))))
       => '(0))

(check-report)
