;; Input from ports, R7RS 6.13.2, but for `read`.
(define-library (schwa internal io input)
  (export current-input-port check-textual-input check-binary-input byte-waiting? checked-count
          read-char peek-char read-line read-string char-ready?
          read-u8 peek-u8 read-bytevector read-bytevector! u8-ready?)
  (import (schwa primitives) (schwa internal core) (schwa internal control)
          (schwa internal io port) (schwa internal io decode) (schwa internal io sink)
          (schwa internal io source))
  (begin
    (define current-input-port (make-parameter standard-input))

    (define-syntax check-input
      (syntax-rules ()
        ((_ who port kind expected)
         (check-port who port (%fxor input-flag kind) expected))))

    (define-syntax check-textual-input
      (syntax-rules () ((_ who port) (check-input who port textual-flag "an open textual input port"))))

    (define-syntax check-binary-input
      (syntax-rules () ((_ who port) (check-input who port binary-flag "an open binary input port"))))

    ;;; Text

    (define-optional (read-char #((port (current-input-port))))
      (check-textual-input 'read-char port)
      (take-char! port))

    (define-optional (peek-char #((port (current-input-port))))
      (check-textual-input 'peek-char port)
      (look-at-char port))

    (define-optional (char-ready? #((port (current-input-port))))
      (check-textual-input 'char-ready? port)
      (ready? port #t))

    (define-optional (read-line #((port (current-input-port))))
      (check-textual-input 'read-line port)
      (take-line! port 0))

    ;; The first `scanned` unread bytes are known to hold no line ending.
    (define (take-line! port scanned)
      (let ((buffer (port-buffer port))
            (start (port-index port))
            (limit (port-limit port)))
        (let scan ((i (%fx+ start scanned)))
          (if (%fx< i limit)
              (let ((byte (%bytevector-ref buffer i)))
                (if (or (%fx> byte 13) (not (or (%fx= byte 10) (%fx= byte 13))))
                    (scan (%fx+ i 1))
                    (let ((line (decode-range 'read-line buffer start i)))
                      (set-port-index! port (%fx+ i 1))
                      (when (%fx= byte 13) (ignore-next! port #u8(10)))
                      line)))
              (cond ((fill! port) (take-line! port (%fx- limit start)))
                    ((%fx= start limit) (take-eof! port))
                    (else (let ((line (decode-range 'read-line (port-buffer port) (port-index port)
                                                    (port-limit port))))
                            (set-port-index! port (port-limit port))
                            line)))))))

    ;; A count may be far more than the port holds, so memory is taken only as the data arrives.
    (define (checked-count who k)
      (cond ((and (%bignum? k) (positive? k)) #x3FFFFFFF)
            (else (check (and (%fixnum? k) (%fx>= k 0)) who "a non-negative exact integer" k)
                  k)))

    (define-optional (read-string k #((port (current-input-port))))
      (check-textual-input 'read-string port)
      (let ((k (checked-count 'read-string k))
            (text (make-memory-sink textual-flag)))
        (let next ((count 0))
          (cond ((and (%fx< count k) (%char? (look-at-char port)))
                 (put-char! text (take-char! port))
                 (next (%fx+ count 1)))
                ((and (%fx= count 0) (%fx> k 0)) (take-eof! port))
                (else (decode-range 'read-string (port-buffer text) 0 (port-index text)))))))

    ;;; Bytes

    ;; Standard input is read as bytes too, and then a byte order mark is data.
    (define (fill-bytes! port)
      (set-port-ignored! port #f)
      (fill! port))

    (define (byte-waiting? port) (or (%fx< (port-index port) (port-limit port)) (fill-bytes! port)))

    (define-optional (read-u8 #((port (current-input-port))))
      (check-binary-input 'read-u8 port)
      (if (byte-waiting? port)
          (let ((index (port-index port)))
            (set-port-index! port (%fx+ index 1))
            (%bytevector-ref (port-buffer port) index))
          (take-eof! port)))

    (define-optional (peek-u8 #((port (current-input-port))))
      (check-binary-input 'peek-u8 port)
      (if (byte-waiting? port)
          (%bytevector-ref (port-buffer port) (port-index port))
          (%eof)))

    (define-optional (u8-ready? #((port (current-input-port))))
      (check-binary-input 'u8-ready? port)
      (ready? port #f))

    (define (at-most a b) (if (%fx< a b) a b))

    (define (move-bytes! port to at count)
      (%bytevector-copy! to at (port-buffer port) (port-index port) count)
      (skip-bytes! port count))

    (define-optional (read-bytevector k #((port (current-input-port))))
      (check-binary-input 'read-bytevector port)
      (let ((k (checked-count 'read-bytevector k)))
        (let more ()
          (when (and (%fx< (unread-count port) k) (fill-bytes! port)) (more)))
        (let ((count (at-most k (unread-count port))))
          (if (and (%fx= count 0) (%fx> k 0))
              (take-eof! port)
              (let ((bytes (allocate 'read-bytevector (%make-bytevector count))))
                (move-bytes! port bytes 0 count)
                bytes)))))

    (define read-bytevector!
      (case-lambda
        ((bytes) (read-into! bytes (current-input-port)))
        ((bytes port) (read-into! bytes port))
        ((bytes port start) (read-into! bytes port start))
        ((bytes port start end) (read-into! bytes port start end))))

    (define (target-length bytes)
      (check (%bytevector? bytes) 'read-bytevector! "a bytevector" bytes)
      (%bytevector-length bytes))

    (define-optional (read-into! bytes port #((start 0) (end (target-length bytes))))
      (check-range 'read-bytevector! start end (target-length bytes))
      (check-binary-input 'read-bytevector! port)
      (let next ((at start))
        (cond ((and (%fx< at end) (byte-waiting? port))
               (let ((count (at-most (%fx- end at) (unread-count port))))
                 (move-bytes! port bytes at count)
                 (next (%fx+ at count))))
              ((and (%fx= at start) (%fx< start end)) (take-eof! port))
              (else (%fx- at start)))))))
