;; Time objects, which SRFIs 18 and 19 share, and the clocks that make them.
(define-library (schwa internal time clock)
  (import (schwa primitives) (schwa internal core))
  (export new-time time? time-type set-type! time->seconds set-seconds! current-time time-type? utc->tai tai->utc leap-second?)
  (begin
    (define-record-type time
      (new-time type seconds)
      time?
      (type time-type set-type!)
      (seconds time->seconds set-seconds!)) ; any real number: since 1970, for a point in time

    (define (time-type? x)
      (case x ((time-utc time-tai time-monotonic time-process time-thread time-duration) #t) (else #f)))

    ;; The monotonic clock is that of TAI. WASI has no clock of a process's own time, so that is the time elapsed.
    (define current-time
      (case-lambda
        (() (new-time 'time-utc (%seconds-since-1970)))
        ((type)
         (new-time type (case type
                          ((time-utc) (%seconds-since-1970))
                          ((time-tai time-monotonic) (utc->tai (%seconds-since-1970)))
                          ((time-process time-thread) (/ (%elapsed-microseconds) 1000000))
                          (else (%fail 'current-time "expected the type of a clock, got" type)))))))

    ;;; Leap seconds

    ;; The days, from 1970, before which UTC fell a further second behind TAI. The latest is first. On the last of them,
    ;; the first day of 1972, it was 10 seconds behind, and before that the two are taken to agree.
    (define leap-days
      '(17167 16617 15522 14245 13149 10592 10043 9496 8947 8582 8217 7670 7305 6574 5660 4929 4564 4199 3652 3287 2922
        2557 2191 1826 1461 1096 912 730))

    (define latest-lag 37)

    ;; How far UTC is behind at the latest leap for which (passed? utc-of-leap lag) holds.
    (define (lag-where passed?)
      (let search ((days leap-days) (lag latest-lag))
        (cond ((null? days) 0) ((passed? (* (car days) 86400) lag) lag) (else (search (cdr days) (- lag 1))))))

    (define (utc->tai seconds) (+ seconds (lag-where (lambda (leap lag) (>= seconds leap)))))
    (define (tai->utc seconds) (- seconds (lag-where (lambda (leap lag) (>= (- seconds lag) leap)))))

    (define (leap-second? tai) (> (lag-where (lambda (leap lag) (and (<= (+ leap lag -1) tai) (< tai (+ leap lag))))) 10))))
