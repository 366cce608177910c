;; What a fiber is, and how one goes from blocked to ready.
;;
;; A fiber is a whole continuation. A *root* is one that was not spawned: the top level, or a call from the host.
(define-library (schwa internal fibers ready)
  (import (schwa primitives) (schwa internal core) (schwa internal fibers offers) (schwa internal fibers timers))
  (export make-fiber fiber-frames set-fiber-frames! fiber-dynamic set-fiber-dynamic! fiber-value set-fiber-value!
          fiber-site set-fiber-site! fiber-home set-fiber-home! fiber-thread set-fiber-thread! fiber-ended?
          first-ready take-ready! make-ready! when-next-ready! wake! wake-due-timers! wake-all! stop-waiting!)
  (begin
    (define-record-type fiber
      (make-fiber frames dynamic value site home)
      #f
      (frames fiber-frames set-fiber-frames!)    ; first, for `%transfer!`; #f while it runs and once it has ended
      (dynamic fiber-dynamic set-fiber-dynamic!) ; #f once it has ended
      ;; If it is ready, the value for its frames. If it is blocked, what it waits for: an offer, a timer, a list
      ;; of pairs of one of those and a label, or #f if it is in no queue.
      (value fiber-value set-fiber-value!)
      (site fiber-site set-fiber-site!)          ; its `%latest-call-site`, for a backtrace
      (home fiber-home set-fiber-home!)          ; see `era` in (schwa internal fibers scheduler)
      (next fiber-next set-fiber-next!)          ; if it is ready, the next that is, or #t; otherwise #f
      (thread fiber-thread set-fiber-thread!))   ; what SRFI 18 knows it as, or #f

    (define-inline (fiber-ended? fiber) (not (fiber-dynamic fiber)))

    ;;; The queue of those that are ready

    (define first #f)
    (define last #f)

    ;; #f, or a thunk to call once, when a fiber is next made ready.
    (define listener #f)

    (define (when-next-ready! thunk) (set! listener thunk))

    (define (tell-listener!)
      (let ((thunk listener))
        (set! listener #f)
        (thunk)))

    (define-inline (first-ready) first)

    (define-inline (make-ready! fiber value)
      (set-fiber-value! fiber value)
      (set-fiber-next! fiber #t)
      (if first (set-fiber-next! last fiber) (set! first fiber))
      (set! last fiber)
      (when listener (tell-listener!)))

    (define-inline (take-ready!)
      (let* ((fiber first) (next (fiber-next fiber)))
        (set-fiber-next! fiber #f)
        (cond ((%eq? next #t) (set! first #f) (set! last #f))
              (else (set! first next)))
        fiber))

    ;;; Waking

    (define-inline (withdraw! source) (if (offer? source) (remove-offer! source) (remove-timer! source)))

    ;; Takes a fiber out of all that it waits in, and gives the label that goes with `source`, if it has labels.
    (define (withdraw-all! waits source)
      (let next ((waits waits) (label #f))
        (cond ((%pair? waits)
               (withdraw! (%car (%car waits)))
               (next (%cdr waits) (if (%eq? (%car (%car waits)) source) (%cdr (%car waits)) label)))
              (else label))))

    ;; Ends the wait of a fiber, because of one of its offers or timers. If it has labels, it gets a pair of that
    ;; one's label and the value.
    (define (wake! fiber source value)
      (let ((waits (fiber-value fiber)))
        (make-ready! fiber
                     (cond ((%pair? waits) (%cons (withdraw-all! waits source) value))
                           (else (withdraw! source) value)))))

    (define (wake-all! queue)
      (let ((offer (first-offer queue)))
        (when offer
          (wake! (offer-fiber offer) offer #t)
          (wake-all! queue))))

    (define (wake-due-timers! time)
      (let ((timer (first-timer)))
        (when (and timer (<= (timer-deadline timer) time))
          (wake! (timer-fiber timer) timer #f)
          (wake-due-timers! time))))

    ;; If a fiber is blocked, takes it out of all that it waits in, without making it ready.
    (define (stop-waiting! fiber)
      (when (and (fiber-frames fiber) (not (fiber-next fiber)))
        (let ((waits (fiber-value fiber)))
          (set-fiber-value! fiber #f)
          (cond ((%pair? waits) (withdraw-all! waits #f))
                (waits (withdraw! waits))))))))
