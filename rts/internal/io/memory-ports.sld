;; The ports of R6RS on bytevectors and strings, libraries 8.2.7 and 8.2.10, and the conversions built on them.
(define-library (schwa internal io memory-ports)
  (import (schwa primitives) (schwa internal core) (schwa internal ports)
          (only (schwa internal bytevectors) checked-bytevector-length string->utf8)
          (only (schwa internal strings) checked-string-length)
          (only (schwa internal io transfers) get-string-all)
          (schwa internal io port) (schwa internal io devices) (schwa internal io positions)
          (schwa internal io transcoders))
  (export open-bytevector-input-port open-string-input-port open-bytevector-output-port open-string-output-port
          call-with-bytevector-output-port call-with-string-output-port bytevector->string string->bytevector)
  (begin
    (define open-bytevector-input-port
      (case-lambda
        ((bytes)
         (checked-bytevector-length 'open-bytevector-input-port bytes)
         (open-input-bytevector bytes))
        ((bytes transcoder)
         (check-maybe-transcoder 'open-bytevector-input-port transcoder)
         (maybe-transcoded (open-bytevector-input-port bytes) transcoder))))

    (define portion 1024)

    (define (open-string-input-port string)
      (let ((size (checked-string-length 'open-string-input-port string)) (at 0))
        (define (read)
          (let ((start at))
            (set! at (if (%fx< (%fx- size at) portion) size (%fx+ at portion)))
            (string->utf8 string start at)))
        (define (seek position)
          (check-position port position size)
          (set! at position))
        (define port
          (make-device-port #f textual-flag
                            (make-device read #f #f (lambda (unread) (%fx- at unread)) seek #f #f 'block)))
        port))

    ;; A thunk that takes what has been written so far.
    (define (extractor port get-output)
      (lambda ()
        (let ((output (get-output port)))
          (set-port-index! port 0)
          (set-port-extent! port #f)
          output)))

    (define-inline (bytevector-sink who transcoder)
      (check-maybe-transcoder who transcoder)
      (let ((sink (open-output-bytevector)))
        (values (maybe-transcoded sink transcoder) (extractor sink get-output-bytevector))))

    (define open-bytevector-output-port
      (case-lambda
        (() (let ((sink (open-output-bytevector))) (values sink (extractor sink get-output-bytevector))))
        ((transcoder) (bytevector-sink 'open-bytevector-output-port transcoder))))

    (define (open-string-output-port)
      (let ((sink (open-output-string))) (values sink (extractor sink get-output-string))))

    (define-syntax collect
      (syntax-rules ()
        ((_ who procedure opening)
         (let-values (((port extract) opening))
           (check-procedure who procedure)
           (call-with-port port procedure)
           (extract)))))

    (define call-with-bytevector-output-port
      (case-lambda
        ((procedure) (collect 'call-with-bytevector-output-port procedure (open-bytevector-output-port)))
        ((procedure transcoder)
         (let ((who 'call-with-bytevector-output-port))
           (collect who procedure (bytevector-sink who transcoder))))))

    (define (call-with-string-output-port procedure)
      (collect 'call-with-string-output-port procedure (open-string-output-port)))

    (define (bytevector->string bytes transcoder)
      (checked-bytevector-length 'bytevector->string bytes)
      (check (transcoder? transcoder) 'bytevector->string "a transcoder" transcoder)
      (let ((text (get-string-all (open-bytevector-input-port bytes transcoder))))
        (if (%string? text) text (allocate 'bytevector->string (%make-string 0)))))

    (define (string->bytevector string transcoder)
      (checked-string-length 'string->bytevector string)
      (check (transcoder? transcoder) 'string->bytevector "a transcoder" transcoder)
      (let ((sink (open-output-bytevector)))
        (write-string string (transcoded-port sink transcoder))
        (get-output-bytevector sink)))))
