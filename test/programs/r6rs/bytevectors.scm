;; Numbers and text in bytevectors.
(import (rnrs) (lib check))

(define bytes (u8-list->bytevector '(1 254 3 252 5 250 7 248 9 246 11)))

;; Each fixed size agrees with the procedures for any size, at every offset and in both orders.
(define (disagreements size ref set! any-ref)
  (let next ((at 0) (found '()))
    (if (> (+ at size) (bytevector-length bytes))
        found
        (next (+ at 1)
              (append (remp (lambda (order)
                              (let ((n (ref bytes at order)) (copy (bytevector-copy bytes)))
                                (bytevector-uint-set! copy at 0 order size)
                                (set! copy at n order)
                                (and (= n (any-ref bytes at order size)) (bytevector=? copy bytes))))
                            '(big little))
                      found)))))

(check (disagreements 2 bytevector-u16-ref bytevector-u16-set! bytevector-uint-ref) => '())
(check (disagreements 2 bytevector-s16-ref bytevector-s16-set! bytevector-sint-ref) => '())
(check (disagreements 4 bytevector-u32-ref bytevector-u32-set! bytevector-uint-ref) => '())
(check (disagreements 4 bytevector-s32-ref bytevector-s32-set! bytevector-sint-ref) => '())
(check (disagreements 8 bytevector-u64-ref bytevector-u64-set! bytevector-uint-ref) => '())
(check (disagreements 8 bytevector-s64-ref bytevector-s64-set! bytevector-sint-ref) => '())
(check (list (bytevector-uint-ref bytes 0 'big 3) (bytevector-sint-ref bytes 1 'little 3))
       => '(#x01FE03 #x-3FC02))
(check (bytevector->sint-list (sint-list->bytevector '(-1 8388607) 'big 3) 'big 3) => '(-1 8388607))

(check (let ((b (make-bytevector 13 -1)))
         (bytevector-ieee-double-set! b 1 -1.1 (endianness big))
         (bytevector-ieee-single-set! b 9 1/2 (endianness big))
         (list b (bytevector-ieee-double-ref b 1 'big) (bytevector-ieee-single-ref b 9 'big)))
       => '(#vu8(255 191 241 153 153 153 153 153 154 63 0 0 0) -1.1 0.5))
(check (let ((big 'a-variable)) (list (endianness big) (native-endianness))) => '(big little))

(check-refused (bytevector-u16-ref bytes 10 'big) (bytevector-u16-ref bytes 0 'middle)
               (bytevector-u32-native-ref bytes 2) (bytevector-s16-set! bytes 0 32768 'big)
               (bytevector-u64-set! bytes 0 -1 'big) (bytevector-sint-set! bytes 0 128 'big 1)
               (bytevector-copy! bytes 5 bytes 0 7) (bytevector->uint-list bytes 'big 2))

(check (string->utf16 "a\x1F600;" 'little) => #vu8(97 0 61 216 0 222))
(check (utf16->string #vu8(255 254 97 0 61 216 0 222 61 216 98) 'big) => "a\x1F600;\xFFFD;")
(check (utf16->string #vu8(254 255 220 0 0 97) 'big #t) => "\xFEFF;\xFFFD;a")
(check (utf32->string (string->utf32 "\xFEFF;a\x1F600;" 'little) 'big) => "a\x1F600;")
(check (utf32->string #vu8(0 17 0 0 0 0 216 0 1) 'big) => "\xFFFD;\xFFFD;\xFFFD;")
(check-report)
