;; Enumerations, R6RS libraries 14. A set is its universe and a byte for each symbol there, 1 if it is a member.
(define-library (schwa internal enumerations)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences) (schwa internal eq-table)
          (only (schwa internal vectors walks) reversed->vector))
  (export make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
          enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
          enum-set-difference enum-set-complement enum-set-projection define-enumeration enum-set? subset-of)
  (begin
    (define-record-type universe
      (make-universe symbols indexes)
      #f
      (symbols universe-symbols)            ; a vector
      (indexes universe-indexes))           ; a table

    (define-record-type enum-set
      (make-set universe members)
      enum-set?
      (universe set-universe)
      (members set-members))

    (define-syntax check-set
      (syntax-rules ()
        ((_ who x ...) (begin (check (enum-set? x) who "an enumeration set" x) ...))))

    (define (symbols-of set) (universe-symbols (set-universe set)))
    (define (index-in set symbol) (eq-table-ref (universe-indexes (set-universe set)) symbol #f))
    (define (has-index? set i) (%fx= (%bytevector-ref (set-members set) i) 1))
    (define (has? set symbol) (let ((i (index-in set symbol))) (and i (has-index? set i))))

    ;; The set of the symbols at whose indexes the test holds.
    (define (select universe member?)
      (let* ((size (%vector-length (universe-symbols universe)))
             (members (allocate 'enum-set (%make-bytevector size))))
        (count-up (i 0 size) (%bytevector-set! members i (if (member? i) 1 0)))
        (make-set universe members)))

    (define (make-enumeration symbols)
      (let ((indexes (make-eq-table)))
        (walk-list 'make-enumeration (rest symbols) (next (distinct '()))
          (let ((symbol (%car rest)))
            (check (%symbol? symbol) 'make-enumeration "a symbol" symbol)
            (cond ((eq-table-ref indexes symbol #f) (next distinct))
                  (else (eq-table-set! indexes symbol (eq-table-count indexes))
                        (next (%cons symbol distinct)))))
          (select (make-universe (reversed->vector 'make-enumeration distinct (eq-table-count indexes)) indexes)
                  (lambda (i) #t)))))

    (define (enum-set-universe set)
      (check-set 'enum-set-universe set)
      (select (set-universe set) (lambda (i) #t)))

    (define (enum-set-indexer set)
      (check-set 'enum-set-indexer set)
      (lambda (symbol) (index-in set symbol)))

    ;; A symbol from outside the universe is an error if there is a `who`, and is otherwise left out.
    (define (subset-of who set symbols)
      (let ((subset (select (set-universe set) (lambda (i) #f))))
        (walk-list who (rest symbols) (next)
          (let ((i (index-in set (%car rest))))
            (check (or i (not who)) who "a symbol of the universe" (%car rest))
            (when i (%bytevector-set! (set-members subset) i 1))
            (next))
          subset)))

    (define (enum-set-constructor set)
      (check-set 'enum-set-constructor set)
      (lambda (symbols) (subset-of 'enum-set-constructor set symbols)))

    (define (enum-set->list set)
      (check-set 'enum-set->list set)
      (do ((i (%fx- (%vector-length (symbols-of set)) 1) (%fx- i 1))
           (symbols '() (if (has-index? set i) (%cons (%vector-ref (symbols-of set) i) symbols) symbols)))
          ((%fx< i 0) symbols)))

    (define (enum-set-member? symbol set)
      (check (%symbol? symbol) 'enum-set-member? "a symbol" symbol)
      (check-set 'enum-set-member? set)
      (has? set symbol))

    (define (within? a b)
      (let next ((i 0))
        (or (%fx= i (%vector-length (symbols-of a)))
            (let ((j (index-in b (%vector-ref (symbols-of a) i))))
              (and j (or (has-index? b j) (not (has-index? a i))) (next (%fx+ i 1)))))))

    (define (enum-set-subset? a b)
      (check-set 'enum-set-subset? a b)
      (within? a b))

    (define (enum-set=? a b)
      (check-set 'enum-set=? a b)
      (and (within? a b) (within? b a)))

    (define-syntax define-combination
      (syntax-rules ()
        ((_ (name in-a? in-b?) member?)
         (define (name a b)
           (check-set 'name a b)
           (check (%eq? (set-universe a) (set-universe b)) 'name "a set of the same enumeration" b)
           (select (set-universe a)
                   (lambda (i) (let ((in-a? (has-index? a i)) (in-b? (has-index? b i))) member?)))))))

    (define-combination (enum-set-union a b) (or a b))
    (define-combination (enum-set-intersection a b) (and a b))
    (define-combination (enum-set-difference a b) (and a (not b)))

    (define (enum-set-complement set)
      (check-set 'enum-set-complement set)
      (select (set-universe set) (lambda (i) (not (has-index? set i)))))

    (define (enum-set-projection set onto)
      (check-set 'enum-set-projection set onto)
      (select (set-universe onto) (lambda (i) (has? set (%vector-ref (symbols-of onto) i)))))

    (define-syntax define-enumeration
      (syntax-rules ()
        ((_ type-name:id (symbol:id ...) constructor:id)
         (begin
           (define whole (make-enumeration '(symbol:id ...)))
           (define-syntax type-name:id
             (syntax-rules () ((_ given) (%symbol-among type-name:id given (symbol:id ...)))))
           (define-syntax constructor:id
             (syntax-rules ()
               ((_ given (... ...))
                (subset-of 'constructor:id whole (list (type-name:id given) (... ...))))))))))))
