;; Coroutine generators: the leaves of trees, merged in order, and permutations through a filter.
(import (scheme base) (scheme read) (scheme write) (only (srfi 158) make-coroutine-generator))

(define (mix sum x) (modulo (+ (* sum 31) x) 1000003))

(define (fold-items f sum next)
  (let ((item (next)))
    (if (eof-object? item) sum (fold-items f (f sum item) next))))

(define (make-tree low high step)
  (if (= (+ low 1) high)
      (* low step)
      (let ((middle (+ low (max 1 (quotient (- high low) 3)))))
        (cons (make-tree low middle step) (make-tree middle high step)))))

(define (leaves tree)
  (make-coroutine-generator
   (lambda (yield)
     (let walk ((tree tree))
       (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
             (else (yield tree)))))))

(define (merged left right)
  (make-coroutine-generator
   (lambda (yield)
     (let loop ((a (left)) (b (right)))
       (cond ((and (eof-object? a) (eof-object? b)) 'done)
             ((or (eof-object? b) (and (not (eof-object? a)) (< a b))) (yield a) (loop (left) b))
             (else (yield b) (loop a (right))))))))

(define (permutations items)
  (make-coroutine-generator
   (lambda (yield)
     (let extend ((chosen '()) (passed '()) (rest items))
       (cond ((pair? rest)
              (extend (cons (car rest) chosen) '() (append passed (cdr rest)))
              (when (pair? (cdr rest)) (extend chosen (cons (car rest) passed) (cdr rest))))
             (else (yield chosen)))))))

(define (only-if keep? source)
  (make-coroutine-generator
   (lambda (yield) (fold-items (lambda (ignored item) (when (keep? item) (yield item))) #f source))))

(define (main rounds)
  (do ((k 0 (+ k 1))
       (merges 0 (fold-items mix merges (merged (leaves (make-tree 0 10000 (+ 2 (modulo k 5))))
                                                (leaves (make-tree 0 10000 7)))))
       (orders 0 (fold-items (lambda (sum items) (mix sum (car items)))
                             orders
                             (only-if (lambda (items) (< (car items) (cadr items)))
                                      (permutations (list 1 2 3 4 5 6 k))))))
      ((= k rounds) (for-each (lambda (n) (display n) (newline)) (list merges orders)))))

(main (read))
