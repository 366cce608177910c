;; Mutable strings, R6RS libraries 18.
(define-library (rnrs mutable-strings)
  (import (scheme base))
  (export string-fill! string-set!))
