;; Persistent search trees, balanced by weight as Adams's are, with the bounds 3 and 2 that Hirai and Yamamoto proved
;; right. The empty tree is #f. Nothing here checks its arguments.
(define-library (schwa internal dictionaries tree)
  (import (schwa primitives) (schwa internal core))
  (export make-node node? node-key node-value node-size node-left node-right tree-size tree-find tree-put tree-remove
          tree-first tree-last tree-fold tree-fold-right tree-filter tree-map tree-below tree-above tree-append)
  (begin
    (define-record-type node
      (make-node key value size left right)
      node?
      (key node-key)
      (value node-value)
      (size node-size)
      (left node-left)
      (right node-right))

    (define-inline (tree-size tree) (if tree (node-size tree) 0))
    (define-inline (weight tree) (%fx+ (tree-size tree) 1))
    (define-inline (outweighs? a b) (%fx> (weight a) (%fx* 3 (weight b))))

    ;; A node with the key and the value of `model`.
    (define-inline (like model left right)
      (make-node (node-key model) (node-value model) (%fx+ (weight left) (tree-size right)) left right))

    ;; The same, where one side may be a little too heavy.
    (define (balanced model left right)
      (cond ((outweighs? right left)
             (let ((inner (node-left right)) (outer (node-right right)))
               (if (%fx< (weight inner) (%fx* 2 (weight outer)))
                   (like right (like model left inner) outer)
                   (like inner (like model left (node-left inner)) (like right (node-right inner) outer)))))
            ((outweighs? left right)
             (let ((inner (node-right left)) (outer (node-left left)))
               (if (%fx< (weight inner) (%fx* 2 (weight outer)))
                   (like left outer (like model inner right))
                   (like inner (like left outer (node-left inner)) (like model (node-right inner) right)))))
            (else (like model left right))))

    ;; The same, whatever their weights.
    (define (joined model left right)
      (cond ((outweighs? right left) (balanced right (joined model left (node-left right)) (node-right right)))
            ((outweighs? left right) (balanced left (node-left left) (joined model (node-right left) right)))
            (else (like model left right))))

    (define (tree-first tree) (if (and tree (node-left tree)) (tree-first (node-left tree)) tree))
    (define (tree-last tree) (if (and tree (node-right tree)) (tree-last (node-right tree)) tree))

    (define (without-first tree)
      (if (node-left tree) (balanced tree (without-first (node-left tree)) (node-right tree)) (node-right tree)))

    (define (tree-append left right) (if right (joined (tree-first right) left (without-first right)) left))

    ;;; By key

    ;; One comparison for each level finds the last node that is not above the key, and one more tells if it is the key's.
    (define (tree-find less? tree key)
      (let descend ((tree tree) (candidate #f))
        (cond ((not tree) (and candidate (not (less? (node-key candidate) key)) candidate))
              ((less? key (node-key tree)) (descend (node-left tree) candidate))
              (else (descend (node-right tree) tree)))))

    (define (tree-put less? tree key value)
      (let put ((tree tree))
        (cond ((not tree) (make-node key value 1 #f #f))
              ((less? key (node-key tree)) (balanced tree (put (node-left tree)) (node-right tree)))
              ((less? (node-key tree) key) (balanced tree (node-left tree) (put (node-right tree))))
              (else (make-node key value (node-size tree) (node-left tree) (node-right tree))))))

    (define (tree-remove less? tree key)
      (let remove ((tree tree))
        (cond ((not tree) #f)
              ((less? key (node-key tree)) (balanced tree (remove (node-left tree)) (node-right tree)))
              ((less? (node-key tree) key) (balanced tree (node-left tree) (remove (node-right tree))))
              (else (tree-append (node-left tree) (node-right tree))))))

    ;; The part whose keys pass a test that holds of the least keys alone, or of the greatest.
    (define (tree-below low? tree)
      (cond ((not tree) #f)
            ((low? (node-key tree)) (joined tree (node-left tree) (tree-below low? (node-right tree))))
            (else (tree-below low? (node-left tree)))))

    (define (tree-above high? tree)
      (cond ((not tree) #f)
            ((high? (node-key tree)) (joined tree (tree-above high? (node-left tree)) (node-right tree)))
            (else (tree-above high? (node-right tree)))))

    ;;; Walks, which call (f key value ...) in order

    (define (tree-fold f seed tree)
      (if tree (tree-fold f (f (node-key tree) (node-value tree) (tree-fold f seed (node-left tree))) (node-right tree)) seed))

    (define (tree-fold-right f seed tree)
      (if tree
          (tree-fold-right f (f (node-key tree) (node-value tree) (tree-fold-right f seed (node-right tree))) (node-left tree))
          seed))

    (define (tree-filter keep? tree)
      (and tree
           (let* ((left (tree-filter keep? (node-left tree)))
                  (kept? (keep? (node-key tree) (node-value tree)))
                  (right (tree-filter keep? (node-right tree))))
             (if kept? (joined tree left right) (tree-append left right)))))

    (define (tree-map f tree)
      (and tree
           (let*-values (((left) (tree-map f (node-left tree))) ((key value) (f (node-key tree) (node-value tree))))
             (make-node key value (node-size tree) left (tree-map f (node-right tree))))))))
