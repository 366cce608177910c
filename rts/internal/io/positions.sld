;; The positions of ports, R6RS libraries 8.2.6. A position counts bytes, but characters in a port on a string.
(define-library (schwa internal io positions)
  (import (schwa primitives) (schwa internal core) (schwa internal ports)
          (only (schwa internal conditions) condition make-i/o-invalid-position-error make-i/o-port-error)
          (only (schwa internal conditions raising) raise-condition)
          (only (schwa internal numbers integer) exact-integer?)
          (schwa internal io port) (schwa internal io sink) (schwa internal io devices)
          (only (schwa internal io source) unread-count) (only (schwa internal io output) raise-failed-write))
  (export port-has-port-position? port-has-set-port-position!? port-position set-port-position!
          position-of move-to! check-position)
  (begin
    (define from-start 0)
    (define from-here 1)

    ;; A port from R7RS's `open-input-string` keeps only a part of its text.
    (define (plain-port-moves? port)
      (if (port-fd port)
          (>= (%fd-seek (port-fd port) 0 from-here) 0)
          (not (port-is? port (%fxor textual-flag input-flag)))))

    (define-syntax define-ability
      (syntax-rules ()
        ((_ name device-procedure)
         (define (name port)
           (check (port? port) 'name "a port" port)
           (if (device-port? port) (and (device-procedure (port-device port)) #t) (plain-port-moves? port))))))

    (define-ability port-has-port-position? device-position)
    (define-ability port-has-set-port-position!? device-seek)

    (define (position-of port)
      (cond ((device-port? port) ((device-position (port-device port)) (unread-elements port)))
            ((port-fd port)
             (+ (%fd-seek (port-fd port) 0 from-here)
                (if (port-is? port input-flag) (- (unread-count port)) (port-index port))))
            ((port-is? port textual-flag) (characters-before port (port-index port)))
            (else (port-index port))))

    (define (characters-before port end)
      (do ((i 0 (%fx+ i 1))
           (count 0 (if (%fx= (%fxand (%bytevector-ref (port-buffer port) i) #xC0) #x80) count (%fx+ count 1))))
          ((%fx= i end) count)))

    (define (invalid-position port position)
      (raise-condition (condition (make-i/o-invalid-position-error position) (make-i/o-port-error port))
                       'set-port-position! "no such position:" (%list position)))

    (define (check-position port position last)
      (check (exact-integer? position) 'set-port-position! "an exact integer" position)
      (unless (<= 0 position last) (invalid-position port position)))

    (define (move-to! port position)
      (cond ((device-port? port)
             ((device-seek (port-device port)) position)
             (discard-unread! port))
            ((port-fd port)
             (check-position port position #x1FFFFFFFFFFFFF)
             (when (port-is? port output-flag)
               (drain! port)
               (raise-failed-write port))
             (when (< (%fd-seek (port-fd port) position from-start) 0) (invalid-position port position))
             (discard-unread! port))
            ((port-is? port input-flag)
             (check-position port position (port-limit port))
             (set-port-index! port position))
            ((port-is? port textual-flag)
             (let ((text (get-output-string port)))
               (check-position port position (%string-length text))
               (set-port-extent! port text)
               (set-port-index! port 0)
               (put-substring! port text 0 position)))
            (else
             (check-position port position (written-end port))
             (set-port-extent! port (written-end port))
             (set-port-index! port position))))

    (define-syntax check-able
      (syntax-rules ()
        ((_ who port able? expected)
         (begin (check (and (port? port) (port-is? port open-flag)) who "an open port" port)
                (check (able? port) who expected port)))))

    (define (port-position port)
      (check-able 'port-position port port-has-port-position? "a port that has a position")
      (position-of port))

    (define (set-port-position! port position)
      (check-able 'set-port-position! port port-has-set-port-position!? "a port whose position can be set")
      (check (or (port-is? port textual-flag) (exact-integer? position))
             'set-port-position! "an exact integer" position)
      (move-to! port position)
      (%unspecified))))
