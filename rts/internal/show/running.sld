;; Running what SRFI 159 accepts as a formatter, which is any object.
(define-library (schwa internal show running)
  (import (scheme base) (schwa internal checks) (schwa internal show state))
  (export run run-all output-of padding)
  (begin
    (define (run x state)
      (cond ((formatter? x) (run-formatter x state))
            ((string? x) (emit state x))
            ((char? x) (emit state (string x)))
            (else (let ((result ((variable state 'writer) x)))
                    (check (or (formatter? result) (string? result)) 'show "a formatter from `writer`" result)
                    (run result state)))))

    ;; The last is in tail position, so that a formatter may go on for ever.
    (define (run-all items state)
      (cond ((null? items))
            ((null? (cdr items)) (run (car items) state))
            (else (run (car items) state) (run-all (cdr items) state))))

    ;; What the formatters write, given a copy of the state.
    (define (output-of items state)
      (let ((copy (copy-state state)) (port (open-output-string)))
        (set-variable! copy 'port port)
        (set-variable! copy 'output default-output)
        (run-all items copy)
        (get-output-string port)))

    (define (padding state count) (make-string (max count 0) (variable state 'pad-char)))))
