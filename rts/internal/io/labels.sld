;; Finding the parts of a datum that the printer must label. Deep data is walked by plain recursion, which
;; only the heap bounds.
(define-library (schwa internal io labels)
  (export compound? part-count part-ref cyclic? find-labels label-of new-label!)
  (import (schwa primitives) (schwa internal core) (schwa internal conditions errors)
          (schwa internal eq-table))
  (begin
    (define (compound? x) (or (%pair? x) (%vector? x) (%record? x) (%values? x)))

    ;; The printed parts of a compound other than a pair.
    (define (part-count x)
      (cond ((%vector? x) (%vector-length x))
            ((%values? x) (%values-length x))
            ((error-record? x) 2)
            ((%pair? (%record-type-fields (%record-type-of x))) (%record-type-count (%record-type-of x)))
            (else 0)))

    (define (part-ref x i)
      (cond ((%vector? x) (%vector-ref x i))
            ((%values? x) (%values-ref x i))
            ((error-record? x) (if (%fx= i 0) (labeled-message x) (reported-irritants x)))
            (else (%record-ref x i))))

    ;; Brent's method, on the path from the root. A walk that never ends must come to repeat one path, so it
    ;; is enough to compare each object with one ancestor, chosen anew whenever the depth doubles. This takes
    ;; no table, and time in proportion to the printed text.
    (define (cyclic? x)
      (let walk ((x x) (ancestor #f) (depth 1))
        (and (compound? x)
             (or (%eq? x ancestor)
                 (let ((ancestor (if (%fx= (%fxand depth (%fx- depth 1)) 0) x ancestor))
                       (depth (%fx+ depth 1)))
                   (if (%pair? x)
                       (or (and (compound? (%car x)) (walk (%car x) ancestor depth))
                           (walk (%cdr x) ancestor depth))
                       (let ((count (part-count x)))
                         (let next ((i 0))
                           (and (%fx< i count)
                                (or (walk (part-ref x i) ancestor depth) (next (%fx+ i 1))))))))))))

    ;; The labels are a pair of a table and the next number. The table maps an object to `entered` while its
    ;; parts are walked, then to `left`; or to `wanted` if it needs a label, then to its number once printed.
    ;; With `shared?`, all that is reached twice needs one; otherwise, only what contains itself.
    (define (find-labels x shared?)
      (let ((table (make-eq-table)))
        (let walk ((x x))
          (when (and (compound? x) (or (%pair? x) (%fx> (part-count x) 0)))
            (let ((state (eq-table-ref table x #f)))
              (cond ((not state)
                     (eq-table-set! table x 'entered)
                     (if (%pair? x)
                         (begin (walk (%car x)) (walk (%cdr x)))
                         (do ((i 0 (%fx+ i 1))) ((%fx= i (part-count x)))
                           (walk (part-ref x i))))
                     (when (%eq? (eq-table-ref table x #f) 'entered) (eq-table-set! table x 'left)))
                    ((or shared? (%eq? state 'entered)) (eq-table-set! table x 'wanted))))))
        (%cons table 0)))

    ;; The number that x was given, or #t if it is still to get one, or #f if it needs none.
    (define (label-of labels x)
      (let ((state (eq-table-ref (%car labels) x #f)))
        (if (%fixnum? state) state (%eq? state 'wanted))))

    (define (new-label! labels x)
      (let ((number (%cdr labels)))
        (eq-table-set! (%car labels) x number)
        (%set-cdr! labels (%fx+ number 1))
        number))))
