;; `eval` as a keeper of syntax objects: how its forms become those, and come back.
;;
;; The context of an identifier of the input is that identifier, a symbol or an alias. That of a template's is a
;; pair of the identifier and its environment, and it becomes an alias in the step that puts it in the output.
(define-library (schwa internal eval syntax-objects)
  (export template-identifier looked-up-form transform sibling)
  (import (schwa primitives) (scheme base) (schwa internal eval bindings)
          (only (schwa internal eval registry) constant-places) (schwa internal macros constants)
          (schwa internal macros objects))
  (begin
    ;; A pair of the step that is being taken and the environment of its macro use, or #f.
    (define current-use (make-parameter #f))

    (define (form->syntax form)
      (cond ((null? form) form)
            ((or (pair? form) (vector? form)) (hold unopened form keeper))
            (else (hold (identifier->symbol form) form keeper))))

    (define (open form)
      (if (pair? form) (cons (form->syntax (car form)) (form->syntax (cdr form))) (vector-map form->syntax form)))

    (define (template-identifier id env) (enclose (identifier->symbol id) (cons id env) keeper))

    ;; The alias that a step has for an identifier. Templates in different places share it if they mean the same.
    (define (alias-in step original place)
      (define (there place) (make-alias original place #f))
      (let search ((aliases (if step (step-aliases step) '())))
        (cond ((null? aliases) (make-alias original place step))
              ((and (eq? (alias-original (car aliases)) original)
                    (same-meaning? (there (alias-place (car aliases))) #f (there place) #f))
               (car aliases))
              (else (search (cdr aliases))))))

    ;; The identifier that has this name and the history of `model`. A bare meaning is a place for one name only.
    (define (sibling model name)
      (cond ((eq? (identifier->symbol model) name) model)
            ((alias? model)
             (let ((place (alias-place model)))
               (alias-in (alias-step model)
                         (sibling (alias-original model) name)
                         (and (or (scope? place) (top? place)) place))))
            (else name)))

    ;; For the marks of compiled templates, (marks . step) for each.
    (define compiled-steps '())

    ;; One without marks is like a name in an evaluated template, so that either can bind the other.
    (define (compiled-alias id step)
      (let ((name (syntax-content id)) (marks (constant-marks id)))
        (unless (assq marks compiled-steps) (set! compiled-steps (cons (cons marks (make-step)) compiled-steps)))
        (let*-values (((own others) (constant-places (constant-number id) name))
                      ((place) (if (as-written? id) own others)))
          (if (eq? marks 0)
              (alias-in step name place)
              (alias-in step (alias-in (cdr (assq marks compiled-steps)) name place) no-top)))))

    ;; (around env) is the part of a template's environment that counts.
    (define (identifier->form id step around)
      (let ((name (syntax-content id)) (context (syntax-context id)))
        (cond ((and context (eq? (syntax-keeper id) constant-keeper)) (compiled-alias id step))
              ((not (eq? (syntax-keeper id) keeper)) name)
              ((pair? context) (alias-in step (sibling (car context) name) (around (cdr context))))
              (else (sibling context name)))))

    (define (looked-up-form id) (identifier->form id #f outside-transformer))

    (define no-top (make-top 'immutable))

    (define keeper
      (make-keeper open
                   (lambda (a b)
                     (let ((step (if (current-use) (car (current-use)) (make-step))))
                       (eq? (identifier->form a step outside-transformer) (identifier->form b step outside-transformer))))
                   (lambda (a b)
                     (let ((env (if (current-use) (cdr (current-use)) no-top))
                           (around (if (current-use) outside-transformer values)))
                       (same-meaning? (identifier->form a #f around) env (identifier->form b #f around) env)))
                   (lambda (x) #f)))

    ;; Takes one step: (procedure syntax) gives the syntax of the output.
    (define (transform procedure form env)
      (define step (make-step))
      (define (own? x) (and (syntax-object? x) (held? x) (eq? (syntax-keeper x) keeper)))
      (define (leaf x)
        (cond ((own? x) (syntax-context x))
              ((syntax-identifier? x) (identifier->form x step outside-transformer))
              ((symbol? x) (bad-syntax form "the output has a symbol where an identifier is needed:" x))
              (else (unwrap x))))
      (copy-syntax (parameterize ((current-use (cons step env)) (before-transformer #f)) (procedure (form->syntax form)))
                   own?
                   leaf
                   (lambda (copy original) (charge! 1 form))))))
