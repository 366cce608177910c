;; The errors of SRFI 180, which are error objects of a kind of their own.
(define-library (schwa internal json errors)
  (import (schwa primitives) (schwa internal core) (schwa internal control) (schwa internal conditions errors))
  (export raise-json-error json-error? json-error-reason)
  (begin
    (define (raise-json-error who message . irritants) (raise-error 'json who message irritants))

    (define (json-error? x) (and (error-record? x) (%eq? (error-kind x) 'json)))

    (define (json-error-reason x)
      (check (json-error? x) 'json-error-reason "a JSON error" x)
      (error-message x))))
