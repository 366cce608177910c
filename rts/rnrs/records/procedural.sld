;; The procedural layer of records, R6RS libraries 6.3.
(define-library (rnrs records procedural)
  (import (schwa primitives) (schwa internal core) (schwa internal records types)
          (schwa internal records procedures))
  (export make-record-type-descriptor record-type-descriptor? make-record-constructor-descriptor
          record-constructor record-predicate record-accessor record-mutator)
  (begin
    (define (record-type-descriptor? x) (%record-type? x))

    (define (field-specifier? x)
      (and (%pair? x) (or (%eq? (%car x) 'mutable) (%eq? (%car x) 'immutable))
           (%pair? (%cdr x)) (%symbol? (%car (%cdr x))) (null? (%cdr (%cdr x)))))

    (define (make-record-type-descriptor name parent uid sealed? opaque? specifiers)
      (let ((who 'make-record-type-descriptor))
        (check (%symbol? name) who "a symbol as the name" name)
        (check (or (not uid) (%symbol? uid)) who "a symbol or #f as the uid" uid)
        (check (%vector? specifiers) who "a vector of field specifiers" specifiers)
        (let next ((i (%vector-length specifiers)) (fields '()))
          (if (%fx= i 0)
              (extend-record-type name parent
                                  (%cons uid (%cons (and sealed? #t) (%cons (and opaque? #t) fields))))
              (let ((field (%vector-ref specifiers (%fx- i 1))))
                (check (field-specifier? field) who "(mutable name) or (immutable name)" field)
                (next (%fx- i 1) (%cons (%car (%cdr field)) (%cons (%eq? (%car field) 'mutable) fields))))))))

    (define (record-accessor type index)
      (check-field-index 'record-accessor type index)
      (field-accessor 'record-accessor type index))

    (define (record-mutator type index)
      (check-field-index 'record-mutator type index)
      (check (field-mutable? type index) 'record-mutator "the index of a mutable field" index)
      (field-mutator 'record-mutator type index))))
