;; Waiting on Guile's prompts. The top level runs the other fibers while it waits.
(define tag (make-prompt-tag))
(define in-fiber? #f)

(define (wait-in queue message)
  (if in-fiber?
      (abort-to-prompt tag queue message)
      (let ((answer #f))
        (enqueue! queue (cons (lambda (value) (set! answer (list value))) message))
        (set! in-fiber? #t)
        (do () (answer (set! in-fiber? #f) (car answer))
          (call-with-prompt tag (dequeue! ready) (lambda (k queue message) (enqueue! queue (cons k message))))))))
