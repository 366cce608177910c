;; A short way to define procedures that check the types of their arguments on entry.
(define-library (schwa internal signatures)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences)
          (only (schwa internal numbers integer) exact-integer?))
  (export define-checked define-expectation check-each define-aliases
          a-procedure a-string a-char a-list a-vector a-count an-integer)
  (begin
    ;; Defines (name who x) as a check that `x` passes `test`.
    (define-syntax define-expectation
      (syntax-rules ()
        ((_ name test description)
         (define-syntax name
           (syntax-rules ()
             ((_ who x) (check (test x) who description x)))))))

    (define-inline (count? x) (and (%fixnum? x) (%fx>= x 0)))

    (define-expectation a-procedure %procedure? "a procedure")
    (define-expectation a-string %string? "a string")
    (define-expectation a-char %char? "a character")
    (define-expectation a-list proper-length "a list")
    (define-expectation a-vector %vector? "a vector")
    (define-expectation a-count count? "a count")
    (define-expectation an-integer exact-integer? "an exact integer")

    (define-syntax check-each
      (syntax-rules ()
        ((_ expectation who items)
         (walk-list who (rest items) (next) (let ((item (%car rest))) (expectation who item) (next)) #t))))

    ;; Like `define`, where a parameter may be (name expectation). The last may be a vector of optional ones, each
    ;; (name default) or (name default expectation).
    (define-syntax define-checked
      (syntax-rules ()
        ((_ (name . parameters) . body) (gather-parameters name parameters () () . body))))

    (define-syntax gather-parameters
      (syntax-rules ()
        ((_ name (#((optional default expectation ...) ...)) (plain ...) (test ...) . body)
         (define-optional (name plain ... #((optional default) ...))
           test ...
           (begin #t (expectation 'name optional) ...) ...
           (let () . body)))
        ((_ name ((x expectation) . more) (plain ...) (test ...) . body)
         (gather-parameters name more (plain ... x) (test ... (expectation 'name x)) . body))
        ((_ name (x . more) (plain ...) tests . body) (gather-parameters name more (plain ... x) tests . body))
        ((_ name rest (plain ...) (test ...) . body) (define (name plain ... . rest) test ... (let () . body)))))

    (define-syntax define-aliases
      (syntax-rules ()
        ((_ (alias original) ...) (begin (define alias original) ...))))))
