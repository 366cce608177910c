;; Finds where data leads back to itself, so that a walk over code can take a cyclic constant whole.
(define-library (schwa internal eval cycles)
  (export cycles-of cycle-start?)
  (import (schwa primitives) (scheme base) (schwa internal eq-table))
  (begin
    ;; A walk that ends within this many steps has met no cycle, and needed no table.
    (define small 2000)

    (define (steps-left x left)
      (cond ((%fx< left 0) left)
            ((pair? x) (steps-left (cdr x) (steps-left (car x) (%fx- left 1))))
            ((vector? x) (steps-left (vector->list x) (%fx- left 1)))
            (else left)))

    ;; #f if `datum` is sure to have no cycle. Otherwise a walk ends if it stops at each `cycle-start?`.
    (define (cycles-of datum)
      (and (%fx< (steps-left datum small) 0)
           (let ((states (make-eq-table)) (found? #f))
             (let walk ((x datum))
               (when (or (pair? x) (vector? x))
                 (case (eq-table-ref states x #f)
                   ((#f) (eq-table-set! states x 'open)
                    (if (pair? x) (begin (walk (car x)) (walk (cdr x))) (vector-for-each walk x))
                    (when (eq? (eq-table-ref states x #f) 'open) (eq-table-set! states x 'closed)))
                   ((open) (eq-table-set! states x 'start) (set! found? #t)))))
             (and found? states))))

    (define (cycle-start? cycles x) (and cycles (eq? (eq-table-ref cycles x #f) 'start)))))
