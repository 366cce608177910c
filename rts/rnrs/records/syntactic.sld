;; The syntactic layer of records, R6RS libraries 6.2. The macros here sort the clauses, for the compiler and
;; `eval` alike, and leave the rest to a core form:
;;
;;   (%define-record-type (name constructor predicate) fields parent protocol sealed opaque nongenerative)
;;
;; A name that was left out is #f. A clause that was left out is (), and any other is a list of one thing:
;; the fields, last first, each as (mutable? name accessor mutator); (name) or (rtd descriptor) for the parent;
;; the protocol; a boolean for each of the next two; and the uid, or #f to have one made.
(define-library (rnrs records syntactic)
  (import (schwa primitives) (except (schwa internal core) define-record-type)
          (only (schwa internal records procedures) named-type named-descriptor))
  (export (rename define-type define-record-type) record-type-descriptor record-constructor-descriptor
          fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd)
  (begin
    (define-syntax define-keywords
      (syntax-rules ()
        ((_ keyword ...)
         (begin (define-syntax keyword
                  (syntax-rules ()
                    ((_ . any) (syntax-error "this has a meaning only inside `define-record-type`:" keyword))))
                ...))))

    (define-keywords fields mutable immutable parent protocol sealed opaque nongenerative parent-rtd)

    (define-syntax record-type-descriptor
      (syntax-rules () ((_ name:id) (named-type name:id))))

    (define-syntax record-constructor-descriptor
      (syntax-rules () ((_ name:id) (named-descriptor name:id))))

    (define-syntax define-type
      (syntax-rules ()
        ((_ (name:id constructor:id predicate:id) clause ...)
         (sort-clauses (clause ...) (name:id constructor:id predicate:id) () () () () () ()))
        ((_ name:id clause ...) (sort-clauses (clause ...) (name:id #f #f) () () () () () ()))))

    ;; Each rule takes a clause whose place is still empty.
    (define-syntax sort-clauses
      (syntax-rules (fields parent protocol sealed opaque nongenerative parent-rtd)
        ((_ () . sorted) (%define-record-type . sorted))
        ((_ ((fields spec ...) . more) names () . others) (sort-fields (spec ...) () more names . others))
        ((_ ((parent name:id) . more) names f () . others) (sort-clauses more names f ((name:id)) . others))
        ((_ ((parent-rtd type descriptor) . more) names f () . others)
         (sort-clauses more names f ((type descriptor)) . others))
        ((_ ((protocol value) . more) names f p () . others) (sort-clauses more names f p (value) . others))
        ((_ ((sealed #t) . more) names f p c () o n) (sort-clauses more names f p c (#t) o n))
        ((_ ((sealed #f) . more) names f p c () o n) (sort-clauses more names f p c (#f) o n))
        ((_ ((opaque #t) . more) names f p c s () n) (sort-clauses more names f p c s (#t) n))
        ((_ ((opaque #f) . more) names f p c s () n) (sort-clauses more names f p c s (#f) n))
        ((_ ((nongenerative) . more) names f p c s o ()) (sort-clauses more names f p c s o (#f)))
        ((_ ((nongenerative uid:id) . more) names f p c s o ()) (sort-clauses more names f p c s o (uid:id)))
        ((_ (clause . more) . sorted)
         (syntax-error "R6RS's `define-record-type` takes at most one each of (fields spec ...), (parent name) \
                        or (parent-rtd type descriptor), (protocol expression), (sealed boolean), \
                        (opaque boolean) and (nongenerative [uid]), but this is"
                       clause))))

    (define-syntax sort-fields
      (syntax-rules (mutable immutable)
        ((_ () done clauses names . others) (sort-clauses clauses names (done) . others))
        ((_ ((immutable name:id) . more) done . rest) (sort-fields more ((#f name:id #f #f) . done) . rest))
        ((_ ((immutable name:id accessor:id) . more) done . rest)
         (sort-fields more ((#f name:id accessor:id #f) . done) . rest))
        ((_ ((mutable name:id) . more) done . rest) (sort-fields more ((#t name:id #f #f) . done) . rest))
        ((_ ((mutable name:id accessor:id mutator:id) . more) done . rest)
         (sort-fields more ((#t name:id accessor:id mutator:id) . done) . rest))
        ((_ (name:id . more) done . rest) (sort-fields more ((#f name:id #f #f) . done) . rest))
        ((_ (spec . more) . rest)
         (syntax-error "a field is a name, (immutable name [accessor]) or (mutable name [accessor mutator]), \
                        but this is"
                       spec))))))
