;; The library that the tests of `define-js-export` call.
(define-library (declared)
  (import (scheme base) (scheme write) (only (srfi 1) any delete) (srfi 69) (schwa js))
  (export scalars (rename echo-all echo) show-order wrong listen unlisten tell twice later refuse impatient
          make-counter count! make-tag total untyped)
  (begin
    (define (shown x)
      (let ((port (open-output-string)))
        (write x port)
        (get-output-string port)))

    (define-js-export (scalars (n number) (i integer) (big bigint) (yes? boolean) (data bytes)
                               (size (optional (one-of small large))))
      string
      (shown (list n i big yes? data size)))

    (define-js-export (echo-all (all (object (numbers (vector-of number))
                                             (sizes (list-of (one-of small large)))
                                             (counts (map-of string bigint))
                                             (note (optional string))
                                             (__proto__ any))))
      (object (numbers (vector-of number)) (sizes (list-of (one-of small large))) (counts (map-of string bigint))
              (note (optional string)) (__proto__ any))
      all)

    (define-js-export (show-order (order (object (items (list-of (object (name string) (price number))))
                                                 (constructor (optional string)))))
      string
      (shown order))

    (define-js-export (wrong (which integer)) (list-of (object (id integer) (state (one-of open done))))
      (vector-ref '#(5 (5) (((id . 1))) (((id . 1.5) (state . open))) (((id . 1) (state . lost)))) which))

    ;;; Functions and promises

    (define listeners '())

    (define-js-export (listen (listener (function ((list-of string)) integer))) void
      (set! listeners (cons listener listeners)))

    (define-js-export (unlisten (listener (function ((list-of string)) integer))) void
      (set! listeners (delete listener listeners eq?)))

    (define-js-export (tell (word string)) (list-of integer)
      (map (lambda (listener) (listener (list word word))) listeners))

    (define-js-export (twice (step (function (integer) (promise integer)))) (function (integer) (promise integer))
      (lambda (n) (js-await (step (js-await (step n))))))

    (define-js-export (later (words (promise (list-of (one-of a b))))) (promise string) (shown (js-await words)))

    (define-js-export (refuse (why string)) (promise void) (unless (string=? why "") (error why)))

    (define-js-export (impatient) integer (js-await 1))

    ;;; Records

    (define-js-export (make-counter) <counter> (counter 0))

    (define-js-export (count! (one <counter>)) integer
      (set-count! one (+ (count one) 1))
      (count one))

    (define-js-export (total (counters (list-of <counter>))) number (/ (apply + (map count counters)) 2))

    (define-record-type <counter> (counter count) counter? (count count set-count!))
    (define-record-type tag (tag) tag?)

    (define-js-export (make-tag) tag (tag))

    (define (untyped) (total (list (counter 1))))))
