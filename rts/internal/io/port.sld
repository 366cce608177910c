;; What a port is made of. Every port is a buffer of bytes, text being held as UTF-8, so that one short path
;; serves files, strings and bytevectors alike. Nothing here checks its arguments.
(define-library (schwa internal io port)
  (export make-port port? make-buffer file-buffer-size
          input-flag output-flag textual-flag binary-flag open-flag line-flag prompt-flag failed-flag
          ended-flag fold-case-flag numbered-flag held-flag
          port-is? port-is-any? set-port-flag! clear-port-flag!
          port-flags port-buffer port-index port-limit port-fd port-name port-errno port-ignored port-line
          set-port-buffer! set-port-index! set-port-limit! set-port-errno! set-port-ignored! set-port-line!
          port-backlog set-port-backlog! port-extent set-port-extent!
          device-port-type device-port? duplex-port? duplex-flag port-device ask-device check-port)
  (import (schwa primitives) (schwa internal core))
  (begin
    (define input-flag 1)
    (define output-flag 2)
    (define textual-flag 4)
    (define binary-flag 8)
    (define open-flag 16)
    (define line-flag 32)        ; Output is sent when it holds a whole line.
    (define prompt-flag 64)      ; Output is sent after each operation.
    (define failed-flag 128)     ; A write has failed, and the program has not yet been told.
    (define ended-flag 256)      ; The end of the file was seen, and the program has not yet read it.
    (define fold-case-flag 512)  ; `read` has passed a #!fold-case.
    (define numbered-flag 1024)  ; `read` has used the port, so its lines are worth counting.
    (define duplex-flag 2048)    ; It is for input and output, and has the flag of what it did last.
    (define held-flag 4096)      ; A fiber is waiting for its input.

    ;; A record type without field names is printed without its fields.
    (define port-type (%make-record-type 'port '() 9))

    (define (port? x) (%record-of? x port-type))

    (define (make-port flags buffer limit fd name)
      (%record port-type (%fxor flags open-flag) buffer 0 limit fd name 0 #f 1))

    (define-syntax define-field
      (syntax-rules ()
        ((_ index getter)
         (define getter (%inline (lambda (port) (%field-ref port index port-type)))))
        ((_ index getter setter)
         (begin (define-field index getter)
                (define setter (%inline (lambda (port x) (%field-set! port index port-type x))))))))

    (define-field 0 port-flags set-port-flags!)
    (define-field 1 port-buffer set-port-buffer!)
    ;; The bytes from the index up to the limit are an input port's unread data, or an output port's room.
    (define-field 2 port-index set-port-index!)
    (define-field 3 port-limit set-port-limit!)
    ;; The descriptor and the file's name, both #f for a port on a string or a bytevector.
    (define-field 4 port-fd)
    (define-field 5 port-name)
    ;; Why the write failed, while `failed-flag` is set.
    (define-field 6 port-errno set-port-errno!)
    ;; An input port uses that field for text that is not in its buffer yet: a pair of a string and an index
    ;; into it, or 0.
    (define-field 6 port-backlog set-port-backlog!)
    ;; #f, or a bytevector that is dropped if it is what the file gives next.
    (define-field 7 port-ignored set-port-ignored!)
    ;; An output port in memory uses that field once its position has been set: for bytes it is the greatest
    ;; index so far, and for text the whole text as it was then.
    (define-field 7 port-extent set-port-extent!)
    ;; The line on which an input port's buffer starts, or #f if lines went by uncounted.
    (define-field 8 port-line set-port-line!)

    (define port-is? (%inline (lambda (port flags) (%fx= (%fxand (port-flags port) flags) flags))))
    (define (port-is-any? port flags) (not (%fx= (%fxand (port-flags port) flags) 0)))
    (define (set-port-flag! port flag) (set-port-flags! port (%fxor (port-flags port) flag)))
    (define (clear-port-flag! port flag) (set-port-flags! port (%fxand (port-flags port) (%fxnot flag))))

    ;;; A port of R6RS may get and send its bytes through procedures: see (schwa internal io devices). The
    ;;; tests for such a port are gone from a program that makes none.

    (define device-port-type (%extensible-type 'port '() 11 port-type '(#f #t #t) #f))

    (define-inline (device-port? port) (%record-of? port device-port-type))
    (define-inline (duplex-port? port) (and (%record-of? port device-port-type) (port-is? port duplex-flag)))
    (define-inline (port-device port) (%field-ref port 9 device-port-type))

    ;; The request is `fill`, `send`, `flush`, `close`, or flags that the port should turn around to have.
    (define-inline (ask-device port request) ((%field-ref port 10 device-port-type) port request))

    ;; That it is an open port with these flags, once it has been turned around if need be.
    (define-syntax check-port
      (syntax-rules ()
        ((_ who port flags expected)
         (check (if (%record-of? port device-port-type)
                    (or (port-is? port (%fxor open-flag flags)) (ask-device port (%fxor open-flag flags)))
                    (and (port? port) (port-is? port (%fxor open-flag flags))))
                who expected port))))

    (define file-buffer-size 16384)

    (define (make-buffer size) (allocate 'port (%make-bytevector size)))))
