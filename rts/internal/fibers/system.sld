;; Waiting in WASI: for a time, or for input on the ports that fibers are blocked on.
(define-library (schwa internal fibers system)
  (import (schwa primitives) (schwa internal core) (schwa internal io port)
          (only (schwa internal io sink) drain! standard-output)
          (schwa internal fibers offers) (schwa internal fibers ready))
  (export any-holds? find-hold hold-port! release-port! release-all-ports! hold-queue hold-followers
          check-ports! wait-in-system!)
  (begin
    ;; A fiber that waits for input may be in the middle of a line or a character, whose start is in the port's
    ;; buffer. So it *holds* the port: those bytes are hidden, and any other reader comes to wait behind it.
    (define-record-type hold
      (make-hold port limit fiber queue followers)
      #f
      (port hold-port)
      (limit hold-limit)                    ; the port's own
      (fiber hold-fiber)
      (queue hold-queue)                    ; where that fiber waits
      (followers hold-followers))

    (define holds '())

    (define-inline (any-holds?) (%pair? holds))

    (define (find-hold port)
      (let search ((rest holds))
        (and (%pair? rest) (if (%eq? (hold-port (%car rest)) port) (%car rest) (search (%cdr rest))))))

    (define (hold-port! port fiber)
      (let ((hold (make-hold port (port-limit port) fiber (make-queue) (make-queue))))
        (set-port-limit! port (port-index port))
        (set-port-flag! port held-flag)
        (set! holds (%cons hold holds))
        hold))

    (define (release-port! hold)
      (let ((port (hold-port hold)))
        (when (port-is? port open-flag) (set-port-limit! port (hold-limit hold)))
        (clear-port-flag! port held-flag)
        (set! holds (let without ((rest holds))
                      (if (%eq? (%car rest) hold) (%cdr rest) (%cons (%car rest) (without (%cdr rest))))))
        (wake-all! (hold-followers hold))))

    (define (release-all-ports!) (do () ((null? holds)) (release-port! (%car holds))))

    ;; Wakes the fibers whose ports have input or have been closed, and takes ports back from those that have ended.
    (define (check-ports!)
      (do ((rest holds (%cdr rest))) ((null? rest))
        (let* ((hold (%car rest)) (port (hold-port hold)))
          (cond ((fiber-ended? (hold-fiber hold)) (release-port! hold))
                ((or (not (port-is? port open-flag)) (%fd-ready? (port-fd port))) (wake-all! (hold-queue hold)))))))

    ;; Sleeps until a port has input, or for so many microseconds unless that is #f.
    (define (wait-in-system! microseconds)
      (let* ((ports (do ((rest holds (%cdr rest)) (count 0 (%fx+ count 1))) ((null? rest) count)))
             (count (if microseconds (%fx+ ports 1) ports))
             (block (make-buffer (%poll-size count))))
        (drain! standard-output)
        (do ((rest holds (%cdr rest)) (index 0 (%fx+ index 1))) ((null? rest))
          (%subscribe-to-input! block index (port-fd (hold-port (%car rest)))))
        (when microseconds (%subscribe-to-clock! block ports microseconds))
        (let ((first (%poll! block count)))
          (do ((rest holds (%cdr rest)) (index 0 (%fx+ index 1))) ((null? rest))
            (when (%fx= index first) (wake-all! (hold-queue (%car rest))))))))))
