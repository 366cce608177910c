;; Getting from ports and putting to them, R6RS libraries 8.2.8 to 8.2.12. Most are the operations of R7RS, with
;; the port first and a count in place of an end.
(define-library (schwa internal io transfers)
  (import (schwa primitives) (schwa internal core) (only (schwa internal sequences) check-count)
          (only (schwa internal bytevectors) checked-bytevector-length)
          (only (schwa internal strings) checked-string-length)
          (only (schwa internal io reader) read) (only (schwa internal io printer) write)
          (only (schwa internal io devices) take-unread!) (only (schwa internal io decode) decode-range)
          (schwa internal io port) (schwa internal io source) (schwa internal io input)
          (schwa internal io output))
  (export port-eof? get-u8 lookahead-u8 get-bytevector-n get-bytevector-n! get-bytevector-some
          get-bytevector-all get-char lookahead-char get-string-n get-string-n! get-string-all get-line get-datum
          put-u8 put-bytevector put-char put-string put-datum)
  (begin
    (define (port-eof? port)
      (check-port 'port-eof? port input-flag "an open input port")
      (not (if (port-is? port textual-flag) (%char? (look-at-char port)) (byte-waiting? port))))

    ;; Defines procedures that check their port, under their own names, before they run their bodies.
    (define-syntax define-on-ports
      (syntax-rules ()
        ((_ check-kind who ((name port . parameters) . body) ...)
         (begin (define (name port . parameters) (let ((who 'name)) (check-kind who port) . body)) ...))))

    (define (fill-to-end! port) (when (fill! port) (fill-to-end! port)))

    (define-on-ports check-binary-input who
      ((get-u8 port) (read-u8 port))
      ((lookahead-u8 port) (peek-u8 port))
      ((get-bytevector-n port count) (read-bytevector (checked-count who count) port))
      ((get-bytevector-n! port bytes start count)
       (check-count who start count (checked-bytevector-length who bytes))
       (read-bytevector! bytes port start (%fx+ start count)))
      ((get-bytevector-some port) (if (byte-waiting? port) (take-unread! port) (take-eof! port)))
      ((get-bytevector-all port)
       (cond ((byte-waiting? port) (fill-to-end! port) (take-unread! port))
             (else (take-eof! port)))))

    ;; Takes the text up to the index `end`, and passes `skipped` more bytes.
    (define (take-text! who port end skipped)
      (let ((text (decode-range who (port-buffer port) (port-index port) end)))
        (set-port-index! port (%fx+ end skipped))
        text))

    (define (take-rest! who port)
      (if (%fx> (unread-count port) 0) (take-text! who port (port-limit port) 0) (take-eof! port)))

    (define-on-ports check-textual-input who
      ((get-char port) (take-char! port))
      ((lookahead-char port) (look-at-char port))
      ((get-string-n port count) (read-string (checked-count who count) port))
      ((get-string-n! port string start count)
       (check-count who start count (checked-string-length who string))
       (let ((text (read-string count port)))
         (cond ((%string? text) (%string-copy! string start text 0 (%string-length text)) (%string-length text))
               (else text))))
      ((get-string-all port) (fill-to-end! port) (take-rest! who port))
      ;; Only a line feed ends a line. It is for a transcoder to turn other endings into one.
      ((get-line port)
       (let scan ((i (port-index port)))
         (cond ((%fx< i (port-limit port))
                (if (%fx= (%bytevector-ref (port-buffer port) i) 10)
                    (take-text! who port i 1)
                    (scan (%fx+ i 1))))
               (else (let ((scanned (unread-count port)))
                       (if (fill! port) (scan (%fx+ (port-index port) scanned)) (take-rest! who port)))))))
      ((get-datum port) (read port)))

    (define-on-ports check-binary-output who
      ((put-u8 port byte)
       (check (and (%fixnum? byte) (%index? byte 256)) who "a byte" byte)
       (write-u8 byte port)))

    (define-on-ports check-textual-output who
      ((put-char port char)
       (check (%char? char) who "a character" char)
       (write-char char port))
      ((put-datum port datum) (write datum port)))

    (define-syntax define-put
      (syntax-rules ()
        ((_ name check-kind length-of write-range)
         (define name
           (case-lambda
             ((port data) (name port data 0))
             ((port data start)
              (name port data start (if (%fixnum? start) (%fx- (length-of 'name data) start) 0)))
             ((port data start count)
              (check-kind 'name port)
              (check-count 'name start count (length-of 'name data))
              (write-range data port start (%fx+ start count))))))))

    (define-put put-bytevector check-binary-output checked-bytevector-length write-bytevector)
    (define-put put-string check-textual-output checked-string-length write-string)))
