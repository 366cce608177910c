;; test: no-stress
;; Fibers and channels. Nothing here depends on the order in which ready fibers run.
(import (scheme base) (scheme write) (schwa fibers))
(define (show . xs) (for-each (lambda (x) (write x) (display " ")) xs) (newline))

(define (stage in f)
  (let ((out (make-channel)))
    (spawn-fiber (lambda () (let loop () (f (get-message in) out) (loop))))
    out))
(let ((numbers (make-channel)))
  (spawn-fiber (lambda () (let loop ((n 2)) (put-message numbers n) (loop (+ n 1)))))
  (show (let sieve ((in numbers) (count 300))
          (let ((p (get-message in)))
            (if (= count 1) p
                (sieve (stage in (lambda (n out) (unless (zero? (remainder n p)) (put-message out n)))) (- count 1)))))))

(let ((results (make-channel)) (who (make-parameter 'main)))
  (do ((i 0 (+ i 1))) ((= i 20000))
    (parameterize ((who i)) (spawn-fiber (lambda () (put-message results (who))))))
  (show (do ((i 0 (+ i 1)) (sum 0 (+ sum (get-message results)))) ((= i 20000) sum)) (who)))

(let ((order (make-channel)))
  (for-each (lambda (n) (spawn-fiber (lambda () (sleep (/ n 10)) (put-message order n)))) '(3 1 2))
  (let* ((a (get-message order)) (b (get-message order)) (c (get-message order))) (show a b c)))

(define (within seconds channel)
  (perform-operation (choice-operation (get-operation channel) (wrap-operation (sleep-operation seconds) (lambda () 'timeout)))))
(let ((reply (make-channel)))
  (show (within 0.02 reply))
  (spawn-fiber (lambda () (put-message reply (guard (e (#t (list 'caught e))) (sleep 0.01) (raise 'inside)))))
  (show (within 20 reply)))
