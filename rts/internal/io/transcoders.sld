;; Transcoders and the ports that use them, R6RS libraries 8.2.4. A transcoded port is a device over a binary
;; port, which is closed to everyone else; but a file with the native transcoder gets a plain port.
(define-library (schwa internal io transcoders)
  (import (schwa primitives) (schwa internal core) (only (schwa internal lists) memq)
          (only (schwa internal ports) close-port binary-port?) (schwa internal bytevectors text)
          (only (schwa internal conditions) make-i/o-decoding-error make-i/o-encoding-error)
          (only (schwa internal conditions raising) raise-condition)
          (schwa internal io port) (schwa internal io decode) (schwa internal io sink)
          (only (schwa internal io source) unread-count skip-bytes! fill! take-eof!)
          (only (schwa internal io output) finish-output! raise-failed-write)
          (schwa internal io devices) (schwa internal io positions))
  (export latin-1-codec utf-8-codec utf-16-codec eol-style native-eol-style error-handling-mode
          make-transcoder native-transcoder transcoder-codec transcoder-eol-style
          transcoder-error-handling-mode port-transcoder transcoded-port
          transcoder? check-maybe-transcoder maybe-transcoded buffer-mode-of flush!)
  (begin
    (define-record-type codec (make-codec) codec?)

    (define latin-1 (make-codec))
    (define utf-8 (make-codec))
    (define utf-16 (make-codec))

    (define (latin-1-codec) latin-1)
    (define (utf-8-codec) utf-8)
    (define (utf-16-codec) utf-16)

    ;; Defines the syntax that checks one of the symbols, and a list of them.
    (define-syntax define-choices
      (syntax-rules ()
        ((_ keyword all symbols)
         (begin (define-syntax keyword (syntax-rules () ((_ given) (%symbol-among keyword given symbols))))
                (define all 'symbols)))))

    (define-choices eol-style eol-styles (lf cr crlf nel crnel ls none))
    (define-choices error-handling-mode handling-modes (ignore raise replace))

    (define (native-eol-style) 'none)

    (define-record-type transcoder
      (new-transcoder codec eol-style mode)
      transcoder?
      (codec transcoder-codec)
      (eol-style transcoder-eol-style)
      (mode transcoder-error-handling-mode))

    ;; It does what every textual port on a file does.
    (define native (new-transcoder utf-8 'none 'replace))

    (define-optional (make-transcoder codec #((style (native-eol-style)) (mode 'replace)))
      (check (codec? codec) 'make-transcoder "a codec" codec)
      (check (memq style eol-styles) 'make-transcoder "an end-of-line style" style)
      (check (memq mode handling-modes) 'make-transcoder "an error-handling mode" mode)
      (if (and (%eq? codec utf-8) (%eq? style 'none) (%eq? mode 'replace))
          native
          (new-transcoder codec style mode)))

    (define (native-transcoder) native)

    (define (port-transcoder port)
      (check (port? port) 'port-transcoder "a port" port)
      (if (device-port? port)
          (device-transcoder (port-device port))
          (and (port-fd port) (port-is? port textual-flag) native)))

    ;;; The state of a transcoded port

    (define-record-type stream
      (make-stream inner transcoder outer order text widths)
      #f
      (inner inner-port)
      (transcoder stream-transcoder)
      (outer outer-port set-outer-port!)
      (order byte-order set-byte-order!)    ; of UTF-16: `big`, `little`, or #f before the start
      (text decoded-text)                   ; a buffer for each portion that is decoded
      (widths widths))                      ; how many bytes each character of the last portion took

    (define (codec-of stream) (transcoder-codec (stream-transcoder stream)))
    (define (mode-of stream) (transcoder-error-handling-mode (stream-transcoder stream)))
    (define (style-of stream) (transcoder-eol-style (stream-transcoder stream)))
    (define (big? stream) (not (%eq? (byte-order stream) 'little)))

    ;;; Input

    (define (code-of s) (%char->fixnum (sequence-char s)))

    (define (sequence-here stream)
      (let* ((inner (inner-port stream)) (bytes (port-buffer inner)) (at (port-index inner)))
        (cond ((%eq? (codec-of stream) utf-16) (decode-utf16 bytes at (port-limit inner) (big? stream)))
              ((or (%fx< (%bytevector-ref bytes at) #x80) (%eq? (codec-of stream) latin-1))
               (sequence (%bytevector-ref bytes at) 1))
              (else (decode-sequence bytes at (port-limit inner))))))

    ;; The next sequence, which is left in the port, or #f at the end.
    (define (look stream)
      (let again ((more? #t))
        (let ((s (and (%fx> (unread-count (inner-port stream)) 0) (sequence-here stream))))
          (if (and more? (or (not s) (sequence-cut-short? s))) (again (fill! (inner-port stream))) s))))

    ;; Whether the next sequence stands for U+FFFD without spelling it.
    (define (invalid? stream s)
      (and (%fx= (code-of s) replacement)
           (let* ((inner (inner-port stream)) (bytes (port-buffer inner)) (at (port-index inner)))
             (not (if (%eq? (codec-of stream) utf-16)
                      (and (%fx= (sequence-size s) 2) (%fx= (half-at bytes at (big? stream)) replacement))
                      (and (%fx= (sequence-size s) 3) (%fx= (%bytevector-ref bytes at) #xEF)))))))

    (define (pass! stream s)
      (skip-bytes! (inner-port stream) (sequence-size s))
      (sequence-size s))

    (define (find-byte-order! stream)
      (let ((s (look stream)))
        (when s
          (set-byte-order! stream (if (%fx= (code-of s) #xFFFE) 'little 'big))
          (when (or (%fx= (code-of s) #xFFFE) (%fx= (code-of s) byte-order-mark)) (pass! stream s)))))

    ;; Passes what makes one line ending with a carriage return, and gives its size.
    (define (pass-after-return! stream)
      (let ((s (look stream)))
        (if (and s (or (%fx= (code-of s) 10) (%fx= (code-of s) #x85))) (pass! stream s) 0)))

    ;; Copies the bytes that stand for themselves, as far as both buffers have room.
    (define (copy-ascii! stream)
      (let* ((inner (inner-port stream))
             (text (decoded-text stream))
             (widths (widths stream))
             (start (port-index inner))
             (end (%fx+ start (least (unread-count inner) (least (unread-count text) (unread-count widths)))))
             (count (do ((i start (%fx+ i 1)))
                        ((or (%fx= i end)
                             (let ((byte (%bytevector-ref (port-buffer inner) i)))
                               (or (%fx>= byte #x80) (%fx= byte 13))))
                         (%fx- i start)))))
        (when (%fx> count 0)
          (%bytevector-copy! (port-buffer text) (port-index text) (port-buffer inner) start count)
          (%bytevector-fill! (port-buffer widths) (port-index widths) (%fx+ (port-index widths) count) 1)
          (skip-bytes! inner count)
          (skip-bytes! text count)
          (skip-bytes! widths count))))

    (define (least a b) (if (%fx< a b) a b))

    (define portion 4096)

    ;; Decodes what can be had without waiting, and at least one character. An invalid encoding ends a portion,
    ;; so that it is dealt with only once the text before it has been read.
    (define (decode-portion stream)
      (let ((inner (inner-port stream)) (text (decoded-text stream)))
        (define (add! char width)
          (put-char! text char)
          (put-byte! (widths stream) width))
        (face! inner input-flag)
        (when (and (%eq? (codec-of stream) utf-16) (not (byte-order stream))) (find-byte-order! stream))
        (set-port-index! (widths stream) 0)
        (let next ()
          (unless (%eq? (codec-of stream) utf-16) (copy-ascii! stream))
          (let* ((first? (%fx= (port-index text) 0))
                 (s (and (or first? (and (%fx> (unread-count inner) 0) (%fx< (port-index text) portion)))
                         (look stream))))
            (cond ((not s) (when first? (take-eof! inner)))
                  ((and (invalid? stream s) (not (%eq? (mode-of stream) 'replace)))
                   (when first?
                     (pass! stream s)
                     (when (%eq? (mode-of stream) 'raise)
                       (raise-condition (make-i/o-decoding-error (outer-port stream))
                                        'transcoded-port "the bytes are not valid in the port's encoding" '()))
                     (next)))
                  (else
                   (let ((width (pass! stream s)) (code (code-of s)))
                     (cond ((%eq? (style-of stream) 'none) (add! (sequence-char s) width))
                           ((%fx= code 13) (add! #\newline (%fx+ width (pass-after-return! stream))))
                           ((or (%fx= code #x85) (%fx= code #x2028)) (add! #\newline width))
                           (else (add! (sequence-char s) width))))
                   (next)))))
        (take-written! text)))

    (define (stream-position stream unread)
      (let ((widths (widths stream)))
        (do ((i (%fx- (port-index widths) 1) (%fx- i 1))
             (unread unread (%fx- unread 1))
             (position (position-of (inner-port stream)) (- position (%bytevector-ref (port-buffer widths) i))))
            ((or (%fx= unread 0) (%fx< i 0) (%fx>= i (port-index widths))) position))))

    ;;; Output

    (define (encode! stream code)
      (let ((inner (inner-port stream)) (codec (codec-of stream)))
        (define (put-half! half)
          (put-byte! inner (if (big? stream) (%fxshr half 8) (%fxand half #xFF)))
          (put-byte! inner (if (big? stream) (%fxand half #xFF) (%fxshr half 8))))
        (cond ((%eq? codec utf-8) (put-char! inner (%fixnum->char code)))
              ((%eq? codec utf-16)
               (unless (byte-order stream)
                 (set-byte-order! stream 'big)
                 (put-half! byte-order-mark))
               (for-each-half put-half! code))
              ((%fx< code 256) (put-byte! inner code))
              ((%eq? (mode-of stream) 'replace) (put-char! inner #\?))
              ((%eq? (mode-of stream) 'raise)
               (finish-output! inner)
               (raise-condition (make-i/o-encoding-error (outer-port stream) (%fixnum->char code))
                                'transcoded-port "the port's encoding has no" (%list (%fixnum->char code)))))))

    (define (line-ending style)
      (case style
        ((cr) '(13)) ((crlf) '(13 10)) ((nel) '(#x85)) ((crnel) '(13 #x85)) ((ls) '(#x2028))
        (else #f)))

    (define (encode-text! stream bytes count)
      (let ((inner (inner-port stream)) (ending (line-ending (style-of stream))))
        (face! inner output-flag)
        (if (and (%eq? (codec-of stream) utf-8) (not ending))
            (put-bytes! inner bytes count)
            (let ((text (decode-range 'transcoded-port bytes 0 count)))
              (do ((i 0 (%fx+ i 1))) ((%fx= i (%string-length text)))
                (if (and ending (%eq? (%string-ref text i) #\newline))
                    (do ((codes ending (%cdr codes))) ((null? codes)) (encode! stream (%car codes)))
                    (encode! stream (%char->fixnum (%string-ref text i)))))))
        (finish-output! inner)))

    ;;; Transcoded ports

    ;; Like `flush-output-port`, of a port that may be closed to the program.
    (define (flush! port)
      (cond ((device-port? port) (ask-device port 'flush))
            ((port-fd port) (drain! port) (raise-failed-write port))))

    (define (buffer-mode-of port)
      (cond ((device-port? port) (device-buffer-mode (port-device port)))
            ((port-is? port prompt-flag) 'none)
            ((port-is? port line-flag) 'line)
            (else 'block)))

    (define (transcoded-port inner transcoder)
      (check (and (binary-port? inner) (port-is? inner open-flag)) 'transcoded-port "an open binary port" inner)
      (check (transcoder? transcoder) 'transcoded-port "a transcoder" transcoder)
      (clear-port-flag! inner open-flag)
      (if (and (%eq? transcoder native) (port-fd inner)) (textual-twin inner) (over-device inner transcoder)))

    ;; A plain port that takes over the file and the buffer of a binary one.
    (define (textual-twin inner)
      (let ((port (make-port (%fxxor (port-flags inner) (%fxor binary-flag textual-flag))
                             (port-buffer inner) (port-limit inner) (port-fd inner) (port-name inner))))
        (set-port-index! port (port-index inner))
        (set-port-errno! port (port-errno inner))
        (when (port-is? port output-flag)
          (remove-open-file! inner)
          (add-open-file! port))
        port))

    (define (over-device inner transcoder)
      (let* ((stream (make-stream inner transcoder #f #f (make-memory-sink 0) (make-memory-sink 0)))
             (goes? (lambda (direction) (port-is-any? inner (%fxor direction duplex-flag))))
             (device (make-device
                      (and (goes? input-flag) (lambda () (decode-portion stream)))
                      (and (goes? output-flag) (lambda (bytes count) (encode-text! stream bytes count)))
                      (lambda () (flush! inner))
                      (and (port-has-port-position? inner) (lambda (unread) (stream-position stream unread)))
                      (and (port-has-set-port-position!? inner)
                           (lambda (position)
                             (move-to! inner position)
                             (when (%eq? position 0) (set-byte-order! stream #f))))
                      (lambda () (set-port-flag! inner open-flag) (close-port inner))
                      transcoder
                      (buffer-mode-of inner))))
        (set-outer-port! stream (make-device-port (port-name inner) textual-flag device))
        (outer-port stream)))

    (define-syntax check-maybe-transcoder
      (syntax-rules ()
        ((_ who x) (check (or (not x) (transcoder? x)) who "a transcoder or #f" x))))

    (define-inline (maybe-transcoded port transcoder) (if transcoder (transcoded-port port transcoder) port))))
