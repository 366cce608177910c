;; The control that moves between dynamic environments: continuations and `dynamic-wind` (R7RS 6.10), and
;; parameters (4.2.6). Other libraries use what this one exports, and so need not know of prompts.
(define-library (schwa internal dynamic)
  (import (schwa primitives) (schwa internal core) (only (schwa internal procedures) list->values)
          (schwa internal dynamic environment) (schwa internal dynamic bindings)
          (schwa internal dynamic segments))
  (export call/cc (rename call/cc call-with-current-continuation) call-with-exit continuation-lambda
          dynamic-wind make-parameter parameterize
          current-dynamic set-dynamic! root-dynamic travel-to! unwind-all all-bindings
          current-handlers with-handlers with-handler movable-dynamic dynamic-of-handler detached-handler)
  (begin
    ;; Gives all that a continuation has beside its frames, for `set-dynamic!` and `travel-to!`.
    (define-inline (current-dynamic) (if (inside-prompt?) (make-place current segments) current))

    (define-inline (set-dynamic! place) (if segment-end (set-place! place) (set-current! place)))

    ;; Like `set-dynamic!`, but goes by way of the thunks of the winds in between.
    (define-inline (travel-to! place)
      (if (and segment-end (or segments (place? place)))
          (travel-across! place)
          (let ((from (dynamic-wind-of current)) (to (dynamic-wind-of place)))
            (unless (%eq? from to) (rewind! from to))
            (set-current! place))))

    (define (unwind-all) (travel-to! root-dynamic))

    (define (dynamic-wind before thunk after)
      (check-procedure 'dynamic-wind before thunk after)
      (before)
      (let ((result (within (wind-inside before after) (thunk))))
        (after)
        result))

    ;;; Handlers

    ;; Gives (), or a pair of the innermost handler and what `with-handlers` takes for the others.
    (define-inline (current-handlers)
      (if segment-end (resolve-handlers (dynamic-handlers current)) (dynamic-handlers current)))

    (define-syntax with-handlers
      (syntax-rules ()
        ((_ handlers expression)
         (within (make-dynamic (dynamic-wind-of current) handlers (dynamic-parameters current)) expression))))

    ;; Adds a handler to those of wherever the expression runs, which a delimited continuation may change.
    (define-syntax with-handler
      (syntax-rules ()
        ((_ handler expression) (with-handlers (%cons handler (dynamic-handlers current)) expression))))

    ;; A handler that is installed inside a prompt may be captured and resumed elsewhere, so it cannot keep its
    ;; `current-dynamic`. It keeps this, and `dynamic-of-handler` tells where that now is. The handler must ask
    ;; before it does anything else.
    (define-inline (movable-dynamic) (if (inside-prompt?) (make-place current #f) current))

    (define-inline (dynamic-of-handler kept)
      (if (and segment-end (place? kept)) (make-place (place-dynamic kept) (handler-home)) kept))

    ;; Makes the first of the `current-handlers` fit to be called at any time. Like any exit, one that it holds
    ;; may outlive its call only once the stack has been unwound.
    (define detached-handler
      (%noinline
       (lambda (handlers)
         (let ((handler (%car handlers)) (home (and (inside-prompt?) (handler-home))))
           (%frames)
           (if home (lambda (raised) (set-handler-home! home) (handler raised)) handler)))))

    ;;; Continuations

    ;; A procedure that takes any count of values, and sees them as one.
    (define-syntax continuation-lambda
      (syntax-rules ()
        ((_ (value) body ...)
         (let ()
           (define continuation
             (case-lambda
               ((value) body ...)
               (items (continuation (list->values items)))))
           continuation))))

    (define call/cc
      (%noinline
       (lambda (receiver)
         (check (%procedure? receiver) 'call/cc "a procedure" receiver)
         (allow-second-returns!)
         (let* ((frames (%frames)) (place (current-dynamic)))
           (receiver (continuation-lambda (value) (travel-to! place) (%throw frames value)))))))

    ;; What the compiler makes of a `call/cc` whose continuation cannot outlive the receiver. It captures nothing.
    (define call-with-exit
      (%noinline (lambda (receiver) (let ((exit (%make-exit))) (%catch! exit) (offer-exit receiver exit)))))

    (define offer-exit
      (%noinline
       (lambda (receiver exit)
         (let ((place (current-dynamic)))
           (receiver (continuation-lambda (value) (travel-to! place) (%escape exit value)))))))

    ;;; Parameters

    ;; A parameter gives its cell to a caller that has this.
    (define password (%make-symbol "cell"))

    (define-inline (convert cell value)
      (let ((converter (cell-converter cell)))
        (if converter (converter value) value)))

    ;; With `binding` bound to the innermost binding of the cell, evaluates `bound`, or else `unbound`.
    (define-syntax find-binding
      (syntax-rules ()
        ((_ (binding cell) bound unbound)
         (search-bindings (binding (dynamic-parameters current) cell)
           bound
           (let ((binding (and (inside-prompt?) (inherited-binding cell))))
             (if binding bound unbound))))))

    ;; A tree of the bindings in force, those outside any prompt included.
    (define (all-bindings)
      (if (inside-prompt?)
          (overlay (dynamic-parameters current) (inherited-bindings))
          (dynamic-parameters current)))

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
        (add-binding bindings cell (convert cell value))))

    (define-inline (current-bindings) (dynamic-parameters current))

    (define-inline (call-with-bindings bindings thunk)
      (within (make-dynamic (dynamic-wind-of current) (dynamic-handlers current) bindings) (thunk)))

    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body more ...)
         (call-with-bindings (bind-all (current-bindings) (parameter value) ...) (lambda () body more ...)))))

    (define-syntax bind-all
      (syntax-rules ()
        ((_ bindings) bindings)
        ((_ bindings (parameter value) . rest)
         (let* ((earlier bindings)) (bind-all (bind-parameter parameter value earlier) . rest)))))))
