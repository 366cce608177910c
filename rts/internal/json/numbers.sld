;; The numbers of JSON. One without a fraction or an exponent is exact, and any other is the nearest flonum.
(define-library (schwa internal json numbers)
  (import (schwa primitives) (schwa internal core) (only (schwa internal numbers) string->number)
          (only (schwa internal io decode) decode-range) (schwa internal numbers extended))
  (export parse-json-number)
  (begin
    ;; Those that are flonums exactly.
    (define powers-of-ten
      '#(1e0 1e1 1e2 1e3 1e4 1e5 1e6 1e7 1e8 1e9 1e10 1e11 1e12 1e13 1e14 1e15 1e16 1e17 1e18 1e19 1e20 1e21 1e22))

    ;; (high * 10^count + low) * 10^exponent, where `high` and `low` have up to nine digits. Gives #f if flonums
    ;; alone cannot tell how that rounds.
    (define-inline (quick-flonum high low count exponent)
      (let ((high (%fixnum->flonum high)) (low (%fixnum->flonum low)) (shift (%vector-ref powers-of-ten count)))
        (cond ((not (%index? (%fx+ exponent 22) 45)) #f)
              ((%fx<= count 6)
               (let ((digits (%fl+ (%fl* high shift) low)))
                 (if (%fx< exponent 0)
                     (%fl/ digits (%vector-ref powers-of-ten (%fx- 0 exponent)))
                     (%fl* digits (%vector-ref powers-of-ten exponent)))))
              ((%fx> exponent 0) #f)
              ;; The product is exact, since 10^9 has only 21 bits that are not a power of two. The quotient is good to
              ;; more than 70 bits, so the rounding is certain if a far larger change leaves it the same.
              (else (let-sum (digits excess) ((%fl* high shift) low)
                      (let ((divisor (%vector-ref powers-of-ten (%fx- 0 exponent))) (nothing 0.0))
                        (let-quotient (head tail) (digits excess) (divisor nothing)
                          (let* ((doubt (%fl* head 1e-20)) (result (%fl+ head (%fl+ tail doubt))))
                            (and (%fl= result (%fl+ head (%fl- tail doubt))) result)))))))))

    ;; Gives #f if the bytes are not a number.
    (define (parse-json-number bytes start end)
      (define (byte-at i) (if (%fx< i end) (%bytevector-ref bytes i) 0))
      (define (is? i char) (%fx= (byte-at i) (%char->fixnum char)))
      (define (digit-at i) (%fx- (byte-at i) 48))
      (define (digit? i) (%index? (digit-at i) 10))
      (define (slowly) (string->number (decode-range 'json-read bytes start end)))
      (define negative? (is? start #\-))
      (define first (if negative? (%fx+ start 1) start))
      (define (scaled high low count exponent)
        (let ((size (and (%fx<= count 9) (quick-flonum high low count exponent))))
          (cond ((not size) (slowly)) (negative? (%flneg size)) (else size))))
      (define (with-exponent at high low count shift)
        (let ((from (if (or (is? at #\-) (is? at #\+)) (%fx+ at 1) at)))
          (let next ((i from) (power 0))
            (cond ((digit? i) (next (%fx+ i 1) (if (%fx< power 100000) (%fx+ (%fx* power 10) (digit-at i)) power)))
                  ((or (%fx= i from) (%fx< i end)) #f)
                  ((%fx>= power 100000) (slowly))
                  (else (scaled high low count (if (is? at #\-) (%fx- shift power) (%fx+ shift power))))))))
      (and (digit? first)
           (not (and (is? first #\0) (digit? (%fx+ first 1))))
           ;; `high` has the first nine digits that count, and `low` the `count` after them.
           (let next ((i first) (high 0) (low 0) (count 0) (point #f))
             (cond ((digit? i)
                    (if (%fx< high 100000000)
                        (next (%fx+ i 1) (%fx+ (%fx* high 10) (digit-at i)) low count point)
                        (next (%fx+ i 1) high (if (%fx< count 9) (%fx+ (%fx* low 10) (digit-at i)) low) (%fx+ count 1) point)))
                   ((is? i #\.) (and (not point) (digit? (%fx+ i 1)) (next (%fx+ i 1) high low count (%fx+ i 1))))
                   ((or (is? i #\e) (is? i #\E)) (with-exponent (%fx+ i 1) high low count (if point (%fx- point i) 0)))
                   ((%fx< i end) #f)
                   (point (scaled high low count (%fx- point i)))
                   ((%fx= count 0) (if negative? (%fx- 0 high) high))
                   ((%fx> count 9) (slowly))
                   (else (let ((size (+ (* high (%flonum->fixnum (%vector-ref powers-of-ten count))) low)))
                           (if negative? (- size) size)))))))))
