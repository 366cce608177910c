;; test: stderr=/^\S*:3:25: error: car: expected a pair, got \(\)\n  in first, \S*:3:25\n  in work, \S*:5:42\n  in work, \S*:5:3\n  in lambda, \S*:7:59\n  in a fiber, which has ended\n$/
(import (scheme base) (scheme write) (schwa fibers))
(define (first x) (list (car x)))
(define (work items)
  (dynamic-wind list (lambda () (display (first items))) (lambda () (display "left "))))
(guard (e (#t (display "not for the spawner")))
  (for-each (lambda (items) (spawn-fiber (lambda () (list (work items))))) '(() (1)))
  (sleep 0))
(display "done")
