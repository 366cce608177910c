;; The way in to all that `eval` needs for procedural macros. The compiler links it only if some environment
;; has a use for it, and the expander then gets it from the registry.
(define-library (schwa internal eval procedural)
  (export handle-procedural)
  (import (schwa primitives) (scheme base) (schwa internal eval bindings) (schwa internal eval nodes)
          (schwa internal eval syntax-case) (schwa internal eval syntax-objects) (schwa internal macros transformers))
  (begin
    ;; Gives the node for a core form, or for `define-syntax` the macro. The task `compiled` makes one of the
    ;; program's macros, from a thunk in place of the form and the transformer's kind in place of the environment.
    (define (handle-procedural task form env expand)
      (case task
        ((syntax-case) (syntax-case-node form env expand))
        ((syntax quasisyntax) (template-node form env expand (eq? task 'quasisyntax)))
        ((syntax-rules) (expand (rules-as-procedure form) env))
        ((compiled) (let ((parts #f)) (macro-of (lambda () (unless parts (set! parts (form))) parts) env)))
        (else (evaluated-macro (car form) (cadr form) env expand))))

    (define (announce-transformer) (when (before-transformer) ((before-transformer))))

    (define (evaluated-macro keyword spec env expand)
      (announce-transformer)
      (let ((transformer (parameterize ((before-transformer #f)) (run (expand spec (make-transformer-scope env)) #f))))
        (macro-of (lambda () (cons transformer (template-identifier keyword (make-transformer-scope env))))
                  (or (transformer-kind transformer)
                      (bad-syntax '(define-syntax) "a macro must be a syntax-rules form or a procedure, but this is"
                                  transformer)))))

    ;; (parts) gives a pair of the transformer and the keyword of its definition.
    (define (macro-of parts kind)
      (make-macro (lambda (form env)
                    (announce-transformer)
                    (charge! 10 form)
                    (let ((parts (parts)))
                      (transform (lambda (use) (apply-transformer (car parts) use (cdr parts))) form env)))
                  kind))))
