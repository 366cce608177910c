;; Random-access lists: SRFI 101, under the names that R7RS-large gives it. They are Okasaki's skew-binary lists.
;;
;; A pair stands for a complete binary tree of elements, in preorder, and then the rest of the list. The trees grow along
;; the list, and only the first two may be of one size. A tree of one element is that element.
(define-library (scheme rlist)
  (import (scheme base) (schwa primitives) (schwa internal checks) (schwa internal signatures) (schwa internal lists paths)
          (schwa internal eq-table) (only (schwa internal io labels) cyclic?) (only (schwa internal transparent) rpair-type))
  (export rquote rpair? rcons rcar rcdr rcaar rcadr rcdar rcddr rcaaar rcaadr rcadar rcaddr rcdaar rcdadr rcddar rcdddr rcaaaar
          rcaaadr rcaadar rcaaddr rcadaar rcadadr rcaddar rcadddr rcdaaar rcdaadr rcdadar rcdaddr rcddaar rcddadr rcdddar rcddddr
          rlist? rlist make-rlist rlength rlength<=? rappend rreverse rlist-tail rlist-ref rlist-set rlist-ref/update rmap
          rfor-each (rename null? rnull?) rlist->list list->rlist)
  (begin
    (define (make-pair size tree rest) (%record rpair-type size tree rest))
    (define (rpair? x) (%record-of? x rpair-type))
    (define (size x) (%field-ref x 0 rpair-type))
    (define (tree x) (%field-ref x 1 rpair-type))
    (define (rest x) (%field-ref x 2 rpair-type))

    ;; A length fixes the shape, so `equal?` can compare the trees as the vectors that they are.
    (define (make-branch item left right) (vector item left right))
    (define (item branch) (vector-ref branch 0))
    (define (left branch) (vector-ref branch 1))
    (define (right branch) (vector-ref branch 2))

    (define-expectation an-rpair rpair? "a random-access pair")
    (define-expectation an-rlist rlist? "a random-access list")

    (define (half count) (quotient count 2))
    (define (root count t) (if (= count 1) t (item t)))

    (define (rcons x more)
      (if (and (rpair? more) (rpair? (rest more)) (= (size more) (size (rest more))))
          (make-pair (+ (* (size more) 2) 1) (make-branch x (tree more) (tree (rest more))) (rest (rest more)))
          (make-pair 1 x more)))

    (define (head who x) (an-rpair who x) (root (size x) (tree x)))

    (define (tail who x)
      (an-rpair who x)
      (let ((count (half (size x))))
        (if (= count 0) (rest x) (make-pair count (left (tree x)) (make-pair count (right (tree x)) (rest x))))))

    (define (rcar x) (head 'rcar x))
    (define (rcdr x) (tail 'rcdr x))

    (define-paths (head tail)
      rcaar rcadr rcdar rcddr rcaaar rcaadr rcadar rcaddr rcdaar rcdadr rcddar rcdddr rcaaaar rcaaadr rcaadar rcaaddr rcadaar
      rcadadr rcaddar rcadddr rcdaaar rcdaadr rcdadar rcdaddr rcddaar rcddadr rcdddar rcddddr)

    ;;; In logarithmic time

    (define (rlist? x) (if (rpair? x) (rlist? (rest x)) (null? x)))

    (define-checked (rlength (x an-rlist)) (do ((x x (rest x)) (count 0 (+ count (size x)))) ((null? x) count)))

    (define-checked (rlength<=? x (count an-integer)) (or (<= count 0) (and (rpair? x) (rlength<=? (rest x) (- count (size x))))))

    ;; The trees share their halves.
    (define-checked (make-rlist (count an-integer) #((fill #f)))
      (check (>= count 0) 'make-rlist "a count" count)
      (let grow ((trees (list (cons 1 fill))))
        (if (< (caar trees) count)
            (grow (cons (cons (+ (* (caar trees) 2) 1) (make-branch fill (cdar trees) (cdar trees))) trees))
            (let take ((trees trees) (count count) (result '()))
              (cond ((= count 0) result)
                    ((> (caar trees) count) (take (cdr trees) count result))
                    (else (take trees (- count (caar trees)) (make-pair (caar trees) (cdar trees) result))))))))

    (define (check-reach who x index count)
      (check (and (exact-integer? index) (>= index 0)) who "an index" index)
      (check (rlength<=? x (+ index count)) who "an index within the list" index))

    (define (rlist-tail x count)
      (check-reach 'rlist-tail x count 0)
      (let skip ((x x) (count count))
        (cond ((= count 0) x) ((>= count (size x)) (skip (rest x) (- count (size x)))) (else (skip (rcdr x) (- count 1))))))

    (define (rlist-ref x index)
      (check-reach 'rlist-ref x index 1)
      (let find ((x x) (index index))
        (if (>= index (size x))
            (find (rest x) (- index (size x)))
            (let descend ((t (tree x)) (count (size x)) (index index))
              (cond ((= index 0) (root count t))
                    ((<= index (half count)) (descend (left t) (half count) (- index 1)))
                    (else (descend (right t) (half count) (- index (half count) 1))))))))

    (define (rlist-set x index new)
      (define (in-tree t count index)
        (cond ((= count 1) new)
              ((= index 0) (make-branch new (left t) (right t)))
              ((<= index (half count)) (make-branch (item t) (in-tree (left t) (half count) (- index 1)) (right t)))
              (else (make-branch (item t) (left t) (in-tree (right t) (half count) (- index (half count) 1))))))
      (check-reach 'rlist-set x index 1)
      (let find ((x x) (index index))
        (if (>= index (size x))
            (make-pair (size x) (tree x) (find (rest x) (- index (size x))))
            (make-pair (size x) (in-tree (tree x) (size x) index) (rest x)))))

    (define-checked (rlist-ref/update x index (f a-procedure))
      (check-reach 'rlist-ref/update x index 1)
      (let ((old (rlist-ref x index))) (values old (rlist-set x index (f old)))))

    ;;; In linear time

    (define (items who x)
      (define (onto t count later)
        (if (= count 1) (cons t later) (cons (item t) (onto (left t) (half count) (onto (right t) (half count) later)))))
      (an-rlist who x)
      (let from ((x x)) (if (null? x) x (onto (tree x) (size x) (from (rest x))))))

    (define (backward-onto backward end) (if (null? backward) end (backward-onto (cdr backward) (rcons (car backward) end))))

    (define (rlist->list x) (items 'rlist->list x))
    (define-checked (list->rlist (all a-list)) (backward-onto (reverse all) '()))
    (define (rlist . all) (list->rlist all))
    (define (rreverse x) (backward-onto (items 'rreverse x) '()))

    (define (rappend . all)
      (cond ((null? all) all)
            ((null? (cdr all)) (car all))
            (else (do ((earlier (cdr (reverse all)) (cdr earlier))
                       (result (car (reverse all)) (backward-onto (reverse (items 'rappend (car earlier))) result)))
                      ((null? earlier) result)))))

    (define-checked (rmap (f a-procedure) x . more) (list->rlist (apply map f (map (lambda (x) (items 'rmap x)) (cons x more)))))
    (define-checked (rfor-each (f a-procedure) x . more) (apply for-each f (map (lambda (x) (items 'rfor-each x)) (cons x more))))

    ;;; A quoted datum is converted once, so that it is the same object each time.

    (define-syntax rquote
      (syntax-rules ()
        ((_ (first . more)) (constant '(first . more)))
        ((_ datum) 'datum)))

    (define constants #f)

    (define (constant datum)
      (define (convert x) (if (pair? x) (rcons (convert (car x)) (convert (cdr x))) x))
      (unless constants (set! constants (make-eq-table)))
      (or (eq-table-ref constants datum #f)
          (begin (check (not (cyclic? datum)) 'quote "a datum that is not circular" datum)
                 (eq-table-set! constants datum (convert datum))
                 (constant datum))))))
