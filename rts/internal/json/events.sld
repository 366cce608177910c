;; The grammar of JSON as a sequence of events, which SRFI 180's generators give and its accumulators take.
;;
;; A state is a list with an element for each structure that is open, the innermost first. That tells what comes next:
;; `first-item` or `item` in an array, and `first-key`, `key` or `value` in an object.
(define-library (schwa internal json events)
  (import (scheme base))
  (export separator-before closer-of key-next? after-event expected-in)
  (begin
    (define (next-in state) (and (pair? state) (car state)))

    ;; The character that comes before anything but the end of the structure, or #f.
    (define (separator-before state)
      (case (next-in state) ((item key) #\,) ((value) #\:) (else #f)))

    ;; The event that may end the structure now, or #f.
    (define (closer-of state)
      (case (next-in state) ((first-item item) 'array-end) ((first-key key) 'object-end) (else #f)))

    (define (key-next? state) (eq? (closer-of state) 'object-end))

    (define (expected-in state) (if (key-next? state) "a string as a key" "a value"))

    ;; The state after an event, or #f if the event cannot come now.
    (define (after-event state event)
      (define (advanced)
        (case (next-in state)
          ((#f) state)
          ((first-item item) (cons 'item (cdr state)))
          ((value) (cons 'key (cdr state)))
          (else (cons 'value (cdr state)))))
      (cond ((memq event '(array-end object-end)) (and (eq? event (closer-of state)) (cdr state)))
            ((key-next? state) (and (string? event) (advanced)))
            ((eq? event 'array-start) (cons 'first-item (advanced)))
            ((eq? event 'object-start) (cons 'first-key (advanced)))
            (else (advanced))))))
