;; Delayed evaluation (R7RS 4.2.5).
(define-library (schwa internal promises)
  (import (schwa primitives) (schwa internal core))
  (export delay delay-force force make-promise promise? eager)
  (begin
    (define-record-type promise
      (new-promise state content)
      promise?
      (state state set-state!)
      (content content set-content!))

    ;; The states, by what the content is in each.
    (define done 0)       ; the value
    (define delayed 1)    ; a thunk that gives the value
    (define chained 2)    ; a thunk that gives another promise
    (define forwarded 3)  ; the promise that took over this one's work

    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (new-promise delayed (lambda () expression)))))

    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (new-promise chained (lambda () expression)))))

    (define (eager x) (new-promise done x))
    (define (make-promise x) (if (promise? x) x (eager x)))

    (define (in-state? promise expected) (%eq? (state promise) expected))

    (define (become! promise new-state new-content)
      (set-state! promise new-state)
      (set-content! promise new-content))

    (define (representative promise)
      (if (in-state? promise forwarded) (representative (content promise)) promise))

    ;; The outer promise takes over the inner one's work, and the inner one points at the outer. Nothing
    ;; then points along a chain of `delay-force`, so each link is garbage once it has run.
    (define (take-over! outer inner)
      (unless (or (in-state? outer done) (%eq? outer inner))
        (become! outer (state inner) (content inner))
        (unless (in-state? inner done) (become! inner forwarded outer))))

    ;; A thunk may force its own promise, or return twice. The first value to arrive is the one that stays.
    (define (run promise)
      (cond ((in-state? promise done) (content promise))
            ((in-state? promise delayed)
             (let* ((value ((content promise))) (promise (representative promise)))
               (unless (in-state? promise done) (become! promise done value))
               (content promise)))
            ((in-state? promise chained)
             (let ((inner ((content promise))))
               (check (promise? inner) 'delay-force "a promise" inner)
               (take-over! (representative promise) (representative inner))
               (run promise)))
            (else (run (content promise)))))

    (define (force x)
      (cond ((not (promise? x)) x)
            ((in-state? x done) (content x))
            (else (run x))))))
