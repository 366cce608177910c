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
      (frames coroutine-frames set-coroutine-frames!) ; first, for `%transfer!`
      (inside coroutine-inside set-coroutine-inside!)
      (passed coroutine-passed set-coroutine-passed!))

    (define (make-coroutine-generator procedure)
      (define tag (make-coroutine-tag))
      (define coroutine (make-coroutine '() segment-root #f))
      (define yield
        (%noinline
         (lambda (item)
           (unless (has-prompt? tag) (%fail 'yield "called while its generator is not running"))
           (let* ((inside current) (passed (leave-up-to! tag)) (segment segments))
             (set-coroutine-inside! coroutine inside)
             (set-coroutine-passed! coroutine passed)
             (set-coroutine-frames! coroutine (%frames-to-come))
             (leave-segment! segment)
             (%transfer! coroutine (segment-frames segment) item)))))
      (define start
        (%noinline
         (lambda ()
           (push-prompt! tag #f)
           (procedure yield)
           (set-coroutine-frames! coroutine #f)
           (%eof))))
      (define generator
        (%noinline
         (lambda ()
           (let ((frames (coroutine-frames coroutine))
                 (inside (coroutine-inside coroutine))
                 (passed (coroutine-passed coroutine)))
             (cond ((not frames) (%eof))
                   ((null? frames) (start))
                   ((or passed (dynamic-wind-of inside))
                    (push-prompt! tag #f)
                    (reenter! passed inside)
                    (%throw frames (%unspecified)))
                   ;; With no thunk to call, nothing can need the caller's frames before they are there.
                   (else (let ((segment (make-segment tag #f (%frames-to-come) current segments)))
                           (set-segments! segment)
                           (set-current! inside)
                           (%transfer! segment frames (%unspecified)))))))))
      (check-procedure 'make-coroutine-generator procedure)
      (need-segment-end!)
      generator)

    (define (make-for-each-generator for-each collection)
      (check-procedure 'make-for-each-generator for-each)
      (make-coroutine-generator (lambda (yield) (for-each yield collection))))))
