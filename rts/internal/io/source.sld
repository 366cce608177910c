;; Filling the buffer of an input port, and taking characters from it. Nothing here checks its arguments.
(define-library (schwa internal io source)
  (export standard-input make-file-source make-string-source make-bytevector-source
          unread-count skip-bytes! fill! take-eof! look-at-char take-char! ignore-next! current-line ready?
          shift-unread!)
  (import (schwa primitives) (schwa internal core) (schwa internal control) (schwa internal embedding)
          (only (schwa internal bytevectors) bytevector-copy encode-into!)
          (schwa internal io port) (schwa internal io errno) (schwa internal io decode)
          (schwa internal io sink) (schwa internal fibers hooks))
  (begin
    (define byte-order-mark #u8(#xEF #xBB #xBF))

    (define (make-file-source flags fd name)
      (let ((port (make-port (%fxor flags input-flag) (make-buffer file-buffer-size) 0 fd name)))
        (when (port-is? port textual-flag) (set-port-ignored! port byte-order-mark))
        (poll-when-writing!)
        port))

    (define (make-memory-source flags bytes)
      (make-port (%fxor flags input-flag) bytes (%bytevector-length bytes) #f #f))

    ;; A port takes no more than this many elements of a string or a bytevector at once, so that opening one
    ;; costs the same whatever its length.
    (define portion 1024)

    ;; Five times this is still a fixnum.
    (define largest-portion 200000000)

    ;; A long bytevector serves as the buffer itself: nothing writes to the buffer of such a port.
    (define (make-bytevector-source bytes)
      (make-memory-source binary-flag
                          (if (%fx> (%bytevector-length bytes) portion) bytes (bytevector-copy bytes))))

    (define (make-string-source string)
      (let ((port (make-memory-source textual-flag #u8())))
        (encode-more! port string 0)
        port))

    ;; Puts the next portion of a string after the unread bytes. Those are copied, so a portion is no shorter.
    (define (encode-more! port string start)
      (let* ((count (unread-count port))
             (wanted (if (%fx> count portion) count portion))
             (last? (%fx<= (%fx- (%string-length string) start) wanted))
             (end (if last? (%string-length string) (%fx+ start wanted)))
             (room (and (%fx< count largest-portion) (%fx+ count (%fx* (%fx- end start) 4))))
             (old (port-buffer port))
             (buffer (if (and room (%fx<= room (%bytevector-length old))) old (allocate 'port (and room (%make-bytevector room))))))
        (%bytevector-copy! buffer 0 old (port-index port) count)
        (set-port-backlog! port (if last? 0 (%cons string end)))
        (set-port-buffer! port buffer)
        (set-port-index! port 0)
        (set-port-limit! port (encode-into! buffer count string start end))
        #t))

    (define standard-input (make-file-source (%fxor textual-flag binary-flag) 0 "standard input"))

    (define (unread-count port) (%fx- (port-limit port) (port-index port)))

    (define (skip-bytes! port count) (set-port-index! port (%fx+ (port-index port) count)))

    ;; Waits for more bytes to follow the unread ones, which may move. Returns #f at the end of the file.
    (define fill!
      (%noinline
       (lambda (port)
         (let ((before (unread-count port)))
           (let more ()
             (let ((got? (cond ((device-port? port) (ask-device port 'fill))
                               ((%pair? (port-backlog port))
                                (encode-more! port (%car (port-backlog port)) (%cdr (port-backlog port))))
                               ((or (not (port-fd port)) (port-is? port ended-flag)) #f)
                               (fiber-receive (fiber-receive port wait-and-receive!))
                               (else (or (wait-for-input port) (receive! port))))))
               (cond ((not (drop-ignored! port got?)) (more))
                     ((%fx> (unread-count port) before) #t)
                     (else (and got? (more))))))))))

    ;; A prompt must be seen before the program waits for its answer.
    (define (show-prompt! port) (when (%fx= (port-fd port) 0) (drain! standard-output)))

    ;; Moves the unread bytes, of which there are `count`, to the start of the buffer.
    (define-inline (shift-unread! port count)
      (set-port-line! port (and (port-is? port numbered-flag) (current-line port)))
      (%bytevector-copy! (port-buffer port) 0 (port-buffer port) (port-index port) count)
      (set-port-index! port 0)
      (set-port-limit! port count))

    (define (wait-and-receive! port) (or (wait-for-input port) (receive! port)))

    (define (receive! port)
      (let ((count (unread-count port)))
        (cond ((%fx> (port-index port) 0) (shift-unread! port count))
              ((%fx= count (%bytevector-length (port-buffer port))) (grow-buffer! port)))
        (show-prompt! port)
        (let* ((buffer (port-buffer port))
               (got (%fd-read (port-fd port) buffer count (%bytevector-length buffer))))
          (cond ((%fx> got 0) (set-port-limit! port (%fx+ count got)) #t)
                ((%fx= got 0) (set-port-flag! port ended-flag) #f)
                (else (raise-error 'file #f (file-failure-message (%fx- 0 got)) (%list (port-name port))))))))

    ;; Whether a byte, or else a character, can be read without waiting. What the file has is taken in to
    ;; tell, because it may be only the start of a character, or bytes that are to be dropped.
    (define (ready? port text?)
      (cond ((or (not (port-fd port)) (port-is? port ended-flag)) #t)
            ((and fiber-receive (port-is? port held-flag)) #f)
            ((if text? (holds-char? port) (%fx> (unread-count port) 0)) #t)
            (else
             (show-prompt! port)
             (and (%fd-ready? (port-fd port))
                  (let ((got? (receive! port)))
                    (if text? (drop-ignored! port got?) (set-port-ignored! port #f))
                    (ready? port text?))))))

    (define (holds-char? port)
      (and (%fx> (unread-count port) 0)
           (or (%fx< (%bytevector-ref (port-buffer port) (port-index port)) #x80)
               (not (sequence-cut-short?
                     (decode-sequence (port-buffer port) (port-index port) (port-limit port)))))))

    (define (current-line port)
      (and (port-line port)
           (do ((buffer (port-buffer port))
                (i (%fx- (port-index port) 1) (%fx- i 1))
                (line (port-line port) (if (%fx= (%bytevector-ref buffer i) 10) (%fx+ line 1) line)))
               ((%fx< i 0) line))))

    ;; Drops these bytes if they come next, without waiting to see whether they do.
    (define (ignore-next! port bytes)
      (set-port-ignored! port bytes)
      (drop-ignored! port (%fx= (unread-count port) 0)))

    ;; Returns #f if it takes more bytes to tell, and more may come.
    (define (drop-ignored! port more?)
      (let ((ignored (port-ignored port)))
        (define (settle! count)
          (skip-bytes! port count)
          (set-port-ignored! port #f)
          #t)
        (or (not ignored)
            (let compare ((i 0))
              (cond ((%fx= i (%bytevector-length ignored)) (settle! i))
                    ((%fx= i (unread-count port)) (and (not more?) (settle! 0)))
                    ((%fx= (%bytevector-ref ignored i)
                           (%bytevector-ref (port-buffer port) (%fx+ (port-index port) i)))
                     (compare (%fx+ i 1)))
                    (else (settle! 0)))))))

    ;; The end of a file is remembered until it is read, and no longer: a terminal can go on after it.
    (define (take-eof! port)
      (clear-port-flag! port ended-flag)
      (%eof))

    (define-syntax define-char-reader
      (syntax-rules ()
        ((_ name take?)
         (define name
           (%inline
            (lambda (port)
              (let* ((index (port-index port))
                     (byte (if (%fx< index (port-limit port))
                               (%bytevector-ref (port-buffer port) index)
                               #xFF)))
                (cond ((%fx< byte #x80)
                       (when take? (set-port-index! port (%fx+ index 1)))
                       (%fixnum->char byte))
                      (else (next-char port take?))))))))))

    (define-char-reader look-at-char #f)
    (define-char-reader take-char! #t)

    ;; The general case of those two.
    (define next-char
      (%noinline
       (lambda (port take?)
         (define (found char size)
           (when take? (skip-bytes! port size))
           char)
         (cond ((%fx> (unread-count port) 0)
                (let ((byte (%bytevector-ref (port-buffer port) (port-index port))))
                  (if (%fx< byte #x80)
                      (found (%fixnum->char byte) 1)
                      (let ((s (decode-sequence (port-buffer port) (port-index port) (port-limit port))))
                        (if (and (sequence-cut-short? s) (fill! port))
                            (next-char port take?)
                            (found (sequence-char s) (sequence-size s)))))))
               ((fill! port) (next-char port take?))
               (take? (take-eof! port))
               (else (%eof))))))))
