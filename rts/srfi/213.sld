;; SRFI 213, identifier properties.
(define-library (srfi 213)
  (import (only (schwa primitives) define-property) (schwa internal macros transformers))
  (export define-property capture-lookup))
