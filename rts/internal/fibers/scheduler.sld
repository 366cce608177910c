;; Switches between fibers. One runs until it blocks or ends, and then the one that has been ready longest runs.
;; There is no scheduler's loop to return to: the fiber that stops picks the next. No wind is left or entered.
(define-library (schwa internal fibers scheduler)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic)
          (only (schwa internal dynamic environment) make-dynamic)
          (only (schwa internal dynamic prompts) frames-that)
          (only (schwa internal exceptions) raise-error) (schwa internal io port)
          (schwa internal fibers offers) (schwa internal fibers timers) (schwa internal fibers ready)
          (schwa internal fibers hooks) (schwa internal fibers reports) (schwa internal fibers system))
  (export current-fiber root? inherited-dynamic spawn suspend yield wait-in wait-until kill! end-fiber
          on-thread-end!
          ;; For (schwa internal fibers event-loop).
          use-event-loop! running owner set-running! set-owner! begin-era! switch-to fail-blocked)
  (begin
    ;; The fiber that is running, and the root of the innermost call from the host. Both are #f until that root
    ;; first needs to be a fiber.
    (define running #f)
    (define owner #f)

    (define (set-running! fiber) (set! running fiber))
    (define (set-owner! fiber) (set! owner fiber))

    ;; How many fibers have been spawned and have not ended.
    (define population 0)

    ;; A fiber whose home is this can simply be switched to. Any other is the event loop's business: a root, whose
    ;; home is not a boolean, or a fiber from before the top level ended.
    (define era #f)

    (define (begin-era!) (set! era #t))

    ;; What (schwa js) puts in place of the system's waiting, or #f: see `use-event-loop!`.
    (define attend-to-host #f)
    (define take-from-queue #f)
    (define make-home #f)

    (define (use-event-loop! attend take make)
      (set! attend-to-host attend)
      (set! take-from-queue take)
      (set! make-home make))

    (define (adopt-root!)
      (set! running (make-fiber #f root-dynamic #f 0 (if make-home (make-home) era)))
      (set! owner running)
      running)

    (define-inline (current-fiber) (or running (adopt-root!)))

    (define (root? fiber) (or (%eq? fiber owner) (not (boolean? (fiber-home fiber)))))

    ;;; Switching

    ;; Makes a fiber the running one, and gives the frames that it had.
    (define-inline (enter! fiber)
      (let ((frames (fiber-frames fiber)))
        (set-fiber-frames! fiber #f)
        (set! running fiber)
        (set-dynamic! (fiber-dynamic fiber))
        (%set-call-site! (fiber-site fiber))
        frames))

    (define-inline (take-value! fiber)
      (let ((value (fiber-value fiber)))
        (set-fiber-value! fiber #f)
        value))

    (define-inline (switch-to fiber)
      (let ((value (take-value! fiber)))
        (%throw (enter! fiber) value)))

    ;; Never returns.
    (define (run-next)
      (set! countdown (%fx- countdown 1))
      (if (and (first-ready) (%fx> countdown 0))
          (let ((fiber (take-ready!)))
            (cond ((not (fiber-frames fiber)))
                  ((%eq? (fiber-home fiber) era) (switch-to fiber))
                  (take-from-queue (take-from-queue fiber))))
          (attend!))
      (run-next))

    ;; Blocks the running fiber, which has been put in all that `waits` names, and gives the value that wakes it.
    (define suspend
      (%noinline
       (lambda (waits)
         (let ((fiber running) (next (first-ready)))
           (set-fiber-dynamic! fiber (current-dynamic))
           (set-fiber-site! fiber (%latest-call-site))
           (set-fiber-value! fiber waits)
           ;; The usual turn of `run-next`, in one unwinding.
           (cond ((and next (%fx> countdown 1) (fiber-frames next) (%eq? (fiber-home next) era))
                  (set! countdown (%fx- countdown 1))
                  (set-fiber-frames! fiber (%frames-to-come))
                  (let ((value (take-value! (take-ready!))))
                    (%transfer! fiber (enter! next) value)))
                 (else (set-fiber-frames! fiber (%frames))
                       (run-next)))))))

    (define (yield)
      (make-ready! (current-fiber) #f)
      (suspend #f))

    (define (wait-until deadline)
      (suspend (add-timer! (current-fiber) deadline)))

    ;; Waits in a queue, and gives the value that wakes the fiber, or #f at the deadline unless that is #f.
    (define-inline (wait-in queue message deadline)
      (let ((offer (add-offer! queue (current-fiber) message)))
        (if deadline
            (%cdr (suspend (%list (%cons offer #f) (%cons (add-timer! running deadline) #f))))
            (suspend offer))))

    ;;; Attending to the world

    ;; Reading the clock costs more than a switch, so it is read once in `stride` switches. That doubles while
    ;; the fibers are quick, and drops back when they are not.
    (define countdown 1)
    (define stride 1)
    (define longest-stride 128)
    (define quick-microseconds 200)
    (define attended-at 0)

    ;; Asking after input costs more still.
    (define input-microseconds 1000)
    (define input-checked-at 0)

    (define attend!
      (%noinline
       (lambda ()
         (cond ((or attend-to-host (first-timer) (any-holds?))
                (let ((time (now)))
                  (set! stride (cond ((> (- time attended-at) quick-microseconds) 1)
                                     ((%fx< stride longest-stride) (%fx* stride 2))
                                     (else stride)))
                  (set! attended-at time)
                  (set! countdown (%fx+ stride 1))
                  (wake-due-timers! time)
                  (attend-to-input time)
                  (if attend-to-host (attend-to-host time) (wait-if-idle))))
               ((first-ready) (set! countdown longest-stride))
               (else (fail-blocked owner))))))

    (define (attend-to-input time)
      (when (and (any-holds?) (or (not (first-ready)) (> (- time input-checked-at) input-microseconds)))
        (set! input-checked-at time)
        (check-ports!)))

    (define (wait-if-idle)
      (let ((timer (first-timer)))
        (when (and (not (first-ready)) (or timer (any-holds?)))
          (wait-in-system! (and timer (time-until (timer-deadline timer)))))))

    ;; Raises the error for a deadlock in a root.
    (define fail-blocked
      (%noinline
       (lambda (root)
         (stop-waiting! root)
         (%switch! (enter! root))
         (raise-deadlock population))))

    (define (receive-in-turn port receive!)
      (define (wait queue)
        (if outside-read (outside-read (lambda () (wait-in queue #f #f))) (wait-in queue #f #f)))
      (define (check-open)
        (unless (port-is? port open-flag)
          (raise-error 'file #f "the port was closed while a fiber waited to read it:" (%list (port-name port)))))
      (cond ((find-hold port)
             => (lambda (hold)
                  (wait (hold-followers hold))
                  (check-open)
                  (or (%fx< (port-index port) (port-limit port))
                      (and (not (port-is? port ended-flag)) (receive-in-turn port receive!)))))
            ;; A call from JavaScript waits for input as it would without fibers.
            ((or (%fx= population 0) (and attend-to-host (root? (current-fiber))) (%fd-ready? (port-fd port)))
             (receive! port))
            (else (let ((hold (hold-port! port (current-fiber))))
                    (wait (hold-queue hold))
                    (release-port! hold)
                    (check-open)
                    (receive! port)))))

    ;;; Beginning and ending

    (define (handle-failure raised)
      (report-failure raised)
      (unwind-all)
      (end-fiber))

    (define failure-handlers (%list handle-failure))
    (define plain-dynamic (make-dynamic #f failure-handlers '()))

    ;; What a new fiber starts in: the parameters of its maker, and none of its winds, handlers or prompts.
    (define (inherited-dynamic)
      (let ((bindings (all-bindings)))
        (if (null? bindings) plain-dynamic (make-dynamic #f failure-handlers bindings))))

    ;; The frames of every fiber that has not started, which take its thunk.
    (define start #f)

    (define (spawn thunk dynamic)
      (unless start
        (set! start (frames-that (thunk) (thunk) (end-fiber)))
        (set-fiber-receive! receive-in-turn))
      (let ((fiber (make-fiber start dynamic #f 0 era)))
        (set! population (%fx+ population 1))
        (remember-fiber! fiber)
        (make-ready! fiber thunk)
        fiber))

    ;; #f, or what to call with the thread of a fiber that has ended.
    (define end-thread #f)

    (define (on-thread-end! procedure) (set! end-thread procedure))

    ;; Ends a spawned fiber where it is. It leaves no wind.
    (define (kill! fiber)
      (stop-waiting! fiber)
      (set-fiber-frames! fiber #f)
      (set-fiber-dynamic! fiber #f)
      (set! population (%fx- population 1))
      (when (and end-thread (fiber-thread fiber)) (end-thread (fiber-thread fiber))))

    ;; A root gets here only by calling a continuation of another fiber's.
    (define end-fiber
      (%noinline
       (lambda ()
         (when (root? (current-fiber))
           (set-dynamic! root-dynamic)
           (%fail #f "the top level jumped into a fiber, which has now ended"))
         (kill! running)
         (run-next))))))
