;; Environments and evaluation (R7RS 6.12), and `load` (6.14).
(define-library (schwa internal eval)
  (export eval environment scheme-report-environment null-environment interaction-environment load
          interaction-ref interaction-set!)
  (import (schwa primitives) (scheme base) (only (schwa internal core) check define-optional)
          (schwa internal eval bindings) (schwa internal eval libraries) (schwa internal eval registry)
          (schwa internal eval sources))
  (begin
    (define-optional (eval form #((top (interaction-environment))))
      (check (top? top) 'eval "an environment" top)
      (evaluate form top))

    (define-optional (load path #((top (interaction-environment))))
      (check (string? path) 'load "a string" path)
      (check (top? top) 'load "an environment" top)
      (parameterize ((library-path (cons (folder-of path) (library-path))))
        (for-each-form (lambda (form) (evaluate form top)) path)))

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

    (define interactive #f)

    ;; A program without `import` runs as if typed into a REPL, so its definitions are here too.
    (define (interaction-environment)
      (unless interactive
        (let ((top (make-top 'interactive)))
          (for-each (lambda (name) (import-all! top (library-exports name #f))) (report-libraries))
          (for-each (lambda (entry) (top-set! top (car entry) (cdr entry))) (program-definitions))
          (set! interactive top)))
      interactive)

    ;; A program without `import` reaches through these the names that `load` or `eval` will define.
    (define (interaction-ref name) (eval name))
    (define (interaction-set! name value) (eval (list 'set! name (list 'quote value))))))
