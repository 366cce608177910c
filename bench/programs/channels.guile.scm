;; The least scheduler that the program needs, on Guile's prompts. The top level runs the others while it waits.
(define (make-queue) (cons (list) (list)))
(define (empty? queue) (null? (car queue)))

(define (enqueue! queue item)
  (let ((last (list item)))
    (if (empty? queue) (set-car! queue last) (set-cdr! (cdr queue) last))
    (set-cdr! queue last)))

(define (dequeue! queue)
  (let ((first (car queue)))
    (set-car! queue (cdr first))
    (car first)))

(define ready (make-queue))
(define (spawn-fiber thunk) (enqueue! ready thunk))
(define (make-channel) (cons (make-queue) (make-queue)))

(define (meet partners queue message)
  (if (empty? partners)
      (wait-in queue message)
      (let ((partner (dequeue! partners)))
        (enqueue! ready (lambda () ((car partner) message)))
        (cdr partner))))

(define (put-message channel message) (meet (car channel) (cdr channel) message))
(define (get-message channel) (meet (cdr channel) (car channel) #f))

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
