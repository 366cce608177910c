;; SRFI 35: conditions. They are those of R6RS, so every error object is one, with the types that docs/r6rs.md gives it.
(define-library (srfi 35)
  (import (scheme base) (only (srfi 1) any find append-map list-index delete-duplicates) (schwa primitives)
          (schwa internal checks)
          (schwa internal signatures) (only (schwa internal records types) instance? type-parent type-fields field-names)
          (only (rnrs records procedural) make-record-type-descriptor make-record-constructor-descriptor record-constructor)
          (rename (rnrs conditions) (condition compound) (define-condition-type define-with-constructor)))
  (export make-condition-type condition-type? make-condition condition? condition-has-type? condition-ref
          make-compound-condition extract-condition define-condition-type condition
          &condition &message &serious &error message-condition? condition-message serious-condition? error?)
  (begin
    ;; The root is first.
    (define (lineage type) (if type (append (lineage (type-parent type)) (list type)) '()))
    (define (own-fields type) (field-names (type-fields type)))
    (define (all-fields type) (append-map own-fields (lineage type)))

    (define (condition-type? x) (and (%record-type? x) (eq? (car (lineage x)) &condition)))

    (define-expectation a-type condition-type? "a condition type")
    (define-expectation a-condition condition? "a condition")
    (define-expectation a-symbol symbol? "a symbol")

    (define-checked (make-condition-type (name a-symbol) (parent a-type) fields)
      (check-each a-symbol 'make-condition-type fields)
      (let ((all (append (all-fields parent) fields)))
        (check (equal? all (delete-duplicates all)) 'make-condition-type "fields that differ from each other and the parent's"
               fields))
      (make-record-type-descriptor name parent #f #f #f (list->vector (map (lambda (field) (list 'immutable field)) fields))))

    ;; Each of the `parts` is a type and then an association list. A field that one lacks comes from another that has it too.
    (define (build who parts)
      (define (value-of own owner field)
        (cdr (or (assq field own)
                 (any (lambda (part) (and (memq owner (lineage (car part))) (assq field (cdr part)))) parts)
                 (%fail who "no value is given for the field" field))))
      (define (build-one type own)
        (for-each (lambda (entry) (unless (memq (car entry) (all-fields type)) (no-field who type (car entry)))) own)
        (instance type
                  (append-map (lambda (owner) (map (lambda (field) (value-of own owner field)) (own-fields owner)))
                              (lineage type))))
      (for-each (lambda (part) (a-type who (car part))) parts)
      (apply compound (map (lambda (part) (build-one (car part) (cdr part))) parts)))

    (define (instance type contents) (apply (record-constructor (make-record-constructor-descriptor type #f #f)) contents))
    (define (no-field who subject field) (%fail who "there is no such field (in, field):" subject field))

    (define (make-condition type . items)
      (let pair-off ((items items) (entries '()))
        (cond ((null? items) (build 'make-condition (list (cons type entries))))
              ((null? (cdr items)) (%fail 'make-condition "a value must follow the field" (car items)))
              (else (pair-off (cddr items) (cons (cons (car items) (cadr items)) entries))))))

    (define-syntax condition
      (syntax-rules ()
        ((_ (type (field:id value) ...) ...) (build 'condition (list (list type (cons 'field:id value) ...) ...)))))

    (define-checked (make-compound-condition (c a-condition) . more)
      (check-each a-condition 'make-compound-condition more)
      (apply compound c more))

    (define (component c type) (find (lambda (simple) (instance? simple type)) (simple-conditions c)))

    (define-checked (condition-has-type? (c a-condition) (type a-type)) (and (component c type) #t))

    (define-checked (condition-ref (c a-condition) field)
      (let search ((rest (simple-conditions c)))
        (cond ((null? rest) (no-field 'condition-ref c field))
              ((list-index (lambda (name) (eq? name field)) (all-fields (%record-type-of (car rest))))
               => (lambda (index) (%record-ref (car rest) index)))
              (else (search (cdr rest))))))

    (define-checked (extract-condition (c a-condition) (type a-type))
      (let ((simple (or (component c type) (%fail 'extract-condition "not a condition of the type (value, type):" c type))))
        (instance type (map (lambda (field) (condition-ref simple field)) (all-fields type)))))

    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ name:id parent predicate:id (field:id accessor:id) ...)
         (define-with-constructor name:id parent construct predicate:id (field:id accessor:id) ...))))))
