;; SRFI 125: intermediate hash tables.
(define-library (srfi 125)
  (import (schwa primitives) (schwa internal core)
          (only (schwa internal lists) reverse) (schwa internal table)
          (schwa internal hash-functions) (schwa internal comparators type) (schwa internal hash-tables keys)
          (schwa internal hash-tables common))
  (export make-hash-table hash-table hash-table-unfold alist->hash-table hash-table? hash-table-contains?
          hash-table-exists? hash-table-empty? hash-table=? hash-table-mutable? hash-table-ref
          hash-table-ref/default hash-table-set! hash-table-delete! hash-table-intern! hash-table-update!
          hash-table-update!/default hash-table-pop! hash-table-clear! hash-table-size hash-table-keys
          hash-table-values hash-table-entries hash-table-find hash-table-count hash-table-map
          hash-table-for-each hash-table-walk hash-table-map! hash-table-map->list hash-table-fold
          hash-table-prune! hash-table-copy hash-table-empty-copy hash-table->alist hash-table-union!
          hash-table-merge! hash-table-intersection! hash-table-difference! hash-table-xor! hash string-hash
          string-ci-hash hash-by-identity hash-table-equivalence-function hash-table-hash-function)
  (begin
    ;;; Constructors

    (define-inline (hash-table comparator . items)
      (let ((table (new-hash-table 'hash-table comparator #f)))
        (store-all! 'hash-table table items)
        table))

    (define-inline (hash-table-unfold stop? mapper successor seed comparator . options)
      (check-procedure 'hash-table-unfold stop? mapper successor)
      (let ((table (new-hash-table 'hash-table-unfold comparator (first-option options))))
        (do ((seed seed (successor seed))) ((stop? seed) table)
          (let-values (((key value) (mapper seed)))
            (store! 'hash-table-unfold table key value)))))

    (define (hash-table-empty-copy table)
      (check-table 'hash-table-empty-copy table)
      (make-table (table-mode table) (table-comparator table)))

    ;;; Predicates

    (define-inline (hash-table-contains? table key) (contains? 'hash-table-contains? table key))

    (define (hash-table-empty? table)
      (check-table 'hash-table-empty? table)
      (%fx= (table-count table) 0))

    (define (hash-table-mutable? table)
      (check-table 'hash-table-mutable? table)
      #t)

    (define (hash-table=? comparator table other)
      (check-comparator 'hash-table=? comparator)
      (check-table 'hash-table=? table other)
      (and (%fx= (table-count table) (table-count other))
           (walk-entries table (entry key value) (next)
             (let ((place (locate 'hash-table=? other key)))
               (and (found? place) ((equality comparator) value (entry-value other place)) (next)))
             #t)))

    ;;; Mutators

    (define-inline (hash-table-intern! table key failure)
      (check-procedure 'hash-table-intern! failure)
      (let ((place (checked-locate 'hash-table-intern! table key)))
        (if (found? place)
            (entry-value table place)
            (let ((value (failure)))
              (store! 'hash-table-intern! table key value)
              value))))

    ;; Takes the newest association.
    (define (hash-table-pop! table)
      (check (and (table? table) (%fx> (table-count table) 0)) 'hash-table-pop! "a hash table with a key"
             table)
      (let* ((entry (last-entry table)) (key (entry-key table entry)) (value (entry-value table entry)))
        (remove-entry! table entry)
        (values key value)))

    (define (hash-table-clear! table)
      (check-table 'hash-table-clear! table)
      (clear-table! table))

    ;;; The whole table

    (define (hash-table-entries table)
      (check-table 'hash-table-entries table)
      (values (hash-table-keys table) (hash-table-values table)))

    (define (hash-table-find match table failure)
      (check-procedure 'hash-table-find match failure)
      (check-table 'hash-table-find table)
      (walk-entries table (entry key value) (next) (or (match key value) (next)) (failure)))

    (define (hash-table-count counts? table)
      (check-procedure 'hash-table-count counts?)
      (check-table 'hash-table-count table)
      (walk-entries table (entry key value) (next (count 0))
        (next (if (counts? key value) (%fx+ count 1) count))
        count))

    ;; The table may come first too, as it does for `hash-table-walk`.
    (define-inline (hash-table-for-each a b)
      (if (table? a) (for-each-entry 'hash-table-for-each a b) (for-each-entry 'hash-table-for-each b a)))

    ;; Without a comparator, the new table has that of the old.
    (define hash-table-map
      (case-lambda
        ((f table)
         (check-table 'hash-table-map table)
         (map-into! (hash-table-empty-copy table) f table))
        ((f comparator table)
         (check-comparator 'hash-table-map comparator)
         (map-into! (new-hash-table 'hash-table-map comparator #f) f table))))

    (define (map-into! result f table)
      (check-procedure 'hash-table-map f)
      (for-each-entry 'hash-table-map table
        (lambda (key value) (store! 'hash-table-map result key (f value))))
      result)

    (define (hash-table-map! f table)
      (check-procedure 'hash-table-map! f)
      (check-table 'hash-table-map! table)
      (walk-entries table (entry key value) (next)
        (begin (store-again! 'hash-table-map! table entry key (f key value)) (next))
        (%unspecified)))

    (define (hash-table-map->list f table)
      (check-procedure 'hash-table-map->list f)
      (check-table 'hash-table-map->list table)
      (walk-entries table (entry key value) (next (items '()))
        (next (%cons (f key value) items))
        (reverse items)))

    (define (prune! table remove?)
      (walk-entries table (entry key value) (next)
        (begin (when (and (remove? key value) (entry-holds? table entry key)) (remove-entry! table entry))
               (next))
        (%unspecified)))

    (define (hash-table-prune! remove? table)
      (check-procedure 'hash-table-prune! remove?)
      (check-table 'hash-table-prune! table)
      (prune! table remove?))

    ;;; Tables as sets

    (define-syntax define-set-operation
      (syntax-rules ()
        ((_ (name table other) (who) change)
         (define (name table other)
           (check-table 'name table other)
           (let ((who 'name)) change)
           table))))

    (define (unite! who table other)
      (for-each-entry who other (lambda (key value) (adjoin! who table key value))))

    (define-set-operation (hash-table-union! table other) (who) (unite! who table other))
    (define-set-operation (hash-table-merge! table other) (who) (unite! who table other))

    (define-set-operation (hash-table-intersection! table other) (who)
      (prune! table (lambda (key value) (not (contains? who other key)))))

    ;; Walks the smaller table, if the two agree on which keys are the same.
    (define-set-operation (hash-table-difference! table other) (who)
      (if (and (%fx< (table-count other) (table-count table))
               (%eq? (equality (table-comparator table)) (equality (table-comparator other))))
          (for-each-entry who other (lambda (key value) (hash-table-delete! table key)))
          (prune! table (lambda (key value) (contains? who other key)))))

    (define-set-operation (hash-table-xor! table other) (who)
      (for-each-entry who other
        (lambda (key value)
          (let ((place (locate who table key)))
            (if (found? place) (remove-entry! table place) (insert! who table key place value))))))))
