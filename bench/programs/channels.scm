;; Fibers and channels: a sieve that is a pipeline of filters, and jobs that fan out to workers and back in.
(import (scheme base) (scheme read) (scheme write) (schwa fibers))

(define (mix sum x) (modulo (+ (* sum 31) x) 1000003))

;; A channel that a new fiber feeds.
(define (source feed)
  (let ((out (make-channel)))
    (spawn-fiber (lambda () (feed out)))
    out))

(define (numbers-from n)
  (source (lambda (out) (let loop ((n n)) (put-message out n) (loop (+ n 1))))))

(define (without-multiples prime in)
  (source (lambda (out)
            (let loop ()
              (let ((n (get-message in)))
                (unless (= (remainder n prime) 0) (put-message out n))
                (loop))))))

(define (nth-prime count)
  (let sieve ((in (numbers-from 2)) (count count))
    (let ((prime (get-message in)))
      (if (= count 1) prime (sieve (without-multiples prime in) (- count 1))))))

(define (sum-of-jobs count workers)
  (let ((jobs (source (lambda (out) (do ((i 0 (+ i 1))) ((= i count)) (put-message out i)))))
        (results (make-channel)))
    (do ((i 0 (+ i 1))) ((= i workers))
      (spawn-fiber (lambda () (let loop () (put-message results (mix (get-message jobs) 1)) (loop)))))
    (do ((i 0 (+ i 1)) (sum 0 (modulo (+ sum (get-message results)) 1000003))) ((= i count) sum))))

(define (main rounds)
  (do ((k 0 (+ k 1))
       (primes 0 (mix primes (nth-prime (+ 300 k))))
       (sums 0 (mix sums (sum-of-jobs 20000 (+ k 1)))))
      ((= k rounds) (for-each (lambda (n) (display n) (newline)) (list primes sums)))))

(main (read))
