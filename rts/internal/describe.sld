;; What was raised, as one line of text, for a program that reports an error and goes on.
(define-library (schwa internal describe)
  (export description-of shown)
  (import (scheme base) (scheme write) (only (schwa internal conditions errors) error-record? reported-irritants)
          (only (schwa internal macros objects) syntax-object? strip-wraps))
  (begin
    (define longest-irritant 1000)

    (define (text-of print x)
      (let ((port (open-output-string)))
        (print x port)
        (get-output-string port)))

    (define (shown x)
      (let ((text (if (syntax-object? x) (string-append "#'" (text-of write (strip-wraps x values))) (text-of write x))))
        (if (> (string-length text) longest-irritant) (string-append (substring text 0 longest-irritant) "...") text)))

    (define (description-of condition)
      (if (error-record? condition)
          (apply string-append
                 (text-of display (error-object-message condition))
                 (map (lambda (x) (string-append " " (shown x))) (reported-irritants condition)))
          (string-append "nothing handled the raise of " (shown condition))))))
