;; Hashtables, R6RS libraries 13. They are the tables of SRFIs 69 and 125.
(define-library (rnrs hashtables)
  (import (schwa primitives) (schwa internal core) (schwa internal table) (schwa internal hash-tables keys)
          (only (schwa internal hash-tables common) checked-locate contains? update!)
          (only (schwa internal comparators type) equality) (only (schwa internal hashes) hash-equal)
          (only (schwa internal vectors walks) list->fresh-vector)
          (only (schwa internal hash-functions) string-hash string-ci-hash symbol-hash))
  (export equal-hash hashtable-clear! hashtable-contains? hashtable-copy hashtable-delete! hashtable-entries
          hashtable-equivalence-function hashtable-hash-function hashtable-keys hashtable-mutable?
          hashtable-ref hashtable-set! hashtable-size hashtable-update! hashtable? make-eq-hashtable
          make-eqv-hashtable make-hashtable string-ci-hash string-hash symbol-hash)
  (begin
    ;; A table grows as it must, so a capacity is only checked.
    (define-syntax check-capacity
      (syntax-rules ()
        ((_ who k) (check (and (or (%fixnum? k) (%bignum? k)) (>= k 0)) who "a capacity" k))))

    (define-syntax define-constructor
      (syntax-rules ()
        ((_ (name parameter ...) same? hash)
         (define name
           (%inline
            (case-lambda
              ((parameter ...) (check-procedure 'name same? parameter ...) (new-hash-table 'name same? hash))
              ((parameter ... capacity) (check-capacity 'name capacity) (name parameter ...))))))))

    (define-constructor (make-eq-hashtable) eq? #f)
    (define-constructor (make-eqv-hashtable) eqv? #f)
    (define-constructor (make-hashtable hash same?) same? hash)

    (define-inline (hashtable? x) (table? x))

    (define-syntax check-mutable
      (syntax-rules ()
        ((_ who table)
         (begin (check-table who table)
                (check (not (frozen-table? table)) who "a mutable hash table" table)))))

    (define-inline (hashtable-size table)
      (check-table 'hashtable-size table)
      (table-count table))

    (define (hashtable-ref table key default)
      (check-table 'hashtable-ref table)
      (let ((place (locate 'hashtable-ref table key)))
        (if (found? place) (entry-value table place) default)))

    (define-inline (hashtable-contains? table key) (contains? 'hashtable-contains? table key))

    (define (hashtable-set! table key value)
      (check-mutable 'hashtable-set! table)
      (store! 'hashtable-set! table key value)
      (%unspecified))

    (define (hashtable-delete! table key)
      (check-mutable 'hashtable-delete! table)
      (let ((place (checked-locate 'hashtable-delete! table key)))
        (when (found? place) (remove-entry! table place))
        (%unspecified)))

    (define-inline (hashtable-update! table key updater default)
      (check-mutable 'hashtable-update! table)
      (update! 'hashtable-update! table key updater (value) value default))

    (define hashtable-copy
      (%inline
       (case-lambda
         ((table) (hashtable-copy table #f))
         ((table mutable?)
          (check-table 'hashtable-copy table)
          (if mutable? (copy-table table) (frozen-copy table))))))

    (define-optional (hashtable-clear! table #((capacity 0)))
      (check-mutable 'hashtable-clear! table)
      (check-capacity 'hashtable-clear! capacity)
      (clear-table! table))

    ;; In the order in which the keys were added.
    (define-syntax listing
      (syntax-rules ()
        ((_ who table (key value) item)
         (list->fresh-vector who (fold-entries-backward table (key value) (items '()) (%cons item items))))))

    (define (hashtable-keys table)
      (check-table 'hashtable-keys table)
      (listing 'hashtable-keys table (key value) key))

    (define (hashtable-entries table)
      (check-table 'hashtable-entries table)
      (values (hashtable-keys table) (listing 'hashtable-entries table (key value) value)))

    (define (hashtable-equivalence-function table)
      (check-table 'hashtable-equivalence-function table)
      (equality (table-comparator table)))

    (define (hashtable-hash-function table)
      (check-table 'hashtable-hash-function table)
      (and (not (hashes-by-identity? table)) (hash-function-of table)))

    (define (hashtable-mutable? table)
      (check-table 'hashtable-mutable? table)
      (not (frozen-table? table)))

    (define (equal-hash x) (hash-equal x))))
