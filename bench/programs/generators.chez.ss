;; Coroutine generators on Chez's one-shot continuations.
(define (make-coroutine-generator procedure)
  (define return #f)
  (define (yield item) (call/1cc (lambda (k) (set! resume k) (return item))))
  (define (resume ignored)
    (procedure yield)
    (set! resume #f)
    (return (eof-object)))
  (lambda () (if resume (call/1cc (lambda (k) (set! return k) (resume #f))) (eof-object))))
