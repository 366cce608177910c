;; Decoding UTF-8 that came from outside. As Unicode recommends, each longest start of a sequence that cannot
;; be completed becomes one U+FFFD.
(define-library (schwa internal io decode)
  (export decode-sequence sequence cut-short replacement sequence-char sequence-size sequence-cut-short?
          decode-range)
  (import (schwa primitives) (schwa internal core))
  (begin
    ;; A decoded sequence is one fixnum: the code point, whether the bytes ran out, and the count of bytes.
    (define (sequence code size) (%fxor (%fxshl code 4) size))
    (define cut-short 8)
    (define (sequence-char s) (%fixnum->char (%fxshr s 4)))
    (define (sequence-size s) (%fxand s 7))
    (define (sequence-cut-short? s) (%fx= (%fxand s cut-short) cut-short))

    (define replacement #xFFFD)

    ;; Decodes the sequence at `start`, whose first byte is not ASCII.
    (define (decode-sequence bytes start end)
      (let* ((lead (%bytevector-ref bytes start))
             (size (cond ((%fx< lead #xE0) 2) ((%fx< lead #xF0) 3) (else 4))))
        (if (or (%fx< lead #xC2) (%fx> lead #xF4))
            (sequence replacement 1)
            ;; The range of the second byte rules out overlong forms, surrogates and what is past U+10FFFF.
            (let next ((count 1)
                       (code (%fxand lead (%fxshr #x7F size)))
                       (low (cond ((%fx= lead #xE0) #xA0) ((%fx= lead #xF0) #x90) (else #x80)))
                       (high (cond ((%fx= lead #xED) #x9F) ((%fx= lead #xF4) #x8F) (else #xBF))))
              (cond ((%fx= count size) (sequence code size))
                    ((%fx= (%fx+ start count) end) (%fxor (sequence replacement count) cut-short))
                    (else
                     (let ((byte (%bytevector-ref bytes (%fx+ start count))))
                       (if (and (%fx<= low byte) (%fx<= byte high))
                           (next (%fx+ count 1) (%fxor (%fxshl code 6) (%fxand byte #x3F)) #x80 #xBF)
                           (sequence replacement count)))))))))

    (define (decode-range who bytes start end)
      (let ((string (allocate who (%make-string (%fx- end start)))))
        (let next ((i start) (count 0))
          (if (%fx< i end)
              (let ((byte (%bytevector-ref bytes i)))
                (if (%fx< byte #x80)
                    (begin (%string-set! string count (%fixnum->char byte))
                           (next (%fx+ i 1) (%fx+ count 1)))
                    (let ((s (decode-sequence bytes i end)))
                      (%string-set! string count (sequence-char s))
                      (next (%fx+ i (sequence-size s)) (%fx+ count 1)))))
              (begin (when (%fx< count (%string-length string)) (%string-shrink! string count))
                     string)))))))
