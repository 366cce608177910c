;; Compiles the tree of an SRE to steps, from its end to its start, and keeps the latest results.
(define-library (schwa internal regexp compile)
  (import (scheme base) (scheme cxr) (schwa primitives) (only (schwa internal symbols) hash-name)
          (only (schwa internal exceptions) raise-error)
          (schwa internal text code-ranges) (schwa internal regexp sets) (schwa internal regexp parse)
          (schwa internal regexp steps))
  (export regexp? regexp-source regexp-groups regexp-names regexp-slots regexp-branches regexp-entry regexp-opening
          regexp-opening-table regexp-anchored? compile-sre as-regexp copy-sre)
  (begin
    (define-record-type regexp
      (make-regexp source groups names slots branches entry opening opening-table anchored?)
      regexp?
      (source regexp-source)
      (groups regexp-groups)
      (names regexp-names)
      (slots regexp-slots)
      (branches regexp-branches)
      (entry regexp-entry)
      (opening regexp-opening)              ; the characters that a match can start with, or #f if it may be empty
      (opening-table regexp-opening-table)
      (anchored? regexp-anchored?))

    ;;; What can be told from a tree

    ;; What a node and all that follows it can start with: ranges, or #f for anything or nothing. `follow` is the same of
    ;; what follows. An assertion counts as anything if `strict?`, and is otherwise passed over.
    (define (opening node follow strict?)
      (define (join a b) (and a b (ranges-union a b)))
      (case (car node)
        ((set) (cadr node))
        ((text) (cond ((string=? (cadr node) "") follow)
                      (else (let ((first (chars->ranges (list (string-ref (cadr node) 0)))))
                              (if (caddr node) (with-other-cases first #f) first)))))
        ((seq) (let from ((nodes (cdr node)))
                 (cond ((null? nodes) follow)
                       (else (opening (car nodes) (and (may-be-empty? (car nodes)) (from (cdr nodes))) strict?)))))
        ((or) (let ((all (map (lambda (part) (opening part follow strict?)) (cdr node))))
                (and (not (memq #f all)) (combine-all ranges-union (cons no-characters all)))))
        ((repeat) (let ((first (opening (list-ref node 4) follow strict?))) (if (= (cadr node) 0) (join first follow) first)))
        ((group) (opening (caddr node) follow strict?))
        ((backref) #f)
        (else (and (not strict?) follow))))

    (define (may-be-empty? node)
      (case (car node)
        ((set) #f)
        ((text) (string=? (cadr node) ""))
        (else #t)))

    ;; The most characters that a node can match, or #f.
    (define (reach node)
      (define (of-parts combine) (let ((all (map reach (cdr node)))) (and (not (memq #f all)) (apply combine 0 all))))
      (case (car node)
        ((set) 1)
        ((text) (string-length (cadr node)))
        ((seq) (of-parts +))
        ((or) (of-parts max))
        ((repeat) (let ((each (reach (list-ref node 4)))) (and each (caddr node) (* each (caddr node)))))
        ((group) (reach (caddr node)))
        ((backref) #f)
        (else 0)))

    (define (anchored? node)
      (case (car node)
        ((edge) (eq? (cadr node) 'bos))
        ((seq) (and (pair? (cdr node)) (anchored? (cadr node))))
        ((group) (anchored? (caddr node)))
        (else #f)))

    ;;; Compiling

    ;; To find what follows a node takes time, so in a large expression only this many ask.
    (define max-inquiries 200)

    (define (compile-sre sre refuse)
      (define parsed (parse-sre sre (lambda (x) (and (regexp? x) (regexp-source x))) refuse))
      (define notes? (not (parsed-backrefs? parsed)))
      (define slots (* 2 (+ (parsed-groups parsed) 1)))
      (define branches 0)
      (define size 0)
      (define inquiries 0)

      (define (new-branch!) (and notes? (begin (set! branches (+ branches 1)) (- branches 1))))

      ;; `later` is a list of the nodes that follow, as far as they are known: it ends in #f if others may.
      (define (compile node later next)
        (set! size (+ size 1))
        (when (> size max-size) (refuse "with its repetitions written out, the regular expression has more parts than" max-size))
        (case (car node)
          ((set) (one-of (ascii-table (cadr node)) (cadr node) next))
          ((text) (literal (cadr node) (caddr node) next))
          ((seq) (let from ((nodes (reverse (cdr node))) (later later) (next next))
                   (if (null? nodes) next (from (cdr nodes) (cons (car nodes) later) (compile (car nodes) later next)))))
          ((or) (alternatives (map (lambda (part) (compile part later next)) (cdr node))))
          ((repeat) (apply compile-repeat later next (cdr node)))
          ((group) (let ((slot (* 2 (cadr node)))) (capturing slot (compile (caddr node) later (capturing (+ slot 1) next)))))
          ((edge) (at-edge (cadr node) (caddr node) next))
          ((look) (apply compile-look next (cdr node)))
          (else (repeating (groups-called (cadr node)) (caddr node) next))))

      (define (groups-called field)
        (if (symbol? field)
            (apply append (map (lambda (entry) (if (eq? (car entry) field) (list (cdr entry)) '())) (parsed-names parsed)))
            (list field)))

      ;; Only the first choice needs a branch, since the others are reached through it alone.
      (define (alternatives steps)
        (let chain ((steps steps) (branch (new-branch!)))
          (if (null? (cdr steps)) (car steps) (either branch (car steps) (chain (cdr steps) #f)))))

      (define (compile-look next behind? wanted? node)
        (let ((outer branches))
          (set! branches 0)
          (let* ((inner (compile node #f reaching-goal)) (own branches))
            (set! branches outer)
            (looking behind? (reach node) wanted? own inner next))))

      ;; Whether what follows a run of these characters might use some of them.
      (define (yields? ranges later)
        (set! inquiries (+ inquiries 1))
        (let ((follow (and (<= inquiries max-inquiries)
                           (let from ((later later))
                             (cond ((null? later) no-characters)
                                   (else (and later
                                              (opening (car later) (and (may-be-empty? (car later)) (from (cdr later))) #t))))))))
          (not (and follow (ranges-empty? (ranges-intersection follow ranges))))))

      (define (compile-span least most ranges later next)
        (let ((table (ascii-table ranges)) (yields? (yields? ranges later)))
          (cond (most (bounded-span (and (< least most) (new-branch!)) table ranges least most yields? next))
                (else (let ((rest (unbounded-span (new-branch!) table ranges yields? next)))
                        (case least
                          ((0) rest)
                          ((1) (one-of table ranges rest))
                          (else (bounded-span #f table ranges least least #f rest))))))))

      (define (compile-repeat later next least most greedy? node)
        (define (choice more) (if greedy? (either (new-branch!) more next) (either (new-branch!) next more)))
        (define (copies count wrap last) (if (= count 0) last (copies (- count 1) wrap (wrap (compile node #f last)))))
        (cond ((and greedy? (eq? (car node) 'set)) (compile-span least most (cadr node) later next))
              (most (copies least values (copies (- most least) choice next)))
              (else
               (letrec* ((again (lambda (run i) (loop run i)))
                         (slot (and (not notes?) (begin (set! slots (+ slots 1)) (- slots 1))))
                         (body (compile node #f again))
                         (loop (choice (if slot (progressing slot (capturing slot body)) body))))
                 (if (= least 0) loop (copies (- least 1) values body))))))

      (let* ((tree (parsed-tree parsed))
             (longest? (and notes? (not (parsed-lazy? parsed))))
             (entry (compile tree (and longest? '()) (accepting longest?)))
             (first (opening tree #f #f)))
        (make-regexp (copy-sre sre) (parsed-groups parsed) (parsed-names parsed) slots branches entry
                     first (and first (ascii-table first)) (anchored? tree))))

    (define (copy-sre sre)
      (cond ((pair? sre) (cons (copy-sre (car sre)) (copy-sre (cdr sre))))
            ((string? sre) (string-copy sre))
            (else sre)))

    ;;; The cache. It goes by what an SRE says, since the same list may say something else by the next call.

    (define bucket-count 256)
    (define bucket-size 4)
    (define buckets #f)

    ;; Looks at a bounded part, in case the SRE is circular.
    (define (hash-sre sre depth)
      (cond ((pair? sre)
             (do ((rest sre (cdr rest)) (left (* depth 2) (- left 1))
                  (hash 0 (%fx+ (%fx* hash 31) (hash-sre (car rest) (- depth 1)))))
                 ((or (not (pair? rest)) (= left 0)) hash)))
            ((string? sre) (hash-name sre))
            ((symbol? sre) (hash-name (%symbol-name sre)))
            ((char? sre) (char->integer sre))
            ((%fixnum? sre) sre)
            (else 0)))

    (define (newest items count) (if (or (null? items) (= count 0)) '() (cons (car items) (newest (cdr items) (- count 1)))))

    (define (as-regexp who re)
      (cond ((regexp? re) re)
            (else
             (unless buckets (set! buckets (make-vector bucket-count '())))
             (let ((index (%fxand (hash-sre re 5) (- bucket-count 1))))
               (let search ((known (vector-ref buckets index)))
                 (cond ((null? known)
                        (let ((new (compile-sre re (lambda (message part) (raise-error #f who message (list part))))))
                          (vector-set! buckets index (newest (cons new (vector-ref buckets index)) bucket-size))
                          new))
                       ((equal? (regexp-source (car known)) re) (car known))
                       (else (search (cdr known)))))))))))
