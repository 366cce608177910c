;; The libraries that `eval` knows: those that the compiler put in the module, as src/link/reflect.ts
;; describes, and those defined since. A library is an association list from names to meanings.
(define-library (schwa internal eval registry)
  (export library-name find-library register-library! library-file report-libraries exporters chosen-forms
          forget-libraries! exported-names
          make-reflection interaction-top script-names script-definitions script-mirrors
          procedural-macros constant-places built-in interaction-libraries compiled-properties)
  (import (schwa primitives) (scheme base)
          (schwa internal eval bindings) (schwa internal eval cycles) (schwa internal eval rules)
          (only (schwa internal eval r6rs-libraries) without-version srfi-name) (schwa internal eval sources))
  (begin
    (define-record-type description
      (make-reflection kinds values libraries report interactive srfis initial definitions
                       constants namespaces built-ins mirrors properties procedural)
      #f
      (kinds reflected-kinds)
      (values reflected-values)
      (libraries reflected-libraries)     ; a list of (name . table)
      (report reflected-report)           ; the names of the libraries of the report
      (interactive reflected-interactive) ; of those in the interaction environment
      (srfis reflected-srfis)             ; (feature . number) for each SRFI of the package
      ;; Of a program without `import`, as in src/link/script.ts: two tables, and a list of (name . accessor).
      (initial reflected-initial)
      (definitions reflected-definitions)
      (mirrors reflected-mirrors)
      ;; For each identifier of a compiled template, by its number: #f, or its meaning and its namespace's index.
      (constants reflected-constants)
      (namespaces reflected-namespaces)   ; a vector of tables, or of #t for the interaction environment
      (built-ins reflected-built-ins)     ; (key . meaning) for the compiler's own evaluator
      (properties reflected-properties)   ; a list of ((meaning . key) . thunk)
      (procedural reflected-procedural))  ; `handle-procedural`, or #f if no environment has a use for it

    ;; The interaction environment, which is filled when it is first asked for.
    (define interaction-top (make-top 'interactive))

    (define reflected #f)
    (define meanings #f)
    (define defined '())

    (define (reflection)
      (unless reflected
        (set! reflected ((%libraries)))
        (set! meanings (make-vector (vector-length (reflected-kinds reflected)) #f)))
      reflected)

    (define (report-libraries) (reflected-report (reflection)))

    (define (interaction-libraries) (reflected-interactive (reflection)))
    (define (procedural-macros) (reflected-procedural (reflection)))

    ;; The standard variable of this number, the primitive of this name, or #f.
    (define (built-in key name)
      (let ((entry (assq key (reflected-built-ins (reflection))))) (and entry (meaning-at (cdr entry) name))))

    ;; Calls (receive meaning key thunk) for each identifier property of the program.
    (define (compiled-properties receive)
      (for-each (lambda (entry) (receive (meaning-at (caar entry) 'id) (meaning-at (cdar entry) 'key) (cdr entry)))
                (reflected-properties (reflection))))

    (define tops '())

    (define (top-at index)
      (let ((table (vector-ref (reflected-namespaces (reflection)) index)))
        (cond ((eq? table #t) interaction-top)
              ((assq index tops) => cdr)
              (else (let ((top (make-top 'immutable)))
                      (set! tops (cons (cons index top) tops))
                      (for-each (lambda (entry) (top-set! top (car entry) (cdr entry))) (exports-of table))
                      top)))))

    ;; The places for an alias of an identifier of a compiled template, and for one of any other name beside it.
    (define (constant-places number name)
      (let ((entry (and number (vector-ref (reflected-constants (reflection)) number))))
        (if entry (values (meaning-at (car entry) name) (top-at (cdr entry))) (values #f #f))))

    (define (script-names) (exports-of (reflected-initial (reflection))))
    (define (script-mirrors) (reflected-mirrors (reflection)))

    ;; Calls (receive name meaning) for each of the script's definitions from `start` up to `end`.
    (define (script-definitions start end receive)
      (do ((table (reflected-definitions (reflection))) (i (* 2 start) (%fx+ i 2))) ((>= i (* 2 end)))
        (let ((name (vector-ref table i)))
          (receive name (meaning-at (vector-ref table (%fx+ i 1)) name)))))

    (define (exports-of table)
      (do ((i 0 (%fx+ i 2))
           (exports '() (let ((name (vector-ref table i)))
                          (cons (cons name (meaning-at (vector-ref table (%fx+ i 1)) name)) exports))))
          ((eq? i (vector-length table)) exports)))

    (define (meaning-at index name)
      (cond ((eq? index #t) interaction-top)
            ((not (%fixnum? index)) index)
            ((vector-ref meanings index))
            (else (let* ((kind (vector-ref (reflected-kinds (reflection)) index))
                         (value (vector-ref (reflected-values (reflection)) index))
                         (meaning (cond ((pair? kind) (reflected-macro (car kind) (cadr kind) (cddr kind)))
                                        ((symbol? kind) ((procedural-macros) 'compiled value kind #f))
                                        ((vector? kind)
                                         (list->vector (map (lambda (entry) (cons #t entry)) (exports-of kind))))
                                        (kind (make-global name absent value #f #f))
                                        ((and (%imports-r6rs?) (macro? value)) value)
                                        ((eq? value features) (make-global name usable-features #f #f #t))
                                        (else (make-global name value #f #f #t)))))
                    (vector-set! meanings index meaning)
                    meaning))))

    (define (reflected-macro standard? spec identifiers)
      (define transformer #f)
      (define (thaw)
        (let ((aliases (map (lambda (entry)
                              (cons (car entry)
                                    (make-alias (cadr entry) (meaning-at (cddr entry) (cadr entry)) #f)))
                            identifiers))
              (cycles (cycles-of spec)))
          (let walk ((x spec))
            (cond ((symbol? x) (cdr (assq x aliases)))
                  ((cycle-start? cycles x) x)
                  ((pair? x) (cons (walk (car x)) (walk (cdr x))))
                  ((vector? x) (vector-map walk x))
                  (else x)))))
      (make-macro (lambda (form env)
                    (unless transformer
                      (set! transformer (syntax-rules-transformer (thaw) (make-top 'immutable) standard?)))
                    (transformer form env))
                  'rules))

    (define (library-name x form)
      (let ((name (if (%imports-r6rs?) (without-version (strip x)) (strip x))))
        (unless (and (pair? name)
                     (list? name)
                     (not (memq #f (map (lambda (part)
                                          (or (symbol? part) (and (exact-integer? part) (>= part 0))))
                                        name))))
          (bad-syntax form "expected a library name such as (scheme base), but found" name))
        name))

    (define (register-library! name exports) (set! defined (cons (cons name exports) defined)))

    ;; Drops the libraries whose names satisfy `stale?`, and gives those names.
    (define (forget-libraries! stale?)
      (let next ((rest defined) (kept '()) (names '()))
        (cond ((null? rest) (set! defined (reverse kept)) names)
              ((stale? (caar rest)) (next (cdr rest) kept (cons (caar rest) names)))
              (else (next (cdr rest) (cons (car rest) kept) names)))))

    (define (library-file name)
      (let try ((paths (library-files name)))
        (and (pair? paths) (if (library-file? (car paths)) (car paths) (try (cdr paths))))))

    ;; Whether a user's own library of this name wins over the package's.
    (define (replaceable? name)
      (and (memq (car name) '(srfi scheme schwa))
           (not (member name (report-libraries)))
           (not (member name '((schwa js) (schwa sicp) (schwa wasm))))))

    ;; The exports of a library that needs no loading, or #f.
    (define (find-library name)
      (cond ((assoc name defined) => cdr)
            ((and (%imports-r6rs?) (srfi-name name) (find-library (srfi-name name))))
            ((and (replaceable? name) (library-file name)) #f)
            ((assoc name (reflected-libraries (reflection)))
             => (lambda (library)
                  (register-library! name (exports-of (cdr library)))
                  (find-library name)))
            (else #f)))

    ;; The names of the module's libraries that export `name`.
    (define (exporters name)
      (let loop ((rest (reflected-libraries (reflection))))
        (cond ((null? rest) '())
              ((memq name (vector->list (cdar rest))) (cons (caar rest) (loop (cdr rest))))
              (else (loop (cdr rest))))))

    (define (exported-names)
      (apply append (map (lambda (library) (map car (exports-of (cdr library)))) (reflected-libraries (reflection)))))

    (define (library-exists? name) (and (or (find-library name) (library-file name)) #t))

    ;; Evaluated code has the feature of an SRFI only if it can import that.
    (define (usable-feature? feature)
      (and (memq feature (%features))
           (let ((srfi (assq feature (reflected-srfis (reflection)))))
             (or (not srfi) (library-exists? (list 'srfi (cdr srfi)))))))

    (define (usable-features)
      (let keep ((rest (%features)))
        (cond ((null? rest) '())
              ((usable-feature? (car rest)) (cons (car rest) (keep (cdr rest))))
              (else (keep (cdr rest))))))

    ;; The forms of the first clause of a `cond-expand` whose requirement holds.
    (define (chosen-forms form env)
      (define (holds? requirement)
        (descend! form)
        (ascend!
         (let ((operator (and (pair? requirement) (list? requirement) (car requirement))))
           (cond ((symbol? requirement) (usable-feature? requirement))
                 ((eq? operator 'and) (not (memq #f (map holds? (cdr requirement)))))
                 ((eq? operator 'or) (and (memq #t (map holds? (cdr requirement))) #t))
                 ((eq? operator 'not) (not (holds? (car (operands-of requirement 1 1)))))
                 ((eq? operator 'library)
                  (library-exists? (library-name (car (operands-of requirement 1 1)) form)))
                 (else (bad-syntax form "expected a feature requirement, but found" requirement))))))
      (let try ((clauses (operands-of form 1 #f)))
        (if (null? clauses)
            '()
            (let ((clause (car clauses)))
              (cond ((not (and (pair? clause) (list? clause))) (bad-syntax form "malformed clause:" clause))
                    ((or (eq? (identifier->symbol (car clause)) 'else) (keyword? (car clause) env 'else))
                     (if (null? (cdr clauses))
                         (cdr clause)
                         (bad-syntax form "`else` must be the last clause")))
                    ((holds? (strip (car clause))) (cdr clause))
                    (else (try (cdr clauses))))))))))
