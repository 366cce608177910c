;; Where the REPL hooks into `eval`, to learn the places of code and the calls that are under way. Only the REPL sets
;; the tracer, so in any other program each of these forms is just its last operand.
(define-library (schwa internal eval tracing)
  (export set-tracer! traced-form traced-step traced-lambda traced-import traced-source
          if-node sequence-node let-node letrec-node call-node global-call-node definition-node assignment-node)
  (import (scheme base) (prefix (schwa internal eval nodes) plain-))
  (begin
    ;; #f, or a procedure from the name of a hook to what carries it out.
    (define tracer #f)

    (define (set-tracer! procedure) (set! tracer procedure))

    (define-syntax define-hook
      (syntax-rules ()
        ((_ (name operand ...))
         (define-syntax name
           (syntax-rules ()
             ((_ operand ... body) (if tracer ((tracer 'name) operand ... (lambda () body)) body)))))))

    (define-hook (traced-form form))         ; around what makes a form's node
    (define-hook (traced-step form))         ; around one step of a macro
    (define-hook (traced-lambda name))       ; around what makes the node of a procedure
    (define-hook (traced-import set top))    ; around the import of one set
    (define-hook (traced-source path bytes)) ; around the reading of a file's forms

    ;;; The nodes that go on once a part has given its value. A backtrace is the parts that are being waited for.

    (define (awaited node) (if tracer ((tracer 'awaited) node) node))
    (define (all-awaited nodes) (if tracer (map awaited nodes) nodes))

    (define (awaited-but-last nodes)
      (if (and (pair? nodes) (pair? (cdr nodes))) (cons (awaited (car nodes)) (awaited-but-last (cdr nodes))) nodes))

    (define (if-node test if-true if-false) (plain-if-node (awaited test) if-true if-false))
    (define (sequence-node nodes) (plain-sequence-node (if tracer (awaited-but-last nodes) nodes)))
    (define (let-node inits body) (plain-let-node (all-awaited inits) body))
    (define (letrec-node inits body) (plain-letrec-node (all-awaited inits) body))
    (define (call-node operator operands) (plain-call-node (awaited operator) (all-awaited operands)))
    (define (global-call-node global operator operands) (plain-global-call-node global operator (all-awaited operands)))
    (define (definition-node variable value env) (plain-definition-node variable (awaited value) env))
    (define (assignment-node variable value env) (plain-assignment-node variable (awaited value) env))))
