;; Exceptions, R6RS libraries 7.1.
(define-library (rnrs exceptions)
  (import (schwa internal syntax) (schwa internal exceptions))
  (export => else guard raise raise-continuable with-exception-handler))
