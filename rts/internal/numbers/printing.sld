;; Numbers as text. This library sits low, because the printers and the error reporter use it.
(define-library (schwa internal numbers printing)
  (import (schwa primitives) (schwa internal core) (schwa internal numbers flonum)
          (schwa internal numbers types) (schwa internal numbers digits) (schwa internal numbers shortest)
          (only (schwa internal numbers integer) exact-integer? integer-length))
  (export number->string check-radix)
  (begin
    (define-syntax check-radix
      (syntax-rules ()
        ((_ who radix)
         (check (and (%fixnum? radix) (%fx<= 2 radix) (%fx<= radix 36)) who "a radix from 2 to 36" radix))))

    ;; Always a fresh string.
    (define (join a b c)
      (let* ((b-start (%string-length a))
             (c-start (%fx+ b-start (%string-length b)))
             (text (make-text (%fx+ c-start (%string-length c)))))
        (%string-copy! text 0 a 0 b-start)
        (%string-copy! text b-start b 0 (%string-length b))
        (%string-copy! text c-start c 0 (%string-length c))
        text))

    ;; Writes the first `count` digits with the point after `point` of them, and zeros wherever needed to
    ;; have a digit on each side of it.
    (define (place-point negative digits count point)
      (let* ((sign (if negative 1 0))
             (dot (%fx+ sign (if (%fx> point 1) point 1)))
             (length (%fx+ dot (if (%fx> count point) (%fx+ (%fx- count point) 1) 2)))
             (text (make-text length)))
        (do ((i sign (%fx+ i 1)))
            ((%fx= i length))
          (let ((from (%fx+ (%fx- i dot) (if (%fx< i dot) point (%fx- point 1)))))
            (%string-set! text i (if (%index? from count) (%string-ref digits from) #\0))))
        (%string-set! text dot #\.)
        (when negative (%string-set! text 0 #\-))
        text))

    (define (decimal->string x)
      (let*-values (((n exponent) (shortest-decimal (%flabs x)))
                    ((digits) (integer->string n 10))
                    ((point) (%fx+ (%string-length digits) exponent)))
        (let trim ((count (%string-length digits)))
          (cond ((%eq? (%string-ref digits (%fx- count 1)) #\0) (trim (%fx- count 1)))
                ((and (%fx<= -6 point) (%fx<= point 21)) (place-point (%fl< x 0.0) digits count point))
                (else (join (place-point (%fl< x 0.0) digits count 1)
                            (if (%fx> point 0) "e+" "e")
                            (fixnum->string (%fx- point 1) 10)))))))

    ;; Only radix 10 has a point, so in any other a flonum is written as the exact number that it equals.
    (define (flonum->string x radix)
      (cond ((flnan? x) (join "+" "nan" ".0"))
            ((flinfinite? x) (join (if (%fl< x 0.0) "-" "+") "inf" ".0"))
            ((%fl= x 0.0) (join (if (flsign-negative? x) "-" "") "0" (if (%fx= radix 10) ".0" "")))
            ((%fx= radix 10) (decimal->string x))
            ((flinteger? x) (integer->string (flonum->integer x) radix))
            (else (fraction->string (flonum-numerator x) (flonum-denominator x) radix))))

    (define (fraction->string n d radix) (join (integer->string n radix) "/" (integer->string d radix)))

    (define (real->string x radix)
      (cond ((%flonum? x) (flonum->string x radix))
            ((%ratnum? x) (fraction->string (%ratnum-numerator x) (%ratnum-denominator x) radix))
            (else (integer->string x radix))))

    (define (compnum->string x y radix)
      (let* ((imaginary (cond ((%eq? y 1) "+") ((%eq? y -1) "-") (else (real->string y radix))))
             (first (%string-ref imaginary 0)))
        (join (if (%eq? x 0) "" (real->string x radix))
              (if (or (%eq? first #\+) (%eq? first #\-)) "" "+")
              (join imaginary "i" ""))))

    (define (unprefixed z radix)
      (if (%compnum? z)
          (compnum->string (%compnum-real z) (%compnum-imaginary z) radix)
          (real->string z radix)))

    (define number->string
      (case-lambda
        ((z)
         (cond ((%fixnum? z) (fixnum->string z 10))
               (else
                (check-number 'number->string z)
                (unprefixed z 10))))
        ((z radix)
         (check-number 'number->string z)
         (check-radix 'number->string radix)
         (if (and (inexact-number? z) (not (%fx= radix 10)) (or (%compnum? z) (flfinite? z)))
             (join "#i" (unprefixed z radix) "")
             (unprefixed z radix)))
        ((z radix precision)
         (if (%imports-r6rs?)
             (with-precision z radix precision)
             (%fail 'number->string "expected 1 or 2 arguments, got" 3)))))

    ;;; R6RS 11.7.4.4: each finite part is followed by a mantissa width that is enough to read it back.

    (define (with-width x precision)
      (if (flfinite? x)
          (let* ((bits (%flonum-significand x))
                 (needed (if (%eq? bits 0) 1 (%fx- (integer-length bits) (%wide-trailing-zeros bits)))))
            (join (flonum->string x 10) "|" (integer->string (if (< precision needed) needed precision) 10)))
          (flonum->string x 10)))

    (define (with-precision z radix precision)
      (check (inexact-number? z) 'number->string "an inexact number, since there is a precision" z)
      (check (%eq? radix 10) 'number->string "a radix of 10, since there is a precision" radix)
      (check (and (exact-integer? precision) (> precision 0)) 'number->string "a positive precision" precision)
      (if (%flonum? z)
          (with-width z precision)
          (let* ((imaginary (with-width (%compnum-imaginary z) precision)) (first (%string-ref imaginary 0)))
            (join (with-width (%compnum-real z) precision)
                  (if (or (%eq? first #\+) (%eq? first #\-)) "" "+")
                  (join imaginary "i" "")))))))
