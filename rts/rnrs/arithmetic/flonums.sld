;; Flonums, R6RS libraries 11.3. Each operation is inlined, so that its operands and result stay unboxed.
(define-library (rnrs arithmetic flonums)
  (import (schwa primitives) (schwa internal core) (only (schwa internal sequences) define-order)
          (only (schwa internal bits operations) define-operations) (schwa internal numbers euclid)
          (prefix (schwa internal numbers flonum) raw-) (prefix (schwa internal numbers exp-log) raw-)
          (prefix (schwa internal numbers trigonometry) raw-) (only (schwa internal numbers types) check-real)
          (only (schwa internal numbers exactness) numerator denominator)
          (only (schwa internal conditions) &no-infinities make-no-infinities-violation no-infinities-violation?
                &no-nans make-no-nans-violation no-nans-violation?))
  (export &no-infinities &no-nans fixnum->flonum fl* fl+ fl- fl/ fl<=? fl<? fl=? fl>=? fl>? flabs flacos
          flasin flatan flceiling flcos fldenominator fldiv fldiv-and-mod fldiv0 fldiv0-and-mod0 fleven? flexp
          flexpt flfinite? flfloor flinfinite? flinteger? fllog flmax flmin flmod flmod0 flnan? flnegative?
          flnumerator flodd? flonum? flpositive? flround flsin flsqrt fltan fltruncate flzero?
          make-no-infinities-violation make-no-nans-violation no-infinities-violation? no-nans-violation?
          real->flonum)
  (begin
    (define-inline (flonum? x) (%flonum? x))

    (define-inline (real->flonum x)
      (check-real 'real->flonum x)
      (raw-real->flonum x))

    (define-inline (fixnum->flonum n)
      (check (%fixnum? n) 'fixnum->flonum "a fixnum" n)
      (%fixnum->flonum n))

    (define-syntax check-flonum
      (syntax-rules ()
        ((_ who x ...) (begin (check (%flonum? x) who "a flonum" x) ...))))

    (define-order fl=? %flonum? "a flonum" %fl=)
    (define-order fl<? %flonum? "a flonum" %fl<)
    (define-order fl>? %flonum? "a flonum" %fl>)
    (define-order fl<=? %flonum? "a flonum" %fl<=)
    (define-order fl>=? %flonum? "a flonum" %fl>=)

    ;; `alone` is the result for the one argument `a`, and the clause, if there is one, is for none.
    (define-syntax define-folding
      (syntax-rules ()
        ((_ (name a b) result alone clause ...)
         (begin
           (define-inline (join a b) (check-flonum 'name a b) result)
           (define name
             (%inline
              (case-lambda
                ((a b) (join a b))
                ((a b c) (join (join a b) c))
                ((a b c d) (join (join (join a b) c) d))
                ((a) (check-flonum 'name a) alone)
                clause ...
                ((a . rest) (do ((rest rest (%cdr rest)) (a a (join a (%car rest)))) ((null? rest) a))))))))))

    (define-folding (fl+ a b) (%fl+ a b) a (() 0.0))
    (define-folding (fl* a b) (%fl* a b) a (() 1.0))
    (define-folding (fl- a b) (%fl- a b) (%flneg a))
    (define-folding (fl/ a b) (%fl/ a b) (%fl/ 1.0 a))
    (define-folding (flmax a b) (if (or (%fl>= a b) (raw-flnan? a)) a b) a)
    (define-folding (flmin a b) (if (or (%fl<= a b) (raw-flnan? a)) a b) a)

    (define-inline (even-flonum? who x)
      (check (raw-flinteger? x) who "a flonum that is an integer" x)
      (raw-flinteger? (%fl* x 0.5)))

    (define (logarithm x) (if (%fl>= x 0.0) (raw-fllog (%flabs x) 0) +nan.0))

    (define (power x y)
      (let ((size (raw-flexpt (%flabs x) 0 y)))
        (cond ((raw-flinteger? y) (if (raw-flinteger? (%fl* y 0.5)) size (%flcopysign size x)))
              ((and (%fl< x 0.0) (raw-flfinite? x) (raw-flfinite? y)) +nan.0)
              (else size))))

    (define-inline (divided x y m) (values (flonum-div x y m) m))

    (define-syntax define-on-flonums
      (syntax-rules ()
        ((_ who ((name parameter ...) body) ...)
         (define-operations who ((name parameter ...) (begin (check-flonum who parameter ...) body)) ...))))

    (define-on-flonums who
      ((flinteger? x) (raw-flinteger? x))
      ((flzero? x) (%fl= x 0.0))
      ((flpositive? x) (%fl> x 0.0))
      ((flnegative? x) (%fl< x 0.0))
      ((flodd? x) (not (even-flonum? who x)))
      ((fleven? x) (even-flonum? who x))
      ((flfinite? x) (raw-flfinite? x))
      ((flinfinite? x) (raw-flinfinite? x))
      ((flnan? x) (raw-flnan? x))

      ((flabs x) (%flabs x))
      ((fldiv x y) (flonum-div x y (flonum-mod x y)))
      ((flmod x y) (flonum-mod x y))
      ((fldiv-and-mod x y) (divided x y (flonum-mod x y)))
      ((fldiv0 x y) (flonum-div x y (flonum-mod0 x y)))
      ((flmod0 x y) (flonum-mod0 x y))
      ((fldiv0-and-mod0 x y) (divided x y (flonum-mod0 x y)))
      ((flnumerator x) (if (or (raw-flinteger? x) (not (raw-flfinite? x))) x (numerator x)))
      ((fldenominator x) (cond ((raw-flnan? x) x) ((raw-flinfinite? x) 1.0) (else (denominator x))))
      ((flfloor x) (%flfloor x))
      ((flceiling x) (%flceiling x))
      ((fltruncate x) (%fltruncate x))
      ((flround x) (%flround x))

      ((flsqrt x) (%flsqrt x))
      ((flexp x) (raw-flexp x))
      ((flexpt x y) (power x y))
      ((flsin x) (raw-flsin x))
      ((flcos x) (raw-flcos x))
      ((fltan x) (raw-fltan x))
      ((flasin x) (if (%fl<= (%flabs x) 1.0) (raw-flasin x) +nan.0))
      ((flacos x) (if (%fl<= (%flabs x) 1.0) (raw-flacos x) +nan.0)))

    (define fllog
      (case-lambda
        ((x) (check-flonum 'fllog x) (logarithm x))
        ((x base)
         (check-flonum 'fllog x base)
         (if (and (%fl>= x 0.0) (%fl>= base 0.0)) (raw-fllog-ratio (%flabs x) 0 (%flabs base) 0) +nan.0))))

    (define-optional (flatan y #((x 1.0)))
      (check-flonum 'flatan y x)
      (raw-flatan y x))))
