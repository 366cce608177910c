;; test: no-stress max-heap=250M
;; A million fibers can wait at once.
(import (scheme base) (scheme write) (schwa fibers))

(define count 1000000)
(define requests (make-channel))
(define answers (make-channel))

(do ((i 0 (+ i 1))) ((= i count))
  (spawn-fiber (lambda () (put-message answers (+ i (get-message requests))))))
(sleep 0)

(write (do ((i 0 (+ i 1)) (sum 0 (begin (put-message requests 1) (+ sum (get-message answers))))) ((= i count) sum)))
(newline)
