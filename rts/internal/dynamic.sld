;; The dynamic environment, and the control that moves between environments: continuations and
;; `dynamic-wind` (R7RS 6.10) and parameters (4.2.6). An environment is immutable, so a continuation
;; captures it in one word and `parameterize` never swaps values.
(define-library (schwa internal dynamic)
  (import (schwa primitives) (schwa internal core) (only (schwa internal procedures) list->values))
  (export call/cc (rename call/cc call-with-current-continuation) dynamic-wind make-parameter parameterize
          current current-dynamic set-dynamic! root-dynamic current-handlers with-handlers travel-to! unwind-all)
  (begin
    (define-record-type dynamic
      (make-dynamic wind handlers parameters)
      #f
      (wind dynamic-wind-of)                ; the innermost, or #f
      (handlers dynamic-handlers)           ; the innermost first
      (parameters dynamic-parameters))      ; a tree of bindings

    (define-record-type wind
      (make-wind before after outside depth)
      #f
      (before wind-before)
      (after wind-after)
      (outside wind-outside)                ; the environment of the call of `dynamic-wind`
      (depth wind-depth))

    (define root-dynamic (make-dynamic #f '() '()))
    (define current root-dynamic)

    (define-inline (current-dynamic) current)
    (define-inline (set-dynamic! environment) (set! current environment))
    (define-inline (current-handlers) (dynamic-handlers current))

    (define-syntax within
      (syntax-rules ()
        ((_ environment expression)
         (let ((outside current))
           (set! current environment)
           (let ((result expression))
             (set! current outside)
             result)))))

    (define-syntax with-handlers
      (syntax-rules ()
        ((_ handlers expression)
         (within (make-dynamic (dynamic-wind-of current) handlers (dynamic-parameters current)) expression))))

    ;;; Winds

    (define (depth-of wind) (if wind (wind-depth wind) 0))
    (define (parent-of wind) (dynamic-wind-of (wind-outside wind)))

    (define (dynamic-wind before thunk after)
      (check (%procedure? before) 'dynamic-wind "a procedure" before)
      (check (%procedure? thunk) 'dynamic-wind "a procedure" thunk)
      (check (%procedure? after) 'dynamic-wind "a procedure" after)
      (before)
      (let* ((wind (make-wind before after current (%fx+ (depth-of (dynamic-wind-of current)) 1)))
             (result (within (make-dynamic wind (current-handlers) (dynamic-parameters current)) (thunk))))
        (after)
        result))

    (define rewind!
      (%noinline
       (lambda (from to)
         (cond ((%eq? from to))
               ((%fx> (depth-of from) (depth-of to))
                (set! current (wind-outside from))
                ((wind-after from))
                (rewind! (parent-of from) to))
               (else
                (rewind! from (parent-of to))
                (set! current (wind-outside to))
                ((wind-before to)))))))

    ;; Makes an environment the current one, by way of the thunks of the winds in between.
    (define-inline (travel-to! environment)
      (let ((from (dynamic-wind-of current)) (to (dynamic-wind-of environment)))
        (unless (%eq? from to) (rewind! from to))
        (set! current environment)))

    (define (unwind-all) (travel-to! root-dynamic))

    ;;; Continuations

    (define call/cc
      (%noinline
       (lambda (receiver)
         (check (%procedure? receiver) 'call/cc "a procedure" receiver)
         (let* ((frames (%frames)) (environment current))
           (define continuation
             (case-lambda
               ((value) (travel-to! environment) (%throw frames value))
               (items (continuation (list->values items)))))
           (receiver continuation)))))

    ;;; Parameters

    (define-record-type cell
      (make-cell value converter number)
      #f
      (value cell-value set-cell-value!)    ; outside every `parameterize`
      (converter cell-converter)
      (number cell-number set-cell-number!)) ; 0 until it is first bound

    ;; The bindings in force are an immutable digital search tree, which holds only the innermost binding of
    ;; each cell. The bits of a cell's number, from the lowest, choose the way down. So a search takes time in
    ;; the logarithm of the count of parameters, however deep `parameterize` is nested. The empty tree is ().
    ;;
    ;; A node is a pair of a binding and the branches: () for a leaf, or else a pair of trees for an even bit
    ;; and an odd one. A binding is a pair of a cell and its value, which copies of the node share.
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

    ;; The high bit keeps a number from being 0 when the count wraps around. Cells may share a number.
    (define latest-number 0)

    (define-inline (number-of! cell)
      (when (%eq? (cell-number cell) 0)
        (set! latest-number (%fxor (%fx+ latest-number 1) #x20000000))
        (set-cell-number! cell latest-number))
      (cell-number cell))

    ;; A parameter gives its cell to a caller that has this.
    (define password (%make-symbol "cell"))

    (define-inline (convert cell value)
      (let ((converter (cell-converter cell)))
        (if converter (converter value) value)))

    ;; With `binding` bound to the innermost binding of the cell, evaluates `bound`, or else `unbound`.
    (define-syntax find-binding
      (syntax-rules ()
        ((_ (binding cell) bound unbound)
         (let search ((tree (dynamic-parameters current)) (bits (cell-number cell)))
           (if (null? tree)
               unbound
               (let ((binding (%car tree)))
                 (if (%eq? (%car binding) cell)
                     bound
                     (search (branch tree (even-way? bits)) (%fxshr bits 1)))))))))

    ;; SRFI 39 lets a parameter be called with a new value.
    (define (assign-parameter! cell value)
      (let ((value (convert cell value)))
        (find-binding (binding cell) (%set-cdr! binding value) (set-cell-value! cell value))))

    (define parameter-of
      (%noinline
       (lambda (cell)
         (define parameter
           (case-lambda
             (() (find-binding (binding cell) (%cdr binding) (cell-value cell)))
             ((value) (if (%eq? value password) cell (assign-parameter! cell value)))))
         parameter)))

    (define make-parameter
      (case-lambda
        ((value) (parameter-of (make-cell value #f 0)))
        ((value converter)
         (check (%procedure? converter) 'make-parameter "a procedure" converter)
         (parameter-of (make-cell (converter value) converter 0)))))

    ;; All parameters share one piece of code, which tells them from other procedures.
    (define parameter-code (%closure-code (make-parameter #f)))

    (define (bind-parameter parameter value bindings)
      (check (and (%procedure? parameter) (%fx= (%closure-code parameter) parameter-code))
             'parameterize "a parameter" parameter)
      (let ((cell (parameter password)))
        (tree-with bindings (%cons cell (convert cell value)) (number-of! cell))))

    (define-inline (current-bindings) (dynamic-parameters current))

    (define-inline (call-with-bindings bindings thunk)
      (within (make-dynamic (dynamic-wind-of current) (current-handlers) bindings) (thunk)))

    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body more ...)
         (call-with-bindings (bind-all (current-bindings) (parameter value) ...) (lambda () body more ...)))))

    (define-syntax bind-all
      (syntax-rules ()
        ((_ bindings) bindings)
        ((_ bindings (parameter value) . rest)
         (let* ((earlier bindings)) (bind-all (bind-parameter parameter value earlier) . rest)))))))
