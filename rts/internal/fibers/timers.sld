;; The fibers that wait for a time, in a binary heap. A time is an exact count of microseconds on the monotonic
;; clock, and timers for the same time are due in the order in which they were set.
(define-library (schwa internal fibers timers)
  (import (schwa primitives) (schwa internal core) (only (schwa internal numbers) real? exact ceiling))
  (export now time-after time-until timer-deadline timer-fiber first-timer all-timers add-timer! remove-timer!)
  (begin
    (define-inline (now) (%elapsed-microseconds))

    ;; About thirty years, which stands in for any longer wait.
    (define most-seconds 1000000000)

    ;; The time that is so many seconds away.
    (define (time-after who seconds)
      (check (and (real? seconds) (= seconds seconds)) who "a count of seconds" seconds)
      (+ (now)
         (cond ((<= seconds 0) 0)
               ((> seconds most-seconds) (* most-seconds 1000000))
               (else (exact (ceiling (* seconds 1000000)))))))

    ;; In microseconds, but no more than a fixnum holds, so that a long wait is made in parts.
    (define (time-until deadline)
      (let ((left (- deadline (now))))
        (cond ((<= left 0) 0) ((%fixnum? left) left) (else 1000000000))))

    (define-record-type timer
      (make-timer deadline serial fiber index)
      #f
      (deadline timer-deadline)
      (serial timer-serial)
      (fiber timer-fiber)
      (index timer-index set-timer-index!))

    (define heap (%vector #f #f))
    (define count 0)
    (define serial 0)

    (define-inline (first-timer) (%vector-ref heap 0))

    (define (all-timers)
      (do ((i 0 (%fx+ i 1)) (timers '() (%cons (%vector-ref heap i) timers))) ((%fx= i count) timers)))

    (define-inline (before? a b)
      (or (< (timer-deadline a) (timer-deadline b))
          (and (= (timer-deadline a) (timer-deadline b)) (< (timer-serial a) (timer-serial b)))))

    (define-inline (put! index timer)
      (%vector-set! heap index timer)
      (set-timer-index! timer index))

    ;; These two put a timer in the hole at `index`, or as far above or below it as the order asks.
    (define (rise! index timer)
      (let* ((parent (%fxshr (%fx- index 1) 1)) (above (and (%fx> index 0) (%vector-ref heap parent))))
        (cond ((and above (before? timer above)) (put! index above) (rise! parent timer))
              (else (put! index timer)))))

    (define (sink! index timer)
      (let* ((left (%fx+ (%fx* index 2) 1))
             (right (%fx+ left 1))
             (child (if (and (%fx< right count) (before? (%vector-ref heap right) (%vector-ref heap left)))
                        right
                        left)))
        (cond ((and (%fx< child count) (before? (%vector-ref heap child) timer))
               (put! index (%vector-ref heap child))
               (sink! child timer))
              (else (rise! index timer)))))

    (define (add-timer! fiber deadline)
      (when (%fx= count (%vector-length heap))
        (let ((larger (allocate 'sleep (%make-vector (%fx* count 2) #f))))
          (%vector-copy! larger 0 heap 0 count)
          (set! heap larger)))
      (let ((timer (make-timer deadline serial fiber 0)))
        (set! serial (+ serial 1))
        (set! count (%fx+ count 1))
        (rise! (%fx- count 1) timer)
        timer))

    (define (remove-timer! timer)
      (set! count (%fx- count 1))
      (let ((last (%vector-ref heap count)))
        (%vector-set! heap count #f)
        (unless (%eq? last timer) (sink! (timer-index timer) last))))))
