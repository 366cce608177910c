;; Where the ports and (schwa js) hand over to the scheduler. Each hook is #f until the scheduler assigns it, so
;; in a program without fibers it is a constant, and the compiler drops the code that it guards.
(define-library (schwa internal fibers hooks)
  (import (schwa primitives) (schwa internal core))
  (export fiber-receive set-fiber-receive! outside-read set-outside-read!
          fiber-begin-call fiber-save fiber-await set-host-hooks!)
  (begin
    ;; (fiber-receive port receive!) calls (receive! port) once that won't block, and lets other fibers run first.
    (define fiber-receive #f)
    (define (set-fiber-receive! procedure) (set! fiber-receive procedure))

    ;; The reader assigns its `call-outside-read` to this one, so that fibers alone don't bring in the reader.
    (define outside-read #f)
    (define (set-outside-read! procedure) (set! outside-read procedure))

    ;; (fiber-begin-call) tells of a new call from the host. (fiber-save) gives a thunk that goes back to the
    ;; present one. (fiber-await promise) takes the place of `await`.
    (define fiber-begin-call #f)
    (define fiber-save #f)
    (define fiber-await #f)

    (define (set-host-hooks! begin-call save await)
      (set! fiber-begin-call begin-call)
      (set! fiber-save save)
      (set! fiber-await await))))
