;; Where the ports and (schwa js) hand over to the scheduler. Each hook is #f until the scheduler assigns it, so
;; in a program without fibers it is a constant, and the compiler drops the code that it guards.
(define-library (schwa internal fibers hooks)
  (import (schwa primitives) (schwa internal core))
  (export fiber-receive set-fiber-receive!)
  (begin
    ;; (fiber-receive port receive!) calls (receive! port) once that won't block, and lets other fibers run first.
    (define fiber-receive #f)
    (define (set-fiber-receive! procedure) (set! fiber-receive procedure))))
