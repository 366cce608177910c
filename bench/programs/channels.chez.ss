;; Waiting on Chez's one-shot continuations. A fiber that ends returns into the loop of some earlier wait.
(define (wait-in queue message)
  (call/1cc (lambda (k)
              (enqueue! queue (cons k message))
              (let next () ((dequeue! ready)) (next)))))
