;; What R5RS has and the rest of R6RS lacks, R6RS libraries 19.
(define-library (rnrs r5rs)
  (import (scheme r5rs))
  (export delay exact->inexact force inexact->exact modulo null-environment quotient remainder
          scheme-report-environment))
