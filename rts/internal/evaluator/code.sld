;; Turns the core language, as src/evaluator/code.ts sends it, into the nodes of `eval`.
(define-library (schwa internal evaluator code)
  (export run-code global-numbered current-site set-site! set-check!)
  (import (schwa primitives) (scheme base) (scheme cxr) (only (schwa internal control) raise-error)
          (only (schwa internal core) allocate) (schwa internal eq-table) (schwa internal eval bindings)
          (schwa internal eval nodes) (only (schwa internal eval registry) built-in))
  (begin
    ;; The number of the place of the latest call, or #f. Calls are counted, and now and then `check` is called.
    (define site #f)
    (define calls-between-checks 1000)
    (define calls-left calls-between-checks)
    (define check #f)

    (define (current-site) site)
    (define (set-site! number) (set! site number))

    ;; (procedure count) is told how many calls have been made since the last time.
    (define (set-check! procedure)
      (set! check procedure)
      (set! calls-left calls-between-checks))

    ;; A call is made straight after its last operand has been run.
    (define (last-operand node number)
      (lambda (frame)
        (let ((value (run node frame)))
          (set! site number)
          (set! calls-left (%fx- calls-left 1))
          (when (%fx< calls-left 0)
            (set! calls-left calls-between-checks)
            (check calls-between-checks))
          value)))

    (define (with-site nodes number)
      (cond ((not number) nodes)
            ((null? (cdr nodes)) (list (last-operand (car nodes) number)))
            (else (cons (car nodes) (with-site (cdr nodes) number)))))

    ;;; Variables

    ;; The program's top-level variables, and the standard ones, by the numbers that the compiler gives them.
    (define globals (make-eq-table))
    (define standards (make-eq-table))

    (define (remembered table key make)
      (unless (eq-table-ref table key #f) (eq-table-set! table key (make)))
      (eq-table-ref table key #f))

    (define (global-numbered number name) (remembered globals number (lambda () (make-global name absent #f #f #f))))

    (define (standard key name)
      (define (refuse . value)
        (raise-error #f name "a transformer cannot use this, since it runs in the compiler" '()))
      (remembered standards key (lambda () (or (built-in key name) (make-global name absent refuse #f #f)))))

    ;; The primitives that core forms expand to, which take any number of operands or want constant ones.
    (define (primitive name)
      (case name
        ((%cons) cons)
        ((%list) list)
        ((%vector) vector)
        ((%vector-ref) vector-ref)
        ((%call-with-values) call-with-values)
        ((%inline %noinline) values)
        ((%make-record-type) (lambda (name fields count) (%make-record-type name fields count)))
        ((%extensible-type) (lambda (name printed count parent details make) (make name printed count parent details)))
        ((%record) make-record)
        ((%record-of?) (lambda (x type) (%record-of? x type)))
        ((%field-ref) (lambda (record index type) (%record-ref record index)))
        ((%field-set!) (lambda (record index type value) (%record-set! record index value)))
        ((%check) (lambda (holds? who expected x)
                    (unless holds? (raise-error #f who (string-append "expected " expected ", got") (list x)))))
        (else #f)))

    (define (make-record type . fields)
      (let ((record (allocate 'define-record-type (%make-record type))))
        (do ((fields fields (cdr fields)) (index 0 (%fx+ index 1))) ((null? fields) record)
          (%record-set! record index (car fields)))))

    ;;; Code

    (define (run-code code)
      (define locals (make-eq-table))

      (define (bind-all! scope numbers checked?)
        (map (lambda (number)
               (and number
                    (let ((local (bind-local! scope #f checked?)))
                      (eq-table-set! locals number local)
                      local)))
             numbers))

      ;; A reference is (kind number name site).
      (define (variable-of reference)
        (let ((number (cadr reference)) (name (caddr reference)))
          (case (car reference)
            ((local) (eq-table-ref locals number #f))
            ((global) (global-numbered number name))
            (else (standard number name)))))

      (define (build-reference reference env)
        (let* ((variable (variable-of reference)) (node (reference-node variable (caddr reference) env)))
          (if (and (global? variable) (eq? (global-value variable) absent) (cadddr reference))
              (lambda (frame)
                (when (eq? (global-value variable) absent) (set! site (cadddr reference)))
                (run node frame))
              node)))

      (define (build-all codes env) (map (lambda (code) (build code env)) codes))

      (define (build-call number callee operands env)
        (let ((nodes (with-site (build-all (cons callee operands) env) number))
              (variable (and (memq (car callee) '(global standard)) (variable-of callee))))
          (if variable (global-call-node variable (car nodes) (cdr nodes)) (call-node (car nodes) (cdr nodes)))))

      (define (build-clause clause env)
        (let ((scope (make-scope env)) (params (car clause)) (rest (cadr clause)))
          (bind-all! scope (append params (list rest)) #f)
          (make-clause (length params) (and rest #t) (build (caddr clause) scope))))

      (define (build-letrec numbers inits body env)
        (let* ((scope (make-scope env))
               (locals (bind-all! scope numbers #t))
               (steps (map (lambda (local node) (if local (definition-node local node scope) node))
                           locals
                           (build-all inits scope)))
               (node (build body scope)))
          (block-node (scope-size scope) (sequence-node (append steps (list node))))))

      (define (build code env)
        (let ((parts (cdr code)))
          (case (car code)
            ((quote) (constant-node (car parts)))
            ((local global standard) (build-reference code env))
            ((primitive) (let ((name (car parts)))
                           (if (primitive name)
                               (constant-node (primitive name))
                               (reference-node (standard name name) name env))))
            ((set!) (assignment-node (variable-of (car parts)) (build (cadr parts) env) env))
            ((define) (definition-node (variable-of (car parts)) (build (cadr parts) env) env))
            ((if) (apply if-node (build-all parts env)))
            ((begin) (sequence-node (build-all parts env)))
            ((lambda) (lambda-node (car parts) (map (lambda (clause) (build-clause clause env)) (cdr parts))))
            ((let) (let ((inits (build-all (cadr parts) env)) (scope (make-scope env)))
                     (bind-all! scope (car parts) #f)
                     (let-node inits (build (caddr parts) scope))))
            ((letrec*) (build-letrec (car parts) (cadr parts) (caddr parts) env))
            (else (build-call (car parts) (cadr parts) (cddr parts) env)))))

      (run (build code #f) #f))))
