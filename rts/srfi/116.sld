;; SRFI 116: immutable lists. What takes linear time anyway is done by SRFI 1, on a copy that is an ordinary list.
(define-library (srfi 116)
  (import (scheme base) (srfi 1) (srfi 128) (schwa primitives) (schwa internal checks) (schwa internal signatures)
          (schwa internal lists paths) (only (schwa internal comparators type) check-comparator)
          (only (schwa internal lists walks) count-pairs) (only (schwa internal io labels) cyclic?)
          (only (schwa internal transparent) ipair-type))
  (export iq ipair ilist xipair ipair* make-ilist ilist-tabulate ilist-copy iiota ipair? proper-ilist? dotted-ilist? not-ipair?
          null-ilist? ilist= icar icdr (rename proper-ilist? ilist?) icaar icadr icdar icddr icaaar icaadr icadar icaddr icdaar
          icdadr icddar icdddr icaaaar icaaadr icaadar icaaddr icadaar icadadr icaddar icadddr icdaaar icdaadr icdadar icdaddr
          icddaar icddadr icdddar icddddr ilist-ref ifirst isecond ithird ifourth ififth isixth iseventh ieighth ininth itenth
          icar+icdr itake idrop (rename idrop ilist-tail) itake-right idrop-right isplit-at ilast last-ipair ilength iappend
          iconcatenate ireverse iappend-reverse izip iunzip1 iunzip2 iunzip3 iunzip4 iunzip5 icount imap
          (rename imap imap-in-order) ifor-each ifold iunfold ipair-fold ireduce ifold-right iunfold-right ipair-fold-right
          ireduce-right iappend-map ipair-for-each ifilter-map ifilter ipartition iremove imember imemq imemv ifind ifind-tail
          iany ievery ilist-index itake-while idrop-while ispan ibreak idelete idelete-duplicates iassoc iassq iassv ialist-cons
          ialist-delete replace-icar replace-icdr pair->ipair ipair->pair list->ilist ilist->list tree->itree itree->tree
          gtree->itree gtree->tree iapply ipair-comparator ilist-comparator make-ipair-comparator make-ilist-comparator
          make-improper-ilist-comparator make-icar-comparator make-icdr-comparator)
  (begin
    (define (ipair a d) (%record ipair-type a d))
    (define (ipair? x) (%record-of? x ipair-type))

    (define-expectation an-ipair ipair? "an ipair")

    (define (head who x) (an-ipair who x) (%field-ref x 0 ipair-type))
    (define (tail who x) (an-ipair who x) (%field-ref x 1 ipair-type))

    (define (icar x) (head 'icar x))
    (define (icdr x) (tail 'icdr x))

    (define-paths (head tail)
      icaar icadr icdar icddr icaaar icaadr icadar icaddr icdaar icdadr icddar icdddr icaaaar icaaadr icaadar icaaddr icadaar
      icadadr icaddar icadddr icdaaar icdaadr icdadar icdaddr icddaar icddadr icdddar icddddr)

    (define (xipair d a) (ipair a d))
    (define (not-ipair? x) (not (ipair? x)))
    (define (icar+icdr x) (values (head 'icar+icdr x) (icdr x)))
    (define (replace-icar x a) (ipair a (tail 'replace-icar x)))
    (define (replace-icdr x d) (ipair (head 'replace-icdr x) d))
    (define (ipair->pair x) (cons (head 'ipair->pair x) (icdr x)))
    (define (pair->ipair x) (check (pair? x) 'pair->ipair "a pair" x) (ipair (car x) (cdr x)))

    (define (end-of x) (if (ipair? x) (end-of (icdr x)) x))
    (define (proper-ilist? x) (null? (end-of x)))
    (define (dotted-ilist? x) (not (proper-ilist? x)))
    (define (null-ilist? x) (check (or (ipair? x) (null? x)) 'null-ilist? "an ilist" x) (null? x))

    ;;; To and from lists, of which a dotted one stays dotted

    (define (frozen x) (if (pair? x) (ipair (car x) (frozen (cdr x))) x))
    (define (thawed x) (if (ipair? x) (cons (icar x) (thawed (icdr x))) x))

    (define (items who x) (check (proper-ilist? x) who "an ilist" x) (thawed x))
    (define (lists who all) (map (lambda (x) (items who x)) all))
    (define (onto items end) (fold-right ipair end items))

    (define (list->ilist x) (check (count-pairs x) 'list->ilist "a list that is not circular" x) (frozen x))
    (define (ilist->list x) (thawed x))

    ;; Copies the pairs and the ipairs that are asked for, with `join`.
    (define (converted who pairs? ipairs? join tree)
      (check (not (cyclic? tree)) who "a tree that is not circular" tree)
      (let copy ((x tree))
        (cond ((and pairs? (pair? x)) (join (copy (car x)) (copy (cdr x))))
              ((and ipairs? (ipair? x)) (join (copy (icar x)) (copy (icdr x))))
              (else x))))

    (define (tree->itree x) (converted 'tree->itree #t #f ipair x))
    (define (itree->tree x) (converted 'itree->tree #f #t cons x))
    (define (gtree->itree x) (converted 'gtree->itree #t #t ipair x))
    (define (gtree->tree x) (converted 'gtree->tree #t #t cons x))

    (define-syntax iq
      (syntax-rules ()
        ((_ . data) (tree->itree 'data))))

    ;;; Making

    (define (ilist . all) (frozen all))
    (define (ipair* first . more) (let ((all (cons first more))) (onto (drop-right all 1) (last all))))
    (define-checked (make-ilist (count a-count) #((fill #f))) (frozen (make-list count fill)))
    (define-checked (ilist-tabulate (count a-count) (f a-procedure)) (frozen (list-tabulate count f)))
    (define-checked (iiota (count a-count) #((start 0) (step 1))) (frozen (iota count start step)))
    (define (ilist-copy x) (if (ipair? x) (ipair (icar x) (ilist-copy (icdr x))) x))

    (define-checked (iunfold (stop? a-procedure) (mapper a-procedure) (successor a-procedure) seed
                             #((end (lambda (seed) '()) a-procedure)))
      (if (stop? seed) (end seed) (let ((x (mapper seed))) (ipair x (iunfold stop? mapper successor (successor seed) end)))))

    (define-checked (iunfold-right (stop? a-procedure) (mapper a-procedure) (successor a-procedure) seed #((end '())))
      (onto (unfold-right stop? mapper successor seed) end))

    ;;; Parts

    (define (dropped who x count) (if (= count 0) x (dropped who (tail who x) (- count 1))))
    (define (taken who x count) (if (= count 0) '() (ipair (head who x) (taken who (icdr x) (- count 1)))))
    (define (count-ipairs x) (do ((x x (icdr x)) (count 0 (+ count 1))) ((not (ipair? x)) count)))

    (define-checked (idrop x (count a-count)) (dropped 'idrop x count))
    (define-checked (itake x (count a-count)) (taken 'itake x count))
    (define-checked (isplit-at x (count a-count)) (values (taken 'isplit-at x count) (idrop x count)))
    (define-checked (itake-right x (count a-count)) (idrop x (count-ipairs (dropped 'itake-right x count))))
    (define-checked (idrop-right x (count a-count)) (itake x (count-ipairs (dropped 'idrop-right x count))))
    (define-checked (ilist-ref x (index a-count)) (head 'ilist-ref (dropped 'ilist-ref x index)))
    (define (last-ipair x) (if (ipair? (tail 'last-ipair x)) (last-ipair (icdr x)) x))
    (define-checked (ilast (x an-ipair)) (icar (last-ipair x)))
    (define (ilength x) (check (proper-ilist? x) 'ilength "an ilist" x) (count-ipairs x))

    (define-syntax define-ordinals
      (syntax-rules ()
        ((_ (name index) ...) (begin (define (name x) (head 'name (dropped 'name x index))) ...))))

    (define-ordinals
      (ifirst 0) (isecond 1) (ithird 2) (ifourth 3) (ififth 4) (isixth 5) (iseventh 6) (ieighth 7) (ininth 8) (itenth 9))

    ;;; Joining

    (define (appended who all) (reduce-right (lambda (x rest) (onto (items who x) rest)) '() all))

    (define (iappend . all) (appended 'iappend all))
    (define (iconcatenate all) (appended 'iconcatenate (items 'iconcatenate all)))
    (define (ireverse x) (fold ipair '() (items 'ireverse x)))
    (define (iappend-reverse x end) (fold ipair end (items 'iappend-reverse x)))
    (define (izip x . more) (frozen (apply map ilist (lists 'izip (cons x more)))))

    (define (unzipped who x count)
      (apply values
             (list-tabulate count (lambda (i) (frozen (map (lambda (row) (head who (dropped who row i))) (items who x)))))))

    (define (iunzip1 x) (unzipped 'iunzip1 x 1))
    (define (iunzip2 x) (unzipped 'iunzip2 x 2))
    (define (iunzip3 x) (unzipped 'iunzip3 x 3))
    (define (iunzip4 x) (unzipped 'iunzip4 x 4))
    (define (iunzip5 x) (unzipped 'iunzip5 x 5))

    (define-checked (iapply (f a-procedure) first . more)
      (let ((all (cons first more))) (apply f (append (drop-right all 1) (items 'iapply (last all))))))

    ;;; Walks over one ilist or more

    (define (tails who x) (cond ((ipair? x) (cons x (tails who (icdr x)))) (else (items who x))))
    (define (frozen-values . all) (apply values (map frozen all)))

    (define-syntax define-walks
      (syntax-rules ()
        ((_ (name (parameter ...) operation each finish) ...)
         (begin (define-checked (name (f a-procedure) parameter ... x . more)
                  (finish (apply operation f parameter ... (map (lambda (x) (each 'name x)) (cons x more)))))
                ...))))

    (define-walks
      (imap () map items frozen) (ifilter-map () filter-map items frozen) (ifor-each () for-each items values)
      (iappend-map () map items (lambda (all) (appended 'iappend-map all))) (icount () count items values)
      (ifold (seed) fold items values) (ifold-right (seed) fold-right items values) (ipair-for-each () for-each tails values)
      (ipair-fold (seed) fold tails values) (ipair-fold-right (seed) fold-right tails values))

    (define-checked (ireduce (f a-procedure) default x) (reduce f default (items 'ireduce x)))
    (define-checked (ireduce-right (f a-procedure) default x) (reduce-right f default (items 'ireduce-right x)))
    (define-checked (ilist= (same? a-procedure) . all) (apply list= same? (lists 'ilist= all)))

    (define-checked (ifilter (keep? a-procedure) x) (frozen (filter keep? (items 'ifilter x))))
    (define-checked (iremove (drop? a-procedure) x) (frozen (remove drop? (items 'iremove x))))
    (define-checked (ipartition (keep? a-procedure) x)
      (call-with-values (lambda () (partition keep? (items 'ipartition x))) frozen-values))
    (define-checked (idelete item x #((same? equal? a-procedure))) (frozen (delete item (items 'idelete x) same?)))
    (define-checked (idelete-duplicates x #((same? equal? a-procedure)))
      (frozen (delete-duplicates (items 'idelete-duplicates x) same?)))

    ;;; Searches, which go no further than they must

    (define (rest-from who wanted? x) (if (or (null? x) (wanted? (head who x))) x (rest-from who wanted? (icdr x))))
    (define (tail-with who wanted? x) (let ((rest (rest-from who wanted? x))) (and (ipair? rest) rest)))
    (define (item-with who wanted? x) (cond ((tail-with who wanted? x) => icar) (else #f)))
    (define (up-to x rest) (if (eq? x rest) '() (ipair (icar x) (up-to (icdr x) rest))))
    (define (negation test) (lambda (x) (not (test x))))

    (define-checked (ifind-tail (wanted? a-procedure) x) (tail-with 'ifind-tail wanted? x))
    (define-checked (ifind (wanted? a-procedure) x) (item-with 'ifind wanted? x))
    (define-checked (idrop-while (drop? a-procedure) x) (rest-from 'idrop-while (negation drop?) x))
    (define-checked (itake-while (keep? a-procedure) x) (up-to x (rest-from 'itake-while (negation keep?) x)))
    (define-checked (ibreak (stop? a-procedure) x) (let ((rest (rest-from 'ibreak stop? x))) (values (up-to x rest) rest)))
    (define-checked (ispan (keep? a-procedure) x)
      (let ((rest (rest-from 'ispan (negation keep?) x))) (values (up-to x rest) rest)))

    (define-checked (imember item x #((same? equal? a-procedure))) (tail-with 'imember (lambda (other) (same? item other)) x))
    (define (imemq item x) (tail-with 'imemq (lambda (other) (eq? item other)) x))
    (define (imemv item x) (tail-with 'imemv (lambda (other) (eqv? item other)) x))

    (define (keyed who same? key) (lambda (entry) (same? key (head who entry))))

    (define-checked (iassoc key x #((same? equal? a-procedure))) (item-with 'iassoc (keyed 'iassoc same? key) x))
    (define (iassq key x) (item-with 'iassq (keyed 'iassq eq? key) x))
    (define (iassv key x) (item-with 'iassv (keyed 'iassv eqv? key) x))
    (define (ialist-cons key value x) (ipair (ipair key value) x))
    (define-checked (ialist-delete key x #((same? equal? a-procedure)))
      (frozen (remove (keyed 'ialist-delete same? key) (items 'ialist-delete x))))

    ;; Calls `f` on each row until (done? result) holds, and then (finish result index).
    (define (search who f all last done? finish)
      (let next ((all all) (index 0) (last last))
        (if (memq '() all)
            last
            (let ((result (apply f (map (lambda (x) (head who x)) all))))
              (if (done? result) (finish result index) (next (map icdr all) (+ index 1) result))))))

    (define-checked (iany (f a-procedure) x . more) (search 'iany f (cons x more) #f values (lambda (result index) result)))
    (define-checked (ievery (f a-procedure) x . more) (search 'ievery f (cons x more) #t not (lambda (result index) result)))
    (define-checked (ilist-index (f a-procedure) x . more)
      (search 'ilist-index f (cons x more) #f values (lambda (result index) index)))

    ;;; Comparators

    ;; Compares what `convert` makes of the objects that pass `is?`.
    (define (comparator-by is? convert comparator)
      (make-comparator (lambda (x) (and (is? x) (comparator-test-type comparator (convert x))))
                       (lambda (a b) (=? comparator (convert a) (convert b)))
                       (and (comparator-ordered? comparator) (lambda (a b) (<? comparator (convert a) (convert b))))
                       (and (comparator-hashable? comparator) (lambda (x) (comparator-hash comparator (convert x))))))

    (define (make-icar-comparator c) (check-comparator 'make-icar-comparator c) (comparator-by ipair? icar c))
    (define (make-icdr-comparator c) (check-comparator 'make-icdr-comparator c) (comparator-by ipair? icdr c))

    (define (make-ipair-comparator a d)
      (check-comparator 'make-ipair-comparator a d)
      (comparator-by ipair? ipair->pair (make-pair-comparator a d)))

    (define (make-ilist-comparator c)
      (check-comparator 'make-ilist-comparator c)
      (make-list-comparator c proper-ilist? null? icar icdr))

    (define (make-improper-ilist-comparator c)
      (define (rank x) (cond ((null? x) 0) ((ipair? x) 1) (else 2)))
      (define (same? a b)
        (and (= (rank a) (rank b))
             (case (rank a) ((0) #t) ((1) (and (same? (icar a) (icar b)) (same? (icdr a) (icdr b)))) (else (=? c a b)))))
      (define (less? a b)
        (cond ((not (= (rank a) (rank b))) (< (rank a) (rank b)))
              ((ipair? a) (if (same? (icar a) (icar b)) (less? (icdr a) (icdr b)) (less? (icar a) (icar b))))
              (else (and (not (null? a)) (<? c a b)))))
      (define (hash x)
        (case (rank x)
          ((0) 0)
          ((1) (modulo (+ (hash (icar x)) (* 31 (hash (icdr x))) 1) (hash-bound)))
          (else (comparator-hash c x))))
      (check-comparator 'make-improper-ilist-comparator c)
      (make-comparator #t same? (and (comparator-ordered? c) less?) (and (comparator-hashable? c) hash)))

    (define any-order (make-improper-ilist-comparator (make-default-comparator)))
    (define ipair-comparator (comparator-by ipair? values any-order))
    (define ilist-comparator (comparator-by proper-ilist? values any-order))))
