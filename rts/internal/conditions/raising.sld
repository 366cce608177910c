;; The ways to raise a condition, R6RS 11.14.
(define-library (schwa internal conditions raising)
  (import (schwa primitives) (schwa internal core) (only (schwa internal exceptions) raise raise-error)
          (only (schwa internal conditions errors) program-error)
          (only (schwa internal conditions) condition make-error make-assertion-violation make-who-condition
                make-message-condition make-irritants-condition))
  (export error assertion-violation assert raise-condition)
  (begin
    (define (raise-condition type who message irritants)
      (raise (condition type (make-who-condition who) (make-message-condition message)
                        (make-irritants-condition irritants))))

    ;; A plain error object will do unless `who` is a string, and it spares a program the condition types.
    (define-syntax define-raiser
      (syntax-rules ()
        ((_ name kind make-type)
         (define name
           (%noinline
            (lambda (who message . irritants)
              (%never-returns)
              (check (or (not who) (%symbol? who) (%string? who)) 'name "a symbol, a string or #f first" who)
              (check (%string? message) 'name "who and then a string as the message" message)
              (if (%string? who)
                  (raise-condition (make-type) who message irritants)
                  (raise-error kind who message irritants))))))))

    (define-raiser error program-error make-error)
    (define-raiser assertion-violation #f make-assertion-violation)

    (define-syntax assert
      (syntax-rules ()
        ((_ expression) (or expression (%fail 'assert "this is false:" 'expression)))))))
