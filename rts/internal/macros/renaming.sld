;; The transformers that work on plain data: explicit and implicit renaming, syntactic closures and `define-macro`.
;;
;; For one macro use, each identifier gets a symbol. That is its own name where it can be, and otherwise an uninterned
;; symbol that is spelled like it: an *alias*. The output is made syntax again in one of two environments, that of the
;; use or that of the macro's definition, which differ in what a name means. An alias means the same in both.
(define-library (schwa internal macros renaming)
  (export er-macro-transformer ir-macro-transformer sc-macro-transformer rsc-macro-transformer macro-transformer
          make-syntactic-closure)
  (import (schwa primitives) (scheme base) (only (schwa internal core) check check-procedure)
          (schwa internal eq-table) (schwa internal macros objects) (schwa internal macros operations)
          (schwa internal macros transformers) (only (schwa internal table) add-identical! entry-value weak-entry))
  (begin
    (define-record-type macro-use
      (make-use identifiers symbols origins copies)
      #f
      (identifiers use-identifiers)   ; a table from each symbol to the identifier that it stands for
      (symbols use-symbols)           ; from a name to a list of (identifier . symbol)
      (origins use-origins)           ; from each pair and vector of the input to its syntax, which has its place
      (copies use-copies set-use-copies!)) ; (pair car . cdr) or (vector . elements) for each, to tell if it changes

    ;; A name is taken as if it were written where the model is. If `own?`, the input's names are of this environment.
    (define-record-type syntactic-environment
      (make-environment use model own?)
      environment?
      (use environment-use)
      (model environment-model)
      (own? environment-own?))

    ;; A transformer may keep an alias for a later use. This table does not keep one alive.
    (define aliases #f)

    (define (aliased symbol)
      (let ((entry (and aliases (weak-entry aliases symbol)))) (and entry (entry-value aliases entry))))

    (define (make-alias id)
      (let ((symbol (%make-symbol (symbol->string (syntax-content id)))))
        (unless aliases (set! aliases (make-eq-table)))
        (weak-entry aliases symbol) ; Only a search rids the table of those that have died.
        (add-identical! aliases (%make-weak-box symbol) id)
        symbol))

    (define (symbol-for use id by-name?)
      (let* ((name (syntax-content id)) (known (eq-table-ref (use-symbols use) name '())))
        (cond ((assoc id known bound-identifier=?) => cdr)
              (else (let ((symbol (if (and by-name? (null? known)) name (make-alias id))))
                      (eq-table-set! (use-symbols use) name (cons (cons id symbol) known))
                      (eq-table-set! (use-identifiers use) symbol id)
                      symbol)))))

    (define (parts-of x) (if (pair? x) (cons (car x) (cdr x)) (vector->list x)))

    ;; The input as plain data. Of several identifiers with one name, that of the keyword's context keeps it.
    (define (open-form use form keyword by-name?)
      (define (copy leaf copied) (copy-syntax form (lambda (x) #f) leaf copied))
      (when by-name?
        (copy (lambda (x)
                (when (and (syntax-identifier? x) (bound-identifier=? x (beside keyword (syntax-content x))))
                  (symbol-for use x #t)))
              (lambda (copy original) #f)))
      (copy (lambda (x) (if (syntax-identifier? x) (symbol-for use x by-name?) (unwrap x)))
            (lambda (copy original)
              (eq-table-set! (use-origins use) copy original)
              (set-use-copies! use (cons (cons copy (parts-of copy)) (use-copies use))))))

    (define (unchanged? use)
      (define (same? a b) (or (eq? a b) (and (pair? a) (pair? b) (eq? (car a) (car b)) (same? (cdr a) (cdr b)))))
      (let next ((copies (use-copies use)))
        (or (null? copies) (and (same? (parts-of (caar copies)) (cdar copies)) (next (cdr copies))))))

    (define (identifier-in environment symbol)
      (let ((id (or (eq-table-ref (use-identifiers (environment-use environment)) symbol #f) (aliased symbol))))
        (if (and id (or (environment-own? environment) (not (eq? (syntax-content id) symbol))))
            id
            (beside (environment-model environment) symbol))))

    ;; Makes syntax of a form, but for the symbols that are `free`. With `reuse?`, a part of the input is the syntax
    ;; that it was, which keeps its place.
    (define (close environment free form reuse?)
      (define (origin x) (and reuse? (eq-table-ref (use-origins (environment-use environment)) x #f)))
      (define (leaf x) (or (origin x) (if (and (symbol? x) (not (memq x free))) (identifier-in environment x) x)))
      (if (or (pair? form) (vector? form))
          (copy-syntax form (lambda (x) (or (syntax-object? x) (origin x))) leaf (lambda (copy original) #f))
          (leaf form)))

    (define (make-syntactic-closure environment free form)
      (check (environment? environment) 'make-syntactic-closure "a syntactic environment" environment)
      (check (list? free) 'make-syntactic-closure "a list" free)
      (close environment free form (and (environment-own? environment) (null? free))))

    ;; Calls (run form output other) with the environment of the output and the other one. The output's is that of the
    ;; use, unless `in-definition?`. Without `by-name?`, every identifier of the input is an alias.
    (define (data-transformer who procedure by-name? in-definition? run)
      (check-procedure who procedure)
      (make-transformer
       (lambda (form defined)
         (unless (pair? (unwrap form)) (syntax-violation #f "this is a macro, so it has no value" form))
         (let* ((use (make-use (make-eq-table) (make-eq-table) (make-eq-table) '()))
                (keyword (car (unwrap form)))
                (at-use (make-environment use keyword #t))
                (at-definition (make-environment use defined (not by-name?)))
                (output (if in-definition? at-definition at-use))
                (input (open-form use form keyword by-name?))
                (result (parameterize ((reading-forms (lambda (x) (close (if by-name? at-use output) '() x #t))))
                          (run input output (if in-definition? at-use at-definition)))))
           (close output '() result (and (environment-own? output) (unchanged? use)))))
       'plain))

    (define (renaming-transformer who procedure implicit?)
      (data-transformer
       who procedure (not implicit?) implicit?
       (lambda (form output other)
         (define use (environment-use output))
         (define (rename x)
           (strip-wraps x (lambda (symbol)
                            (let ((name (syntax-content (identifier-in output symbol))))
                              (symbol-for use (beside (environment-model other) name) #f)))))
         (define (compare a b)
           (if (and (identifier? a) (identifier? b)) (free-identifier=? a b) (eqv? a b)))
         (procedure form rename compare))))

    (define (er-macro-transformer procedure) (renaming-transformer 'er-macro-transformer procedure #f))
    (define (ir-macro-transformer procedure) (renaming-transformer 'ir-macro-transformer procedure #t))

    (define (closure-transformer who procedure in-definition?)
      (data-transformer who procedure #t in-definition? (lambda (form output other) (procedure form other))))

    (define (sc-macro-transformer procedure) (closure-transformer 'sc-macro-transformer procedure #t))
    (define (rsc-macro-transformer procedure) (closure-transformer 'rsc-macro-transformer procedure #f))

    (define (macro-transformer procedure)
      (data-transformer 'define-macro procedure #t #f
                        (lambda (form output other)
                          (unless (list? form) (syntax-violation #f "a use of this macro cannot have a dot" form))
                          (apply procedure (cdr form)))))))
