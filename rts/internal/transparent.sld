;; The record types that `equal?`, the hashes and the default order look into, because they are immutable data as a pair
;; or a string is. Each is tested for by name, so those that a program cannot make drop out of it.
(define-library (schwa internal transparent)
  (import (schwa primitives) (schwa internal core))
  (export ipair-type rpair-type text-type c64-type c128-type transparent? same-type? field-count)
  (begin
    ;; A record type without field names is printed without its fields.
    (define ipair-type (%make-record-type 'ipair '(icar icdr) 2))
    (define rpair-type (%make-record-type 'random-access-pair '() 3))
    (define text-type (%make-record-type 'text '(string) 1))
    (define c64-type (%make-record-type 'c64vector '(parts) 1))
    (define c128-type (%make-record-type 'c128vector '(parts) 1))

    (define-inline (transparent? x)
      (or (%record-of? x ipair-type) (%record-of? x rpair-type) (%record-of? x text-type)
          (%record-of? x c64-type) (%record-of? x c128-type)))

    (define-inline (same-type? record x) (and (%record? x) (%eq? (%record-type-of record) (%record-type-of x))))
    (define-inline (field-count record) (%record-type-count (%record-type-of record)))))
