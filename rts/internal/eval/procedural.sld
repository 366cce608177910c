;; The way in to all that `eval` needs for procedural macros. The compiler links it only if some environment
;; has a use for it, and the expander then gets it from the registry.
(define-library (schwa internal eval procedural)
  (export handle-procedural)
  (import (schwa primitives) (scheme base) (schwa internal eval bindings) (schwa internal eval nodes)
          (schwa internal eval properties) (schwa internal eval syntax-case)
          (schwa internal eval syntax-objects) (schwa internal macros transformers))
  (begin
    ;; Gives the node for a core form, or for `define-syntax` the macro. The task `compiled` makes one of the
    ;; program's macros, from a thunk in place of the form and the transformer's kind in place of the environment.
    ;; For the other definitions, the last argument is #(expand (bind id meaning) (scan forms env)).
    (define (handle-procedural task form env expand)
      (case task
        ((syntax-case) (syntax-case-node form env expand))
        ((syntax quasisyntax) (template-node form env expand (eq? task 'quasisyntax)))
        ((syntax-rules) (rules-node form env))
        ((compiled) (let ((parts #f)) (macro-of (lambda () (unless parts (set! parts (form))) parts) env)))
        ((define-syntax) (evaluated-macro (car form) (cadr form) env expand))
        (else (apply define-by task form env (vector->list expand)))))

    (define (define-by keyword form env expand bind scan)
      (define (bind-all entries) (for-each (lambda (entry) (bind (car entry) (cdr entry))) entries))
      (case keyword
        ((define-property) (define-property! form env (lambda (code) (run-early code env expand))))
        ((import) (for-each (lambda (set) (bind-all (imported-by set form env))) (operands-of form 1 #f)))
        (else (let-values (((name ids forms) (module-parts form)))
                (let ((scope (make-module-scope env)))
                  ;; Its definitions see one another, so none of them may run before the last is found.
                  (announce-transformer)
                  (parameterize ((before-transformer #f)) (scan forms scope))
                  (let ((exports (module-exports ids scope form)))
                    (if name (bind name (module-meaning name exports)) (bind-all exports))))))))

    (define (announce-transformer) (when (before-transformer) ((before-transformer))))

    (define (run-early code env expand)
      (announce-transformer)
      (parameterize ((before-transformer #f)) (run (expand code (make-transformer-scope env)) #f)))

    (define (evaluated-macro keyword spec env expand)
      (let ((transformer (run-early spec env expand)))
        (macro-of (lambda () (cons transformer (template-identifier keyword (make-transformer-scope env))))
                  (or (transformer-kind transformer)
                      (bad-syntax '(define-syntax) "a macro must be a syntax-rules form or a procedure, but this is"
                                  transformer)))))

    ;; (parts) gives a pair of the transformer and the keyword of its definition. Given #f for a form, the macro gives
    ;; that transformer.
    (define (macro-of parts kind)
      (make-macro (lambda (form env)
                    (announce-transformer)
                    (charge! 10 form)
                    (let ((transformer (car (parts))) (keyword (cdr (parts))))
                      (if form
                          (transform (lambda (use) (apply-transformer transformer use keyword (looker env))) form env)
                          transformer)))
                  kind))

    (define (looker env)
      (lambda (id key)
        (if key
            (look-up (looked-up-form id) (looked-up-form key) env)
            (let ((meaning (lookup (looked-up-form id) env)))
              (and (macro? meaning) (eq? (macro-kind meaning) 'value) ((macro-transformer meaning) #f env))))))))
