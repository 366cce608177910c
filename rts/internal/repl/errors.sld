;; How the REPL reports an error: as a compiled program does, with its place and a backtrace.
(define-library (schwa internal repl errors)
  (export error-report)
  (import (scheme base) (scheme write) (schwa internal describe)
          (only (schwa internal conditions errors) unbound-message) (only (schwa internal eval registry) exporters)
          (schwa internal repl places) (schwa internal repl sites))
  (begin
    (define most-calls-shown 20)

    (define (encloses? outer site) (and site (or (eq? (site-parent site) outer) (encloses? outer (site-parent site)))))

    ;; A site for each call that is under way, with how many times it comes in a row. The innermost is last. Of the
    ;; forms that wait in one call of a procedure, only the innermost counts.
    (define (backtrace)
      (let ((calls (if (latest-site) (list (cons (latest-site) 1)) '())) (previous (latest-site)) (first? #t))
        (for-each-awaited
         (lambda (site)
           (cond ((or (encloses? site previous) (and first? (eq? site previous))))
                 ((and (pair? calls) (eq? site (caar calls))) (set-cdr! (car calls) (+ (cdar calls) 1)))
                 (else (set! calls (cons (cons site 1) calls))))
           (set! previous site)
           (set! first? #f)
           (<= (length calls) most-calls-shown)))
        calls))

    (define (show-call site times port)
      (let ((procedure (site-procedure site)))
        (display (if procedure "\n  in " "\n  at top level") port)
        (when procedure (display (if (symbol? procedure) procedure "a procedure") port))
        (display ", " port)
        (display (place-text (site-place site)) port)
        (when (> times 1) (for-each (lambda (part) (display part port)) (list " (" times " times)")))))

    (define (suggest-import name port)
      (let ((libraries (exporters name)))
        (when (pair? libraries)
          (write-string "\n  hint: " port)
          (write (list 'import (car (or (member '(schwa sicp) libraries) libraries))) port)
          (write-string " defines it" port))))

    ;; To be called in the handler. It would say nothing to name `typed`, the whole form that was typed.
    (define (error-report condition typed)
      (let ((port (open-output-string)) (calls (reverse (backtrace))))
        ;; A mistake of reading names its own place.
        (when (and (pair? calls) (place-file (site-place (caar calls))) (not (read-error? condition)))
          (write-string (place-text (site-place (caar calls))) port)
          (write-string ": " port))
        (write-string "error: " port)
        (write-string (description-of condition) port)
        (do ((calls calls (cdr calls)) (count 0 (+ count 1))) ((null? calls))
          (let ((site (caar calls)))
            (cond ((= count most-calls-shown) (write-string "\n  ..." port))
                  ((or (site-procedure site) (not (eq? (site-place site) (place-of typed))))
                   (show-call site (cdar calls) port)))))
        (when (and (error-object? condition) (equal? (error-object-message condition) unbound-message))
          (for-each (lambda (name) (suggest-import name port)) (error-object-irritants condition)))
        (get-output-string port)))))
