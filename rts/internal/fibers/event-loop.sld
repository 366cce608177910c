;; Makes the scheduler share JavaScript's event loop. The compiler adds it to a module that has both.
;;
;; Each call from the host is a root fiber, and the host takes whatever the module answers next for that call's
;; result. So a root can go on only in a *turn* of its own: from its start, or from the promise that it awaits.
;; While it is blocked, spawned fibers run in its turn. When none can, it is *parked*: it awaits a promise, which is
;; fulfilled once it has been woken. Between turns, an *alarm* calls in to run the fibers that are ready.
(define-library (schwa internal fibers event-loop)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic)
          (only (schwa internal exceptions) guard raise) (only (schwa internal js requests) await-in-call)
          (only (schwa js) js-global js-new)
          (schwa internal fibers timers) (schwa internal fibers ready) (schwa internal fibers hooks)
          (schwa internal fibers scheduler) (only (schwa internal fibers system) any-holds? release-all-ports!))
  (export share-event-loop! end-fibers!)
  (begin
    ;; The home of a root.
    (define-record-type call
      (make-call)
      call?
      ;; #f while JavaScript expects a plain result, then `promised`; `serving` if it is there only to run fibers.
      (kind call-kind set-call-kind!)
      (since call-since set-call-since!)       ; when the scheduler first looked at the clock in this turn, or #f
      (resolve call-resolve set-call-resolve!) ; what fulfills its promise while it is parked, or #f
      (due? call-due? set-call-due!))          ; whether it has been woken in the turn of another

    (define (current-call) (fiber-home (current-fiber)))

    (define (share-event-loop!)
      (use-event-loop! attend take make-call)
      (set-host-hooks! begin-call! save-fibers await-in-fiber)
      (when-next-ready! ring-soon!)
      (set-call-kind! (current-call) 'promised)
      (watch-for-deadlock! (current-call)))

    ;; The end of a program's top level is the end of the fibers that it has. Callbacks may spawn new ones.
    (define (end-fibers!)
      (begin-era!)
      (release-all-ports!)
      (do ((timers (all-timers) (%cdr timers))) ((null? timers))
        (unless (root? (timer-fiber (%car timers))) (stop-waiting! (timer-fiber (%car timers)))))
      (set-alarm!))

    ;;; Turns

    (define (begin-call!)
      (set-running! #f)
      (set-owner! #f))

    (define (save-fibers)
      (let ((fiber running) (root owner))
        (lambda () (set-running! fiber) (set-owner! root))))

    (define (take fiber)
      (let ((call (fiber-home fiber)))
        (cond ((not (call? call)) (set-fiber-frames! fiber #f))
              ((%eq? fiber owner) (switch-to fiber))
              (else (set-call-due! call #t)
                    (unpark! call)))))

    (define (unpark! call)
      (let ((resolve (call-resolve call)))
        (when resolve
          (set-call-resolve! call #f)
          (resolve))))

    ;; How long fibers may keep the event loop waiting.
    (define turn-microseconds 16000)

    ;; A call's result does not turn into a promise merely because it took long.
    (define (turn-is-over? call time)
      (unless (call-since call) (set-call-since! call time))
      (and (> (- time (call-since call)) turn-microseconds)
           (or (call-kind call) (first-timer) (any-holds?) (%fx> awaiting 0))))

    (define (attend time)
      (let ((call (fiber-home owner)))
        (cond ((call-due? call) (resume-owner call))
              ((and (first-ready) (not (turn-is-over? call time))))
              (else (set-alarm!)
                    (if (%eq? (call-kind call) 'serving) (resume-owner call) (park call))))))

    (define (resume-owner call)
      (set-call-due! call #f)
      (switch-to owner))

    (define park
      (%noinline
       (lambda (call)
         ;; It must keep nothing of the fiber that ran last.
         (set-dynamic! root-dynamic)
         (%switch! '())
         (set-running! owner)
         (set-call-kind! call 'promised)
         (await-in-call (js-new (js-global "Promise") (lambda (resolve reject) (set-call-resolve! call resolve))))
         (set-call-since! call #f)
         (if (call-due? call) (resume-owner call) (fail-blocked owner)))))

    ;; A callback may always come, so only a host that sees its event loop run dry can tell a deadlock. One that
    ;; can has this function, and calls what it was given. That answers whether the top level was blocked.
    (define (watch-for-deadlock! call)
      (let ((on-idle (js-global "schwa:onIdle")))
        (when (%procedure? on-idle)
          (on-idle (lambda () (and (call-resolve call) (begin (unpark! call) #t)))))))

    ;; Lends the rest of the current turn to the fibers.
    (define (serve)
      (set-call-kind! (current-call) 'serving)
      (suspend #f))

    ;;; The alarm

    ;; #f, or a thunk that cancels it.
    (define cancel-alarm #f)
    (define soon? #f)

    (define (cancel-alarm!)
      (when cancel-alarm (cancel-alarm))
      (set! cancel-alarm #f)
      (set! soon? #f))

    (define (ring)
      (set! cancel-alarm #f)
      (set! soon? #f)
      (when-next-ready! #f)
      (serve))

    (define (start-alarm! set clear . delay)
      (let ((handle (apply (js-global set) ring delay)))
        (set! cancel-alarm (lambda () ((js-global clear) handle)))))

    (define (ring-soon!)
      (when-next-ready! #f)
      (unless soon?
        (cancel-alarm!)
        (set! soon? #t)
        (if (%procedure? (js-global "setImmediate"))
            (start-alarm! "setImmediate" "clearImmediate")
            (start-alarm! "setTimeout" "clearTimeout"))))

    ;; Nothing tells of input, so while a fiber waits for some, the alarm rings this often.
    (define input-milliseconds 10)

    (define (milliseconds-to-alarm)
      (let ((timer (and (first-timer) (quotient (+ (time-until (timer-deadline (first-timer))) 999) 1000))))
        (if (and (any-holds?) (or (not timer) (> timer input-milliseconds))) input-milliseconds timer)))

    (define (set-alarm!)
      (cond ((first-ready) (ring-soon!))
            (else (cancel-alarm!)
                  (let ((delay (milliseconds-to-alarm)))
                    (when delay (start-alarm! "setTimeout" "clearTimeout" delay)))
                  (when-next-ready! ring-soon!))))

    ;;; Promises

    ;; How many spawned fibers await one.
    (define awaiting 0)

    ;; Only a call from the host can await, so a spawned fiber has the host make one that does it.
    (define (await-in-fiber promise)
      (define (await-for fiber)
        (let ((outcome (guard (raised (#t (lambda () (raise raised))))
                         (let ((value (await-in-call promise))) (lambda () value)))))
          (set! awaiting (%fx- awaiting 1))
          (when-next-ready! #f)
          (make-ready! fiber outcome)
          (serve)))
      (cond ((%eq? running owner) (await-in-call promise))
            (else (let ((fiber running))
                    ((js-global "queueMicrotask") (lambda () (await-for fiber)))
                    (set! awaiting (%fx+ awaiting 1))
                    ((suspend #f))))))))
