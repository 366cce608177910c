;; The procedural layer of records and inspection, on types of every origin.
(import (rnrs) (prefix (only (scheme base) define-record-type) r7:) (lib check))

(define-record-type point (fields x (mutable y)) (nongenerative point-uid)
  (protocol (lambda (new) (lambda (x) (new x 0)))))
(r7:define-record-type <old> (make-old a) old? (a old-a))

(define point-type (record-type-descriptor point))
(define label-type (make-record-type-descriptor 'label point-type #f #f #f '#((mutable text))))

(define make-label
  (record-constructor
   (make-record-constructor-descriptor label-type (record-constructor-descriptor point)
                                       (lambda (super) (lambda (text) ((super "far") text))))))

(define-record-type note (parent-rtd label-type #f) (fields (mutable pitch)) (opaque #t))

;; Compiled accessors see what only reflection stores.
(check (map point-x (list (make-point 1) (make-label 'a) (make-note 2.5 0 'b 440))) => '(1 "far" 2.5))
(check (let ((p (make-point 1))) ((record-mutator point-type 1) p 'set) (point-y p)) => 'set)
(check (let ((o (make-old 1))) ((record-mutator (record-rtd o) 0) o "new") (old-a o)) => "new")
(check (old-a ((record-constructor (make-record-constructor-descriptor (record-rtd (make-old 1)) #f #f)) #\c))
       => #\c)
(check (let ((n (make-note 1 2 3 4))) (note-pitch-set! n 5) (list ((record-accessor label-type 0) n) (note-pitch n)))
       => '(3 5))
(check (map (record-predicate label-type) (list (make-point 1) (make-label 1) (make-note 1 2 3 4) 5))
       => '(#f #t #t #f))

(check (eq? (make-record-type-descriptor 'point #f 'point-uid #f #f '#((immutable x) (mutable y))) point-type)
       => #t)

(define (describe type)
  (list (record-type-name type) (and (record-type-parent type) #t) (record-type-uid type)
        (record-type-generative? type) (record-type-sealed? type) (record-type-opaque? type)
        (record-type-field-names type) (record-field-mutable? type 0)))

(check (describe point-type) => '(point #f point-uid #f #f #f #(x y) #f))
(check (describe (record-type-descriptor note)) => '(note #t #f #t #f #t #(pitch) #t))
(check (describe (record-type-descriptor <old>)) => '(old #f #f #t #f #f #(a) #t))
(check (map record? (list (make-label 1) (make-old 1) (make-note 1 2 3 4) (make-eq-hashtable) (current-input-port) 1))
       => '(#t #t #f #f #f #f))
(check (map record-type-descriptor? (list point-type label-type (make-point 1))) => '(#t #t #f))

(define closed (make-record-type-descriptor 'closed #f #f #t #f '#()))

(check-refused (make-record-type-descriptor 'point #f 'point-uid #f #f '#((immutable x)))
               (make-record-type-descriptor 'child closed #f #f #f '#())
               (make-record-type-descriptor 'bad #f #f #f #f '#((constant x)))
               (make-record-constructor-descriptor label-type closed #f)
               (record-accessor label-type 1) (record-mutator point-type 0) (record-rtd (make-eq-hashtable))
               (note-pitch (make-label 1)))
(check-error (make-note 1))
(check-report)
