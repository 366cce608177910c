;; The ports of (scheme base), R7RS 6.13.1: their kinds, closing them, and those on strings and bytevectors.
(define-library (schwa internal ports)
  (export port? input-port? output-port? textual-port? binary-port? input-port-open? output-port-open?
          close-port close-input-port close-output-port call-with-port
          open-input-string open-output-string get-output-string
          open-input-bytevector open-output-bytevector get-output-bytevector
          current-input-port current-output-port current-error-port
          read-char peek-char read-line read-string char-ready?
          read-u8 peek-u8 read-bytevector read-bytevector! u8-ready?
          newline write-char write-string write-u8 write-bytevector flush-output-port written-end)
  (import (schwa primitives) (schwa internal core)
          (only (schwa internal bytevectors) bytevector-copy)
          (only (schwa internal strings) string-append string-copy)
          (schwa internal io port) (schwa internal io decode) (schwa internal io sink)
          (schwa internal io source) (schwa internal io input) (schwa internal io output))
  (begin
    (define (input-port? x) (if (duplex-port? x) #t (and (port? x) (port-is? x input-flag))))
    (define (output-port? x) (if (duplex-port? x) #t (and (port? x) (port-is? x output-flag))))
    (define (textual-port? x) (and (port? x) (port-is? x textual-flag)))
    ;; The standard streams take bytes too, but they count as textual.
    (define (binary-port? x) (and (port? x) (not (port-is? x textual-flag))))

    (define (input-port-open? port)
      (check (port? port) 'input-port-open? "a port" port)
      (port-is? port (if (duplex-port? port) open-flag (%fxor input-flag open-flag))))

    (define (output-port-open? port)
      (check (port? port) 'output-port-open? "a port" port)
      (port-is? port (if (duplex-port? port) open-flag (%fxor output-flag open-flag))))

    ;;; Closing

    (define (close! port)
      (when (port-is? port open-flag)
        (clear-port-flag! port open-flag)
        (when (device-port? port) (ask-device port 'close))
        (when (port-fd port)
          (if (port-is? port output-flag) (close-output-file! port) (release! port))))
      (%unspecified))

    ;; The standard descriptors stay open, so that an error can still be reported. Returns an errno.
    (define (release! port)
      (if (%fx> (port-fd port) 2) (%fd-close (port-fd port)) 0))

    (define (close-output-file! port)
      (drain! port)
      (remove-open-file! port)
      ;; Some file systems tell of a failed write only now.
      (note-write! port (release! port))
      (raise-failed-write port))

    (define (close-port port)
      (check (port? port) 'close-port "a port" port)
      (close! port))

    (define (close-input-port port)
      (check (input-port? port) 'close-input-port "an input port" port)
      (close! port))

    (define (close-output-port port)
      (check (output-port? port) 'close-output-port "an output port" port)
      (close! port))

    (define (call-with-port port procedure)
      (check (port? port) 'call-with-port "a port" port)
      (check (%procedure? procedure) 'call-with-port "a procedure" procedure)
      ;; Multiple values are one object, so they pass through a variable.
      (let ((result (procedure port)))
        (close! port)
        result))

    ;;; Strings and bytevectors

    (define (memory-sink? x kind)
      (and (not (device-port? x)) (port? x) (port-is? x (%fxor output-flag kind)) (not (port-fd x))))

    (define (open-input-string string)
      (check (%string? string) 'open-input-string "a string" string)
      (make-string-source string))

    (define (open-output-string) (make-memory-sink textual-flag))

    (define (get-output-string port)
      (check (memory-sink? port textual-flag) 'get-output-string "a port from open-output-string" port)
      (let ((text (decode-range 'get-output-string (port-buffer port) 0 (port-index port)))
            (earlier (port-extent port)))
        (if (and (%string? earlier) (%fx> (%string-length earlier) (%string-length text)))
            (string-append text (string-copy earlier (%string-length text)))
            text)))

    (define (open-input-bytevector bytes)
      (check (%bytevector? bytes) 'open-input-bytevector "a bytevector" bytes)
      (make-bytevector-source bytes))

    (define (open-output-bytevector) (make-memory-sink binary-flag))

    (define (get-output-bytevector port)
      (check (memory-sink? port binary-flag) 'get-output-bytevector "a port from open-output-bytevector" port)
      (bytevector-copy (port-buffer port) 0 (written-end port)))

    (define-inline (written-end port)
      (let ((extent (port-extent port)))
        (if (and (%fixnum? extent) (%fx> extent (port-index port))) extent (port-index port))))))
