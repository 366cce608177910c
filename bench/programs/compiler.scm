;; A larger program: a compiler in many passes from a small Scheme to the code of a register machine.
;; Each round compiles some sample programs twice, with and without optimization and for machines of
;; different sizes, and checks on a virtual machine that both versions give the same answer.
(import (scheme base) (scheme cxr) (scheme read) (scheme write))

;;; Utilities

;; Like map, but from left to right, for procedures that have effects.
(define (map-in-order f items)
  (if (null? items)
      '()
      (let ((first (f (car items))))
        (cons first (map-in-order f (cdr items))))))

(define (fold f result items)
  (if (null? items)
      result
      (fold f (f (car items) result) (cdr items))))

(define (fold-right f result items)
  (if (null? items)
      result
      (f (car items) (fold-right f result (cdr items)))))

(define (filter keep? items)
  (cond ((null? items) '())
        ((keep? (car items)) (cons (car items) (filter keep? (cdr items))))
        (else (filter keep? (cdr items)))))

(define (remove drop? items)
  (filter (lambda (item) (not (drop? item))) items))

(define (find wanted? items)
  (cond ((null? items) #f)
        ((wanted? (car items)) (car items))
        (else (find wanted? (cdr items)))))

(define (every f items)
  (or (null? items) (and (f (car items)) (every f (cdr items)))))

(define (append-map f items)
  (apply append (map-in-order f items)))

(define (iota count)
  (do ((i (- count 1) (- i 1))
       (numbers '() (cons i numbers)))
      ((< i 0) numbers)))

(define (for-each-indexed f items)
  (for-each f (iota (length items)) items))

(define (position item items)
  (- (length items) (length (memq item items))))

;; Sets of integers are lists in ascending order.
(define (set-union a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((< (car a) (car b)) (cons (car a) (set-union (cdr a) b)))
        ((> (car a) (car b)) (cons (car b) (set-union a (cdr b))))
        (else (cons (car a) (set-union (cdr a) (cdr b))))))

(define (set-difference a b)
  (cond ((or (null? a) (null? b)) a)
        ((< (car a) (car b)) (cons (car a) (set-difference (cdr a) b)))
        ((> (car a) (car b)) (set-difference a (cdr b)))
        (else (set-difference (cdr a) (cdr b)))))

(define (set-adjoin element set)
  (set-union (list element) set))

;;; Primitives

;; The kind of a primitive is test or arithmetic if it can be folded, pure if a call whose result is
;; not needed can be dropped, and effect otherwise.
(define-record-type <primitive>
  (make-primitive name arity kind procedure)
  primitive?
  (name primitive-name)
  (arity primitive-arity)
  (kind primitive-kind)
  (procedure primitive-procedure))

(define primitives
  (map (lambda (entry) (cons (car entry) (apply make-primitive entry)))
       `((+ 2 arithmetic ,+) (- 2 arithmetic ,-) (* 2 arithmetic ,*)
         (quotient 2 arithmetic ,quotient) (modulo 2 arithmetic ,modulo)
         (= 2 test ,=) (< 2 test ,<) (> 2 test ,>) (eq? 2 test ,eq?)
         (not 1 test ,not) (null? 1 test ,null?) (pair? 1 test ,pair?) (symbol? 1 test ,symbol?)
         (cons 2 pure ,cons) (car 1 pure ,car) (cdr 1 pure ,cdr)
         (make-vector 2 pure ,make-vector) (vector-length 1 pure ,vector-length)
         (vector-ref 2 pure ,vector-ref) (vector-set! 3 effect ,vector-set!)
         (box 1 pure ,list) (unbox 1 pure ,car) (set-box! 2 effect ,set-car!))))

(define (primitive-named name)
  (cdr (assq name primitives)))

(define (primitive-number primitive)
  (position (assq (primitive-name primitive) primitives) primitives))

;;; The tree

;; The definition of a variable is the abstraction to put in place of calls to it, and its routine is
;; the code that it is known to name. Either may be #f.
(define-record-type <variable>
  (make-variable name assigned? used? definition routine)
  variable?
  (name variable-name)
  (assigned? variable-assigned? set-variable-assigned!)
  (used? variable-used? set-variable-used!)
  (definition variable-definition set-variable-definition!)
  (routine variable-routine set-variable-routine!))

(define (fresh-variable name)
  (make-variable name #f #f #f #f))

(define (copy-variable variable)
  (fresh-variable (variable-name variable)))

(define-record-type <constant>
  (make-constant value)
  constant?
  (value constant-value))

(define-record-type <reference>
  (make-reference variable)
  reference?
  (variable reference-variable))

(define-record-type <assignment>
  (make-assignment variable value)
  assignment?
  (variable assignment-variable)
  (value assignment-value))

(define-record-type <conditional>
  (make-conditional test then else)
  conditional?
  (test conditional-test)
  (then conditional-then)
  (else conditional-else))

(define-record-type <abstraction>
  (make-abstraction parameters body)
  abstraction?
  (parameters abstraction-parameters)
  (body abstraction-body))

;; A let of one variable. A sequence is a binding whose variable is not used.
(define-record-type <binding>
  (make-binding variable value body)
  binding?
  (variable binding-variable)
  (value binding-value)
  (body binding-body))

;; A letrec whose values are all abstractions.
(define-record-type <fix>
  (make-fix variables abstractions body)
  fix?
  (variables fix-variables)
  (abstractions fix-abstractions)
  (body fix-body))

(define-record-type <operation>
  (make-operation primitive operands)
  operation?
  (primitive operation-primitive)
  (operands operation-operands))

(define-record-type <call>
  (make-call operator operands)
  call?
  (operator call-operator)
  (operands call-operands))

;; What closure conversion leaves of a fix: the closures of some routines, for use in a body.
(define-record-type <closures>
  (make-closures routines body)
  closures?
  (routines closures-routines)
  (body closures-body))

(define (operate name . operands)
  (make-operation (primitive-named name) operands))

(define (atomic? node)
  (or (constant? node) (reference? node)))

(define (children node)
  (cond ((atomic? node) '())
        ((operation? node) (operation-operands node))
        ((call? node) (cons (call-operator node) (call-operands node)))
        ((binding? node) (list (binding-value node) (binding-body node)))
        ((conditional? node) (list (conditional-test node) (conditional-then node) (conditional-else node)))
        ((abstraction? node) (list (abstraction-body node)))
        ((fix? node) (cons (fix-body node) (fix-abstractions node)))
        (else (list (assignment-value node)))))

;; A copy of a node in which f has been applied to each child.
(define (map-children f node)
  (let ((new (map-in-order f (children node))))
    (cond ((atomic? node) node)
          ((operation? node) (make-operation (operation-primitive node) new))
          ((call? node) (make-call (car new) (cdr new)))
          ((binding? node) (make-binding (binding-variable node) (car new) (cadr new)))
          ((conditional? node) (apply make-conditional new))
          ((abstraction? node) (make-abstraction (abstraction-parameters node) (car new)))
          ((fix? node) (make-fix (fix-variables node) (cdr new) (car new)))
          (else (make-assignment (assignment-variable node) (car new))))))

(define (tree-size node)
  (fold (lambda (child size) (+ size (tree-size child))) 1 (children node)))

;; The free variables of a tree that has no assignments and in which no variable is bound twice.
(define (free-variables node)
  (let walk ((node node) (bound '()) (found '()))
    (if (reference? node)
        (let ((variable (reference-variable node)))
          (if (or (memq variable bound) (memq variable found)) found (cons variable found)))
        (let ((bound (cond ((binding? node) (cons (binding-variable node) bound))
                           ((abstraction? node) (append (abstraction-parameters node) bound))
                           ((fix? node) (append (fix-variables node) bound))
                           (else bound))))
          (fold (lambda (child found) (walk child bound found)) found (children node))))))

;;; Parsing: from S-expressions to a tree whose variables are still symbols

(define (tagged? form tag)
  (and (pair? form) (eq? (car form) tag)))

;; Each derived form, with a procedure that rewrites its operands into a simpler form. Names that start
;; with % are reserved for these.
(define derived-forms
  `((let . ,(lambda (head . rest)
              (if (symbol? head)
                  `((letrec ((,head (lambda ,(map car (car rest)) ,@(cdr rest)))) ,head)
                    ,@(map cadr (car rest)))
                  `((lambda ,(map car head) ,@rest) ,@(map cadr head)))))
    (let* . ,(lambda (bindings . body)
               (fold-right (lambda (binding inner) `(let (,binding) ,inner)) `(begin ,@body) bindings)))
    (and . ,(lambda (first . rest)
              (if (null? rest) first `(if ,first (and ,@rest) #f))))
    (or . ,(lambda (first . rest)
             (if (null? rest) first `(let ((%value ,first)) (if %value %value (or ,@rest))))))
    (when . ,(lambda (test . body) `(if ,test (begin ,@body) #f)))
    (unless . ,(lambda (test . body) `(if ,test #f (begin ,@body))))
    (cond . ,(lambda clauses
               (fold-right (lambda (clause otherwise)
                             (if (tagged? clause 'else)
                                 `(begin ,@(cdr clause))
                                 `(if ,(car clause) (begin ,@(cdr clause)) ,otherwise)))
                           #f
                           clauses)))
    (do . ,(lambda (steps exit . body)
             `(let %loop ,(map (lambda (step) (list (car step) (cadr step))) steps)
                (if ,(car exit)
                    (begin #f ,@(cdr exit))
                    (begin ,@body (%loop ,@(map caddr steps)))))))
    (list . ,(lambda items
               (fold-right (lambda (item rest) `(cons ,item ,rest)) ''() items)))))

(define (procedure-definition? form)
  (and (tagged? form 'define) (pair? (cadr form))))

(define (parse-abstraction parameters body)
  (unless (and (list? parameters) (every symbol? parameters))
    (error "bad parameters" parameters))
  (make-abstraction parameters (parse-body body)))

;; In a body, procedures that are defined next to each other may refer to each other.
(define (parse-body forms)
  (cond ((null? forms) (error "a body must end in an expression"))
        ((procedure-definition? (car forms))
         (let collect ((forms forms) (group '()))
           (if (and (pair? forms) (procedure-definition? (car forms)))
               (collect (cdr forms) (cons (car forms) group))
               (let ((group (reverse group)))
                 (make-fix (map caadr group)
                           (map (lambda (form) (parse-abstraction (cdadr form) (cddr form))) group)
                           (parse-body forms))))))
        ((tagged? (car forms) 'define)
         (make-binding (cadar forms) (parse (caddar forms)) (parse-body (cdr forms))))
        ((null? (cdr forms)) (parse (car forms)))
        (else (make-binding '%ignored (parse (car forms)) (parse-body (cdr forms))))))

(define (parse form)
  (cond ((symbol? form) (make-reference form))
        ((not (pair? form)) (make-constant form))
        ((assq (car form) derived-forms) => (lambda (entry) (parse (apply (cdr entry) (cdr form)))))
        (else
         (case (car form)
           ((quote) (make-constant (cadr form)))
           ((if) (apply make-conditional (map parse (cdr form))))
           ((set!) (make-assignment (cadr form) (parse (caddr form))))
           ((begin) (parse-body (cdr form)))
           ((lambda) (parse-abstraction (cadr form) (cddr form)))
           ((letrec)
            (let ((abstractions (map (lambda (binding) (parse (cadr binding))) (cadr form))))
              (unless (every abstraction? abstractions)
                (error "letrec binds only procedures" form))
              (make-fix (map car (cadr form)) abstractions (parse-body (cddr form)))))
           (else (make-call (parse (car form)) (map parse (cdr form))))))))

;;; Renaming: a record for each variable, and operations for the calls of primitives

(define (bind-all variables nodes body)
  (fold-right (lambda (pair body) (make-binding (car pair) (cdr pair) body))
              body
              (map cons variables nodes)))

(define (check-arity what count operands)
  (unless (= count (length operands))
    (error "wrong number of operands" what)))

(define (primitive->abstraction primitive)
  (let ((parameters (map fresh-variable (make-list (primitive-arity primitive) 'operand))))
    (make-abstraction parameters (make-operation primitive (map make-reference parameters)))))

(define (rename node scope)
  (define (rename-child child)
    (rename child scope))
  (define (meaning name)
    (cond ((or (assq name scope) (assq name primitives)) => cdr)
          (else (error "unbound variable" name))))
  (define (extend names variables)
    (append (map cons names variables) scope))
  (cond ((reference? node)
         (let ((found (meaning (reference-variable node))))
           (if (primitive? found) (primitive->abstraction found) (make-reference found))))
        ((assignment? node)
         (let ((variable (meaning (assignment-variable node))))
           (set-variable-assigned! variable #t)
           (make-assignment variable (rename-child (assignment-value node)))))
        ((abstraction? node)
         (let* ((names (abstraction-parameters node))
                (variables (map fresh-variable names)))
           (make-abstraction variables (rename (abstraction-body node) (extend names variables)))))
        ((binding? node)
         (let ((variable (fresh-variable (binding-variable node))))
           (make-binding variable
                         (rename-child (binding-value node))
                         (rename (binding-body node) (cons (cons (binding-variable node) variable) scope)))))
        ((fix? node)
         (let* ((variables (map fresh-variable (fix-variables node)))
                (inner (extend (fix-variables node) variables)))
           (make-fix variables
                     (map (lambda (abstraction) (rename abstraction inner)) (fix-abstractions node))
                     (rename (fix-body node) inner))))
        ((call? node)
         (let* ((operator (call-operator node))
                (found (and (reference? operator) (meaning (reference-variable operator))))
                (operands (map rename-child (call-operands node))))
           (cond ((primitive? found)
                  (check-arity (primitive-name found) (primitive-arity found) operands)
                  (make-operation found operands))
                 ((abstraction? operator)
                  (let* ((renamed (rename-child operator))
                         (parameters (abstraction-parameters renamed)))
                    (check-arity 'lambda (length parameters) operands)
                    (bind-all parameters operands (abstraction-body renamed))))
                 (else (make-call (rename-child operator) operands)))))
        (else (map-children rename-child node))))

;;; Assignment conversion: each variable that is assigned holds a box

(define (convert-assignments node)
  (cond ((and (reference? node) (variable-assigned? (reference-variable node)))
         (operate 'unbox node))
        ((assignment? node)
         (operate 'set-box!
                  (make-reference (assignment-variable node))
                  (convert-assignments (assignment-value node))))
        ((and (binding? node) (variable-assigned? (binding-variable node)))
         (make-binding (binding-variable node)
                       (operate 'box (convert-assignments (binding-value node)))
                       (convert-assignments (binding-body node))))
        ((and (abstraction? node) (find variable-assigned? (abstraction-parameters node)))
         (let* ((old (abstraction-parameters node))
                (new (map copy-variable old))
                (body (bind-all old (map make-reference new) (abstraction-body node))))
           (make-abstraction new (convert-assignments body))))
        ((and (fix? node) (find variable-assigned? (fix-variables node)))
         => (lambda (variable) (error "a defined procedure is assigned" (variable-name variable))))
        (else (map-children convert-assignments node))))

;;; Simplification: constant folding, copy propagation and inlining

(define inline-size-limit 24)
(define inline-depth-limit 3)

(define (constant-equal? node value)
  (and (constant? node) (eqv? (constant-value node) value)))

(define (operation-named? node name)
  (and (operation? node) (eq? (primitive-name (operation-primitive node)) name)))

(define (foldable? primitive arguments)
  (case (primitive-name primitive)
    ((quotient modulo) (and (every number? arguments) (not (zero? (cadr arguments)))))
    ((+ - * = < >) (every number? arguments))
    (else (eq? (primitive-kind primitive) 'test))))

(define (fold-operation primitive operands)
  (let ((name (primitive-name primitive)))
    (cond ((and (every constant? operands) (foldable? primitive (map constant-value operands)))
           (make-constant (apply (primitive-procedure primitive) (map constant-value operands))))
          ((and (memq name '(+ *)) (constant? (car operands)) (not (constant? (cadr operands))))
           (fold-operation primitive (reverse operands)))
          ((and (memq name '(+ -)) (constant-equal? (cadr operands) 0)) (car operands))
          ((and (memq name '(* quotient)) (constant-equal? (cadr operands) 1)) (car operands))
          (else (make-operation primitive operands)))))

(define (note-definition! variable node)
  (when (and (abstraction? node)
             (<= (tree-size node) inline-size-limit)
             (not (memq variable (free-variables node))))
    (set-variable-definition! variable node)))

;; Simplifies a body with its variables bound to nodes that are simplified already.
(define (simplify-bound variables nodes body substitution depth)
  (define (continue-with replacement)
    (simplify-bound (cdr variables) (cdr nodes) body
                    (cons (cons (car variables) replacement) substitution) depth))
  (cond ((null? variables) (simplify body substitution depth))
        ((atomic? (car nodes)) (continue-with (car nodes)))
        (else (let ((copy (copy-variable (car variables))))
                (note-definition! copy (car nodes))
                (make-binding copy (car nodes) (continue-with (make-reference copy)))))))

(define (simplify-call operator operands depth)
  (let ((callee (if (reference? operator) (variable-definition (reference-variable operator)) operator)))
    (if (and (abstraction? callee)
             (< depth inline-depth-limit)
             (= (length operands) (length (abstraction-parameters callee))))
        (simplify-bound (abstraction-parameters callee) operands (abstraction-body callee) '() (+ depth 1))
        (make-call operator operands))))

;; Copies a tree with fresh variables, replacing the free ones as the substitution says. The depth is
;; the number of calls that are being inlined.
(define (simplify node substitution depth)
  (define (simplify-child child)
    (simplify child substitution depth))
  (define (substitute old new)
    (append (map (lambda (old new) (cons old (make-reference new))) old new) substitution))
  (cond ((constant? node) node)
        ((reference? node)
         (cond ((assq (reference-variable node) substitution) => cdr)
               (else node)))
        ((operation? node)
         (fold-operation (operation-primitive node) (map simplify-child (operation-operands node))))
        ((call? node)
         (simplify-call (simplify-child (call-operator node))
                        (map simplify-child (call-operands node))
                        depth))
        ((conditional? node)
         (let choose ((test (simplify-child (conditional-test node)))
                      (yes (conditional-then node))
                      (no (conditional-else node)))
           (cond ((constant? test) (simplify-child (if (constant-value test) yes no)))
                 ((operation-named? test 'not) (choose (car (operation-operands test)) no yes))
                 (else (make-conditional test (simplify-child yes) (simplify-child no))))))
        ((binding? node)
         (simplify-bound (list (binding-variable node)) (list (simplify-child (binding-value node)))
                         (binding-body node) substitution depth))
        ((abstraction? node)
         (let* ((parameters (map copy-variable (abstraction-parameters node)))
                (inner (substitute (abstraction-parameters node) parameters)))
           (make-abstraction parameters (simplify (abstraction-body node) inner depth))))
        (else
         (let* ((variables (map copy-variable (fix-variables node)))
                (inner (substitute (fix-variables node) variables))
                (abstractions (map-in-order (lambda (pair)
                                              (let ((abstraction (simplify (cdr pair) inner depth)))
                                                (note-definition! (car pair) abstraction)
                                                abstraction))
                                            (map cons variables (fix-abstractions node)))))
           (make-fix variables abstractions (simplify (fix-body node) inner depth))))))

;;; Pruning: the removal of bindings that nothing uses

(define (effect-free? node)
  (cond ((abstraction? node) #t)
        ((call? node) #f)
        ((and (operation? node) (eq? (primitive-kind (operation-primitive node)) 'effect)) #f)
        (else (every effect-free? (children node)))))

;; A body is pruned before the values that it can see, so that by then their uses are marked.
(define (prune node)
  (cond ((reference? node)
         (set-variable-used! (reference-variable node) #t)
         node)
        ((binding? node)
         (let ((variable (binding-variable node))
               (body (prune (binding-body node))))
           (cond ((and (reference? body) (eq? (reference-variable body) variable))
                  (prune (binding-value node)))
                 ((and (not (variable-used? variable)) (effect-free? (binding-value node))) body)
                 (else (make-binding variable (prune (binding-value node)) body)))))
        ((fix? node)
         (let ((body (prune (fix-body node))))
           (let grow ((waiting (map cons (fix-variables node) (fix-abstractions node))) (kept '()))
             (cond ((find (lambda (pair) (variable-used? (car pair))) waiting)
                    => (lambda (needed)
                         (grow (remove (lambda (pair) (eq? pair needed)) waiting)
                               (cons (cons (car needed) (prune (cdr needed))) kept))))
                   ((null? kept) body)
                   (else (make-fix (map car kept) (map cdr kept) body))))))
        (else (map-children prune node))))

(define (optimize node)
  (prune (simplify node '() 0)))

;;; A-normal form: operands are atomic, and every abstraction belongs to a fix

(define (test-operation? node)
  (and (operation? node) (eq? (primitive-kind (operation-primitive node)) 'test)))

(define (normalize-term node)
  (normalize node (lambda (result) result)))

(define (normalize-abstraction node)
  (map-children normalize-term node))

;; Passes the last step of a computation to k, and wraps the earlier steps around what k returns.
(define (normalize node k)
  (cond ((atomic? node) (k node))
        ((operation? node)
         (normalize-atoms (operation-operands node)
                          (lambda (atoms) (k (make-operation (operation-primitive node) atoms)))))
        ((call? node)
         (normalize-atoms (children node) (lambda (atoms) (k (make-call (car atoms) (cdr atoms))))))
        ((conditional? node)
         ((if (test-operation? (conditional-test node)) normalize normalize-atom)
          (conditional-test node)
          (lambda (test)
            (k (make-conditional test
                                 (normalize-term (conditional-then node))
                                 (normalize-term (conditional-else node)))))))
        ((abstraction? node)
         (let ((variable (fresh-variable 'anonymous)))
           (normalize (make-fix (list variable) (list node) (make-reference variable)) k)))
        ((fix? node)
         (make-fix (fix-variables node)
                   (map normalize-abstraction (fix-abstractions node))
                   (normalize (fix-body node) k)))
        ((abstraction? (binding-value node))
         (normalize (make-fix (list (binding-variable node)) (list (binding-value node)) (binding-body node))
                    k))
        (else
         (normalize (binding-value node)
                    (lambda (value)
                      (make-binding (binding-variable node) value (normalize (binding-body node) k)))))))

(define (normalize-atom node k)
  (normalize node
             (lambda (value)
               (if (atomic? value)
                   (k value)
                   (let ((variable (fresh-variable 'temporary)))
                     (make-binding variable value (k (make-reference variable))))))))

(define (normalize-atoms nodes k)
  (if (null? nodes)
      (k '())
      (normalize-atom (car nodes)
                      (lambda (first)
                        (normalize-atoms (cdr nodes) (lambda (rest) (k (cons first rest))))))))

;;; Closure conversion: from a tree to a list of routines

(define-record-type <label>
  (make-label address)
  label?
  (address label-address set-label-address!))

(define (fresh-label)
  (make-label #f))

;; The code of an abstraction. At run time a closure is a vector of its address and the captured values.
;; A static routine captures nothing, and its one closure is made by the assembler.
(define-record-type <routine>
  (make-routine variable label parameters captured static? body)
  routine?
  (variable routine-variable)
  (label routine-label)
  (parameters routine-parameters)
  (captured routine-captured)
  (static? routine-static?)
  (body routine-body set-routine-body!))

(define (static-variable? variable)
  (let ((routine (variable-routine variable)))
    (and routine (routine-static? routine))))

;; Returns the routines of a program, the main one first.
(define (convert-closures program)
  (define routines '())
  (define (captured-by node)
    (remove static-variable? (free-variables node)))
  (define (declare! variable abstraction static?)
    (let* ((captured (if static?
                         '()
                         (remove (lambda (free) (eq? free variable)) (captured-by abstraction))))
           (routine (make-routine variable (fresh-label) (abstraction-parameters abstraction)
                                  captured static? #f)))
      (set-variable-routine! variable routine)
      (set! routines (cons routine routines))))
  (define (convert-fix node)
    (let* ((variables (fix-variables node))
           (abstractions (fix-abstractions node))
           (static? (every (lambda (free) (memq free variables)) (append-map captured-by abstractions))))
      (for-each (lambda (variable abstraction) (declare! variable abstraction static?))
                variables abstractions)
      (for-each (lambda (variable abstraction)
                  (set-routine-body! (variable-routine variable) (convert (abstraction-body abstraction))))
                variables abstractions)
      (let ((body (convert (fix-body node))))
        (if static? body (make-closures (map variable-routine variables) body)))))
  (define (convert node)
    (if (fix? node) (convert-fix node) (map-children convert node)))
  (let ((body (convert program)))
    (cons (make-routine (fresh-variable 'main) (fresh-label) '() '() #t body) (reverse routines))))

;;; Instruction selection

;; Temporaries are integers, of which the lowest stand for the machine's registers. Register 0 carries
;; the closure into a call and the result out of it, and the next three carry arguments. Further
;; arguments go through a separate area. A call may overwrite every register.
(define argument-registers 3)

;; The target is a temporary or #f, the sources are temporaries, and the details are numbers, labels,
;; constants, primitives or routines.
(define-record-type <instruction>
  (make-instruction opcode target sources details)
  instruction?
  (opcode instruction-opcode)
  (target instruction-target)
  (sources instruction-sources)
  (details instruction-details))

(define (instruction opcode target sources . details)
  (make-instruction opcode target sources details))

(define (move? instruction)
  (eq? (instruction-opcode instruction) 'move))

;; A basic block, with the labels of its successors and the temporaries that are live at its start.
(define-record-type <block>
  (make-block label instructions successors live)
  block?
  (label block-label)
  (instructions block-instructions set-block-instructions!)
  (successors block-successors)
  (live block-live set-block-live!))

;; The blocks of a routine, with how many registers, temporaries and slots on the stack it has.
(define-record-type <flowchart>
  (make-flowchart routine registers temporaries slots blocks)
  flowchart?
  (routine flowchart-routine)
  (registers flowchart-registers)
  (temporaries flowchart-temporaries set-flowchart-temporaries!)
  (slots flowchart-slots set-flowchart-slots!)
  (blocks flowchart-blocks set-flowchart-blocks!))

(define (fresh-temporary! chart)
  (let ((temporary (flowchart-temporaries chart)))
    (set-flowchart-temporaries! chart (+ temporary 1))
    temporary))

(define (fresh-slot! chart)
  (let ((slot (flowchart-slots chart)))
    (set-flowchart-slots! chart (+ slot 1))
    slot))

(define (select-instructions routine registers)
  (define chart (make-flowchart routine registers registers 0 '()))
  (define homes '())
  (define label (routine-label routine))
  (define pending '())
  (define (emit! opcode target sources . details)
    (set! pending (cons (make-instruction opcode target sources details) pending)))
  (define (end-block! . successors)
    (set-flowchart-blocks! chart (cons (make-block label (reverse pending) successors '())
                                       (flowchart-blocks chart)))
    (set! pending '()))
  (define (home! variable)
    (let ((temporary (fresh-temporary! chart)))
      (set! homes (cons (cons variable temporary) homes))
      temporary))
  (define (load-fresh! opcode sources detail)
    (let ((temporary (fresh-temporary! chart)))
      (emit! opcode temporary sources detail)
      temporary))
  (define (fetch-variable! variable)
    (cond ((static-variable? variable) (load-fresh! 'constant '() (variable-routine variable)))
          ((assq variable homes) => cdr)
          (else (load-fresh! 'closure-ref
                             (list (fetch-variable! (routine-variable routine)))
                             (position variable (routine-captured routine))))))
  (define (fetch! atom)
    (if (constant? atom)
        (load-fresh! 'constant '() atom)
        (fetch-variable! (reference-variable atom))))
  (define (select-operation! node target)
    (let ((operands (operation-operands node)))
      (if (and (or (operation-named? node '+) (operation-named? node '-))
               (constant? (cadr operands))
               (exact-integer? (constant-value (cadr operands))))
          (emit! 'add-immediate target (list (fetch! (car operands)))
                 ((primitive-procedure (operation-primitive node)) (constant-value (cadr operands))))
          (emit! (list-ref '(unary binary ternary) (- (length operands) 1))
                 target (map-in-order fetch! operands) (operation-primitive node)))))
  (define (pass-argument! index atom)
    (if (< index argument-registers)
        (emit! 'move (+ index 1) (list (fetch! atom)))
        (emit! 'put-argument #f (list (fetch! atom)) (- index argument-registers))))
  (define (select-call! node direct indirect)
    (let* ((operator (call-operator node))
           (count (length (call-operands node)))
           (callee (and (reference? operator) (variable-routine (reference-variable operator))))
           (known? (and callee (= count (length (routine-parameters callee)))))
           (used (iota (+ 1 (min count argument-registers)))))
      (for-each-indexed pass-argument! (call-operands node))
      (cond ((and known? (routine-static? callee)) (emit! direct #f (cdr used) (routine-label callee)))
            (else (emit! 'move 0 (list (fetch! operator)))
                  (if known?
                      (emit! direct #f used (routine-label callee))
                      (emit! indirect #f used count))))))
  (define (select-conditional! node target)
    (let ((test (conditional-test node))
          (yes (fresh-label))
          (no (fresh-label))
          (join (and target (fresh-label))))
      (define (select-arm! start arm)
        (set! label start)
        (select! arm target)
        (when join
          (emit! 'jump #f '() join)
          (end-block! join)))
      (if (operation? test)
          (let ((sources (map-in-order fetch! (operation-operands test))))
            (emit! (if (null? (cdr sources)) 'unless-unary 'unless-binary)
                   #f sources (operation-primitive test) no))
          (emit! 'unless #f (list (fetch! test)) no))
      (end-block! yes no)
      (select-arm! yes (conditional-then node))
      (select-arm! no (conditional-else node))
      (set! label join)))
  (define (select-closures! routines)
    (define (allocate! routine)
      (emit! 'make-closure (home! (routine-variable routine)) '()
             (routine-label routine) (length (routine-captured routine))))
    (define (fill! routine)
      (for-each-indexed (lambda (index variable)
                          (emit! 'closure-set #f
                                 (map-in-order fetch-variable! (list (routine-variable routine) variable))
                                 index))
                        (routine-captured routine)))
    (for-each allocate! routines)
    (for-each fill! routines))
  ;; Computes a node into the target, or returns it from the routine if the target is #f.
  (define (select! node target)
    (cond ((binding? node)
           (select! (binding-value node) (home! (binding-variable node)))
           (select! (binding-body node) target))
          ((closures? node)
           (select-closures! (closures-routines node))
           (select! (closures-body node) target))
          ((conditional? node) (select-conditional! node target))
          ((and (call? node) target)
           (select-call! node 'call 'call-closure)
           (emit! 'move target '(0)))
          ((call? node)
           (select-call! node 'tail-call 'tail-call-closure)
           (end-block!))
          ((not target)
           (select! node 0)
           (emit! 'return #f '(0))
           (end-block!))
          ((operation? node) (select-operation! node target))
          (else (emit! 'move target (list (fetch! node))))))
  (unless (routine-static? routine)
    (emit! 'move (home! (routine-variable routine)) '(0)))
  (for-each-indexed (lambda (index parameter)
                      (if (< index argument-registers)
                          (emit! 'move (home! parameter) (list (+ index 1)))
                          (emit! 'get-argument (home! parameter) '() (- index argument-registers))))
                    (routine-parameters routine))
  (select! (routine-body routine) #f)
  (set-flowchart-blocks! chart (reverse (flowchart-blocks chart)))
  chart)

;;; Liveness

(define (written-by instruction chart)
  (cond ((instruction-target instruction) => list)
        ((memq (instruction-opcode instruction) '(call call-closure)) (iota (flowchart-registers chart)))
        (else '())))

(define (live-after block chart)
  (fold (lambda (label live)
          (let ((successor (find (lambda (block) (eq? (block-label block) label)) (flowchart-blocks chart))))
            (set-union (block-live successor) live)))
        '()
        (block-successors block)))

;; Finds what is live in each block, and shows every instruction to visit with what is live after it.
;; Loops are tail calls, so all jumps go forward and one backward sweep is enough.
(define (sweep-liveness! chart visit)
  (define (step instruction live)
    (visit instruction live)
    (fold set-adjoin
          (set-difference live (written-by instruction chart))
          (instruction-sources instruction)))
  (for-each (lambda (block)
              (set-block-live! block (fold-right step (live-after block chart) (block-instructions block))))
            (reverse (flowchart-blocks chart))))

;; Replaces each instruction by the list of those that f gives for it.
(define (rewrite-instructions! chart f)
  (for-each (lambda (block) (set-block-instructions! block (append-map f (block-instructions block))))
            (flowchart-blocks chart)))

(define (remove-dead-instructions! chart)
  (let ((dead '()))
    (sweep-liveness! chart
                     (lambda (instruction live)
                       (when (and (memq (instruction-opcode instruction) '(move constant get-argument))
                                  (not (memv (instruction-target instruction) live)))
                         (set! dead (cons instruction dead)))))
    (rewrite-instructions! chart (lambda (instruction) (if (memq instruction dead) '() (list instruction))))))

;;; Register allocation by graph colouring

;; A temporary in the interference graph. Its partners are those that it is moved to or from, its degree
;; counts the neighbours that are still in the graph, and its cost is how often it is mentioned.
(define-record-type <vertex>
  (make-vertex temporary neighbours partners degree cost colour)
  vertex?
  (temporary vertex-temporary)
  (neighbours vertex-neighbours set-vertex-neighbours!)
  (partners vertex-partners set-vertex-partners!)
  (degree vertex-degree set-vertex-degree!)
  (cost vertex-cost set-vertex-cost!)
  (colour vertex-colour set-vertex-colour!))

(define (add-edge! a b)
  (define (link! from to)
    (unless (vertex-colour from)
      (set-vertex-neighbours! from (cons to (vertex-neighbours from)))
      (set-vertex-degree! from (+ (vertex-degree from) 1))))
  (unless (or (eq? a b) (memq b (vertex-neighbours a)) (memq a (vertex-neighbours b)))
    (link! a b)
    (link! b a)))

;; Returns a vector of vertices, in which those of the registers have their colours already.
(define (interference-graph chart)
  (define graph
    (list->vector (map (lambda (i) (make-vertex i '() '() 0 0 (and (< i (flowchart-registers chart)) i)))
                       (iota (flowchart-temporaries chart)))))
  (define (vertex temporary)
    (vector-ref graph temporary))
  (define (mention! temporary)
    (set-vertex-cost! (vertex temporary) (+ (vertex-cost (vertex temporary)) 1)))
  (define (prefer! a b)
    (set-vertex-partners! (vertex a) (cons (vertex b) (vertex-partners (vertex a)))))
  (define (visit instruction live)
    (let* ((sources (instruction-sources instruction))
           (rivals (if (move? instruction) (set-difference live sources) live)))
      (for-each mention! sources)
      (when (move? instruction)
        (prefer! (instruction-target instruction) (car sources))
        (prefer! (car sources) (instruction-target instruction)))
      (for-each (lambda (written)
                  (mention! written)
                  (for-each (lambda (rival) (add-edge! (vertex written) (vertex rival))) rivals))
                (written-by instruction chart))))
  (sweep-liveness! chart visit)
  graph)

;; The vertex that relieves the graph the most for its cost.
(define (cheapest vertices)
  (fold (lambda (vertex best)
          (if (< (* (vertex-cost vertex) (vertex-degree best)) (* (vertex-cost best) (vertex-degree vertex)))
              vertex
              best))
        (car vertices)
        (cdr vertices)))

;; Takes the vertices out of the graph, the easy ones first, and returns them in the opposite order.
(define (colouring-order vertices registers spillable?)
  (let shrink ((vertices vertices) (order '()))
    (if (null? vertices)
        order
        (let ((next (or (find (lambda (vertex) (< (vertex-degree vertex) registers)) vertices)
                        (cheapest (filter spillable? vertices)))))
          (for-each (lambda (neighbour) (set-vertex-degree! neighbour (- (vertex-degree neighbour) 1)))
                    (vertex-neighbours next))
          (shrink (remove (lambda (vertex) (eq? vertex next)) vertices) (cons next order))))))

;; Gives a vertex a colour if one is left, and if it can that of a partner, which saves a move.
(define (colour! vertex registers)
  (let* ((taken (map vertex-colour (vertex-neighbours vertex)))
         (free? (lambda (colour) (and colour (not (memv colour taken))))))
    (set-vertex-colour! vertex (or (find free? (map vertex-colour (vertex-partners vertex)))
                                   (find free? (reverse (iota registers)))))))

;; Moves some temporaries to the stack, with a load before each use and a store after each definition.
(define (spill! chart temporaries)
  (define slots (map-in-order (lambda (temporary) (cons temporary (fresh-slot! chart))) temporaries))
  (define (slot-of temporary)
    (cond ((assv temporary slots) => cdr)
          (else #f)))
  (define (through-temporaries old)
    (let* ((loads '())
           (sources (map-in-order (lambda (source)
                                    (if (slot-of source)
                                        (let ((copy (fresh-temporary! chart)))
                                          (set! loads (cons (instruction 'load copy '() (slot-of source))
                                                            loads))
                                          copy)
                                        source))
                                  (instruction-sources old)))
           (slot (slot-of (instruction-target old)))
           (target (if slot (fresh-temporary! chart) (instruction-target old))))
      `(,@loads
        ,(make-instruction (instruction-opcode old) target sources (instruction-details old))
        ,@(if slot (list (instruction 'store #f (list target) slot)) '()))))
  (define (rewrite old)
    (let* ((target (instruction-target old))
           (sources (instruction-sources old))
           (to (slot-of target))
           (from (find slot-of sources)))
      (cond ((not (or to from)) (list old))
            ((and (move? old) (not from)) (list (instruction 'store #f sources to)))
            ((and (move? old) (not to)) (list (instruction 'load target '() (slot-of from))))
            (else (through-temporaries old)))))
  (rewrite-instructions! chart rewrite))

(define (assign-registers! chart graph)
  (define (register temporary)
    (and temporary (vertex-colour (vector-ref graph temporary))))
  (define (rewrite old)
    (let ((target (register (instruction-target old)))
          (sources (map register (instruction-sources old))))
      (if (and (move? old) (= target (car sources)))
          '()
          (list (make-instruction (instruction-opcode old) target sources (instruction-details old))))))
  (rewrite-instructions! chart rewrite))

;; Colours and spills until all fits. The temporaries that spilling makes are not spilled in turn.
(define (allocate-registers! chart)
  (let ((registers (flowchart-registers chart))
        (originals (flowchart-temporaries chart)))
    (define (spillable? vertex)
      (< (vertex-temporary vertex) originals))
    (let retry ()
      (let* ((graph (interference-graph chart))
             (vertices (filter (lambda (vertex) (positive? (vertex-cost vertex)))
                               (list-tail (vector->list graph) registers))))
        (for-each (lambda (vertex) (colour! vertex registers))
                  (colouring-order vertices registers spillable?))
        (let ((left-over (remove vertex-colour vertices)))
          (cond ((null? left-over) (assign-registers! chart graph))
                (else (spill! chart (map vertex-temporary left-over))
                      (retry))))))))

;;; Assembly

(define opcodes
  '(move constant load store unary binary ternary add-immediate unless unless-unary unless-binary jump
         enter leave call call-closure tail-call tail-call-closure return make-closure closure-ref
         closure-set put-argument get-argument))

;; A vector of integers, a vector of the constants that they refer to, and the address at which to start.
(define-record-type <image>
  (make-image code constants entry registers)
  image?
  (code image-code)
  (constants image-constants)
  (entry image-entry)
  (registers image-registers))

;; The words of an instruction. The registers of calls and returns are a convention, and are left out.
(define (instruction->words instruction)
  (let ((opcode (instruction-opcode instruction))
        (target (instruction-target instruction)))
    `(,(position opcode opcodes)
      ,@(if target (list target) '())
      ,@(if (memq opcode '(call call-closure tail-call tail-call-closure return))
            '()
            (instruction-sources instruction))
      ,@(instruction-details instruction))))

;; A list of labels and instructions for a routine, after a word that tells its number of parameters.
(define (linearize chart)
  (define (frame opcode)
    (if (zero? (flowchart-slots chart))
        '()
        (list (instruction opcode #f '() (flowchart-slots chart)))))
  (define (expand instruction following)
    (case (instruction-opcode instruction)
      ((return tail-call tail-call-closure) (append (frame 'leave) (cons instruction following)))
      ((jump) (if (eq? (car (instruction-details instruction)) (car following))
                  following
                  (cons instruction following)))
      (else (cons instruction following))))
  (let ((items (fold-right (lambda (block following)
                             (cons (block-label block)
                                   (fold-right expand following (block-instructions block))))
                           '()
                           (flowchart-blocks chart))))
    `(,(length (routine-parameters (flowchart-routine chart))) ,(car items) ,@(frame 'enter) ,@(cdr items))))

(define (assemble charts registers)
  (define size 0)
  (define pool '())
  (define (lay-out item)
    (let ((words (cond ((label? item) (set-label-address! item size) '())
                       ((instruction? item) (instruction->words item))
                       (else (list item)))))
      (set! size (+ size (length words)))
      words))
  (define (intern! value)
    (cond ((assv value pool) => cdr)
          (else (set! pool (cons (cons value (length pool)) pool))
                (cdar pool))))
  (define (encode word)
    (cond ((number? word) word)
          ((label? word) (label-address word))
          ((primitive? word) (primitive-number word))
          ((constant? word) (intern! (constant-value word)))
          (else (intern! word))))
  (define (entry-of routine)
    (label-address (routine-label routine)))
  (define (pooled-value entry)
    (if (routine? (car entry)) (vector (entry-of (car entry))) (car entry)))
  (let* ((words (append-map (lambda (chart) (append-map lay-out (linearize chart))) charts))
         (code (list->vector (map-in-order encode words))))
    (make-image code
                (list->vector (map pooled-value (reverse pool)))
                (entry-of (flowchart-routine (car charts)))
                registers)))

(define (compile forms optimizations registers)
  (let* ((tree (convert-assignments (rename (parse-body forms) '())))
         (optimized (fold (lambda (pass tree) (pass tree)) tree (make-list optimizations optimize)))
         (charts (map (lambda (routine) (select-instructions routine registers))
                      (convert-closures (normalize-term optimized)))))
    (for-each remove-dead-instructions! charts)
    (for-each allocate-registers! charts)
    (assemble charts registers)))

;;; The virtual machine

(define opcode-table (list->vector opcodes))
(define primitive-table (list->vector (map (lambda (entry) (primitive-procedure (cdr entry))) primitives)))
(define stack-size 256)

;; Runs an image, and returns its result and the number of instructions that it took.
(define (execute image)
  (define code (image-code image))
  (define registers (make-vector (image-registers image) #f))
  (define arguments (make-vector 8 #f))
  (define stack (make-vector stack-size #f))
  (define (closure-entry count)
    (let ((address (vector-ref (vector-ref registers 0) 0)))
      (unless (= count (vector-ref code (- address 1)))
        (error "wrong number of arguments" count))
      address))
  (let run ((pc (image-entry image)) (sp 0) (steps 1))
    (define (word i) (vector-ref code (+ pc i)))
    (define (register i) (vector-ref registers (word i)))
    (define (primitive i) (vector-ref primitive-table (word i)))
    (define (go address sp) (run address sp (+ steps 1)))
    (define (next size) (go (+ pc size) sp))
    (define (produce size value)
      (vector-set! registers (word 1) value)
      (next size))
    (define (branch size holds?)
      (if holds? (next size) (go (word (- size 1)) sp)))
    (define (call address)
      (vector-set! stack sp (+ pc 2))
      (go address (+ sp 1)))
    (case (vector-ref opcode-table (word 0))
      ((move) (produce 3 (register 2)))
      ((constant) (produce 3 (vector-ref (image-constants image) (word 2))))
      ((load) (produce 3 (vector-ref stack (- sp (word 2) 1))))
      ((store) (vector-set! stack (- sp (word 2) 1) (register 1)) (next 3))
      ((unary) (produce 4 ((primitive 3) (register 2))))
      ((binary) (produce 5 ((primitive 4) (register 2) (register 3))))
      ((ternary) (produce 6 ((primitive 5) (register 2) (register 3) (register 4))))
      ((add-immediate) (produce 4 (+ (register 2) (word 3))))
      ((unless) (branch 3 (register 1)))
      ((unless-unary) (branch 4 ((primitive 2) (register 1))))
      ((unless-binary) (branch 5 ((primitive 3) (register 1) (register 2))))
      ((jump tail-call) (go (word 1) sp))
      ((enter) (go (+ pc 2) (+ sp (word 1))))
      ((leave) (go (+ pc 2) (- sp (word 1))))
      ((call) (call (word 1)))
      ((call-closure) (call (closure-entry (word 1))))
      ((tail-call-closure) (go (closure-entry (word 1)) sp))
      ((return) (if (zero? sp)
                    (values (vector-ref registers 0) steps)
                    (go (vector-ref stack (- sp 1)) (- sp 1))))
      ((make-closure) (produce 4 (make-vector (+ (word 3) 1) (word 2))))
      ((closure-ref) (produce 4 (vector-ref (register 2) (+ (word 3) 1))))
      ((closure-set) (vector-set! (register 1) (+ (word 3) 1) (register 2)) (next 4))
      ((put-argument) (vector-set! arguments (word 2) (register 1)) (next 3))
      ((get-argument) (produce 3 (vector-ref arguments (word 2))))
      (else (error "bad opcode" (word 0))))))

;;; The sample programs, each of which may use the variable seed

(define samples
  '((sorting
     (define (random n) (set! seed (modulo (+ (* seed 421) 17) 8191)) (modulo seed n))
     (define (draw count) (if (= count 0) '() (let ((x (random 100))) (cons x (draw (- count 1))))))
     (define (rest-of-pair xs) (if (null? (cdr xs)) '() (cdr (cdr xs))))
     (define (alternate xs) (if (null? xs) '() (cons (car xs) (alternate (rest-of-pair xs)))))
     (define (merge less? xs ys)
       (cond ((null? xs) ys)
             ((null? ys) xs)
             ((less? (car ys) (car xs)) (cons (car ys) (merge less? xs (cdr ys))))
             (else (cons (car xs) (merge less? (cdr xs) ys)))))
     (define (sort less? xs)
       (if (or (null? xs) (null? (cdr xs)))
           xs
           (merge less? (sort less? (alternate xs)) (sort less? (alternate (cdr xs))))))
     (sort > (draw 5)))
    (accounts
     (define (make-account balance rate)
       (define (percent n) (quotient (* n rate) 100))
       (lambda (message amount)
         (cond ((eq? message 'deposit) (set! balance (+ balance amount)) balance)
               ((eq? message 'withdraw)
                (and (not (< balance amount)) (begin (set! balance (- balance amount)) balance)))
               (else (+ balance (percent balance))))))
     (define (transfer from to amount) (and (from 'withdraw amount) (to 'deposit amount)))
     (define (compose f g) (lambda (x) (f (g x))))
     (define (twice f) (compose f f))
     (let* ((a (make-account (modulo seed 500) 3))
            (b (make-account (* 4 25) (if (< seed 4000) 5 7)))
            (first (transfer a b ((twice (lambda (n) (* n 3))) 20)))
            (second (transfer b a 50)))
       (list first second (a 'interest 0) (b 'interest 0))))
    (geometry
     (define (square x) (* x x))
     (define (cross ax ay bx by) (- (* ax by) (* ay bx)))
     (define (x-of points i) (car (vector-ref points (modulo i (vector-length points)))))
     (define (y-of points i) (cdr (vector-ref points (modulo i (vector-length points)))))
     (define (root n)
       (let improve ((guess 64))
         (let ((better (quotient (+ guess (quotient n guess)) 2)))
           (if (and (< better guess) (> better 0)) (improve better) guess))))
     (define (measure points i area perimeter longest)
       (if (= i (vector-length points))
           (list area perimeter longest)
           (let* ((ax (x-of points i)) (ay (y-of points i))
                  (bx (x-of points (+ i 1))) (by (y-of points (+ i 1)))
                  (side (root (+ (square (- bx ax)) (square (- by ay))))))
             (measure points (+ i 1) (+ area (cross ax ay bx by)) (+ perimeter side)
                      (if (> side longest) side longest)))))
     (define points (make-vector 3 #f))
     (do ((i 0 (+ i 1))) ((= i 3))
       (vector-set! points i (cons (modulo (* seed (+ i 1)) 37) (modulo (+ seed (* 9 (square i))) 41))))
     (measure points 0 0 0 0))
    (calculator
     (define (second xs) (car (cdr xs)))
     (define (third xs) (second (cdr xs)))
     (define (lookup name env) (if (eq? name (car (car env))) (cdr (car env)) (lookup name (cdr env))))
     (define (both e env k combine)
       (value (second e) env (lambda (a) (value (third e) env (lambda (b) (k (combine a b)))))))
     (define (value e env k)
       (cond ((symbol? e) (k (lookup e env)))
             ((not (pair? e)) (k e))
             ((eq? (car e) 'sum) (both e env k +))
             ((eq? (car e) 'product) (both e env k *))
             (else (value (second e) env (lambda (it) (value (third e) (cons (cons 'it it) env) k))))))
     (value '(with (sum x 2) (product it (sum it x))) (list (cons 'x (modulo seed 90))) (lambda (v) v)))))

;;; The benchmark

(define (mix number hash)
  (modulo (+ (* hash 31) number) 1000003))

;; What became of a sample: its answer, the sizes and the steps of its two versions, and their checksum.
(define-record-type <report>
  (make-report name answer sizes steps checksum)
  report?
  (name report-name)
  (answer report-answer)
  (sizes report-sizes)
  (steps report-steps)
  (checksum report-checksum))

(define (try-sample sample seed)
  (let* ((forms `((define seed ,seed) ,@(cdr sample)))
         (images (list (compile forms 0 6) (compile forms 2 10)))
         (outcomes (map (lambda (image) (call-with-values (lambda () (execute image)) cons)) images))
         (answer (caar outcomes))
         (steps (map cdr outcomes))
         (codes (map (lambda (image) (vector->list (image-code image))) images)))
    (unless (equal? answer (caadr outcomes))
      (error "the two versions disagree" (car sample) outcomes))
    (make-report (car sample) answer (map length codes) steps
                 (fold mix 0 (apply append (filter number? (if (list? answer) answer (list answer)))
                                    steps codes)))))

(define (print-report report)
  (for-each display
            (list (report-name report) ": " (report-answer report)
                  ", words " (report-sizes report) ", steps " (report-steps report)))
  (newline))

;; Each round takes its seed from the checksum of the rounds before it.
(define (main rounds)
  (let repeat ((count 1) (checksum 1))
    (let* ((seed (modulo (+ checksum count) 8191))
           (reports (map (lambda (sample) (try-sample sample seed)) samples))
           (checksum (fold mix checksum (map report-checksum reports))))
      (cond ((< count rounds) (repeat (+ count 1) checksum))
            (else (for-each print-report reports)
                  (display checksum)
                  (newline))))))

(main (read))
