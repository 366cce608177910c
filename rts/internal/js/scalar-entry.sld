;; The way in from a JavaScript host to a scalar library, which src/abi/manifest.ts defines. It stands in for
;; `entry`, and leaves out the requests, handles and arrays that are most of a small library's size.
(define-library (schwa internal js scalar-entry)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic)
          (only (schwa internal backtrace) show-backtrace) (only (schwa internal report) show-message)
          (schwa internal js message) (schwa internal js scalars) (schwa internal js calls))
  (export enter-scalar call-scalar begin-scalar-library end-scalar-library)
  (begin
    (define procedures (%vector))

    ;; Whether some parameter takes such values. The compiler drops the code for kinds that never come.
    (define takes-flonums? #f)
    (define takes-strings? #f)

    (define outermost (with-handlers (%list (lambda (raised) (fail-to-host raised))) (current-dynamic)))

    (define (begin-scalar-library) (set-dynamic! outermost))

    (define (end-scalar-library exports flonums? strings?)
      (set! procedures exports)
      (set! takes-flonums? flonums?)
      (set! takes-strings? strings?)
      (send-reply #f))

    (define-inline (begin-call!)
      (%forget-call-site!)
      (set-dynamic! outermost))

    (define-inline (reply value) (if (and (%fixnum? value) (has-usual-room?)) value (send-reply value)))

    (define send-reply
      (%noinline
       (lambda (value)
         (restart! (%message/return) 0 1)
         (put-value! value)
         #f)))

    (define (call-scalar kind number count a b c d)
      (begin-call!)
      (reply (call-quickly (%vector-ref procedures number) count a b c d)))

    (define (enter-scalar)
      (rewind!)
      (if (%fx= (field (%field/kind)) (%message/grow))
          (grow)
          (let ((procedure (%vector-ref procedures (field (%field/subject)))))
            (begin-call!)
            (reply (%call-with-list procedure (take-list! take-value! (field (%field/value-count))))))))

    (define (take-value!)
      (let* ((token? (at-token?)) (word (take-number!)) (is? (lambda (token) (%fx= word token))))
        (cond ((not token?) word)
              ((and takes-flonums? (is? (%token/float))) (take-float!))
              ((and takes-strings? (is? (%token/string))) (take-string!))
              ((or (is? (%token/positive)) (is? (%token/negative))) (take-integer! (is? (%token/negative))))
              ((is? (%token/undefined)) (%unspecified))
              (else (is? (%token/true))))))

    ;; Only a part of an error can be other than a scalar.
    (define put-value!
      (%noinline
       (lambda (x)
         (cond ((%fixnum? x) (put-number! x))
               ((put-scalar! x))
               (else (show-message #f x '()) (put-reported!))))))

    (define put-reported!
      (%noinline
       (lambda ()
         (take-reported! (lambda (bytes count)
                           (put-numbered! (%token/scheme-text) count)
                           (put-words! bytes (words-for-bytes count)))))))

    ;; The last handler of each call. Such a library raises only error objects, and each is its message to the
    ;; host. The winds may run after the message is written, since they can write another only by failing in
    ;; their turn.
    (define fail-to-host
      (%noinline
       (lambda (raised)
         (let ((frames (%frames)))
           (restart! (%message/raise) 0 4)
           (do ((times 2 (%fx- times 1))) ((%fx= times 0)) (show-failure raised) (put-reported!))
           (show-backtrace frames)
           (put-reported!)
           (put-numbered! (%token/array) 0)
           (do ((count-at (%fx- (position) 1))
                (rest (failure-irritants raised) (%cdr rest))
                (count 0 (%fx+ count 1)))
               ((not (%pair? rest)) (set-field! count-at count))
             (put-value! (%car rest)))
           (travel-to! root-dynamic)
           (return-to-host)))))))
