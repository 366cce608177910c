;; Persistent hash tries, after Bagwell. Nothing here checks its arguments.
;;
;; A trie is #f, a leaf or a branch. A branch is a vector of a bitmap and then a trie for each bit that is set, and takes
;; the next four bits of a hash. A leaf is a node of (schwa internal dictionaries tree), with the hash in place of its
;; size, and to its right the other leaves of that hash.
(define-library (schwa internal dictionaries trie)
  (import (schwa primitives) (schwa internal core) (schwa internal dictionaries tree))
  (export trie-find trie-put trie-remove trie-fold trie-first)
  (begin
    (define-inline (leaf key value hash others) (make-node key value hash #f others))
    (define-inline (leaf-hash leaf) (node-size leaf))

    (define-inline (bit-for hash shift) (%fxshl 1 (%fxand (%fxshr hash shift) 15)))
    (define-inline (bitmap branch) (vector-ref branch 0))
    (define-inline (has? branch bit) (not (%fx= (%fxand (bitmap branch) bit) 0)))
    (define-inline (slot-of branch bit) (%fx+ (%fxpopcount (%fxand (bitmap branch) (%fx- bit 1))) 1))

    (define (trie-find same? trie hash key)
      (let descend ((trie trie) (shift 0))
        (if (%vector? trie)
            (let ((bit (bit-for hash shift)))
              (and (has? trie bit) (descend (%vector-ref trie (slot-of trie bit)) (%fx+ shift 4))))
            (and trie
                 (%eq? (leaf-hash trie) hash)
                 (let search ((leaves trie))
                   (and leaves (if (same? key (node-key leaves)) leaves (search (node-right leaves)))))))))

    ;; A copy of a branch with another child for the bit, or with none if that is #f.
    (define (with-child branch bit child)
      (let* ((slot (slot-of branch bit))
             (old-rest (if (has? branch bit) (%fx+ slot 1) slot))
             (new-rest (if child (%fx+ slot 1) slot))
             (count (%fx- (%vector-length branch) old-rest))
             (new (allocate 'hashmap (%make-vector (%fx+ new-rest count) child))))
        (%vector-copy! new 0 branch 0 slot)
        (%vector-copy! new new-rest branch old-rest count)
        (%vector-set! new 0 (if child (%fxor (bitmap branch) bit) (%fxand (bitmap branch) (%fxnot bit))))
        new))

    (define (without-leaf old leaves)
      (if (%eq? leaves old)
          (node-right leaves)
          (leaf (node-key leaves) (node-value leaves) (leaf-hash leaves) (without-leaf old (node-right leaves)))))

    ;; `old` is what `trie-find` gives for the key.
    (define (trie-put trie old hash key value)
      (let put ((trie trie) (shift 0))
        (cond ((%vector? trie)
               (let ((bit (bit-for hash shift)))
                 (with-child trie bit (put (and (has? trie bit) (%vector-ref trie (slot-of trie bit))) (%fx+ shift 4)))))
              ((not trie) (leaf key value hash #f))
              ((%eq? (leaf-hash trie) hash) (leaf key value hash (if old (without-leaf old trie) trie)))
              (else (put (vector (bit-for (leaf-hash trie) shift) trie) shift)))))

    ;; A branch that is left with one leaf gives way to it.
    (define (trie-remove trie old)
      (let remove ((trie trie) (shift 0))
        (if (%vector? trie)
            (let* ((bit (bit-for (leaf-hash old) shift))
                   (new (with-child trie bit (remove (%vector-ref trie (slot-of trie bit)) (%fx+ shift 4)))))
              (if (and (%fx= (%vector-length new) 2) (not (%vector? (%vector-ref new 1)))) (%vector-ref new 1) new))
            (without-leaf old trie))))

    (define (trie-first trie) (if (%vector? trie) (trie-first (vector-ref trie 1)) trie))

    (define (trie-fold f seed trie)
      (cond ((%vector? trie)
             (do ((i 1 (%fx+ i 1)) (seed seed (trie-fold f seed (%vector-ref trie i)))) ((%fx= i (%vector-length trie)) seed)))
            (trie (trie-fold f (f (node-key trie) (node-value trie) seed) (node-right trie)))
            (else seed)))))
