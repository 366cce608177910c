;; What was raised, as one line of text, for a program that reports an error and goes on.
(define-library (schwa internal describe)
  (export description-of shown shown-code)
  (import (scheme base) (scheme write) (only (schwa internal conditions errors) error-record? reported-irritants)
          (only (schwa internal io labels) cyclic?)
          (only (schwa internal macros objects) syntax-object? strip-wraps))
  (begin
    (define longest-irritant 1000)

    (define (text-of print x)
      (let ((port (open-output-string)))
        (print x port)
        (get-output-string port)))

    (define (clipped text)
      (if (> (string-length text) longest-irritant) (string-append (substring text 0 longest-irritant) "...") text))

    (define (shown x)
      (clipped (if (syntax-object? x) (string-append "#'" (text-of write (strip-wraps x values))) (text-of write x))))

    ;; With the quotation marks that people write.
    (define (shown-code form) (clipped (text-of (if (cyclic? form) write write-code) form)))

    (define (write-code x port)
      (cond ((not (and (pair? x) (list? x))) (write x port))
            ((and (= (length x) 2) (assq (car x) '((quote . "'") (quasiquote . "`") (unquote . ",") (unquote-splicing . ",@"))))
             => (lambda (mark) (write-string (cdr mark) port) (write-code (cadr x) port)))
            (else (do ((items x (cdr items)) (before "(" " ")) ((null? items) (write-string ")" port))
                    (write-string before port)
                    (write-code (car items) port)))))

    (define (description-of condition)
      (if (error-record? condition)
          (apply string-append
                 (text-of display (error-object-message condition))
                 (map (lambda (x) (string-append " " (shown x))) (reported-irritants condition)))
          (string-append "nothing handled the raise of " (shown condition))))))
