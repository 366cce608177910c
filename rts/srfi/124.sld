;; SRFI 124: ephemerons. wat/ephemerons.wat has the collector's part.
(define-library (srfi 124)
  (import (schwa primitives) (schwa internal core) (schwa internal signatures))
  (export ephemeron? make-ephemeron ephemeron-broken? ephemeron-key ephemeron-datum reference-barrier)
  (begin
    (define-record-type ephemeron (wrap cell) ephemeron? (cell cell-of))

    (define-expectation an-ephemeron ephemeron? "an ephemeron")

    (define (make-ephemeron key datum) (wrap (%make-ephemeron key datum)))

    (define-checked (ephemeron-broken? (e an-ephemeron)) (%ephemeron-broken? (cell-of e)))
    (define-checked (ephemeron-key (e an-ephemeron)) (%ephemeron-key (cell-of e)))
    (define-checked (ephemeron-datum (e an-ephemeron)) (%ephemeron-datum (cell-of e)))

    (define (reference-barrier key) (%keep-alive key))))
