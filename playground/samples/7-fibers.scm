;; Prompts and fibers
;;
;; A prompt turns a walk over a tree into a stream of its leaves.
;; Fibers then work on them at once, and report over a channel.
(import (scheme base) (scheme write) (schwa control) (schwa fibers))

(define (leaves tree)
  (reset (let walk ((tree tree))
           (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
                 ((number? tree) (shift rest (cons tree rest)))))
         '()))

(define done (make-channel))

;; Each fiber sleeps for as long as its number says.
(let next ((stream (leaves '((3 1) (40 (2)) 4))))
  (when (pair? stream)
    (spawn-fiber (lambda ()
                   (sleep (/ (car stream) 10))
                   (put-message done (car stream))))
    (next ((cdr stream) #f))))

;; Takes what comes, until the time is up.
(define time-up (sleep-operation 1))

(let collect ()
  (perform-operation
   (choice-operation
    (wrap-operation (get-operation done)
                    (lambda (n) (display n) (newline) (collect)))
    (wrap-operation time-up
                    (lambda () (display "no more in time\n"))))))
