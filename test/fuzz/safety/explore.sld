;; Calls one procedure with many lists of samples. Most lists fail the first check, so it searches for lists
;; that pass, led by the value that each error names, and then spoils those one and two places at a time.
(define-library (explore)
  (import (scheme base) (scheme read) (scheme write) (samples))
  (export explore)
  (begin
    (define samples (list->vector basic-samples))
    (define verbose? #f)
    (define calls 0)
    (define results 0)

    (define state 1)
    (define (random n)
      (set! state (modulo (* state 48271) 2147483647))
      (modulo state n))

    ;; A procedure under test may set the parameter.
    (define reports (current-error-port))
    (define (report . items) (write items reports) (newline reports))

    (define (make-arguments choices) (map (lambda (i) ((sample-make (vector-ref samples i)))) choices))

    (define (replaced choices position choice)
      (let ((copy (list-copy choices))) (list-set! copy position choice) copy))

    (define (for-each-below count action) (do ((i 0 (+ i 1))) ((= i count)) (action i)))

    ;;; Looking at what comes back

    (define (written x) (let ((port (open-output-string))) (write x port) (get-output-string port)))

    (define (ordinary? x)
      (or (number? x) (boolean? x) (null? x) (symbol? x) (char? x) (string? x) (pair? x) (vector? x)
          (bytevector? x) (procedure? x) (port? x) (eof-object? x)))

    ;; Reads the near parts of a value, which would trap or give nonsense if they were not objects.
    (define (inspect x depth)
      (define (part y) (inspect y (- depth 1)))
      (define (ends size ref) (when (> size 0) (part (ref x 0)) (part (ref x (- size 1)))))
      (cond ((= depth 0))
            ((pair? x) (part (car x)) (part (cdr x)))
            ((vector? x) (ends (vector-length x) vector-ref))
            ((string? x) (ends (string-length x) string-ref))
            ((bytevector? x) (ends (bytevector-length x) bytevector-u8-ref))
            ((char? x) (integer->char (char->integer x)))
            ((symbol? x) (part (symbol->string x)))
            ((number? x) (+ x 1))))

    ;; Gives (#t . result), or (#f . the position of the argument that the error names, if any).
    (define (attempt procedure choices)
      (when verbose? (apply report 'call (map (lambda (i) (sample-label (vector-ref samples i))) choices)))
      (set! calls (+ calls 1))
      (let ((arguments (make-arguments choices)) (again #t))
        (begin-call! arguments)
        (let ((outcome (guard (condition (#t (cons #f condition))) (cons #t (apply procedure arguments)))))
          (inspect (cdr outcome) 5)
          (for-each (lambda (x) (inspect x 3)) arguments)
          (let ((k (take-continuation!)))
            (when (and k again) (set! again #f) (k 0)))
          (cond ((car outcome) (set! results (+ results 1)) outcome)
                (else (cons #f (culprit (cdr outcome) arguments)))))))

    (define (culprit condition arguments)
      (let* ((irritants (if (error-object? condition) (error-object-irritants condition) '()))
             (named (and (pair? irritants) (memq (car irritants) arguments))))
        (inspect irritants 3)
        (and named (- (length arguments) (length named)))))

    ;;; The search

    ;; A list of choices with which the procedure returns, and the result; or #f.
    (define (search procedure count steps)
      (define (any-choice . ignored) (random (vector-length samples)))
      (let next ((choices (map any-choice (make-list count))) (steps steps))
        (let ((outcome (attempt procedure choices)))
          (cond ((car outcome) (cons choices (cdr outcome)))
                ((or (= steps 0) (= count 0)) #f)
                (else (let ((position (if (and (cdr outcome) (> (random 8) 0)) (cdr outcome) (random count))))
                        (next (replaced choices position (any-choice)) (- steps 1))))))))

    ;; The first samples are the integers from -1 to 4.
    (define indexes 6)

    (define (spoil ways choices)
      (define (try choices) (for-each (lambda (procedure) (attempt procedure choices)) ways))
      (for-each-below (length choices)
        (lambda (i)
          (for-each-below (vector-length samples) (lambda (choice) (try (replaced choices i choice))))
          (for-each-below i
            (lambda (j)
              (when (and (< (list-ref choices i) indexes) (< (list-ref choices j) indexes))
                (for-each-below (square indexes)
                  (lambda (n)
                    (try (replaced (replaced choices i (quotient n indexes))
                                   j (remainder n indexes)))))))))))

    ;; How the written form of an object starts, as in #<hash-table.
    (define (type-of x)
      (let ((text (written x)))
        (do ((end 0 (+ end 1)))
            ((or (= end (string-length text)) (memv (string-ref text end) '(#\space #\( #\>))) (string-copy text 0 end)))))

    ;; Reports a way to make the next type of object that is neither ordinary nor has a recipe.
    (define (find-sample table start recipes)
      (define (new? found) (and found (not (ordinary? (cdr found))) (not (assoc (type-of (cdr found)) recipes))))
      (when (< start (vector-length table))
        (report 'trying start)
        (let next ((counts (list-ref (vector-ref table start) 3)))
          (if (null? counts)
              (find-sample table (+ start 1) recipes)
              (let ((found (search (cadr (vector-ref table start)) (car counts) (* 150 (car counts)))))
                (if (new? found) (report 'sample (type-of (cdr found)) (car found)) (next (cdr counts))))))))

    (define (add-samples! recipes table)
      (define (sample-of recipe)
        (let* ((entry (vector-ref table (car recipe))) (procedure (cadr entry)))
          (sample (list (car entry) '...)
                  (lambda ()
                    (begin-call! '())
                    (guard (condition (#t #f)) (apply procedure (make-arguments (cdr recipe)))))
                  #f)))
      (set! samples (vector-append samples (list->vector (map sample-of (map cdr recipes))))))

    (define (drop-samples! dangers)
      (define (harmless each) (if (memq (sample-danger each) dangers) (vector-ref samples 1) each))
      (set! samples (vector-map harmless samples)))

    ;; An entry of the table is (name procedure caller counts thunk ...). The caller has a direct call for
    ;; each count of arguments, and each thunk a direct call with constants. Standard input says what to do.
    ;; Its flags are `verbose`, `samples` to report new samples, and the dangers to stay away from.
    (define (explore table)
      (let*-values (((index seed rounds flags recipes) (apply values (read)))
                    ((name procedure caller counts . thunks) (apply values (vector-ref table index)))
                    ((witness) (make-arguments '(24 27 32))))
        (set! state seed)
        (set! verbose? (memq 'verbose flags))
        (add-samples! recipes table)
        (drop-samples! flags)
        (for-each-below (length thunks)
          (lambda (i) (when (car (attempt (list-ref thunks i) '())) (report 'returned i))))
        (for-each (lambda (count)
                    (for-each-below (if (< count 2) 1 rounds)
                      (lambda (round)
                        (let ((found (search procedure count (* 150 count))))
                          (if found (spoil (list procedure caller) (car found)) (search caller count (* 150 count)))))))
                  (if (memq 'samples flags) (begin (find-sample table index recipes) '()) counts))
        (when (equal? witness (make-arguments '(24 27 32))) (report 'done calls results))))))
