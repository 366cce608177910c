;; The way in from a JavaScript host. The compiler adds these exports to a module that needs them.
;;
;; A call from the host has a continuation of its own, which ends in `reply`. An entry returns the result of
;; the call if that is a fixnum, and otherwise leaves a message.
(define-library (schwa internal js entry)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal exceptions)
          (schwa internal embedding) (schwa internal js message) (schwa internal js calls)
          (schwa internal js handles) (schwa internal js proxies) (schwa internal js put)
          (schwa internal js take) (schwa internal js requests) (schwa internal js errors)
          (schwa internal js describe) (schwa internal js input) (schwa internal fibers hooks))
  (export enter enter-call enter-return begin-library end-library begin-javascript end-program)
  (begin
    ;; `kind` is that of the call.
    (define-inline (reply kind value)
      (if (and (%fixnum? value) (nothing-to-tell?)) value (send-reply kind value)))

    (define send-reply (%noinline (lambda (kind value) (put-message! (%message/return) kind value) #f)))

    ;; Where a call starts when no Scheme code is waiting beneath it.
    (define outermost
      (with-handlers (%list (lambda (raised) (fail-to-host raised root-dynamic))) (current-dynamic)))

    (define (begin-library)
      (set-dynamic! outermost)
      (print-foreign-with! preview))

    ;; It comes before the top level of any module that uses (schwa js).
    (define (begin-javascript)
      (note-javascript!)
      (print-foreign-with! preview)
      (wait-for-input-with! await-input))

    (define (end-library . names-and-values) (send-reply (%message/call) (apply vector names-and-values)))
    (define (end-program) (send-reply (%message/call) (%unspecified)))

    (define-inline (begin-call!)
      (%forget-call-site!)
      (when fiber-begin-call (fiber-begin-call)))

    (define-inline (return-to! pause)
      (set-dynamic! (pause-dynamic pause))
      (when fiber-save ((pause-fibers pause))))

    (define (enter)
      (open-message!)
      (let* ((kind (field (%field/kind))) (is? (lambda (other) (%fx= kind other))))
        (cond ((is? (%message/return)) (resume (pop-request!) (take-value!)))
              ((or (is? (%message/call)) (is? (%message/callback)) (is? (%message/describe)))
               (begin-call!)
               (cond ((innermost-request) => call-back)
                     (else (set-dynamic! outermost) (answer-call))))
              ((is? (%message/throw)) (resume-failing (pop-request!)))
              ((is? (%message/grow)) (grow))
              ((is? (%message/collect)) (restart! (%message/return) 0 0) (%collect) (end-program))
              (else (let* ((number (field (%field/subject))) (pause (held number)))
                      (release! number)
                      (if (is? (%message/fulfill)) (resume pause (take-value!)) (resume-failing pause)))))))

    ;; The two short cuts, whose operands are fixnums.
    (define (enter-call kind number count a b c d)
      (begin-call!)
      (set-dynamic! outermost)
      (reply kind (call-quickly (held number) count a b c d)))

    (define (enter-return value) (resume (pop-request!) value))

    (define answer-call
      (%noinline
       (lambda ()
         (let* ((kind (field (%field/kind)))
                (procedure (if (%fx= kind (%message/describe)) describe (held (field (%field/subject)))))
                (count (field (%field/value-count))))
           (reply kind
                  (cond ((%fx= count 1) (procedure (take-value!)))
                        ((%fx= count 2) (let* ((a (take-value!)) (b (take-value!))) (procedure a b)))
                        (else (%call-with-list procedure (take-list! take-value! count)))))))))

    ;; The answer is taken once the pause's handlers are in force, since that may run out of memory.
    (define-syntax resume
      (syntax-rules ()
        ((_ which take-answer)
         (let ((pause which))
           (return-to! pause)
           (let ((answer take-answer))
             (if (pause-jump pause) (jump-or-raise pause answer) (%throw (pause-frames pause) answer)))))))

    (define (resume-failing pause)
      (return-to! pause)
      (jump-or-raise pause (take-failure!)))

    ;; A jump out of a callback overrides the answer, which has been read so that its proxies can be dropped.
    (define jump-or-raise
      (%noinline
       (lambda (pause raised)
         (when (pause-jump pause) ((pause-jump pause)))
         (%switch! (pause-frames pause))
         (raise raised))))

    ;; A call during a request sees the parameters of the code that made the request, and not its handlers,
    ;; since JavaScript's lie between. A wind stands for the JavaScript frames.
    (define call-back
      (%noinline
       (lambda (pause)
         (define entered? #f)
         (set-dynamic! (pause-dynamic pause))
         (dynamic-wind
          (lambda ()
            (when entered? (%fail 'js "cannot jump back into a callback once its JavaScript caller is gone"))
            (set! entered? #t))
          (lambda ()
            (define (fail raised) (fail-to-host raised base))
            (define base (with-handlers (%list fail) (current-dynamic)))
            (set-dynamic! base)
            (%throw '() (answer-call)))
          ;; A callback that has awaited has no JavaScript frames beneath it any more.
          (lambda () (when (%eq? (innermost-request) pause) (leave-callback pause)))))))

    ;; Returns once an exception has cleared the JavaScript frames away, or they have caught it and returned.
    (define leave-callback
      (%noinline
       (lambda (pause)
         (let ((frames (%frames)))
           (set-pause-jump! pause (lambda () (%throw frames #f)))
           (put-list! (%message/escape) '())
           (return-to-host)))))))
