;; SRFI 146: hashmaps, as hash tries. None ever changes, so a procedure with `!` is the one without.
(define-library (srfi 146 hash)
  (import (scheme base) (schwa primitives) (schwa internal checks) (schwa internal comparators type)
          (only (srfi 128) make-default-comparator comparator-register-default!) (schwa internal dictionaries store)
          (schwa internal dictionaries mappings))
  (export hashmap hashmap-unfold alist->hashmap alist->hashmap! hashmap-copy hashmap-key-comparator hashmap-size hashmap-empty?
          hashmap-contains? hashmap-disjoint? hashmap-ref hashmap-ref/default hashmap-adjoin hashmap-set hashmap-replace
          hashmap-delete hashmap-delete-all hashmap-intern hashmap-update hashmap-update/default hashmap-pop hashmap-search
          hashmap-find hashmap-count hashmap-any? hashmap-every? hashmap-keys hashmap-values hashmap-entries hashmap->alist
          hashmap-map hashmap-map->list hashmap-for-each hashmap-fold hashmap-filter hashmap-remove hashmap-partition hashmap=?
          hashmap<? hashmap>? hashmap<=? hashmap>=? hashmap-union hashmap-intersection hashmap-difference hashmap-xor hashmap?
          comparator? make-hashmap-comparator hashmap-comparator (rename hashmap-adjoin hashmap-adjoin!)
          (rename hashmap-set hashmap-set!) (rename hashmap-replace hashmap-replace!) (rename hashmap-delete hashmap-delete!)
          (rename hashmap-delete-all hashmap-delete-all!) (rename hashmap-intern hashmap-intern!)
          (rename hashmap-update hashmap-update!) (rename hashmap-pop hashmap-pop!) (rename hashmap-search hashmap-search!)
          (rename hashmap-filter hashmap-filter!) (rename hashmap-remove hashmap-remove!)
          (rename hashmap-partition hashmap-partition!) (rename hashmap-union hashmap-union!)
          (rename hashmap-intersection hashmap-intersection!) (rename hashmap-difference hashmap-difference!)
          (rename hashmap-xor hashmap-xor!) (rename hashmap-update/default hashmap-update!/default))
  (begin
    (define type (%make-record-type 'hashmap '() 1))

    (define (hashmap? x) (%record-of? x type))
    (define (wrap store) (%record type store))
    (define (open who m) (check (hashmap? m) who "a hashmap" m) (%field-ref m 0 type))

    (define registered? #f)

    (define (empty who comparator)
      (check-comparator who comparator)
      (hasher-of who comparator)
      (unless registered? (set! registered? #t) (comparator-register-default! hashmap-comparator))
      (trie-store who comparator))

    (define-mapping-procedures (empty wrap open)
      (hashmap hashmap-unfold alist->hashmap alist->hashmap! hashmap-copy hashmap-key-comparator hashmap-size hashmap-empty?
               hashmap-contains? hashmap-disjoint? hashmap-ref hashmap-ref/default)
      (hashmap-adjoin hashmap-set hashmap-replace hashmap-delete hashmap-delete-all hashmap-intern hashmap-update
                      hashmap-update/default hashmap-pop hashmap-search)
      (hashmap-find hashmap-count hashmap-any? hashmap-every? hashmap-keys hashmap-values hashmap-entries hashmap->alist
                    hashmap-map hashmap-map->list hashmap-for-each hashmap-fold hashmap-filter hashmap-remove hashmap-partition)
      (hashmap=? hashmap<? hashmap>? hashmap<=? hashmap>=? hashmap-union hashmap-intersection hashmap-difference hashmap-xor))

    (define (make-hashmap-comparator comparator)
      (check-comparator 'make-hashmap-comparator comparator)
      (new-comparator hashmap?
                      (lambda (a b) (same-associations? (equality comparator) (open '=? a) (open '=? b)))
                      #f
                      (lambda (m) (store-hash (or (hasher comparator) (lambda (value) 0)) (open 'comparator-hash m)))))

    (define hashmap-comparator (make-hashmap-comparator (make-default-comparator)))))
