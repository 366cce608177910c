;; The checks around the fixnum operations of SRFI 143 and R6RS.
(define-library (schwa internal bits fixnums)
  (import (schwa primitives) (schwa internal core) (only (schwa internal bits operations) define-operations)
          (only (schwa internal conditions errors) overflow-message))
  (export fx-width check-fixnum fitting bit-number position field-end define-on-fixnums)
  (begin
    (define fx-width 31)

    (define-syntax check-fixnum
      (syntax-rules ()
        ((_ who x ...) (begin (check (%fixnum? x) who "a fixnum" x) ...))))

    (define-inline (fitting who n)
      (unless (%fixnum? n) (%fail who overflow-message n))
      n)

    ;; Gives a count or a position of bits, once it has checked its range.
    (define-inline (bit-number who n least most)
      (unless (and (%fx<= least n) (%fx<= n most))
        (%fail who "out of range for the width of a fixnum (number, least, most):" n least most))
      n)

    (define-inline (position who n) (bit-number who n 0 (%fx- fx-width 1)))
    (define-inline (field-end who n) (bit-number who n 0 fx-width))

    (define-syntax define-on-fixnums
      (syntax-rules ()
        ((_ who ((name parameter ...) body) ...)
         (define-operations who ((name parameter ...) (begin (check-fixnum who parameter ...) body)) ...))))))
