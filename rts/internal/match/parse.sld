;; The first half of `match`: macros that check a pattern and turn it into a tree of these nodes.
;;
;;   (any) (bind x) (same x) (eq datum) (equal datum) (get x) (set x)
;;   (pair node node) (vector node) (record type (field node) ...)
;;   (all node ...) (none node ...) (test predicate node) (apply procedure node)
;;   (either (x ...) ((x ...) node) ...)          the variables of all alternatives, and of each
;;   (repeat node least most columns node)        the last node is for the rest of the list
;;   (search node columns node)
;;
;; A column is (x temporary node): the values of `x` are gathered in the temporary, and the node gets their list.
;;
;; Each macro takes `seen`, a stack of lists of the variables so far, and ends with a continuation (macro operand ...),
;; to which it adds its result and the new `seen`. `quotes` has an element for each quasiquote around the pattern.
(define-library (schwa internal match parse)
  (import (schwa internal core))
  (export parse-pattern parse-each if-among)
  (begin
    ;; Whether a binding of the identifier would capture one of the others. If so, a template puts #t in its place.
    (define-syntax if-among
      (syntax-rules ()
        ((_ x () yes no) no)
        ((_ x others yes no)
         (let-syntax ((substitute (syntax-rules () ((_ x a b) (if-substituted others a b)))))
           (substitute #t yes no)))))

    (define-syntax if-substituted
      (syntax-rules ()
        ((_ (x:id ...) yes no) no)
        ((_ others yes no) yes)))

    (define-syntax return
      (syntax-rules ()
        ((_ (macro operand ...) result seen) (macro operand ... result seen))))

    ;; Continuations that put the result at the end of a list, or splice it there.
    (define-syntax ending
      (syntax-rules ()
        ((_ (start ...) k result seen) (return k (start ... result) seen))))

    (define-syntax splicing
      (syntax-rules ()
        ((_ (start ...) k results seen) (return k (start ... . results) seen))))

    (define-syntax parse-pattern
      (syntax-rules (_ *** quote quasiquote and or not ? = $ struct @ object get! set!)
        ((m _ seen k) (return k (any) seen))
        ((m x:id seen k)
         (if-ellipsis x:id (syntax-error "an ellipsis must follow a pattern in a list:" x:id) (variable x:id seen k)))
        ((m (quote datum) seen k) (literal datum seen k))
        ((m (quasiquote template) seen k) (parse-quoted template (#t) seen k))
        ((m (and p ...) seen k) (parse-each (p ...) () seen (splicing (all) k)))
        ((m (or p ...) seen k) (alternatives (p ...) () seen k))
        ((m (not p q ...) seen k) (parse-each (p q ...) () (() . seen) (negated k)))
        ((m (? predicate p ...) seen k) (parse-pattern (and p ...) seen (ending (test predicate) k)))
        ((m (= procedure p) seen k) (parse-pattern p seen (ending (apply procedure) k)))
        ((m ($ type p ...) seen k) (parse-each (p ...) () seen (numbered-fields type 0 () k)))
        ((m (struct type p ...) seen k) (parse-pattern ($ type p ...) seen k))
        ((m (@ type (field:id p) ...) seen k) (parse-each (p ...) () seen (named-fields type (field:id ...) k)))
        ((m (object type (field:id p) ...) seen k) (parse-pattern (@ type (field:id p) ...) seen k))
        ((m (get! x:id) (own . outer) k) (return k (get x:id) ((x:id . own) . outer)))
        ((m (set! x:id) (own . outer) k) (return k (set x:id) ((x:id . own) . outer)))
        ((m (p *** q) seen k) (parse-pattern p (()) (search-path q seen k)))
        ((m other seen k) (parse-structure other other seen k))))

    ;; Takes the pattern twice, to have it whole for a message.
    (define-syntax parse-structure
      (syntax-rules (quote quasiquote unquote unquote-splicing and or not ? = $ @ get! set!)
        ((_ p (quote . x) seen k) (syntax-error "a quoted pattern has the form (quote datum), but this is" p))
        ((_ p (quasiquote . x) seen k) (syntax-error "a quasiquoted pattern has one template, but this is" p))
        ((_ p (unquote x) seen k) (syntax-error "a comma in a pattern must be inside a quasiquote:" p))
        ((_ p (unquote-splicing x) seen k) (syntax-error "a comma in a pattern must be inside a quasiquote:" p))
        ((_ p (and . x) seen k) (syntax-error "this pattern must have the form (and pattern ...):" p))
        ((_ p (or . x) seen k) (syntax-error "this pattern must have the form (or pattern ...):" p))
        ((_ p (not . x) seen k) (syntax-error "this pattern must have the form (not pattern pattern ...):" p))
        ((_ p (? . x) seen k) (syntax-error "this pattern must have the form (? predicate pattern ...):" p))
        ((_ p (= . x) seen k) (syntax-error "this pattern must have the form (= procedure pattern):" p))
        ((_ p ($ . x) seen k) (syntax-error "this pattern must have the form ($ record-type pattern ...):" p))
        ((_ p (@ . x) seen k) (syntax-error "this pattern must have the form (@ record-type (field pattern) ...):" p))
        ((_ p (get! . x) seen k) (syntax-error "this pattern must have the form (get! name):" p))
        ((_ p (set! . x) seen k) (syntax-error "this pattern must have the form (set! name):" p))
        ((_ p (first . rest) seen k) (parse-list p p seen k))
        ((_ p #(item ...) seen k) (parse-list p (item ...) seen (ending (vector) k)))
        ((_ p datum seen k) (literal datum seen k))))

    (define-syntax if-ellipsis
      (syntax-rules ::: (... ___ ..1 **1 =.. *.. ***)
                    ((_ ... yes no) yes)
                    ((_ ___ yes no) yes)
                    ((_ ..1 yes no) yes)
                    ((_ **1 yes no) yes)
                    ((_ =.. yes no) yes)
                    ((_ *.. yes no) yes)
                    ((_ *** yes no) yes)
                    ((_ other yes no) no)))

    (define-syntax variable
      (syntax-rules ()
        ((_ x ((own ...) (outer ...) ...) k)
         (if-among x (own ... outer ... ...)
                   (return k (same x) ((own ...) (outer ...) ...))
                   (return k (bind x) ((x own ...) (outer ...) ...))))))

    (define-syntax literal
      (syntax-rules ()
        ((_ () seen k) (return k (eq ()) seen))
        ((_ x:id seen k) (return k (eq x:id) seen))
        ((_ datum seen k) (return k (equal datum) seen))))

    ;; Gives a list of nodes, after those that are `done`.
    (define-syntax parse-each
      (syntax-rules ()
        ((_ () done seen k) (return k done seen))
        ((_ (p . more) done seen k) (parse-pattern p seen (parse-others more done k)))))

    (define-syntax parse-others
      (syntax-rules ()
        ((_ more (done ...) k node seen) (parse-each more (done ... node) seen k))))

    (define-syntax negated
      (syntax-rules ()
        ((_ k nodes (own . seen)) (return k (none . nodes) seen))))

    ;;; Alternatives

    (define-syntax alternatives
      (syntax-rules ()
        ((_ () (((x ...) node) ...) seen k) (parse-each (x ... ...) () (()) (joined (((x ...) node) ...) seen k)))
        ((_ (p . more) done seen k) (parse-pattern p (() . seen) (other-alternatives more done k)))))

    (define-syntax other-alternatives
      (syntax-rules ()
        ((_ more (done ...) k node (own . seen)) (alternatives more (done ... (own node)) seen k))))

    (define-syntax joined
      (syntax-rules ()
        ((_ cases (own . outer) k nodes ((x ...))) (return k (either (x ...) . cases) ((x ... . own) . outer)))))

    ;;; Records

    (define-syntax numbered-fields
      (syntax-rules ()
        ((_ type index fields k () seen) (return k (record type . fields) seen))
        ((_ type index (field ...) k (node . more) seen)
         (numbered-fields type (+ index 1) (field ... (index node)) k more seen))))

    (define-syntax named-fields
      (syntax-rules ()
        ((_ type (field ...) k (node ...) seen) (return k (record type (field node) ...) seen))))

    ;;; Lists

    (define-syntax parse-list
      (syntax-rules ::: (... ___ ..1 **1 =.. *..)
                    ((_ whole (p ... . rest) seen k) (repetition whole p 0 #f rest seen k))
                    ((_ whole (p ___ . rest) seen k) (repetition whole p 0 #f rest seen k))
                    ((_ whole (p ..1 . rest) seen k) (repetition whole p 1 #f rest seen k))
                    ((_ whole (p **1 . rest) seen k) (repetition whole p 1 #f rest seen k))
                    ((_ whole (p =.. count . rest) seen k) (repetition whole p count count rest seen k))
                    ((_ whole (p *.. least most . rest) seen k) (repetition whole p least most rest seen k))
                    ((_ whole (p . rest) seen k) (parse-pattern p seen (parse-cdr whole rest k)))
                    ((_ whole () seen k) (literal () seen k))))

    (define-syntax parse-cdr
      (syntax-rules ()
        ((_ whole rest k node seen) (parse-rest whole rest seen (ending (pair node) k)))))

    ;; The rest of a list may be a pattern of any kind, as in (a . (? list?)).
    (define-syntax parse-rest
      (syntax-rules (quote quasiquote)
        ((_ whole (quote x) seen k) (parse-pattern (quote x) seen k))
        ((_ whole (quasiquote x) seen k) (parse-pattern (quasiquote x) seen k))
        ((_ whole (x:id . more) seen k)
         (if-keyword x:id (parse-pattern (x:id . more) seen k) (parse-list whole (x:id . more) seen k)))
        ((_ whole (x . more) seen k) (parse-list whole (x . more) seen k))
        ((_ whole other seen k) (parse-pattern other seen k))))

    (define-syntax if-keyword
      (syntax-rules (and or not ? = $ @ get! set!)
        ((_ and yes no) yes)
        ((_ or yes no) yes)
        ((_ not yes no) yes)
        ((_ ? yes no) yes)
        ((_ = yes no) yes)
        ((_ $ yes no) yes)
        ((_ @ yes no) yes)
        ((_ get! yes no) yes)
        ((_ set! yes no) yes)
        ((_ other yes no) no)))

    (define-syntax repetition
      (syntax-rules ()
        ((_ whole p least most rest seen k)
         (without-ellipsis whole rest (parse-pattern p (()) (repeated (parse-rest whole rest) least most seen k))))))

    (define-syntax without-ellipsis
      (syntax-rules ()
        ((_ whole (x . rest) then)
         (if-ellipsis x (syntax-error "a list pattern can have only one ellipsis:" whole) (without-ellipsis whole rest then)))
        ((_ whole end then) then)))

    ;; `parse-tail` is the start of the macro use that parses what follows the ellipsis.
    (define-syntax repeated
      (syntax-rules ()
        ((_ parse-tail least most seen k node (variables))
         (columns variables () seen (then-tail parse-tail (repeat node least most) k)))))

    (define-syntax then-tail
      (syntax-rules ()
        ((_ (parse-tail ...) (start ...) k gathered seen) (parse-tail ... seen (ending (start ... gathered) k)))))

    (define-syntax columns
      (syntax-rules ()
        ((_ () done seen k) (return k done seen))
        ((_ (x . more) done seen k) (variable x seen (other-columns x more done k)))))

    (define-syntax other-columns
      (syntax-rules ()
        ((_ x more done k node seen) (columns more ((x temporary node) . done) seen k))))

    (define-syntax search-path
      (syntax-rules ()
        ((_ goal seen k node (variables)) (columns variables () seen (then-tail (parse-pattern goal) (search node) k)))))

    ;;; Quasiquoted patterns

    (define-syntax parse-quoted
      (syntax-rules (quasiquote unquote unquote-splicing)
        ((_ (unquote p) (only) seen k) (parse-pattern p seen k))
        ((_ ((unquote-splicing p)) (only) seen k) (parse-pattern p seen k))
        ((_ ((unquote-splicing p) . rest) (only) seen k)
         (parse-pattern p (()) (repeated (parse-quoted rest (only)) 0 #f seen k)))
        ((_ (unquote . rest) (inner outer . quotes) seen k) (quoted-cdr rest (outer . quotes) k (eq unquote) seen))
        ((_ (unquote-splicing . rest) (inner outer . quotes) seen k)
         (quoted-cdr rest (outer . quotes) k (eq unquote-splicing) seen))
        ((_ (quasiquote template) quotes seen k) (quoted-cdr (template) (#t . quotes) k (eq quasiquote) seen))
        ((_ (first . rest) quotes seen k) (parse-quoted first quotes seen (quoted-cdr rest quotes k)))
        ((_ #(item ...) quotes seen k) (parse-quoted (item ...) quotes seen (ending (vector) k)))
        ((_ datum quotes seen k) (literal datum seen k))))

    (define-syntax quoted-cdr
      (syntax-rules ()
        ((_ rest quotes k node seen) (parse-quoted rest quotes seen (ending (pair node) k)))))))
