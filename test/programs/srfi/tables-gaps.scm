;; A table against a list of its keys, while removals open gaps, also under a walk that is going on.
(import (scheme base) (lib check) (only (srfi 1) delete filter iota last) (srfi 125))

(define seed 1)
(define (random n)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed n))

(define table (make-hash-table eqv?))
(define keys '())

(define (add! key)
  (hash-table-set! table key (- key 20))
  (unless (memv key keys) (set! keys (append keys (list key)))))

(define (remove! key)
  (hash-table-delete! table key)
  (set! keys (delete key keys)))

;; Removes keys at random on the way. Tells whether it met just those that were there when their turn came.
(define (walk-removing)
  (let ((ahead keys) (right #t))
    (hash-table-walk table
                     (lambda (key value)
                       (if (and (pair? ahead) (= key (car ahead))) (set! ahead (cdr ahead)) (set! right #f))
                       (do ((count (random 3) (- count 1))) ((= count 0))
                         (let ((victim (+ key (random 5) -2)))
                           (remove! victim)
                           (set! ahead (delete victim ahead))))))
    (and right (null? ahead))))

(define (step!)
  (let ((key (random 40)))
    (case (random 8)
      ((0) (for-each add! (iota (random 20) key)) #t)
      ((1) (walk-removing))
      ((2) (or (null? keys)
               (let-values (((key value) (hash-table-pop! table)) ((newest) (last keys)))
                 (remove! newest)
                 (= key newest))))
      ((3) (set! table (hash-table-copy table)) #t)
      (else (for-each remove! (iota (random 6) key)) #t))))

(define (agrees?)
  (and (equal? (hash-table-keys table) keys)
       (equal? (hash-table-map->list (lambda (key value) (+ value 20)) table) keys)
       (= (hash-table-size table) (length keys))))

(check (filter (lambda (i) (not (and (step!) (agrees?)))) (iota 600)) => '())

(check-report)
