;; `define-property` and `module` for `eval`, and what a transformer can look up.
(define-library (schwa internal eval properties)
  (export define-property! look-up module-parts module-exports module-meaning imported-by)
  (import (scheme base) (schwa internal eval bindings) (only (schwa internal eval registry) compiled-properties)
          (only (schwa internal eval syntax-objects) sibling))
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
               (if (and (encloses? (outside-modules place) env)
                        (same-meaning? id env (property-id property) place)
                        (same-meaning? key env (property-key property) place))
                   ((property-value property))
                   (search (cdr rest)))))))

    ;;; The meaning of a module's name is a vector of (beside? identifier . meaning), where `beside?` tells that the
    ;;; identifier has the history of the module's name, and so takes that of the name in an `import`.

    ;; Its name or #f, the names that it exports, and its forms.
    (define (module-parts form)
      (let* ((operands (operands-of form 1 #f))
             (name (and (identifier? (car operands)) (pair? (cdr operands)) (car operands)))
             (rest (if name (cdr operands) operands)))
        (unless (list? (car rest)) (bad-syntax form "expected a list of exports, but found" (car rest)))
        (values name (map (lambda (x) (identifier-of (if (pair? x) (car x) x) form)) (car rest)) (cdr rest))))

    (define (module-exports ids scope form)
      (map (lambda (id) (or (entry-of scope id) (bad-syntax form "this name is exported, but not defined:" id))) ids))

    (define (module-meaning name exports)
      (list->vector (map (lambda (entry) (cons (eq? (car entry) (sibling name (identifier->symbol (car entry)))) entry))
                         exports)))

    ;; The (identifier . meaning) of each name that an import set gives.
    (define (imported-by set form env)
      (if (pair? set)
          (modified set (imported-by (cadr set) form env) form)
          (let ((meaning (lookup (identifier-of set form) env)))
            (unless (vector? meaning) (bad-syntax form "this is not the name of a module:" set))
            (map (lambda (export)
                   (if (car export) (cons (sibling set (identifier->symbol (cadr export))) (cddr export)) (cdr export)))
                 (vector->list meaning)))))

    (define (modified set entries form)
      (define (named name)
        (or (assoc (identifier-of name form) entries (lambda (a b) (eq? (identifier->symbol a) (identifier->symbol b))))
            (bad-syntax form "the module does not export this name:" name)))
      (define (text id) (symbol->string (identifier->symbol (identifier-of id form))))
      (let ((operands (cdr (operands-of set 1 #f))))
        (case (identifier->symbol (car set))
          ((only) (map named operands))
          ((except) (let ((left (map named operands)))
                      (apply append (map (lambda (entry) (if (memq entry left) '() (list entry))) entries))))
          ((prefix) (let ((prefix (text (cadr (operands-of set 2 2)))))
                      (map (lambda (entry)
                             (cons (sibling (car entry) (string->symbol (string-append prefix (text (car entry)))))
                                   (cdr entry)))
                           entries)))
          (else (let ((renamed (map (lambda (names)
                                      (unless (and (list? names) (= (length names) 2))
                                        (bad-syntax form "a renaming is a list of two names, but this is" names))
                                      (cons (named (car names)) (identifier-of (cadr names) form)))
                                    operands)))
                  (map (lambda (entry) (cond ((assq entry renamed) => (lambda (new) (cons (cdr new) (cdr entry))))
                                             (else entry)))
                       entries))))))))
