;; Delimited continuations, with the names and meanings that Guile gives them. docs/control.md is the manual.
(define-library (schwa control)
  (import (schwa primitives) (schwa internal core) (only (schwa internal dynamic) continuation-lambda)
          (schwa internal dynamic environment) (schwa internal dynamic prompts))
  (export make-prompt-tag default-prompt-tag call-with-prompt abort-to-prompt reset shift
          call/ec (rename call/ec call-with-escape-continuation) let/ec)
  (begin
    ;;; Prompts

    ;; Any object can be a tag. These are the kind that prints with a name.
    (define tag-type (%make-record-type 'prompt-tag '(name) 1))

    (define-optional (make-prompt-tag #((name 'prompt))) (%record tag-type name))

    (define default-tag (make-prompt-tag 'default))
    (define (default-prompt-tag) default-tag)

    (define call-with-prompt
      (%noinline
       (lambda (tag thunk handler)
         (check-procedure 'call-with-prompt thunk handler)
         (need-segment-end!)
         (push-prompt! tag handler)
         (thunk))))

    ;; Evaluates `call` in the continuation of the prompt, with its handler and the continuation inside it.
    (define-syntax abort
      (syntax-rules ()
        ((_ tag (handler continuation) call)
         (begin
           (unless (has-prompt? tag) (%fail 'abort-to-prompt "there is no prompt with the tag" tag))
           (allow-second-returns!)
           (let* ((frames (%frames))
                  (inside current)
                  (passed (leave-up-to! tag))
                  (segment segments)
                  (handler (segment-handler segment))
                  (continuation (continuation-lambda (value) (compose frames inside passed value))))
             (leave-segment! segment)
             (%switch! (segment-frames segment))
             call)))))

    (define abort-to-prompt
      (%noinline
       (case-lambda
         ((tag) (abort tag (handler k) (handler k)))
         ((tag a) (abort tag (handler k) (handler k a)))
         ((tag a b) (abort tag (handler k) (handler k a b)))
         ((tag . items) (abort tag (handler k) (%call-with-list handler (%cons k items)))))))

    ;; Puts a captured continuation on top of the caller's, and gives it a value. The caller's goes into a
    ;; segment whose tag no program has, unless it is empty, which is what keeps a loop in constant space.
    (define compose
      (%noinline
       (lambda (frames inside passed value)
         (%keep-tail-calls)
         (let ((caller (%frames)))
           (unless (and (%eq? caller segment-end) (%eq? current segment-root))
             (enter-segment! (make-segment segment-root #f caller current segments)))
           (reenter! passed inside)
           (%throw frames value)))))

    ;;; shift and reset

    (define (call-with-reset thunk) (call-with-prompt default-tag thunk (lambda (k receiver) (receiver k))))

    (define (call-with-shift receiver)
      (unless (has-prompt? default-tag) (%fail 'shift "there is no reset, or other prompt with the tag" default-tag))
      (abort-to-prompt
       default-tag
       (lambda (k)
         (call-with-reset
          (lambda () (receiver (continuation-lambda (value) (call-with-reset (lambda () (k value))))))))))

    (define-syntax reset
      (syntax-rules ()
        ((_ body more ...) (call-with-reset (lambda () body more ...)))))

    (define-syntax shift
      (syntax-rules ()
        ((_ k:id body more ...) (call-with-shift (lambda (k:id) body more ...)))))

    ;;; Escapes

    ;; The tag of the prompt is a box that nothing else has.
    (define call/ec
      (%noinline
       (lambda (receiver)
         (check-procedure 'call/ec receiver)
         (need-segment-end!)
         (let ((tag (%box #f)))
           (push-prompt! tag #f)
           (receiver (continuation-lambda (value) (escape tag value)))))))

    (define (escape tag value)
      (unless (has-prompt? tag) (%fail 'call/ec "an escape was called from outside the body that it leaves"))
      (leave-up-to! tag)
      (return-from-prompt value))

    (define-syntax let/ec
      (syntax-rules ()
        ((_ k:id body more ...) (call/ec (lambda (k:id) body more ...)))))))
