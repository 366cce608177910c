;; How Scheme stops for the host. The continuation moves to the heap and the module returns, so that
;; JavaScript may call back, collect or wait with no wasm frame in the way.
(define-library (schwa internal js requests)
  (import (schwa primitives) (schwa internal core) (schwa internal dynamic) (schwa internal js handles)
          (schwa internal js message) (schwa internal js put) (only (schwa internal js calls) return-to-host)
          (schwa internal js proxies) (schwa internal js copies) (schwa internal fibers hooks))
  (export ask pause-for-answer request request-with-list imported-value await refresh! refreshing
          innermost-request pop-request! await-in-call pause-frames pause-dynamic pause-fibers pause-jump set-pause-jump!)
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

    ;; Returns the host's answer to the message that has just been written.
    (define-inline (ask) (if (and uses-javascript? (has-lent-bytes?)) (ask-and-refresh) (pause-for-answer)))

    (define pause-for-answer
      (%noinline
       (lambda ()
         (let ((pause (make-pause (%frames-to-come) (current-dynamic) (and fiber-save (fiber-save)) innermost #f)))
           (set! innermost pause)
           (%transfer! pause '() #f)))))

    (define-syntax request
      (syntax-rules ()
        ((_ kind operand ...) (begin (put-message! kind 0 operand ...) (ask)))))

    (define request-with-list
      (%noinline
       (lambda (kind operands)
         (put-list! kind operands)
         (ask))))

    ;; What each name of a `(js "specifier" name ...)` is defined as.
    (define (imported-value index name) (request-with-list (%message/import) (%list index name)))

    ;;; The typed arrays that JavaScript may have filled

    ;; A promise may stand for filling them later, so the answer remembers them for `js-await`.
    (define ask-and-refresh
      (%noinline
       (lambda ()
         (let* ((lent (take-lent-bytes!)) (answer (refreshing lent pause-for-answer)))
           (when (proxy? answer) (set-proxy-note! answer lent))
           answer))))

    ;; Calls a thunk, and then refreshes each copy in a list of weak boxes, unless Scheme has written to it.
    (define (refreshing lent thunk)
      (dynamic-wind (lambda () #f)
                    thunk
                    (lambda ()
                      (do ((lent lent (%cdr lent))) ((null? lent))
                        (let ((copy (%weak-box-ref (%car lent))))
                          (when (and copy (original-of copy #f)) (refresh! copy #f)))))))

    ;; Fetches the element of an index again, or all of them for #f.
    (define (refresh! copy index)
      (refresh-with! copy index
                     (lambda (original start end)
                       (request-with-list (%message/bytes) (%list original start end)))))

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
