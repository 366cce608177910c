;; Bytevectors and their conversions to and from strings (R7RS 6.9).
(define-library (schwa internal bytevectors)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences) (schwa internal strings))
  (export encode-into! bytevector bytevector-append bytevector-copy bytevector-copy! checked-bytevector-length
          make-bytevector string->utf8 utf8->string check-fill list->bytevector)
  (begin
    (define checked-bytevector-length
      (%inline
       (lambda (who bytes)
         (check (%bytevector? bytes) who "a bytevector" bytes)
         (%bytevector-length bytes))))

    (define-syntax check-byte
      (syntax-rules ()
        ((_ who x) (check (and (%fixnum? x) (%index? x 256)) who "a byte (0 to 255)" x))))

    ;; R6RS lets a fill be a signed byte too.
    (define-syntax check-fill
      (syntax-rules ()
        ((_ who x) (check (and (%fixnum? x) (%index? (%fx+ x 128) 384)) who "a byte (-128 to 255)" x))))

    (define-optional (make-bytevector size #((fill 0)))
      (check-length 'make-bytevector size)
      (check-fill 'make-bytevector fill)
      (let ((bytes (allocate 'make-bytevector (%make-bytevector size))))
        (%bytevector-fill! bytes 0 size fill)
        bytes))

    (define (bytevector . items) (list->bytevector 'bytevector items))

    (define-inline (list->bytevector who items)
      (let* ((size (checked-list-length who items))
             (bytes (allocate who (%make-bytevector size))))
        (do ((rest items (%cdr rest)) (i 0 (%fx+ i 1))) ((%fx= i size) bytes)
          (let ((byte (%car rest)))
            (check-byte who byte)
            (%bytevector-set! bytes i byte)))))

    (define-ranged (bytevector-copy bytes (start end (checked-bytevector-length 'bytevector-copy bytes)))
      (let* ((size (%fx- end start)) (copy (allocate 'bytevector-copy (%make-bytevector size))))
        (%bytevector-copy! copy 0 bytes start size)
        copy))

    (define-ranged (bytevector-copy! to at from
                                     (start end (checked-bytevector-length 'bytevector-copy! from)))
      (let ((size (checked-bytevector-length 'bytevector-copy! to)))
        (check-destination 'bytevector-copy! at (%fx- end start) size))
      (%bytevector-copy! to at from start (%fx- end start)))

    (define-append bytevector-append checked-bytevector-length (size (%make-bytevector size))
      %bytevector-copy!)

    (define (utf8-width code)
      (cond ((%fx< code #x80) 1) ((%fx< code #x800) 2) ((%fx< code #x10000) 3) (else 4)))

    ;; Fills the trailing bytes from the last, six bits at a time. The lead byte takes what is left, under
    ;; as many one bits as there are bytes.
    (define (encode-wide! bytes at code width)
      (do ((i (%fx+ at (%fx- width 1)) (%fx- i 1)) (bits code (%fxshr bits 6)))
          ((%fx= i at) (%bytevector-set! bytes at (%fxor (%fxand (%fxshr #xF00 width) #xF0) bits)))
        (%bytevector-set! bytes i (%fxor #x80 (%fxand bits #x3F)))))

    ;; Gives the index after the bytes, for which there must be room.
    (define (encode-into! bytes at s start end)
      (if (%fx= start end)
          at
          (let ((code (%char->fixnum (%string-ref s start))))
            (cond ((%fx< code #x80) (%bytevector-set! bytes at code) (encode-into! bytes (%fx+ at 1) s (%fx+ start 1) end))
                  (else (let ((width (utf8-width code)))
                          (encode-wide! bytes at code width)
                          (encode-into! bytes (%fx+ at width) s (%fx+ start 1) end)))))))

    (define (encode s start end)
      (let* ((size (do ((i start (%fx+ i 1))
                        (sum 0 (add-lengths 'string->utf8 sum
                                            (utf8-width (%char->fixnum (%string-ref s i))))))
                       ((%fx= i end) sum)))
             (bytes (allocate 'string->utf8 (%make-bytevector size))))
        (encode-into! bytes 0 s start end)
        bytes))

    (define-ranged (string->utf8 s (start end (checked-string-length 'string->utf8 s)))
      (encode s start end))

    (define replacement-character #xFFFD)

    ;; As Unicode recommends, the longest start of a valid sequence, or else one byte, is replaced by one
    ;; U+FFFD. The bounds on a second byte rule out overlong forms, surrogates and codes past U+10FFFF.
    (define (decode bytes start end)
      (let ((s (allocate 'utf8->string (%make-string (%fx- end start)))))
        (define (next i size)
          (if (%fx= i end)
              (begin (%string-shrink! s size) s)
              (let ((lead (%bytevector-ref bytes i)) (i (%fx+ i 1)))
                (cond ((%fx< lead #x80) (emit lead i size))
                      ((or (%fx< lead #xC2) (%fx> lead #xF4)) (emit replacement-character i size))
                      ((%fx< lead #xE0) (trail (%fxand lead #x1F) 1 #x80 #xBF i size))
                      ((%fx< lead #xF0)
                       (trail (%fxand lead #x0F) 2
                              (if (%fx= lead #xE0) #xA0 #x80) (if (%fx= lead #xED) #x9F #xBF) i size))
                      (else
                       (trail (%fxand lead #x07) 3
                              (if (%fx= lead #xF0) #x90 #x80) (if (%fx= lead #xF4) #x8F #xBF) i size))))))
        (define (trail code missing low high i size)
          (if (%fx= missing 0)
              (emit code i size)
              (let ((byte (if (%fx< i end) (%bytevector-ref bytes i) 0)))
                (if (and (%fx<= low byte) (%fx<= byte high))
                    (trail (%fxor (%fxshl code 6) (%fxand byte #x3F)) (%fx- missing 1)
                           #x80 #xBF (%fx+ i 1) size)
                    (emit replacement-character i size)))))
        (define (emit code i size)
          (%string-set! s size (%fixnum->char code))
          (next i (%fx+ size 1)))
        (next start 0)))

    (define-ranged (utf8->string bytes (start end (checked-bytevector-length 'utf8->string bytes)))
      (decode bytes start end))))
