;; The names with which the REPL prints procedures.
(define-library (schwa internal repl names)
  (export named-node procedure-text)
  (import (schwa primitives) (scheme base) (scheme case-lambda) (schwa internal describe)
          (schwa internal eval bindings) (only (schwa internal eval registry) interaction-top))
  (begin
    (define question (list 'name))

    (define named
      (%noinline (lambda (name procedure)
                   (case-lambda ((a) (procedure a))
                                ((a b) (procedure a b))
                                ((a b c) (procedure a b c))
                                (() (procedure))
                                (arguments (if (eq? (car arguments) question) name (apply procedure arguments)))))))

    (define named-code (%closure-code (named #f #f)))

    ;; `node` makes a procedure. This makes one that can also be asked for its name.
    (define (named-node name node)
      (if name (lambda (frame) (named name (node frame))) node))

    ;; A compiled procedure has no name of its own, so it goes by that of an import which holds it.
    (define (imported-name procedure)
      (let try ((names (reverse (top-names interaction-top))))
        (and (pair? names)
             (let* ((meaning (top-ref interaction-top (car names)))
                    (origin (and (global? meaning) (or (global-origin meaning) meaning))))
               (if (and origin (eq? (global-value origin) procedure)) (global-name origin) (try (cdr names)))))))

    (define (procedure-text procedure)
      (let ((name (if (eq? (%closure-code procedure) named-code) (procedure question #f #f #f) (imported-name procedure))))
        (if name (string-append "#<procedure " (shown name) ">") "#<procedure>")))))
