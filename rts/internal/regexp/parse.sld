;; Checks an SRE of SRFI 115, and reduces it to a tree of these nodes:
;;
;;   (set ranges) (text string case) (seq node ...) (or node ...) (repeat least most greedy? node) (group number node)
;;   (edge name ascii?) (look behind? wanted? node) (backref field case)
;;
;; `most` is #f for no bound. `case` is #f if case matters, and otherwise `ascii` or `unicode`.
(define-library (schwa internal regexp parse)
  (import (scheme base) (schwa primitives) (schwa internal sequences) (schwa internal text code-ranges)
          (schwa internal text char-set) (schwa internal regexp sets))
  (export parse-sre parsed-tree parsed-names parsed-groups parsed-lazy? parsed-backrefs? max-size)
  (begin
    (define-record-type parsed
      (make-parsed tree groups names lazy? backrefs?)
      #f
      (tree parsed-tree)
      (groups parsed-groups)
      (names parsed-names)                  ; each is (name . number), in the order of the numbers
      (lazy? parsed-lazy?)
      (backrefs? parsed-backrefs?))

    ;; The most parts that an expression may have, once its counted repetitions are written out.
    (define max-size 200000)

    (define (short-name operator)
      (case operator
        ((seq) ':) ((|\||) 'or) ((zero-or-more) '*) ((one-or-more) '+) ((optional) '?) ((exactly) '=) ((at-least) '>=)
        ((repeated) '**) ((submatch) '$) ((submatch-named =>) '->) ((non-greedy-optional) '??)
        ((non-greedy-zero-or-more) '*?) ((non-greedy-repeated) '**?) ((char-range) '/) ((and) '&) ((difference) '-)
        ((complement) '~)
        (else operator)))

    ;; A context is a list of those of `nocase`, `ascii` and `nocapture` that are in force.
    (define (ascii? context) (and (memq 'ascii context) #t))
    (define (case-of context) (and (memq 'nocase context) (if (ascii? context) 'ascii 'unicode)))

    (define (changed-context operator context)
      (define (without flag) (if (memq flag context) (remove-flag flag context) context))
      (define (with flag) (cons flag (without flag)))
      (case operator
        ((w/case) (without 'nocase))
        ((w/nocase) (with 'nocase))
        ((w/unicode) (without 'ascii))
        ((w/ascii) (with 'ascii))
        (else (with 'nocapture))))

    (define (remove-flag flag flags) (if (eq? (car flags) flag) (cdr flags) (cons (car flags) (remove-flag flag (cdr flags)))))

    (define (set-node ranges) (list 'set ranges))

    ;; The ranges of a node that matches just one character, or #f.
    (define (ranges-of node)
      (case (car node)
        ((set) (cadr node))
        ((text) (and (= (string-length (cadr node)) 1)
                     (let ((ranges (chars->ranges (string->list (cadr node)))) (folding (list-ref node 2)))
                       (if folding (with-other-cases ranges (eq? folding 'ascii)) ranges))))
        (else #f)))

    (define (union sets) (combine-all ranges-union (cons no-characters sets)))

    (define (alternation nodes)
      (let ((sets (map ranges-of nodes)))
        (if (memq #f sets) (cons 'or nodes) (set-node (union sets)))))

    (define (sequence nodes) (if (and (pair? nodes) (null? (cdr nodes))) (car nodes) (cons 'seq nodes)))

    (define (repetition least most greedy? node)
      (list 'repeat least most greedy? (cond ((ranges-of node) => set-node) (else node))))

    (define (word node context) (sequence (list (list 'edge 'bow (ascii? context)) node (list 'edge 'eow (ascii? context)))))

    (define (word-of ranges context)
      (word (repetition 1 #f #t (set-node (ranges-intersection ranges (word-characters (ascii? context))))) context))

    (define (grapheme context)
      (let ((any (set-node (universe (ascii? context)))))
        (if (ascii? context) any `(seq ,any (repeat 0 #f #t (seq (edge inside-grapheme #f) ,any)) (edge eog #f)))))

    ;; `source-of` gives the SRE of a compiled expression, or #f. `refuse` takes a message and the part at fault, and does not return.
    (define (parse-sre whole source-of refuse)
      (define size 0)
      (define groups 0)
      (define names '())
      (define lazy? #f)
      (define references '())

      (define (parse sre context)
        (set! size (+ size 1))
        (when (> size max-size) (refuse "the regular expression is circular or has more parts than" max-size))
        (cond ((string? sre) (list 'text (string-copy sre) (case-of context)))
              ((char? sre) (list 'text (string sre) (case-of context)))
              ((char-set? sre) (listed (char-set-ranges 'regexp sre) context))
              ((symbol? sre) (parse-name sre context))
              ((source-of sre) => (lambda (source) (parse source context)))
              ((not (and (pair? sre) (proper-length sre))) (refuse "not a regular expression:" sre))
              ((string? (car sre)) (parse-form 'char-set sre sre context))
              (else (parse-form (short-name (car sre)) (cdr sre) sre context))))

      (define (listed ranges context) (set-node (if (case-of context) (with-other-cases ranges (ascii? context)) ranges)))

      (define (parse-name name context)
        (case name
          ((bos eos bol eol bow eow nwb bog eog) (list 'edge name (ascii? context)))
          ((word) (word-of (universe #f) context))
          ((grapheme) (grapheme context))
          (else (set-node (or (named-set name (ascii? context) (case-of context))
                              (refuse "unknown name in a regular expression:" name))))))

      (define (parse-form operator operands sre context)
        (define (expect holds? shape) (unless holds? (refuse (string-append "expected " shape ", got") sre)))
        (define (body sres) (sequence (map (lambda (part) (parse part context)) sres)))
        (define (sets) (map (lambda (part) (or (ranges-of (parse part context)) (refuse "not a character set:" part))) operands))
        (define (count? x) (and (%fixnum? x) (>= x 0)))
        (define (count-first) (expect (and (pair? operands) (count? (car operands))) "a count first") (car operands))
        (define (repeat least most greedy? sres)
          (unless greedy? (set! lazy? #t))
          (repetition least most greedy? (body sres)))
        (define (group name sres)
          (cond ((memq 'nocapture context) (body sres))
                (else (set! groups (+ groups 1))
                      (when name (set! names (cons (cons name groups) names)))
                      (let ((number groups)) (list 'group number (body sres))))))
        (case operator
          ((:) (body operands))
          ((or) (alternation (map (lambda (part) (parse part context)) operands)))
          ((* *?) (repeat 0 #f (eq? operator '*) operands))
          ((? ??) (repeat 0 1 (eq? operator '?) operands))
          ((+) (repeat 1 #f #t operands))
          ((= >=) (let ((count (count-first))) (repeat count (and (eq? operator '=) count) #t (cdr operands))))
          ((** **?)
           (let ((least (count-first)) (rest (cdr operands)))
             (expect (and (pair? rest) (or (not (car rest)) (and (count? (car rest)) (<= least (car rest)))))
                     "a least and a greatest count first")
             (repeat least (car rest) (eq? operator '**) (cdr rest))))
          (($) (group #f operands))
          ((->) (expect (and (pair? operands) (symbol? (car operands))) "a name first") (group (car operands) (cdr operands)))
          ((w/case w/nocase w/ascii w/unicode w/nocapture) (parse-form ': operands sre (changed-context operator context)))
          ((word) (word (body operands) context))
          ((word+) (word-of (union (sets)) context))
          ((look-ahead neg-look-ahead) (list 'look #f (eq? operator 'look-ahead) (body operands)))
          ((look-behind neg-look-behind) (list 'look #t (eq? operator 'look-behind) (body operands)))
          ((backref)
           (expect (= (length operands) 1) "one number or name")
           (set! references (cons sre references))
           (list 'backref (car operands) (case-of context)))
          ((char-set)
           (expect (and (= (length operands) 1) (string? (car operands))) "one string of characters")
           (listed (chars->ranges (string->list (car operands))) context))
          ((/) (listed (ranges-between operands expect) context))
          ((&) (set-node (if (null? operands) (universe (ascii? context)) (combine-all ranges-intersection (sets)))))
          ((~) (set-node (ranges-difference (universe (ascii? context)) (union (sets)))))
          ((-)
           (expect (pair? operands) "a set to take from")
           (let ((all (sets))) (set-node (ranges-difference (car all) (union (cdr all))))))
          (else (refuse "unknown operator in a regular expression:" sre))))

      (let ((tree (parse whole '())))
        (for-each (lambda (sre)
                    (let ((field (cadr sre)))
                      (unless (if (%fixnum? field) (<= 1 field groups) (assq field names))
                        (refuse "there is no such submatch:" sre))))
                  references)
        (make-parsed tree groups (reverse names) lazy? (pair? references))))

    (define (ranges-between specs expect)
      (define (characters spec)
        (expect (or (char? spec) (string? spec)) "characters and strings")
        (if (char? spec) (list spec) (string->list spec)))
      (let pair-off ((ends (apply append (map characters specs))) (sets '()))
        (cond ((null? ends) (ranges-intersection (union sets) (universe #f)))
              (else (expect (and (pair? (cdr ends)) (char<=? (car ends) (cadr ends))) "pairs of a first and a last character")
                    (pair-off (cddr ends)
                              (cons (edges->ranges (list (char->integer (car ends)) (+ (char->integer (cadr ends)) 1)))
                                    sets))))))))
