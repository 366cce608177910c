;; What is printed when a fiber fails, and when every fiber is blocked for good.
(define-library (schwa internal fibers reports)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal exceptions)
          (schwa internal backtrace) (schwa internal report) (schwa internal io sink)
          (schwa internal fibers ready))
  (export remember-fiber! report-failure raise-deadlock)
  (begin
    ;; Prints what an uncaught error would, for the continuation of its caller, and returns.
    (define report-failure
      (%noinline
       (lambda (raised)
         (let ((frames (%frames)))
           (call-with-report-parts raised (lambda (who message irritants) (show-report frames who message irritants)))
           (say "  in a fiber, which has ended\n")
           (send! standard-error)))))

    ;; Nothing lists all the fibers, since one that can never be woken is garbage. These weak boxes hold a few, each
    ;; until it ends, so that a deadlock can show more than the top level.
    (define witnesses (%vector #f #f #f #f #f #f #f #f))
    (define next-witness 0)

    (define (witness index)
      (let* ((box (%vector-ref witnesses index)) (fiber (and box (%weak-box-ref box))))
        (and fiber (not (fiber-ended? fiber)) fiber)))

    (define (remember-fiber! fiber)
      (unless (witness next-witness) (%vector-set! witnesses next-witness (%make-weak-box fiber)))
      (set! next-witness (%fxmodulo (%fx+ next-witness 1) (%vector-length witnesses))))

    (define (show-blocked fiber)
      (set-dynamic! (fiber-dynamic fiber))
      (%set-call-site! (fiber-site fiber))
      (say "another fiber is blocked\n")
      (show-backtrace (fiber-frames fiber))
      (send! standard-error))

    (define deadlock "deadlock: every fiber is blocked, and nothing is left that could wake one")

    ;; Needs: the continuation is that of a root, which is blocked, as are `count` other fibers.
    (define raise-deadlock
      (%noinline
       (lambda (count)
         (unless (null? (current-handlers)) (raise-error #f #f deadlock '()))
         (show-report (%frames) #f deadlock '())
         (let next ((index 0) (left count))
           (cond ((%fx< index (%vector-length witnesses))
                  (let ((fiber (witness index)))
                    (when fiber (show-blocked fiber))
                    (next (%fx+ index 1) (if fiber (%fx- left 1) left))))
                 ((%fx> left 0)
                  (say "and ")
                  (put-fixnum! standard-error left)
                  (say " more\n"))))
         (exit-after-error))))))
