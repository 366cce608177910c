;; Waiting for standard input as for a promise, so that a program's timers and servers go on meanwhile.
(define-library (schwa internal js input)
  (import (schwa primitives) (schwa internal core) (schwa internal io port)
          (only (schwa internal bytevectors) bytevector-append bytevector-copy) (schwa internal js proxies)
          (schwa internal js requests) (schwa internal fibers hooks))
  (export await-input)
  (begin
    ;; Returns once the port's file can be read, or else with #t if other code has left more in its buffer. A
    ;; callback whose caller is waiting for its result cannot await, and so blocks in the read.
    (define (await-input port)
      (and (%fx= (port-fd port) 0)
           (not (innermost-request))
           (let ((ready (request-with-list (%message/input) '())))
             (and (proxy? ready)
                  (or (with-unread-set-aside port (lambda () (await ready))) (await-input port))))))

    (define (has-unread? port) (%fx< (port-index port) (port-limit port)))

    ;; The reader that waits has begun on the unread bytes, so no other may take them. Tells whether more
    ;; came.
    (define (with-unread-set-aside port wait)
      (let ((buffer (port-buffer port)) (index (port-index port)) (limit (port-limit port)))
        (define (hold! bytes start end)
          (set-port-buffer! port bytes)
          (set-port-index! port start)
          (set-port-limit! port end))
        (when (%fx< index limit) (hold! (make-buffer file-buffer-size) 0 0))
        (if outside-read (outside-read wait) (wait))
        (check (port-is? port open-flag) 'read "a port that stays open until its input comes" port)
        (let ((more? (has-unread? port)))
          (cond ((%fx= index limit))
                (more? (let* ((more (bytevector-copy (port-buffer port) (port-index port) (port-limit port)))
                              (joined (bytevector-append (bytevector-copy buffer index limit) more)))
                         (hold! joined 0 (%bytevector-length joined))))
                (else (hold! buffer index limit)))
          more?)))))
