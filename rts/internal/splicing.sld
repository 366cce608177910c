;; The `let-syntax` and `letrec-syntax` of R6RS 11.18, whose forms belong to the enclosing body.
(define-library (schwa internal splicing)
  (import (schwa primitives))
  (export (rename splicing-let-syntax let-syntax) (rename splicing-letrec-syntax letrec-syntax))
  (begin
    (define-syntax splicing-let-syntax
      (syntax-rules ()
        ((_ ((keyword:id transformer) ...) form ...)
         (%splicing-let-syntax ((keyword:id transformer) ...) form ...))))

    (define-syntax splicing-letrec-syntax
      (syntax-rules ()
        ((_ ((keyword:id transformer) ...) form ...)
         (%splicing-letrec-syntax ((keyword:id transformer) ...) form ...))))))
