;; Numbers in bytevectors, R6RS libraries 2.3 to 2.8. The native order is little-endian.
(define-library (schwa internal bytevectors numbers)
  (import (schwa primitives) (schwa internal core) (schwa internal sequences)
          (only (schwa internal bytevectors) checked-bytevector-length)
          (only (schwa internal numbers integer) exact-integer? integer-length)
          (only (schwa internal numbers flonum) real->flonum) (only (schwa internal numbers types) check-real))
  (export big-endian? bytevector->sint-list bytevector->uint-list bytevector-ieee-double-native-ref
          bytevector-ieee-double-native-set! bytevector-ieee-double-ref bytevector-ieee-double-set!
          bytevector-ieee-single-native-ref bytevector-ieee-single-native-set! bytevector-ieee-single-ref
          bytevector-ieee-single-set! bytevector-s16-native-ref bytevector-s16-native-set! bytevector-s16-ref
          bytevector-s16-set! bytevector-s32-native-ref bytevector-s32-native-set! bytevector-s32-ref
          bytevector-s32-set! bytevector-s64-native-ref bytevector-s64-native-set! bytevector-s64-ref
          bytevector-s64-set! bytevector-s8-ref bytevector-s8-set! bytevector-sint-ref bytevector-sint-set!
          bytevector-u16-native-ref bytevector-u16-native-set! bytevector-u16-ref bytevector-u16-set!
          bytevector-u32-native-ref bytevector-u32-native-set! bytevector-u32-ref bytevector-u32-set!
          bytevector-u64-native-ref bytevector-u64-native-set! bytevector-u64-ref bytevector-u64-set!
          bytevector-uint-ref bytevector-uint-set! sint-list->bytevector uint-list->bytevector)
  (begin
    (define-inline (big-endian? who order)
      (cond ((%eq? order 'little) #f)
            (else (check (%eq? order 'big) who "big or little" order) #t)))

    (define-inline (check-span who bytes at size)
      (let ((length (checked-bytevector-length who bytes)))
        (check (%fixnum? at) who "an index" at)
        (unless (and (%fx>= at 0) (%fx<= at (%fx- length size)))
          (%fail who "index out of range (index, size, length):" at size length))))

    (define-inline (check-aligned who bytes at size)
      (check-span who bytes at size)
      (unless (%fx= (%fxand at (%fx- size 1)) 0) (%fail who "the index is not a multiple of the size:" at size)))

    (define-inline (ranged who n least most)
      (unless (and (exact-integer? n) (<= least n) (<= n most))
        (%fail who "not an exact integer in the range (value, least, most):" n least most))
      n)

    (define-inline (as-flonum who x) (if (%flonum? x) x (begin (check-real who x) (real->flonum x))))

    ;;; Fixed sizes

    (define-inline (bytevector-s8-ref bytes at)
      (check-index 'bytevector-s8-ref at (checked-bytevector-length 'bytevector-s8-ref bytes))
      (%s8-ref bytes at))

    (define-inline (bytevector-s8-set! bytes at n)
      (check-index 'bytevector-s8-set! at (checked-bytevector-length 'bytevector-s8-set! bytes))
      (%s8-set! bytes at (ranged 'bytevector-s8-set! n -128 127)))

    ;; (element who x . range) checks x and gives what to store.
    (define-syntax define-accessors
      (syntax-rules ()
        ((_ size (element . range) (load-little store-little! load-big store-big!)
            ref set! native-ref native-set!)
         (begin
           (define-inline (ref bytes at order)
             (check-span 'ref bytes at size)
             (if (big-endian? 'ref order) (load-big bytes at) (load-little bytes at)))
           (define-inline (set! bytes at x order)
             (check-span 'set! bytes at size)
             (let ((x (element 'set! x . range)))
               (if (big-endian? 'set! order) (store-big! bytes at x) (store-little! bytes at x))))
           (define-inline (native-ref bytes at)
             (check-aligned 'native-ref bytes at size)
             (load-little bytes at))
           (define-inline (native-set! bytes at x)
             (check-aligned 'native-set! bytes at size)
             (store-little! bytes at (element 'native-set! x . range)))))))

    ;; A 64-bit integer goes as two halves, the high one `high-at` bytes in.
    (define-syntax define-halves
      (syntax-rules ()
        ((_ load store! high-at load-high load-low store-half!)
         (begin
           (define (load bytes at)
             (+ (* (load-high bytes (%fx+ at high-at)) #x100000000) (load-low bytes (%fx+ at (%fx- 4 high-at)))))
           (define (store! bytes at n)
             (store-half! bytes (%fx+ at high-at) (%bit-and 'store! (%shift 'store! n -32) #xFFFFFFFF))
             (store-half! bytes (%fx+ at (%fx- 4 high-at)) (%bit-and 'store! n #xFFFFFFFF)))))))

    (define-halves u64le-ref u64le-set! 4 %u32le-ref %u32le-ref %u32le-set!)
    (define-halves s64le-ref s64le-set! 4 %s32le-ref %u32le-ref %u32le-set!)
    (define-halves u64be-ref u64be-set! 0 %u32be-ref %u32be-ref %u32be-set!)
    (define-halves s64be-ref s64be-set! 0 %s32be-ref %u32be-ref %u32be-set!)

    (define-accessors 2 (ranged 0 #xFFFF) (%u16le-ref %u16le-set! %u16be-ref %u16be-set!)
      bytevector-u16-ref bytevector-u16-set! bytevector-u16-native-ref bytevector-u16-native-set!)
    (define-accessors 2 (ranged #x-8000 #x7FFF) (%s16le-ref %s16le-set! %s16be-ref %s16be-set!)
      bytevector-s16-ref bytevector-s16-set! bytevector-s16-native-ref bytevector-s16-native-set!)
    (define-accessors 4 (ranged 0 #xFFFFFFFF) (%u32le-ref %u32le-set! %u32be-ref %u32be-set!)
      bytevector-u32-ref bytevector-u32-set! bytevector-u32-native-ref bytevector-u32-native-set!)
    (define-accessors 4 (ranged #x-80000000 #x7FFFFFFF) (%s32le-ref %s32le-set! %s32be-ref %s32be-set!)
      bytevector-s32-ref bytevector-s32-set! bytevector-s32-native-ref bytevector-s32-native-set!)
    (define-accessors 8 (ranged 0 #xFFFFFFFFFFFFFFFF) (u64le-ref u64le-set! u64be-ref u64be-set!)
      bytevector-u64-ref bytevector-u64-set! bytevector-u64-native-ref bytevector-u64-native-set!)
    (define-accessors 8 (ranged #x-8000000000000000 #x7FFFFFFFFFFFFFFF)
      (s64le-ref s64le-set! s64be-ref s64be-set!)
      bytevector-s64-ref bytevector-s64-set! bytevector-s64-native-ref bytevector-s64-native-set!)
    (define-accessors 4 (as-flonum) (%f32le-ref %f32le-set! %f32be-ref %f32be-set!)
      bytevector-ieee-single-ref bytevector-ieee-single-set!
      bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!)
    (define-accessors 8 (as-flonum) (%f64le-ref %f64le-set! %f64be-ref %f64be-set!)
      bytevector-ieee-double-ref bytevector-ieee-double-set!
      bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!)

    ;;; Any size. Halving keeps the time on long integers close to linear.

    (define (check-size who size) (check (and (%fixnum? size) (%fx> size 0)) who "a positive size" size))

    ;; Binds the offsets of the high part and of the low part, which has `low` bytes.
    (define-syntax with-parts
      (syntax-rules ()
        ((_ (at size big?) (low high-at low-at) body ...)
         (let* ((low (%fxshr size 1))
                (high-at (if big? at (%fx+ at low)))
                (low-at (if big? (%fx+ at (%fx- size low)) at)))
           body ...))))

    (define (load who bytes at size big? signed?)
      (if (%fx= size 1)
          (if signed? (%s8-ref bytes at) (%bytevector-ref bytes at))
          (with-parts (at size big?) (low high-at low-at)
            (+ (%shift who (load who bytes high-at (%fx- size low) big? signed?) (* low 8))
               (load who bytes low-at low big? #f)))))

    (define (store! who bytes at size big? n)
      (if (%fx= size 1)
          (%bytevector-set! bytes at (%bit-and who n #xFF))
          (with-parts (at size big?) (low high-at low-at)
            (let ((high (%shift who n (* low -8))))
              (store! who bytes high-at (%fx- size low) big? high)
              (store! who bytes low-at low big? (- n (%shift who high (* low 8))))))))

    (define (check-fits who n size signed?)
      (check (exact-integer? n) who "an exact integer" n)
      (unless (if signed?
                  (< (integer-length (if (< n 0) (- -1 n) n)) (* size 8))
                  (and (>= n 0) (<= (integer-length n) (* size 8))))
        (%fail who "the integer does not fit (value, size):" n size)))

    (define-syntax define-any-size
      (syntax-rules ()
        ((_ signed? ref set! ->list list->)
         (begin
           (define (ref bytes at order size)
             (check-size 'ref size)
             (check-span 'ref bytes at size)
             (load 'ref bytes at size (big-endian? 'ref order) signed?))
           (define (set! bytes at n order size)
             (check-size 'set! size)
             (check-span 'set! bytes at size)
             (check-fits 'set! n size signed?)
             (store! 'set! bytes at size (big-endian? 'set! order) n))
           (define (->list bytes order size) (unpack '->list bytes (big-endian? '->list order) size signed?))
           (define (list-> items order size) (pack 'list-> items (big-endian? 'list-> order) size signed?))))))

    (define (unpack who bytes big? size signed?)
      (check-size who size)
      (let ((length (checked-bytevector-length who bytes)))
        (unless (%fx= (%fxremainder length size) 0)
          (%fail who "the length is not a multiple of the size:" length size))
        (do ((at (%fx- length size) (%fx- at size))
             (items '() (%cons (load who bytes at size big? signed?) items)))
            ((%fx< at 0) items))))

    (define (pack who items big? size signed?)
      (check-size who size)
      (let ((length (* (checked-list-length who items) size)))
        (check-length who length)
        (let ((bytes (allocate who (%make-bytevector length))))
          (do ((at 0 (%fx+ at size)) (rest items (%cdr rest))) ((%fx= at length) bytes)
            (check-fits who (%car rest) size signed?)
            (store! who bytes at size big? (%car rest))))))

    (define-any-size #f bytevector-uint-ref bytevector-uint-set! bytevector->uint-list uint-list->bytevector)
    (define-any-size #t bytevector-sint-ref bytevector-sint-set! bytevector->sint-list sint-list->bytevector)))
