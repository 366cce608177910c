;; Control structures, R6RS libraries 5.
(define-library (rnrs control)
  (import (schwa internal syntax))
  (export case-lambda do unless when))
