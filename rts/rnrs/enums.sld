;; Enumerations, R6RS libraries 14.
(define-library (rnrs enums)
  (import (schwa internal enumerations))
  (export define-enumeration enum-set->list enum-set-complement enum-set-constructor enum-set-difference
          enum-set-indexer enum-set-intersection enum-set-member? enum-set-projection enum-set-subset?
          enum-set-union enum-set-universe enum-set=? make-enumeration))
