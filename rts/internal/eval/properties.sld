;; `define-property` and `module` for `eval`, and what a transformer can look up.
(define-library (schwa internal eval properties)
  (export define-property! look-up module-parts module-exports import-modules!)
  (import (scheme base) (schwa internal eval bindings) (only (schwa internal eval registry) compiled-properties))
  (begin
    (define-record-type property
      (make-property id key env value)
      #f
      (id property-id)
      (key property-key)
      (env property-env)
      (value property-value)) ; a thunk

    ;; The latest first. Those of the compiled program are added when they are first needed.
    (define properties #f)

    (define (all-properties)
      (unless properties
        (set! properties '())
        (compiled-properties (lambda (meaning key value)
                               (add! (make-alias 'id meaning #f) (make-alias 'key key #f) #f value))))
      properties)

    (define (add! id key env value) (set! properties (cons (make-property id key env value) (all-properties))))

    ;; (evaluate expression) runs code as a transformer's is run.
    (define (define-property! form env evaluate)
      (let ((operands (operands-of form 3 3)))
        (for-each (lambda (id)
                    (unless (lookup (identifier-of id form) env) (bad-syntax form "this name is not bound:" id)))
                  (list (car operands) (cadr operands)))
        (let ((value (evaluate (list-ref operands 2))))
          (add! (car operands) (cadr operands) env (lambda () value)))))

    ;; The property of an identifier where `env` is, or #f.
    (define (look-up id key env)
      (let search ((rest (all-properties)))
        (and (pair? rest)
             (let* ((property (car rest)) (place (property-env property)))
               (if (and (encloses? place env)
                        (same-meaning? id env (property-id property) place)
                        (same-meaning? key env (property-key property) place))
                   ((property-value property))
                   (search (cdr rest)))))))

    ;;; The meaning of a module's name is a vector of (identifier . meaning).

    ;; Its name or #f, the names that it exports, and its forms.
    (define (module-parts form)
      (let* ((operands (operands-of form 1 #f))
             (name (and (identifier? (car operands)) (pair? (cdr operands)) (car operands)))
             (rest (if name (cdr operands) operands)))
        (unless (list? (car rest)) (bad-syntax form "expected a list of exports, but found" (car rest)))
        (values name (map (lambda (x) (identifier-of (if (pair? x) (car x) x) form)) (car rest)) (cdr rest))))

    (define (module-exports ids scope form)
      (map (lambda (id) (or (entry-of scope id) (bad-syntax form "this name is exported, but not defined:" id))) ids))

    ;; Calls (bind name-in-the-import exported-name meaning) for each export.
    (define (import-modules! form env bind)
      (for-each (lambda (name)
                  (let ((meaning (lookup (identifier-of name form) env)))
                    (unless (vector? meaning) (bad-syntax form "this is not the name of a module:" name))
                    (vector-for-each (lambda (entry) (bind name (identifier->symbol (car entry)) (cdr entry))) meaning)))
                (cdr form)))))
