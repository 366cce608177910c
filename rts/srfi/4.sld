;; SRFI 4: vectors of raw numbers. (schwa internal numeric-vectors) says what they are made of.
(define-library (srfi 4)
  (import (schwa primitives) (schwa internal core) (only (schwa internal sequences) checked-list-length)
          (only (schwa internal numbers integer) exact-integer?) (only (schwa internal numbers types) real?)
          (only (schwa internal numbers flonum) real->flonum) (schwa internal numeric-vectors))
  (export s8vector? make-s8vector s8vector s8vector-length s8vector-ref s8vector-set! s8vector->list
          list->s8vector u8vector? make-u8vector u8vector u8vector-length u8vector-ref u8vector-set!
          u8vector->list list->u8vector s16vector? make-s16vector s16vector s16vector-length s16vector-ref
          s16vector-set! s16vector->list list->s16vector u16vector? make-u16vector u16vector
          u16vector-length u16vector-ref u16vector-set! u16vector->list list->u16vector s32vector?
          make-s32vector s32vector s32vector-length s32vector-ref s32vector-set! s32vector->list
          list->s32vector u32vector? make-u32vector u32vector u32vector-length u32vector-ref u32vector-set!
          u32vector->list list->u32vector s64vector? make-s64vector s64vector s64vector-length s64vector-ref
          s64vector-set! s64vector->list list->s64vector u64vector? make-u64vector u64vector
          u64vector-length u64vector-ref u64vector-set! u64vector->list list->u64vector f32vector?
          make-f32vector f32vector f32vector-length f32vector-ref f32vector-set! f32vector->list
          list->f32vector f64vector? make-f64vector f64vector f64vector-length f64vector-ref f64vector-set!
          f64vector->list list->f64vector)
  (begin
    ;; (element who x) checks x and gives what to store. The elements are reached by `load` and `store!`.
    (define-syntax define-procedures
      (syntax-rules ()
        ((_ (expected size element load store!) (v test unwrap) (bytes wrap)
            (is? make build length ref set! ->list list->))
         (begin
           (define-inline (is? v) test)

           (define-inline (bytes-of who v) (check test who expected v) unwrap)
           (define-inline (count-of bytes) (%fxquotient (%bytevector-length bytes) size))

           (define-inline (length v) (count-of (bytes-of 'length v)))

           (define-inline (ref v i)
             (let ((bytes (bytes-of 'ref v)))
               (check-index 'ref i (count-of bytes))
               (load bytes i)))

           (define-inline (set! v i x)
             (let ((bytes (bytes-of 'set! v)))
               (check-index 'set! i (count-of bytes))
               (store! bytes i (element 'set! x))))

           (define-optional (make count #((fill 0)))
             (let* ((x (element 'make fill)) (bytes (make-bytes 'make count size)))
               (do ((i 0 (%fx+ i 1))) ((%fx= i count) wrap)
                 (store! bytes i x))))

           (define (from-list who items)
             (let* ((count (checked-list-length who items)) (bytes (make-bytes who count size)))
               (do ((i 0 (%fx+ i 1)) (rest items (%cdr rest))) ((%fx= i count) wrap)
                 (store! bytes i (element who (%car rest))))))

           (define (build . items) (from-list 'build items))
           (define (list-> items) (from-list 'list-> items))

           (define-ranged (->list v (start end (count-of (bytes-of '->list v))))
             (let ((bytes (bytes-of '->list v)))
               (do ((i (%fx- end 1) (%fx- i 1)) (items '() (%cons (load bytes i) items)))
                   ((%fx< i start) items))))))))

    (define-syntax define-record-vector
      (syntax-rules ()
        ((_ type layout names)
         (define-procedures layout (v (%record-of? v type) (%field-ref v 0 type)) (bytes (%record type bytes))
           names))))

    (define (make-bytes who count size)
      (check-length who count)
      (let ((total (* count size)))
        (allocate who (and (%fixnum? total) (%make-bytevector total)))))

    (define-syntax define-integer-element
      (syntax-rules ()
        ((_ name expected least most)
         (define-inline (name who x)
           (check (and (exact-integer? x) (<= least x) (<= x most)) who expected x)
           x))))

    (define-integer-element s8 "a signed 8-bit integer" #x-80 #x7F)
    (define-integer-element u8 "an unsigned 8-bit integer" 0 #xFF)
    (define-integer-element s16 "a signed 16-bit integer" #x-8000 #x7FFF)
    (define-integer-element u16 "an unsigned 16-bit integer" 0 #xFFFF)
    (define-integer-element s32 "a signed 32-bit integer" #x-80000000 #x7FFFFFFF)
    (define-integer-element u32 "an unsigned 32-bit integer" 0 #xFFFFFFFF)
    (define-integer-element s64 "a signed 64-bit integer" #x-8000000000000000 #x7FFFFFFFFFFFFFFF)
    (define-integer-element u64 "an unsigned 64-bit integer" 0 #xFFFFFFFFFFFFFFFF)

    (define-inline (float who x)
      (cond ((%flonum? x) x)
            (else (check (real? x) who "a real number" x) (real->flonum x))))

    (define (store-64! bytes i n)
      (%u32-set! bytes (%fx* i 2) (%bit-and 'store-64! n #xFFFFFFFF))
      (%u32-set! bytes (%fx+ (%fx* i 2) 1) (%shift 'store-64! n -32)))

    (define-record-vector s8-type ("an s8vector" 1 s8 %s8-ref %s8-set!)
      (s8vector? make-s8vector s8vector s8vector-length s8vector-ref s8vector-set!
                 s8vector->list list->s8vector))

    (define-procedures ("a u8vector" 1 u8 %u8-ref %u8-set!) (v (%bytevector? v) v) (bytes bytes)
      (u8vector? make-u8vector u8vector u8vector-length u8vector-ref u8vector-set!
                 u8vector->list list->u8vector))

    (define-record-vector s16-type ("an s16vector" 2 s16 %s16-ref %s16-set!)
      (s16vector? make-s16vector s16vector s16vector-length s16vector-ref s16vector-set!
                  s16vector->list list->s16vector))

    (define-record-vector u16-type ("a u16vector" 2 u16 %u16-ref %u16-set!)
      (u16vector? make-u16vector u16vector u16vector-length u16vector-ref u16vector-set!
                  u16vector->list list->u16vector))

    (define-record-vector s32-type ("an s32vector" 4 s32 %s32-ref %s32-set!)
      (s32vector? make-s32vector s32vector s32vector-length s32vector-ref s32vector-set!
                  s32vector->list list->s32vector))

    (define-record-vector u32-type ("a u32vector" 4 u32 %u32-ref %u32-set!)
      (u32vector? make-u32vector u32vector u32vector-length u32vector-ref u32vector-set!
                  u32vector->list list->u32vector))

    (define-record-vector s64-type ("an s64vector" 8 s64 s64-ref store-64!)
      (s64vector? make-s64vector s64vector s64vector-length s64vector-ref s64vector-set!
                  s64vector->list list->s64vector))

    (define-record-vector u64-type ("a u64vector" 8 u64 u64-ref store-64!)
      (u64vector? make-u64vector u64vector u64vector-length u64vector-ref u64vector-set!
                  u64vector->list list->u64vector))

    (define-record-vector f32-type ("an f32vector" 4 float %f32-ref %f32-set!)
      (f32vector? make-f32vector f32vector f32vector-length f32vector-ref f32vector-set!
                  f32vector->list list->f32vector))

    (define-record-vector f64-type ("an f64vector" 8 float %f64-ref %f64-set!)
      (f64vector? make-f64vector f64vector f64vector-length f64vector-ref f64vector-set!
                  f64vector->list list->f64vector))))
