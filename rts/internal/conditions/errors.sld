;; What an error object is made of. The libraries raise plain ones, which (schwa internal conditions) sees as
;; compound conditions; and a compound condition that a program makes is an error object with more fields.
(define-library (schwa internal conditions errors)
  (import (schwa primitives) (schwa internal core))
  (export make-error-object error-record? error-kind error-who error-message error-irritants labeled-message
          program-error handler-returned syntax-by-string syntax-kind?
          no-message overflow-message unbound-message assignment-message
          make-compound compound-condition? compound-components reported-irritants)
  (begin
    (define-record-type error-object
      (make-error-object kind who message irritants)
      error-record?
      (kind error-kind)
      (who error-who)                       ; a symbol, in which case the message is a string, or #f
      (message error-message)
      (irritants error-irritants))

    ;; A kind is #f for a failed check; `file`, `read` or `syntax`; a list of what JavaScript threw;
    ;; the name of an exception of SRFI 18; or one of these.
    (define program-error #t)
    (define handler-returned 0)
    (define syntax-by-string 1)             ; like `syntax`, where the who was given as a string

    (define (syntax-kind? kind) (or (%eq? kind 'syntax) (%eq? kind syntax-by-string)))

    ;; What stands for the message of a condition that has none.
    (define no-message "raised the condition")

    ;; The errors to which R6RS gives another condition type than their kind's.
    (define overflow-message "the result is not a fixnum:")
    (define unbound-message "unbound variable:")
    (define assignment-message "cannot assign to an imported variable:")

    ;; An error of the library names the procedure that raised it: "car: expected a pair, got".
    (define (labeled-message x)
      (if (error-who x) (labeled (%symbol-name (error-who x)) (error-message x)) (error-message x)))

    (define (labeled label text)
      (let* ((start (%fx+ (%string-length label) 2))
             (result (allocate 'error-object-message (%make-string (%fx+ start (%string-length text))))))
        (%string-copy! result 0 label 0 (%string-length label))
        (%string-copy! result (%string-length label) ": " 0 2)
        (%string-copy! result start text 0 (%string-length text))
        result))

    ;;; Compound conditions. The tests for one are gone from a program that makes none.

    (define compound-type (%extensible-type 'condition '() 6 error-object '(#f #t #t) #f))

    (define (make-compound kind who message irritants components reported)
      (%record compound-type kind who message irritants components reported))

    (define-inline (compound-condition? x) (%record-of? x compound-type))
    (define-inline (compound-components x) (%field-ref x 4 compound-type))

    ;; What is printed after the message.
    (define-inline (reported-irritants x)
      (if (%record-of? x compound-type) (%field-ref x 5 compound-type) (error-irritants x)))))
