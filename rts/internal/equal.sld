;; `equal?` (R7RS 6.1) and `boolean=?` (6.3).
;;
;; `equal?` takes turns between two ways of comparing, an idea of Adams and Dybvig. The fast way is plain
;; recursion. The careful way also merges the two objects in a union-find structure, and stops at objects
;; that are merged already. A careful turn ends only after a run of fresh merges, and there can be no more
;; merges than objects, so the time is nearly linear even on cycles and on heavily shared data.
(define-library (schwa internal equal)
  (import (schwa primitives) (schwa internal core) (schwa internal eq-table) (schwa internal sequences)
          (schwa internal numeric-vectors) (schwa internal transparent)
          (only (schwa internal table) add-identical! entry-value identical-entry set-entry-value!))
  (export boolean=? equal? same-characters?)
  (begin
    (define-comparison (boolean=? a b) boolean? "a boolean" (%eq? a b))

    (define-syntax same-elements?
      (syntax-rules ()
        ((_ size ref a b)
         (let ((end (size a)))
           (and (%fx= end (size b))
                (let loop ((i 0))
                  (or (%fx= i end) (and (%eq? (ref a i) (ref b i)) (loop (%fx+ i 1))))))))))

    (define (same-characters? a b) (same-elements? %string-length %string-ref a b))
    (define (same-bytes? a b) (same-elements? %bytevector-length %bytevector-ref a b))

    ;; Each pair or vector costs a unit of fuel. The comparison is fast while there is some, and careful
    ;; from zero down to `careful-end`.
    (define first-fuel 4096)
    (define careful-end -16)

    ;; The state of one comparison is a pair: the table of classes, made when first needed, and a seed.
    (define (classes state)
      (unless (%car state) (%set-car! state (make-eq-table)))
      (%car state))

    ;; Fast turns vary in length, or the careful ones could keep missing each other around a long cycle.
    (define (refuel! state)
      (let ((seed (%fx+ (%fx* (%cdr state) 69069) 1)))
        (%set-cdr! state seed)
        (%fx+ (%fxand (%fxshr seed 16) 4095) 1)))

    ;; The table leads from an object to one that it was merged into. Each search shortens the way.
    (define (root table x)
      (let ((entry (identical-entry table x)))
        (if entry
            (let ((found (root table (entry-value table entry))))
              (set-entry-value! table entry found)
              found)
            x)))

    ;; Merges two objects and gives the fuel that is left, or #f if they were merged already.
    (define merge!
      (%noinline
       (lambda (a b fuel state)
         (let* ((table (classes state)) (a (root table a)) (b (root table b)))
           (and (not (%eq? a b))
                (begin
                  (add-identical! table a b)
                  (if (%fx= fuel careful-end) (refuel! state) (%fx- fuel 1))))))))

    (define-syntax unless-merged
      (syntax-rules ()
        ((_ (a b fuel state) body)
         (let ((fuel (if (%fx> fuel 0) (%fx- fuel 1) (merge! a b fuel state))))
           (if fuel body 0)))))

    (define-syntax compare-parts
      (syntax-rules ()
        ((_ a b fuel state) (let ((x a) (y b)) (if (%eq? x y) fuel (compare x y fuel state))))))

    ;; For two objects that are not `eq?`: the fuel that is left, or #f if they differ.
    (define (compare a b fuel state)
      (cond ((%pair? a)
             (and (%pair? b)
                  (unless-merged (a b fuel state)
                    ;; The last element of a list is compared by a tail call too, so nesting there takes no stack.
                    (if (%eq? (%cdr a) (%cdr b))
                        (compare-parts (%car a) (%car b) fuel state)
                        (let ((fuel (compare-parts (%car a) (%car b) fuel state)))
                          (and fuel (compare (%cdr a) (%cdr b) fuel state)))))))
            ((%vector? a)
             (and (%vector? b)
                  (%fx= (%vector-length a) (%vector-length b))
                  (unless-merged (a b fuel state) (compare-vectors a b fuel state))))
            ((transparent? a) (and (same-type? a b) (unless-merged (a b fuel state) (compare-fields a b 0 fuel state))))
            (else (and (same-leaves? a b) fuel))))

    (define (compare-fields a b i fuel state)
      (if (%fx= (%fx+ i 1) (field-count a))
          (compare-parts (%record-ref a i) (%record-ref b i) fuel state)
          (let ((fuel (compare-parts (%record-ref a i) (%record-ref b i) fuel state)))
            (and fuel (compare-fields a b (%fx+ i 1) fuel state)))))

    (define (compare-vectors a b fuel state)
      (let loop ((i 0) (fuel fuel))
        (if (and fuel (%fx< i (%vector-length a)))
            (loop (%fx+ i 1) (compare-parts (%vector-ref a i) (%vector-ref b i) fuel state))
            fuel)))

    (define (same-leaves? a b)
      (cond ((%string? a) (and (%string? b) (same-characters? a b)))
            ((%bytevector? a) (and (%bytevector? b) (same-bytes? a b)))
            ((numeric-record? a)
             (and (%eq? (numeric-vector-kind a) (numeric-vector-kind b))
                  (same-bytes? (numeric-vector-bytes a) (numeric-vector-bytes b))))
            (else (eqv? a b))))

    (define (same-contents? a b)
      (if (or (%pair? a) (%vector? a) (transparent? a))
          (and (compare a b first-fuel (%cons #f 1)) #t)
          (same-leaves? a b)))

    (define equal?
      (%inline
       (lambda (a b)
         (or (%eq? a b) (and (not (%fixnum? a)) (not (%symbol? a)) (same-contents? a b))))))))
