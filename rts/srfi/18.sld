;; SRFI 18: threads, which are the fibers of (schwa fibers). docs/control.md says when they switch.
(define-library (srfi 18)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal exceptions)
          (only (schwa internal io process) emergency-exit)
          (schwa internal fibers offers) (schwa internal fibers ready) (schwa internal fibers scheduler)
          (schwa internal threads time) (schwa internal threads types))
  (export current-thread thread? make-thread thread-name thread-specific thread-specific-set! thread-start!
          thread-yield! thread-sleep! thread-terminate! thread-join!
          mutex? make-mutex mutex-name mutex-specific mutex-specific-set! mutex-state mutex-lock! mutex-unlock!
          condition-variable? make-condition-variable condition-variable-name condition-variable-specific
          condition-variable-specific-set! condition-variable-signal! condition-variable-broadcast!
          current-time time? time->seconds seconds->time
          current-exception-handler with-exception-handler raise
          join-timeout-exception? abandoned-mutex-exception? terminated-thread-exception? uncaught-exception?
          uncaught-exception-reason)
  (begin
    ;;; Threads

    (define-inline (check-thread who x) (check (thread? x) who "a thread" x))

    (define-optional (make-thread thunk #((name (%unspecified))))
      (check-procedure 'make-thread thunk)
      (new-thread name (%cons thunk (inherited-dynamic))))

    (define (fail-with! thread exception)
      (set-thread-outcome! thread (lambda () (raise-continuable exception))))

    (define (end-with-exception reason)
      (fail-with! (current-thread) (uncaught-exception reason))
      (end-fiber))

    (define (launch! thread thunk)
      (attach! thread (spawn thunk (%cdr (thread-state thread)))))

    (define (thread-start! thread)
      (check-thread 'thread-start! thread)
      (check (%pair? (thread-state thread)) 'thread-start! "a thread that is new" thread)
      (let ((thunk (%car (thread-state thread))))
        (launch! thread (lambda ()
                          (let ((result (with-handlers (%list end-with-exception) (thunk))))
                            (set-thread-outcome! (current-thread) (lambda () result)))))))

    (define (thread-yield!) (yield) (%unspecified))

    (define (thread-sleep! timeout)
      (check timeout 'thread-sleep! "a time or a count of seconds" timeout)
      (wait-until (deadline-of 'thread-sleep! timeout))
      (%unspecified))

    (define (thread-terminate! thread)
      (check-thread 'thread-terminate! thread)
      ;; A new thread may own mutexes and have joiners, so it ends as any other does.
      (when (%pair? (thread-state thread)) (launch! thread values))
      (let ((fiber (thread-state thread)))
        (when fiber
          (when (root? fiber) (emergency-exit))
          (fail-with! thread (terminated-thread-exception (thread-name thread)))
          (if (%eq? fiber (current-fiber)) (end-fiber) (kill! fiber))))
      (%unspecified))

    (define (join thread timeout on-timeout)
      (check-thread 'thread-join! thread)
      (check (not (%eq? thread (current-thread))) 'thread-join! "a thread other than the current one" thread)
      (let ((deadline (deadline-of 'thread-join! timeout)))
        (cond ((and (thread-state thread) (not (wait-in (thread-joiners thread) #f deadline))) (on-timeout))
              ((thread-outcome thread) => (lambda (outcome) (outcome)))
              (else (%unspecified)))))

    (define thread-join!
      (case-lambda
        ((thread) (thread-join! thread #f))
        ((thread timeout)
         (join thread timeout (lambda () (raise-continuable (join-timeout-exception (thread-name thread))))))
        ((thread timeout value) (join thread timeout (lambda () value)))))

    ;;; Mutexes

    (define-optional (mutex-lock! mutex #((timeout #f) (owner (current-thread))))
      (check (mutex? mutex) 'mutex-lock! "a mutex" mutex)
      (check (or (not owner) (thread? owner)) 'mutex-lock! "a thread or #f" owner)
      (let* ((deadline (deadline-of 'mutex-lock! timeout))
             (before (if (unlocked? mutex) (acquire! mutex owner) (wait-in (mutex-waiters mutex) owner deadline))))
        (if (%eq? before 'abandoned)
            (raise-continuable (abandoned-mutex-exception (mutex-name mutex)))
            (and before #t))))

    (define-optional (mutex-unlock! mutex #((variable #f) (timeout #f)))
      (check (mutex? mutex) 'mutex-unlock! "a mutex" mutex)
      (check (or (not variable) (condition-variable? variable)) 'mutex-unlock! "a condition variable" variable)
      (let ((deadline (deadline-of 'mutex-unlock! timeout)))
        (release! mutex 'not-abandoned)
        (or (not variable) (wait-in (condition-variable-waiters variable) #f deadline))))

    ;;; Condition variables

    (define-record-type condition-variable
      (new-condition-variable name specific waiters)
      condition-variable?
      (name condition-variable-name)
      (specific condition-variable-specific condition-variable-specific-set!)
      (waiters condition-variable-waiters))

    (define-optional (make-condition-variable #((name (%unspecified))))
      (new-condition-variable name (%unspecified) (make-queue)))

    (define (waiters-of who variable)
      (check (condition-variable? variable) who "a condition variable" variable)
      (condition-variable-waiters variable))

    (define (condition-variable-signal! variable)
      (let ((offer (first-offer (waiters-of 'condition-variable-signal! variable))))
        (when offer (wake! (offer-fiber offer) offer #t))
        (%unspecified)))

    (define (condition-variable-broadcast! variable)
      (wake-all! (waiters-of 'condition-variable-broadcast! variable))
      (%unspecified))

    ;;; Exceptions

    (define (current-exception-handler)
      (let ((handlers (current-handlers)))
        (if (null? handlers) (lambda (raised) (with-handlers '() (raise raised))) (detached-handler handlers))))))
