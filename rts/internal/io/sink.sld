;; Putting bytes and text into the buffer of an output port, and sending them on. The report of an uncaught
;; error is built on this, so a failed write is not raised here: it is noted in the port, for the caller.
(define-library (schwa internal io sink)
  (export standard-output standard-error make-file-sink make-memory-sink
          open-files add-open-file! remove-open-file!
          note-write! poll-when-writing! send! send-all! all-sent? drain! make-room! grow-buffer!
          put-byte! put-char! put-string! put-substring! put-fixnum!)
  (import (schwa primitives) (schwa internal core) (schwa internal io port) (schwa internal io errno))
  (begin
    (define (make-sink flags size fd name)
      (make-port (%fxor flags output-flag) (make-buffer size) size fd name))

    (define (make-memory-sink flags) (make-sink flags 64 #f #f))

    (define (make-file-sink flags fd name)
      (make-sink (if (%fd-terminal? fd) (%fxor flags (if (%unbuffered?) prompt-flag line-flag)) flags)
                 file-buffer-size fd name))

    (define standard-output (make-file-sink (%fxor textual-flag binary-flag) 1 "standard output"))
    (define standard-error
      (make-file-sink (%fxor (%fxor textual-flag binary-flag) prompt-flag) 2 "standard error"))

    ;;; The ports that must be sent before the program ends

    (define files (%list standard-output))

    (define (open-files) files)

    (define (add-open-file! port) (set! files (%cons port files)))

    (define (remove-open-file! port)
      (set! files (let without ((ports files))
                    (cond ((null? ports) ports)
                          ((%eq? (%car ports) port) (%cdr ports))
                          (else (%cons (%car ports) (without (%cdr ports))))))))

    ;;; Emptying a buffer

    (define (note-write! port errno)
      (unless (%fx= errno 0)
        (set-port-errno! port errno)
        (set-port-flag! port failed-flag)))

    ;; A host may refuse a write for the moment. Waiting for room takes WASI's `poll_oneoff`, which only a
    ;; program that reads is to import. Any other program tries again at once.
    (define write-bytes (lambda (fd bytes count) (%fd-write fd bytes 0 count)))

    (define (poll-when-writing!)
      (set! write-bytes (lambda (fd bytes count) (%fd-write-polling fd bytes 0 count))))

    ;; Hands the buffer of a file port to the system. What cannot be written is dropped.
    (define (send! port)
      (note-write! port (write-bytes (port-fd port) (port-buffer port) (port-index port)))
      (set-port-index! port 0))

    (define (send-all!)
      (do ((ports files (%cdr ports))) ((null? ports))
        (send! (%car ports))))

    (define-inline (all-sent?)
      (let next ((ports files))
        (or (null? ports) (and (%fx= (port-index (%car ports)) 0) (next (%cdr ports))))))

    ;; Like `send!`, but when the reader of a pipe has gone it ends the program, as SIGPIPE would.
    (define (drain! port)
      (send! port)
      (when (%fx= (port-errno port) errno/closed-pipe)
        (send-all!)
        (%exit 141)))

    ;; Replaces a port's buffer with a larger one that starts with the same bytes.
    (define (grow-buffer! port)
      (let* ((old (port-buffer port))
             (size (%bytevector-length old))
             (largest #x3FFFFFF0))
        (when (%fx>= size largest) (%fail 'port "cannot hold more than a gigabyte"))
        (let ((new (make-buffer (if (%fx< size (%fxshr largest 1)) (%fx+ size size) largest))))
          (%bytevector-copy! new 0 old 0 size)
          (set-port-buffer! port new))))

    ;; Afterward there is room for at least one byte.
    (define make-room!
      (%noinline
       (lambda (port)
         (cond ((port-fd port) (drain! port))
               (else (grow-buffer! port)
                     (set-port-limit! port (%bytevector-length (port-buffer port))))))))

    ;;; Filling a buffer

    (define (put-byte! port byte)
      (when (%fx= (port-index port) (port-limit port)) (make-room! port))
      (let ((index (port-index port)))
        (%bytevector-set! (port-buffer port) index byte)
        (set-port-index! port (%fx+ index 1))))

    (define (put-char! port char)
      (let ((code (%char->fixnum char)))
        (if (%fx< code #x80)
            (put-byte! port code)
            (put-utf8! port code))))

    ;; These loop, since a recursion would have to poll, and so give a frame to every procedure that prints.
    (define (put-utf8! port code)
      (let ((tail (cond ((%fx< code #x800) 1) ((%fx< code #x10000) 2) (else 3))))
        (do ((shift (%fx* tail 6) (%fx- shift 6)) (mark (%fxand (%fxshr #xFF80 tail) #xFF) #x80))
            ((%fx< shift 0))
          (put-byte! port (%fxor mark (%fxand (%fxshr code shift) #x3F))))))

    (define (put-substring! port string start end)
      (let ((buffer (port-buffer port))
            (limit (port-limit port)))
        (let copy ((i start) (index (port-index port)))
          (if (%fx< i end)
              (let ((code (%char->fixnum (%string-ref string i))))
                (cond ((and (%fx< code #x80) (%fx< index limit))
                       (%bytevector-set! buffer index code)
                       (copy (%fx+ i 1) (%fx+ index 1)))
                      (else (set-port-index! port index)
                            (put-char! port (%fixnum->char code))
                            (put-substring! port string (%fx+ i 1) end))))
              (set-port-index! port index)))))

    (define (put-string! port string) (put-substring! port string 0 (%string-length string)))

    ;; Works on the negative of the magnitude, since the least fixnum has no positive counterpart.
    (define (put-fixnum! port n)
      (when (%fx< n 0) (put-char! port #\-))
      (let ((n (if (%fx< n 0) n (%fx- 0 n))))
        (do ((unit (do ((unit 1 (%fx* unit 10))) ((%fx> (%fxquotient n unit) -10) unit)) (%fxquotient unit 10)))
            ((%fx= unit 0))
          (put-byte! port (%fx- (%char->fixnum #\0) (%fxremainder (%fxquotient n unit) 10))))))))
