;; SRFI 18: threads and mutexes as data, how a mutex changes hands, and the exceptions.
(define-library (schwa internal threads types)
  (import (schwa primitives) (schwa internal core) (schwa internal conditions errors)
          (schwa internal fibers offers) (schwa internal fibers ready) (schwa internal fibers scheduler))
  (export new-thread thread? thread-name thread-specific thread-specific-set! thread-state set-thread-state!
          thread-outcome set-thread-outcome! thread-joiners attach! current-thread
          make-mutex mutex? mutex-name mutex-specific mutex-specific-set! mutex-state mutex-waiters
          unlocked? acquire! release!
          join-timeout-exception abandoned-mutex-exception terminated-thread-exception uncaught-exception
          join-timeout-exception? abandoned-mutex-exception? terminated-thread-exception? uncaught-exception?
          uncaught-exception-reason)
  (begin
    ;;; Exceptions

    ;; They are error objects, so that one that nothing handles is reported in words.
    (define-syntax define-exception
      (syntax-rules ()
        ((_ (name irritant) is? who message)
         (begin (define (name irritant) (make-error-object 'name 'who message (%list irritant)))
                (define (is? x) (and (error-record? x) (%eq? (error-kind x) 'name)))))))

    (define-exception (join-timeout-exception name) join-timeout-exception?
      thread-join! "the time ran out before the end of the thread")
    (define-exception (abandoned-mutex-exception name) abandoned-mutex-exception?
      mutex-lock! "a thread ended while it owned the mutex")
    (define-exception (terminated-thread-exception name) terminated-thread-exception?
      thread-join! "thread-terminate! ended the thread")
    (define-exception (uncaught-exception reason) uncaught-exception?
      thread-join! "the thread ended because nothing handled")

    (define (uncaught-exception-reason x)
      (check (uncaught-exception? x) 'uncaught-exception-reason "an uncaught exception" x)
      (car (error-irritants x)))

    ;;; Threads

    (define-record-type thread
      (make-thread name specific state joiners mutexes)
      thread?
      (name thread-name)
      (specific thread-specific thread-specific-set!)
      ;; A pair of its thunk and its dynamic environment until it starts, then its fiber, and #f once it has ended.
      (state thread-state set-thread-state!)
      (outcome thread-outcome set-thread-outcome!) ; #f, or a thunk that gives its result or raises its exception
      (joiners thread-joiners)
      (mutexes thread-mutexes))             ; a queue, with an offer of each that it owns

    (define (new-thread name state) (make-thread name (%unspecified) state (make-queue) (make-queue)))

    ;; Makes a thread stand for a fiber.
    (define (attach! thread fiber)
      (on-thread-end! end-thread!)
      (set-thread-state! thread fiber)
      (set-fiber-thread! fiber thread)
      thread)

    (define (current-thread)
      (let ((fiber (current-fiber)))
        (or (fiber-thread fiber) (attach! (new-thread (if (root? fiber) 'primordial 'fiber) #f) fiber))))

    (define (end-thread! thread)
      (set-thread-state! thread #f)
      (do ((owned (thread-mutexes thread))) ((not (first-offer owned)))
        (release! (offer-message (first-offer owned)) 'abandoned))
      (wake-all! (thread-joiners thread)))

    ;;; Mutexes

    (define-record-type mutex
      (new-mutex name specific state waiters)
      mutex?
      (name mutex-name)
      (specific mutex-specific mutex-specific-set!)
      (state mutex-state set-mutex-state!)  ; its owner, `not-owned`, `abandoned` or `not-abandoned`
      (claim mutex-claim set-mutex-claim!)  ; if it has an owner, its offer among that one's mutexes
      (waiters mutex-waiters))              ; each brings the thread that is to own it, or #f

    (define-optional (make-mutex #((name (%unspecified))))
      (new-mutex name (%unspecified) 'not-abandoned (make-queue)))

    (define (unlocked? mutex) (or (%eq? (mutex-state mutex) 'not-abandoned) (%eq? (mutex-state mutex) 'abandoned)))

    ;; Locks an unlocked mutex for a thread or for #f, and gives the state that it had. One that is locked for a
    ;; thread that has ended is abandoned at once.
    (define (acquire! mutex owner)
      (let ((before (mutex-state mutex)))
        (cond ((not owner) (set-mutex-state! mutex 'not-owned))
              ((thread-state owner)
               (set-mutex-state! mutex owner)
               (set-mutex-claim! mutex (add-offer! (thread-mutexes owner) #f mutex)))
              (else (set-mutex-state! mutex 'abandoned)))
        before))

    ;; Unlocks a mutex, and hands it to the thread that has waited longest.
    (define (release! mutex state)
      (when (mutex-claim mutex) (remove-offer! (mutex-claim mutex)))
      (set-mutex-claim! mutex #f)
      (set-mutex-state! mutex state)
      (let next ()
        (let ((offer (first-offer (mutex-waiters mutex))))
          (when (and offer (unlocked? mutex))
            (wake! (offer-fiber offer) offer (acquire! mutex (offer-message offer)))
            (next)))))))
