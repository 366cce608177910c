;; How a hash table of SRFI 69 or 125 tells its keys apart. The standard equivalences have modes of their
;; own, which call no procedure of the user's and ignore any hash function that was given.
(define-library (schwa internal hash-tables keys)
  (import (schwa primitives) (schwa internal core) (schwa internal equal)
          (only (schwa internal strings) string=?) (only (schwa internal unicode) char-ci=? string-ci=?)
          (schwa internal numeric-vectors) (schwa internal transparent) (schwa internal table) (schwa internal hashes)
          (schwa internal hash-functions) (schwa internal comparators type)
          (only (schwa internal comparators default) hash-with))
  (export check-table new-hash-table hash-function-of hashes-by-identity? locate found? insert! store!
          store-again!)
  (begin
    ;; `eq?` tables have the first mode too, because whether two equal numbers are `eq?` is left open.
    (define eqv-mode 0)
    (define equal-mode 1)
    (define string-mode 2)
    (define custom-mode 3)

    (define-syntax check-table
      (syntax-rules ()
        ((_ who x ...) (begin (check (table? x) who "a hash table" x) ...))))

    ;;; Making tables. These are inlined so that a program links only the kinds of table that it makes.

    (define-inline (mode-for same?)
      (cond ((or (%eq? same? eq?) (%eq? same? eqv?)) eqv-mode)
            ((%eq? same? equal?) equal-mode)
            ((%eq? same? string=?) string-mode)
            (else custom-mode)))

    (define-inline (hash-for same?)
      (cond ((%eq? same? string-ci=?) string-ci-hash)
            ((%eq? same? char-ci=?) char-ci-hash)
            (else hash)))

    ;; `spec` is a comparator or an equivalence. `option` is the argument after it, or #f.
    (define-inline (new-hash-table who spec option)
      (cond ((%procedure? spec)
             (let* ((mode (mode-for spec))
                    (hash (if (%procedure? option) option (and (%fx= mode custom-mode) (hash-for spec)))))
               (make-table mode (new-comparator any-object? spec #f hash))))
            (else
             (check (comparator? spec) who "a comparator or an equality predicate" spec)
             (let ((mode (mode-for (equality spec))))
               (when (%fx= mode custom-mode) (hasher-of who spec))
               (make-table mode spec)))))

    (define (hashes-by-identity? table)
      (and (%fx= (table-mode table) eqv-mode) (not (hasher (table-comparator table)))))

    (define (hash-function-of table)
      (or (hasher (table-comparator table))
          (cond ((%fx= (table-mode table) eqv-mode) hash-by-identity)
                ((%fx= (table-mode table) string-mode) string-hash)
                (else hash))))

    ;;; Finding keys. A place is an entry or, for a key that is absent, the complement of its hash.

    (define-inline (found? place) (%fx>= place 0))

    (define-inline (has-contents? x)
      (and (not (%symbol? x))
           (or (%pair? x) (%string? x) (%vector? x) (%boxed-number? x) (numeric-vector-kind x) (transparent? x))))

    (define-inline (by-identity? table key)
      (let ((mode (table-mode table)))
        (cond ((%fixnum? key) (%fx<= mode equal-mode))
              ((%fx= mode eqv-mode) (not (%boxed-number? key)))
              (else (and (%fx= mode equal-mode) (not (has-contents? key)))))))

    (define-syntax search
      (syntax-rules ()
        ((_ table raw-hash (other) same?)
         (let ((hash (spread raw-hash)))
           (or (search-chain table hash (entry other other-hash) (and (%eq? other-hash hash) same?))
               (%fxnot hash))))))

    (define (locate-by-contents who table key)
      (let ((mode (table-mode table)))
        (cond ((%fx= mode eqv-mode) (search table (hash-eqv key) (other) (eqv? key other)))
              ((%fx= mode custom-mode) (locate-custom who table key))
              ((%string? key)
               (search table (hash-string key) (other) (and (%string? other) (same-characters? key other))))
              (else
               (check (%fx= mode equal-mode) who "a string as the key" key)
               (search table (hash-equal key) (other) (equal? key other))))))

    (define (locate-custom who table key)
      (let* ((comparator (table-comparator table))
             (same? (equality comparator))
             (hash (spread (hash-with who (hasher comparator) key))))
        (or (search-chain table hash (entry other other-hash)
                          (and (%eq? other-hash hash)
                               (or (%eq? key other) (same? key other))
                               (or (entry-holds? table entry other)
                                   (%fail who "the equality predicate changed the table"))))
            (%fxnot hash))))

    (define-inline (locate who table key)
      (if (by-identity? table key)
          (or (identical-entry table key) -1)
          (locate-by-contents who table key)))

    ;;; Storing

    ;; Adds a key that `locate` did not find.
    (define (insert! who table key place value)
      (let ((valid? (type-test (table-comparator table))))
        (check (or (%eq? valid? any-object?) (valid? key)) who "a key that passes the type test" key))
      (if (by-identity? table key)
          (add-identical! table key value)
          (add-hashed! table key (%fxnot place) value)))

    (define (store! who table key value)
      (let ((place (locate who table key)))
        (if (found? place) (set-entry-value! table place value) (insert! who table key place value))))

    ;; Stores under the key that an entry had before a procedure of the user's was called.
    (define-inline (store-again! who table entry key value)
      (if (entry-holds? table entry key) (set-entry-value! table entry value) (store! who table key value)))))
