;; SRFI 180: JSON.
(define-library (srfi 180)
  (import (schwa internal core) (schwa internal json errors) (schwa internal json reading) (schwa internal json writing))
  (export json-error? json-error-reason json-null? json-nesting-depth-limit json-number-of-character-limit
          json-generator json-fold json-read json-lines-read json-sequence-read json-accumulator json-write)
  (begin
    (define (json-null? x) (eq? x 'null))))
