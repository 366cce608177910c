;; Sorting, R6RS libraries 4.
(define-library (rnrs sorting)
  (import (srfi 132))
  (export list-sort vector-sort vector-sort!))
