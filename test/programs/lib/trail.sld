;; Records the order in which things happen.
;;
;;   (trail body ...)      a list of what the body gave to `note`
;;   (wound name body ...) a `dynamic-wind` that notes (in name) and (out name)
(define-library (lib trail)
  (import (scheme base))
  (export note trail wound)
  (begin
    (define notes '())

    (define (note x) (set! notes (cons x notes)) x)

    (define (call-with-trail thunk)
      (set! notes '())
      (thunk)
      (reverse notes))

    (define-syntax trail
      (syntax-rules ()
        ((_ body ...) (call-with-trail (lambda () body ...)))))

    (define-syntax wound
      (syntax-rules ()
        ((_ name body ...)
         (dynamic-wind (lambda () (note '(in name))) (lambda () body ...) (lambda () (note '(out name)))))))))
