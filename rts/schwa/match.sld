;; Pattern matching, with the patterns of Wright's `match`. docs/match.md describes them.
(define-library (schwa match)
  (import (schwa primitives) (schwa internal core) (schwa internal match parse) (schwa internal match tests))
  (export match match-lambda match-lambda* match-let match-let* match-letrec)
  (begin
    (define-syntax no-match
      (syntax-rules ()
        ((_ who value) (%fail 'who "no pattern matches" value))))

    (define-syntax match
      (syntax-rules ()
        ((_ variable:id clause ...) (let ((v variable:id)) (clauses match v (variable-ref set! variable:id) clause ...)))
        ((_ expression clause ...) (let ((v expression)) (clauses match v #f clause ...)))))

    (define-syntax match-lambda
      (syntax-rules ()
        ((_ clause ...) (lambda (v) (clauses match-lambda v #f clause ...)))))

    (define-syntax match-lambda*
      (syntax-rules ()
        ((_ clause ...) (lambda v (clauses match-lambda* v #f clause ...)))))

    (define-syntax clauses
      (syntax-rules (=>)
        ((_ who v place) (no-match who v))
        ((_ who v place (pattern (=> fail:id) body more ...) . others)
         (let ((next (lambda () (clauses who v place . others))))
           (parse-pattern pattern (()) (parsed-clause v place (let ((fail:id next)) body more ...) (next)))))
        ((_ who v place (pattern body more ...) . others)
         (let ((next (lambda () (clauses who v place . others))))
           (parse-pattern pattern (()) (parsed-clause v place (let () body more ...) (next)))))
        ((_ who v place clause . others)
         (syntax-error "a clause of `match` has the form (pattern expression ...), but this is" clause))))

    (define-syntax parsed-clause
      (syntax-rules ()
        ((_ v place success failure node seen) (try node v place success failure))))

    ;;; Binding forms

    (define-syntax match-let
      (syntax-rules ()
        ((_ ((pattern value) ...) body more ...) (name-values ((pattern value) ...) () (bind-all (let) (let () body more ...))))
        ((_ name:id ((pattern value) ...) body more ...)
         (name-values ((pattern value) ...) () (bind-all (let name:id) (let () body more ...))))))

    (define-syntax match-let*
      (syntax-rules ()
        ((_ () body more ...) (let () body more ...))
        ((_ ((pattern value) binding ...) body more ...) (match-let ((pattern value)) (match-let* (binding ...) body more ...)))))

    (define-syntax match-letrec
      (syntax-rules ()
        ((_ ((pattern value) ...) body more ...)
         (parse-each (pattern ...) () (()) (define-all ((pattern value) ...) (let () body more ...))))))

    ;; Adds a temporary to each binding.
    (define-syntax name-values
      (syntax-rules ()
        ((_ () named (macro operand ...)) (macro operand ... named))
        ((_ ((pattern value) . more) (named ...) k) (name-values more (named ... (pattern value v)) k))))

    (define-syntax bind-all
      (syntax-rules ()
        ((_ (binder ...) body ((pattern value v) ...))
         (binder ... ((v value) ...) (parse-each (pattern ...) () (()) (parsed-bindings (v ...) body))))))

    (define-syntax parsed-bindings
      (syntax-rules ()
        ((_ (v ...) body (node ...) seen) (try-each ((node v #f (no-match match-let v)) ...) body))))

    (define-syntax define-all
      (syntax-rules ()
        ((_ bindings body nodes (variables))
         (let () (define-values variables (match-let bindings (values . variables))) body))))))
