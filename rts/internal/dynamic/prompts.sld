;; Making prompts, leaving them, and entering again what was left. See (schwa internal dynamic environment).
;;
;; The macros here speak of the continuation of the procedure that holds them, which must be %noinline.
(define-library (schwa internal dynamic prompts)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic environment))
  (export frames-that need-segment-end! push-prompt! has-prompt? leave-up-to! reenter! return-from-prompt)
  (begin
    ;; A continuation of one frame, which evaluates the body with the value that it is given.
    (define-syntax frames-that
      (syntax-rules ()
        ((_ (value) body ...)
         ((%noinline
           (lambda ()
             (let ((caller (%frames)))
               (%switch! '())
               (let ((value (give-frames-to caller))) body ...))))))))

    (define give-frames-to (%noinline (lambda (caller) (%throw caller (%frames)))))

    (define-inline (return-from-prompt value)
      (let ((segment segments))
        (leave-segment! segment)
        (%throw (segment-frames segment) value)))

    (define (make-segment-end!) (set-segment-end! (frames-that (value) (return-from-prompt value))))

    ;; Must come before the first prompt is made.
    (define-inline (need-segment-end!) (unless segment-end (make-segment-end!)))

    ;; Puts a prompt around the rest of the procedure.
    (define-syntax push-prompt!
      (syntax-rules ()
        ((_ tag handler)
         (let ((frames (%frames)))
           (enter-segment! (make-segment tag handler frames current segments))
           (%switch! segment-end)))))

    (define-inline (has-prompt? tag)
      (let search ((segment segments))
        (and segment (or (%eq? (segment-tag segment) tag) (search (segment-next segment))))))

    ;; Leaves every wind and every other prompt inside the innermost prompt with the tag, whose segment is then
    ;; `segments`. Gives copies of the segments that it passed, chained from the outermost in, or #f.
    (define-inline (leave-up-to! tag)
      (and (or (dynamic-wind-of current) (not (%eq? (segment-tag segments) tag)))
           (leave-slowly! tag #f)))

    ;; It looks afresh at each step, since an after thunk may itself be captured and resumed elsewhere.
    (define (leave-slowly! tag passed)
      (let ((segment segments) (wind (dynamic-wind-of current)))
        (cond ((not segment) (%fail #f "an after thunk was resumed outside the prompt that it was leaving for"))
              (wind (leave-wind! wind) (leave-slowly! tag passed))
              ((%eq? (segment-tag segment) tag) passed)
              (else (leave-segment! segment) (leave-slowly! tag (copy-segment segment passed))))))

    ;; Undoes `leave-up-to!`, given its result and the environment that it started from.
    ;; Needs: a prompt has just been entered.
    (define-inline (reenter! passed environment)
      (when (or passed (dynamic-wind-of environment)) (reenter-slowly! passed environment))
      (set-current! environment))

    (define (reenter-slowly! passed environment)
      (rewind! #f (dynamic-wind-of (if passed (segment-outside passed) environment)))
      (when passed
        (enter-segment! (copy-segment passed segments))
        (reenter-slowly! (segment-next passed) environment)))))
