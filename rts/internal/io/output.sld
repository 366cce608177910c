;; Output to ports, R7RS 6.13.3, but for the printers.
(define-library (schwa internal io output)
  (export current-output-port current-error-port check-textual-output check-binary-output finish-output!
          raise-failed-write
          newline write-char write-string write-u8 write-bytevector flush-output-port)
  (import (schwa primitives) (schwa internal core) (schwa internal control)
          (schwa internal io port) (schwa internal io errno) (schwa internal io sink))
  (begin
    (define current-output-port (make-parameter standard-output))
    (define current-error-port (make-parameter standard-error))

    (define-syntax check-output
      (syntax-rules ()
        ((_ who port kind expected)
         (check-port who port (%fxor output-flag kind) expected))))

    (define-syntax check-textual-output
      (syntax-rules () ((_ who port) (check-output who port textual-flag "an open textual output port"))))

    (define-syntax check-binary-output
      (syntax-rules () ((_ who port) (check-output who port binary-flag "an open binary output port"))))

    (define needs-attention (%fxor (%fxor line-flag prompt-flag) failed-flag))

    ;; Every output operation ends with this.
    (define (finish-output! port)
      (if (port-is-any? port needs-attention) (attend! port) (%unspecified)))

    (define attend!
      (%noinline
       (lambda (port)
         (cond ((device-port? port) (ask-device port 'send))
               ((port-is? port prompt-flag)
                ;; Keep the two standard streams in order, in case they go to the same place.
                (drain! standard-output)
                (drain! port))
               ((and (port-is? port line-flag) (holds-line? port)) (drain! port)))
         (raise-failed-write port))))

    (define (holds-line? port)
      (let scan ((i (%fx- (port-index port) 1)))
        (and (%fx>= i 0)
             (or (%fx= (%bytevector-ref (port-buffer port) i) 10) (scan (%fx- i 1))))))

    (define (raise-failed-write port)
      (when (port-is? port failed-flag)
        (clear-port-flag! port failed-flag)
        (raise-error 'file #f (write-failure-message (port-errno port)) (%list (port-name port)))))

    (define-optional (flush-output-port #((port (current-output-port))))
      (check-output 'flush-output-port port 0 "an open output port")
      (when (device-port? port) (ask-device port 'flush))
      (when (port-fd port)
        (drain! port)
        (raise-failed-write port)))

    ;;; Text

    (define emit-char!
      (%noinline
       (lambda (port char)
         (put-char! port char)
         (finish-output! port))))

    (define-optional (newline #((port (current-output-port))))
      (check-textual-output 'newline port)
      (emit-char! port #\newline))

    (define-optional (write-char char #((port (current-output-port))))
      (check (%char? char) 'write-char "a character" char)
      (check-textual-output 'write-char port)
      (let ((code (%char->fixnum char))
            (index (port-index port)))
        (cond ((and (%fx< code #x80) (%fx< index (port-limit port)) (not (port-is-any? port needs-attention)))
               (%bytevector-set! (port-buffer port) index code)
               (set-port-index! port (%fx+ index 1))
               (%unspecified))
              (else (emit-char! port char)))))

    (define (text-length string)
      (check (%string? string) 'write-string "a string" string)
      (%string-length string))

    (define (emit-substring! string port start end)
      (check-textual-output 'write-string port)
      (put-substring! port string start end)
      (finish-output! port))

    (define write-string
      (case-lambda
        ((string) (write-string string (current-output-port)))
        ((string port) (emit-substring! string port 0 (text-length string)))
        ((string port start) (write-string string port start (text-length string)))
        ((string port start end)
         (check-range 'write-string start end (text-length string))
         (emit-substring! string port start end))))

    ;;; Bytes

    (define-optional (write-u8 byte #((port (current-output-port))))
      (check (and (%fixnum? byte) (%index? byte 256)) 'write-u8 "a byte" byte)
      (check-binary-output 'write-u8 port)
      (put-byte! port byte)
      (finish-output! port))

    (define (data-length bytes)
      (check (%bytevector? bytes) 'write-bytevector "a bytevector" bytes)
      (%bytevector-length bytes))

    (define-optional (write-bytevector bytes
                                       #((port (current-output-port)) (start 0) (end (data-length bytes))))
      (check-range 'write-bytevector start end (data-length bytes))
      (check-binary-output 'write-bytevector port)
      (let next ((start start))
        (let* ((index (port-index port))
               (room (%fx- (port-limit port) index))
               (left (%fx- end start))
               (count (if (%fx< left room) left room)))
          (%bytevector-copy! (port-buffer port) index bytes start count)
          (set-port-index! port (%fx+ index count))
          (when (%fx< count left)
            (make-room! port)
            (next (%fx+ start count)))))
      (finish-output! port))))
