;; The values that `define-syntax` takes, and how an expander calls one.
(define-library (schwa internal macros transformers)
  (export make-transformer make-variable-transformer transformer-kind apply-transformer)
  (import (schwa primitives) (schwa internal core) (schwa internal macros objects))
  (begin
    ;; The procedure takes a macro use, and the keyword as it is written in the macro's definition.
    (define-record-type transformer
      (make-transformer procedure kind)
      transformer?
      (procedure transformer-procedure)
      (kind own-kind))

    (define (make-variable-transformer procedure)
      (check-procedure 'make-variable-transformer procedure)
      (make-transformer (lambda (form keyword) (procedure form)) 'variable))

    ;; `variable` for one that takes a `set!` too, `plain` for any other, and #f for what is no transformer.
    (define (transformer-kind x) (if (transformer? x) (own-kind x) (and (procedure? x) 'plain)))

    (define (apply-transformer transformer form keyword)
      (if (transformer? transformer) ((transformer-procedure transformer) form keyword) (transformer form)))))
