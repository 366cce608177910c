;; Mutable pairs, R6RS libraries 17.
(define-library (rnrs mutable-pairs)
  (import (scheme base))
  (export set-car! set-cdr!))
