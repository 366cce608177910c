;; What SRFIs 60, 143 and 151 do with the bits of integers, under their different names. `who` is the name
;; that was called. What may run on fixnums or words in a hot loop is inlined, so that it stays unboxed.
(define-library (schwa internal bits operations)
  (import (schwa primitives) (schwa internal core) (only (schwa internal numbers bitwise) check-exact-integer)
          (rename (only (schwa internal numbers integer) integer-length integer-negative?)
                  (integer-length magnitude-length)))
  (export define-associative define-operations complement merge-bits share-bits? count-bits bit-length
          lowest-bit bit-at? with-bit field-mask extract-field replace-field rotate-field reverse-field
          signed-bit-count bit->boolean)
  (begin
    ;; (operate who a b) joins two operands.
    (define-syntax define-associative
      (syntax-rules ()
        ((_ name operate identity)
         (define name
           (%inline
            (case-lambda
              ((a b) (operate 'name a b))
              ((a b c) (operate 'name (operate 'name a b) c))
              ((a b c d) (operate 'name (operate 'name (operate 'name a b) c) d))
              (operands
               (do ((rest operands (%cdr rest)) (result identity (operate 'name result (%car rest))))
                   ((null? rest) result)))))))))

    ;; In the body, `who` is the procedure's name.
    (define-syntax define-operations
      (syntax-rules ()
        ((_ who ((name . parameters) body) ...)
         (begin (define-inline (name . parameters) (let ((who 'name)) body)) ...))))

    (define-inline (complement who n) (%bit-xor who n -1))
    (define-inline (merge-bits who mask a b) (%bit-xor who b (%bit-and who mask (%bit-xor who a b))))
    (define-inline (share-bits? who a b) (not (%eq? (%bit-and who a b) 0)))

    ;;; Counting

    ;; Flips a negative number, which leaves set the bits that differ from the sign.
    (define-inline (fixnum-unsigned n) (%fxxor n (%fxshr n 30)))

    (define (bignum-unsigned who n)
      (check-exact-integer who n)
      (if (%bignum-negative? n) (complement who n) n))

    (define (count-bignum-bits who n)
      (let ((n (bignum-unsigned who n)))
        (if (%fixnum? n)
            (%fxpopcount n)
            (do ((i 0 (%fx+ i 1)) (count 0 (%fx+ count (%wide-popcount (%limb-ref n i)))))
                ((%fx= i (%bignum-limb-count n)) count)))))

    (define-inline (count-bits who n)
      (if (%fixnum? n) (%fxpopcount (fixnum-unsigned n)) (count-bignum-bits who n)))

    ;; R6RS gives the count for a negative number as its complement.
    (define-inline (signed-bit-count who n)
      (let ((count (count-bits who n))) (if (< n 0) (%fxnot count) count)))

    (define-inline (bit-length who n)
      (if (%fixnum? n) (%fxlength (fixnum-unsigned n)) (magnitude-length (bignum-unsigned who n))))

    ;; Negation keeps the lowest set bit, so the magnitude will do.
    (define (lowest-bit who n)
      (check-exact-integer who n)
      (cond ((%eq? n 0) -1)
            ((%fixnum? n) (%wide-trailing-zeros n))
            (else (do ((i 0 (%fx+ i 1)))
                      ((%wide> (%limb-ref n i) 0)
                       (%fx+ (%fx* i 32) (%wide-trailing-zeros (%limb-ref n i))))))))

    ;;; Single bits

    (define-syntax check-position
      (syntax-rules ()
        ((_ who index)
         (check (and (or (%fixnum? index) (%bignum? index)) (>= index 0)) who "the index of a bit" index))))

    ;; In two's complement, the bits above the lowest set one are those of the magnitude, flipped.
    (define (general-bit-at? who index n)
      (check-position who index)
      (check-exact-integer who n)
      (cond ((or (%bignum? index) (%fx>= index (magnitude-length n))) (integer-negative? n))
            ((%fixnum? n) (share-bits? who (%fxshr n index) 1))
            (else
             (let ((set (%wide> (%wide-and (%wide-shr (%limb-ref n (%fxshr index 5)) (%fxand index 31)) 1)
                                0)))
               (if (and (%bignum-negative? n) (%fx> index (lowest-bit who n))) (not set) set)))))

    (define-inline (bit-at? who index n)
      (if (and (%fixnums? index n) (%index? index 31))
          (%fx= (%fxand (%fxshr n index) 1) 1)
          (general-bit-at? who index n)))

    (define-inline (bit->boolean who bit)
      (check (or (%eq? bit 0) (%eq? bit 1)) who "0 or 1" bit)
      (%eq? bit 1))

    (define-inline (with-bit who index n set?)
      (check (boolean? set?) who "a boolean" set?)
      (if (%eq? (bit-at? who index n) set?) n (%bit-xor who n (%shift who 1 index))))

    ;;; Fields, from bit `start` up to bit `end`, which is left out

    (define-inline (check-field who start end)
      (unless (and (%fixnums? start end) (%fx<= 0 start) (%fx<= start end))
        (%fail who "not a range of bits (start, end):" start end)))

    (define-inline (low-mask who width) (complement who (%shift who -1 width)))

    (define-inline (field-mask who start end)
      (check-field who start end)
      (%shift who (low-mask who (%fx- end start)) start))

    (define-inline (extract-field who n start end)
      (check-field who start end)
      (%bit-and who (%shift who n (%fx- 0 start)) (low-mask who (%fx- end start))))

    (define-inline (replace-field who n field start end)
      (let ((mask (field-mask who start end)))
        (merge-bits who mask (%shift who field start) n)))

    (define-inline (rotate-field who n count start end)
      (let* ((field (extract-field who n start end)) (width (%fx- end start)))
        (check-exact-integer who count)
        (if (%fx= width 0)
            n
            (let* ((up (modulo count width))
                   (down (- up width))
                   (low (%bit-and who field (low-mask who (- down)))))
              (%bit-xor who n
                        (%shift who
                                (%bit-xor who field (%bit-or who (%shift who low up) (%shift who field down)))
                                start))))))

    ;; Halving keeps the time on bignums close to linear.
    (define (reverse-bits who n width)
      (if (%fx<= width 30)
          (do ((i 0 (%fx+ i 1)) (result 0 (%fxor (%fxshl result 1) (%fxand (%fxshr n i) 1))))
              ((%fx= i width) result))
          (let ((half (%fxshr width 1)))
            (%bit-or who
                     (%shift who (reverse-bits who (extract-field who n 0 half) half) (%fx- width half))
                     (reverse-bits who (%shift who n (%fx- 0 half)) (%fx- width half))))))

    (define (reverse-field who n start end)
      (let ((field (extract-field who n start end)))
        (replace-field who n (reverse-bits who field (%fx- end start)) start end)))))
