;; Exceptions (R7RS 6.11) and `guard` (4.2.7).
(define-library (schwa internal exceptions)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal report)
          (schwa internal conditions errors)
          (only (schwa internal conditions) &condition &message &irritants &lexical &i/o-read &i/o-filename))
  (export with-exception-handler raise raise-continuable guard error raise-error
          error-object? error-object-message error-object-irritants read-error? file-error?
          call-with-report-parts call-guarded)
  (begin
    ;;; A simple condition of R6RS counts as an error object too. The tests for one are gone from a program
    ;;; that makes none.

    (define (error-object? x) (if (%record-of? x &condition) #t (error-record? x)))

    (define (read-error? x)
      (cond ((%record-of? x &condition) (or (%record-of? x &lexical) (%record-of? x &i/o-read)))
            (else (and (error-record? x) (%eq? (error-kind x) 'read)))))

    (define (file-error? x)
      (if (%record-of? x &i/o-filename) #t (and (error-record? x) (%eq? (error-kind x) 'file))))

    (define (error-object-message x)
      (cond ((%record-of? x &condition) (if (%record-of? x &message) (%field-ref x 0 &message) no-message))
            (else (check (error-record? x) 'error-object-message "an error-object" x)
                  (labeled-message x))))

    (define (error-object-irritants x)
      (cond ((%record-of? x &condition)
             (cond ((%record-of? x &irritants) (%field-ref x 0 &irritants))
                   ((%record-of? x &message) '())
                   (else (%list x))))
            (else (check (error-record? x) 'error-object-irritants "an error-object" x)
                  (error-irritants x))))

    (define (with-exception-handler handler thunk)
      (check (%procedure? handler) 'with-exception-handler "a procedure" handler)
      (check (%procedure? thunk) 'with-exception-handler "a procedure" thunk)
      (with-handler handler (thunk)))

    (define-inline (call-with-report-parts x receiver)
      (if (error-record? x)
          (receiver (error-who x) (error-message x) (reported-irritants x))
          (receiver #f "nothing handled the raise of" (%list x))))

    (define (unhandled x) (call-with-report-parts x report-uncaught))

    (define raise-continuable
      (%noinline
       (lambda (x)
         (let ((handlers (current-handlers)))
           (if (null? handlers)
               (unhandled x)
               (with-handlers (%cdr handlers) ((%car handlers) x)))))))

    (define raise
      (%noinline
       (lambda (x)
         (let ((handlers (current-handlers)))
           (if (null? handlers)
               (unhandled x)
               (with-handlers (%cdr handlers)
                 (begin ((%car handlers) x)
                        (raise-error handler-returned #f
                                     "a handler returned from the non-continuable raise of" (%list x)))))))))

    ;; A program that installs no handler never makes an error object.
    (define raise-error
      (%noinline
       (lambda (kind who message irritants)
         (%never-returns)
         (if (null? (current-handlers))
             (report-uncaught who message irritants)
             (raise (make-error-object kind who message irritants))))))

    (define error
      (%noinline (lambda (message . irritants) (%never-returns) (raise-error program-error #f message irritants))))

    ;;; guard

    ;; Calls (clauses condition reraise) in the continuation of the `guard`. The thunk `reraise` goes back
    ;; to that of the raise.
    (define call-guarded
      (%noinline
       (lambda (body clauses) (let ((exit (%make-exit))) (%catch! exit) (guard-with-exit body clauses exit)))))

    (define guard-with-exit
      (%noinline
       (lambda (body clauses exit)
         (let ((kept (movable-dynamic)))
           (define handler
             (%noinline
              (lambda (condition)
                (let* ((outside (dynamic-of-handler kept)) (raise-frames (%frames)) (inside (current-dynamic)))
                  (travel-to! outside)
                  (%switch! (%exit-frames exit))
                  (clauses condition (lambda () (reraise condition raise-frames inside)))))))
           (with-handler handler (body))))))

    (define reraise
      (%noinline
       (lambda (condition frames environment)
         (travel-to! environment)
         (%switch! frames)
         (raise-continuable condition))))

    (define-syntax guard
      (syntax-rules ()
        ((_ (variable:id clause ...) body more ...)
         (call-guarded (lambda () body more ...)
                       (lambda (variable:id reraise) (guard-clauses reraise clause ...))))))

    (define-syntax guard-clauses
      (syntax-rules (else)
        ((_ reraise clause ... (else . body)) (cond clause ... (else . body)))
        ((_ reraise clause ...) (cond clause ... (else (reraise))))))))
