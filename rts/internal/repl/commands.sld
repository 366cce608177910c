;; What the REPL's commands do. The reader takes `,time x` for `(unquote time)` and then `x`.
(define-library (schwa internal repl commands)
  (export help-text timed expansion apropos)
  (import (scheme base) (scheme char) (scheme time) (scheme write) (only (srfi 13) string-contains) (only (srfi 132) list-sort)
          (schwa internal eval bindings) (only (schwa internal eval registry) exporters exported-names find-library))
  (begin
    (define help-text
      ",help           this list
,time FORM      evaluates the form, and says how long that took
,expand FORM    shows what a macro use stands for
,apropos TEXT   lists the names that hold the text, and the libraries that have them
,reload         reads the imported libraries and the loaded files again
(exit)          leaves
")

    ;; Calls (receive results text).
    (define (timed thunk receive)
      (let ((start (current-jiffy)))
        (let-values ((results (thunk)))
          (let ((microseconds (quotient (* (- (current-jiffy) start) 1000000) (jiffies-per-second))))
            (receive results (string-append "; " (number->string (/ microseconds 1000.)) " ms\n"))))))

    ;;; ,expand

    (define (standard? keyword meaning)
      (let ((name (identifier->symbol keyword)))
        (memq meaning (map (lambda (library) (cdr (or (assq name (or (find-library library) '())) '(#f . #f))))
                           (exporters name)))))

    ;; Takes one step, and then expands the user's own macros. Standard forms such as `let` read best as they are.
    (define (expansion form top)
      (define (step form) ((macro-transformer (head-meaning form top)) form top))
      (define (walk form)
        (descend! form)
        (let ((head (head-meaning form top)))
          (ascend! (cond ((or (not (list? form)) (memq head '(quote quasiquote syntax-rules))) form)
                         ((and (macro? head) (not (standard? (car form) head))) (walk (step form)))
                         (else (map walk form))))))
      (start-expansion!)
      (strip (walk (if (macro? (head-meaning form top)) (step form) form))))

    ;;; ,apropos

    (define (apropos text top port)
      (define (matches? name) (string-contains (string-foldcase (symbol->string name)) (string-foldcase text)))
      (define (show name)
        (write name port)
        (unless (defined? (top-ref top name))
          (write-string "  in" port)
          (for-each (lambda (library) (write-char #\space port) (write library port)) (exporters name)))
        (newline port))
      (let ((found (let keep ((names (append (top-names top) (exported-names))) (found '()))
                     (cond ((null? names) found)
                           ((and (matches? (car names))
                                 (not (memq (car names) found))
                                 (or (defined? (top-ref top (car names))) (pair? (exporters (car names)))))
                            (keep (cdr names) (cons (car names) found)))
                           (else (keep (cdr names) found))))))
        (when (null? found) (write-string "; no name holds that\n" port))
        (for-each show (list-sort (lambda (a b) (string<? (symbol->string a) (symbol->string b))) found))))))
