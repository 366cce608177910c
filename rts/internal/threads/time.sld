;; SRFI 18: points in time, and the timeouts that are made of them.
(define-library (schwa internal threads time)
  (import (schwa primitives) (schwa internal core) (only (schwa internal numbers) real?)
          (only (schwa internal fibers timers) time-after))
  (export current-time time? time->seconds seconds->time deadline-of)
  (begin
    (define-record-type time
      (make-time seconds)
      time?
      (seconds time->seconds))              ; since 1970

    (define (current-time) (make-time (%seconds-since-1970)))

    (define (seconds->time seconds)
      (check (and (real? seconds) (= seconds seconds)) 'seconds->time "a count of seconds" seconds)
      (make-time seconds))

    ;; The scheduler's time for a timeout, or #f for none.
    (define (deadline-of who timeout)
      (check (or (not timeout) (time? timeout) (real? timeout)) who "a time, a count of seconds or #f" timeout)
      (and timeout
           (time-after who (if (time? timeout) (- (time->seconds timeout) (%seconds-since-1970)) timeout))))))
