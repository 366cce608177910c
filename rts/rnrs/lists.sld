;; List utilities, R6RS libraries 3. What SRFI 1 has under the same name and meaning is shared with it.
(define-library (rnrs lists)
  (import (schwa primitives) (schwa internal core) (only (schwa internal equal) equal?)
          (only (schwa internal sequences) walk-list) (schwa internal lists walks)
          (only (schwa internal lists) member memv memq assoc assv assq)
          (only (schwa internal lists searching) find filter partition keep)
          (only (schwa internal lists folds) fold-right) (only (schwa internal lists building) cons*))
  (export assoc assp assq assv cons* exists filter find fold-left fold-right for-all member memp memq memv
          partition remove remp remq remv)
  (begin
    ;; An operation for `walk-lists`. The lists must all end together.
    (define-syntax check-even
      (syntax-rules ()
        ((_ (pair) who) #t)
        ((_ (a b) who) (check-ends who (%list a b)))
        ((_ pairs who) (check-ends who pairs))))

    (define (check-ends who pairs)
      (walk-list who (rest pairs) (next)
        (if (null? (%cdr (%car rest))) (next) (%fail who "the lists differ in length"))
        #t))

    ;; The last call of the predicate is a tail call.
    (define-across-lists (exists wanted?) (at next)
      (if (at last-turn?)
          (begin (at check-even 'exists) (at on-elements wanted?))
          (or (at on-elements wanted?) (next)))
      #f)

    (define-across-lists (for-all wanted?) (at next)
      (if (at last-turn?)
          (begin (at check-even 'for-all) (at on-elements wanted?))
          (and (at on-elements wanted?) (next)))
      #t)

    (define-syntax after-result
      (syntax-rules ()
        ((_ (pair ...) f result) (f result (%car pair) ...))
        ((_ pairs f result) (apply f result (on-elements pairs list)))))

    (define-across-lists (fold-left f seed) (at next (result seed))
      (next (at after-result f result))
      result)

    (define (remp unwanted? items)
      (check-procedure 'remp unwanted?)
      (keep 'remp (x items) (not (unwanted? x))))

    (define (remove object items) (keep 'remove (x items) (not (equal? object x))))
    (define (remv object items) (keep 'remv (x items) (not (eqv? object x))))
    (define (remq object items) (keep 'remq (x items) (not (%eq? object x))))

    (define (memp wanted? items)
      (check-procedure 'memp wanted?)
      (walk-list 'memp (rest items) (next) (if (wanted? (%car rest)) rest (next)) #f))

    (define (assp wanted? entries)
      (check-procedure 'assp wanted?)
      (walk-list 'assp (rest entries) (next)
        (let ((entry (%car rest)))
          (check (%pair? entry) 'assp "a pair in the association list" entry)
          (if (wanted? (%car entry)) entry (next)))
        #f))))
