;; Record types as R6RS sees them. src/abi/objects.ts has the layout of an extensible type, and says what its
;; details are. A type of R7RS is seen as a root whose fields are all mutable, and one that is private to the
;; standard libraries as sealed and opaque. Nothing here checks the types of its arguments.
(define-library (schwa internal records types)
  (import (schwa primitives) (schwa internal core))
  (export instance? type-parent inherited-count own-count type-uid type-sealed? type-opaque? type-fields
          field-names field-mutable? new-record-type extend-record-type)
  (begin
    (define-inline (instance? x type) (%record-within? x type (%record-type-depth type)))

    (define (type-parent type)
      (let ((depth (%record-type-depth type)))
        (and (%fx> depth 0) (%record-type-ancestor type (%fx- depth 1)))))

    (define (inherited-count type)
      (let ((parent (type-parent type))) (if parent (%record-type-count parent) 0)))

    (define (own-count type) (%fx- (%record-type-count type) (inherited-count type)))

    ;;; Details

    (define (details-of type)
      (let ((description (%record-type-description type)))
        (cond ((%extensible-type? type) description)
              ((and (null? description) (%fx> (%record-type-count type) 0)) '(#f #t #t))
              (else (%cons #f (%cons #f (%cons #f (all-mutable description))))))))

    (define (all-mutable names)
      (if (null? names) names (%cons (%car names) (%cons #t (all-mutable (%cdr names))))))

    (define (fields-in details) (%cdr (%cdr (%cdr details))))

    (define (type-uid type) (%car (details-of type)))
    (define (type-sealed? type) (%car (%cdr (details-of type))))
    (define (type-opaque? type) (%car (%cdr (%cdr (details-of type)))))

    ;; Its own fields, each as two elements: a name and whether it is mutable.
    (define (type-fields type) (fields-in (details-of type)))

    (define (field-names fields)
      (if (null? fields) fields (%cons (%car fields) (field-names (%cdr (%cdr fields))))))

    (define (field-mutable? type index)
      (do ((fields (type-fields type) (%cdr (%cdr fields))) (index index (%fx- index 1)))
          ((%fx= index 0) (%car (%cdr fields)))))

    ;;; Types that are made at run time

    (define who 'make-record-type-descriptor)

    (define nongenerative-types (%nongenerative-types))

    (define (type-with-uid uid)
      (let search ((types nongenerative-types))
        (and (%pair? types) (if (%eq? (type-uid (%car types)) uid) (%car types) (search (%cdr types))))))

    (define (same-elements? a b)
      (if (and (%pair? a) (%pair? b))
          (and (%eq? (%car a) (%car b)) (same-elements? (%cdr a) (%cdr b)))
          (%eq? a b)))

    (define (ancestors-below parent)
      (if parent
          (let* ((depth (%record-type-depth parent)) (all (allocate who (%make-vector (%fx+ depth 1) parent))))
            (do ((i 0 (%fx+ i 1))) ((%fx= i depth) all)
              (%vector-set! all i (%record-type-ancestor parent i))))
          '#()))

    ;; The maker of `%extensible-type`.
    (define (new-record-type name printed count parent details)
      (let* ((uid (%car details)) (earlier (and uid (type-with-uid uid))))
        (cond (earlier
               (unless (and (%eq? (type-parent earlier) parent) (same-elements? (details-of earlier) details))
                 (%fail who "a different record type already has the uid" uid))
               earlier)
              (else
               (let ((type (%make-extensible-type name count printed (ancestors-below parent) details)))
                 (when uid (set! nongenerative-types (%cons type nongenerative-types)))
                 type)))))

    (define (joined front back) (if (null? front) back (%cons (%car front) (joined (%cdr front) back))))

    ;; The names of all the fields of a type, or of none, before `later`.
    (define (names-onto type later)
      (if type (names-onto (type-parent type) (joined (field-names (type-fields type)) later)) later))

    ;; Makes a type whose parent, or #f, is known only now. The details are as they were given.
    (define (extend-record-type name parent details)
      (check (or (not parent) (%record-type? parent)) who "a record type or #f as the parent" parent)
      (when (and parent (type-sealed? parent)) (%fail who "cannot extend a sealed record type:" parent))
      (let* ((fields (fields-in details))
             (opaque? (or (%car (%cdr (%cdr details))) (and parent (type-opaque? parent))))
             (names (names-onto parent (field-names fields)))
             (count (do ((names names (%cdr names)) (count 0 (%fx+ count 1))) ((null? names) count))))
        (%extensible-type name (if opaque? '() names) count parent
                          (%cons (%car details) (%cons (%car (%cdr details)) (%cons opaque? fields)))
                          new-record-type)))))
