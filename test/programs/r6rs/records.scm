;; The syntactic layer of records, where every type is evident: no field is reached through reflection.
(import (rnrs) (prefix (only (scheme base) define-record-type) r7:) (lib check))

(define-record-type point (fields x (mutable y)))
(define-record-type (pixel new-pixel is-pixel?) (parent point) (fields (mutable shade shade set-shade!)))
(define-record-type voxel (parent pixel) (sealed #t) (fields (immutable z depth)))
(define-record-type other (fields x))

(define samples (list (make-point 1 2) (new-pixel 1.5 'b "c") (make-voxel #\a '(2) 3 4) (make-other 1) 7 '(1) "s"))

(check (map point? samples) => '(#t #t #t #f #f #f #f))
(check (map is-pixel? samples) => '(#f #t #t #f #f #f #f))
(check (map voxel? samples) => '(#f #f #t #f #f #f #f))
(check (map point-x (filter point? samples)) => '(1 1.5 #\a))
(check (map shade (filter is-pixel? samples)) => '("c" 3))
(check (let ((v (make-voxel 1 2 3 4))) (point-y-set! v 'new) (set-shade! v 0.5) (list (point-y v) (shade v) (depth v)))
       => '(new 0.5 4))
(check-refused (shade (car samples)) (depth (cadr samples)) (point-x (make-other 1)) (point-y-set! 7 1))
(check (call-with-string-output-port (lambda (port) (write (cadr samples) port))) => "#<pixel 1.5 b \"c\">")

;;; Protocols

(define serial 0)

(define-record-type item
  (fields id label)
  (protocol (lambda (new)
              (case-lambda
                (() (set! serial (+ serial 1)) (new serial 'none))
                ((label) (set! serial (+ serial 1)) (new serial label))))))

(define-record-type bag (parent item) (fields contents)
  (protocol (lambda (super) (lambda contents ((super 'bag) contents)))))

(define-record-type purse (parent bag) (fields owner)
  (protocol (let ((owners 0))
              (lambda (super) (lambda (a b) (set! owners (+ owners 1)) ((super a b) owners))))))

(define-record-type wallet (parent purse) (protocol (lambda (super) (lambda () ((super 'coin 'note))))))

(check (map item-label (list (make-item) (make-item 'pen) (make-bag))) => '(none pen bag))
(check (let ((w (begin (make-purse 1 2) (make-wallet)))) (list (item-id w) (bag-contents w) (purse-owner w)))
       => '(5 (coin note) 2))

;; The last arguments are its own fields.
(define-record-type tagged (parent item) (fields tag))
(check (let ((t (make-tagged 'l 't))) (list (item-label t) (tagged-tag t))) => '(l t))

;;; Generative and nongenerative types

(define (fresh) (define-record-type r (fields a)) (cons (make-r 1) r?))
(define (same) (define-record-type r (nongenerative) (parent other) (fields a)) (cons (make-r 1 2) r?))
(define (named) (define-record-type r (nongenerative one-uid) (fields a)) (make-r 'first))
(define (renamed x) (define-record-type s (nongenerative one-uid) (fields a)) (s-a x))
(define (clashing) (define-record-type r (nongenerative one-uid) (fields b)) make-r)

(check ((cdr (fresh)) (car (fresh))) => #f)
(check ((cdr (same)) (car (same))) => #t)
(check (other-x (car (same))) => 1)
(check (renamed (named)) => 'first)
(check (guard (e ((assertion-violation? e) 'refused)) (clashing)) => 'refused)

;; A child that is made anew at each call writes its parent's fields too.
(define-record-type cell (fields (mutable content)))

(define (wrap x)
  (define-record-type wrapper (parent cell) (fields extra))
  (define-record-type inner (parent wrapper))
  (let ((made (make-inner x 0))) (and (wrapper? made) made)))

(check (map cell-content (list (make-cell 1) (wrap "text") (wrap 2.5))) => '(1 "text" 2.5))

;;; A type of R7RS as the parent

(r7:define-record-type <base> (make-base size) base? (size base-size set-base-size!))
(define-record-type derived (parent <base>) (fields color))

(check (let ((d (make-derived 3 'red))) (set-base-size! d 'big) (list (base? d) (base-size d) (derived-color d)))
       => '(#t big red))
(check (derived? (make-base 1)) => #f)

;;; A family too large for flow analysis to list

(define-syntax define-kinds
  (syntax-rules ()
    ((_ all (name make is?) ...)
     (begin (define-record-type (name make is?) (parent other)) ...
            (define all (list (make 'name) ...))))))

(define-kinds kinds (a ma a?) (b mb b?) (c mc c?) (d md d?) (e me e?) (f mf f?) (g mg g?) (h mh h?) (i mi i?)
  (j mj j?) (k mk k?) (l ml l?))

(check (map other-x kinds) => '(a b c d e f g h i j k l))
(check (list (for-all other? kinds) (exists point? kinds) (length (filter k? kinds))) => '(#t #f 1))

;;; Names are made where the type's own name was written

(define-syntax define-box (syntax-rules () ((_ name) (define-record-type name (fields (mutable value))))))
(define-box holder)
(check (let ((h (make-holder 1))) (holder-value-set! h 2) (holder-value h)) => 2)

(check-report)
