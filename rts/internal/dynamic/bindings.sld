;; The cells of parameters, and the trees that bind them.
;;
;; The bindings in force are an immutable digital search tree, which holds only the innermost binding of
;; each cell. The bits of a cell's number, from the lowest, choose the way down. So a search takes time in
;; the logarithm of the count of parameters, however deep `parameterize` is nested. The empty tree is ().
;;
;; A node is a pair of a binding and the branches: () for a leaf, or else a pair of trees for an even bit
;; and an odd one. A binding is a pair of a cell and its value, which copies of the node share.
(define-library (schwa internal dynamic bindings)
  (import (schwa primitives) (schwa internal core))
  (export make-cell cell-value set-cell-value! cell-converter add-binding overlay search-bindings)
  (begin
    (define-record-type cell
      (make-cell value converter number)
      #f
      (value cell-value set-cell-value!)    ; outside every `parameterize`
      (converter cell-converter)
      (number cell-number set-cell-number!)) ; 0 until it is first bound

    ;; The high bit keeps a number from being 0 when the count wraps around. Cells may share a number.
    (define latest-number 0)

    (define-inline (number-of! cell)
      (when (%eq? (cell-number cell) 0)
        (set! latest-number (%fxor (%fx+ latest-number 1) #x20000000))
        (set-cell-number! cell latest-number))
      (cell-number cell))

    (define-inline (branch node even?)
      (let ((branches (%cdr node)))
        (cond ((null? branches) branches) (even? (%car branches)) (else (%cdr branches)))))

    (define-inline (even-way? bits) (%fx= (%fxand bits 1) 0))

    (define (tree-with tree binding bits)
      (cond ((null? tree) (%list binding))
            ((%eq? (%car (%car tree)) (%car binding)) (%cons binding (%cdr tree)))
            (else
             (let* ((even? (even-way? bits))
                    (below (branch tree even?))
                    (changed (if (null? below) (%list binding) (tree-with below binding (%fxshr bits 1))))
                    (other (branch tree (not even?))))
               (%cons (%car tree) (if even? (%cons changed other) (%cons other changed)))))))

    (define-inline (add-binding tree cell value) (tree-with tree (%cons cell value) (number-of! cell)))

    ;; The bindings of both trees, of which those of `inner` win.
    (define (overlay inner outer)
      (cond ((null? inner) outer)
            ((null? outer) inner)
            (else (overlay (branch inner #t)
                           (overlay (branch inner #f)
                                    (tree-with outer (%car inner) (cell-number (%car (%car inner)))))))))

    ;; With `binding` bound to the tree's binding of the cell, evaluates `bound`, or else `unbound`.
    (define-syntax search-bindings
      (syntax-rules ()
        ((_ (binding root cell) bound unbound)
         (let search ((tree root) (bits (cell-number cell)))
           (if (null? tree)
               unbound
               (let ((binding (%car tree)))
                 (if (%eq? (%car binding) cell)
                     bound
                     (search (branch tree (even-way? bits)) (%fxshr bits 1)))))))))))
