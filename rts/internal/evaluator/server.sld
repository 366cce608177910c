;; The evaluator in which the compiler runs transformers. src/evaluator/evaluator.ts lists the requests, and what
;; each is answered with.
(define-library (schwa internal evaluator server)
  (export answer-request)
  (import (schwa primitives) (scheme base) (scheme cxr) (scheme time) (schwa internal describe)
          (only (schwa internal exceptions) call-with-report-parts)
          (only (schwa internal conditions errors) error-record? error-kind syntax-kind?)
          (only (schwa internal eval bindings) global-value) (only (schwa internal eval nodes) set-poll! unbound-message)
          (schwa internal evaluator code) (schwa internal evaluator syntax-objects)
          (only (schwa internal evaluator wire) connect!) (only (schwa internal macros operations) no-clause-message)
          (schwa internal macros transformers) (schwa internal records types))
  (begin
    (define most-calls #f)
    (define most-seconds #f)
    (define most-output #f)

    ;; Tells one request from the next, since a transformer may keep a continuation.
    (define serial 0)

    (define (answer-request)
      (connect!)
      (set! serial (+ serial 1))
      (set-site! #f)
      (let ((request (receive-message)) (own serial))
        ((call/cc
          (lambda (escape)
            (limit-work! (lambda () (escape (lambda () (send-message 'failed 'endless (current-site) "")))))
            (with-exception-handler
             (lambda (condition) (escape (failure-sender condition (current-site))))
             (lambda ()
               (perform (car request) (cdr request)
                        (lambda ()
                          (unless (eqv? own serial) (error "a transformer went back into an earlier macro use"))))
               values)))))))

    (define (limit-work! stop)
      (let ((calls 0) (deadline #f))
        (define (check count)
          (set! calls (+ calls count))
          (unless deadline (set! deadline (+ (current-jiffy) (* most-seconds (jiffies-per-second)))))
          (when (or (> calls most-calls) (> (current-jiffy) deadline)) (stop)))
        (set-check! check)
        (set-poll! (lambda () (check 0)))))

    (define (value-numbered number) (global-value (global-numbered number #f)))

    (define (look-up id key) (let ((number (ask 'look-up id key))) (and number (value-numbered number))))

    (define (perform task operands check-request)
      (case task
        ((limit)
         (set! most-calls (car operands))
         (set! most-seconds (cadr operands))
         (set! most-output (caddr operands))
         (send-message 'done))
        ((run) (run-code (car operands)) (check-request) (send-message 'done))
        ((classify)
         (let ((value (value-numbered (car operands))))
           (send-message 'done (or (transformer-kind value) (shown value)))))
        ((transform)
         (let ((output (apply-transformer (value-numbered (car operands)) (cadr operands) (caddr operands) look-up)))
           (check-request)
           (send-output output most-output)))
        ((record-type)
         (let ((type (car operands)))
           (if (%record-type? type)
               (send-message 'done (%record-type-name type) (type-parent type)
                             `(,(type-uid type) ,(type-sealed? type) ,(type-opaque? type) ,@(type-fields type)))
               (send-message 'done))))
        (else (send-message 'done (live-handles)))))

    (define (failure-sender condition site)
      (lambda ()
        (call-with-report-parts
         condition
         (lambda (who message irritants)
           (let ((kind (and (error-record? condition) (error-kind condition))))
             (if (and (syntax-kind? kind) (handle-of irritants))
                 (send-message 'failed (if (eq? message no-clause-message) 'mismatch 'syntax) site
                               (error-object-message condition) (handle-of (reverse irritants)))
                 (send-message 'failed (if (eq? message unbound-message) 'unbound (and (eq? kind 'output) kind)) site
                               (description-of condition))))))))))
