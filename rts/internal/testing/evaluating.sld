;; The one procedure of SRFI 64 that needs `eval`.
(define-library (schwa internal testing evaluating)
  (export test-read-eval-string)
  (import (scheme base) (scheme eval) (scheme read) (only (schwa internal core) check))
  (begin
    (define (test-read-eval-string text)
      (check (string? text) 'test-read-eval-string "a string" text)
      (let* ((port (open-input-string text)) (form (read port)))
        (check (and (not (eof-object? form)) (eof-object? (read-char port)))
               'test-read-eval-string "one datum and nothing after it" text)
        (eval form)))))
