;; The Scheme side of fibers.test.ts.
(define-library (fibers)
  (import (scheme base) (schwa fibers) (schwa js))
  (export sum nap put get spawn relay across busy-until)
  (begin
    (define channel (make-channel))
    (define (put x) (put-message channel x))
    (define (get) (get-message channel))
    (define (spawn thunk) (spawn-fiber thunk))
    (define (nap seconds) (sleep seconds) seconds)

    (define (sum count)
      (let ((numbers (make-channel)))
        (spawn-fiber (lambda () (do ((i 0 (+ i 1))) ((= i count)) (put-message numbers i))))
        (do ((i 0 (+ i 1)) (sum 0 (+ sum (get-message numbers)))) ((= i count) sum))))

    (define (relay promise)
      (spawn-fiber (lambda () (put (guard (e ((js-error? e) (error-object-message e))) (js-await promise))))))

    ;; A spawned fiber calls JavaScript while this call waits for it.
    (define (across function)
      (spawn-fiber function)
      (get))

    ;; Two fibers that never wait for anything outside.
    (define (busy-until done?)
      (let ((ball (make-channel)))
        (spawn-fiber (lambda () (do () ((get-message ball)))))
        (spawn-fiber (lambda () (do () ((done?) (put-message ball #t)) (put-message ball #f))))))))
