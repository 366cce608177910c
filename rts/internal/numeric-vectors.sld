;; What the vectors of SRFI 4 are made of. A u8vector is a bytevector. Each of the others is a record, of a
;; type of its own, around a bytevector that holds its elements in little-endian order.
;;
;; A kind is a fixnum that names the type of the elements:
;;
;;   0   1   2    3    4    5    6    7    8    9
;;   s8  u8  s16  u16  s32  u32  s64  u64  f32  f64
;;
;;   (numeric-vector-kind x)            its kind, or #f if x is not such a vector
;;   (numeric-vector-bytes v)           the bytevector itself, not a copy
;;   (bytes->numeric-vector kind bytes) a vector that shares the bytes, which must be whole elements
;;
;; Nothing here checks its arguments. Each procedure tests for the record types one by one, so the types
;; that a program cannot make drop out of it.
(define-library (schwa internal numeric-vectors)
  (import (schwa primitives) (schwa internal core))
  (export numeric-vector-kind numeric-vector-bytes bytes->numeric-vector
          numeric-record? numeric-record-tag numeric-record-length numeric-record-ref
          s8-type s16-type u16-type s32-type u32-type s64-type u64-type f32-type f64-type s64-ref u64-ref)
  (begin
    (define u8-kind 1)

    (define-syntax join-halves
      (syntax-rules ()
        ((_ high-ref bytes i)
         (let ((low (%fx* i 2)))
           (+ (* (high-ref bytes (%fx+ low 1)) #x100000000) (%u32-ref bytes low))))))

    (define (s64-ref bytes i) (join-halves %s32-ref bytes i))
    (define (u64-ref bytes i) (join-halves %u32-ref bytes i))

    (define-syntax define-kinds
      (syntax-rules ()
        ((_ (is? kind-of bytes-of wrap tag-of length-of element-of) (kind tag name type size ref) ...)
         (begin
           (define type (%make-record-type 'name '() 1)) ...
           (define (is? x) (or (%record-of? x type) ...))
           (define (kind-of x) (cond ((%bytevector? x) u8-kind) ((%record-of? x type) kind) ... (else #f)))
           (define (bytes-of v) (cond ((%record-of? v type) (%field-ref v 0 type)) ... (else v)))
           (define (wrap which bytes) (cond ((%eq? which kind) (%record type bytes)) ... (else bytes)))
           (define (tag-of v) (cond ((%record-of? v type) tag) ... (else "")))
           (define (length-of v)
             (cond ((%record-of? v type) (%fxquotient (%bytevector-length (%field-ref v 0 type)) size)) ...
                   (else 0)))
           (define (element-of v i)
             (cond ((%record-of? v type) (ref (%field-ref v 0 type) i)) ... (else 0)))))))

    ;; The numeric-record procedures are for the vectors other than bytevectors.
    (define-kinds (numeric-record? numeric-vector-kind numeric-vector-bytes bytes->numeric-vector
                                   numeric-record-tag numeric-record-length numeric-record-ref)
      (0 "s8" s8vector s8-type 1 %s8-ref)
      (2 "s16" s16vector s16-type 2 %s16-ref)
      (3 "u16" u16vector u16-type 2 %u16-ref)
      (4 "s32" s32vector s32-type 4 %s32-ref)
      (5 "u32" u32vector u32-type 4 %u32-ref)
      (6 "s64" s64vector s64-type 8 s64-ref)
      (7 "u64" u64vector u64-type 8 u64-ref)
      (8 "f32" f32vector f32-type 4 %f32-ref)
      (9 "f64" f64vector f64-type 8 %f64-ref))))
