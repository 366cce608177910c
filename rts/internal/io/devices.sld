;; Ports that get and send their bytes through procedures: the custom and the transcoded ports of R6RS, and
;; those for both input and output. Their text is UTF-8, like any port's.
;;
;; Output is passed on after each operation, so the buffer of a port for both directions is free whenever it
;; turns to input. A device may run the program's code, which may use the same port, so the port's fields are
;; read afresh after each call.
(define-library (schwa internal io devices)
  (import (schwa primitives) (schwa internal core)
          (only (schwa internal bytevectors) bytevector-copy)
          (schwa internal io port) (schwa internal io sink) (schwa internal io source))
  (export make-device make-device-port device-position device-seek device-transcoder device-buffer-mode
          face! unread-elements take-written! take-unread! discard-unread! put-bytes!)
  (begin
    ;; Each procedure is #f if the device lacks it.
    (define-record-type device
      (new-device read write flush position seek close transcoder buffer-mode set-aside)
      #f
      (read device-read)                    ; gives a bytevector, which is empty at the end
      (write device-write)                  ; takes the port's own buffer, and a count
      (flush device-flush)
      (position device-position)            ; takes the count of bytes or characters that are read but unused
      (seek device-seek)
      (close device-close)
      (transcoder device-transcoder)
      (buffer-mode device-buffer-mode)
      (set-aside set-aside set-set-aside!)) ; the unread input of a port that is turned to output

    (define (make-device read write flush position seek close transcoder buffer-mode)
      (new-device read write flush position seek close transcoder buffer-mode #u8()))

    (define first-buffer-size 256)

    ;; `kind` is the textual or the binary flag.
    (define (make-device-port name kind device)
      (let* ((reads? (device-read device))
             (direction (cond ((not reads?) output-flag)
                              ((device-write device) (%fxor input-flag duplex-flag))
                              (else input-flag))))
        (%record device-port-type (%fxor (%fxor kind direction) (%fxor open-flag prompt-flag))
                 (make-buffer first-buffer-size) 0 (if reads? 0 first-buffer-size) #f name 0 #f 1
                 device serve)))

    (define (serve port request)
      (let ((device (port-device port)))
        (case request
          ((send) (send-to-device! port))
          ((fill) (fill-from-device! port))
          ((flush) (when (device-flush device) ((device-flush device))))
          ((close) (when (device-close device) ((device-close device))))
          (else (let ((direction (%fxand request (%fxor input-flag output-flag))))
                  (and (port-is? port (%fxor duplex-flag (%fxxor request direction)))
                       (begin (face! port direction) #t)))))))

    ;;; Buffers

    (define (take-written! port)
      (let ((bytes (bytevector-copy (port-buffer port) 0 (port-index port))))
        (set-port-index! port 0)
        bytes))

    (define (take-unread! port)
      (let ((bytes (bytevector-copy (port-buffer port) (port-index port) (port-limit port))))
        (set-port-index! port (port-limit port))
        bytes))

    ;; Most operations put a few bytes, for which a loop is quicker than a copy.
    (define (put-bytes! port bytes end)
      (do ((i 0 (%fx+ i 1))) ((%fx= i end))
        (put-byte! port (%bytevector-ref bytes i))))

    (define (add-unread! port bytes)
      (when (%fx> (port-index port) 0) (shift-unread! port (unread-count port)))
      (let ((count (%bytevector-length bytes)))
        (do () ((%fx<= count (%fx- (%bytevector-length (port-buffer port)) (port-limit port))))
          (grow-buffer! port))
        (%bytevector-copy! (port-buffer port) (port-limit port) bytes 0 count)
        (set-port-limit! port (%fx+ (port-limit port) count))))

    ;; How many bytes, or characters of a textual port, have been taken in and not used.
    (define (unread-elements port)
      (cond ((not (port-is? port input-flag)) 0)
            ((port-is? port textual-flag)
             (do ((i (port-index port) (%fx+ i 1))
                  (count 0 (if (%fx= (%fxand (%bytevector-ref (port-buffer port) i) #xC0) #x80)
                               count
                               (%fx+ count 1))))
                 ((%fx= i (port-limit port)) count)))
            (else (unread-count port))))

    ;; Forgets what was read ahead, once the position has been set.
    (define (discard-unread! port)
      (when (port-is? port input-flag)
        (set-port-index! port 0)
        (set-port-limit! port 0)
        (set-port-line! port #f)
        (set-port-ignored! port #f)
        (clear-port-flag! port ended-flag)))

    ;;; Turning around

    ;; Makes a port that can go both ways one for input, or for output.
    (define (face! port direction)
      (when (and (duplex-port? port) (not (port-is? port direction)))
        (let ((device (port-device port)) (unread (unread-elements port)))
          (cond ((%fx= direction input-flag)
                 (turn! port output-flag input-flag 0)
                 (add-unread! port (set-aside device)))
                (else
                 (cond ((and (%fx> unread 0) (device-position device) (device-seek device))
                        ((device-seek device) ((device-position device) unread))
                        (set-set-aside! device #u8()))
                       (else (set-set-aside! device (take-unread! port))))
                 (turn! port (%fxor input-flag ended-flag) output-flag
                        (%bytevector-length (port-buffer port))))))))

    (define (turn! port from to limit)
      (clear-port-flag! port from)
      (set-port-flag! port to)
      (set-port-index! port 0)
      (set-port-limit! port limit))

    ;;; Transfers

    (define (fill-from-device! port)
      (and (not (port-is? port ended-flag))
           (let ((bytes ((device-read (port-device port)))))
             (face! port input-flag)
             (cond ((%fx= (%bytevector-length bytes) 0) (set-port-flag! port ended-flag) #f)
                   (else (add-unread! port bytes) #t)))))

    (define (send-to-device! port)
      (let ((count (port-index port)))
        (when (and (port-is? port output-flag) (%fx> count 0))
          (set-port-index! port 0)
          ((device-write (port-device port)) (port-buffer port) count))))))
