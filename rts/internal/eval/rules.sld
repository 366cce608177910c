;; `syntax-rules` for `eval`. A rule is compiled to two procedures that share a vector of slots: one matches
;; a use and fills the slots of the pattern variables, and the other builds the template from them.
(define-library (schwa internal eval rules)
  (export syntax-rules-transformer)
  (import (schwa primitives) (scheme base) (schwa internal eval bindings) (schwa internal eval cycles))
  (begin
    (define-record-type rule
      (make-rule spec env ellipsis literals standard? cycles variables renamed size)
      rule?
      (spec rule-spec)
      (env rule-env)
      (ellipsis rule-ellipsis) ; #f for the usual one
      (literals rule-literals)
      (standard? rule-standard?)
      (cycles rule-cycles)
      ;; (identifier slot ellipsis ...), where each ellipsis is the pair that holds it, innermost first
      (variables rule-variables set-rule-variables!)
      (renamed rule-renamed set-rule-renamed!) ; (identifier . slot of its alias)
      (size rule-size set-rule-size!))

    ;; The first slot holds the use, and the second its environment.
    (define (use-of slots) (vector-ref slots 0))
    (define (env-of slots) (vector-ref slots 1))
    (define first-slot 2)

    (define (new-slot! rule)
      (set-rule-size! rule (%fx+ (rule-size rule) 1))
      (%fx- (rule-size rule) 1))

    (define (bad-rule rule message x) (bad-syntax (rule-spec rule) message x))

    (define (ellipsis? rule x)
      (and (identifier? x)
           (not (memq x (rule-literals rule)))
           (if (rule-ellipsis rule) (eq? x (rule-ellipsis rule)) (keyword? x (rule-env rule) '...))))

    (define (starts-with-ellipsis? rule x) (and (pair? x) (ellipsis? rule (car x))))

    (define (syntax-rules-transformer spec env standard?)
      (let* ((operands (operands-of spec 1 #f))
             (ellipsis (and (identifier? (car operands)) (pair? (cdr operands)) (car operands)))
             (operands (if ellipsis (cdr operands) operands))
             (literals (car operands)))
        (unless (list? literals) (bad-syntax spec "expected a list of literals, but found" literals))
        (for-each (lambda (literal) (identifier-of literal spec)) literals)
        (let ((rules (map (lambda (source)
                            (compile-rule (make-rule spec env ellipsis literals standard? (cycles-of source)
                                                     '() '() first-slot)
                                          source))
                          (cdr operands))))
          (lambda (form use-env)
            (charge! 10 form)
            (let try ((rules rules))
              (cond ((null? rules)
                     (bad-syntax form (if standard? "malformed form:" "no rule of the macro matches") form))
                    (((car rules) form use-env) => car)
                    (else (try (cdr rules)))))))))

    ;; Gives a procedure that returns #f or a list of the output.
    (define (compile-rule rule source)
      (unless (and (list? source) (eq? (length source) 2) (pair? (car source)))
        (bad-rule rule "a rule has the form ((_ pattern ...) template), but this is" source))
      (let* ((matches? (compile-pattern rule (cdar source) '()))
             (build (compile-template rule (cadr source) '() #f))
             (size (rule-size rule)))
        (lambda (form env)
          (let ((slots (make-vector size #f)))
            (vector-set! slots 0 form)
            (vector-set! slots 1 env)
            (and (matches? (cdr form) slots) (list (build slots)))))))

    ;;; Patterns

    (define (compile-pattern rule pattern ellipses)
      (descend! (rule-spec rule))
      (ascend!
       (cond ((identifier? pattern) (identifier-pattern rule pattern ellipses))
             ((vector? pattern)
              (let ((items (compile-pattern rule (vector->list pattern) ellipses)))
                (lambda (x slots) (and (vector? x) (items (vector->list x) slots)))))
             ((not (pair? pattern)) (lambda (x slots) (equal? x pattern)))
             ((starts-with-ellipsis? rule (cdr pattern)) (repeat-pattern rule pattern ellipses))
             (else (let* ((head (compile-pattern rule (car pattern) ellipses))
                          (tail (compile-pattern rule (cdr pattern) ellipses)))
                     (lambda (x slots) (and (pair? x) (head (car x) slots) (tail (cdr x) slots))))))))

    ;; In the standard libraries, a pattern variable that ends in :id matches only an identifier.
    (define (identifiers-only? rule id)
      (let* ((name (symbol->string (identifier->symbol id))) (end (string-length name)))
        (and (rule-standard? rule) (%fx> end 3) (string=? (substring name (%fx- end 3) end) ":id"))))

    (define (identifier-pattern rule id ellipses)
      (let ((env (rule-env rule)))
        (cond ((memq id (rule-literals rule))
               (lambda (x slots) (and (identifier? x) (same-meaning? x (env-of slots) id env))))
              ((ellipsis? rule id) (bad-rule rule "an ellipsis must follow a pattern to repeat:" id))
              ((keyword? id env '_) (lambda (x slots) #t))
              ((assq id (rule-variables rule)) (bad-rule rule "this pattern variable appears twice:" id))
              (else (let ((slot (new-slot! rule)) (any? (not (identifiers-only? rule id))))
                      (set-rule-variables! rule (cons (cons id (cons slot ellipses)) (rule-variables rule)))
                      (lambda (x slots)
                        (vector-set! slots slot x)
                        (or any? (identifier? x))))))))

    (define (count-pairs x form)
      (do ((x x (cdr x)) (count 0 (%fx+ count 1))) ((not (pair? x)) count)
        (charge! 1 form)))

    (define (repeat-pattern rule pattern ellipses)
      (let* ((from (rule-size rule))
             (item (compile-pattern rule (car pattern) (cons (cdr pattern) ellipses)))
             (to (rule-size rule))
             (after (cddr pattern))
             (rest (compile-pattern rule after ellipses))
             (reserved (count-pairs after (rule-spec rule))))
        (do ((after after (cdr after))) ((not (pair? after)))
          (when (ellipsis? rule (car after)) (bad-rule rule "a list can have only one ellipsis:" pattern)))
        (if (and (null? after) (%fx< from to) (identifier? (car pattern))
                 (not (identifiers-only? rule (car pattern))))
            (lambda (x slots) (and (list? x) (item x slots))) ; The list itself is the sequence.
            (lambda (x slots)
              (let ((columns (make-vector to '())))
                (let next ((x x) (count (%fx- (count-pairs x (use-of slots)) reserved)))
                  (cond ((%fx> count 0)
                         (and (item (car x) slots)
                              (do ((i from (%fx+ i 1))) ((eq? i to) (next (cdr x) (%fx- count 1)))
                                (vector-set! columns i (cons (vector-ref slots i) (vector-ref columns i))))))
                        (else (do ((i from (%fx+ i 1))) ((eq? i to) (rest x slots))
                                (vector-set! slots i (reverse (vector-ref columns i))))))))))))

    ;;; Templates

    ;; An ellipsis of a template. Each turn puts the next element of each driver's car in its cdr, both slots.
    (define-record-type repeat
      (make-repeat variables drivers)
      repeat?
      (variables repeat-variables)
      (drivers repeat-drivers set-repeat-drivers!))

    (define (variables-in rule x found)
      (descend! (rule-spec rule))
      (ascend! (cond ((cycle-start? (rule-cycles rule) x) found)
                     ((pair? x) (variables-in rule (car x) (variables-in rule (cdr x) found)))
                     ((vector? x) (variables-in rule (vector->list x) found))
                     ((assq x (rule-variables rule)) => (lambda (variable) (cons variable found)))
                     (else found))))

    ;; `repeats` are the ellipses around the template, innermost first.
    (define (compile-template rule template repeats escaped?)
      (descend! (rule-spec rule))
      (ascend!
       (cond ((assq template (rule-variables rule))
              => (lambda (variable) (variable-template rule variable repeats)))
             ((and (not escaped?) (ellipsis? rule template))
              (bad-rule rule "an ellipsis must follow a template to repeat:" template))
             ((identifier? template) (alias-template rule template))
             ((cycle-start? (rule-cycles rule) template) (lambda (slots) template))
             ((vector? template)
              (let ((items (list-template rule (vector->list template) repeats escaped?)))
                (lambda (slots) (list->vector (items slots)))))
             ((and (not escaped?) (starts-with-ellipsis? rule template) (pair? (cdr template))
                   (null? (cddr template)))
              (compile-template rule (cadr template) repeats #t))
             (else (list-template rule template repeats escaped?)))))

    (define (list-template rule template repeats escaped?)
      (if (pair? template)
          (let collect ((rest (cdr template)) (own '()))
            (charge! 1 (rule-spec rule))
            (if (and (not escaped?) (starts-with-ellipsis? rule rest))
                (collect (cdr rest) (cons (make-repeat (variables-in rule (car template) '()) '()) own))
                (let* ((item (compile-template rule (car template) (append own repeats) escaped?))
                       (tail (compile-template rule rest repeats escaped?)))
                  (if (null? own)
                      (lambda (slots) (cons (item slots) (tail slots)))
                      (repeat-template rule (car template) item (reverse own) tail (null? rest))))))
          (lambda (slots) template)))

    (define (alias-template rule id)
      (unless (assq id (rule-renamed rule))
        (set-rule-renamed! rule (cons (cons id (new-slot! rule)) (rule-renamed rule))))
      (let ((slot (cdr (assq id (rule-renamed rule)))) (env (rule-env rule)))
        (lambda (slots)
          (unless (vector-ref slots slot) (vector-set! slots slot (make-alias id env)))
          (vector-ref slots slot))))

    ;; With ellipses to spare, the innermost step through a variable: (x y ...) ... gives every y to each x.
    ;; But a of (a b ...) ... stays put while the inner ellipsis of ((a b) ...) ... steps through its b.
    (define (variable-template rule variable repeats)
      (let* ((ellipses (cddr variable))
             (spare (%fx- (length repeats) (length ellipses))))
        (define (deeper? others)
          (and (pair? others)
               (let ((other (cddr (car others))))
                 (or (and (pair? other) (memq (car ellipses) (cdr other))) (deeper? (cdr others))))))
        (when (%fx< spare 0) (bad-rule rule "this pattern variable needs more ellipses:" (car variable)))
        (let chain ((slot (cadr variable))
                    (repeats (cond ((null? ellipses) '())
                                   ((deeper? (repeat-variables (car repeats)))
                                    (reverse (list-tail repeats spare)))
                                   (else (list-tail (reverse repeats) spare)))))
          (if (null? repeats)
              (lambda (slots) (vector-ref slots slot))
              (let ((to (new-slot! rule)))
                (set-repeat-drivers! (car repeats) (cons (cons slot to) (repeat-drivers (car repeats))))
                (chain to (cdr repeats)))))))

    ;; `repeats` are the ellipses that follow the item, outermost first.
    (define (repeat-template rule source item repeats tail last?)
      (let ((levels (map repeat-drivers repeats)))
        (when (memq '() levels) (bad-rule rule "no pattern variable matches a sequence in" source))
        (if (and last? (identifier? source) (null? (cdr levels)))
            (let ((slot (caar (car levels))))
              (lambda (slots) (vector-ref slots slot)))
            (lambda (slots)
              (do ((items (repeat-item item levels slots '()) (cdr items))
                   (result (tail slots) (cons (car items) result)))
                  ((null? items) result))))))

    ;; Adds the copies of an item to `done`, last first.
    (define (repeat-item item levels slots done)
      (charge! 1 (use-of slots))
      (if (null? levels)
          (cons (item slots) done)
          (let ((drivers (car levels)))
            (let turn ((columns (map (lambda (driver) (vector-ref slots (car driver))) drivers)) (done done))
              (cond ((not (memq '() columns))
                     (for-each (lambda (driver column) (vector-set! slots (cdr driver) (car column)))
                               drivers
                               columns)
                     (turn (map cdr columns) (repeat-item item (cdr levels) slots done)))
                    ((memq #t (map pair? columns))
                     (bad-syntax (use-of slots) "sequences that repeat together differ in length:"
                                 (use-of slots)))
                    (else done))))))))
