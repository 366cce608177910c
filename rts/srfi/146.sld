;; SRFI 146: mappings, as balanced trees. None ever changes, so a procedure with `!` is the one without.
(define-library (srfi 146)
  (import (scheme base) (schwa primitives) (schwa internal checks) (schwa internal signatures)
          (schwa internal comparators type) (schwa internal comparators default) (schwa internal comparators compound)
          (only (srfi 128) make-default-comparator) (schwa internal dictionaries tree) (schwa internal dictionaries store)
          (schwa internal dictionaries mappings))
  (export mapping mapping-unfold alist->mapping alist->mapping! mapping-copy mapping-key-comparator mapping-size mapping-empty?
          mapping-contains? mapping-disjoint? mapping-ref mapping-ref/default mapping-adjoin mapping-set mapping-replace
          mapping-delete mapping-delete-all mapping-intern mapping-update mapping-update/default mapping-pop mapping-search
          mapping-find mapping-count mapping-any? mapping-every? mapping-keys mapping-values mapping-entries mapping->alist
          mapping-map mapping-map->list mapping-for-each mapping-fold mapping-filter mapping-remove mapping-partition mapping=?
          mapping<? mapping>? mapping<=? mapping>=? mapping-union mapping-intersection mapping-difference mapping-xor mapping?
          comparator? make-mapping-comparator mapping-comparator mapping-min-key mapping-max-key mapping-min-value
          mapping-max-value mapping-min-entry mapping-max-entry mapping-key-predecessor mapping-key-successor mapping-range=
          mapping-range< mapping-range> mapping-range<= mapping-range>= mapping-split mapping-catenate mapping-map/monotone
          mapping-fold/reverse (rename mapping-adjoin mapping-adjoin!) (rename mapping-set mapping-set!)
          (rename mapping-replace mapping-replace!) (rename mapping-delete mapping-delete!)
          (rename mapping-delete-all mapping-delete-all!) (rename mapping-intern mapping-intern!)
          (rename mapping-update mapping-update!) (rename mapping-pop mapping-pop!) (rename mapping-search mapping-search!)
          (rename mapping-filter mapping-filter!) (rename mapping-remove mapping-remove!)
          (rename mapping-partition mapping-partition!) (rename mapping-union mapping-union!)
          (rename mapping-intersection mapping-intersection!) (rename mapping-difference mapping-difference!)
          (rename mapping-xor mapping-xor!) (rename mapping-update/default mapping-update!/default)
          (rename mapping-range= mapping-range=!) (rename mapping-range< mapping-range<!) (rename mapping-range> mapping-range>!)
          (rename mapping-range<= mapping-range<=!) (rename mapping-range>= mapping-range>=!)
          (rename mapping-split mapping-split!) (rename mapping-catenate mapping-catenate!)
          (rename mapping-map/monotone mapping-map/monotone!) (rename mapping mapping/ordered)
          (rename mapping-unfold mapping-unfold/ordered) (rename alist->mapping alist->mapping/ordered)
          (rename alist->mapping! alist->mapping/ordered!))
  (begin
    (define type (%make-record-type 'mapping '() 1))

    (define (mapping? x) (%record-of? x type))
    (define (wrap store) (%record type store))
    (define (open who m) (check (mapping? m) who "a mapping" m) (%field-ref m 0 type))

    (define registered? #f)

    (define (empty who comparator)
      (unless registered? (set! registered? #t) (comparator-register-default! mapping-comparator))
      (tree-store who comparator))

    (define-mapping-procedures (empty wrap open)
      (mapping mapping-unfold alist->mapping alist->mapping! mapping-copy mapping-key-comparator mapping-size mapping-empty?
               mapping-contains? mapping-disjoint? mapping-ref mapping-ref/default)
      (mapping-adjoin mapping-set mapping-replace mapping-delete mapping-delete-all mapping-intern mapping-update
                      mapping-update/default mapping-pop mapping-search)
      (mapping-find mapping-count mapping-any? mapping-every? mapping-keys mapping-values mapping-entries mapping->alist
                    mapping-map mapping-map->list mapping-for-each mapping-fold mapping-filter mapping-remove mapping-partition)
      (mapping=? mapping<? mapping>? mapping<=? mapping>=? mapping-union mapping-intersection mapping-difference mapping-xor))

    ;;; Order

    (define (tree-of who m) (store-root (open who m)))
    (define (less-of who m) (ordering (store-comparator (open who m))))

    (define (end-entry who end m) (or (end (tree-of who m)) (%fail who "the mapping is empty")))
    (define (key-and-value entry) (values (node-key entry) (node-value entry)))

    (define (mapping-min-key m) (node-key (end-entry 'mapping-min-key tree-first m)))
    (define (mapping-max-key m) (node-key (end-entry 'mapping-max-key tree-last m)))
    (define (mapping-min-value m) (node-value (end-entry 'mapping-min-value tree-first m)))
    (define (mapping-max-value m) (node-value (end-entry 'mapping-max-value tree-last m)))
    (define (mapping-min-entry m) (key-and-value (end-entry 'mapping-min-entry tree-first m)))
    (define (mapping-max-entry m) (key-and-value (end-entry 'mapping-max-entry tree-last m)))

    (define-syntax define-range
      (syntax-rules ()
        ((_ (name bound less?) (part key test))
         (define (name m bound)
           (let ((less? (less-of 'name m))) (wrap (with-tree (open 'name m) (part (lambda (key) test) (tree-of 'name m)))))))))

    (define-range (mapping-range< bound less?) (tree-below key (less? key bound)))
    (define-range (mapping-range> bound less?) (tree-above key (less? bound key)))
    (define-range (mapping-range<= bound less?) (tree-below key (not (less? bound key))))
    (define-range (mapping-range>= bound less?) (tree-above key (not (less? key bound))))

    (define (mapping-range= m key) (open 'mapping-range= m) (mapping-range<= (mapping-range>= m key) key))

    (define (mapping-split m key)
      (open 'mapping-split m)
      (values (mapping-range< m key) (mapping-range<= m key) (mapping-range= m key) (mapping-range>= m key)
              (mapping-range> m key)))

    (define (neighbor who range end m key failure)
      (open who m)
      (a-procedure who failure)
      (let ((entry (end (tree-of who (range m key))))) (if entry (node-key entry) (failure))))

    (define (mapping-key-predecessor m key failure) (neighbor 'mapping-key-predecessor mapping-range< tree-last m key failure))
    (define (mapping-key-successor m key failure) (neighbor 'mapping-key-successor mapping-range> tree-first m key failure))

    (define (mapping-catenate comparator low key value high)
      (let* ((middle (store-put 'mapping-catenate (empty 'mapping-catenate comparator) key value))
             (left (tree-of 'mapping-catenate low))
             (right (tree-of 'mapping-catenate high))
             (less? (ordering comparator)))
        (check (and (or (not left) (less? (node-key (tree-last left)) key))
                    (or (not right) (less? key (node-key (tree-first right)))))
               'mapping-catenate "a key between those of the two mappings" key)
        (wrap (with-tree middle (tree-append (tree-append left (store-root middle)) right)))))

    (define-checked (mapping-map/monotone (f a-procedure) comparator m)
      (wrap (with-tree (empty 'mapping-map/monotone comparator) (tree-map f (tree-of 'mapping-map/monotone m)))))

    (define-checked (mapping-fold/reverse (f a-procedure) seed m) (tree-fold-right f seed (tree-of 'mapping-fold/reverse m)))

    ;;; Comparators. Mappings are ordered as their association lists are.

    (define (make-mapping-comparator comparator)
      (check-comparator 'make-mapping-comparator comparator)
      (new-comparator mapping?
                      (lambda (a b) (same-associations? (equality comparator) (open '=? a) (open '=? b)))
                      (and (ordering comparator)
                           (lambda (a b)
                             (let ((entries (make-pair-comparator (store-comparator (open '<? a)) comparator)))
                               ((ordering (make-list-comparator entries list? null? car cdr))
                                (mapping->alist a)
                                (mapping->alist b)))))
                      (and (hasher comparator) (lambda (m) (store-hash (hasher comparator) (open 'comparator-hash m))))))

    (define mapping-comparator (make-mapping-comparator (make-default-comparator)))))
