;; Exceptions (R7RS 6.11) and `guard` (4.2.7).
(define-library (schwa internal exceptions)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal report))
  (export with-exception-handler raise raise-continuable guard error raise-error
          error-object? error-object-message error-object-irritants read-error? file-error?
          make-error-object error-kind call-with-report-parts call-guarded)
  (begin
    (define-record-type error-object
      (make-error-object kind who message irritants)
      error-object?
      (kind error-kind)                     ; `file`, `read`, a list of what JavaScript threw, or #f
      (who error-who)                       ; a symbol or #f
      (message error-message)
      (irritants error-object-irritants))

    (define (read-error? x) (and (error-object? x) (%eq? (error-kind x) 'read)))
    (define (file-error? x) (and (error-object? x) (%eq? (error-kind x) 'file)))

    ;; An error of the library names the procedure that raised it: "car: expected a pair, got".
    (define (error-object-message x)
      (check (error-object? x) 'error-object-message "an error-object" x)
      (if (error-who x) (labeled (%symbol-name (error-who x)) (error-message x)) (error-message x)))

    (define (labeled label text)
      (let* ((start (%fx+ (%string-length label) 2))
             (result (allocate 'error-object-message (%make-string (%fx+ start (%string-length text))))))
        (%string-copy! result 0 label 0 (%string-length label))
        (%string-copy! result (%string-length label) ": " 0 2)
        (%string-copy! result start text 0 (%string-length text))
        result))

    (define (with-exception-handler handler thunk)
      (check (%procedure? handler) 'with-exception-handler "a procedure" handler)
      (check (%procedure? thunk) 'with-exception-handler "a procedure" thunk)
      (with-handlers (%cons handler (current-handlers)) (thunk)))

    (define-inline (call-with-report-parts x receiver)
      (if (error-object? x)
          (receiver (error-who x) (error-message x) (error-object-irritants x))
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
                        (raise-error #f #f "a handler returned from the non-continuable raise of"
                                     (%list x)))))))))

    ;; A program that installs no handler never makes an error object.
    (define raise-error
      (%noinline
       (lambda (kind who message irritants)
         (if (null? (current-handlers))
             (report-uncaught who message irritants)
             (raise (make-error-object kind who message irritants))))))

    (define error (%noinline (lambda (message . irritants) (raise-error #f #f message irritants))))

    ;;; guard

    ;; Calls (clauses condition reraise) in the continuation of the `guard`. The thunk `reraise` goes back
    ;; to that of the raise.
    (define call-guarded
      (%noinline
       (lambda (body clauses)
         (let* ((guard-frames (%frames)) (outside (current-dynamic)))
           (define handler
             (%noinline
              (lambda (condition)
                (let* ((raise-frames (%frames)) (inside (current-dynamic)))
                  (travel-to! outside)
                  (%switch! guard-frames)
                  (clauses condition (lambda () (reraise condition raise-frames inside)))))))
           (with-handlers (%cons handler (current-handlers)) (body))))))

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
