;; What a JavaScript host adds to printing and to input. In any other program nothing sets these two
;; variables, and the code that tests them is dropped.
(define-library (schwa internal embedding)
  (import (schwa primitives) (schwa internal core))
  (export foreign-text wait-for-input print-foreign-with! wait-for-input-with! note-read!)
  (begin
    (define printer #f)
    (define waiter #f)

    (define (print-foreign-with! procedure) (set! printer procedure))
    (define (wait-for-input-with! procedure) (set! waiter procedure))

    ;; The text of a value of JavaScript's, or #f for any other.
    (define-syntax foreign-text
      (syntax-rules () ((_ x) (and printer (printer x)))))

    ;; Lets JavaScript run until a port's file has input. Tells whether the buffer got more bytes meanwhile.
    (define-syntax wait-for-input
      (syntax-rules ()
        ((_ port) (and waiter (if around-wait (around-wait (lambda () (waiter port))) (waiter port))))))

    ;; `read` keeps its state in globals, and a callback may read while it waits. So it gives a procedure that
    ;; calls a thunk and then restores that state.
    (define around-wait #f)
    (define (set-around-wait! procedure) (set! around-wait procedure))

    (define-syntax note-read!
      (syntax-rules () ((_ call-outside-read) (when waiter (set-around-wait! call-outside-read)))))))
