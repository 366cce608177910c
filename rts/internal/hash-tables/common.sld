;; The procedures on hash tables that SRFIs 69 and 125 share. Each accepts what either allows.
(define-library (schwa internal hash-tables common)
  (import (schwa primitives) (schwa internal core) (only (schwa internal equal) equal?)
          (only (schwa internal sequences) walk-list) (schwa internal table) (schwa internal comparators type)
          (schwa internal hash-tables keys))
  (export make-hash-table alist->hash-table hash-table? hash-table-equivalence-function
          hash-table-hash-function hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default hash-table-size hash-table-keys
          hash-table-values hash-table-walk hash-table-fold hash-table->alist hash-table-copy
          checked-locate contains? adjoin! store-all! for-each-entry first-option update!)
  (begin
    ;;; Constructors. Of the arguments after the first, only a hash function means anything.

    (define-inline (first-option options) (and (%pair? options) (%car options)))

    (define make-hash-table
      (%inline
       (case-lambda
         (() (new-hash-table 'make-hash-table equal? #f))
         ((spec) (new-hash-table 'make-hash-table spec #f))
         ((spec option . ignored) (new-hash-table 'make-hash-table spec option)))))

    (define alist->hash-table
      (%inline
       (case-lambda
         ((alist) (adjoin-alist! (new-hash-table 'alist->hash-table equal? #f) alist))
         ((alist spec) (adjoin-alist! (new-hash-table 'alist->hash-table spec #f) alist))
         ((alist spec option . ignored)
          (adjoin-alist! (new-hash-table 'alist->hash-table spec option) alist)))))

    (define (adjoin! who table key value)
      (let ((place (locate who table key)))
        (unless (found? place) (insert! who table key place value))))

    (define (adjoin-alist! table alist)
      (walk-list 'alist->hash-table (rest alist) (next)
        (let ((pair (%car rest)))
          (check (%pair? pair) 'alist->hash-table "a pair of a key and a value" pair)
          (adjoin! 'alist->hash-table table (%car pair) (%cdr pair))
          (next))
        table))

    ;; Every table is mutable.
    (define-optional (hash-table-copy table #((mutable? #t)))
      (check-table 'hash-table-copy table)
      (copy-table table))

    ;;; Queries

    (define-inline (hash-table? x) (table? x))

    (define-inline (hash-table-size table)
      (check-table 'hash-table-size table)
      (table-count table))

    (define (hash-table-equivalence-function table)
      (check-table 'hash-table-equivalence-function table)
      (equality (table-comparator table)))

    (define (hash-table-hash-function table)
      (check-table 'hash-table-hash-function table)
      (hash-function-of table))

    ;;; Single keys

    (define (checked-locate who table key)
      (check-table who table)
      (locate who table key))

    (define-inline (contains? who table key) (found? (checked-locate who table key)))
    (define-inline (hash-table-exists? table key) (contains? 'hash-table-exists? table key))

    (define (hash-table-ref/default table key default)
      (check-table 'hash-table-ref/default table)
      (let ((place (locate 'hash-table-ref/default table key)))
        (if (found? place) (entry-value table place) default)))

    (define-syntax missing-key
      (syntax-rules ()
        ((_ who key) (%fail who "no value for the key:" key))))

    (define-syntax look-up
      (syntax-rules ()
        ((_ table key (value) success failure)
         (let ((place (checked-locate 'hash-table-ref table key)))
           (if (found? place) (let ((value (entry-value table place))) success) failure)))))

    (define hash-table-ref
      (%inline
       (case-lambda
         ((table key) (look-up table key (value) value (missing-key 'hash-table-ref key)))
         ((table key failure)
          (check-procedure 'hash-table-ref failure)
          (look-up table key (value) value (failure)))
         ((table key failure success)
          (check-procedure 'hash-table-ref failure success)
          (look-up table key (value) (success value) (failure))))))

    (define hash-table-set!
      (case-lambda
        ((table key value)
         (check-table 'hash-table-set! table)
         (store! 'hash-table-set! table key value))
        ((table . items)
         (check-table 'hash-table-set! table)
         (store-all! 'hash-table-set! table items))))

    (define (store-all! who table items)
      (when (%pair? items)
        (check (%pair? (%cdr items)) who "a value after the last key" (%car items))
        (store! who table (%car items) (%car (%cdr items)))
        (store-all! who table (%cdr (%cdr items)))))

    ;; Gives the number of keys that were there.
    (define hash-table-delete!
      (case-lambda
        ((table key)
         (let ((place (checked-locate 'hash-table-delete! table key)))
           (cond ((found? place) (remove-entry! table place) 1)
                 (else 0))))
        ((table . keys)
         (check-table 'hash-table-delete! table)
         (do ((keys keys (%cdr keys)) (count 0 (%fx+ count (hash-table-delete! table (%car keys)))))
             ((null? keys) count)))))

    (define-syntax update!
      (syntax-rules ()
        ((_ who table key updater (value) success failure)
         (let ((place (checked-locate who table key)))
           (check-procedure who updater)
           (let* ((stored-key (if (found? place) (entry-key table place) key))
                  (old (if (found? place) (let ((value (entry-value table place))) success) failure))
                  (new (updater old)))
             (if (found? place) (store-again! who table place stored-key new) (store! who table key new)))))))

    (define hash-table-update!
      (%inline
       (case-lambda
         ((table key updater)
          (update! 'hash-table-update! table key updater (value) value (missing-key 'hash-table-update! key)))
         ((table key updater failure)
          (check-procedure 'hash-table-update! failure)
          (update! 'hash-table-update! table key updater (value) value (failure)))
         ((table key updater failure success)
          (check-procedure 'hash-table-update! failure success)
          (update! 'hash-table-update! table key updater (value) (success value) (failure))))))

    (define-inline (hash-table-update!/default table key updater default)
      (update! 'hash-table-update!/default table key updater (value) value default))

    ;;; The whole table, always in the order in which its keys were added

    (define-syntax define-listing
      (syntax-rules ()
        ((_ name (key value) item)
         (define (name table)
           (check-table 'name table)
           (fold-entries-backward table (key value) (items '()) (%cons item items))))))

    (define-listing hash-table-keys (key value) key)
    (define-listing hash-table-values (key value) value)
    (define-listing hash-table->alist (key value) (%cons key value))

    (define-inline (for-each-entry who table visit)
      (check-table who table)
      (check-procedure who visit)
      (walk-entries table (entry key value) (next) (begin (visit key value) (next)) (%unspecified)))

    (define-inline (hash-table-walk table visit) (for-each-entry 'hash-table-walk table visit))

    (define-inline (fold-table table step seed)
      (check-table 'hash-table-fold table)
      (check-procedure 'hash-table-fold step)
      (walk-entries table (entry key value) (next (result seed)) (next (step key value result)) result))

    ;; SRFI 69 puts the table first, and SRFI 125 last.
    (define-inline (hash-table-fold a b c) (if (%procedure? a) (fold-table c a b) (fold-table a b c)))))
