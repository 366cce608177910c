;; Reads the host's message as Scheme values.
(define-library (schwa internal js take)
  (import (schwa primitives) (schwa internal core) (schwa internal eq-table) (schwa internal numeric-vectors)
          (schwa internal js message) (schwa internal js handles) (schwa internal js proxies)
          (schwa internal js scalars) (schwa internal js copies) (schwa internal js put)
          (schwa internal js requests))
  (export open-message! take-value!)
  (begin
    (define-inline (open-message!)
      (rewind!)
      (do ((count (field (%field/dropped-count)) (%fx- count 1))) ((%fx= count 0))
        (release! (take-number!))))

    (define-inline (take-value!) (if (at-token?) (take-object!) (take-number!)))

    (define take-object!
      (%noinline
       (lambda ()
         (let* ((token (take-number!)) (is? (lambda (other) (%fx= token other))))
           (cond ((is? (%token/js-value)) (proxy-of (take-number!)))
                 ((is? (%token/float)) (take-float!))
                 ((is? (%token/string)) (take-string!))
                 ((is? (%token/undefined)) (%unspecified))
                 ((is? (%token/false)) #f)
                 ((is? (%token/true)) #t)
                 ((is? (%token/null)) js-null)
                 ((is? (%token/scheme-value)) (held (take-number!)))
                 ((is? (%token/js-function)) (procedure-for (proxy-of (take-number!))))
                 ((is? (%token/array)) (take-vector!))
                 ((is? (%token/same-array)) (eq-table-ref (arrays) (take-number!) #f))
                 ((is? (%token/bytes)) (take-bytes!))
                 ((and uses-javascript? (is? (%token/copy)))
                  (let* ((number (take-number!)) (copy (take-object!)))
                    (adopt! copy number)
                    copy))
                 (else (take-integer! (is? (%token/negative)))))))))

    (define (take-bytes!)
      (let* ((kind (take-number!)) (count (take-number!)) (bytes (allocate 'js (%make-bytevector count))))
        (take-words! bytes (words-for-bytes count))
        (bytes->numeric-vector kind bytes)))

    (define (take-vector!)
      (let* ((start (%fx- (position) 1))
             (count (take-number!))
             (vector (allocate 'js (%make-vector count #f))))
        (unless (arrays) (set-arrays! (make-eq-table)))
        (eq-table-set! (arrays) start vector)
        (do ((i 0 (%fx+ i 1))) ((%fx= i count) vector)
          (%vector-set! vector i (take-value!)))))

    (define (procedure-for proxy)
      (or (proxy-procedure proxy) (attach-procedure! proxy (make-procedure proxy))))

    ;; The proxy is used after the message has started, so that its own sweep cannot drop the function.
    (define-syntax call-out
      (syntax-rules ()
        ((_ proxy put-operands)
         (begin put-operands (set-field! (%field/subject) (proxy-number proxy)) (ask)))))

    ;; These two are apart from the short calls, which would otherwise pay for their frames.
    (define call-out-1 (%noinline (lambda (proxy a) (call-out proxy (put-message! (%message/call) 0 a)))))
    (define call-out-2 (%noinline (lambda (proxy a b) (call-out proxy (put-message! (%message/call) 0 a b)))))

    (define-inline (call-out-quickly proxy count a b)
      (put-short-message! (%message/short-call) (proxy-number proxy) count a b)
      (pause-for-answer))

    (define make-procedure
      (%noinline
       (lambda (proxy)
         (define js-function
           (case-lambda
             ((a) (cond ((and (%fixnum? a) (nothing-to-tell?)) (call-out-quickly proxy 1 a 0))
                        ((%eq? a password) proxy)
                        (else (call-out-1 proxy a))))
             ((a b) (if (and (%fixnums? a b) (nothing-to-tell?))
                        (call-out-quickly proxy 2 a b)
                        (call-out-2 proxy a b)))
             (operands (call-out proxy (put-list! (%message/call) operands)))))
         js-function)))))
