;; The record types that `equal?`, the hashes and the default order look into, because they are immutable data as a pair
;; or a string is. The test for one is gone from a program that makes none.
(define-library (schwa internal transparent)
  (import (schwa primitives) (schwa internal core))
  (export ipair-type rpair-type text-type c64-type c128-type transparent? same-type? field-count)
  (begin
    ;; To R6RS they are sealed and opaque. One without field names is printed without its fields.
    (define ipair-type (%extensible-type 'ipair '(icar icdr) 2 #f '(#f #t #t) #f))
    (define rpair-type (%extensible-type 'random-access-pair '() 3 #f '(#f #t #t) #f))
    (define text-type (%extensible-type 'text '(string) 1 #f '(#f #t #t) #f))
    (define c64-type (%extensible-type 'c64vector '(parts) 1 #f '(#f #t #t) #f))
    (define c128-type (%extensible-type 'c128vector '(parts) 1 #f '(#f #t #t) #f))

    (define-inline (transparent? x)
      (or (%record-of? x ipair-type) (%record-of? x rpair-type) (%record-of? x text-type)
          (%record-of? x c64-type) (%record-of? x c128-type)))

    (define-inline (same-type? record x) (and (%record? x) (%eq? (%record-type-of record) (%record-type-of x))))
    (define-inline (field-count record) (%record-type-count (%record-type-of record)))))
