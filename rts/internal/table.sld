;; The storage under every hash table. Nothing here checks its arguments.
;;
;; Entries lie in one vector in the order of their insertion, and each bucket chains its entries from the
;; newest to the oldest. An entry is filed under a hash that never changes, or else under its key's address,
;; and then the table must catch up with the collector before it looks for an address. The keys that a minor
;; collection moves are in a suffix of the vector and at the front of their chains, so catching up costs only
;; as much as what was added since the last time.
;;
;; A key that is a weak box is filed under the address of its content, and leaves when that is collected.
(define-library (schwa internal table)
  (import (schwa primitives) (schwa internal core))
  (export make-table table? table-count table-mode table-comparator copy-table clear-table!
          frozen-table? frozen-copy
          spread search-chain identical-entry weak-entry last-entry walk-entries fold-entries-backward
          entry-key entry-value set-entry-value! entry-holds? add-identical! add-hashed! remove-entry!)
  (begin
    ;; A record type without field names is printed without its fields.
    (define table-type (%make-record-type 'hash-table '() 9))

    (define-inline (table? x) (%record-of? x table-type))

    (define-syntax define-field
      (syntax-rules ()
        ((_ index getter) (define-inline (getter table) (%field-ref table index table-type)))
        ((_ index getter setter)
         (begin (define-field index getter)
                (define-inline (setter table x) (%field-set! table index table-type x))))))

    (define-field 0 buckets set-buckets!)       ; the newest entry of each chain, or #f
    (define-field 1 entries set-entries!)
    (define-field 2 end set-end!)               ; just past the last entry that is not vacant
    (define-field 3 table-count set-count!)
    (define-field 4 settled set-settled!)       ; no entry before this one is filed under a young address
    (define-field 5 collections set-collections!) ; the collector's counters when the table last caught up
    (define-field 6 major-collections set-major-collections!)
    (define-field 7 table-mode)                 ; these two belong to (schwa internal hash-tables keys)
    (define-field 8 table-comparator)

    ;; An entry is the index of the first of four slots: its key, its value, the next entry in its chain,
    ;; and its hash, which is negative if it came from an address.
    (define entry-size 4)
    (define-inline (value-slot entry) (%fx+ entry 1))
    (define-inline (next-slot entry) (%fx+ entry 2))
    (define-inline (hash-slot entry) (%fx+ entry 3))

    ;; The key of a removed entry, which is in no chain but keeps its place until the table is rebuilt.
    (define vacant (%make-record-type 'vacant '() 0))

    ;; Vacant entries that lie together form a gap, which a walk crosses in one step. The value of a gap's
    ;; first entry is the gap's size in slots, and that of its last, if it has several, is the negative. A
    ;; walk that removes entries can find itself inside a gap, where a positive value is still a safe step.
    (define-inline (step-forward mark) (if (%fx> mark 0) mark entry-size))
    (define-inline (gap-size mark) (if (%fx> mark 0) mark (%fx- 0 mark)))

    (define-inline (entry-key table entry) (%vector-ref (entries table) entry))
    (define-inline (entry-value table entry) (%vector-ref (entries table) (value-slot entry)))
    (define-inline (set-entry-value! table entry x) (%vector-set! (entries table) (value-slot entry) x))

    ;; Whether an entry is still good, after code has run that may have changed the table.
    (define-inline (entry-holds? table entry key)
      (and (%fx< entry (end table)) (%eq? (entry-key table entry) key)))

    (define least-capacity 8)

    (define (make-slots count) (allocate 'hash-table (%make-vector count #f)))

    (define (make-table mode comparator)
      (%record table-type (make-slots least-capacity) (make-slots (%fx* least-capacity entry-size)) 0 0 0
               (%collections) (%major-collections) mode comparator))

    (define (copy-slots slots)
      (let ((copy (make-slots (%vector-length slots))))
        (%vector-copy! copy 0 slots 0 (%vector-length slots))
        copy))

    ;; A table that is mostly room is copied entry by entry, so that the time depends on its count alone.
    (define (copy-table table)
      (if (%fx< (%fx* (table-count table) 8) (%vector-length (buckets table)))
          (let ((copy (make-table (table-mode table) (table-comparator table))))
            (walk-entries table (entry key value) (next)
              (begin (add-hashed! copy key (%vector-ref (entries table) (hash-slot entry)) value) (next))
              copy))
          (%record table-type (copy-slots (buckets table)) (copy-slots (entries table)) (end table)
                   (table-count table) (settled table) (collections table) (major-collections table)
                   (table-mode table) (table-comparator table))))

    ;; An immutable table of R6RS. The test for one is gone from a program that makes none.
    (define frozen-type (%extensible-type 'hash-table '() 9 table-type '(#f #t #t) #f))

    (define-inline (frozen-table? table) (%record-of? table frozen-type))

    (define (frozen-copy table)
      (let ((copy (copy-table table)))
        (%record frozen-type (buckets copy) (entries copy) (end copy) (table-count copy) (settled copy)
                 (collections copy) (major-collections copy) (table-mode copy) (table-comparator copy))))

    (define (clear-table! table)
      (let ((empty (make-table (table-mode table) (table-comparator table))))
        (set-buckets! table (buckets empty))
        (set-entries! table (entries empty))
        (set-end! table 0)
        (set-count! table 0)
        (set-settled! table 0)))

    ;;; Visiting the entries

    ;; The newest entry of a table that is not empty and has no weak keys.
    (define-inline (last-entry table) (%fx- (end table) entry-size))

    ;; Runs `step` on each entry from the oldest on, and then `finish`. In `step`, (next value ...) goes on
    ;; with new values for the variables. It may change the table: the walk stays in bounds, and ends.
    (define-syntax walk-entries
      (syntax-rules ()
        ((_ table (entry key value) (next (variable init) ...) step finish)
         (let ((limit (end table)))
           (let loop ((entry 0) (variable init) ...)
             (if (and (%fx< entry limit) (%fx< entry (end table)))
                 (let ((key (entry-key table entry))
                       (value (entry-value table entry))
                       (next (lambda (variable ...) (loop (%fx+ entry entry-size) variable ...))))
                   (if (%eq? key vacant) (loop (%fx+ entry (step-forward value)) variable ...) step))
                 finish))))))

    ;; From the newest entry to the oldest. `step` must not change the table.
    (define-syntax fold-entries-backward
      (syntax-rules ()
        ((_ table (key value) (result init) step)
         (let loop ((entry (last-entry table)) (result init))
           (if (%fx< entry 0)
               result
               (let ((key (entry-key table entry)) (value (entry-value table entry)))
                 (if (%eq? key vacant)
                     (loop (%fx- entry (gap-size value)) result)
                     (loop (%fx- entry entry-size) step))))))))

    ;;; Hashes and chains

    ;; Makes a hash of any fixnum. A run of 32 neighbors gets neighboring buckets, which spares the cache.
    (define-inline (spread n) (%fx+ (%scramble (%fxshr n 5)) (%fxand n 31)))

    (define-inline (bucket-for hash buckets) (%fxand hash (%fx- (%vector-length buckets) 1)))
    (define-inline (address-hash x) (%fxnot (spread (%address-hash x))))

    ;; The first entry in the chain for `hash` that passes the test, or #f. The test sees the entry, its
    ;; key and its hash. If it changes the table, the search goes astray but stays in bounds.
    (define-syntax search-chain
      (syntax-rules ()
        ((_ table hash (entry key key-hash) test)
         (let ((heads (buckets table)) (slots (entries table)))
           (let next ((entry (%vector-ref heads (bucket-for hash heads))))
             (and entry
                  (if (let ((key (%vector-ref slots entry)) (key-hash (%vector-ref slots (hash-slot entry))))
                        test)
                      entry
                      (next (%vector-ref slots (next-slot entry))))))))))

    ;; Empties an entry, and joins it to the gaps on either side. Gives the start of the whole gap.
    (define-inline (vacate! table entry)
      (let ((slots (entries table)))
        (define-inline (gap-at neighbor)
          (if (and (%index? neighbor (end table)) (%eq? (%vector-ref slots neighbor) vacant))
              (gap-size (%vector-ref slots (value-slot neighbor)))
              0))
        (let* ((first (%fx- entry (gap-at (%fx- entry entry-size))))
               (last (%fx+ entry (gap-at (%fx+ entry entry-size))))
               (size (%fx+ (%fx- last first) entry-size)))
          (%vector-set! slots entry vacant)
          (%vector-set! slots (hash-slot entry) #f)
          (%vector-set! slots (value-slot entry) entry-size)
          (%vector-set! slots (value-slot last) (%fx- 0 size))
          (%vector-set! slots (value-slot first) size)
          (set-count! table (%fx- (table-count table) 1))
          first)))

    ;; Puts an entry, which must be newer than all that are filed, at the front of its chain. `old-hash` is
    ;; what its hash slot held, and so #f if it is vacant.
    (define (file! table entry old-hash)
      (let* ((heads (buckets table))
             (slots (entries table))
             (key (%vector-ref slots entry))
             (object (if (%weak-box? key) (%weak-box-ref key) key))
             (by-address (and old-hash (%fx< old-hash 0)))
             ;; No collection can come between these two.
             (young (and by-address (%young? object)))
             (hash (if by-address (address-hash object) old-hash)))
        (cond ((and (%weak-box? key) (not object)) (vacate! table entry))
              (hash
               (let ((bucket (bucket-for hash heads)))
                 (%vector-set! slots (next-slot entry) (%vector-ref heads bucket))
                 (%vector-set! slots (hash-slot entry) hash)
                 (%vector-set! heads bucket entry))))
        (when (and (not young) (%fx= entry (settled table))) (set-settled! table (%fx+ entry entry-size)))))

    ;;; Keeping up with the collector

    ;; Files again each key that may have moved. The counters are noted first, so that a collection in the
    ;; middle leaves the table marked as behind.
    (define (catch-up! table)
      (let ((from (if (%fx= (%major-collections) (major-collections table)) (settled table) 0))
            (heads (buckets table))
            (slots (entries table)))
        (set-collections! table (%collections))
        (set-major-collections! table (%major-collections))
        (set-settled! table from)
        (do ((entry (%fx- (end table) entry-size) (%fx- entry entry-size))) ((%fx< entry from))
          (let ((hash (%vector-ref slots (hash-slot entry))))
            (when hash (%vector-set! heads (bucket-for hash heads) (%vector-ref slots (next-slot entry))))))
        (do ((entry from (%fx+ entry entry-size))) ((%fx= entry (end table)))
          (file! table entry (%vector-ref slots (hash-slot entry))))))

    ;; A hash is good for a table that caught up at the same count of collections, even if more follow during
    ;; the search. Catching up allocates nothing, so it is interrupted twice running only when collections
    ;; are forced. Trying again might then never end, so every entry is looked at instead.
    (define-syntax search-by-address
      (syntax-rules ()
        ((_ table object (key) test)
         (let try ((first #t))
           (let* ((now (%collections)) (hash (address-hash object)))
             (cond ((or (%fx= now (collections table)) (begin (catch-up! table) (%fx= now (%collections))))
                    (search-chain table hash (entry key unused) test))
                   (first (try #f))
                   (else (walk-entries table (entry key value) (next) (if test entry (next)) #f))))))))

    (define (fixnum-entry table n) (search-chain table (spread n) (entry key unused) (%eq? key n)))
    (define address-entry (%noinline (lambda (table x) (search-by-address table x (key) (%eq? key x)))))

    ;; The entry whose key is `eq?` to x, or #f.
    (define-inline (identical-entry table x) (if (%fixnum? x) (fixnum-entry table x) (address-entry table x)))

    ;; The entry whose key is a weak box of x, or #f. Needs a table of weak boxes only.
    (define (weak-entry table x) (search-by-address table x (box) (%eq? (%weak-box-ref box) x)))

    ;;; Adding and removing

    ;; Closes the gaps, in vectors that the entries fill by half at most.
    (define (rebuild! table)
      (let* ((capacity (do ((capacity least-capacity (%fx* capacity 2)))
                           ((%fx>= capacity (%fx* (table-count table) 2)) capacity)))
             (old (entries table))
             (in-place (%fx= capacity (%vector-length (buckets table))))
             (heads (if in-place (buckets table) (make-slots capacity)))
             (slots (if in-place old (make-slots (%fx* capacity entry-size)))))
        (when in-place (%vector-fill! heads 0 capacity #f))
        (set-buckets! table heads)
        (set-entries! table slots)
        (set-end! table 0)
        (set-settled! table 0)
        (catch-up! table)
        (do ((from 0 (%fx+ from entry-size))) ((%fx= from (%vector-length old)))
          (let ((hash (%vector-ref old (hash-slot from))))
            (when hash (append! table (%vector-ref old from) hash (%vector-ref old (value-slot from))))))
        (when in-place (%vector-fill! slots (end table) (%vector-length slots) #f))))

    (define (append! table key hash value)
      (let ((entry (end table)) (slots (entries table)))
        (%vector-set! slots entry key)
        (%vector-set! slots (value-slot entry) value)
        (set-end! table (%fx+ entry entry-size))
        (file! table entry hash)))

    ;; The key must not be in the table. The hash comes from `spread`, or is negative to file it by address.
    (define (add-hashed! table key hash value)
      (when (%fx= (end table) (%vector-length (entries table))) (rebuild! table))
      (set-count! table (%fx+ (table-count table) 1))
      (append! table key hash value))

    (define-inline (add-identical! table key value)
      (add-hashed! table key (if (%fixnum? key) (spread key) -1) value))

    ;; No other entry moves.
    (define (remove-entry! table entry)
      (let* ((heads (buckets table))
             (slots (entries table))
             (bucket (bucket-for (%vector-ref slots (hash-slot entry)) heads))
             (following (%vector-ref slots (next-slot entry))))
        (if (%eq? (%vector-ref heads bucket) entry)
            (%vector-set! heads bucket following)
            (let next ((before (%vector-ref heads bucket)))
              (let ((after (%vector-ref slots (next-slot before))))
                (if (%eq? after entry) (%vector-set! slots (next-slot before) following) (next after)))))
        (let ((gap (vacate! table entry)))
          (when (%fx= entry (last-entry table))
            (set-end! table gap)
            (when (%fx< gap (settled table)) (set-settled! table gap))))))))
