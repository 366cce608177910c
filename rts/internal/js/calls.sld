;; What the two ways in from a JavaScript host have in common: `entry`, and `scalar-entry`.
(define-library (schwa internal js calls)
  (import (schwa primitives) (schwa internal core) (schwa internal exceptions)
          (only (schwa internal report) show-message) (schwa internal io port)
          (only (schwa internal io sink) standard-error) (schwa internal js message))
  (export return-to-host call-quickly take-list! grow take-reported! show-failure failure-irritants)
  (begin
    (define-inline (return-to-host) (%throw '() #f))

    ;; Calls a procedure with the first `count` of the four arguments.
    (define-inline (call-quickly procedure count a b c d)
      (cond ((%fx= count 2) (procedure a b))
            ((%fx= count 1) (procedure a))
            ((%fx= count 0) (procedure))
            ((%fx= count 3) (procedure a b c))
            (else (procedure a b c d))))

    (define (take-list! take! count)
      (if (%fx= count 0) '() (let ((first (take!))) (%cons first (take-list! take! (%fx- count 1))))))

    ;; Answers a request for room. It must not sweep: the host's next message may bring a dead proxy back.
    (define (grow)
      (let ((size (field (%field/subject))))
        (restart! (%message/return) 0 0)
        (try-to-grow! size)))

    ;;; The parts of an error that nothing handled

    ;; Gives (receiver bytes count) what a part of the report of an uncaught error has printed, and forgets
    ;; that. Standard error is empty between operations.
    (define-inline (take-reported! receiver)
      (let ((count (port-index standard-error)))
        (set-port-index! standard-error 0)
        (receiver (port-buffer standard-error) count)))

    (define (show-failure raised) (call-with-report-parts raised show-message))
    (define (failure-irritants raised) (if (error-object? raised) (error-object-irritants raised) '()))))
