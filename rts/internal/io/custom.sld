;; Ports over the program's own procedures, R6RS libraries 8.2.7, 8.2.10 and 8.2.13.
(define-library (schwa internal io custom)
  (import (schwa primitives) (schwa internal core)
          (only (schwa internal bytevectors) make-bytevector bytevector-copy string->utf8)
          (only (schwa internal strings) make-string string-copy)
          (only (schwa internal numbers integer) exact-integer?)
          (only (schwa internal conditions) make-i/o-write-error)
          (only (schwa internal conditions raising) raise-condition)
          (only (schwa internal io reader) call-outside-read) (only (schwa internal io decode) decode-range)
          (schwa internal io port) (schwa internal io devices))
  (export make-custom-binary-input-port make-custom-binary-output-port make-custom-binary-input/output-port
          make-custom-textual-input-port make-custom-textual-output-port make-custom-textual-input/output-port)
  (begin
    (define portion 1024)

    (define (transfer who procedure buffer start count)
      (let ((done (call-outside-read (lambda () (procedure buffer start count)))))
        (unless (and (%fixnum? done) (%fx<= 0 done) (%fx<= done count))
          (%fail who "the port's procedure must return a count from 0 to what it was given (result, count):"
                 done count))
        done))

    (define (write-all! who write! buffer size)
      (let next ((start 0))
        (when (%fx< start size)
          (let ((done (transfer who write! buffer start (%fx- size start))))
            (when (%fx= done 0)
              (raise-condition (make-i/o-write-error) who "the port's procedure wrote nothing" '()))
            (next (%fx+ start done))))))

    (define (binary-device who read! write! get-position set-position! close)
      (let ((buffer (and read! (make-bytevector portion))))
        (make-device (and read! (lambda () (bytevector-copy buffer 0 (transfer who read! buffer 0 portion))))
                     (and write! (lambda (bytes count) (write-all! who write! (bytevector-copy bytes 0 count) count)))
                     #f
                     (and get-position
                          (lambda (unread)
                            (let ((position (get-position)))
                              (check (exact-integer? position) who "an exact integer as the position" position)
                              (- position unread))))
                     set-position! close #f 'none)))

    ;; A position in text may be any object, so there is no counting back from it. A port that has positions
    ;; reads one character at a time, and keeps the position from before the last.
    (define (textual-device who read! write! get-position set-position! close)
      (let* ((size (if get-position 1 portion)) (buffer (and read! (make-string size #\space))) (before #f))
        (make-device (and read!
                          (lambda ()
                            (when get-position (set! before (get-position)))
                            (string->utf8 buffer 0 (transfer who read! buffer 0 size))))
                     (and write!
                          (lambda (bytes count)
                            (let ((text (decode-range who bytes 0 count)))
                              (write-all! who write! text (%string-length text)))))
                     #f
                     (and get-position (lambda (unread) (if (%fx> unread 0) before (get-position))))
                     set-position! close #f 'none)))

    (define-syntax define-custom
      (syntax-rules ()
        ((_ (name procedure ...) kind device read! write!)
         (define (name id procedure ... get-position set-position! close)
           (check (%string? id) 'name "a string" id)
           (check-procedure 'name procedure ...)
           (check-optional 'name get-position)
           (check-optional 'name set-position!)
           (check-optional 'name close)
           (make-device-port (string-copy id) kind
                             (device 'name read! write! get-position set-position! close))))))

    (define (check-optional who x) (check (or (not x) (%procedure? x)) who "a procedure or #f" x))

    (define-custom (make-custom-binary-input-port read!) binary-flag binary-device read! #f)
    (define-custom (make-custom-binary-output-port write!) binary-flag binary-device #f write!)
    (define-custom (make-custom-binary-input/output-port read! write!) binary-flag binary-device read! write!)
    (define-custom (make-custom-textual-input-port read!) textual-flag textual-device read! #f)
    (define-custom (make-custom-textual-output-port write!) textual-flag textual-device #f write!)
    (define-custom (make-custom-textual-input/output-port read! write!) textual-flag textual-device
      read! write!)))
