;; Constructors, predicates, accessors and mutators of record types that are known only at run time.
;;
;; A record type serves as its own default constructor descriptor, so only a descriptor with a protocol is an
;; object of its own. The name that `define-record-type` binds is a variable that holds the descriptor.
(define-library (schwa internal records procedures)
  (import (schwa primitives) (schwa internal core) (schwa internal records types)
          (only (schwa internal lists walks) append-two))
  (export check-record-type check-field-index new-descriptor described-type named-type named-descriptor default-protocol
          make-record-constructor-descriptor record-constructor record-predicate field-accessor field-mutator)
  (begin
    (define-syntax check-record-type
      (syntax-rules ()
        ((_ who x) (check (%record-type? x) who "a record-type descriptor" x))))

    (define (check-field-index who type index)
      (check-record-type who type)
      (check-index who index (own-count type)))

    ;;; Descriptors

    (define-record-type constructor-descriptor
      (new-descriptor type parent protocol)
      descriptor?
      (type descriptor-type)
      (parent descriptor-parent)            ; a descriptor, or #f for a root
      (protocol descriptor-protocol))

    (define-inline (described-type who expected x)
      (cond ((%record-type? x) x)
            ((descriptor? x) (descriptor-type x))
            (else (%fail who expected x))))

    (define no-name "expected the name of a record type, got")
    (define no-descriptor "expected a constructor descriptor, got")

    (define-inline (named-type name) (described-type 'record-type-descriptor no-name name))

    (define-inline (named-descriptor name)
      (described-type 'record-constructor-descriptor no-name name)
      name)

    (define (count-of items)
      (do ((items items (%cdr items)) (count 0 (%fx+ count 1))) ((null? items) count)))

    ;; For a type without a protocol whose parent has one: the last arguments are its own fields, and the rest
    ;; are for the parent.
    (define (default-protocol own)
      (lambda (super)
        (lambda arguments
          (let split ((front '()) (back arguments) (left (%fx- (count-of arguments) own)))
            (if (%fx> left 0)
                (split (%cons (%car back) front) (%cdr back) (%fx- left 1))
                (apply (apply super (reversed front '())) back))))))

    (define (reversed items tail) (if (null? items) tail (reversed (%cdr items) (%cons (%car items) tail))))

    (define (make-record-constructor-descriptor type parent protocol)
      (let ((who 'make-record-constructor-descriptor))
        (check-record-type who type)
        (check (or (not protocol) (%procedure? protocol)) who "a procedure or #f as the protocol" protocol)
        (check (or (not parent) (%eq? (described-type who no-descriptor parent) (type-parent type)))
               who "#f or a constructor descriptor of the parent type" parent)
        (cond (protocol (new-descriptor type (or parent (type-parent type)) protocol))
              ((descriptor? parent) (new-descriptor type parent (default-protocol (own-count type))))
              (else type))))

    ;;; Constructors. `later` has the values of the fields that the descendants of a descriptor's type add.

    (define (check-count type count given)
      (unless (%fx= (count-of given) count)
        (%fail (%record-type-name type) "wrong number of fields for the constructor (expected, got):"
               count (count-of given))))

    (define (store-all! record index items)
      (when (%pair? items)
        (%any-record-set! record index (%car items))
        (store-all! record (%fx+ index 1) (%cdr items))))

    ;; A record of a few fields is made without a list of them.
    (define (builder type count later)
      (define (build fields)
        (check-count type count fields)
        (let ((record (allocate 'record-constructor (%make-record type))))
          (store-all! record 0 fields)
          (store-all! record count later)
          record))
      (define-syntax of-few
        (syntax-rules ()
          ((_ size field ...)
           (if (and (%fx= count size) (null? later)) (%record type field ...) (build (%list field ...))))))
      (case-lambda
        ((a) (of-few 1 a))
        ((a b) (of-few 2 a b))
        ((a b c) (of-few 3 a b c))
        ((a b c d) (of-few 4 a b c d))
        (fields (build fields))))

    (define (constructor descriptor type later)
      (if (%record-type? descriptor)
          (builder type (%record-type-count descriptor) later)
          (let ((parent (descriptor-parent descriptor)) (own (own-count (descriptor-type descriptor))))
            ((descriptor-protocol descriptor)
             (if parent
                 (lambda arguments
                   (lambda fields
                     (check-count type own fields)
                     (apply (constructor parent type (append-two 'record-constructor fields later))
                            arguments)))
                 (builder type own later))))))

    (define (record-constructor descriptor)
      (constructor descriptor (described-type 'record-constructor no-descriptor descriptor) '()))

    ;;; The rest

    (define (record-predicate type)
      (check-record-type 'record-predicate type)
      (lambda (x) (instance? x type)))

    (define-inline (check-instance who x type)
      (unless (instance? x type) (%fail who "not a record of the type (value, type):" x type)))

    ;; The index of one of the type's own fields has been checked.
    (define (field-accessor who type index)
      (let ((slot (%fx+ (inherited-count type) index)))
        (lambda (record)
          (check-instance who record type)
          (%record-ref record slot))))

    (define (field-mutator who type index)
      (let ((slot (%fx+ (inherited-count type) index)))
        (lambda (record value)
          (check-instance who record type)
          (%any-record-set! record slot value))))))
