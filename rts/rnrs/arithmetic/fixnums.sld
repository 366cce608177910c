;; Fixnums, R6RS libraries 11.2. What SRFI 143 has under the same name and meaning is shared with it.
(define-library (rnrs arithmetic fixnums)
  (import (schwa primitives) (schwa internal core) (schwa internal bits operations)
          (schwa internal bits fixnums)
          (only (schwa internal numbers euclid) positive-div)
          (except (srfi 143) fxbit-count fxbit-set? fxcopy-bit))
  (export fixnum-width fixnum? fx* fx*/carry fx+ fx+/carry fx- fx-/carry fx<=? fx<? fx=? fx>=? fx>? fxand
          fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right fxbit-count fxbit-field
          fxbit-set? fxcopy-bit fxcopy-bit-field fxdiv fxdiv-and-mod fxdiv0 fxdiv0-and-mod0 fxeven?
          fxfirst-bit-set fxif fxior fxlength fxmax fxmin fxmod fxmod0 fxnegative? fxnot fxodd? fxpositive?
          fxreverse-bit-field fxrotate-bit-field fxxor fxzero? greatest-fixnum least-fixnum)
  (begin
    (define-inline (fixnum-width) fx-width)
    (define-inline (least-fixnum) fx-least)
    (define-inline (greatest-fixnum) fx-greatest)

    (define-inline (magnitude n) (if (%fx< n 0) (- 0 n) n))

    (define-inline (euclid-mod who a b) (%modulo who a (magnitude b)))
    (define-inline (euclid-div who a b)
      (fitting who (if (%fx< b 0) (- 0 (positive-div who a (- 0 b))) (positive-div who a b))))

    (define-inline (centered-mod who a b)
      (let ((m (euclid-mod who a b))) (fitting who (if (< (+ m m) (magnitude b)) m (- m (magnitude b))))))

    (define-inline (centered-div who a b) (fitting who (%quotient who (- a (centered-mod who a b)) b)))

    (define-on-fixnums who
      ((fxdiv a b) (euclid-div who a b))
      ((fxmod a b) (euclid-mod who a b))
      ((fxdiv-and-mod a b) (values (euclid-div who a b) (euclid-mod who a b)))
      ((fxdiv0 a b) (centered-div who a b))
      ((fxmod0 a b) (centered-mod who a b))
      ((fxdiv0-and-mod0 a b) (values (centered-div who a b) (centered-mod who a b)))

      ((fxbit-count n) (signed-bit-count who n))
      ((fxfirst-bit-set n) (lowest-bit who n))
      ((fxbit-set? n index) (bit-at? who index n))
      ((fxcopy-bit n index bit) (fitting who (with-bit who (position who index) n (bit->boolean who bit))))
      ((fxcopy-bit-field to start end from) (fitting who (replace-field who to from start (field-end who end))))
      ((fxrotate-bit-field n start end count)
       (fitting who (rotate-field who n (position who count) start (field-end who end))))
      ((fxreverse-bit-field n start end) (fitting who (reverse-field who n start (field-end who end)))))))
