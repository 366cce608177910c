;; UTF-16 and UTF-32, R6RS libraries 2.9.
(define-library (schwa internal bytevectors text)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences)
          (only (schwa internal bytevectors) checked-bytevector-length)
          (only (schwa internal bytevectors numbers) big-endian?)
          (only (schwa internal strings) checked-string-length) (schwa internal io decode))
  (export string->utf16 string->utf32 utf16->string utf32->string
          byte-order-mark half-at decode-utf16 for-each-half)
  (begin
    (define byte-order-mark #xFEFF)

    (define (half-at bytes at big?) (if big? (%u16be-ref bytes at) (%u16le-ref bytes at)))

    (define (surrogate? code first count) (%index? (%fx- code first) count))

    ;;; Each decoder gives a sequence, as (schwa internal io decode) has them. There is at least one byte.

    (define (too-few start end) (%fxor (sequence replacement (%fx- end start)) cut-short))

    (define (decode-utf16 bytes start end big?)
      (if (%fx< (%fx- end start) 2)
          (too-few start end)
          (let ((first (half-at bytes start big?)))
            (cond ((not (surrogate? first #xD800 #x800)) (sequence first 2))
                  ((surrogate? first #xDC00 #x400) (sequence replacement 2))
                  ((%fx< (%fx- end start) 4) (too-few start end))
                  (else
                   (let ((second (half-at bytes (%fx+ start 2) big?)))
                     (if (surrogate? second #xDC00 #x400)
                         (sequence (%fx+ (%fxshl (%fx- first #xD7C0) 10) (%fx- second #xDC00)) 4)
                         (sequence replacement 2))))))))

    (define (decode-utf32 bytes start end big?)
      (if (%fx< (%fx- end start) 4)
          (too-few start end)
          (let ((code (if big? (%u32be-ref bytes start) (%u32le-ref bytes start))))
            (sequence (if (and (%fixnum? code) (%fx< code #x110000) (not (surrogate? code #xD800 #x800)))
                          code
                          replacement)
                      4))))

    (define-inline (decode-all who decode bytes order mandatory?)
      (let* ((end (checked-bytevector-length who bytes))
             (given (big-endian? who order))
             (string (allocate who (%make-string (%fx+ (%fxshr end 1) 1)))))
        (define (from start big?)
          (let next ((at start) (count 0))
            (if (%fx< at end)
                (let ((s (decode bytes at end big?)))
                  (%string-set! string count (sequence-char s))
                  (next (%fx+ at (sequence-size s)) (%fx+ count 1)))
                (begin (%string-shrink! string count) string))))
        (define (after-mark big?)
          (let ((s (decode bytes 0 end big?)))
            (and (%fx= (%char->fixnum (sequence-char s)) byte-order-mark) (from (sequence-size s) big?))))
        (or (and (not mandatory?) (%fx> end 0) (or (after-mark #t) (after-mark #f)))
            (from 0 given))))

    (define-optional (utf16->string bytes order #((mandatory? #f)))
      (decode-all 'utf16->string decode-utf16 bytes order mandatory?))

    (define-optional (utf32->string bytes order #((mandatory? #f)))
      (decode-all 'utf32->string decode-utf32 bytes order mandatory?))

    ;;; Encoding

    ;; Calls `put!` on the one or two halves that stand for a code.
    (define-inline (for-each-half put! code)
      (cond ((%fx< code #x10000) (put! code))
            (else (put! (%fx+ (%fxshr code 10) #xD7C0))
                  (put! (%fx+ (%fxand code #x3FF) #xDC00)))))

    (define (code-at string i) (%char->fixnum (%string-ref string i)))

    (define (make-bytes who size)
      (check (%fixnum? size) who "a string whose encoding fits in a bytevector, not of a size" size)
      (allocate who (%make-bytevector size)))

    (define-optional (string->utf16 string #((order 'big)))
      (let* ((length (checked-string-length 'string->utf16 string))
             (big? (big-endian? 'string->utf16 order))
             (bytes (make-bytes 'string->utf16
                                (do ((i 0 (%fx+ i 1))
                                     (size 0 (+ size (if (%fx< (code-at string i) #x10000) 2 4))))
                                    ((%fx= i length) size))))
             (at 0))
        (count-up (i 0 length)
          (for-each-half (lambda (half)
                           (if big? (%u16be-set! bytes at half) (%u16le-set! bytes at half))
                           (set! at (%fx+ at 2)))
                         (code-at string i)))
        bytes))

    (define-optional (string->utf32 string #((order 'big)))
      (let* ((length (checked-string-length 'string->utf32 string))
             (big? (big-endian? 'string->utf32 order))
             (bytes (make-bytes 'string->utf32 (* length 4))))
        (count-up (i 0 length)
          (if big?
              (%u32be-set! bytes (%fx* i 4) (code-at string i))
              (%u32le-set! bytes (%fx* i 4) (code-at string i))))
        bytes))))
