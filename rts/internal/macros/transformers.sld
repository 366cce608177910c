;; The values that `define-syntax` takes, and how an expander calls one.
(define-library (schwa internal macros transformers)
  (export make-transformer make-variable-transformer make-compile-time-value capture-lookup
          transformer-kind apply-transformer)
  (import (schwa primitives) (schwa internal core) (only (schwa internal macros operations) no-clause-matches)
          (rename (only (schwa internal macros objects) syntax-identifier?) (syntax-identifier? identifier?)))
  (begin
    ;; The procedure takes a macro use, and the keyword as it is written in the macro's definition. One of the kind
    ;; `value` is no macro, and has in its place what other transformers can look up.
    (define-record-type transformer
      (make-transformer procedure kind)
      transformer?
      (procedure transformer-procedure)
      (kind own-kind))

    (define (make-variable-transformer procedure)
      (check-procedure 'make-variable-transformer procedure)
      (make-transformer (lambda (form keyword) (procedure form)) 'variable))

    (define (make-compile-time-value value) (make-transformer value 'value))

    ;; A transformer asks to look things up by giving a procedure in place of its output.
    (define (capture-lookup procedure)
      (check-procedure 'capture-lookup procedure)
      procedure)

    ;; `variable` for one that takes a `set!` too, `value`, `plain` for any other, and #f for what is no transformer.
    (define (transformer-kind x) (if (transformer? x) (own-kind x) (and (procedure? x) 'plain)))

    ;; (find id key) gives an identifier's property, or without a key the transformer of its compile-time value.
    (define (apply-transformer transformer form keyword find)
      (define-optional (lookup id #((key #f)))
        (check (identifier? id) 'lookup "an identifier" id)
        (check (or (not key) (identifier? key)) 'lookup "an identifier" key)
        (let ((found (find id key)))
          (if (and found (not key)) (transformer-procedure found) found)))
      (let finish ((output (cond ((not (transformer? transformer)) (transformer form))
                                 ((eq? (own-kind transformer) 'value) (no-clause-matches form))
                                 (else ((transformer-procedure transformer) form keyword)))))
        (if (and (procedure? output) (or (procedure? transformer) (eq? (own-kind transformer) 'variable)))
            (finish (output lookup))
            output)))))
