;; The least scheduler that the program needs. Each peer brings its own `wait-in`.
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
