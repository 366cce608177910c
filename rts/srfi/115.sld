;; SRFI 115: regular expressions. (schwa internal regexp run) says how they are matched.
(define-library (srfi 115)
  (import (scheme base) (schwa primitives) (schwa internal checks) (schwa internal signatures) (schwa internal sequences)
          (only (schwa internal strings) checked-string-length) (schwa internal text char-set)
          (schwa internal text code-ranges) (schwa internal regexp sets) (schwa internal regexp run)
          (schwa internal regexp compile))
  (export regexp regexp? valid-sre? rx regexp->sre char-set->sre regexp-matches regexp-matches? regexp-search
          regexp-fold regexp-extract regexp-split regexp-partition regexp-replace regexp-replace-all
          regexp-match? regexp-match-count regexp-match-submatch regexp-match-submatch-start regexp-match-submatch-end
          regexp-match->list)
  (begin
    (define (regexp re) (as-regexp 'regexp re))

    (define-syntax rx
      (syntax-rules ()
        ((_ sre ...) (regexp `(: sre ...)))))

    (define (valid-sre? x) (or (regexp? x) (call/cc (lambda (return) (compile-sre x (lambda (message part) (return #f))) #t))))

    (define (regexp->sre re) (copy-sre (regexp-source (as-regexp 'regexp->sre re))))

    (define (char-set->sre set)
      (let ((ranges (char-set-ranges 'char-set->sre set)))
        (do ((k (- (edge-count ranges) 2) (- k 2))
             (ends '() (cons (integer->char (edge ranges k)) (cons (integer->char (- (edge ranges (+ k 1)) 1)) ends))))
            ((< k 0) (cons '/ ends)))))

    ;;; Matches

    (define-record-type regexp-match
      (make-match regexp text slots)
      regexp-match?
      (regexp match-regexp)
      (text match-text)
      (slots match-slots))

    (define-expectation a-match regexp-match? "a match")

    (define (group-start m number) (vector-ref (match-slots m) (* number 2)))
    (define (group-end m number) (vector-ref (match-slots m) (+ (* number 2) 1)))
    (define (group-text m number)
      (and (group-start m number) (substring (match-text m) (group-start m number) (group-end m number))))

    ;; Of the submatches with one name, the first that has matched.
    (define (group-number who m field)
      (let search ((names (if (symbol? field) (regexp-names (match-regexp m)) '()))
                   (found (and (%fixnum? field) (<= 0 field (regexp-groups (match-regexp m))) field)))
        (cond ((null? names) (or found (%fail who "there is no such submatch:" field)))
              ((not (eq? (caar names) field)) (search (cdr names) found))
              ((group-start m (cdar names)) (cdar names))
              (else (search (cdr names) (cdar names))))))

    (define-checked (regexp-match-count (m a-match)) (regexp-groups (match-regexp m)))
    (define-checked (regexp-match-submatch (m a-match) field) (group-text m (group-number 'regexp-match-submatch m field)))
    (define-checked (regexp-match-submatch-start (m a-match) field)
      (group-start m (group-number 'regexp-match-submatch-start m field)))
    (define-checked (regexp-match-submatch-end (m a-match) field) (group-end m (group-number 'regexp-match-submatch-end m field)))

    (define-checked (regexp-match->list (m a-match))
      (do ((number (regexp-match-count m) (- number 1)) (texts '() (cons (group-text m number) texts)))
          ((< number 0) texts)))

    ;;; Searching

    (define (start-run re text start end goal)
      (make-run text start end goal (make-vector (regexp-slots re) #f) (regexp-branches re) start))

    (define (attempt re run i)
      (begin-attempt! run i)
      (vector-set! (run-slots run) 0 i)
      ((regexp-entry re) run i)
      (and (run-best run) (make-match re (run-text run) (run-best run))))

    (define (search re run from)
      (let ((text (run-text run)) (end (run-end run)) (opening (regexp-opening re)) (table (regexp-opening-table re)))
        (cond ((regexp-anchored? re) (and (= from (run-start run)) (attempt re run from)))
              (opening (let next ((i from))
                         (and (%fx< i end)
                              (or (and (member-of? table opening (%string-ref text i)) (attempt re run i)) (next (%fx+ i 1))))))
              (else (let next ((i from)) (and (%fx<= i end) (or (attempt re run i) (next (%fx+ i 1)))))))))

    (define (match-whole re text start end) (attempt re (start-run re text start end end) start))

    (define-ranged (regexp-matches re text (start end (checked-string-length 'regexp-matches text)))
      (match-whole (as-regexp 'regexp-matches re) text start end))

    (define-ranged (regexp-matches? re text (start end (checked-string-length 'regexp-matches? text)))
      (and (match-whole (as-regexp 'regexp-matches? re) text start end) #t))

    (define-ranged (regexp-search re text (start end (checked-string-length 'regexp-search text)))
      (let ((re (as-regexp 'regexp-search re))) (search re (start-run re text start end #f) start)))

    ;; Calls (step index match seed) on each match, with the end of the one before, and at last (finish index seed).
    ;; The searches share one run, so that together they take linear time. One that a continuation repeats gets a new run.
    (define (fold-matches re text start end seed step finish)
      (define latest #f)
      (let loop ((previous #f) (run #f) (index start) (from start) (seed seed))
        (let* ((run (if (and run (eq? previous latest)) run (start-run re text start end #f)))
               (m (and (<= from end) (search re run from))))
          (set! latest (or m 'none))
          (cond ((not m) (finish index seed))
                (else (let ((stop (group-end m 0)))
                        (set-run-best! run #f)
                        (vector-fill! (run-slots run) #f)
                        (forget-visits-at! run stop)
                        (loop m run stop (if (= stop (group-start m 0)) (+ stop 1) stop) (step index m seed))))))))

    (define-checked (regexp-fold re (kons a-procedure) knil (text a-string)
                                 #((finish (lambda (index m text seed) seed) a-procedure) (start 0) (end #f)))
      (let ((end (checked-end 'regexp-fold text start end)))
        (fold-matches (as-regexp 'regexp-fold re) text start end knil
                      (lambda (index m seed) (kons index m text seed))
                      (lambda (index seed) (finish index #f text seed)))))

    (define (checked-end who text start end)
      (let ((end (or end (checked-string-length who text))))
        (check-range who start end (checked-string-length who text))
        end))

    ;; The stretches between the matches that are not empty, and those matches, as each is wanted. The last is first.
    (define (pieces who re text start end between? matches?)
      (fold-matches (as-regexp who re) text start end (list start)
                    (lambda (index m state)
                      (if (= (group-start m 0) (group-end m 0))
                          state
                          (let ((done (if between?
                                          (cons (substring text (car state) (group-start m 0)) (cdr state))
                                          (cdr state))))
                            (cons (group-end m 0) (if matches? (cons (group-text m 0) done) done)))))
                    (lambda (index state) (if between? (cons (substring text (car state) end) (cdr state)) (cdr state)))))

    (define-ranged (regexp-extract re text (start end (checked-string-length 'regexp-extract text)))
      (reverse (pieces 'regexp-extract re text start end #f #t)))

    (define-ranged (regexp-split re text (start end (checked-string-length 'regexp-split text)))
      (reverse (pieces 'regexp-split re text start end #t #f)))

    (define-ranged (regexp-partition re text (start end (checked-string-length 'regexp-partition text)))
      (let ((all (pieces 'regexp-partition re text start end #t #t)))
        (reverse (if (and (pair? (cdr all)) (string=? (car all) "")) (cdr all) all))))

    ;;; Replacing

    ;; Besides what the SRFI has, a substitution may be a procedure of the match, or a list of substitutions.
    (define (substitute who substitution m start end done)
      (define (add part done)
        (cons (cond ((string? part) part)
                    ((eq? part 'pre) (substring (match-text m) start (group-start m 0)))
                    ((eq? part 'post) (substring (match-text m) (group-end m 0) end))
                    ((procedure? part) (let ((text (part m))) (check (string? text) who "a string from the procedure" text) text))
                    (else (or (group-text m (group-number who m part)) "")))
              done))
      (if (or (pair? substitution) (null? substitution))
          (walk-list who (rest substitution) (next (done done)) (next (add (car rest) done)) done)
          (add substitution done)))

    (define (joined backward) (apply string-append (reverse backward)))

    (define-checked (regexp-replace re (text a-string) substitution #((start 0) (end #f) (count 0 a-count)))
      (let* ((end (checked-end 'regexp-replace text start end))
             (re (as-regexp 'regexp-replace re))
             (m (call/cc (lambda (found)
                           (fold-matches re text start end 0
                                         (lambda (index m passed) (if (= passed count) (found m) (+ passed 1)))
                                         (lambda (index passed) #f))))))
        (if m
            (joined (cons (substring text (group-end m 0) end)
                          (substitute 'regexp-replace substitution m start end (list (substring text start (group-start m 0))))))
            (substring text start end))))

    (define-checked (regexp-replace-all re (text a-string) substitution #((start 0) (end #f)))
      (let ((end (checked-end 'regexp-replace-all text start end)))
        (fold-matches (as-regexp 'regexp-replace-all re) text start end '()
                      (lambda (index m done)
                        (substitute 'regexp-replace-all substitution m start end
                                    (cons (substring text index (group-start m 0)) done)))
                      (lambda (index done) (joined (cons (substring text index end) done))))))))
