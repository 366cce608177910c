#!chezscheme
;; Properties that go with their bindings to an importer, and a record type that a transformer makes.
(library (lib shapes)
  (export square sides sides-of define-shape-type)
  (import (rnrs) (schwa syntax))
  (define square 'square)
  (define-syntax sides (make-compile-time-value "the key"))
  (define-property square sides (* 2 2))

  (define-syntax sides-of
    (lambda (form)
      (syntax-case form () ((_ name) (capture-lookup (lambda (lookup) (lookup #'name #'sides)))))))

  (define-syntax define-shape-type
    (lambda (form)
      (syntax-case form ()
        ((_ make root?)
         (let* ((root (make-record-type-descriptor 'shape #f (gensym) #f #f '#((immutable name))))
                (type (make-record-type-descriptor 'polygon root #f #t #f '#((mutable sides)))))
           #`(begin (define make (record-constructor (make-record-constructor-descriptor '#,type #f #f)))
                    (define root? (record-predicate (car '(#,root)))))))))))
