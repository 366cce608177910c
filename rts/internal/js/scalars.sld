;; Numbers, strings and booleans in a message. Every module with a JavaScript boundary passes these.
(define-library (schwa internal js scalars)
  (import (schwa primitives) (schwa internal core) (schwa internal js message))
  (export take-string! take-integer! put-numbered! put-scalar!)
  (begin
    ;; These two come after the token.
    (define (take-string!)
      (let* ((count (take-number!)) (string (allocate 'js (%make-string count))))
        (take-words! string count)
        string))

    (define (take-integer! negative?)
      (let* ((count (take-number!)) (limbs (allocate 'js (%make-bignum count))))
        (take-words! limbs count)
        (%bignum-finish! limbs count negative?)))

    (define put-numbered! (%noinline (lambda (token number) (put-token! token) (put-number! number))))

    (define put-counted!
      (%noinline
       (lambda (token object count)
         (put-numbered! token count)
         (put-words! object count)
         #t)))

    (define-inline (simple-token x)
      (cond ((%eq? x #f) (%token/false))
            ((%eq? x #t) (%token/true))
            ((%eq? x (%unspecified)) (%token/undefined))
            (else #f)))

    ;; Tells whether the value was one of these. Needs: it is not a fixnum.
    (define-inline (put-scalar! x)
      (cond ((%string? x) (put-counted! (%token/string) x (%string-length x)))
            ((%flonum? x) (put-token! (%token/float)) (put-float! x) #t)
            ((simple-token x) => (lambda (token) (put-token! token) #t))
            ((%bignum? x)
             (put-counted! (if (%bignum-negative? x) (%token/negative) (%token/positive))
                           x (%bignum-limb-count x)))
            (else #f)))))
