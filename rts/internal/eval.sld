;; Environments and evaluation (R7RS 6.12), and `load` (6.14).
(define-library (schwa internal eval)
  (export eval environment scheme-report-environment null-environment interaction-environment load
          interaction-ref interaction-set! reveal-definitions! call-beside)
  (import (schwa primitives) (scheme base) (scheme cxr) (only (schwa internal core) check define-optional)
          (only (schwa internal control) raise-error) (schwa internal eval bindings)
          (schwa internal eval libraries) (only (schwa internal eval nodes) read-global)
          (schwa internal eval registry) (schwa internal eval sources))
  (begin
    (define-optional (eval form #((top (interaction-environment))))
      (check (top? top) 'eval "an environment" top)
      (evaluate form top))

    (define-optional (load path #((top (interaction-environment))))
      (check (string? path) 'load "a string" path)
      (check (top? top) 'load "an environment" top)
      (let ((path (path-to-load path)))
        (parameterize ((library-path (cons (folder-of path) (library-path))))
          (for-each-form (lambda (form) (evaluate form top)) path (lambda (forms) (give-way! forms top))))))

    ;; A file's own procedure wins over a keyword of (schwa syntax), even in the code above its definition.
    (define (give-way! forms top)
      (let ((keywords (or (find-library '(schwa syntax)) '())))
        (for-each (lambda (form)
                    (when (and (eq? (head-meaning form top) 'define) (pair? (cdr form)))
                      (let ((entry (assq (if (pair? (cadr form)) (caadr form) (cadr form)) keywords)))
                        (when (and entry (eq? (top-kind top) 'interactive) (eq? (top-ref top (car entry)) (cdr entry)))
                          (top-set! top (car entry) (make-global (car entry) absent #f #f #f))))))
                  forms)))

    ;; How a compiled file in `folder` calls `load`.
    (define (call-beside folder procedure . arguments)
      (parameterize ((loading-folders (cons folder (loading-folders))))
        (apply procedure arguments)))

    (define (import-all! top entries)
      (for-each (lambda (entry) (import-meaning! top (car entry) (cdr entry))) entries)
      top)

    (define (environment . sets)
      (start-expansion!)
      (let ((top (make-top 'immutable)))
        (for-each (lambda (set) (import-all! top (import-set set '(environment)))) sets)
        top))

    (define (r5rs-environment who version keep?)
      (check (eqv? version 5) who "5, the version of the report" version)
      (let ((top (make-top 'interactive)))
        (for-each (lambda (entry) (when (keep? (cdr entry)) (import-meaning! top (car entry) (cdr entry))))
                  (library-exports '(scheme r5rs) (list who)))
        top))

    (define (scheme-report-environment version)
      (r5rs-environment 'scheme-report-environment version (lambda (meaning) #t)))

    (define (null-environment version)
      (r5rs-environment 'null-environment version (lambda (meaning) (not (global? meaning)))))

    ;;; A program without `import` runs as if typed into a REPL, so its definitions are in this environment too.

    (define filled? #f)

    ;; How many of the program's definitions have taken effect.
    (define revealed 0)

    (define (interaction-environment)
      (unless filled?
        (for-each (lambda (name) (import-all! interaction-top (library-exports name #f))) (interaction-libraries))
        (for-each (lambda (entry) (reveal! (car entry) (cdr entry))) (script-names))
        (for-each (lambda (entry) (set-global-mirror! (top-ref interaction-top (car entry)) (cdr entry)))
                  (script-mirrors))
        (script-definitions 0 revealed reveal!)
        (set! filled? #t))
      interaction-top)

    ;; A constant is something that the program imports, of which each environment has a global of its own.
    (define (reveal! name meaning)
      (if (and (global? meaning) (global-locked? meaning))
          (import-meaning! interaction-top name meaning)
          (top-set! interaction-top name meaning)))

    (define (reveal-definitions! count)
      (when (and filled? (> count revealed)) (script-definitions revealed count reveal!))
      (set! revealed (max count revealed)))

    ;; The program reaches through these the names that `load` or `eval` will define.
    (define (interaction-ref name)
      (let ((meaning (top-ref (interaction-environment) name)))
        (cond ((global? meaning) (read-global meaning))
              (meaning (raise-error #f #f (late-macro-message name) '()))
              (else (eval name)))))

    (define (late-macro-message name)
      (string-append "`" (symbol->string name) "` is a macro that `load` or `eval` defined at run time, too late "
                     "for compiled code: `include` its file, or load that by a literal name at top level and "
                     "build with --static-load"))

    (define (interaction-set! name value) (eval (list 'set! name (list 'quote value))))))
