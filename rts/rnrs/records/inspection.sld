;; Looking into records and their types, R6RS libraries 6.4.
(define-library (rnrs records inspection)
  (import (schwa primitives) (schwa internal core) (only (schwa internal vectors) list->vector)
          (schwa internal records types)
          (only (schwa internal records procedures) check-record-type check-field-index))
  (export record? record-rtd record-type-name record-type-parent record-type-uid record-type-generative?
          record-type-sealed? record-type-opaque? record-type-field-names record-field-mutable?)
  (begin
    (define (record? x) (and (%record? x) (not (type-opaque? (%record-type-of x)))))

    (define (record-rtd record)
      (check (record? record) 'record-rtd "a record whose type is not opaque" record)
      (%record-type-of record))

    (define-syntax define-on-types
      (syntax-rules ()
        ((_ type (name result) ...)
         (begin (define (name type) (check-record-type 'name type) result) ...))))

    (define-on-types type
      (record-type-name (%record-type-name type))
      (record-type-parent (type-parent type))
      (record-type-uid (type-uid type))
      (record-type-generative? (not (type-uid type)))
      (record-type-sealed? (type-sealed? type))
      (record-type-opaque? (type-opaque? type))
      (record-type-field-names (list->vector (field-names (type-fields type)))))

    (define (record-field-mutable? type index)
      (check-field-index 'record-field-mutable? type index)
      (field-mutable? type index))))
