;; The formatters of SRFI 159, and the state that they run in: a table of variables by their names, which they change.
(define-library (schwa internal show state)
  (import (scheme base) (only (scheme char) char-whitespace?) (schwa internal checks))
  (export formatter formatter? run-formatter new-state copy-state variable set-variable! call-with-variables
          default-output emit text-width lines-in)
  (begin
    (define-record-type show-formatter
      (make-formatter procedure)
      formatter?
      (procedure formatter-procedure))

    (define-syntax formatter
      (syntax-rules ()
        ((_ (state) body ...) (make-formatter (lambda (state) body ...)))))

    (define (run-formatter f state) ((formatter-procedure f) state))

    ;;; A state is a pair whose cdr is an association list. A variable that is not there is #f.

    (define (new-state port writer)
      (copy-state `(state (output . ,default-output) (port . ,port) (col . 0) (row . 0) (string-width . ,string-length)
                          (writer . ,writer) (radix . 10) (pad-char . #\space) (width . 78) (ellipsis . "")
                          (word-separator? . ,char-whitespace?))))

    (define (copy-state state) (cons 'state (map (lambda (entry) (cons (car entry) (cdr entry))) (cdr state))))

    (define (variable state name) (cond ((assq name (cdr state)) => cdr) (else #f)))

    (define (set-variable! state name value)
      (cond ((assq name (cdr state)) => (lambda (entry) (set-cdr! entry value)))
            (else (set-cdr! state (cons (cons name value) (cdr state))))))

    (define (call-with-variables state names new thunk)
      (define (assign! all) (for-each (lambda (name value) (set-variable! state name value)) names all))
      (let ((old (map (lambda (name) (variable state name)) names)))
        (assign! new)
        (thunk)
        (assign! old)))

    ;;; Text

    (define (text-width state text) ((variable state 'string-width) text))

    ;; The stretches between newlines, of which there is always one more than of those.
    (define (lines-in text)
      (let scan ((i (string-length text)) (end (string-length text)) (lines '()))
        (cond ((= i 0) (cons (if (null? lines) text (substring text 0 end)) lines))
              ((char=? (string-ref text (- i 1)) #\newline) (scan (- i 1) (- i 1) (cons (substring text i end) lines)))
              (else (scan (- i 1) end lines)))))

    (define (write-counting state text)
      (write-string text (variable state 'port))
      (let count ((lines (lines-in text)) (row (variable state 'row)) (col (variable state 'col)))
        (cond ((pair? (cdr lines)) (count (cdr lines) (+ row 1) 0))
              (else (set-variable! state 'row row)
                    (set-variable! state 'col (+ col (text-width state (car lines))))))))

    (define (default-output text)
      (check (string? text) 'output "a string" text)
      (formatter (state) (write-counting state text)))

    ;; Sends a string to the state's `output`.
    (define (emit state text)
      (let ((output (variable state 'output)))
        (if (eq? output default-output)
            (write-counting state text)
            (let ((result (output text)))
              (check (formatter? result) 'show "a formatter from `output`" result)
              (run-formatter result state)))))))
