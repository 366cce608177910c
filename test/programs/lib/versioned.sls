#!r6rs
;; An R6RS library that imports one of R7RS.
(library (lib versioned (1 4))
  (export (rename (inner outer) (inner other)) system unit)
  (import (for (rnrs base (6)) run expand) (only (lib names) unit-factor) (lib compat))
  (define inner (unit-factor 'km))
  (define unit))
