;; test: status=70 stderr=/^\S*:8:10: error: deadlock: every fiber is blocked.*\n  at top level, \S*:8:10\nanother fiber is blocked\n  in take, \S*:5:16\nanother fiber is blocked\n  in choose, \S*:6:18\n$/
(import (scheme base) (scheme write) (schwa fibers))
(define a (make-channel))
(define b (make-channel))
(define (take) (get-message b))
(define (choose) (perform-operation (choice-operation (get-operation b))))
(for-each spawn-fiber (list take choose (lambda () (sleep 0.01) (display "slept"))))
(display (get-message a))
