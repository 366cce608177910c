;; The core forms of R6RS, which to `eval` are macros. src/link/reflect.ts links each only if some environment
;; has a use for it. Their uses come from the standard macros, which have checked their shapes.
(define-library (schwa internal eval r6rs)
  (export define-record-type-macro symbol-among-macro splicing-let-syntax-macro splicing-letrec-syntax-macro)
  (import (only (schwa primitives) %make-symbol) (scheme base) (schwa internal eval bindings)
          (only (schwa internal eval syntax-objects) sibling)
          (only (schwa internal records types) extend-record-type) (schwa internal records procedures))
  (begin
    ;; (rewrite form operand ...) gives the output.
    (define (macro-for rewrite) (make-macro (lambda (form env) (apply rewrite form (cdr form))) 'rules))

    (define (core name . operands) (cons (make-alias name name #f) operands))

    (define splicing-let-syntax-macro
      (macro-for (lambda (form . operands) (cons (splicing-keyword 'let-syntax) operands))))

    (define splicing-letrec-syntax-macro
      (macro-for (lambda (form . operands) (cons (splicing-keyword 'letrec-syntax) operands))))

    (define symbol-among-macro
      (macro-for (lambda (form keyword given choices)
                   (unless (memq (strip given) (strip choices))
                     (bad-syntax (list keyword) "this is not one of its symbols:" given))
                   (core 'quote given))))

    ;; rts/rnrs/records/syntactic.sld says what the operands are. A procedure stands for itself in the output.
    (define (record-definitions form names fields parent protocol sealed opaque uid)
      (let* ((name (car names))
             (text (symbol->string (identifier->symbol name)))
             (fields (if (pair? fields) (reverse (car fields)) '()))
             (parent (if (pair? parent) (car parent) '(#f #f)))
             (type (make-alias (identifier->symbol name) #f #f)))
        (define (given clause) (and (pair? clause) (car clause)))
        (define (named id . parts) (or id (sibling name (string->symbol (apply string-append parts)))))
        (define (field-definitions fields index)
          (if (null? fields)
              '()
              (let-values (((mutable? field accessor mutator) (apply values (car fields))))
                (define (definition make id suffix)
                  (let ((id (named id text "-" (symbol->string (identifier->symbol field)) suffix)))
                    (core 'define id (list make (core 'quote id) type index))))
                (append (list (definition field-accessor accessor ""))
                        (if mutable? (list (definition field-mutator mutator "-set!")) '())
                        (field-definitions (cdr fields) (+ index 1))))))
        (define details
          (append (list (and (pair? uid) (or (car uid) (%make-symbol text))) (given sealed) (given opaque))
                  (apply append (map (lambda (field) (list (cadr field) (car field))) fields))))
        (apply core 'begin
               (core 'define type
                     (list extend-record-type (core 'quote name)
                           (if (null? (cdr parent)) (list named-type (car parent)) (car parent))
                           (core 'quote details)))
               (core 'define (named (list-ref names 2) text "?") (list record-predicate type))
               (append (field-definitions fields 0)
                       (list (core 'define name
                                   (list make-record-constructor-descriptor type
                                         (if (null? (cdr parent)) (car parent) (cadr parent))
                                         (given protocol)))
                             (core 'define (named (cadr names) "make-" text) (list record-constructor name)))))))

    (define define-record-type-macro (macro-for record-definitions))))
