;; Coroutine generators on Guile's prompts.
(define (make-coroutine-generator procedure)
  (define tag (make-prompt-tag))
  (define (resume)
    (procedure (lambda (item) (abort-to-prompt tag item) #f))
    (set! resume #f)
    (eof-object))
  (lambda () (if resume (call-with-prompt tag resume (lambda (k item) (set! resume k) item)) (eof-object))))
