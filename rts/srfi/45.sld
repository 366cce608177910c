;; SRFI 45: primitives for iterative lazy algorithms, on the promises of R7RS.
(define-library (srfi 45)
  (import (schwa internal promises))
  (export delay (rename delay-force lazy) force eager))
