;; SRFI 160: the basic procedures of all twelve types. A complex vector holds a float vector, with two elements for each.
(define-library (srfi 160 base)
  (import (scheme base) (scheme complex) (srfi 4) (schwa primitives) (schwa internal checks) (schwa internal signatures)
          (schwa internal sequences) (only (schwa internal transparent) c64-type c128-type))
  (export u8? u8vector? make-u8vector u8vector u8vector-length u8vector-ref u8vector-set! u8vector->list list->u8vector s8?
          s8vector? make-s8vector s8vector s8vector-length s8vector-ref s8vector-set! s8vector->list list->s8vector u16?
          u16vector? make-u16vector u16vector u16vector-length u16vector-ref u16vector-set! u16vector->list list->u16vector s16?
          s16vector? make-s16vector s16vector s16vector-length s16vector-ref s16vector-set! s16vector->list list->s16vector u32?
          u32vector? make-u32vector u32vector u32vector-length u32vector-ref u32vector-set! u32vector->list list->u32vector s32?
          s32vector? make-s32vector s32vector s32vector-length s32vector-ref s32vector-set! s32vector->list list->s32vector u64?
          u64vector? make-u64vector u64vector u64vector-length u64vector-ref u64vector-set! u64vector->list list->u64vector s64?
          s64vector? make-s64vector s64vector s64vector-length s64vector-ref s64vector-set! s64vector->list list->s64vector f32?
          f32vector? make-f32vector f32vector f32vector-length f32vector-ref f32vector-set! f32vector->list list->f32vector f64?
          f64vector? make-f64vector f64vector f64vector-length f64vector-ref f64vector-set! f64vector->list list->f64vector c64?
          c64vector? make-c64vector c64vector c64vector-length c64vector-ref c64vector-set! c64vector->list list->c64vector c128?
          c128vector? make-c128vector c128vector c128vector-length c128vector-ref c128vector-set! c128vector->list
          list->c128vector)
  (begin
    (define-syntax define-integer-tests
      (syntax-rules ()
        ((_ (unsigned? signed? half) ...)
         (begin (define (unsigned? x) (and (exact-integer? x) (<= 0 x) (< x (* half 2)))) ...
                (define (signed? x) (and (exact-integer? x) (<= (- half) x) (< x half))) ...))))

    (define-integer-tests (u8? s8? #x80) (u16? s16? #x8000) (u32? s32? #x80000000) (u64? s64? #x8000000000000000))

    (define (f64? x) (%flonum? x))
    (define (c128? x) (and (number? x) (inexact? x)))
    (define-aliases (f32? f64?) (c64? c128?))

    (define-syntax define-complex-vector
      (syntax-rules ()
        ((_ (type expected make-parts part-count part-ref part-set!) (is? make build size ref put! ->list list->))
         (begin
           (define (is? x) (%record-of? x type))
           (define (parts who v) (check (is? v) who expected v) (%field-ref v 0 type))
           (define (count-of who v) (quotient (part-count (parts who v)) 2))
           (define (size v) (count-of 'size v))
           (define (ref v i)
             (check-index 'ref i (count-of 'ref v))
             (make-rectangular (part-ref (parts 'ref v) (* i 2)) (part-ref (parts 'ref v) (+ (* i 2) 1))))
           (define (put! v i z)
             (check-index 'put! i (count-of 'put! v))
             (check (number? z) 'put! "a number" z)
             (part-set! (parts 'put! v) (* i 2) (real-part z))
             (part-set! (parts 'put! v) (+ (* i 2) 1) (imag-part z)))
           (define-checked (make (count a-count) #((fill 0)))
             (let ((v (%record type (make-parts (* count 2))))) (count-up (i 0 count) (put! v i fill)) v))
           (define-checked (list-> (items a-list))
             (do ((v (make (length items))) (i 0 (+ i 1)) (rest items (cdr rest))) ((null? rest) v) (put! v i (car rest))))
           (define (build . items) (list-> items))
           (define-ranged (->list v (start end (count-of '->list v)))
             (do ((i (- end 1) (- i 1)) (items '() (cons (ref v i) items))) ((< i start) items)))))))

    (define-complex-vector (c64-type "a c64vector" make-f32vector f32vector-length f32vector-ref f32vector-set!)
      (c64vector? make-c64vector c64vector c64vector-length c64vector-ref c64vector-set! c64vector->list list->c64vector))

    (define-complex-vector (c128-type "a c128vector" make-f64vector f64vector-length f64vector-ref f64vector-set!)
      (c128vector? make-c128vector c128vector c128vector-length c128vector-ref c128vector-set! c128vector->list
                   list->c128vector))))
