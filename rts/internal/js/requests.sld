;; How Scheme stops for the host. The continuation moves to the heap and the module returns, so that
;; JavaScript may call back, collect or wait with no wasm frame in the way.
(define-library (schwa internal js requests)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal js handles)
          (schwa internal js message) (schwa internal js put) (schwa internal fibers hooks))
  (export ask request request-with-list await await-in-call return-to-host innermost-request pop-request!
          pause-frames pause-dynamic pause-fibers pause-jump set-pause-jump!)
  (begin
    (define-record-type pause
      (make-pause frames dynamic fibers outer jump)
      #f
      (frames pause-frames)
      (dynamic pause-dynamic)
      (fibers pause-fibers)                 ; what `fiber-save` gave, in a program that has fibers
      (outer pause-outer)                   ; the request that was under way before this one, or #f
      (jump pause-jump set-pause-jump!))    ; #f, or a thunk that goes on with a jump out of a callback

    (define innermost #f)

    (define-inline (innermost-request) innermost)

    (define-inline (pop-request!)
      (let ((pause innermost))
        (set! innermost (pause-outer pause))
        pause))

    (define-inline (return-to-host) (%throw '() #f))

    ;; Returns the host's answer to the message that has just been written.
    (define ask
      (%noinline
       (lambda ()
         (let ((frames (%frames)))
           (set! innermost (make-pause frames (current-dynamic) (and fiber-save (fiber-save)) innermost #f))
           (return-to-host)))))

    (define-syntax request
      (syntax-rules ()
        ((_ kind operand ...) (begin (put-message! kind 0 operand ...) (ask)))))

    (define (request-with-list kind operands)
      (put-list! kind operands)
      (ask))

    (define-inline (await promise) (if fiber-await (fiber-await promise) (await-in-call promise)))

    (define await-in-call
      (%noinline
       (lambda (promise)
         (let ((frames (%frames)))
           (put-message! (%message/await) 0 promise)
           (set-field! (%field/subject)
                       (hold! (make-pause frames (current-dynamic) (and fiber-save (fiber-save)) #f #f)))
           ;; Only the pause may keep the call's parameters alive.
           (set-dynamic! root-dynamic)
           (return-to-host)))))))
