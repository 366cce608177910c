;; The evaluator. Code is turned once into a tree of closures, each of which takes the current frame. They
;; call one another in tail position where the code does, and the procedures that they make are ordinary ones,
;; so tail calls, continuations and errors need nothing more.
;;
;; The commonest nodes need no call: a fixnum is a slot of the current frame, and a pair holds a constant.
(define-library (schwa internal eval nodes)
  (export run constant-node constant-node? node-value unspecified-node
          reference-node assignment-node definition-node read-global write-global! if-node sequence-node
          make-clause lambda-node let-node block-node letrec-node call-node global-call-node set-poll!
          unbound-message)
  (import (schwa primitives) (scheme base) (scheme case-lambda) (only (schwa internal core) define-inline)
          (only (schwa internal control) raise-error)
          (only (schwa internal conditions errors) unbound-message) (schwa internal eq-table)
          (schwa internal eval bindings))
  (begin
    (define-syntax run
      (syntax-rules ()
        ((_ node frame)
         (let ((n node))
           (cond ((%fixnum? n) (%vector-ref frame n))
                 ((%pair? n) (%car n))
                 (else (n frame)))))))

    (define (constant-node value) (list value))
    (define (constant-node? node) (pair? node))
    (define (node-value node) (car node))
    (define (unspecified-node) (constant-node (%unspecified)))

    (define (run-all nodes frame)
      (if (%pair? nodes)
          (let ((value (run (%car nodes) frame)))
            (%cons value (run-all (%cdr nodes) frame)))
          '()))

    ;;; Some nodes have a shortcut, by which the node around them does their work itself and saves a call. For a
    ;;; test it is a procedure that makes a whole `if`, and for an operand a global, an `outer` or a `step`.

    ;; A variable of an enclosing frame, and a slot of this one plus a small constant. The node does the rare cases.
    (define-record-type outer (make-outer depth slot node) outer? (depth outer-depth) (slot outer-slot) (node outer-node))

    (define-record-type stepping
      (make-step-by amount slot global operation node)
      step?
      (amount step-amount)
      (slot step-slot)
      (global step-global)
      (operation step-operation)
      (node step-node))

    ;; Only the node around one asks for its shortcut, and soon, so the table may forget the rest.
    (define shortcuts #f)
    (define most-shortcuts 2000)

    (define (with-shortcut node shortcut)
      (when (or (not shortcuts) (%fx> (eq-table-count shortcuts) most-shortcuts)) (set! shortcuts (make-eq-table)))
      (eq-table-set! shortcuts node shortcut)
      node)

    (define (shortcut-of node) (and shortcuts (procedure? node) (eq-table-ref shortcuts node #f)))

    (define (as-operand node) (let ((shortcut (shortcut-of node))) (if (%record? shortcut) shortcut node)))

    (define-syntax run-operand
      (syntax-rules ()
        ((_ operand frame)
         (let ((o operand))
           (cond ((%fixnum? o) (%vector-ref frame o))
                 ((global? o) (read-global o))
                 (else (let ((value (cond ((step? o) (take-step o frame))
                                          ((outer? o) (%vector-ref (outer-frame frame (outer-depth o)) (outer-slot o)))
                                          ((%pair? o) (%car o))
                                          (else absent))))
                         (if (%eq? value absent) ((node-of o) frame) value))))))))

    (define-inline (node-of operand)
      (cond ((procedure? operand) operand) ((step? operand) (step-node operand)) (else (outer-node operand))))

    (define-inline (take-step step frame)
      (let ((x (%vector-ref frame (step-slot step))))
        (if (and (%fixnum? x) (%fx< x #x20000000) (%fx> x #x-20000000)
                 (%eq? (global-value (step-global step)) (step-operation step)))
            (%fx+ x (step-amount step))
            absent)))

    ;;; Every loop goes through a procedure, so procedures count their calls, and now and then call `poll`.

    (define calls-between-polls 50000)
    (define calls-left calls-between-polls)
    (define poll #f)

    (define (set-poll! procedure) (set! poll procedure))

    (define poll-and-run
      (%noinline (lambda (body frame)
                   (set! calls-left calls-between-polls)
                   (poll)
                   (run body frame))))

    (define-syntax enter
      (syntax-rules ()
        ((_ body new-frame)
         (let ((frame new-frame))
           (when poll (set! calls-left (%fx- calls-left 1)))
           (if (and poll (%fx< calls-left 0)) (poll-and-run body frame) (body frame))))))

    (define (as-procedure node) (if (procedure? node) node (lambda (frame) (run node frame))))

    ;;; Variables

    (define-inline (outer-frame frame depth)
      (do ((frame frame (%vector-ref frame 0)) (depth depth (%fx- depth 1))) ((%eq? depth 0) frame)))

    (define (used-too-early name)
      (raise-error #f #f "this variable is used before its definition:" (list name)))

    (define (not-defined global) (raise-error #f #f unbound-message (list (global-name global))))

    (define read-through-accessor
      (%noinline (lambda (global)
                   (if (global-accessor global) ((global-accessor global)) (not-defined global)))))

    (define read-global
      (%inline (lambda (global)
                 (let ((value (global-value global)))
                   (if (%eq? value absent) (read-through-accessor global) value)))))

    (define (reference-node variable name env)
      (if (global? variable)
          (if (and (global-locked? variable) (not (eq? (global-value variable) absent)))
              (constant-node (global-value variable))
              (with-shortcut (lambda (frame) (read-global variable)) variable))
          (let ((depth (frames-between env (local-scope variable))) (slot (local-slot variable)))
            (define (outer node) (with-shortcut node (make-outer depth slot node)))
            (cond ((local-checked? variable)
                   (outer (lambda (frame)
                            (let ((value (%vector-ref (outer-frame frame depth) slot)))
                              (if (%eq? value absent) (used-too-early name) value)))))
                  ((eq? depth 0) slot)
                  ((eq? depth 1) (outer (lambda (frame) (%vector-ref (%vector-ref frame 0) slot))))
                  (else (outer (lambda (frame) (%vector-ref (outer-frame frame depth) slot))))))))

    ;; A global that stood for an import becomes a variable in its own right.
    (define (write-global! global value)
      (cond ((global-origin global)
             (set-global-origin! global #f)
             (set-global-accessor! global #f)
             (set-global-value! global value))
            ((global-accessor global) ((global-accessor global) value))
            (else (set-global-value! global value)))
      (when (global-mirror global) ((global-mirror global) value))
      (%unspecified))

    (define (definition-node variable value env)
      (if (global? variable)
          (lambda (frame) (write-global! variable (run value frame)))
          (let ((depth (frames-between env (local-scope variable))) (slot (local-slot variable)))
            (lambda (frame)
              (let ((value (run value frame)))
                (%vector-set! (outer-frame frame depth) slot value)
                (%unspecified))))))

    (define (assignment-node variable value env)
      (if (global? variable)
          (lambda (frame)
            (let ((value (run value frame)))
              (read-global variable) ; fails if it has not been defined
              (write-global! variable value)))
          (definition-node variable value env)))

    ;;; Control

    (define (if-node test if-true if-false)
      (cond ((procedure? (shortcut-of test)) ((shortcut-of test) if-true if-false))
            ((not (constant-node? test))
             (lambda (frame) (run (if (run test frame) if-true if-false) frame)))
            ((node-value test) if-true)
            (else if-false)))

    (define (sequence-node nodes)
      (cond ((null? nodes) (unspecified-node))
            ((null? (cdr nodes)) (car nodes))
            (else (let ((first (as-procedure (car nodes))) (rest (as-procedure (sequence-node (cdr nodes)))))
                    (lambda (frame) (first frame) (rest frame))))))

    ;;; Frames

    (define (make-frame parent size)
      (let ((frame (make-vector (%fx+ size 1) absent)))
        (%vector-set! frame 0 parent)
        frame))

    ;; Stores `count` items in the first slots, and returns the other items.
    (define (fill-frame! frame items count)
      (do ((slot 1 (%fx+ slot 1)) (items items (%cdr items))) ((%fx> slot count) items)
        (%vector-set! frame slot (%car items))))

    (define (block-node size body)
      (cond ((eq? size 0) body)
            ((eq? size 1) (lambda (frame) (let ((inner (%vector frame absent))) (run body inner))))
            (else (lambda (frame) (let ((inner (make-frame frame size))) (run body inner))))))

    ;; No variable of a letrec is assigned until all the values are known.
    (define (letrec-node inits body)
      (let ((count (length inits)))
        (block-node count
                    (lambda (frame)
                      (fill-frame! frame (run-all inits frame) count)
                      (run body frame)))))

    ;; (with-operands nodes frame ((node value) ...) result): a node that runs the nodes from left to right.
    (define-syntax with-operands
      (syntax-rules ()
        ((_ nodes frame ((node value) ...) result)
         (apply (lambda (node ...) (lambda (frame) (let* ((value (run node frame)) ...) result))) nodes))))

    ;; The same for a call, whose operands may be their shortcuts.
    (define-syntax with-shortcuts
      (syntax-rules ()
        ((_ nodes frame ((node value) ...) result)
         (apply (lambda (node ...) (lambda (frame) (let* ((value (run-operand node frame)) ...) result)))
                (map as-operand nodes)))))

    ;; The frame is made last, since a continuation may return to an operand more than once.
    (define (let-node inits body)
      (let ((count (length inits)) (body (as-procedure body)))
        (case count
          ((0) body)
          ((1) (with-operands inits frame ((a x)) (body (%vector frame x))))
          ((2) (with-operands inits frame ((a x) (b y)) (body (%vector frame x y))))
          (else (lambda (frame)
                  (let* ((items (run-all inits frame)) (inner (make-frame frame count)))
                    (fill-frame! inner items count)
                    (body inner)))))))

    ;;; Procedures

    (define-record-type clause
      (new-clause count rest? body)
      clause?
      (count clause-count)
      (rest? clause-rest?)
      (body clause-body))

    (define (make-clause count rest? body) (new-clause count rest? (as-procedure body)))

    (define (wrong-count name clauses given)
      (raise-error #f
                   name
                   (string-append
                    (if (and (pair? clauses) (null? (cdr clauses)))
                        (let ((count (clause-count (car clauses))))
                          (string-append (if (clause-rest? (car clauses)) "expected at least " "expected ")
                                         (number->string count)
                                         (if (eq? count 1) " argument" " arguments")))
                        "no clause takes this many arguments")
                    ", got")
                   (list given)))

    (define (apply-clauses name clauses parent arguments)
      (let ((given (length arguments)))
        (let try ((rest clauses))
          (if (null? rest)
              (wrong-count name clauses given)
              (let* ((clause (car rest)) (count (clause-count clause)) (rest? (clause-rest? clause)))
                (if (if rest? (%fx>= given count) (%fx= given count))
                    (let* ((size (if rest? (%fx+ count 1) count))
                           (frame (if (eq? size 0) parent (make-frame parent size)))
                           (others (fill-frame! frame arguments count))
                           (body (clause-body clause)))
                      (when rest? (%vector-set! frame size others))
                      (enter body frame))
                    (try (cdr rest))))))))

    ;; The name, which may be #f, is for errors.
    (define (lambda-node name clauses)
      (let* ((only (and (pair? clauses) (null? (cdr clauses)) (not (clause-rest? (car clauses)))
                        (car clauses)))
             (body (and only (clause-body only))))
        (define-syntax fixed
          (syntax-rules ()
            ((_ frame parameters inner)
             (lambda (frame)
               (case-lambda (parameters (enter body inner))
                            (arguments (wrong-count name clauses (length arguments))))))))
        (case (and only (clause-count only))
          ((0) (fixed frame () frame))
          ((1) (fixed frame (a) (%vector frame a)))
          ((2) (fixed frame (a b) (%vector frame a b)))
          ((3) (fixed frame (a b c) (%vector frame a b c)))
          ((4) (fixed frame (a b c d) (%vector frame a b c d)))
          (else (lambda (frame) (lambda arguments (apply-clauses name clauses frame arguments)))))))

    ;;; Calls

    (define (call-node operator operands)
      (let ((nodes (cons operator operands)))
        (case (length operands)
          ((0) (with-operands nodes frame ((p f)) (f)))
          ((1) (with-shortcuts nodes frame ((p f) (a x)) (f x)))
          ((2) (with-shortcuts nodes frame ((p f) (a x) (b y)) (f x y)))
          ((3) (with-shortcuts nodes frame ((p f) (a x) (b y) (c z)) (f x y z)))
          (else (lambda (frame)
                  (let ((items (run-all nodes frame)))
                    (apply (%car items) (%cdr items))))))))

    ;; Does the work of the commonest standard procedures in line, for as long as the global holds them.
    (define (global-call-node global operator operands)
      (let ((known (global-value global)) (general (call-node operator operands)))
        (define-syntax unless-changed
          (syntax-rules ()
            ((_ frame ((node value) ...) result)
             (if (%eq? (global-value global) known) (let* ((value (run node frame)) ...) result) (general frame)))))
        (define-syntax in-line
          (syntax-rules ()
            ((_ ((node value) ...) (operation ...) (test ...))
             (apply (lambda (node ...)
                      (cond ((eq? known operation)
                             (lambda (frame) (unless-changed frame ((node value) ...) (operation value ...))))
                            ...
                            ((eq? known test)
                             (with-shortcut
                              (lambda (frame) (unless-changed frame ((node value) ...) (test value ...)))
                              (lambda (if-true if-false)
                                (lambda (frame)
                                  (run (if (unless-changed frame ((node value) ...) (test value ...)) if-true if-false)
                                       frame)))))
                            ...
                            (else general)))
                    operands))))
        (case (length operands)
          ((1) (in-line ((a x)) (car cdr) (null? pair? not)))
          ((2) (maybe-step (in-line ((a x) (b y)) (+ - * cons vector-ref) (= < > <= >= eq?))
                           global known (car operands) (cadr operands)))
          (else general))))

    (define (maybe-step node global operation a b)
      (let ((amount (and (%fixnum? a) (constant-node? b) (node-value b))))
        (if (and (%fixnum? amount) (%fx< -1000 amount) (%fx< amount 1000) (or (eq? operation +) (eq? operation -)))
            (with-shortcut node (make-step-by (if (eq? operation +) amount (%fx- 0 amount)) a global operation node))
            node)))))
