;; SRFI 158: the generators that run a procedure, and suspend it at each item. It runs inside a prompt, so it
;; sees the parameters and handlers of whoever asks for the next item.
(define-library (schwa internal generators coroutines)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic environment)
          (only (schwa internal dynamic segments) make-coroutine-tag) (schwa internal dynamic prompts))
  (export make-coroutine-generator make-for-each-generator)
  (begin
    ;; Where a coroutine left off. `frames` is () before it starts, and #f once it has ended.
    (define-record-type coroutine
      (make-coroutine frames inside passed)
      #f
      (frames coroutine-frames set-coroutine-frames!)
      (inside coroutine-inside set-coroutine-inside!)
      (passed coroutine-passed set-coroutine-passed!))

    (define (make-coroutine-generator procedure)
      (define tag (make-coroutine-tag))
      (define coroutine (make-coroutine '() segment-root #f))
      (define yield
        (%noinline
         (lambda (item)
           (unless (has-prompt? tag) (%fail 'yield "called while its generator is not running"))
           (let* ((frames (%frames)) (inside current) (passed (leave-up-to! tag)))
             (set-coroutine-frames! coroutine frames)
             (set-coroutine-inside! coroutine inside)
             (set-coroutine-passed! coroutine passed)
             (return-from-prompt item)))))
      (define generator
        (%noinline
         (lambda ()
           (let ((frames (coroutine-frames coroutine)))
             (cond ((not frames) (%eof))
                   (else
                    (push-prompt! tag #f)
                    (cond ((null? frames)
                           (procedure yield)
                           (set-coroutine-frames! coroutine #f)
                           (%eof))
                          (else
                           (reenter! (coroutine-passed coroutine) (coroutine-inside coroutine))
                           (%throw frames (%unspecified))))))))))
      (check-procedure 'make-coroutine-generator procedure)
      (need-segment-end!)
      generator)

    (define (make-for-each-generator for-each collection)
      (check-procedure 'make-for-each-generator for-each)
      (make-coroutine-generator (lambda (yield) (for-each yield collection))))))
