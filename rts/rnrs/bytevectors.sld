;; Bytevectors, R6RS libraries 2.
(define-library (rnrs bytevectors)
  (import (schwa primitives) (schwa internal core) (except (schwa internal bytevectors) bytevector-copy!)
          (only (schwa internal equal) equal?) (only (schwa internal sequences) check-count)
          (schwa internal bytevectors numbers)
          (schwa internal bytevectors text))
  (export bytevector->sint-list bytevector->u8-list bytevector->uint-list bytevector-copy bytevector-copy!
          bytevector-fill! bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!
          bytevector-ieee-double-ref bytevector-ieee-double-set! bytevector-ieee-single-native-ref
          bytevector-ieee-single-native-set! bytevector-ieee-single-ref bytevector-ieee-single-set!
          bytevector-length bytevector-s16-native-ref bytevector-s16-native-set! bytevector-s16-ref
          bytevector-s16-set! bytevector-s32-native-ref bytevector-s32-native-set! bytevector-s32-ref
          bytevector-s32-set! bytevector-s64-native-ref bytevector-s64-native-set! bytevector-s64-ref
          bytevector-s64-set! bytevector-s8-ref bytevector-s8-set! bytevector-sint-ref bytevector-sint-set!
          bytevector-u16-native-ref bytevector-u16-native-set! bytevector-u16-ref bytevector-u16-set!
          bytevector-u32-native-ref bytevector-u32-native-set! bytevector-u32-ref bytevector-u32-set!
          bytevector-u64-native-ref bytevector-u64-native-set! bytevector-u64-ref bytevector-u64-set!
          bytevector-u8-ref bytevector-u8-set! bytevector-uint-ref bytevector-uint-set! bytevector=?
          bytevector? endianness make-bytevector native-endianness sint-list->bytevector string->utf16
          string->utf32 string->utf8 u8-list->bytevector uint-list->bytevector utf16->string utf32->string
          utf8->string)
  (begin
    (define-syntax endianness
      (syntax-rules () ((_ order) (%symbol-among endianness order (big little)))))

    (define-inline (native-endianness) 'little)

    (define (bytevector=? a b)
      (checked-bytevector-length 'bytevector=? a)
      (checked-bytevector-length 'bytevector=? b)
      (equal? a b))

    (define (bytevector-fill! bytes fill)
      (check-fill 'bytevector-fill! fill)
      (%bytevector-fill! bytes 0 (checked-bytevector-length 'bytevector-fill! bytes) fill))

    ;; The source comes first, unlike in R7RS.
    (define (bytevector-copy! from start to at count)
      (check-count 'bytevector-copy! start count (checked-bytevector-length 'bytevector-copy! from))
      (check-count 'bytevector-copy! at count (checked-bytevector-length 'bytevector-copy! to))
      (%bytevector-copy! to at from start count))

    (define (bytevector->u8-list bytes)
      (do ((i (%fx- (checked-bytevector-length 'bytevector->u8-list bytes) 1) (%fx- i 1))
           (items '() (%cons (%bytevector-ref bytes i) items)))
          ((%fx< i 0) items)))

    (define (u8-list->bytevector items) (list->bytevector 'u8-list->bytevector items))))
