;; The way in from a JavaScript host. The compiler adds these exports to a module that needs them.
;;
;; A call from the host has a continuation of its own, which ends in `reply`.
(define-library (schwa internal js entry)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal exceptions)
          (schwa internal js message) (schwa internal js handles) (schwa internal js put)
          (schwa internal js take) (schwa internal js requests) (schwa internal js errors)
          (schwa internal fibers hooks))
  (export enter begin-library end-library end-program)
  (begin
    (define-inline (reply value) (put-message! (%message/return) 0 value))

    ;; Where a call starts when no Scheme code is waiting beneath it.
    (define outermost
      (with-handlers (%list (lambda (raised) (fail-to-host raised root-dynamic))) (current-dynamic)))

    (define (begin-library) (set-dynamic! outermost))
    (define (end-library . names-and-values) (reply (apply vector names-and-values)))
    (define (end-program) (reply (%unspecified)))

    (define (enter)
      (open-message!)
      (let* ((kind (field (%field/kind))) (is? (lambda (other) (%fx= kind other))))
        (cond ((is? (%message/call))
               (%forget-call-site!)
               (when fiber-begin-call (fiber-begin-call))
               (cond ((innermost-request) => call-back)
                     (else (set-dynamic! outermost) (reply (call-with-message)))))
              ((is? (%message/return)) (resume (pop-request!) #t))
              ((is? (%message/throw)) (resume (pop-request!) #f))
              ((is? (%message/grow)) (grow (field (%field/subject))))
              ((is? (%message/collect)) (restart! (%message/return) 0 0) (%collect) (reply (%unspecified)))
              (else (let* ((number (field (%field/subject))) (pause (held number)))
                      (release! number)
                      (resume pause (is? (%message/fulfill))))))))

    ;; It must not sweep: the message that the host has ready may bring a dead proxy back.
    (define (grow size)
      (restart! (%message/return) 0 0)
      (try-to-grow! size))

    (define-inline (call-with-message)
      (let ((procedure (held (field (%field/subject)))) (count (field (%field/value-count))))
        (cond ((%fx= count 0) (procedure))
              ((%fx= count 1) (procedure (take-value!)))
              ((%fx= count 2) (let* ((a (take-value!)) (b (take-value!))) (procedure a b)))
              (else (%call-with-list procedure (take-list! count))))))

    (define (take-list! count)
      (if (%fx= count 0) '() (let ((first (take-value!))) (%cons first (take-list! (%fx- count 1))))))

    (define-inline (resume pause succeeded?)
      (set-dynamic! (pause-dynamic pause))
      (when fiber-save ((pause-fibers pause)))
      (if (and succeeded? (not (pause-jump pause)))
          (%throw (pause-frames pause) (take-value!))
          (resume-abruptly pause succeeded?)))

    ;; The answer is read even if a jump overrides it, so that its proxies are made and can be dropped.
    (define resume-abruptly
      (%noinline
       (lambda (pause succeeded?)
         (let ((answer (if succeeded? (take-value!) (take-failure!))))
           (when (pause-jump pause) ((pause-jump pause)))
           (%switch! (pause-frames pause))
           (raise answer)))))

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
            (reply (call-with-message))
            (return-to-host))
          ;; A callback that has awaited has no JavaScript frames beneath it any more.
          (lambda () (when (%eq? (innermost-request) pause) (leave-callback pause)))))))

    ;; Returns once an exception has cleared the JavaScript frames away, or they have caught it and returned.
    (define leave-callback
      (%noinline
       (lambda (pause)
         (let ((frames (%frames)))
           (set-pause-jump! pause (lambda () (%throw frames #f)))
           (put-message! (%message/escape) 0)
           (return-to-host)))))))
