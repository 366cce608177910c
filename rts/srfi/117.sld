;; SRFI 117: list queues. A queue shares its pairs with the program, so nothing is assumed of them.
(define-library (srfi 117)
  (import (scheme base) (only (srfi 1) last-pair map! concatenate) (schwa primitives) (schwa internal checks)
          (schwa internal signatures))
  (export make-list-queue list-queue list-queue-copy list-queue-unfold list-queue-unfold-right list-queue? list-queue-empty?
          list-queue-front list-queue-back list-queue-list list-queue-first-last list-queue-add-front! list-queue-add-back!
          list-queue-remove-front! list-queue-remove-back! list-queue-remove-all! list-queue-set-list!
          list-queue-append list-queue-append! list-queue-concatenate list-queue-map list-queue-map! list-queue-for-each)
  (begin
    (define-record-type queue (new-queue first last) list-queue? (first first set-first!) (last last set-last!))

    (define (occupied? x) (and (list-queue? x) (pair? (first x))))
    (define-expectation a-queue list-queue? "a list queue")
    (define-expectation an-occupied-queue occupied? "a list queue that is not empty")

    ;; `given` is the last pair, or #f to have it found.
    (define (fill! who q items given)
      (if given
          (check (if (pair? items) (pair? given) (and (null? items) (null? given))) who "the last pair of the list" given)
          (a-list who items))
      (set-first! q items)
      (set-last! q (or given (if (null? items) items (last-pair items)))))

    (define-optional (make-list-queue items #((given #f)))
      (let ((q (new-queue '() '()))) (fill! 'make-list-queue q items given) q))
    (define-checked (list-queue-set-list! (q a-queue) items #((given #f))) (fill! 'list-queue-set-list! q items given))

    (define (list-queue . items) (make-list-queue items))
    (define-checked (list-queue-copy (q a-queue)) (apply list-queue (first q)))

    (define (unfold! add! stop? mapper successor seed q)
      (do ((seed seed (successor seed)) (items '() (cons (mapper seed) items)))
          ((stop? seed) (for-each (lambda (item) (add! q item)) items) q)))

    (define-checked (list-queue-unfold (stop? a-procedure) (mapper a-procedure) (successor a-procedure) seed
                                       #((q (list-queue) a-queue)))
      (unfold! list-queue-add-front! stop? mapper successor seed q))

    (define-checked (list-queue-unfold-right (stop? a-procedure) (mapper a-procedure) (successor a-procedure) seed
                                             #((q (list-queue) a-queue)))
      (unfold! list-queue-add-back! stop? mapper successor seed q))

    (define-checked (list-queue-empty? (q a-queue)) (null? (first q)))
    (define-checked (list-queue-front (q an-occupied-queue)) (car (first q)))
    (define-checked (list-queue-back (q an-occupied-queue)) (car (last q)))
    (define-checked (list-queue-list (q a-queue)) (first q))
    (define-checked (list-queue-first-last (q a-queue)) (values (first q) (last q)))

    (define-checked (list-queue-add-front! (q a-queue) item)
      (set-first! q (cons item (first q)))
      (when (null? (last q)) (set-last! q (first q))))

    (define (attach! q head tail)
      (if (null? (first q)) (set-first! q head) (set-cdr! (last q) head))
      (set-last! q tail))

    (define-checked (list-queue-add-back! (q a-queue) item) (let ((pair (list item))) (attach! q pair pair)))

    (define-checked (list-queue-remove-front! (q an-occupied-queue))
      (let ((pair (first q)))
        (set-first! q (cdr pair))
        (when (null? (cdr pair)) (set-last! q '()))
        (car pair)))

    (define-checked (list-queue-remove-back! (q an-occupied-queue))
      (a-list 'list-queue-remove-back! (first q))
      (if (null? (cdr (first q)))
          (list-queue-remove-front! q)
          (let ((before (list-tail (first q) (- (length (first q)) 2))) (item (car (last q))))
            (set-cdr! before '())
            (set-last! q before)
            item)))

    (define-checked (list-queue-remove-all! (q a-queue)) (let ((items (first q))) (list-queue-set-list! q '()) items))

    (define (joined who queues)
      (check-each a-queue who queues)
      (apply list-queue (concatenate (map first queues))))

    (define (list-queue-append . queues) (joined 'list-queue-append queues))
    (define (list-queue-concatenate queues) (joined 'list-queue-concatenate queues))

    ;; The first queue gets the pairs of the others, which are left empty.
    (define (list-queue-append! . queues)
      (check-each a-queue 'list-queue-append! queues)
      (let ((result (if (null? queues) (list-queue) (car queues))))
        (for-each (lambda (q)
                    (when (and (occupied? q) (not (eq? q result)))
                      (attach! result (first q) (last q))
                      (list-queue-set-list! q '())))
                  queues)
        result))

    (define-checked (list-queue-map (f a-procedure) (q a-queue)) (make-list-queue (map f (first q))))
    (define-checked (list-queue-map! (f a-procedure) (q a-queue)) (list-queue-set-list! q (map! f (first q))))
    (define-checked (list-queue-for-each (f a-procedure) (q a-queue)) (for-each f (first q)))))
