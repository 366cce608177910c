;; Fibers, channels and choice among operations, with the names and meanings of Guile's Fibers.
;; docs/control.md is the manual.
(define-library (schwa fibers)
  (import (schwa primitives) (schwa internal core)
          (schwa internal fibers offers) (schwa internal fibers timers) (schwa internal fibers ready)
          (schwa internal fibers scheduler))
  (export spawn-fiber sleep make-channel channel? put-message get-message
          perform-operation choice-operation wrap-operation put-operation get-operation sleep-operation)
  (begin
    (define (spawn-fiber thunk)
      (check-procedure 'spawn-fiber thunk)
      (spawn thunk (inherited-dynamic))
      (%unspecified))

    (define (sleep seconds)
      (if (%eq? seconds 0) (yield) (wait-until (time-after 'sleep seconds)))
      (%unspecified))

    ;;; Channels

    ;; It holds no messages: a put waits for a get, and a get for a put.
    (define-record-type channel
      (channel-of putters getters)
      channel?
      (putters channel-putters)
      (getters channel-getters))

    (define (make-channel) (channel-of (make-queue) (make-queue)))

    (define-inline (check-channel who x) (check (channel? x) who "a channel" x))

    ;; A put and a get are alike: each brings a message, and goes away with that of the other.
    (define-inline (exchange! offer message)
      (wake! (offer-fiber offer) offer message)
      (offer-message offer))

    (define-inline (meet partners queue message)
      (let ((offer (first-offer partners)))
        (if offer (exchange! offer message) (wait-in queue message #f))))

    (define (put-message channel message)
      (check-channel 'put-message channel)
      (meet (channel-getters channel) (channel-putters channel) message))

    (define (get-message channel)
      (check-channel 'get-message channel)
      (meet (channel-putters channel) (channel-getters channel) (%unspecified)))

    ;;; Operations

    ;; An operation is a choice among a list of branches.
    (define-record-type operation
      (make-operation branches)
      operation?
      (branches operation-branches))

    (define-record-type branch
      (make-branch partners queue message finish)
      #f
      (partners branch-partners)            ; the two queues of a channel, or #f for a timer
      (queue branch-queue)
      (message branch-message)              ; or the timer's deadline
      (finish branch-finish))               ; makes the operation's values of the message that it gets

    (define (only-branch partners queue message finish)
      (make-operation (%list (make-branch partners queue message finish))))

    (define (no-values message) (values))

    (define (put-operation channel message)
      (check-channel 'put-operation channel)
      (only-branch (channel-getters channel) (channel-putters channel) message no-values))

    (define (get-operation channel)
      (check-channel 'get-operation channel)
      (only-branch (channel-putters channel) (channel-getters channel) (%unspecified) (lambda (message) message)))

    (define (sleep-operation seconds) (only-branch #f #f (time-after 'sleep-operation seconds) no-values))

    (define (branches-of who operation)
      (check (operation? operation) who "an operation" operation)
      (operation-branches operation))

    (define (wrap-operation operation procedure)
      (define (wrap branch)
        (let ((finish (branch-finish branch)))
          (make-branch (branch-partners branch) (branch-queue branch) (branch-message branch)
                       (lambda (message) (call-with-values (lambda () (finish message)) procedure)))))
      (let ((branches (branches-of 'wrap-operation operation)))
        (check-procedure 'wrap-operation procedure)
        (do ((rest branches (%cdr rest)) (wrapped '() (%cons (wrap (%car rest)) wrapped)))
            ((null? rest) (make-operation wrapped)))))

    (define (choice-operation . operations)
      (let next ((operations operations) (rest '()) (all '()))
        (cond ((%pair? rest) (next operations (%cdr rest) (%cons (%car rest) all)))
              ((null? operations) (make-operation all))
              (else (next (%cdr operations) (branches-of 'choice-operation (%car operations)) all)))))

    (define (can-go? branch)
      (if (branch-partners branch) (first-offer (branch-partners branch)) (<= (branch-message branch) (now))))

    ;; A fixed sequence, so that a run can be repeated, but one that a program's own rhythm is unlikely to match.
    (define seed 1)

    (define (one-in? count)
      (set! seed (%fxmodulo (%fx* seed 75) 65537))
      (%fx= (%fxmodulo seed count) 0))

    ;; One of the branches that can go at once, each as likely as any other, or #f.
    (define (pick branches)
      (let next ((rest branches) (count 1) (picked #f))
        (cond ((null? rest) picked)
              ((can-go? (%car rest))
               (next (%cdr rest) (%fx+ count 1) (if (or (not picked) (one-in? count)) (%car rest) picked)))
              (else (next (%cdr rest) count picked)))))

    ;; Gives a pair of the `finish` of the first branch that can go, and its message.
    (define (wait-for-any branches)
      (define (wait fiber branch)
        (%cons (if (branch-queue branch)
                   (add-offer! (branch-queue branch) fiber (branch-message branch))
                   (add-timer! fiber (branch-message branch)))
               (branch-finish branch)))
      (do ((fiber (current-fiber)) (rest branches (%cdr rest)) (waits '() (%cons (wait fiber (%car rest)) waits)))
          ((null? rest) (suspend (and (%pair? waits) waits)))))

    (define (perform-operation operation)
      (let* ((branches (branches-of 'perform-operation operation)) (branch (pick branches)))
        (cond ((not branch) (let ((woken (wait-for-any branches))) ((%car woken) (%cdr woken))))
              ((branch-partners branch)
               ((branch-finish branch) (exchange! (first-offer (branch-partners branch)) (branch-message branch))))
              ;; A loop that polls with a timer must let the others run.
              (else (yield) ((branch-finish branch) #f)))))))
