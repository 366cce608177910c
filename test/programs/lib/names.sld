;; Helpers for transformers, with state, a record type and templates of their own.
(define-library (lib names)
  (import (scheme base) (schwa syntax))
  (export join-names make-field field-name field-default bind-x refer-to-x refer-to-secret unit-factor with-secret
          renamed-secret)
  (begin
    (define-record-type field (make-field name default) field? (name field-name) (default field-default))

    (define (join-names context . parts)
      (define (text part) (if (string? part) part (symbol->string (syntax->datum part))))
      (datum->syntax context (string->symbol (apply string-append (map text parts)))))

    (define (bind-x value body) #`(let ((x #,value)) #,body))
    (define (refer-to-x) #'x)

    (define secret 'the-librarys)
    (define (refer-to-secret) #'secret)

    (define units '())
    (define (unit-factor name) (cdr (assq name units)))
    (set! units (list (cons 'km 1000) (cons 'mile 1609344/1000)))

    (define-syntax with-secret
      (lambda (form) (syntax-case form () ((_ e) #'(let ((t secret)) (list t e))))))

    (define-syntax renamed-secret
      (er-macro-transformer (lambda (form rename compare) (rename (string->symbol "secret")))))))
