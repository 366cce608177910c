;; Fibers that wait for input. The first argument names the scene.
(import (scheme base) (scheme file) (scheme process-context) (scheme read) (scheme write) (schwa fibers) (srfi 18))

(define (say . items) (for-each write items) (flush-output-port))

(define results (make-channel))
(define (in-fiber thunk) (spawn-fiber (lambda () (put-message results (guard (e (#t 'failed)) (thunk))))))
(define (collect count) (do ((i 0 (+ i 1))) ((= i count)) (say (get-message results))))

;; The test sends the rest of the input only when it sees this, so no reader may keep it from being said.
(define (ask-for-more) (sleep 0.02) (say 'more))

(case (string->symbol (cadr (command-line)))
  ((lines) (in-fiber read-line) (in-fiber read-line) (ask-for-more) (say (char-ready?)) (collect 2))
  ((busy) (spawn-fiber (lambda () (ask-for-more) (do () (#f) (sleep 0)))) (in-fiber read-line) (collect 1))
  ((abandoned) (in-fiber read-line) (ask-for-more))
  ((datum) (in-fiber read)
           (sleep 0.02)
           (say (read (open-input-string "#0=(other . #1=(1))")))
           (ask-for-more)
           (collect 1))
  ((closed) (in-fiber read-line) (sleep 0.02) (close-port (current-input-port)) (collect 1))
  ((terminated) (let ((reader (thread-start! (make-thread read-line))))
                  (sleep 0.02)
                  (thread-terminate! reader)
                  (in-fiber read-line)
                  (ask-for-more)
                  (collect 1)))
  ((two-ports) (in-fiber read-line)
               (in-fiber (lambda () (read-line (open-input-file (list-ref (command-line) 2)))))
               (ask-for-more)
               (collect 1))
  ((asleep) (sleep 1)))
