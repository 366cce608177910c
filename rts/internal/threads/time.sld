;; SRFI 18: points in time, and the timeouts that are made of them.
(define-library (schwa internal threads time)
  (import (schwa primitives) (schwa internal core) (only (schwa internal numbers) real?)
          (only (schwa internal fibers timers) time-after) (schwa internal time clock))
  (export current-time time? time->seconds seconds->time deadline-of)
  (begin
    (define (seconds->time seconds)
      (check (and (real? seconds) (= seconds seconds)) 'seconds->time "a count of seconds" seconds)
      (new-time 'time-utc seconds))

    (define (seconds-until time)
      (case (time-type time)
        ((time-duration) (time->seconds time))
        ((time-utc) (- (time->seconds time) (%seconds-since-1970)))
        (else => (lambda (type) (- (time->seconds time) (time->seconds (current-time type)))))))

    ;; The scheduler's time for a timeout, or #f for none.
    (define (deadline-of who timeout)
      (check (or (not timeout) (time? timeout) (real? timeout)) who "a time, a count of seconds or #f" timeout)
      (and timeout (time-after who (if (time? timeout) (seconds-until timeout) timeout))))))
