;; SRFI 134: immutable deques, as Okasaki's banker's deques. Their two halves are lazy, which keeps the amortized costs
;; constant even when an old deque is used again and again.
(define-library (srfi 134)
  (import (scheme base) (srfi 1) (only (srfi 158) generator->list) (schwa primitives) (schwa internal checks)
          (schwa internal signatures))
  (export ideque ideque-tabulate ideque-unfold ideque-unfold-right ideque? ideque-empty? ideque= ideque-any ideque-every
          ideque-front ideque-back ideque-remove-front ideque-remove-back ideque-add-front ideque-add-back
          ideque-ref ideque-take ideque-take-right ideque-drop ideque-drop-right ideque-split-at
          ideque-length ideque-append ideque-reverse ideque-count ideque-zip ideque-map ideque-filter-map
          ideque-for-each ideque-for-each-right ideque-fold ideque-fold-right ideque-append-map
          ideque-filter ideque-remove ideque-partition ideque-find ideque-find-right ideque-take-while ideque-take-while-right
          ideque-drop-while ideque-drop-while-right ideque-span ideque-break
          list->ideque ideque->list generator->ideque ideque->generator)
  (begin
    ;;; A half is a list in which a cdr may be a thunk for the rest.

    (define (rest-of half)
      (when (procedure? (cdr half)) (set-cdr! half ((cdr half))))
      (cdr half))

    (define (lazy-take half count) (if (= count 0) '() (cons (car half) (lambda () (lazy-take (rest-of half) (- count 1))))))
    (define (lazy-append half more) (if (null? half) (more) (cons (car half) (lambda () (lazy-append (rest-of half) more)))))
    (define (skip half count) (if (= count 0) half (skip (rest-of half) (- count 1))))
    (define (reversed half tail) (if (null? half) tail (reversed (rest-of half) (cons (car half) tail))))

    ;;; The rear half is backward. Neither is more than about three times as long as the other.

    (define-record-type deque
      (make-deque front front-size rear rear-size)
      ideque?
      (front front)
      (front-size front-size)
      (rear rear)
      (rear-size rear-size))

    (define (size d) (+ (front-size d) (rear-size d)))
    (define (flipped d) (make-deque (rear d) (rear-size d) (front d) (front-size d)))

    (define (balanced front front-size rear rear-size)
      (cond ((> front-size (+ (* 3 rear-size) 1))
             (let ((kept (quotient (+ front-size rear-size) 2)))
               (make-deque (lazy-take front kept) kept
                           (lazy-append rear (lambda () (reversed (skip front kept) '()))) (- (+ front-size rear-size) kept))))
            ((> rear-size (+ (* 3 front-size) 1)) (flipped (balanced rear rear-size front front-size)))
            (else (make-deque front front-size rear rear-size))))

    (define (from-list items)
      (let* ((count (length items)) (half (quotient count 2)))
        (make-deque (take items half) half (reverse (drop items half)) (- count half))))

    (define (items-of d) (append-reverse! (reversed (front d) '()) (reversed (rear d) '())))

    (define (occupied? x) (and (ideque? x) (> (size x) 0)))
    (define-expectation an-ideque ideque? "an ideque")
    (define-expectation an-occupied-ideque occupied? "an ideque that is not empty")

    ;;; The ends

    (define (first-of near far) (car (if (null? near) far near)))

    (define-checked (ideque-front (d an-occupied-ideque)) (first-of (front d) (rear d)))
    (define-checked (ideque-back (d an-occupied-ideque)) (first-of (rear d) (front d)))

    (define-checked (ideque-add-front (d an-ideque) x) (balanced (cons x (front d)) (+ (front-size d) 1) (rear d) (rear-size d)))
    (define-checked (ideque-add-back (d an-ideque) x) (balanced (front d) (front-size d) (cons x (rear d)) (+ (rear-size d) 1)))

    (define-checked (ideque-remove-front (d an-occupied-ideque))
      (if (null? (front d)) (ideque) (balanced (rest-of (front d)) (- (front-size d) 1) (rear d) (rear-size d))))

    (define-checked (ideque-remove-back (d an-occupied-ideque))
      (if (null? (rear d)) (ideque) (balanced (front d) (front-size d) (rest-of (rear d)) (- (rear-size d) 1))))

    (define-checked (ideque-length (d an-ideque)) (size d))
    (define-checked (ideque-empty? (d an-ideque)) (= (size d) 0))
    (define-checked (ideque-reverse (d an-ideque)) (flipped d))

    (define-checked (ideque-ref (d an-ideque) index)
      (check-index 'ideque-ref index (size d))
      (car (if (< index (front-size d)) (skip (front d) index) (skip (rear d) (- (size d) index 1)))))

    (define-checked (ideque->generator (d an-ideque))
      (lambda () (if (occupied? d) (let ((x (ideque-front d))) (set! d (ideque-remove-front d)) x) (eof-object))))

    ;;; All the rest take linear time, and go by way of lists.

    (define (ideque . items) (from-list items))
    (define-checked (list->ideque (items a-list)) (from-list items))
    (define-checked (ideque->list (d an-ideque)) (items-of d))
    (define-checked (generator->ideque (next a-procedure)) (from-list (generator->list next)))
    (define-checked (ideque-tabulate (count a-count) (f a-procedure)) (from-list (list-tabulate count f)))

    (define-checked (ideque-unfold (stop? a-procedure) (mapper a-procedure) (successor a-procedure) seed)
      (from-list (unfold stop? mapper successor seed)))

    (define-checked (ideque-unfold-right (stop? a-procedure) (mapper a-procedure) (successor a-procedure) seed)
      (from-list (unfold-right stop? mapper successor seed)))

    (define (lists-of who deques) (check-each an-ideque who deques) (map items-of deques))

    (define-checked (ideque= (same? a-procedure) . deques) (apply list= same? (lists-of 'ideque= deques)))
    (define (ideque-append . deques) (from-list (concatenate (lists-of 'ideque-append deques))))
    (define (ideque-zip d . more) (from-list (apply zip (lists-of 'ideque-zip (cons d more)))))

    (define (from-lists a b) (values (from-list a) (from-list b)))
    (define (from-backward items) (flipped (from-list items)))

    (define-syntax define-by-count
      (syntax-rules ()
        ((_ (name operation finish) ...)
         (begin (define-checked (name (d an-ideque) (count a-count))
                  (check (<= count (size d)) 'name "a count that is at most the length" count)
                  (call-with-values (lambda () (operation (items-of d) count)) finish))
                ...))))

    (define-by-count
      (ideque-take take from-list) (ideque-take-right take-right from-list) (ideque-drop drop from-list)
      (ideque-drop-right drop-right from-list) (ideque-split-at split-at from-lists))

    (define-syntax define-by-procedure
      (syntax-rules ()
        ((_ turn (name operation finish) ...)
         (begin (define-checked (name (f a-procedure) (d an-ideque))
                  (call-with-values (lambda () (operation f (items-of (turn d)))) finish))
                ...))))

    (define-by-procedure values
      (ideque-any any values) (ideque-every every values) (ideque-count count values) (ideque-for-each for-each values)
      (ideque-map map from-list) (ideque-filter-map filter-map from-list) (ideque-append-map append-map list->ideque)
      (ideque-filter filter from-list) (ideque-remove remove from-list) (ideque-partition partition from-lists)
      (ideque-take-while take-while from-list) (ideque-drop-while drop-while from-list)
      (ideque-span span from-lists) (ideque-break break from-lists))

    (define-by-procedure flipped
      (ideque-for-each-right for-each values)
      (ideque-take-while-right take-while from-backward) (ideque-drop-while-right drop-while from-backward))

    (define-checked (ideque-fold (f a-procedure) seed (d an-ideque)) (fold f seed (items-of d)))
    (define-checked (ideque-fold-right (f a-procedure) seed (d an-ideque)) (fold f seed (items-of (flipped d))))

    (define-checked (ideque-find (wanted? a-procedure) (d an-ideque) #((failure (lambda () #f) a-procedure)))
      (cond ((find-tail wanted? (items-of d)) => car) (else (failure))))

    (define-checked (ideque-find-right (wanted? a-procedure) (d an-ideque) #((failure (lambda () #f) a-procedure)))
      (ideque-find wanted? (flipped d) failure))))
