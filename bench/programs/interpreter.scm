;; A larger program: a small ML, with a lexer, a parser, Hindley-Milner type inference, a check that
;; matches are exhaustive, and an evaluator that turns the tree into closures. Each round takes a library
;; and some sample programs from their text to their results.
(import (scheme base) (scheme char) (scheme read) (scheme write))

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

(define (filter-map f items)
  (cond ((null? items) '())
        ((f (car items)) => (lambda (result) (cons result (filter-map f (cdr items)))))
        (else (filter-map f (cdr items)))))

(define (any f items)
  (and (pair? items) (or (f (car items)) (any f (cdr items)))))

(define (every f items)
  (or (null? items) (and (f (car items)) (every f (cdr items)))))

(define (append-map f items)
  (apply append (map f items)))

(define (join strings separator)
  (if (null? strings)
      ""
      (apply string-append
             (car strings)
             (append-map (lambda (string) (list separator string)) (cdr strings)))))

(define (parenthesize-if needed? text)
  (if needed? (string-append "(" text ")") text))

;; What is raised when an ML program is at fault, in any phase.
(define-record-type <failure>
  (make-failure phase message)
  failure?
  (phase failure-phase)
  (message failure-message))

(define (fail phase . parts)
  (let ((port (open-output-string)))
    (for-each (lambda (part) (display part port)) parts)
    (raise (make-failure phase (get-output-string port)))))

;;; The lexer

;; The kind of a token is literal, name, constructor, type-variable, operator or end-of-text, or else
;; the keyword or the punctuation mark itself.
(define-record-type <token>
  (make-token kind value line)
  token?
  (kind token-kind)
  (value token-value)
  (line token-line))

(define keywords '(and as else end fun if in let match of rec then type when with))

(define punctuation
  '((#\( . open-paren) (#\) . close-paren) (#\[ . open-bracket) (#\] . close-bracket)
    (#\, . comma) (#\; . semicolon) (#\! . bang)))

(define reserved-operators '(("->" . arrow) ("|" . bar)))

(define operator-characters (string->list "+-*/<>=:^@|&"))

(define (operator-character? c)
  (memv c operator-characters))

(define (word-character? c)
  (or (char-alphabetic? c) (char-numeric? c) (char=? c #\_) (char=? c #\')))

(define (word->token text line)
  (let ((word (string->symbol text)))
    (cond ((memq word keywords) (make-token word text line))
          ((memq word '(true false)) (make-token 'literal (eq? word 'true) line))
          ((eq? word 'mod) (make-token 'operator word line))
          ((string=? text "_") (make-token 'underscore text line))
          ((char=? (string-ref text 0) #\') (make-token 'type-variable word line))
          ((char-upper-case? (string-ref text 0)) (make-token 'constructor word line))
          (else (make-token 'name word line)))))

(define (operator->token text line)
  (cond ((assoc text reserved-operators) => (lambda (entry) (make-token (cdr entry) text line)))
        (else (make-token 'operator (string->symbol text) line))))

(define (tokenize text)
  (define size (string-length text))
  (define line 1)
  (define (at? i c)
    (and (< i size) (char=? (string-ref text i) c)))
  (define (skip-while wanted? i)
    (if (and (< i size) (wanted? (string-ref text i)))
        (skip-while wanted? (+ i 1))
        i))
  (define (comment-start? i)
    (and (at? i #\() (at? (+ i 1) #\*)))
  (define (skip-comment i)
    (cond ((= i size) (fail 'syntax "line " line ": unfinished comment"))
          ((and (at? i #\*) (at? (+ i 1) #\))) (+ i 2))
          ((comment-start? i) (skip-comment (skip-comment (+ i 2))))
          (else (when (at? i #\newline) (set! line (+ line 1)))
                (skip-comment (+ i 1)))))
  (define (scan-run start wanted? text->token tokens)
    (let ((end (skip-while wanted? start)))
      (scan end (cons (text->token (substring text start end) line) tokens))))
  (define (scan-string start tokens)
    (let ((end (skip-while (lambda (c) (not (memv c '(#\" #\newline)))) start)))
      (unless (at? end #\")
        (fail 'syntax "line " line ": unfinished string"))
      (scan (+ end 1) (cons (make-token 'literal (substring text start end) line) tokens))))
  (define (digits->token digits line)
    (make-token 'literal (string->number digits) line))
  (define (scan i tokens)
    (if (= i size)
        (reverse (cons (make-token 'end-of-text "the end" line) tokens))
        (let ((c (string-ref text i)))
          (cond ((char=? c #\newline)
                 (set! line (+ line 1))
                 (scan (+ i 1) tokens))
                ((char-whitespace? c) (scan (+ i 1) tokens))
                ((comment-start? i) (scan (skip-comment (+ i 2)) tokens))
                ((char-numeric? c) (scan-run i char-numeric? digits->token tokens))
                ((word-character? c) (scan-run i word-character? word->token tokens))
                ((operator-character? c) (scan-run i operator-character? operator->token tokens))
                ((char=? c #\") (scan-string (+ i 1) tokens))
                ((assv c punctuation)
                 => (lambda (entry) (scan (+ i 1) (cons (make-token (cdr entry) c line) tokens))))
                (else (fail 'syntax "line " line ": stray " c))))))
  (scan 0 '()))

;;; The syntax tree

;; Literals, variables, tuples and constructions serve both as expressions and as patterns.
(define-record-type <literal>
  (make-literal value)
  literal?
  (value literal-value))

(define-record-type <variable>
  (make-variable name)
  variable?
  (name variable-name))

(define-record-type <tuple>
  (make-tuple items)
  tuple?
  (items tuple-items))

;; A constructor with a list of no or one argument.
(define-record-type <construction>
  (make-construction name arguments)
  construction?
  (name construction-name)
  (arguments construction-arguments))

(define-record-type <wildcard>
  (make-wildcard)
  wildcard?)

(define-record-type <alias>
  (make-alias pattern name)
  alias?
  (pattern alias-pattern)
  (name alias-name))

(define-record-type <function>
  (make-function parameter body)
  function?
  (parameter function-parameter)
  (body function-body))

(define-record-type <application>
  (make-application function argument)
  application?
  (function application-function)
  (argument application-argument))

(define-record-type <operation>
  (make-operation name left right)
  operation?
  (name operation-name)
  (left operation-left)
  (right operation-right))

(define-record-type <conditional>
  (make-conditional test then else)
  conditional?
  (test conditional-test)
  (then conditional-then)
  (else conditional-else))

(define-record-type <block>
  (make-block definition body)
  block?
  (definition block-definition)
  (body block-body))

(define-record-type <match>
  (make-match subject clauses line)
  match?
  (subject match-subject)
  (clauses match-clauses)
  (line match-line))

;; One case of a match. The guard is an expression or #f.
(define-record-type <clause>
  (make-clause pattern guard body)
  clause?
  (pattern clause-pattern)
  (guard clause-guard)
  (body clause-body))

;; A let or let rec, whose bindings are pairs of a pattern and an expression.
(define-record-type <definition>
  (make-definition recursive? bindings)
  definition?
  (recursive? definition-recursive?)
  (bindings definition-bindings))

;; A type declaration. Each variant is a list of a name and of no or one written type, which is the
;; symbol of a type variable or a list of a type's name and its arguments.
(define-record-type <datatype>
  (make-datatype name parameters variants)
  datatype?
  (name datatype-name)
  (parameters datatype-parameters)
  (variants datatype-variants))

(define wildcard (make-wildcard))

(define (make-cons head tail)
  (make-construction 'Cons (list (make-tuple (list head tail)))))

(define (make-list-literal items)
  (fold-right make-cons (make-construction 'Nil '()) items))

(define (tuple-unless-single items)
  (if (= (length items) 1) (car items) (make-tuple items)))

;;; The parser

(define-record-type <parser>
  (make-parser tokens)
  parser?
  (tokens parser-tokens set-parser-tokens!))

(define (peek parser)
  (car (parser-tokens parser)))

(define (next-kind parser)
  (token-kind (peek parser)))

;; Consumes a token and returns its value.
(define (advance! parser)
  (let ((token (peek parser)))
    (set-parser-tokens! parser (cdr (parser-tokens parser)))
    (token-value token)))

(define (unexpected parser wanted)
  (let ((token (peek parser)))
    (fail 'syntax "line " (token-line token) ": expected " wanted " before " (token-value token))))

(define (accept! parser kind)
  (and (eq? (next-kind parser) kind)
       (begin (advance! parser) #t)))

(define (expect! parser kind)
  (if (eq? (next-kind parser) kind)
      (advance! parser)
      (unexpected parser kind)))

(define (accept-operator! parser name)
  (and (eq? (token-value (peek parser)) name)
       (accept! parser 'operator)))

(define (expect-equals! parser)
  (unless (accept-operator! parser '=)
    (unexpected parser "=")))

(define (parse-separated parser parse-item separator)
  (let ((item (parse-item parser)))
    (cons item (if (accept! parser separator) (parse-separated parser parse-item separator) '()))))

;; The items, if any, from an opening bracket to the closing one.
(define (parse-bracketed parser parse-item closer)
  (advance! parser)
  (if (accept! parser closer)
      '()
      (let ((items (parse-separated parser parse-item 'comma)))
        (expect! parser closer)
        items)))

(define (at-atom? parser)
  (memq (next-kind parser) '(literal name constructor open-paren open-bracket underscore bang)))

(define (parse-atoms parser parse-one)
  (if (at-atom? parser)
      (let ((first (parse-one parser)))
        (cons first (parse-atoms parser parse-one)))
      '()))

;; The atoms that patterns and expressions have in common.
(define (parse-shared-atom parser parse-item description)
  (case (next-kind parser)
    ((literal) (make-literal (advance! parser)))
    ((name) (make-variable (advance! parser)))
    ((constructor) (make-construction (advance! parser) '()))
    ((open-paren) (tuple-unless-single (parse-bracketed parser parse-item 'close-paren)))
    ((open-bracket) (make-list-literal (parse-bracketed parser parse-item 'close-bracket)))
    (else (unexpected parser description))))

(define (parse-construction parser parse-argument)
  (let ((name (advance! parser)))
    (make-construction name (if (at-atom? parser) (list (parse-argument parser)) '()))))

(define (parse-atomic-pattern parser)
  (if (accept! parser 'underscore)
      wildcard
      (parse-shared-atom parser parse-pattern "a pattern")))

(define (parse-list-pattern parser)
  (let ((head (if (eq? (next-kind parser) 'constructor)
                  (parse-construction parser parse-atomic-pattern)
                  (parse-atomic-pattern parser))))
    (if (accept-operator! parser '::)
        (make-cons head (parse-list-pattern parser))
        head)))

(define (parse-pattern parser)
  (let ((pattern (parse-list-pattern parser)))
    (if (accept! parser 'as)
        (make-alias pattern (expect! parser 'name))
        pattern)))

(define and-operator (string->symbol "&&"))
(define or-operator (string->symbol "||"))
(define append-operator (string->symbol "@"))

;; Each infix operator with its precedence and the side to which it associates.
(define fixities
  `((:= 1 right) (,or-operator 2 right) (,and-operator 3 right)
    (= 4 left) (<> 4 left) (< 4 left) (<= 4 left) (> 4 left) (>= 4 left)
    (:: 5 right) (,append-operator 5 right) (^ 5 right)
    (+ 6 left) (- 6 left) (* 7 left) (/ 7 left) (mod 7 left)))

(define (make-infix name left right)
  (cond ((eq? name '::) (make-cons left right))
        ((eq? name and-operator) (make-conditional left right (make-literal #f)))
        ((eq? name or-operator) (make-conditional left (make-literal #t) right))
        ((eq? name append-operator)
         (make-application (make-application (make-variable 'append) left) right))
        (else (make-operation name left right))))

(define (parse-atom parser)
  (if (accept! parser 'bang)
      (make-application (make-variable 'contents) (parse-atom parser))
      (parse-shared-atom parser parse-expression "an expression")))

(define (parse-clause parser)
  (let* ((pattern (parse-pattern parser))
         (condition (and (accept! parser 'when) (parse-infix parser 0))))
    (expect! parser 'arrow)
    (make-clause pattern condition (parse-expression parser))))

(define (parse-match parser line)
  (let ((subject (parse-expression parser)))
    (expect! parser 'with)
    (accept! parser 'bar)
    (let ((clauses (parse-separated parser parse-clause 'bar)))
      (expect! parser 'end)
      (make-match subject clauses line))))

(define (parse-conditional parser)
  (let ((test (parse-expression parser)))
    (expect! parser 'then)
    (let ((then (parse-infix parser 0)))
      (make-conditional test then (if (accept! parser 'else) (parse-infix parser 0) (make-tuple '()))))))

(define (parse-operand parser)
  (let ((line (token-line (peek parser))))
    (cond ((accept! parser 'match) (parse-match parser line))
          ((accept! parser 'if) (parse-conditional parser))
          ((accept! parser 'fun)
           (let ((parameters (parse-atoms parser parse-atomic-pattern)))
             (expect! parser 'arrow)
             (fold-right make-function (parse-expression parser) parameters)))
          ((accept! parser 'let)
           (let ((definition (parse-definition parser)))
             (expect! parser 'in)
             (make-block definition (parse-expression parser))))
          ((accept-operator! parser '-) (make-operation '- (make-literal 0) (parse-operand parser)))
          ((eq? (next-kind parser) 'constructor) (parse-construction parser parse-atom))
          (else
           (let ((head (parse-atom parser)))
             (fold (lambda (argument function) (make-application function argument))
                   head
                   (parse-atoms parser parse-atom)))))))

;; An expression whose operators all have at least the given precedence.
(define (parse-infix parser lowest)
  (let extend ((left (parse-operand parser)))
    (let ((fixity (and (eq? (next-kind parser) 'operator) (assq (token-value (peek parser)) fixities))))
      (if (and fixity (>= (cadr fixity) lowest))
          (let* ((name (advance! parser))
                 (precedence (if (memq 'left fixity) (+ (cadr fixity) 1) (cadr fixity))))
            (extend (make-infix name left (parse-infix parser precedence))))
          left))))

(define (parse-expression parser)
  (let ((first (parse-infix parser 0)))
    (if (accept! parser 'semicolon)
        (make-block (make-definition #f (list (cons (make-tuple '()) first))) (parse-expression parser))
        first)))

(define (parse-binding parser)
  (let* ((pattern (parse-pattern parser))
         (parameters (if (variable? pattern) (parse-atoms parser parse-atomic-pattern) '())))
    (expect-equals! parser)
    (cons pattern (fold-right make-function (parse-expression parser) parameters))))

(define (parse-definition parser)
  (let* ((recursive? (accept! parser 'rec))
         (bindings (parse-separated parser parse-binding 'and)))
    (when (and recursive?
               (not (every (lambda (binding) (and (variable? (car binding)) (function? (cdr binding))))
                           bindings)))
      (fail 'syntax "let rec defines only functions"))
    (make-definition recursive? bindings)))

;; A type with the names that are applied to it, as in ('a, int) table list.
(define (parse-applied-type parser)
  (let extend ((arguments (case (next-kind parser)
                            ((type-variable) (list (advance! parser)))
                            ((open-paren) (parse-bracketed parser parse-type 'close-paren))
                            (else '()))))
    (cond ((eq? (next-kind parser) 'name) (extend (list (cons (advance! parser) arguments))))
          ((= (length arguments) 1) (car arguments))
          (else (unexpected parser "a type")))))

(define (parse-type parser)
  (let collect ((factors (list (parse-applied-type parser))))
    (if (accept-operator! parser '*)
        (collect (cons (parse-applied-type parser) factors))
        (let ((type (if (null? (cdr factors)) (car factors) (cons '* (reverse factors)))))
          (if (accept! parser 'arrow)
              (list '-> type (parse-type parser))
              type)))))

(define (parse-variant parser)
  (let ((name (expect! parser 'constructor)))
    (if (accept! parser 'of)
        (list name (parse-type parser))
        (list name))))

(define (parse-datatype parser)
  (define (parse-parameter parser)
    (expect! parser 'type-variable))
  (let* ((parameters (case (next-kind parser)
                       ((type-variable) (list (parse-parameter parser)))
                       ((open-paren) (parse-bracketed parser parse-parameter 'close-paren))
                       (else '())))
         (name (expect! parser 'name)))
    (expect-equals! parser)
    (accept! parser 'bar)
    (make-datatype name parameters (parse-separated parser parse-variant 'bar))))

(define (parse-program text)
  (let ((parser (make-parser (tokenize text))))
    (let collect ((declarations '()))
      (cond ((accept! parser 'let) (collect (cons (parse-definition parser) declarations)))
            ((accept! parser 'type) (collect (cons (parse-datatype parser) declarations)))
            ((accept! parser 'end-of-text) (reverse declarations))
            (else (unexpected parser "a declaration"))))))

;;; Types

;; A type that is still to be found. Its level is the depth of the outermost let that can see it, or
;; the symbol generic once it is quantified. Unification links it to the type that it stands for.
(define-record-type <unknown>
  (make-unknown level link)
  unknown?
  (level unknown-level set-unknown-level!)
  (link unknown-link set-unknown-link!))

;; A named type with its arguments. Functions are named -> and tuples *.
(define-record-type <type>
  (make-type name arguments)
  type?
  (name type-name)
  (arguments type-arguments))

(define int-type (make-type 'int '()))
(define bool-type (make-type 'bool '()))
(define string-type (make-type 'string '()))

(define (function-type from to)
  (make-type '-> (list from to)))

(define (fresh-unknown level)
  (make-unknown level #f))

(define (generic? unknown)
  (eq? (unknown-level unknown) 'generic))

(define (resolve type)
  (if (and (unknown? type) (unknown-link type))
      (let ((target (resolve (unknown-link type))))
        (set-unknown-link! type target)
        target)
      type))

(define (for-each-unknown visit type)
  (let ((type (resolve type)))
    (if (unknown? type)
        (visit type)
        (for-each (lambda (argument) (for-each-unknown visit argument)) (type-arguments type)))))

;; Returns a procedure that writes types, and names their unknowns alike in all of its calls.
(define (make-type-printer)
  (define names '())
  (define (name-of unknown)
    (unless (assq unknown names)
      (let ((letter (integer->char (+ (char->integer #\a) (length names)))))
        (set! names (cons (cons unknown (string #\' letter)) names))))
    (cdr (assq unknown names)))
  (define (show-all types precedence separator)
    (join (map-in-order (lambda (type) (show type precedence)) types) separator))
  (define (show-named name arguments precedence)
    (cond ((eq? name '->)
           (let* ((from (show (car arguments) 1))
                  (to (show (cadr arguments) 0)))
             (parenthesize-if (> precedence 0) (string-append from " -> " to))))
          ((null? arguments) (if (eq? name '*) "unit" (symbol->string name)))
          ((eq? name '*) (parenthesize-if (> precedence 1) (show-all arguments 2 " * ")))
          (else (string-append (parenthesize-if (pair? (cdr arguments)) (show-all arguments 2 ", "))
                               " "
                               (symbol->string name)))))
  (define (show type precedence)
    (let ((type (resolve type)))
      (if (unknown? type)
          (name-of type)
          (show-named (type-name type) (type-arguments type) precedence))))
  (lambda (type) (show type 0)))

(define (type->string type)
  ((make-type-printer) type))

(define (unify! expected actual)
  (define (mismatch reason)
    (let* ((show (make-type-printer))
           (wanted (show expected)))
      (fail 'type reason ": expected " wanted ", found " (show actual))))
  (define (link! unknown type)
    (for-each-unknown (lambda (inner)
                        (when (eq? inner unknown)
                          (mismatch "circular type"))
                        (set-unknown-level! inner (min (unknown-level inner) (unknown-level unknown))))
                      type)
    (set-unknown-link! unknown type))
  (let walk ((a expected) (b actual))
    (let ((a (resolve a))
          (b (resolve b)))
      (unless (eq? a b)
        (cond ((unknown? a) (link! a b))
              ((unknown? b) (link! b a))
              ((and (eq? (type-name a) (type-name b))
                    (= (length (type-arguments a)) (length (type-arguments b))))
               (for-each walk (type-arguments a) (type-arguments b)))
              (else (mismatch "mismatch")))))))

;; Gives a new level to the unknowns of a type that lie deeper than the given one.
(define (relevel! type level new-level)
  (for-each-unknown (lambda (unknown)
                      (when (and (not (generic? unknown)) (> (unknown-level unknown) level))
                        (set-unknown-level! unknown new-level)))
                    type))

(define (instantiate scheme level)
  (let ((copies '()))
    (let copy ((type scheme))
      (let ((type (resolve type)))
        (cond ((type? type)
               (if (null? (type-arguments type))
                   type
                   (make-type (type-name type) (map copy (type-arguments type)))))
              ((not (generic? type)) type)
              ((assq type copies) => cdr)
              (else (let ((unknown (fresh-unknown level)))
                      (set! copies (cons (cons type unknown) copies))
                      unknown)))))))

;;; What the declarations so far have defined

;; The siblings of a constructor are the variants of its type, its own among them.
(define-record-type <constructor>
  (make-constructor name tag arity scheme siblings)
  constructor?
  (name constructor-name)
  (tag constructor-tag)
  (arity constructor-arity)
  (scheme constructor-scheme)
  (siblings constructor-siblings))

;; Four association lists: from the names of types to their numbers of parameters, from names to
;; constructors, and from variables to their type schemes and to their values.
(define-record-type <context>
  (make-context arities constructors schemes globals)
  context?
  (arities context-arities)
  (constructors context-constructors)
  (schemes context-schemes)
  (globals context-globals))

(define (lookup name table description)
  (cond ((assq name table) => cdr)
        (else (fail 'type "unknown " description " " name))))

(define (find-constructor name context)
  (lookup name (context-constructors context) "constructor"))

(define (extend-context context schemes globals)
  (make-context (context-arities context)
                (context-constructors context)
                (append schemes (context-schemes context))
                (append globals (context-globals context))))

(define (assume schemes context)
  (extend-context context schemes '()))

(define (generic-parameters names)
  (map (lambda (name) (cons name (fresh-unknown 'generic))) names))

(define (written->type written parameters arities)
  (let convert ((written written))
    (cond ((symbol? written) (lookup written parameters "type variable"))
          ((equal? written '(unit)) (make-type '* '()))
          ((or (memq (car written) '(-> *))
               (= (lookup (car written) arities "type") (length (cdr written))))
           (make-type (car written) (map-in-order convert (cdr written))))
          (else (fail 'type "wrong number of arguments for " (car written))))))

(define (declare-datatype datatype context)
  (let* ((name (datatype-name datatype))
         (variants (datatype-variants datatype))
         (parameters (generic-parameters (datatype-parameters datatype)))
         (arities (cons (cons name (length parameters)) (context-arities context)))
         (result (make-type name (map cdr parameters))))
    (define (variant->entry variant)
      (let ((tag (- (length variants) (length (memq variant variants))))
            (fields (map (lambda (field) (written->type field parameters arities)) (cdr variant))))
        (cons (car variant)
              (make-constructor (car variant) tag (length fields)
                                (fold-right function-type result fields) variants))))
    (when (assq name (context-arities context))
      (fail 'type "type " name " is declared twice"))
    (make-context arities
                  (append (map-in-order variant->entry variants) (context-constructors context))
                  (context-schemes context)
                  (context-globals context))))

;;; Exhaustiveness

;; Reduces a pattern to its shape: #f if it matches anything, else a list of a head and the shapes of
;; the parts. The head is the name of a constructor, the value of a literal, or * for a tuple.
(define (pattern->shape pattern)
  (cond ((alias? pattern) (pattern->shape (alias-pattern pattern)))
        ((literal? pattern) (list (literal-value pattern)))
        ((tuple? pattern) (cons '* (map pattern->shape (tuple-items pattern))))
        ((construction? pattern)
         (cons (construction-name pattern) (map pattern->shape (construction-arguments pattern))))
        (else #f)))

;; Every head of the type of a shape, each with its number of parts, or #f if there is no end to them.
(define (signature shape context)
  (let ((head (car shape)))
    (cond ((eq? head '*) (list (cons '* (length (cdr shape)))))
          ((boolean? head) '((#t . 0) (#f . 0)))
          ((symbol? head)
           (map (lambda (variant) (cons (car variant) (length (cdr variant))))
                (constructor-siblings (find-constructor head context))))
          (else #f))))

;; The rows that admit a head in their first column, with that column replaced by its parts.
(define (specialize rows head arity)
  (filter-map (lambda (row)
                (cond ((not (car row)) (append (make-list arity #f) (cdr row)))
                      ((equal? (caar row) head) (append (cdar row) (cdr row)))
                      (else #f)))
              rows))

;; Whether some values match the given row of shapes and none of the other rows.
(define (useful? row rows context)
  (define (useful-with? head parts)
    (useful? (append parts (cdr row)) (specialize rows head (length parts)) context))
  (cond ((null? rows) #t)
        ((null? row) #f)
        ((car row) (useful-with? (caar row) (cdar row)))
        (else
         (let* ((shapes (filter-map car rows))
                (heads (and (pair? shapes) (signature (car shapes) context))))
           (if (and heads (every (lambda (head) (assv (car head) shapes)) heads))
               (any (lambda (head) (useful-with? (car head) (make-list (cdr head) #f))) heads)
               (useful? (cdr row)
                        (filter-map (lambda (other) (and (not (car other)) (cdr other))) rows)
                        context))))))

(define (check-coverage match context)
  (define (add-clause clause rows)
    (let ((row (list (pattern->shape (clause-pattern clause)))))
      (unless (useful? row rows context)
        (fail 'match "line " (match-line match) ": a case is never reached"))
      (if (clause-guard clause) rows (cons row rows))))
  (when (useful? '(#f) (fold add-clause '() (match-clauses match)) context)
    (fail 'match "line " (match-line match) ": a case is missing")))

;;; Values and primitives

;; Integers, booleans, strings and functions are Scheme's, and tuples are vectors.
(define unit (vector))

(define-record-type <data>
  (make-data constructor argument)
  data?
  (constructor data-constructor)
  (argument data-argument))

(define-record-type <cell>
  (make-cell contents)
  cell?
  (contents cell-contents set-cell-contents!))

(define (data-name data)
  (constructor-name (data-constructor data)))

(define (data->list data)
  (if (eq? (data-name data) 'Nil)
      '()
      (let ((pair (data-argument data)))
        (cons (vector-ref pair 0) (data->list (vector-ref pair 1))))))

(define (value->string value)
  (define (enclose opener items closer)
    (string-append opener (join (map value->string items) ", ") closer))
  (cond ((number? value) (number->string value))
        ((boolean? value) (if value "true" "false"))
        ((string? value) (string-append "\"" value "\""))
        ((vector? value) (enclose "(" (vector->list value) ")"))
        ((procedure? value) "<fun>")
        ((cell? value) (enclose "ref (" (list (cell-contents value)) ")"))
        ((memq (data-name value) '(Nil Cons)) (enclose "[" (data->list value) "]"))
        ((zero? (constructor-arity (data-constructor value))) (symbol->string (data-name value)))
        (else (let ((argument (data-argument value)))
                (string-append (symbol->string (data-name value))
                               " "
                               (parenthesize-if (data? argument) (value->string argument)))))))

;; Orders two values of one type by their structure. The result is negative, zero or positive.
(define (compare a b)
  (cond ((number? a) (- a b))
        ((string? a) (cond ((string<? a b) -1) ((string=? a b) 0) (else 1)))
        ((boolean? a) (- (if a 1 0) (if b 1 0)))
        ((vector? a)
         (let next ((i 0))
           (if (= i (vector-length a))
               0
               (let ((order (compare (vector-ref a i) (vector-ref b i))))
                 (if (zero? order) (next (+ i 1)) order)))))
        ((data? a)
         (let ((order (- (constructor-tag (data-constructor a)) (constructor-tag (data-constructor b)))))
           (if (zero? order) (compare (data-argument a) (data-argument b)) order)))
        ((cell? a) (compare (cell-contents a) (cell-contents b)))
        (else (fail 'run "functions cannot be compared"))))

(define (comparison holds?)
  (lambda (a b) (holds? (compare a b) 0)))

(define (division divide)
  (lambda (a b)
    (if (zero? b) (fail 'run "division by zero") (divide a b))))

;; The name, the type and the meaning of each operator.
(define operators
  `((+ "int -> int -> int" ,+)
    (- "int -> int -> int" ,-)
    (* "int -> int -> int" ,*)
    (/ "int -> int -> int" ,(division quotient))
    (mod "int -> int -> int" ,(division modulo))
    (= "'a -> 'a -> bool" ,(comparison =))
    (<> "'a -> 'a -> bool" ,(lambda (a b) (not (zero? (compare a b)))))
    (< "'a -> 'a -> bool" ,(comparison <))
    (<= "'a -> 'a -> bool" ,(comparison <=))
    (> "'a -> 'a -> bool" ,(comparison >))
    (>= "'a -> 'a -> bool" ,(comparison >=))
    (^ "string -> string -> string" ,string-append)
    (:= "'a ref -> 'a -> unit" ,(lambda (cell value) (set-cell-contents! cell value) unit))))

(define (primitives seed)
  `((seed "int" ,seed)
    (not "bool -> bool" ,not)
    (abs "int -> int" ,abs)
    (ref "'a -> 'a ref" ,make-cell)
    (contents "'a ref -> 'a" ,cell-contents)
    (size "string -> int" ,string-length)
    (decimal "int -> string" ,number->string)
    (fail "string -> 'a" ,(lambda (message) (fail 'run message)))))

(define (initial-context seed)
  (let ((arities '((int . 0) (bool . 0) (string . 0) (unit . 0) (ref . 1)))
        (parameters (generic-parameters (list (string->symbol "'a"))))
        (entries (append operators (primitives seed))))
    (define (entry->scheme entry)
      (let ((written (parse-type (make-parser (tokenize (cadr entry))))))
        (cons (car entry) (written->type written parameters arities))))
    (make-context arities
                  '()
                  (map entry->scheme entries)
                  (map (lambda (entry) (cons (car entry) (list-ref entry 2))) entries))))

;;; Type inference

(define (literal-type literal)
  (let ((value (literal-value literal)))
    (cond ((number? value) int-type)
          ((string? value) string-type)
          (else bool-type))))

;; The type of what a function returns when it is given an argument.
(define (result-type function argument level)
  (let ((from (fresh-unknown level))
        (to (fresh-unknown level)))
    (unify! (function-type from to) function)
    (unify! from argument)
    to))

(define (infer-construction construction infer-part context level)
  (let ((constructor (find-constructor (construction-name construction) context))
        (arguments (construction-arguments construction)))
    (unless (= (length arguments) (constructor-arity constructor))
      (fail 'type "wrong number of arguments for " (constructor-name constructor)))
    (fold (lambda (argument type) (result-type type (infer-part argument) level))
          (instantiate (constructor-scheme constructor) level)
          arguments)))

;; Returns the type of a pattern, and an association list of the types of its variables.
(define (infer-pattern pattern context level)
  (define bound '())
  (define (bind! name type)
    (when (assq name bound)
      (fail 'type name " is bound twice in a pattern"))
    (set! bound (cons (cons name type) bound))
    type)
  (define (walk pattern)
    (cond ((variable? pattern) (bind! (variable-name pattern) (fresh-unknown level)))
          ((wildcard? pattern) (fresh-unknown level))
          ((literal? pattern) (literal-type pattern))
          ((tuple? pattern) (make-type '* (map-in-order walk (tuple-items pattern))))
          ((alias? pattern) (bind! (alias-name pattern) (walk (alias-pattern pattern))))
          (else (infer-construction pattern walk context level))))
  (let ((type (walk pattern)))
    (values type bound)))

;; Whether an expression surely allocates no cell, so that its type may be generalized.
(define (syntactic-value? expression)
  (cond ((tuple? expression) (every syntactic-value? (tuple-items expression)))
        ((construction? expression) (every syntactic-value? (construction-arguments expression)))
        (else (or (function? expression) (literal? expression) (variable? expression)))))

;; Returns an association list of the type schemes of the variables that a definition binds.
(define (infer-definition definition context level)
  (let* ((inner (+ level 1))
         (bindings (definition-bindings definition))
         (bound '())
         (types (map-in-order (lambda (binding)
                                (let-values (((type variables) (infer-pattern (car binding) context inner)))
                                  (set! bound (append variables bound))
                                  type))
                              bindings))
         (scope (if (definition-recursive? definition) (assume bound context) context)))
    (for-each (lambda (binding type) (unify! type (infer (cdr binding) scope inner)))
              bindings types)
    (for-each (lambda (binding type)
                (relevel! type level (if (syntactic-value? (cdr binding)) 'generic level)))
              bindings types)
    bound))

(define (infer-match match context level)
  (let ((subject (infer (match-subject match) context level))
        (result (fresh-unknown level)))
    (for-each (lambda (clause)
                (let-values (((type bound) (infer-pattern (clause-pattern clause) context level)))
                  (let ((scope (assume bound context)))
                    (unify! subject type)
                    (when (clause-guard clause)
                      (unify! bool-type (infer (clause-guard clause) scope level)))
                    (unify! result (infer (clause-body clause) scope level)))))
              (match-clauses match))
    (check-coverage match context)
    result))

(define (infer expression context level)
  (define (infer-part part)
    (infer part context level))
  (define (infer-name name)
    (instantiate (lookup name (context-schemes context) "variable") level))
  (define (apply-to argument type)
    (result-type type (infer-part argument) level))
  (cond ((literal? expression) (literal-type expression))
        ((variable? expression) (infer-name (variable-name expression)))
        ((tuple? expression) (make-type '* (map-in-order infer-part (tuple-items expression))))
        ((construction? expression) (infer-construction expression infer-part context level))
        ((function? expression)
         (let-values (((type bound) (infer-pattern (function-parameter expression) context level)))
           (function-type type (infer (function-body expression) (assume bound context) level))))
        ((application? expression)
         (apply-to (application-argument expression) (infer-part (application-function expression))))
        ((operation? expression)
         (fold apply-to
               (infer-name (operation-name expression))
               (list (operation-left expression) (operation-right expression))))
        ((conditional? expression)
         (unify! bool-type (infer-part (conditional-test expression)))
         (let ((type (infer-part (conditional-then expression))))
           (unify! type (infer-part (conditional-else expression)))
           type))
        ((block? expression)
         (let ((bound (infer-definition (block-definition expression) context level)))
           (infer (block-body expression) (assume bound context) level)))
        (else (infer-match expression context level))))

;;; The evaluator

;; An environment is the list of the values of the local variables, innermost first, and a scope is
;; the list of their names. This gives the scope in which the variables of a pattern are bound.
(define (extend-scope pattern scope)
  (cond ((variable? pattern) (cons (variable-name pattern) scope))
        ((alias? pattern) (extend-scope (alias-pattern pattern) (cons (alias-name pattern) scope)))
        ((tuple? pattern) (fold extend-scope scope (tuple-items pattern)))
        ((construction? pattern) (fold extend-scope scope (construction-arguments pattern)))
        (else scope)))

(define (definition-scope definition scope)
  (fold extend-scope scope (map car (definition-bindings definition))))

;; Returns a procedure that takes a value and an environment, and gives the extended environment, or
;; #f if the value does not match.
(define (compile-pattern pattern context)
  (define (compile-part part)
    (compile-pattern part context))
  (cond ((variable? pattern) cons)
        ((wildcard? pattern) (lambda (value env) env))
        ((literal? pattern)
         (let ((wanted (literal-value pattern)))
           (lambda (value env) (and (equal? value wanted) env))))
        ((alias? pattern)
         (let ((inner (compile-part (alias-pattern pattern))))
           (lambda (value env) (inner value (cons value env)))))
        ((tuple? pattern)
         (let ((matchers (map compile-part (tuple-items pattern))))
           (lambda (value env)
             (let next ((matchers matchers) (i 0) (env env))
               (if (and env (pair? matchers))
                   (next (cdr matchers) (+ i 1) ((car matchers) (vector-ref value i) env))
                   env)))))
        (else
         (let ((constructor (find-constructor (construction-name pattern) context)))
           (if (null? (construction-arguments pattern))
               (lambda (value env) (and (eq? (data-constructor value) constructor) env))
               (let ((inner (compile-part (car (construction-arguments pattern)))))
                 (lambda (value env)
                   (and (eq? (data-constructor value) constructor)
                        (inner (data-argument value) env)))))))))

;; Like compile-pattern, for the places where there is no other case to try.
(define (compile-binder pattern context)
  (if (variable? pattern)
      cons
      (let ((matcher (compile-pattern pattern context)))
        (lambda (value env)
          (or (matcher value env)
              (fail 'run (value->string value) " does not match"))))))

(define (constant value)
  (lambda (env) value))

(define (compile-variable name scope context)
  (let search ((scope scope) (depth 0))
    (cond ((null? scope) (constant (lookup name (context-globals context) "variable")))
          ((not (eq? (car scope) name)) (search (cdr scope) (+ depth 1)))
          ((= depth 0) car)
          ((= depth 1) cadr)
          (else (lambda (env) (list-ref env depth))))))

(define (compile-tuple items)
  (let ((size (length items)))
    (lambda (env)
      (let ((tuple (make-vector size)))
        (do ((items items (cdr items))
             (i 0 (+ i 1)))
            ((null? items) tuple)
          (vector-set! tuple i ((car items) env)))))))

;; Returns a procedure from an environment to that environment with the definition's variables added.
(define (compile-definition definition scope context)
  (let ((bindings (definition-bindings definition)))
    (if (definition-recursive? definition)
        (let* ((inner (definition-scope definition scope))
               (functions (map (lambda (binding) (compile (cdr binding) inner context)) (reverse bindings))))
          (lambda (env)
            (let ((extended (append functions env)))
              (do ((functions functions (cdr functions))
                   (place extended (cdr place)))
                  ((null? functions) extended)
                (set-car! place ((car functions) extended))))))
        (let ((steps (map (lambda (binding)
                            (cons (compile-binder (car binding) context)
                                  (compile (cdr binding) scope context)))
                          bindings)))
          (lambda (env)
            (fold (lambda (step extended) ((car step) ((cdr step) env) extended)) env steps))))))

;; Returns a procedure of the subject and the environment that tries one clause, and then the others.
(define (compile-clause clause otherwise scope context)
  (let* ((inner (extend-scope (clause-pattern clause) scope))
         (matcher (compile-pattern (clause-pattern clause) context))
         (condition (and (clause-guard clause) (compile (clause-guard clause) inner context)))
         (body (compile (clause-body clause) inner context)))
    (lambda (value env)
      (let ((extended (matcher value env)))
        (if (and extended (or (not condition) (condition extended)))
            (body extended)
            (otherwise value env))))))

;; Turns a well-typed expression into a procedure of the environment. ML evaluates from left to right.
(define (compile expression scope context)
  (define (compile-part part)
    (compile part scope context))
  (cond ((literal? expression) (constant (literal-value expression)))
        ((variable? expression) (compile-variable (variable-name expression) scope context))
        ((tuple? expression) (compile-tuple (map compile-part (tuple-items expression))))
        ((construction? expression)
         (let ((constructor (find-constructor (construction-name expression) context)))
           (if (null? (construction-arguments expression))
               (constant (make-data constructor unit))
               (let ((argument (compile-part (car (construction-arguments expression)))))
                 (lambda (env) (make-data constructor (argument env)))))))
        ((function? expression)
         (let* ((parameter (function-parameter expression))
                (bind (compile-binder parameter context))
                (body (compile (function-body expression) (extend-scope parameter scope) context)))
           (lambda (env)
             (lambda (argument) (body (bind argument env))))))
        ((application? expression)
         (let ((function (compile-part (application-function expression)))
               (argument (compile-part (application-argument expression))))
           (lambda (env)
             (let ((procedure (function env)))
               (procedure (argument env))))))
        ((operation? expression)
         (let ((operate (lookup (operation-name expression) (context-globals context) "operator"))
               (left (compile-part (operation-left expression)))
               (right (compile-part (operation-right expression))))
           (lambda (env)
             (let ((first (left env)))
               (operate first (right env))))))
        ((conditional? expression)
         (let ((test (compile-part (conditional-test expression)))
               (then (compile-part (conditional-then expression)))
               (otherwise (compile-part (conditional-else expression))))
           (lambda (env) (if (test env) (then env) (otherwise env)))))
        ((block? expression)
         (let* ((definition (block-definition expression))
                (extend (compile-definition definition scope context))
                (body (compile (block-body expression) (definition-scope definition scope) context)))
           (lambda (env) (body (extend env)))))
        (else
         (let ((subject (compile-part (match-subject expression)))
               (dispatch (fold-right (lambda (clause rest) (compile-clause clause rest scope context))
                                     (lambda (value env) (error "an exhaustive match failed" value))
                                     (match-clauses expression))))
           (lambda (env) (dispatch (subject env) env))))))

(define (declare declaration context)
  (if (datatype? declaration)
      (declare-datatype declaration context)
      (let* ((schemes (infer-definition declaration context 0))
             (results ((compile-definition declaration '() context) '())))
        (extend-context context schemes (map cons (definition-scope declaration '()) results)))))

(define (load-program text context)
  (fold declare context (parse-program text)))

;;; The sample programs

(define library "
type 'a list = Nil | Cons of 'a * 'a list
type 'a option = None | Some of 'a
let rec foldl f a xs = match xs with [] -> a | x :: rest -> foldl f (f a x) rest end
let rec foldr f xs a = match xs with [] -> a | x :: rest -> f x (foldr f rest a) end
let append xs ys = foldr (fun x rest -> x :: rest) xs ys
let map f xs = foldr (fun x rest -> f x :: rest) xs []
let filter keep xs = foldr (fun x rest -> if keep x then x :: rest else rest) xs []
let concat_map f xs = foldr (fun x rest -> f x @ rest) xs []
let length xs = foldl (fun n _ -> n + 1) 0 xs
let rec range low high = if low > high then [] else low :: range (low + 1) high
let rec assoc key pairs =
  match pairs with [] -> None | (k, v) :: _ when k = key -> Some v | _ :: rest -> assoc key rest end
let digest xs = foldl (fun h x -> (h * 31 + x) mod 10007) 1 xs
(* A stream of numbers below a limit (* which differs in each round *). *)
let generator limit =
  let state = ref (seed mod 8191) in fun () -> state := (!state * 421 + 17) mod 8191; !state mod limit")

(define search-trees "
type ('k, 'v) tree = Leaf | Node of int * ('k, 'v) tree * ('k * 'v) * ('k, 'v) tree
let height t = match t with Leaf -> 0 | Node (h, _, _, _) -> h end
let node l e r = Node (1 + (if height l > height r then height l else height r), l, e, r)
let turn_left t =
  match t with Node (_, a, x, Node (_, b, y, c)) -> node (node a x b) y c | _ -> t end
let turn_right t =
  match t with Node (_, Node (_, a, x, b), y, c) -> node a x (node b y c) | _ -> t end
let slope t = match t with Leaf -> 0 | Node (_, l, _, r) -> height r - height l end
let balance l e r =
  match height r - height l with
  | 2 -> turn_left (node l e (if slope r < 0 then turn_right r else r))
  | d when d = -2 -> turn_right (node (if slope l > 0 then turn_left l else l) e r)
  | _ -> node l e r
  end
let rec update key change t =
  match t with
  | Leaf -> node Leaf (key, change None) Leaf
  | Node (h, l, (k, v) as e, r) ->
      if key < k then balance (update key change l) e r
      else if key > k then balance l e (update key change r)
      else Node (h, l, (k, change (Some v)), r)
  end
let rec entries t = match t with Leaf -> [] | Node (_, l, e, r) -> entries l @ e :: entries r end
let tally keys =
  foldl (fun t key -> update key (fun old -> match old with None -> 1 | Some n -> n + 1 end) t) Leaf keys
let main =
  let draw = generator 50 in
  let numbers = map (fun _ -> draw ()) (range 1 40) in
  let words = tally (map (fun n -> decimal (n mod 13)) numbers) in
  (height words, digest (map (fun (k, n) -> k * n) (entries (tally numbers))))")

(define algebra "
type term = Num of int | Var of string | Add of term * term | Mul of term * term
let add a b =
  match (a, b) with
  | (Num x, Num y) -> Num (x + y) | (Num 0, t) -> t | (t, Num 0) -> t
  | _ when a = b -> Mul (Num 2, a) | _ -> Add (a, b)
  end
let rec mul a b =
  match (a, b) with
  | (Num x, Num y) -> Num (x * y) | (Num 0, _) -> a | (Num 1, t) -> t | (_, Num _) -> mul b a
  | (Num x, Mul (Num y, t)) -> mul (Num (x * y)) t | _ -> Mul (a, b)
  end
let rec derive x t =
  match t with
  | Var y when x = y -> Num 1
  | Add (a, b) -> add (derive x a) (derive x b)
  | Mul (a, b) -> add (mul (derive x a) b) (mul a (derive x b))
  | _ -> Num 0
  end
let rec value env t =
  match t with
  | Num n -> n
  | Var x -> match assoc x env with Some n -> n | None -> fail (x ^ \" is unbound\") end
  | Add (a, b) -> (value env a + value env b) mod 10007
  | Mul (a, b) -> value env a * value env b mod 10007
  end
let rec show t = match t with Add (a, b) -> show a ^ \" + \" ^ show b | _ -> factor t end
and factor t =
  match t with
  | Num n -> decimal n | Var x -> x | Mul (a, b) -> factor a ^ \" \" ^ factor b
  | Add _ -> \"(\" ^ show t ^ \")\"
  end
let main =
  let draw = generator 9 in
  let p = foldl (fun p _ -> add (mul p (Var \"x\")) (Num (draw ()))) (Var \"y\") (range 1 7) in
  let q = derive \"x\" (derive \"x\" p) in
  (size (show q), map (fun x -> value [(\"y\", 3), (\"x\", x)] q) (range 1 3))")

(define combinators "
type 'a parser = Parser of int list -> ('a * int list) option
let run (Parser p) input = p input
let return x = Parser (fun input -> Some (x, input))
let bind p f =
  Parser (fun input -> match run p input with None -> None | Some (x, rest) -> run (f x) rest end)
let either p q = Parser (fun input -> match run p input with None -> run q input | found -> found end)
let item ok = Parser (fun input -> match input with x :: rest when ok x -> Some (x, rest) | _ -> None end)
let rec many p = either (some p) (return [])
and some p = bind p (fun x -> bind (many p) (fun xs -> return (x :: xs)))
let main =
  let draw = generator 97 in
  let even n = n mod 2 = 0 in
  let stretch = either (some (item even)) (some (item (fun n -> not (even n)))) in
  match run (many stretch) (map (fun _ -> draw ()) (range 1 60)) with
  | Some (runs, []) -> Some (length runs, digest (map digest runs))
  | _ -> None
  end")

(define queens "
let rec safe column distance placed =
  match placed with
  | [] -> true
  | c :: rest -> c <> column && abs (c - column) <> distance && safe column (distance + 1) rest
  end
let solutions n =
  let extend placed = map (fun c -> c :: placed) (filter (fun c -> safe c 1 placed) (range 1 n)) in
  foldl (fun boards _ -> concat_map extend boards) [[]] (range 1 n)
let main =
  let boards = solutions 5 in
  (length boards, filter (fun board -> digest board mod 7 = seed mod 7 || board < [1, 4]) boards)")

(define samples (list search-trees algebra combinators queens))

;; Programs that one phase or another must reject.
(define faulty-samples
  '("let main = if 1 < 2 then (3, 4 else 5"
    "let twice f = f f"
    "let cell = ref [] let main = cell := [1]; cell := [true]"
    "let main = fun f -> (f 1, f \"one\")"
    "let f x = match x with (None, _) -> 0 | (Some [], true) -> 1 | (Some (_ :: _), _) -> 2 end"
    "let f x = match x with [] -> 0 | _ :: _ -> 1 | [y] -> y end"
    "let main = map (fun n -> seed / n) (range (-2) 2)"))

;;; The benchmark

(define (mix hash text)
  (string-for-each (lambda (c) (set! hash (modulo (+ (* hash 31) (char->integer c)) 1000003))) text)
  hash)

;; Lines that describe a program: the value of main and the types of all that it defines, or its fault.
(define (describe text base)
  (guard (failure ((failure? failure)
                   (list (string-append (symbol->string (failure-phase failure))
                                        " error: "
                                        (failure-message failure)))))
    (let* ((context (load-program text base))
           (types (let collect ((schemes (context-schemes context)))
                    (if (eq? schemes (context-schemes base))
                        '()
                        (cons (type->string (cdar schemes)) (collect (cdr schemes)))))))
      (cons (string-append (value->string (lookup 'main (context-globals context) "variable"))
                           " : "
                           (type->string (lookup 'main (context-schemes context) "variable")))
            types))))

(define (run-round seed)
  (let ((base (load-program library (initial-context seed))))
    (map-in-order (lambda (text) (describe text base)) (append samples faulty-samples))))

(define (print-line text)
  (display text)
  (newline))

;; Each round takes its seed from the checksum of the rounds before it.
(define (main rounds)
  (let repeat ((count 1) (checksum 1))
    (let* ((reports (run-round (+ checksum count)))
           (checksum (fold (lambda (line hash) (mix hash line)) checksum (apply append reports))))
      (cond ((< count rounds) (repeat (+ count 1) checksum))
            (else (for-each print-line (map car reports))
                  (print-line checksum))))))

(main (read))
