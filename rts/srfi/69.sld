;; SRFI 69: basic hash tables.
(define-library (srfi 69)
  (import (schwa internal core) (schwa internal hash-functions) (schwa internal hash-tables keys)
          (schwa internal hash-tables common))
  (export make-hash-table hash-table? alist->hash-table hash-table-equivalence-function
          hash-table-hash-function hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default hash-table-size hash-table-keys
          hash-table-values hash-table-walk hash-table-fold hash-table->alist hash-table-copy
          hash-table-merge! hash string-hash string-ci-hash hash-by-identity)
  (begin
    ;; The second table's values win, where in SRFI 125 the first's do.
    (define (hash-table-merge! table other)
      (check-table 'hash-table-merge! table)
      (for-each-entry 'hash-table-merge! other
        (lambda (key value) (store! 'hash-table-merge! table key value)))
      table)))
