;; test: no-stress max-heap=8M
;; Loops that must run in constant space. Each would fill the heap if it kept a word a turn.
(import (scheme base) (srfi 158) (schwa control) (schwa fibers) (lib check))

(define turns 1000000)
(define tag (make-prompt-tag))
(define p (make-parameter 0))

(define (drive thunk) (call-with-prompt tag thunk (lambda (k n) (drive (lambda () (k (+ n 1)))))))
(define (count) (let loop ((n 0)) (if (= n turns) n (loop (abort-to-prompt tag n)))))
(check (drive count) => turns)
(check (drive (lambda () (reset (parameterize ((p 1)) (guard (e (#f 0)) (count)))))) => turns)
(check (let loop ((n 0)) (if (= n turns) n (call-with-prompt tag (lambda () (abort-to-prompt tag)) (lambda (k) (loop (+ n 1))))))
       => turns)

;; A call/cc calls its receiver in tail position, even if it captures nothing.
(define (leave-if done? k) (when done? (k 'left)) (string))
(define (spin n) (call/cc (lambda (k) (for-each leave-if (list (= n 0)) (list k)) (spin (- n 1)))))
(define (stop n k) (if (> n 0) (stop (- n 1) k) (list (k 'left))))
(define (whirl n) (call/cc (lambda (k) (when (= n 0) (stop 2 k)) (whirl (- n 1)))))
(check (list (spin turns) (whirl (* 5 turns))) => '(left left))

(check (generator-count odd? (make-coroutine-generator (lambda (yield) (do ((i 0 (+ i 1))) ((= i turns)) (yield i)))))
       => (/ turns 2))

;; The branches that lose a choice leave nothing behind, and a wrapper is called in tail position.
(define busy (make-channel))
(define quiet (make-channel))
(spawn-fiber (lambda () (do ((i 0 (+ i 1))) (#f) (put-message busy i) (sleep 0))))
(check (let serve ()
         (perform-operation
          (choice-operation (get-operation quiet)
                            (sleep-operation 1000)
                            (wrap-operation (get-operation busy) (lambda (n) (if (= n 400000) n (serve)))))))
       => 400000)

;; A fiber that nothing can wake is garbage.
(check (do ((i 0 (+ i 1))) ((= i 300000) i) (spawn-fiber (lambda () (get-message (make-channel)))) (sleep 0))
       => 300000)

(check-report)
