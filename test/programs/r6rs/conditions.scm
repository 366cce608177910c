;; Conditions are error objects, and error objects are conditions.
(import (rnrs) (lib check)
        (prefix (only (scheme base) error error-object? error-object-message error-object-irritants file-error?
                      read-error?)
                r7:))

(define-syntax caught (syntax-rules () ((_ expression) (guard (e (#t e)) expression))))

(define (types-of x) (map (lambda (part) (record-type-name (record-rtd part))) (simple-conditions x)))
(define (parts-of x) (list (and (who-condition? x) (condition-who x)) (condition-message x) (condition-irritants x)))
(define (as-error x) (list (r7:error-object? x) (r7:error-object-message x) (r7:error-object-irritants x)))

(define five (string->number "5"))

(check (types-of (caught (car five))) => '(&assertion &who &message &irritants))
(check (parts-of (caught (car five))) => '(car "expected a pair, got" (5)))
(check (types-of (caught (five))) => '(&assertion &message &irritants))
(check (types-of (caught (r7:error "old" 1))) => '(&error &message &irritants))
(check (parts-of (caught (error "who" "new" 1 2))) => '("who" "new" (1 2)))
(check (as-error (caught (error 'who "new" 1 2))) => '(#t "who: new" (1 2)))
(check (as-error (caught (assertion-violation "who" "bad"))) => '(#t "who: bad" ()))
(check (assertion-violation? (caught (assertion-violation #f "bad"))) => #t)
(check (list (assert five) (condition-irritants (caught (assert (< five 0))))) => '(5 ((< five 0))))
(check (implementation-restriction-violation? (caught (fx* (greatest-fixnum) five))) => #t)
(check (map implementation-restriction-violation? (list (caught (expt 0 (- five))) (caught (expt 'a five))))
       => '(#t #f))
(check (non-continuable-violation? (caught (with-exception-handler values (lambda () (raise 1))))) => #t)
(check (types-of (caught (read (open-string-input-port ")")))) => '(&lexical &i/o-read &who &message &irritants))
(check (let ((e (caught (syntax-violation "m" "no" '(m 1) 1))))
         (map syntax->datum (list (condition-who e) (syntax-violation-form e) (syntax-violation-subform e))))
       => '("m" (m 1) 1))

(define-condition-type &limit &error make-limit limit? (low limit-low) (high limit-high))
(define-condition-type &hard-limit &limit make-hard-limit hard-limit?)

(define both (condition (make-who-condition 'f) (condition (make-hard-limit 1 2) (make-limit 3 4))
                        (make-message-condition "over")))

(check (types-of both) => '(&who &hard-limit &limit &message))
(check (list (limit-low both) (limit-high both) (hard-limit? both) (serious-condition? both) (warning? both))
       => '(1 2 #t #t #f))
(check (as-error both) => '(#t "f: over" ()))
(check (as-error (make-message-condition "alone")) => '(#t "alone" ()))
(check (map r7:file-error? (list (make-i/o-file-protection-error "f") (condition (make-i/o-filename-error "f")) both))
       => '(#t #t #f))
(check (map r7:read-error? (list (make-lexical-violation) (condition (make-i/o-read-error)) both)) => '(#t #t #f))
(check (map condition? (list both (make-warning) (condition) 'symbol)) => '(#t #t #t #f))
(check ((condition-accessor (record-type-descriptor &limit) limit-high) both) => 2)
(check ((condition-predicate (record-type-descriptor &violation)) (caught (vector-ref (vector) five))) => #t)

(check-refused (limit-low (make-warning)) (condition 1) (simple-conditions 1) (error 1 "who?") (error 'f 'g)
               (condition-predicate (make-record-type-descriptor 'r #f #f #f #f '#())))
(check-report)
