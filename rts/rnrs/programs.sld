;; The command line and exit, R6RS libraries 10.
(define-library (rnrs programs)
  (import (scheme process-context))
  (export command-line exit))
