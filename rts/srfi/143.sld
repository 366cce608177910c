;; SRFI 143: fixnums. An operand or a result that is not a fixnum is an error.
(define-library (srfi 143)
  (import (schwa primitives) (schwa internal core) (only (schwa internal sequences) define-order)
          (only (schwa internal numbers) exact-integer-sqrt) (schwa internal bits operations)
          (schwa internal bits fixnums))
  (export fx-width fx-greatest fx-least fixnum? fx=? fx<? fx>? fx<=? fx>=?
          fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin
          fx+ fx- fxneg fx* fxquotient fxremainder fxabs fxsquare fxsqrt fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right
          fxbit-count fxlength fxif fxbit-set? fxcopy-bit fxfirst-set-bit
          fxbit-field fxbit-field-rotate fxbit-field-reverse)
  (begin
    (define fx-greatest #x3FFFFFFF)
    (define fx-least #x-40000000)

    (define-inline (fixnum? x) (%fixnum? x))

    (define-order fx=? %fixnum? "a fixnum" %fx=)
    (define-order fx<? %fixnum? "a fixnum" %fx<)
    (define-order fx>? %fixnum? "a fixnum" %fx>)
    (define-order fx<=? %fixnum? "a fixnum" %fx<=)
    (define-order fx>=? %fixnum? "a fixnum" %fx>=)

    (define-syntax define-fixnum-associative
      (syntax-rules ()
        ((_ name (a b) result identity)
         (begin (define-inline (operate who a b) (check-fixnum who a b) result)
                (define-associative name operate identity)))))

    (define-fixnum-associative fxand (a b) (%fxand a b) -1)
    (define-fixnum-associative fxior (a b) (%fxor a b) 0)
    (define-fixnum-associative fxxor (a b) (%fxxor a b) 0)
    (define-fixnum-associative fxmax (a b) (if (%fx> a b) a b) fx-least)
    (define-fixnum-associative fxmin (a b) (if (%fx< a b) a b) fx-greatest)

    ;; The remainder on division by 2^31 that is nearest to zero, and the quotient.
    (define-inline (with-carry who n)
      (let ((carry (%shift who (- n fx-least) (- fx-width))))
        (values (- n (%shift who carry fx-width)) carry)))

    (define-on-fixnums who
      ((fxzero? n) (%fx= n 0))
      ((fxpositive? n) (%fx> n 0))
      ((fxnegative? n) (%fx< n 0))
      ((fxodd? n) (%fx= (%fxand n 1) 1))
      ((fxeven? n) (%fx= (%fxand n 1) 0))

      ((fx+ a b) (fitting who (+ a b)))
      ((fx* a b) (fitting who (* a b)))
      ((fxneg n) (fitting who (- 0 n)))
      ((fxabs n) (if (%fx< n 0) (fitting who (- 0 n)) n))
      ((fxsquare n) (fitting who (* n n)))
      ((fxquotient a b) (fitting who (%quotient who a b)))
      ((fxremainder a b) (%remainder who a b))
      ((fxsqrt n) (begin (check (%fx>= n 0) who "a fixnum that is not negative" n) (exact-integer-sqrt n)))
      ((fx+/carry a b c) (with-carry who (+ a b c)))
      ((fx-/carry a b c) (with-carry who (- a b c)))
      ((fx*/carry a b c) (with-carry who (+ (* a b) c)))

      ((fxnot n) (%fxnot n))
      ((fxarithmetic-shift n count)
       (fitting who (%shift who n (bit-number who count (%fx- 1 fx-width) (%fx- fx-width 1)))))
      ((fxarithmetic-shift-left n count) (fitting who (%shift who n (position who count))))
      ((fxarithmetic-shift-right n count) (%fxshr n (position who count)))
      ((fxbit-count n) (count-bits who n))
      ((fxlength n) (bit-length who n))
      ((fxif mask a b) (%fxxor b (%fxand mask (%fxxor a b))))
      ((fxbit-set? index n) (bit-at? who (position who index) n))
      ((fxfirst-set-bit n) (lowest-bit who n))
      ((fxbit-field n start end) (fitting who (extract-field who n start (field-end who end))))
      ((fxbit-field-rotate n count start end)
       (fitting who (rotate-field who n count start (field-end who end))))
      ((fxbit-field-reverse n start end) (fitting who (reverse-field who n start (field-end who end)))))

    ;; R6RS has the form with one argument.
    (define fx-
      (%inline
       (case-lambda
         ((a b) (check-fixnum 'fx- a b) (fitting 'fx- (- a b)))
         ((n) (fx- 0 n)))))

    (define-inline (fxcopy-bit index n set?)
      (check-fixnum 'fxcopy-bit index n)
      (fitting 'fxcopy-bit (with-bit 'fxcopy-bit (position 'fxcopy-bit index) n set?)))))
